"""Spreads long searches for leaps over several ticks.

A search that is cached must be charged as one that is not, or a restored world would plan at other
times. So what each search has been paid is kept apart from it, in a ledger that snapshots hold.
"""

from typing import Any, NamedTuple

# Stops that all searches may close in one tick. At first, each needs some tests of arcs. Once a
# graph has been searched over a few times, most arcs are known, and a stop costs far less.
FIRST_STOPS = 400
FIRST_ON_MESH = 60
MOST_STOPS = 4000
MOST_PASSES = 4  # over a graph; each makes its searches three times as fast
MOST_ENTRIES = 256
_VERSION = "version"  # the entry for the version of the level


class Size(NamedTuple):
    stops: int  # of a graph
    first_stops: int  # that a tick may close while the graph is new


class LeapBudget:
    """An entry of the ledger has the stops that were paid for, and the tick of its last use."""

    def __init__(self, ledger: dict[str, list[int]], version: int, tick: int) -> None:
        self._ledger, self._tick, self.left = ledger, tick, 1.0
        if ledger.get(_VERSION, [version])[0] != version:
            # Searches, which have a space in their names, start again. One that is under way keeps
            # what it was paid, or it would never end in a level that changes all the time.
            for name, (_, used) in list(ledger.items()):
                if " " in name and used < tick - 1:
                    del ledger[name]
        ledger[_VERSION] = [version, tick]

    def limit(self, graph: str, size: Size, search: str) -> int:
        """Return how many stops a search may have closed by now, in a graph of some size."""
        return self._paid(search) + int(self.left * self._rate(graph, size))

    def pay(self, graph: str, size: Size, search: str, closed: int) -> None:
        more = max(closed - self._paid(search), 0)
        self.left = max(self.left - more / self._rate(graph, size), 0.0)
        self._ledger[search] = [self._paid(search) + more, self._tick]
        self._ledger[graph] = [min(self._paid(graph) + more, MOST_PASSES * size.stops), self._tick]
        if len(self._ledger) > MOST_ENTRIES:
            oldest = sorted((tick, name) for name, (_, tick) in self._ledger.items())
            for _, name in oldest[: MOST_ENTRIES // 2]:
                del self._ledger[name]

    def _paid(self, name: str) -> int:
        return self._ledger.get(name, [0])[0]

    def _rate(self, graph: str, size: Size) -> int:
        passes = min(self._paid(graph) // size.stops, MOST_PASSES)
        return min(size.first_stops * int(3**passes), MOST_STOPS)


def is_ledger(ledger: Any) -> bool:
    entries = list(ledger.values())
    return all(
        type(each) is list
        and len(each) == 2
        and all(type(n) is int and 0 <= n < 2**62 for n in each)
        for each in entries
    )
