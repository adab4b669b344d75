"""Threads that share out a range of agents. They never touch Python.

The caller works too, and waits only for chunks that were really taken, so a helper that the
system does not schedule costs nothing. Jobs write only to their own agents, so the result does
not depend on who takes which chunk.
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
from cython.cimports.steering._engine.state import Job, StateRef

CHUNK = cython.declare(cython.int, 256)
# Empty looks before a helper sleeps; bridges the gaps within a tick.
PATIENCE = cython.declare(cython.int, 400)

Helper = cython.struct(bell=Lock, asleep=cython.longlong)
Pool = cython.struct(
    helpers=Helper[64],
    size=cython.int,
    in_use=cython.longlong,
    job=Job,
    state=StateRef,
    count=cython.int,
    chunks=cython.int,
    untaken=cython.longlong,
    finished=cython.longlong,
)
pool = cython.declare(Pool)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def work() -> cython.void:
    while atomic_load(cython.address(pool.untaken)) > 0:
        ticket = atomic_add(cython.address(pool.untaken), -1)
        if ticket > 0:
            first = (pool.chunks - ticket) * CHUNK
            pool.job(pool.state, first, min(first + CHUNK, pool.count))
            atomic_add(cython.address(pool.finished), 1)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def serve(argument: cython.p_void) -> cython.void:
    helper = cython.cast(cython.pointer[Helper], argument)
    looks = 0
    while True:
        if atomic_load(cython.address(pool.untaken)) > 0:
            work()
            looks = 0
        elif looks < PATIENCE:
            looks += 1
            give_way()
        else:
            atomic_swap(cython.address(helper.asleep), 1)
            acquire(helper.bell, 1)
            looks = 0


def hire(threads: cython.int) -> cython.void:
    """Start helpers until there are enough for `threads`, or the system refuses."""
    while pool.size < threads - 1:
        helper = cython.address(pool.helpers[pool.size])
        helper.bell = new_lock()
        helper.asleep = 0
        if not helper.bell or not acquire(helper.bell, 1) or start_thread(serve, helper) == -1:
            return
        pool.size += 1


def run(job: Job, state: StateRef, count: cython.int, threads: cython.int) -> cython.void:
    """Call `job` on ranges that together cover 0 to `count`."""
    if threads < 2 or count <= CHUNK or atomic_swap(cython.address(pool.in_use), 1):
        job(state, 0, count)
        return
    pool.job = job
    pool.state = state
    pool.count = count
    pool.chunks = (count + CHUNK - 1) // CHUNK
    pool.finished = 0
    atomic_swap(cython.address(pool.untaken), pool.chunks)
    for index in range(min(threads - 1, pool.size)):
        if atomic_swap(cython.address(pool.helpers[index].asleep), 0):
            release(pool.helpers[index].bell)
    work()
    while atomic_load(cython.address(pool.finished)) < pool.chunks:
        give_way()
    atomic_swap(cython.address(pool.in_use), 0)


def _forget_helpers() -> None:
    pool.size = pool.in_use = pool.untaken = 0


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_forget_helpers)
