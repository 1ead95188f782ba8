import json
import signal
import socket
import subprocess
import sys

import pytest

import trpcore
from tests.cases import line, line_data, random_scenario
from trpcore import solvers


@pytest.fixture
def launched(monkeypatch):
    commands = []
    monkeypatch.setattr("streamlit.web.cli.main", lambda words, _: commands.append(words))
    return commands


def test_a_solved_plan_evaluates_to_the_same_damage(trp, tmp_path):
    _, out, _ = trp("solve line.json --solver dp --json")
    (tmp_path / "plan.json").write_text(out)
    scored = json.loads(trp("evaluate line.json plan.json --json")[1])
    assert scored["solver"] == "manual"
    assert scored["damage"] == json.loads(out)["damage"]
    assert scored["damage"] == {
        "total": 891,
        "dvn": 8,
        "fvl": 8,
        "fpl": 11,
        "vn_hours": 8,
        "subscriber_hours": 0,
        "late_cost": 0,
    }


def test_names_are_shown_as_text(trp):
    crews = [{"id": "[red]東京:smile:", "depot": "A", "mode": "truck"}]
    trpcore.save(line(name="\x1b[2J", crews=crews), "odd.json")
    for command in ("solve odd.json --solver greedy", "compare odd.json --solvers greedy,dp"):
        _, out, _ = trp(command)
        assert "[red]東京:smile:" in out
        assert "891" in out
        assert "\x1b" not in out


def test_compare_says_whom_it_left_out(trp):
    trpcore.save(random_scenario(1, failures=60), "large.json")
    _, out, err = trp("compare large.json --time-limit 0.1 --json")
    ran = [result["solver"] for result in json.loads(out)]
    assert "greedy" in ran
    assert "dp" not in ran
    assert "Left out dp" in err
    assert trp("compare large.json --solvers greedy,dp")[:2] == (2, "")


def test_ctrl_c_gives_the_best_plan_so_far(trp, monkeypatch):
    solve = solvers.solve

    def interrupted(*arguments, **options):
        signal.raise_signal(signal.SIGINT)
        assert options["cancel"].is_set()
        return solve(*arguments, **options)

    monkeypatch.setattr(solvers, "solve", interrupted)
    trpcore.save(random_scenario(1, failures=30), "large.json")
    status, out, err = trp("solve large.json --solver annealing --time-limit inf --json")
    assert (status, len(json.loads(out)["steps"])) == (0, 30)
    assert "Stopped early" in err


def test_new_takes_western_zones_and_repeats_for_a_seed(trp, tmp_path):
    (tmp_path / "n.csv").write_text("id,lon,lat\na,-90,35\nb,-88,35\nc,-89,37")
    (tmp_path / "l.csv").write_text("from,to\na,b\nb,c\nc,a")
    command = "new --network n.csv --network l.csv --zone -89,35,20 --zone -88.5,36,20 "
    command += "--vns 4 --crews 2 --seed 3 -o "
    assert trp(command + "s.json")[:2] == (0, "")
    assert trp(command + "-")[1] == (tmp_path / "s.json").read_text(encoding="utf-8")
    summary = json.loads(trp("inspect s.json --json")[1])
    assert [summary[key] for key in ("links", "failures", "virtual_networks", "crews")] == [
        3,
        2,
        4,
        2,
    ]


def test_samples_and_backbones_go_by_their_keys(trp):
    from trpcore.formats import catalogue

    assert json.loads(trp("solve worked-example --solver greedy --json")[1])["steps"]
    backbone = catalogue.backbones()[1]
    scenario = json.loads(trp(f"new --network {backbone.key} --vns 0 -o -")[1])
    assert len(scenario["network"]["nodes"]) == backbone.nodes


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("solve none.json", "none.json: there is no such file"),
        ("solve worked-exampel", 'Did you mean "worked-example"'),
        ("solve line.json --solver quantum", "quantum"),
        ("solve line.json --time-limit nan", "seconds"),
        ("compare line.json --solvers ,", "no solver"),
        ("evaluate line.json line.json", '"routes"'),
        ("inspect .", "folder"),
        ("new --network line.json --zone 1,2 -o s.json", "three numbers"),
        ("new --network line.json --zone 1,2,-3 -o s.json", "radius_km"),
        ("new --network line.json -o none/s.json", "cannot be written"),
        ("new --network line.json -o line.json", "files to be read"),
        ("dashboard none.json", "no such file"),
    ],
)
def test_bad_input_exits_with_2(trp, launched, command, cause):
    status, out, err = trp(command)
    assert (status, out, launched) == (2, "", [])
    assert cause in err


def test_the_dashboard_is_private_unless_told_otherwise(trp, launched, monkeypatch, tmp_path):
    monkeypatch.setattr("trpcore.cli.dashboard._check_address", lambda host, port: None)
    assert trp("dashboard line.json") == (0, "", "")
    assert {"--server.address=127.0.0.1", "--browser.gatherUsageStats=false"} < set(launched[0])
    assert launched[0][-2:] == ["--", str(tmp_path.resolve() / "line.json")]
    assert "no login" in trp("dashboard --host 0.0.0.0")[2]


