"""Milliseconds against crowd size, as a table and as a plot."""

import functools
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

from matplotlib.figure import Figure
from matplotlib.ticker import StrMethodFormatter

from benchmarks import markdown
from benchmarks.result_cache import ResultCache
from benchmarks.workloads import DT

# A node for each agent is not how larger crowds are made, and setting them up takes minutes.
_MOST_NODES = 20_000


@dataclass
class Series:
    """One row of the table, and one line of the plot."""

    workload: str
    name: str
    measure: Callable[[int], float]
    sizes: list[int]
    is_peer: bool = False


def in_core(cache: ResultCache) -> Iterator[Series]:
    """Yield the core's workloads, each followed by its peer."""
    for workload in cache.workloads:
        yield Series(
            workload, "godot-steering", functools.partial(cache.core, workload), cache.sizes
        )
        if workload == "flock" and "c" in cache.peers:
            yield Series(
                workload, "bare C loop, one thread", cache.bare_c, cache.sizes, is_peer=True
            )
        if workload == "avoid" and "rvo2" in cache.peers:
            yield Series(workload, "RVO2, one thread", cache.rvo2, cache.sizes, is_peer=True)


def in_godot(cache: ResultCache) -> Iterator[Series]:
    """Yield the kinds of node."""
    few = [size for size in cache.sizes if size <= _MOST_NODES]
    for workload, nodes, sizes in (
        ("flock", "SteeringCrowd2D", cache.sizes),
        ("flock", "SteeringCrowd3D", cache.sizes),
        ("avoid", "SteeringAgent2D", few),
        ("avoid", "SteeringAgent3D", few),
        ("avoid", "NavigationAgent2D", few),
    ):
        is_peer = nodes.startswith("Navigation")
        if workload in cache.workloads and ("navigation" in cache.peers or not is_peer):
            yield Series(workload, nodes, functools.partial(cache.godot, nodes), sizes, is_peer)


def print_table(title: str, cache: ResultCache, lines: list[Series]) -> None:
    """Measure and print the series."""

    def row(line: Series) -> list[str]:
        cells = [markdown.number(line.measure(n)) if n in line.sizes else "" for n in cache.sizes]
        return [line.workload, line.name, *cells]

    markdown.table(title, ["Workload", "Run by", *(f"{n:,}" for n in cache.sizes)], map(row, lines))


def plot(panels: dict[str, list[Series]], cache: ResultCache, path: Path) -> None:
    """Draw a panel for each table. A workload keeps its colour, and peers are dashed."""
    figure = Figure(figsize=(5.5 * len(panels), 5), layout="constrained")
    row = figure.subplots(1, len(panels), sharex=True, sharey=True, squeeze=False)[0]
    for axes, (title, lines) in zip(row, panels.items(), strict=True):
        for line in lines:
            axes.loglog(
                line.sizes,
                [line.measure(size) for size in line.sizes],
                ("s" if line.name.endswith("3D") else "o") + ("--" if line.is_peer else "-"),
                color=f"C{cache.workloads.index(line.workload)}",
                markerfacecolor="white" if line.is_peer else None,
                label=f"{line.workload}: {line.name}",
            )
        axes.axhline(1000 * DT, color="grey", linestyle=":", label="a 60 Hz frame")
        axes.set(title=title, xlabel="agents")
        axes.xaxis.set_major_formatter(StrMethodFormatter("{x:,.0f}"))
        axes.yaxis.set_major_formatter(StrMethodFormatter("{x:g}"))
        axes.grid(alpha=0.25)
        axes.legend(fontsize="small", loc="upper left")
    row[0].set_ylabel("milliseconds")
    path.parent.mkdir(parents=True, exist_ok=True)
    figure.savefig(path, dpi=110)
