"""Our solvers beside the paper's DP in plain Python, its MILP, and OR-Tools CP-SAT."""

import argparse
import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks import cases
from benchmarks.measure import CP_SAT, PLAIN_DP, Measurement, measure
from benchmarks.plot import plot_races
from benchmarks.report import PAGE, table, write_section
from trpcore import load, save
from trpcore.model.words import amount

Row = dict[str, object]

_PROOF_ROUNDS = 5  # A few milliseconds, timed once, are mostly noise.
_OWN_SIZES = {"proof": (10,), "race": (20, 60), "scale": (24, 30, 5000)}
_FOLDER_SIZES = {
    "proof": range(1, 13),
    "race": range(20, 101),
    "scale": {*range(24, 31), *range(101, 100_000)},
}


def proof(paths: list[Path], seconds: float) -> Iterator[Row]:
    for path in paths:
        limits = dict.fromkeys(("dp", "auto", PLAIN_DP, "milp", CP_SAT), seconds / 2)
        rounds = [_runs(path, limits) for _ in range(_PROOF_ROUNDS)]
        runs = {name: _median([each[name] for each in rounds]) for name in rounds[0]}
        ours = runs.get("dp") or runs["auto"]
        for solver, run in runs.items():
            over = "" if run.proven else "over "
            yield {
                "Case": path.stem,
                "Solver": solver,
                "Seconds to proof": f"{over}{run.seconds:.3g}",
                "Times ours": f"{over}{amount(run.seconds / ours.seconds)}" if ours.proven else "–",
                "Total damage": amount(run.total),
                "Peak MB": f"{run.peak_mb:,.0f}",
            }


def race(paths: list[Path], seconds: float, picture: Path) -> Iterator[Row]:
    short, middle, races = seconds / 60, seconds / 6, {}
    for path in paths:
        quick = _runs(path, {"auto": short, "search": short})
        races[path.stem] = long = _runs(path, {"search": middle, CP_SAT: seconds, "milp": middle})
        least = min(run.total for run in (*quick.values(), *long.values()))
        for solver, run in (quick | long).items():
            totals = {short: quick[solver].total if solver in quick else run.total_at(short)}
            if solver == CP_SAT:
                totals |= {middle: run.total_at(middle), seconds: run.total}
            elif solver in long:
                totals[middle] = run.total
            above = {f"After {at:.3g} s": _above(total, least) for at, total in totals.items()}
            yield {"Case": path.stem, "Solver": solver, "Peak MB": f"{run.peak_mb:,.0f}", **above}
    plot_races(races, picture)


def scale(paths: list[Path], seconds: float) -> Iterator[Row]:
    for path in paths:
        runs = _runs(path, {"dp": seconds} if len(load(path).failures) <= 30 else {})
        for solver, run in (runs or _runs(path, {"search": seconds / 2})).items():
            yield {
                "Case": path.stem,
                "Solver": solver,
                "Seconds": f"{run.seconds:.3g}",
                "Proven": "yes" if run.proven else "no",
                "Against its first plan": _above(run.total, run.curve[0][1]),
                "Peak MB": f"{run.peak_mb:,.0f}",
            }


def _runs(path: Path, limits: dict[str, float]) -> dict[str, Measurement]:
    return {name: run for name, limit in limits.items() if (run := measure(path, name, limit))}


def _median(runs: list[Measurement]) -> Measurement:
    return sorted(runs, key=lambda run: run.seconds)[len(runs) // 2]


def _above(total: float, least: float) -> str:
    return f"{total / least - 1 if least else 0:+.1%}"


def _paths(part: str, options: argparse.Namespace, scratch: Path) -> list[Path]:
    if options.folder:
        sizes = {path: len(load(path).failures) for path in sorted(options.folder.glob("*.json"))}
        fit = [
            p for p, size in sizes.items() if size in _FOLDER_SIZES[part] and size <= options.most
        ]
        return sorted(fit, key=sizes.__getitem__)
    own = {scratch / f"{n} failures.json": n for n in _OWN_SIZES[part] if n <= options.most}
    for path, size in own.items():
        save(cases.scenario(size), path)
    return list(own)


def _options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, help="scenarios, instead of seeded cases")
    parser.add_argument("--parts", nargs="+", choices=list(_OWN_SIZES), default=list(_OWN_SIZES))
    parser.add_argument("--seconds", type=float, default=60, help="scales every limit (60)")
    parser.add_argument("--most", type=int, default=5000, help="skip cases with more failures")
    parser.add_argument("--output", type=Path, default=PAGE, help="the page to write into")
    return parser.parse_args()


def main() -> None:
    options = _options()
    picture = options.output.with_suffix(".png")
    for part in options.parts:
        with tempfile.TemporaryDirectory() as scratch:
            paths = _paths(part, options, Path(scratch))
            if not paths:
                print(f"{part}: no case is of a size for it.")
                continue
            if part == "race":
                rows = list(race(paths, options.seconds, picture))
                section = [table(rows), f"![Damage against solving time]({picture.name})"]
            else:
                section = [
                    table(list((proof if part == "proof" else scale)(paths, options.seconds)))
                ]
        write_section(options.output, part, *section)
        print(section[0], end="\n\n", flush=True)


if __name__ == "__main__":
    main()
