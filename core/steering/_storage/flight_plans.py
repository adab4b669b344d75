"""How far the air's planner has got with the flyers' requests, as a snapshot holds it.

A request is a flyer's slot times MAX_BEHAVIORS, plus the place of the behaviour that asks.
"""

from dataclasses import dataclass, field, replace
from itertools import islice
from typing import Any

import numpy as np

from steering import _checks
from steering.limits import MAX_AGENTS, MAX_BEHAVIORS, MAX_COORDINATE, MIN_SIZE

MAX_STEPS = 400_000  # of one flyer's search, after which its goal counts as out of reach
MAX_TURNS = 2000  # of one job, after which it starts again
_FAR = 100 * MAX_COORDINATE  # a route's points and sizes may exceed what game code can give

Point = tuple[float, ...]


@dataclass(eq=False)
class Job:
    """The search for one goal and one kind of flyer, and those who wait for it."""

    radius: float  # that the routes keep free
    body: float
    mask: int
    flees: bool  # the routes lead away from the goal
    goal: Point
    wanted: Point  # the goal, or the one that it stands in for
    version: int = -1  # of the walls
    setbacks: int = 0  # how often a change of those has undone one flyer's search
    current: int = -1  # the request that the last turn is for, until it is served
    turns: list[list[Any]] = field(default_factory=list)  # each a start's x, y and z, and its steps
    requests: dict[int, None] = field(default_factory=dict)  # in their order
    earlier_steps: int = 0  # of all turns but the last

    def is_like(self, other: "Job") -> bool:
        own = self.radius, self.body, self.mask, self.flees
        return own == (other.radius, other.body, other.mask, other.flees)

    def toward(self, stand_in: Point) -> "Job":
        return Job(self.radius, self.body, self.mask, self.flees, stand_in, self.wanted)

    def take_turn(self, request: int, start: Point) -> None:
        self.earlier_steps, self.current = self.steps(), request
        self.turns.append([*start, 0])

    def steps(self) -> int:
        return self.earlier_steps + (int(self.turns[-1][3]) if self.turns else 0)

    def is_spent(self) -> bool:
        """Return whether it must start again before another turn, or a restore would be slow."""
        return len(self.turns) >= MAX_TURNS or self.steps() > MAX_STEPS

    def start_again(self, version: int) -> None:
        self.version, self.current, self.turns, self.earlier_steps = version, -1, [], 0


class FlightPlans:
    def __init__(self) -> None:
        self.jobs: list[Job] = []
        self.job_of: dict[int, Job] = {}  # by request
        self.paid: set[int] = set()  # the bricks whose survey has been in a tick's budget
        self.cursor = 0  # the slot from which new requests are taken

    def assign(self, request: int, job: Job) -> None:
        if request in self.job_of:
            self.release(request)
        self.job_of[request], job.requests[request] = job, None

    def release(self, request: int) -> None:
        job = self.job_of.pop(request)
        del job.requests[request]
        job.current = -1 if job.current == request else job.current

    def busy_jobs(self, most: int) -> list[Job]:
        return list(islice((job for job in self.jobs if job.requests), most))

    def drop_finished(self, kept: int) -> None:
        """Keep only the newest of the jobs that nobody waits for."""
        old = set([job for job in self.jobs if not job.requests][:-kept])
        self.jobs = [job for job in self.jobs if job not in old]

    def save(self, facts: dict[str, Any], arrays: dict[str, np.ndarray]) -> None:
        if self.jobs or self.paid:
            jobs = [vars(job) | {"requests": list(job.requests)} for job in self.jobs]
            facts["flight_plans"] = {"jobs": jobs, "cursor": self.cursor}
            arrays["paid bricks"] = np.sort(np.fromiter(self.paid, np.int64, len(self.paid)))

    def load(self, facts: dict[str, Any], arrays: dict[str, np.ndarray]) -> None:
        """Raise a ValueError or a TypeError unless the planner can safely go on with them."""
        if "flight_plans" not in facts:
            return
        self.paid = set(arrays["paid bricks"].astype(np.int64).tolist())
        self.cursor = _checks.whole("cursor", facts["flight_plans"]["cursor"], 0, MAX_AGENTS)
        for saved in facts["flight_plans"]["jobs"]:
            self.jobs.append(job := _checked(Job(**saved)))
            for request in saved["requests"]:
                self.assign(_checks.whole("request", request, 0, MAX_AGENTS * MAX_BEHAVIORS), job)
            if job.current >= 0 and not (job.turns and job.current in job.requests):
                raise ValueError("a search for a route belongs to no flyer")


def _point(numbers: Any) -> Point:
    x, y, z = (_checks.number("point", each, -_FAR, _FAR) for each in numbers)
    return x, y, z


def _checked(saved: Job) -> Job:
    """Return a sound copy that has no requests."""
    job = replace(saved, goal=_point(saved.goal), wanted=_point(saved.wanted), requests={})
    job.radius = _checks.number("radius", saved.radius, MIN_SIZE / 2, _FAR)
    job.body = _checks.number("body", saved.body, MIN_SIZE / 2, job.radius)
    job.flees = _checks.flag("flees", saved.flees)
    job.mask = _checks.whole("mask", saved.mask, -(2**31), 2**31 - 1)
    job.setbacks = _checks.whole("setbacks", saved.setbacks, 0, 2**31)
    job.start_again(_checks.whole("version", saved.version, -1, 2**31))
    for *start, steps in saved.turns:
        if job.is_spent():
            raise ValueError("a search for a route is too long")
        job.take_turn(-1, _point(start))
        job.turns[-1][3] = _checks.whole("steps", steps, 0, 2 * MAX_STEPS)
    job.current = _checks.whole("current", saved.current, -1, 2**31 - 1)
    return job
