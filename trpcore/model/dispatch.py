"""The current plan and the progress of the repairs, as a scenario stores them.

Their ids are not checked against the scenario, so that removing a crew or a job is never refused
because the plan or a report names it.
"""

from functools import cached_property
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from trpcore.model.base import FrozenModel, Id, NonNegative, Number, since_format_2, since_format_3
from trpcore.model.frozen import FrozenMapping
from trpcore.model.limits import MAX_NOTE_LENGTH
from trpcore.model.result import Status


class SavedPlan(FrozenModel):
    """A plan's routes, and what the solver proved. Its damage is computed afresh when needed."""

    routes: FrozenMapping[tuple[Id, ...]]
    """For each crew's id, the ids of the failures that it repairs, in order."""
    solver: Id = "manual"
    """The name of the solver that found the plan, or "manual"."""
    status: Status = "feasible"
    """"optimal" if the plan is proven to be the best, otherwise "feasible"."""
    lower_bound: NonNegative | None = None
    """A total weighted damage that no plan gets below, if one is known."""
    solved_for: str | None = None
    """A digest of the inputs and routes for which `status` and `lower_bound` hold."""
    provisional: bool = False
    """Whether it was saved automatically. If so, the next solve after an edit replaces it."""


class Orders(FrozenModel):
    """The jobs that a crew has been given, in order."""

    crew: Id
    """The crew's id."""
    jobs: tuple[Id, ...] = ()
    """The ids of the failures that it is to repair, in order."""


class Work(FrozenModel):
    """A job that a crew has set off for. Without `finish_hours`, it is under way."""

    failure: Id
    """The id of the failure that is repaired."""
    site: Id
    """The id of its link or node. This tells the failure from a later one with the same id."""
    crew: Id
    """The id of the crew that does the job."""
    depart_hours: NonNegative
    """When the crew set off, in hours from the start."""
    arrive_hours: NonNegative
    """When it reached the site, or is expected to, in hours from the start."""
    finish_hours: NonNegative | None = None
    """When the repair ended, in hours from the start."""
    reported: bool = since_format_2(False)
    """Whether a person reported its end. Otherwise that is assumed from the plan."""


JobStatus = Literal["done", "under_way", "not_started"]
ReportKind = Literal["arrived", "more_time", "blocked", "away", "cancelled"]


class Report(FrozenModel):
    """A person's report of how a job stood at a certain time."""

    id: Annotated[int, Field(ge=0)]
    """A number that rises in the order in which reports are entered."""
    failure: Id
    """The id of the job's failure."""
    status: JobStatus
    """How the job stood."""
    hour: NonNegative
    """When it stood so, in hours from the start. For a job that is done, this is its end."""
    crew: Id | None = None
    """The id of the crew that did the job or is at it. A job that is not started needs none."""
    confirmed: bool = since_format_3(False)
    """Whether a person was told what is odd about it, and said that it is right."""
    kind: ReportKind | None = since_format_3(None)
    """What happened, where the status alone does not say."""
    note: Annotated[str, Field(max_length=MAX_NOTE_LENGTH)] | None = since_format_3(None)
    """A free-text note from the person who reported."""

    @model_validator(mode="after")
    def _names_its_crew(self) -> Self:
        """Refuse a report without a crew, unless its job is not started."""
        if self.crew is None and self.status != "not_started":
            raise ValueError('"crew" is missing. Name the crew that did the job, or is at it.')
        return self

    def corrects(self, earlier: "Report") -> bool:
        """Return whether this report replaces one on the same job that was entered before it.

        A job ends once, and nothing happens to it afterwards. So a "done" report replaces any other
        "done" report, and any report for a later hour. A report of another status replaces a "done"
        report for the same or an earlier hour.
        """
        if self.status == "done":
            return earlier.status == "done" or earlier.hour > self.hour
        return earlier.status == "done" and earlier.hour <= self.hour


class Reckoning(FrozenModel):
    """How far a dispatch's `work` has been brought up to date."""

    hour: NonNegative
    """The time that `work` describes, in hours from the start."""
    last_report: Annotated[int, Field(ge=0)] = 0
    """The id of the last report that `work` takes into account."""


class Position(FrozenModel):
    """Where a crew is: at a place, or on the way between places."""

    x: Number
    """The longitude in degrees, or x in km on a plane network."""
    y: Number
    """The latitude in degrees, or y in km on a plane network."""
    hours_to: FrozenMapping[NonNegative]
    """The travel hours to the places ahead of and behind the crew, by their ids."""


class Diversion(FrozenModel):
    """A trip that a crew gave up part of the way."""

    crew: Id
    """The crew's id."""
    hour: NonNegative
    """When it gave up the trip, in hours from the start."""
    position: Position
    """Where it was then. Its next trip starts there."""


