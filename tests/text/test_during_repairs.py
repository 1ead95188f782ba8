"""What is said once some repairs are done: the past as past, and shares of what is to come."""

import pytest

from tests.cases import line, metro
from trpcore import solve
from trpcore.analysis import whatif
from trpcore.analysis.forecast import Forecast
from trpcore.damage.evaluator import evaluate_completed
from trpcore.edit.progress import follow, set_hour
from trpcore.model import InputError
from trpcore.reports import brief
from trpcore.text import findings
from trpcore.text.customers import customer_rows, customer_sentences


def at_hour(scenario, hour):
    routes = solve(scenario, "dp").routes
    now = set_hour(follow(scenario, routes).scenario, hour).scenario
    return now, evaluate_completed(now, routes)


def test_customers_who_are_back_are_not_called_cut_off():
    now, plan = at_hour(metro("circuits", "cuts"), 7)
    cut_off, back, *_, late = customer_sentences(Forecast(now, plan))
    assert "Bank" not in cut_off and "Hospital until hour 11.1" in cut_off
    assert back == "Back: Bank since hour 6.0 and University since hour 6.0."
    assert late.startswith("3 customers miss their")
    assert customer_rows(Forecast(now, plan))[1]["State"] == "was cut off"


def test_the_last_job_leads_to_no_others_and_has_no_rival():
    now, plan = at_hour(metro("circuits", "cuts"), 12)
    assert customer_sentences(Forecast(now, plan))[-1].startswith("3 customers missed their")
    assert findings.first_repair(Forecast(now, plan)).words.endswith("and nothing else is left.")
    titles = brief(now).sections[-1].table.titles
    assert list(titles) == ["Figure", "This plan, likely", "This plan, with no delays"]


def test_a_crew_that_has_set_out_gets_no_other_depot():
    moved = whatif.add_preset(line(), "Another depot").scenario
    now, _ = at_hour(moved, 1)
    with pytest.raises(InputError, match="left its depot"):
        whatif.add_preset(now, "Another depot")
    _, variant = whatif.compare_variants(now).outcomes
    assert variant.differences == ("crew has left its depot, so nothing changes.",)


def test_the_customers_finding_and_rows_count_every_kind():
    forecast = Forecast(*at_hour(metro("circuits", "cuts"), 0))
    first, *_, last = (list(row.values()) for row in customer_rows(forecast))
    assert first == ["Hospital", "cut off", "11.1 h", "4.0 h", "7.1 h"]
    assert last[:3] + last[4:] == ["Police HQ", "on a single path", "6.0 h", "–"]
