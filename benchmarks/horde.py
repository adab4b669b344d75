"""Character bodies that chase a moving player among crates, in headless Godot."""

import statistics

import numpy as np

from benchmarks import frames

FRAMES = 180
# What horde.gd calls each way to move the enemies.
RUN_BY = {
    "bodies": "our agents in character bodies",
    "navigation": "NavigationAgent with avoidance, in character bodies",
    "apart": "the bodies alone, touching nothing",
    "nodes": "our agents with no bodies",
}
_CRATES_PER_ENEMY = 0.4
_PITCH = 2.5  # metres between the places of crates and enemies
_PLACES_PER_ENEMY = 2.3
_TRACK = 6.0  # the radius of the player's circle


def mean_frame(run_by: str, count: int, physics: str = "") -> float:
    """Return the milliseconds of a frame. With the name of a 3D `physics` engine it is in 3D."""
    random = np.random.default_rng(9)
    columns = int(np.sqrt(_PLACES_PER_ENEMY * count + 100))
    places = (np.indices((columns, columns)).reshape(2, -1).T - (columns - 1) / 2) * _PITCH
    places = random.permutation(places[np.linalg.norm(places, axis=1) > _TRACK + _PITCH])
    places += random.uniform(-0.1, 0.1, places.shape)
    description = {
        "run_by": run_by,
        "spatial": bool(physics),
        "positions": places[:count].tolist(),
        "crates": places[count : count + int(_CRATES_PER_ENEMY * count)].tolist(),
        "side": columns * _PITCH,
        "crate": 1.0,
        "radius": 0.375,
        "speed": 3.0,
        "track": _TRACK,
        "player_speed": 4.0,
        "warm_up": 60,
        "frames": FRAMES,
    }
    if run_by == "apart":  # They walk abreast over open ground, toward a player who is far away.
        side = columns * _PITCH
        starts = places[:count] + np.array([side + _TRACK, 0])
        description |= {"positions": starts.tolist(), "crates": [], "side": 4 * side}
    settings = f'[physics]\n3d/physics_engine="{physics}"\n' if physics else ""
    result = frames.play("horde.gd", description, settings)
    if result["gained"] <= 0:
        raise RuntimeError(f"{RUN_BY[run_by]} came no nearer to the player")
    return statistics.fmean(result["ms"])
