"""The briefing's answers to a director's questions, and what the user sets of it."""

import io
import re
from dataclasses import replace
from datetime import datetime

import openpyxl
import pytest
from PIL import Image

from tests.cases import cyclone, line, metro
from tests.reports.test_office import rows_under
from trpcore import InputError, evaluate, load, solve
from trpcore.analysis.forecast import Forecast
from trpcore.analysis.whatif import compare_variants
from trpcore.cli import main
from trpcore.edit.progress import follow, set_hour
from trpcore.formats import scenario_json
from trpcore.model.briefing import SECTIONS, BriefingSettings
from trpcore.reports import FORMATS, brief
from trpcore.reports.compose import Studies, compose
from trpcore.studies.since import record_briefing

ORDER = {"crew": ["P1", "P2"]}
CERTAIN = dict.fromkeys(
    ("repair_factor", "travel_factor", "opening_factor", "mains_factor", "shared_factor"), 1
)
JARGON = re.compile(r"\b(VNs?|DVN|weighted|bound|solver?|optimal|inf|nan|None)\b", re.IGNORECASE)


def by_key(briefing):
    return {section.key: section for section in briefing.sections}


def certain(**changes):
    """The line with no delays: A – B is back at hour 3, and B – C and the VN at hour 8."""
    return line(uncertainty=CERTAIN | {"draws": 20}, **changes)


def image(size, kind="PNG"):
    out = io.BytesIO()
    Image.new("L", size).save(out, kind)
    return out.getvalue()


def option(name, cost):
    return {"name": name, "cost": cost, "changes": [{"kind": "extra_crew", "crew": "crew"}]}


@pytest.fixture(scope="module")
def storm():
    scenario = cyclone().replace(uncertainty={"draws": 40})
    forecast = Forecast(scenario, solve(scenario, "greedy"))
    return compose(forecast, forecast, Studies())


def test_the_questions_come_in_order_and_are_answered_by_hand():
    sections = by_key(brief(certain(presentation={"cost_per_vn_hour": 1000})))
    assert list(sections) == [key for key in SECTIONS if key != "changes"]
    assert [section.finding for section in sections.values()][:5] == [
        "1 customer cut off, likely back by hour 8",
        f"{line().virtual_networks[0].id} is likely back by hour 8",
        "The outage will likely cost about 8,000 €",
        "1 crew will likely finish 2 jobs by hour 8",
        "One more crew would cut the outage by 25%",
    ]
    assert sections["decision"].figures[0] == ("2,000 €", "saved in outage costs")


def test_subscribers_alone_have_a_cost_and_penalties_add_to_it():
    network = line().network
    a, b, c = network.nodes
    nodes = [a.replace(gateway=True), b.replace(subscribers=100), c.replace(subscribers=20)]
    prices = {"cost_per_subscriber_hour": 5}
    towns = certain(network=network.replace(nodes=nodes), presentation=prices, virtual_networks=[])
    cost = by_key(brief(towns, evaluate(towns, ORDER)))["cost"]
    assert cost.finding == "The outage will likely cost about 2,300 €"  # 5 × (100 × 3 + 20 × 8)
    both = towns.replace(
        virtual_networks=[line().virtual_networks[0].replace(due_hours=5, late_cost=100)]
    )
    cost = by_key(brief(both, evaluate(both, ORDER)))["cost"]
    assert [figure.value for figure in cost.figures] == ["2,600 €", "1 of 1", "460"]
    assert [bar.value for bar in cost.picture.bars] == [2300, 300]
    assert cost.table.rows[0][1:] == ["hour 5", "hour 8", "Over 9 in 10"]


@pytest.mark.parametrize(
    ("budget", "finding", "advice"),
    [
        (10, "Buy “Crew” for 10 €, cutting the outage by 25%", "Buy"),
        (5, "Nothing within 5 € makes a clear gain", "Over budget"),
    ],
)
def test_the_budget_decides_what_to_buy(budget, finding, advice):
    decision = by_key(brief(line(variants=[option("Crew", 10)]), budget=budget))["decision"]
    assert decision.finding == finding
    assert decision.table.rows == [["A · Crew", "10 €", "2 (25%)", advice]]


def test_a_figure_that_assumes_no_delays_says_so_and_stands_beside_the_likely_one(storm):
    sections = by_key(storm)
    table = sections["appendix"].table
    assert list(table.titles[1:3]) == ["This plan, likely", "This plan, with no delays"]
    _, likely, on_time, *_ = table.rows[0]
    assert likely == sections["cost"].figures[-1].value
    assert on_time == f"{storm.plan.damage.subscriber_hours:,.0f}"


def test_the_appendix_gives_the_currency_of_the_penalties(storm):
    assert "SLA penalties (NZD)" in [row[0] for row in by_key(storm)["appendix"].table.rows]


def test_variants_that_were_solved_already_can_be_the_decision():
    scenario = line(variants=[option("Crew", 10)])
    decision = by_key(brief(scenario, variants=compare_variants(scenario)))["decision"]
    assert decision.finding == "“Crew” does best"
    assert [row[1] for row in decision.table.rows] == ["8.0", "6.0"]


