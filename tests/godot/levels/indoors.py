"""The core's random indoor levels, flown by agents under physics bodies in a Level obstacle."""

import json
from dataclasses import replace

import numpy as np

from tests.core.indoors import families, runs
from tests.core.indoors.shapes import Boxes
from tests.core.skies.runs import REST_SECONDS

FAMILIES = {f"air_{name}": name for name in families.FAMILIES}
# Godot's physics is made for metres, so the levels have only these of the core's scales.
SCALES = [(0.5, 5, 20), (0.25, 4, 20), (0.5, 2, 10), (0.25, 1.4, 8)]
CARRIERS = ["CharacterBody3D", "CharacterBody3D", "RigidBody3D"]
Y_UP = [0, 2, 1]


def play(project, chosen):
    """Return the faults for each family's name and seed, by the judge of the core's levels."""
    levels = [
        replace(families.make(FAMILIES[name], seed), scale=SCALES[seed % len(SCALES)], dt=1 / 60)
        for name, seed in chosen
    ]
    files = [project.path / f"{name}-{seed}.json" for name, seed in chosen]
    for level, file, (_, seed) in zip(levels, files, chosen, strict=True):
        described = describe(level) | {"carrier": CARRIERS[seed % len(CARRIERS)]}
        file.write_text(json.dumps(described, default=lambda array: array.tolist()))
    project.run_script("res://levels/play_indoors.gd", *files, timeout=120 * len(chosen))
    faults = []
    for level, file in zip(levels, files, strict=True):
        output = file.with_suffix(".json.bin")
        record = np.fromfile(output, np.float32).reshape(-1, len(level.starts), 5).astype(float)
        output.unlink()
        track, arrived = record[..., Y_UP] / level.width, record[..., 3] > 0
        faults.append(sorted(runs.judge(level, track, arrived, record[-1, :, 4])))
    return faults


def describe(level):
    shape, width, boxes, faces = level.shapes[0], level.width, [], []
    if isinstance(shape, Boxes):
        centers, sizes = shape.to_world(shape.boxes.mean(axis=1)), np.ptp(shape.boxes, axis=1)
        boxes = width * np.stack([centers, sizes], axis=1)[..., Y_UP]
    else:
        faces = width * shape.to_world(shape.triangles).reshape(-1, 3)[:, Y_UP]
    radius, speed, force = level.scale
    slopes = {"max_climb": level.max_climb, "max_dive": level.max_climb}
    return {
        "axes": shape.axes[Y_UP][:, Y_UP],
        "boxes": boxes,
        "faces": faces,
        "starts": width * level.starts[:, Y_UP],
        "goals": width * np.broadcast_to(level.goals, level.starts.shape)[:, Y_UP],
        "properties": {"radius": radius, "max_speed": speed, "max_force": force},
        "behaviors": level.behaviors,
        "flight": slopes | {"min_speed": level.min_speed * speed},
        "is_shut": bool(level.is_shut),
        "rest": REST_SECONDS,
        "deadline": runs.deadline(level),
    }
