"""Drawing disasters, and what is made of them."""

import json
import pickle
import subprocess
import sys

import numpy as np
import pytest
from scipy import stats

from trpcore.edit import revise, set_zones
from trpcore.figures.maps.answers import hardening_scene, risk_scene
from trpcore.figures.risk import spread_figure
from trpcore.formats import catalogue, load
from trpcore.model import HazardZone, InputError, Scenario
from trpcore.solvers import solve
from trpcore.studies.risk import Disasters, RiskStudy, Spread, summarise
from trpcore.studies.study import RunRecord
from trpcore.text.risk import hardening_headline, links_table, vns_table


def pair(xs=(0, 100), coordinates="plane"):
    """One link that carries one VN, a repair of 3 h, and next to no travel."""
    link = {"source": "A", "target": "B"}
    return Scenario.from_dict(
        {
            "name": "Pair",
            "network": {
                "coordinates": coordinates,
                "nodes": [{"id": name, "x": x, "y": 0} for name, x in zip("AB", xs, strict=True)],
                "links": [{"id": "L", **link}],
            },
            "virtual_networks": [{"id": "V", "nodes": [*"AB"], "links": [{"path": ["L"], **link}]}],
            "zone_rules": {"repair": {"min_hours": 3, "max_hours": 3}},
            "crews": [{"id": "c", "depot": "A", "mode": "jet"}],
            "transport": {"jet": {"kind": "direct", "speed_kmh": 1e12}},
        }
    )


def summary_of(scenario, runs, **options):
    study = RiskStudy(scenario, runs, **options)
    records = [study.record(number) for number in range(runs)]
    assert [record.error for record in records] == [None] * runs
    return summarise(study, records)


def test_harmless_draws_count_as_zero():
    summary = summary_of(pair(), 40, probability=0.5)
    share = 1 - summary.harmless / 40
    assert 0.2 < share < 0.8
    assert summary.spread("damage").mean == pytest.approx(333 * share)
    assert summary.vns[0][2:] == pytest.approx((share, 3 * share, 0))
    assert summary.links[0][2:5] == pytest.approx((share, 333, 333 * share))


def test_spread():
    spread = Spread.of([1, 2, 3])
    assert (spread.mean, spread.p90, spread.p99) == pytest.approx((2, 2.8, 2.98))
    assert spread.interval == pytest.approx((0, 2 + 4.3027 / 3**0.5), abs=1e-4)
    assert Spread.of([1]).interval is None
    assert Spread.of([-1, 0, 1]).interval == pytest.approx((-2.484, 2.484), abs=1e-3)


def test_a_links_interval_counts_the_runs_that_missed_it():
    summary = summary_of(pair(), 40, probability=0.5)
    avoided = [333 * outcome.failures for outcome in summary.outcomes]
    expected = stats.t.interval(0.95, 39, np.mean(avoided), stats.sem(avoided))
    assert summary.links[0].avoided_interval == pytest.approx(expected)


def test_the_words_claim_no_more_than_is_known():
    summary = summary_of(pair(), 2)
    assert "one of ten" not in summary.headline()
    assert "about the same damage as the best rule of thumb" in summary.headline()
    assert "so few runs" in summary.method()
    assert "chance of 0.4%" in " ".join(Disasters(pair(), probability=0.004).assumptions())


def test_an_opened_run_keeps_its_failures_when_its_zones_are_edited():
    drawn = RiskStudy(catalogue.load_sample("germany-storm"), 4).scenario_of(3)
    assert drawn.zone_rules.spared_links
    assert set_zones(drawn, drawn.zones).scenario.failures == drawn.failures


def test_sites_that_no_crew_can_do_are_reported():
    summary = summary_of(pair().replace(crews=[]), 3)
    assert "3 sites in 3 disasters" in summary.warning()
    assert vns_table(summary).rows[0]["Never back (% of runs)"] == 100
    [link] = links_table(summary).rows
    assert link["Cut in (% of runs)"] == link["Never repaired (% of runs)"] == 100


