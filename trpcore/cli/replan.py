"""`trp replan` enters news from the field, and plans the remaining repairs."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import TYPE_CHECKING, Annotated, Any

import typer

from trpcore.cli.options import (
    AsJson,
    Corrections,
    Iterations,
    PlanTheRest,
    ScenarioName,
    Seed,
    Solver,
    SolveSeconds,
    guesses_from,
    open_plan,
    open_scenario,
    refuse_to_overwrite,
    refuse_unused,
    seconds_allowed,
)
from trpcore.cli.output import note, print_json, print_result, print_table, say
from trpcore.model import CircleZone, InputError, Result, Scenario

if TYPE_CHECKING:
    from trpcore.analysis.dispatch import Proposal
    from trpcore.edit import Edit
    from trpcore.formats import Guesses

Many = list[str] | None
Change = Callable[[Scenario], "Edit"]


def _news_option(flag: str, metavar: str, words: str) -> Any:
    """Return a Typer option for the help's panel of news. `words` is its help text."""
    return typer.Option(
        flag, metavar=metavar, help=words, rich_help_panel="News (each may be repeated)"
    )


def replan(
    name: ScenarioName,
    result_file: Annotated[
        str | None,
        typer.Argument(
            metavar="[RESULT]", help="The plan followed since hour 0. By default, the current one."
        ),
    ] = None,
    hour: Annotated[
        str | None,
        typer.Option(
            metavar="TIME",
            help="The time now, as hours or a date and time. By default, the saved time.",
        ),
    ] = None,
    done: Annotated[Many, _news_option("--done", "JOB[=CREW]", "A job that has ended.")] = None,
    under_way: Annotated[
        Many, _news_option("--under-way", "JOB[=CREW]", "A job that is being worked on.")
    ] = None,
    not_started: Annotated[
        Many, _news_option("--not-started", "JOB", "A job that has not begun.")
    ] = None,
    confirm: Annotated[
        Many, _news_option("--confirm", "JOB", "Confirm a questioned report on this job.")
    ] = None,
    estimate: Annotated[
        Many, _news_option("--estimate", "JOB=HOURS", "A new estimate for the whole repair.")
    ] = None,
    cut: Annotated[
        Many, _news_option("--cut", "LINK=HOURS", "A new cut, and the hours to repair it.")
    ] = None,
    aftershock: Annotated[
        Many,
        _news_option(
            "--aftershock", "X,Y,KM,HOURS", "Cut every link in a circle. Each repair takes HOURS."
        ),
    ] = None,
    failures: Annotated[
        Many, _news_option("--failures", "FILE", "A ticket export, or a hazard map.")
    ] = None,
    add_crew: Annotated[
        Many,
        _news_option(
            "--add-crew", "DEPOT[=CREW]", "A crew joins, as a copy of CREW or of the first."
        ),
    ] = None,
    lose_crew: Annotated[Many, _news_option("--lose-crew", "CREW", "A crew drops out.")] = None,
    away: Annotated[Many, _news_option("--away", "CREW=TIME", "A crew is away until then.")] = None,
    blocked: Annotated[
        Many, _news_option("--blocked", "JOB=TIME", "A job is blocked until then.")
    ] = None,
    mains_back: Annotated[
        Many, _news_option("--mains-back", "SITE[=TIME]", "Mains is back now, or at that time.")
    ] = None,
    road_opens: Annotated[
        Many,
        _news_option("--road-opens", "ROAD[=TIME]", "A closed road opens now, or at that time."),
    ] = None,
    output: Annotated[
        str | None,
        typer.Option("--output", "-o", metavar="OUT", help="Save the progress and the new plan."),
    ] = None,
    keep: Annotated[
        bool, typer.Option("--keep", help="With -o, save the old plan and not the new one.")
    ] = False,
    plan_the_rest: PlanTheRest = False,
    solver: Solver = "auto",
    time_limit: SolveSeconds = None,
    iterations: Iterations = None,
    seed: Seed = 0,
    as_json: AsJson = False,
    corrections: Corrections = None,
) -> None:
    """Enter news from the field, and see whether new orders would beat the old ones."""
    if output == "-" or (keep and not output):
        raise InputError("progress is saved to a file. Name one, as in -o now.json.")
    refuse_to_overwrite(filter(None, [output]), filter(None, [result_file, *(failures or ())]))
    scenario = open_scenario(name)
    guesses = guesses_from(corrections)

    from trpcore.analysis import dispatch
    from trpcore.cli.no_plan import no_plan_blamed_on, refuse_left_out
    from trpcore.cli.running import cancel_on_interrupt, run_solver

    news = {"estimate": estimate, "not-started": not_started, "done": done, "under-way": under_way}
    news |= {"cut": cut, "aftershock": aftershock, "failures": failures}
    news |= {"add-crew": add_crew, "lose-crew": lose_crew, "away": away, "blocked": blocked}
    news |= {"mains-back": mains_back, "road-opens": road_opens, "confirm": confirm}
    with no_plan_blamed_on(name), cancel_on_interrupt() as cancel:
        solve = partial(
            run_solver,
            solver=solver,
            time_limit=seconds_allowed(time_limit, iterations),
            seed=seed,
            cancel=cancel,
            iterations=iterations,
        )
        scenario = _with_plan_followed(scenario, result_file, solve)
        scenario = _with_news(scenario, hour, news, guesses)
        refuse_unused(guesses)
        proposal = dispatch.replan(scenario, solve, iterations)
        refuse_left_out(proposal.rest, plan_the_rest)
    if output:
        _save(scenario, proposal, keep, output)
    _show(proposal, as_json)


