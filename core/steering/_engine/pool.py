"""Threads that share out a range of agents. They never touch Python.

Each thread starts on the same part of every range, which is then in its own cache. The caller
works too, and waits only for chunks that were really taken, so a helper that the system does not
schedule costs nothing. Jobs write only to their own agents, so the result does not
depend on who takes which chunk.
"""

import os

import cython
from cython.cimports.steering._engine.machine import (
    Lock,
    acquire,
    atomic_add,
    atomic_load,
    atomic_swap,
    give_way,
    new_lock,
    release,
    start_thread,
)
from cython.cimports.steering._engine.pool import CHUNK, Job

# Agents; for fewer, waking a thread costs more than it saves.
SHARE_FROM = cython.declare(cython.int, 1000)
# Empty looks before a helper sleeps; bridges the gaps within a tick.
PATIENCE = cython.declare(cython.int, 1000)

# A thread's own chunks end at `last`. The padding keeps two counters out of one cache line.
Worker = cython.struct(
    untaken=cython.longlong,
    last=cython.int,
    bell=Lock,
    asleep=cython.longlong,
    padding=cython.char[96],
)
Pool = cython.struct(
    workers=Worker[64],
    size=cython.int,
    in_use=cython.longlong,
    job=Job,
    subject=cython.p_void,
    count=cython.int,
    threads=cython.longlong,
    jobs=cython.longlong,
    finished=cython.longlong,
)
pool = cython.declare(Pool)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def work(own: cython.int) -> cython.void:
    """Do a thread's own chunks, and then any that the others have left."""
    threads: cython.int = atomic_load(cython.address(pool.threads))
    for step in range(threads):
        worker = cython.address(pool.workers[(own + step) % threads])
        while atomic_load(cython.address(worker.untaken)) > 0:
            ticket = atomic_add(cython.address(worker.untaken), -1)
            if ticket > 0:
                first = (worker.last - ticket) * CHUNK
                pool.job(pool.subject, first, min(first + CHUNK, pool.count))
                atomic_add(cython.address(pool.finished), 1)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def serve(argument: cython.p_void) -> cython.void:
    worker = cython.cast(cython.pointer[Worker], argument)
    seen: cython.longlong = 0
    looks = 0
    while True:
        if atomic_load(cython.address(pool.jobs)) != seen:
            seen = atomic_load(cython.address(pool.jobs))
            work(worker - cython.address(pool.workers[0]))
            looks = 0
        elif looks < PATIENCE:
            looks += 1
            give_way()
        else:
            atomic_swap(cython.address(worker.asleep), 1)
            acquire(worker.bell, 1)
            looks = 0


def hire(threads: cython.int, count: cython.int) -> cython.int:
    """Return how many of `threads` are worth using, and start those that the system allows."""
    threads = min(threads, 1 + count // SHARE_FROM)
    while pool.size < threads - 1:
        worker = cython.address(pool.workers[pool.size + 1])
        worker.bell = new_lock()
        worker.asleep = 0
        if not worker.bell or not acquire(worker.bell, 1) or start_thread(serve, worker) == -1:
            break
        pool.size += 1
    return threads


def run(job: Job, subject: cython.p_void, count: cython.int, threads: cython.int) -> cython.void:
    """Call `job` on ranges that together cover 0 to `count`."""
    if threads < 2 or count <= CHUNK or atomic_swap(cython.address(pool.in_use), 1):
        job(subject, 0, count)
        return
    pool.job = job
    pool.subject = subject
    pool.count = count
    pool.finished = 0
    chunks = (count + CHUNK - 1) // CHUNK
    atomic_swap(cython.address(pool.threads), threads)
    for index in range(threads):
        worker = cython.address(pool.workers[index])
        worker.last = chunks * (index + 1) // threads
        atomic_swap(cython.address(worker.untaken), worker.last - chunks * index // threads)
    atomic_add(cython.address(pool.jobs), 1)
    for index in range(1, min(threads, pool.size + 1)):
        if atomic_swap(cython.address(pool.workers[index].asleep), 0):
            release(pool.workers[index].bell)
    work(0)
    while atomic_load(cython.address(pool.finished)) < chunks:
        give_way()
    atomic_swap(cython.address(pool.in_use), 0)


def _forget_helpers() -> None:
    pool.size = pool.in_use = 0
    for index in range(64):
        pool.workers[index].untaken = 0


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_forget_helpers)