def test_an_event_is_told_as_it_goes_on_and_when_it_is_over():
    before = brief(certain(), evaluate(certain(), ORDER))
    given = follow(record_briefing(certain(), before.forecast, before.ranges), ORDER).scenario
    assert list(by_key(brief(set_hour(given, 4).scenario)))[:3] == ["stand", "changes", "back"]
    over = by_key(brief(set_hour(given, 9).scenario))
    assert over["stand"].finding == "Everyone has been back since hour 8"
    assert over["cost"].finding == "The customer was cut off for 8 hours"
    assert over.keys().isdisjoint({"decision", "risks"})


def test_what_cannot_be_repaired_leads_and_nothing_broken_is_one_section():
    first, second = line().failures
    stuck = by_key(brief(line(failures=[first, second.replace(requires=["diving"])])))
    assert stuck["stand"].finding == "1 customer cannot be brought back by our crews"
    (calm,) = brief(line(failures=[])).sections
    assert calm.finding == "Nothing is broken, and nobody is cut off"


def test_titles_are_short_and_only_the_appendix_has_terms_of_art(storm):
    for briefing in (storm, brief(load("worked-example")), brief(metro("circuits", "cuts"))):
        for section in briefing.sections[:-1]:
            assert len(re.findall(r"\w[\w,:%]*", section.finding)) <= 14
            rows = [section.table.titles, *section.table.rows] if section.table else []
            said = (section.finding, section.sentence, section.figures, section.notes, rows)
            assert JARGON.findall(str(said)) == []


def test_excel_has_every_town_with_real_dates_and_rounded_hours(storm):
    book = openpyxl.load_workbook(io.BytesIO(FORMATS["xlsx"].write(storm)))
    towns = rows_under(book["Subscribers"], "Node")
    assert len(towns) == len(storm.ranges.towns) > 12
    assert len(rows_under(book["VN restoration"], "VN")) == len(storm.ranges.customers)
    gisborne = next(row for row in towns if row["Node"] == "Gisborne")
    assert datetime(2023, 2, 14) < gisborne["Likely back"] <= gisborne["Back in 9 cases of 10"]
    for name in ("Summary", "Subscribers", "VN restoration"):
        numbers = [cell for row in book[name].values for cell in row if isinstance(cell, float)]
        assert numbers and numbers == [round(each, 2) for each in numbers]
    sheet = book["Gisborne splice"]
    span = next(cell for row in sheet for cell in row if cell.value == "Span")
    longest = max(len(row["Span"].split()[0]) for row in rows_under(sheet, "Order"))
    assert sheet.column_dimensions[span.column_letter].width > longest + 3
    first_generator = rows_under(book["Power south"], "Order")[0]
    assert first_generator["Instructions"] == "Bring a generator"


def test_settings_are_saved_and_reach_the_files(tmp_path):
    settings = BriefingSettings(title="Board paper", organisation="Kiwi <Net>", left_out=["cost"])
    settings = settings.with_logo(image((3000, 500), "JPEG"))
    scenario = line(presentation={"briefing": settings, "cost_per_vn_hour": 1000})
    (path := tmp_path / "case.json").write_text(scenario_json(scenario), encoding="utf-8")
    briefing = brief(load(path))
    assert (scenario.version, scenario.fingerprint) == (3, line().fingerprint)
    assert Image.open(io.BytesIO(briefing.logo)).size == (480, 80)
    assert "cost" not in by_key(briefing) and "€" not in str(briefing.sections[0].figures)
    page = FORMATS["html"].write(replace(briefing, sections=())).decode()
    assert all(each in page for each in ("Board paper", "Kiwi &lt;Net&gt;", 'alt="Logo"'))
    assert "What it costs" not in page and "Who is back when" in page
    summary = openpyxl.load_workbook(io.BytesIO(FORMATS["xlsx"].write(briefing)))["Summary"]
    assert summary["A2"].value == "Board paper" and summary["A3"].value.startswith("Kiwi <Net> · ")


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: b"<svg/>", "Choose a PNG or JPEG"),
        (lambda: image((300, 300))[:60], "cannot be read"),
        (lambda: bytes(6 * 2**20), "over 5 MB"),
        (lambda: image((6000, 6000)), "million pixels"),
    ],
)
def test_a_bad_logo_is_refused_with_the_fix(make, message):
    with pytest.raises(InputError, match=message):
        BriefingSettings().with_logo(make())


def test_bad_settings_in_a_file_name_their_place():
    with pytest.raises(InputError, match=r"logo.*no PNG or JPEG"):
        line(presentation={"briefing": {"logo": "logo.png"}})
    with pytest.raises(InputError, match="at least one section"):
        BriefingSettings(left_out=list(SECTIONS))


def test_the_command_takes_a_budget_and_the_scenarios_title(tmp_path):
    settings = {"briefing": {"title": "Board paper"}}
    scenario = line(variants=[option("Crew", 10)], presentation=settings)
    (path := tmp_path / "case.json").write_text(scenario_json(scenario), encoding="utf-8")
    with pytest.raises(SystemExit) as end:
        main(["report", str(path), "--budget", "5", "-o", str(tmp_path / "b.xlsx")])
    assert not end.value.code
    said = [row[0] for row in openpyxl.load_workbook(tmp_path / "b.xlsx")["Summary"].values]
    assert said[0] == "Board paper"
    assert "The decision: Nothing within 5 € makes a clear gain" in said