def test_failed_runs_give_no_summary():
    assert summarise(RiskStudy(pair(), 1), [RunRecord(0, 0, error="Lost")]) is None


def test_centres_stay_with_a_network_across_the_antimeridian():
    disasters = Disasters(pair((179, -179), "geographic"))
    assert all(abs(disasters.draw(seed).zones[0].x) >= 179 for seed in range(10))


def test_a_hazard_follows_its_curve():
    zone = HazardZone(
        id="quake",
        measure="MMI",
        threshold=9,
        curve=[{"level": 7, "cuts_per_km": 0.05, "node_probability": 0}],
        bands=[{"level": 7, "polygons": [[[(-1, -1), (2, -1), (2, 1), (-1, 1), (-1, -1)]]]}],
    )
    scenario = pair((0, 1), "geographic").replace(zones=[zone])
    disasters = Disasters(scenario, probability=0)
    mean = sum(len(disasters.draw(seed).failures) for seed in range(40)) / 40
    assert mean == pytest.approx(0.05 * 111.2, rel=0.2)


@pytest.mark.parametrize("radius_km", [None, 300])
@pytest.mark.parametrize("key", [sample.key for sample in catalogue.samples()])
def test_every_sample_repeats_and_draws(key, radius_km):
    summary = summary_of(catalogue.load_sample(key), 2, radius_km=radius_km)
    study = summary.study
    assert pickle.loads(pickle.dumps(study)).record(1) == study.record(1)
    assert summary.saving_share >= -1e-12
    assert sum(spread_figure(summary, "damage", "", dark=False).data[0].y) == 2
    graded = (each for each in risk_scene(summary).layers if "damage" in each.symbol.name)
    assert sum(len(layer.items) for layer in graded) == len(summary.links)


def test_hardening_never_claims_more_than_a_new_plan_saves():
    study = RiskStudy(catalogue.load_sample("paper-disaster-1"), 4)
    for number in range(study.runs):
        data, drawn = study.record(number).data, study.scenario_of(number)
        assert solve(drawn, "dp").damage.total == pytest.approx(data["damage"])
        for link, avoided in data["avoided"].items():
            spared = revise(drawn, failures=[f for f in drawn.failures if f.link != link]).scenario
            assert avoided <= data["damage"] - solve(spared, "dp").damage.total + 1e-6


@pytest.mark.parametrize("bad", [{"radius_km": 0}, {"radius_km": float("nan")}, {"probability": 2}])
def test_bad_settings(bad):
    with pytest.raises(InputError, match="will not do"):
        RiskStudy(pair(), 1, **bad)


def test_the_command_gives_the_library_s_numbers_and_any_run(tmp_path):
    def trp(*more):
        command = [sys.executable, "-m", "trpcore", "study", "risk", "germany-storm", *more]
        return subprocess.run(command, capture_output=True, check=True).stdout

    summary = summary_of(catalogue.load_sample("germany-storm"), 6)
    answer = json.loads(trp("--runs=6", "--json", "--workers=1", f"--log={tmp_path / 'log'}"))
    assert answer.items() >= json.loads(json.dumps(summary.to_dict())).items()
    (tmp_path / "run.json").write_bytes(trp("--scenario-of=4"))
    assert load(tmp_path / "run.json").failures == summary.study.scenario_of(4).failures


def test_hardening_is_told_in_plain_hours_whatever_the_priority():
    scenario = pair()
    vns = [vn.replace(priority=7) for vn in scenario.virtual_networks]
    summary = summary_of(scenario.replace(virtual_networks=vns), 4)
    ((link,), (vn,)) = summary.links, summary.vns
    assert link.mean_hours_avoided == pytest.approx(vn.mean_hours_cut_off)
    assert f"saved {vn.mean_hours_cut_off:.2g} customer-hours" in hardening_headline(summary)
    badges = hardening_scene(summary).layers[-1].items
    assert [badge.text for badge in badges] == ["1"]
