"""CPU seconds to read a scene file and build its world: `python -m benchmarks.loading`."""

import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from steering.scene import Scene

COUNTS = (10_000, 100_000)


def _listings(count: int) -> Iterator[tuple[str, list[dict[str, Any]]]]:
    starts, goals = (
        np.random.default_rng(0).uniform(0, 3 * count**0.5, (2, count, 2)).round(4).tolist()
    )
    moves = {"behaviors": ["arrive", "avoid_agents"]}
    yield "one group", [{"positions": starts, "targets": goals, **moves}]
    pairs = zip(starts, goals, strict=True)
    yield "a group each", [{"positions": [start], "target": goal, **moves} for start, goal in pairs]


def main() -> None:
    """Print a row for each way of listing the agents, spelling and count."""
    with tempfile.TemporaryDirectory() as folder:
        for count in COUNTS:
            for listing, groups in _listings(count):
                scene = Scene({"agents": groups})
                for file in (Path(folder, "crowd.toml"), Path(folder, "crowd.xml")):
                    scene.save(file)
                    began = time.process_time()
                    Scene.load(file).build()
                    seconds = time.process_time() - began
                    print(
                        f"{count:,} agents, {listing}, {file.suffix}: {seconds:.2f} s", flush=True
                    )


if __name__ == "__main__":
    main()
