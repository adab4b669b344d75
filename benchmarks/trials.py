"""What each of the test suite's trials gives for us and for RVO2, judged by the same code."""

from collections import Counter
from collections.abc import Iterator
from typing import Any

from benchmarks import markdown
from benchmarks.peers import rvo2
from benchmarks.workloads import Points
from steering.scene import Scene
from tests.core.trials import figures, layouts

_BEYOND_RVO2 = {
    "concave_room": "wandering",
    "stacked_spawn": "separation",
    "wide_body": "route finding",
    "real_map": "route finding",
}


def print_table(with_rvo2: bool) -> None:
    """Play and print every trial."""
    players = ["godot-steering", *(["RVO2"] if with_rvo2 else [])]
    markdown.table("Trials", ["Trial", *players], _rows(players))


def _rows(players: list[str]) -> Iterator[list[str]]:
    played: Counter[str] = Counter()
    held: Counter[str] = Counter()
    for name in layouts.TRIALS:
        scene, limits, _ = layouts.make(name)
        row = [name]
        for player in players:
            if player == "RVO2" and name in _BEYOND_RVO2:
                row.append(f"has no {_BEYOND_RVO2[name]}")
                continue
            track = rvo2.play(scene) if player == "RVO2" else Scene(scene).run().positions
            holds, words = _verdict(scene, track, limits)
            played[player] += 1
            held[player] += holds
            row.append(words)
        yield row
    yield ["**held**", *(f"**{held[player]} of {played[player]}**" for player in players)]


def _verdict(scene: dict[str, Any], track: Points, limits: dict[str, Any]) -> tuple[bool, str]:
    """Show the trial's own figures if it holds, and else those that miss."""
    _, missed = figures.judge(scene, track, limits)
    measured = figures.measure(scene, track, limits)
    shown = missed or [key for key in limits if key in measured]
    words = ", ".join(f"{key} {markdown.number(measured[key])}" for key in shown)
    return not missed, f"{'**misses**' if missed else 'holds'}: {words.replace('inf', 'never')}"