def _with_plan_followed(
    scenario: Scenario, result_file: str | None, solve: Callable[[Scenario], Result]
) -> Scenario:
    """Return the scenario with its crews following a plan, if they do not follow one yet.

    The plan is that of `result_file`, or else the current plan, or else one that is solved now.
    """
    from trpcore.analysis.reach import plannable
    from trpcore.analysis.record import record_of
    from trpcore.edit.progress import follow
    from trpcore.text.plans import OUTDATED

    if scenario.dispatch and result_file:
        raise InputError("the scenario already follows a plan. Leave this file out.", result_file)
    if scenario.dispatch:
        return scenario
    reachable = plannable(scenario)
    if result_file:
        plan = open_plan(reachable.scenario, result_file)
    elif record := record_of(scenario, reachable):
        plan = record.result
        if record.outdated:
            note(f"Warning: {OUTDATED}")
    else:
        note("No plan was given, so the crews are taken to have followed the best one found now.")
        plan = solve(reachable.scenario)
    return follow(scenario, plan.routes).scenario


def _with_news(
    scenario: Scenario, hour: str | None, news: dict[str, Many], guesses: "Guesses"
) -> Scenario:
    """Return the scenario with all the news applied. An error names the flag that caused it.

    `news` maps each flag, such as "done", to the values typed for it. Each edit's notes are
    printed.
    """
    for flag, change in _changes(hour, news, guesses):
        try:
            scenario, notes = change(scenario)
        except InputError as error:
            raise error.in_file(flag) from None
        note(" ".join(notes))
    return scenario


def _changes(
    hour: str | None, news: dict[str, Many], guesses: "Guesses"
) -> Iterator[tuple[str, Change]]:
    """Yield each flag as it was typed, with its edit, in the order in which they are applied.

    Estimates come before `--hour`, so that a job which has overrun is not marked as done.
    """
    for flag, texts in news.items():
        for text in texts or ():
            if flag == "failures":
                yield f"--{flag} {text}", partial(_from_file, text, guesses)
            else:
                yield f"--{flag} {text}", partial(_apply, flag, text)
        if flag == "estimate" and hour is not None:
            yield "--hour", partial(_apply, "hour", hour)