class Event(FrozenModel):
    """The hour at which a failure struck, or a crew was lost."""

    id: Id
    """The id of the failure or of the crew."""
    hour: NonNegative
    """When it happened, in hours from the start."""


class Absence(FrozenModel):
    """A period in which a crew is away, and sets off for no job."""

    crew: Id
    """The crew's id."""
    from_hours: NonNegative
    """When the absence begins, in hours from the start."""
    until_hours: NonNegative
    """When the crew is back, in hours from the start."""


class Dispatch(FrozenModel):
    """The hour now, the orders in force, and what people have reported.

    `work` and `diversions` hold the past as it stood at the last decision or edit, so that neither
    can rewrite it. They may lag behind the clock and the reports: read `DispatchState` instead.
    """

    hour: NonNegative = 0
    """The present time, in hours from the start."""
    plan: tuple[Orders, ...] = ()
    """The orders in force for each crew."""
    decided_hours: NonNegative = 0
    """When the plan was last adopted, kept or changed by news, in hours from the start."""
    work: tuple[Work, ...] = ()
    """The jobs that were done or under way at the last decision or edit."""
    struck: tuple[Event, ...] = ()
    """The failures that came after hour 0, each with its time."""
    lost: tuple[Event, ...] = ()
    """The crews that have dropped out, each with its time."""
    diversions: tuple[Diversion, ...] = since_format_2(())
    """The trips that crews gave up part of the way."""
    revision: Annotated[int, Field(ge=1)] = since_format_2(1)
    """A number that rises with all news and each new plan, so a crew can tell its latest sheet."""
    reports: tuple[Report, ...] = since_format_3(())
    """The reports in the order in which they were entered. A correction is a further report."""
    reckoned: Reckoning | None = since_format_3(None)
    """How far `work` goes. Without it, `work` is up to date with the clock and the reports."""
    away: tuple[Absence, ...] = since_format_3(())
    """The periods in which crews are away."""

    @property
    def reckoning(self) -> Reckoning:
        """How far `work` goes. Unlike `reckoned`, this is never None."""
        return self.reckoned or Reckoning(hour=self.hour, last_report=self.last_report)

    @property
    def last_report(self) -> int:
        """The highest id that a report has been given."""
        written = self.reckoned.last_report if self.reckoned else 0
        return max([written, *(report.id for report in self.reports)])

    @property
    def format_2_reports(self) -> list[Report]:
        """A "done" report for each job whose end format 2 stored only as `Work.reported`."""
        listed = {report.failure for report in self.reports if report.status == "done"}
        return [
            Report(
                id=0,
                failure=work.failure,
                status="done",
                hour=work.finish_hours,
                crew=work.crew,
                confirmed=True,
            )
            for work in self.work
            if work.reported and work.finish_hours is not None and work.failure not in listed
        ]

    @cached_property
    def standing_reports(self) -> tuple[Report, ...]:
        """The reports that no later entry has corrected, in the order of their hours."""
        by_job: dict[str, list[Report]] = {}
        for report in (*self.format_2_reports, *self.reports):
            earlier = by_job.get(report.failure, [])
            uncorrected = [each for each in earlier if not report.corrects(each)]
            by_job[report.failure] = [*uncorrected, report]
        standing = (report for reports in by_job.values() for report in reports)
        return tuple(sorted(standing, key=lambda report: (report.hour, report.id)))

    @property
    def earliest_hour(self) -> float:
        """The earliest hour to which the clock can be set back.

        It is that of the last decision, new failure or loss of a crew.
        """
        return max([self.decided_hours, *(event.hour for event in (*self.struck, *self.lost))])

    @property
    def routes(self) -> dict[str, tuple[str, ...]]:
        """The orders in force, by crew. A job under way comes first, for the crew that has it."""
        going = {work.failure: work.crew for work in self.work if work.finish_hours is None}
        routes = {o.crew: tuple(job for job in o.jobs if job not in going) for o in self.plan}
        for job, crew in going.items():
            routes[crew] = (job, *routes.get(crew, ()))
        return routes

    def moved_on(self, **changes: object) -> "Dispatch":
        """Return a copy with changed fields, such as a new `hour` or more `reports`.

        The copy keeps the present `reckoning`, which shows that `work` does not reflect the changes
        yet.
        """
        return self.replace(**changes).reckoned_to(self.reckoning)

    def reckoned_to(self, reckoning: Reckoning) -> "Dispatch":
        """Return a copy that records `reckoning` as how far its `work` goes."""
        plain = self.replace(reckoned=None)
        up_to_date = reckoning == plain.reckoning and all(r.hour <= self.hour for r in self.reports)
        return plain if up_to_date else self.replace(reckoned=reckoning)

    def revised(self, **changes: object) -> "Dispatch":
        """Return a changed copy with the next revision."""
        return self.replace(**changes, revision=self.revision + 1)
