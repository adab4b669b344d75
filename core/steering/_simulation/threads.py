"""Threads that share out a range of agents. They never touch Python.

Each thread starts on the same part of every range, which is then in its own cache. The caller
works too, and waits only for chunks that were really taken, so a worker that the system does not
schedule costs nothing. Jobs write only to their own agents, so the result does not
depend on who takes which chunk.
"""

import os
from typing import Final

import cython
from cython import declare, pointer, void
from cython.cimports.steering._math.machine import (
    Job,
    Lock,
    acquire,
    atomic_add,
    atomic_load,
    atomic_swap,
    new_lock,
    release,
    start_thread,
    yield_core,
)
from cython.cimports.steering._simulation.threads import CHUNK, MAX_WORKERS

from steering._kernel import kernel
from steering.limits import MAX_THREADS

# Agents; for fewer, waking a thread costs more than it saves.
SHARE_FROM: Final[int] = 1000
# Empty looks before a worker sleeps; bridges the gaps within a tick.
PATIENCE: Final[int] = 1000

# A thread's own chunks end at `last`. The padding keeps two counters out of one cache line.
Worker = cython.struct(
    untaken=cython.longlong,
    last=cython.int,
    bell=Lock,
    asleep=cython.longlong,
    padding=cython.char[96],
)
Pool = cython.struct(
    workers=Worker[MAX_WORKERS],
    size=cython.int,
    in_use=cython.longlong,
    job=Job,
    subject=cython.p_void,
    count=cython.int,
    threads=cython.longlong,
    jobs=cython.longlong,
    finished=cython.longlong,
)
pool = declare(Pool)
assert MAX_THREADS <= MAX_WORKERS


@kernel
def work(own: cython.int) -> void:
    """Do a thread's own chunks, and then any that the others have left."""
    threads: cython.int = atomic_load(pool.threads)
    for step in range(threads):
        worker = pool.workers + (own + step) % threads
        while atomic_load(worker.untaken) > 0:
            ticket = atomic_add(worker.untaken, -1)
            if ticket > 0:
                first = (worker.last - ticket) * CHUNK
                pool.job(pool.subject, first, min(first + CHUNK, pool.count))
                atomic_add(pool.finished, 1)


@kernel
def serve(argument: cython.p_void) -> void:
    worker = cython.cast(pointer[Worker], argument)
    seen: cython.longlong = 0
    looks = 0
    while True:
        if atomic_load(pool.jobs) != seen:
            seen = atomic_load(pool.jobs)
            work(worker - pool.workers)
            looks = 0
        elif looks < PATIENCE:
            looks += 1
            yield_core()
        else:
            atomic_swap(worker.asleep, 1)
            acquire(worker.bell, 1)
            looks = 0


def start_workers(threads: cython.int, count: cython.int) -> cython.int:
    """Return how many of `threads` are worth using, and start those that the system allows."""
    threads = min(threads, 1 + count // SHARE_FROM)
    while pool.size < threads - 1:
        worker = pool.workers + pool.size + 1
        if not worker.bell:  # or else it is left from a thread that could not start
            worker.bell = new_lock()
            if not worker.bell or not acquire(worker.bell, 1):
                break
        worker.asleep = 0
        if start_thread(serve, worker) == -1:
            break
        pool.size += 1
    return threads


@kernel
def run_job(job: Job, subject: cython.p_void, count: cython.int, threads: cython.int) -> void:
    """Call `job` on ranges that together cover 0 to `count`."""
    if threads < 2 or count <= CHUNK or atomic_swap(pool.in_use, 1):
        job(subject, 0, count)
        return
    pool.job = job
    pool.subject = subject
    pool.count = count
    pool.finished = 0
    chunks = (count + CHUNK - 1) // CHUNK
    atomic_swap(pool.threads, threads)
    for index in range(threads):
        worker = pool.workers + index
        worker.last = chunks * (index + 1) // threads
        atomic_swap(worker.untaken, worker.last - chunks * index // threads)
    atomic_add(pool.jobs, 1)
    for index in range(1, min(threads, pool.size + 1)):
        if atomic_swap(pool.workers[index].asleep, 0):
            release(pool.workers[index].bell)
    work(0)
    while atomic_load(pool.finished) < chunks:
        yield_core()
    atomic_swap(pool.in_use, 0)


def _forget_workers() -> None:
    pool.size = pool.in_use = 0
    for index in range(MAX_WORKERS):
        pool.workers[index].untaken = 0
        pool.workers[index].bell = cython.NULL


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_forget_workers)