def _apply(flag: str, text: str, scenario: Scenario) -> "Edit":
    """Apply one flag's news, whose text is "NAME" or "NAME=VALUE". An id may itself contain "="."""
    from trpcore.edit import crew_reports, interruptions, news, progress, storm_news

    is_only_a_name = "=" not in text or text in scenario.failure or text in scenario.network.node
    name, value = (text, "") if is_only_a_name else text.rsplit("=", 1)
    match flag:
        case "hour":
            return progress.set_hour(scenario, _time(scenario, text))
        case "mains-back":
            return storm_news.mains_back(scenario, name, _time(scenario, value) if value else None)
        case "road-opens":
            return storm_news.road_opens(scenario, name, _time(scenario, value) if value else None)
        case "away" | "blocked" if not value:
            raise InputError(f'the time is missing. Write it like "{text}=18:00".')
        case "away":
            return interruptions.crew_away(scenario, name, _time(scenario, value))
        case "blocked":
            return crew_reports.blocked_until(scenario, name, _time(scenario, value))
        case "estimate":
            return news.set_estimate(scenario, name, *_numbers(value, 1, "P3=6"))
        case "not-started":
            return progress.mark_open(scenario, text)
        case "done":
            return progress.mark_done(scenario, name, value or None)
        case "under-way":
            return progress.mark_under_way(scenario, name, value or None)
        case "confirm":
            return progress.confirm_report(scenario, text)
        case "cut":
            return news.cut_links(scenario, [name], _numbers(value, 1, "L7=6")[0])
        case "aftershock":
            x, y, km, hours = _numbers(text, 4, "-90.05,35.15,80,6")
            return news.cut_links_in(scenario, CircleZone(id="new", x=x, y=y, radius_km=km), hours)
        case "add-crew":
            return news.gain_crew(scenario, name, value or None)
        case _:
            return news.lose_crew(scenario, text)


def _time(scenario: Scenario, text: str) -> float:
    """Return the hours of a typed time. "18:00" or "Sat 07:00" is the next one from now."""
    from trpcore.model.times import read_time

    now = scenario.dispatch.hour if scenario.dispatch else 0.0
    set_start = "Set one on the dashboard's Home page or with trp new --start"
    return read_time(text, scenario.presentation, now_hours=now, set_start=set_start)


def _from_file(path: str, guesses: "Guesses", scenario: Scenario) -> "Edit":
    """Add the failures of a ticket export or a hazard map to the repairs under way."""
    from trpcore.formats import File, read

    reading = read([File.read(path)], guesses, kind="hazard")
    for warning in reading.warnings:
        note(f"Warning: {warning}")
    return reading.as_new_failures(scenario)


def _numbers(text: str, how_many: int, example: str) -> list[float]:
    """Parse exactly `how_many` numbers that are separated by commas.

    Any other text raises an `InputError`, which shows `example` as the way to write it.
    """
    try:
        numbers = [float(part) for part in text.split(",")]
    except ValueError:
        numbers = []
    if len(numbers) != how_many:
        raise InputError(f"a number is missing or unreadable. Write it like {example}.")
    return numbers


def _save(scenario: Scenario, proposal: "Proposal", keep: bool, output: str) -> None:
    """Save the scenario with the proposed plan, or with the old one if `keep` is set."""
    from trpcore import formats
    from trpcore.analysis import dispatch

    decide = dispatch.adopt if proposal.differs and not keep else dispatch.keep
    decided, notes = decide(scenario, proposal)
    formats.save(decided, output)
    note(f"{' '.join(notes)} Wrote {output}.")


def _show(proposal: "Proposal", as_json: bool) -> None:
    """Print the advice, each crew's new orders and the forecast."""
    from trpcore.analysis.dispatch import whole_event
    from trpcore.analysis.forecast import Forecast
    from trpcore.text.dispatch import STATUS_QUO, advice_sentence, change_in_words, orders_words

    for warning in proposal.warnings():
        note(f"Warning: {warning}")
    if proposal.state.questions:
        note("A questioned report still counts. Correct it, or add --confirm with the job's id.")
    if as_json:
        print_json(proposal.to_dict())
        return
    say(advice_sentence(proposal, Forecast.current(proposal.state.scenario)))
    if not proposal.new.steps:
        return
    say(f"{STATUS_QUO}\n")
    scenario = proposal.rest.scenario
    print_table(
        ["Crew", "Orders", "Change"],
        (
            [c.crew, orders_words(scenario, c), change_in_words(c, scenario, proposal.dropped)]
            for c in proposal.changes
        ),
    )
    say()
    label = f"From {scenario.presentation.moment(proposal.state.hour)} on"
    plan = whole_event(proposal, proposal.new)
    print_result(Forecast(proposal.state.scenario, plan, proposal.rest), label)