def test_a_port_in_use_is_reported(trp, launched):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        status, _, err = trp(f"dashboard --port {taken.getsockname()[1]}")
    assert (status, launched) == (2, [])
    assert "in use" in err


def test_the_public_names_exist_and_load_nothing_heavy_early():
    assert all(getattr(trpcore, name) for name in trpcore.__all__)
    script = "import sys, trpcore.cli.app; from trpcore import load; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert not {"numba", "plotly", "pulp", "scipy", "streamlit"}.intersection(loaded)


def test_new_takes_tables_that_export_wrote(trp):
    for part in ("graphml", "vns", "failures", "crews"):
        assert trp(f"export line.json {part} -o {part}")[0] == 0
    tables = "--table failures --table vns --table crews"
    assert trp(f"new --network graphml {tables} -o again.json")[0] == 0
    again = trpcore.load("again.json")
    assert (again.virtual_networks, again.failures) == (line().virtual_networks, line().failures)


def test_a_correction_that_fits_no_guess_is_refused(trp):
    status, _, errors = trp("inspect line.json --set snap=3")
    assert (status, "nothing of that name was guessed" in errors) == (2, True)


def test_a_site_that_no_crew_can_do_is_an_error_unless_told_to_plan_the_rest(trp):
    first, second = line().failures
    trpcore.save(line(failures=[first, second.replace(requires=["diving"])]), "hard.json")
    status, _, errors = trp("solve hard.json")
    assert (status, "P2: no crew has the skill diving" in errors) == (2, True)
    result = json.loads(trp("solve hard.json --plan-the-rest --json")[1])
    assert (result["routes"], result["vns_still_down"]) == ({"crew": ["P1"]}, ["VN"])


def test_a_plan_for_the_rest_can_be_scored_and_read_back(trp, tmp_path):
    first, second = line().failures
    trpcore.save(line(failures=[first, second.replace(requires=["diving"])]), "hard.json")
    _, out, _ = trp("solve hard.json --plan-the-rest --json")
    (tmp_path / "plan.json").write_text(out)
    assert trp("evaluate hard.json plan.json")[0] == 2
    scored = json.loads(trp("evaluate hard.json plan.json --plan-the-rest --json")[1])
    assert scored["left_out"].keys() == {"P2"}
    assert trpcore.Result.from_dict(scored).damage.total == json.loads(out)["damage"]["total"] == 3


@pytest.mark.parametrize("command", ["solve", "compare", "replan", "report -o out.csv"])
def test_the_lack_of_a_plan_names_the_file(trp, command):
    hours = [[0, 1, 1], [1, 0, None], [1, None, 0]]
    matrix = {"kind": "matrix", "places": ["A", "P1", "P2"], "hours": hours}
    trpcore.save(line(transport={"truck": matrix}), "stuck.json")
    status, _, errors = trp(f"{command} stuck.json")
    assert (status, "Error: stuck.json: No plan exists" in errors) == (2, True)


def test_a_report_that_one_format_refuses_writes_no_file(trp, tmp_path):
    assert trp("report line.json -o jobs.csv -o jobs.kml")[0] == 2
    assert not list(tmp_path.glob("jobs.*"))


def test_solve_re_routes_when_asked(trp):
    network = line_data()["network"]
    network["links"].append({"id": "AC", "source": "A", "target": "C"})
    trpcore.save(line(network=network), "ring.json")
    command = "solve ring.json --solver dp --time-limit 600 --reroute"
    found = json.loads(trp(f"{command} 100 --json")[1])
    assert (found["damage"]["total"], found["damage_without"]["total"]) == (11, 891)
    assert [detour["path"] for detour in found["detours"]] == [["AC"]]
    assert "Re-routing 1 virtual link gives 99% less weighted damage" in trp(f"{command} 100")[1]
    assert "saves nothing" in trp(f"{command} 0")[1]
    assert trp(f"{command} -1")[0] == 2


def test_ctrl_c_at_start_up_ends_quietly(trp, monkeypatch):
    monkeypatch.setattr("trpcore.cli.app.run", lambda _: signal.default_int_handler(2, None))
    assert trp("solve line.json") == (130, "", "")


def test_the_program_does_not_wait_for_a_solver_that_is_deaf():
    script = (
        "import threading, trpcore.cli; "
        "threading.Thread(target=threading.Event().wait).start(); trpcore.cli.main()"
    )
    command = [sys.executable, "-c", script, "--version"]
    assert subprocess.check_output(command, text=True, timeout=300).startswith("TRP Planner")


@pytest.mark.parametrize("command", ["", "new", "study", "study risk"])
def test_help_shows_no_type_beside_a_flag(trp, command):
    status, out, _ = trp(f"{command} --help")
    assert status == 0
    assert "Show this message" in out
    assert "<bool>" not in out


@pytest.mark.parametrize(
    ("command", "arguments"),
    [
        ("dashboard", "[SCENARIO]"),
        ("replan", "SCENARIO [RESULT]"),
        ("export", "SCENARIO PART"),
        ("inspect", "FILE..."),
    ],
)
def test_help_names_arguments_plainly(trp, command, arguments):
    _, out, _ = trp(f"{command} --help")
    assert f"Usage: trp {command} [OPTIONS] {arguments}" in map(str.strip, out.splitlines())
    assert "str>" not in out
    assert "x>=" not in out
