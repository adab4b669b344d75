"""Seeded variations of a trial, and the rule by which its limits follow them.

Seed 0 is the plain trial. Any other draws a rotation, a mirror, an offset, a unit of length, a
tempo, a tick rate, a head count, a width of doors and corridors, and mixed or equal bodies.

The rule:
- Place, turn, mirror, unit and tick rate change no limit.
- At double tempo (speeds x 2, forces x 4) times are halved and the flow is doubled.
- Times grow, and never shrink, with the slowest agent's slowness and with the trial's `load`: how
  much longer its journey is, or how many more bodies share each unit of a gap.
- The flow shrinks with the slowest speed, and with the share of the door that a centre can use.
- Overlap, dents, crossings, overspeed, jitter, spread, roaming and wall time never change.
"""

from dataclasses import dataclass, replace

import numpy as np

RATES = (15, 30, 60, 120)
SIZES = (0.65, 1.15)
SPEEDS = (0.75, 1.3)
TIMES = ("arrived_by", "at_rest_by", "grace")


@dataclass(frozen=True)
class Variation:
    seed: int = 0
    angle: float = 0.0
    mirrored: bool = False
    offset: complex = 0j  # in metres
    unit: float = 1.0  # of length, in a metre
    tempo: float = 1.0
    rate: int | None = None  # None keeps the trial's own
    mixed: bool = False
    crowd: float = 1.0  # times the head count
    width: float = 1.0  # times each door and corridor

    @classmethod
    def draw(cls, seed):
        """Four seeds in a row cover all the tick rates."""
        if seed == 0:
            return cls()
        random = np.random.default_rng(seed)

        def either(plain, other):
            return other if random.random() < 0.5 else plain

        unit = either(1, int(random.choice([32, 64, 100])))
        return cls(
            seed=seed,
            angle=random.uniform(0, 2 * np.pi),
            mirrored=either(False, True),
            offset=either(0j, complex(*random.uniform(-2000, 2000, 2))),
            unit=unit,
            tempo=either(1, 2) if unit > 1 else 1,
            rate=RATES[seed % len(RATES)],
            mixed=either(False, True),
            crowd=either(1, round(random.uniform(0.5, 1.6), 2)),
            width=either(1, round(random.uniform(0.7, 0.9), 2)),
        )

    def __str__(self):
        words = {
            f"{self.rate}Hz": self.rate,
            f"{self.unit:g}px": self.unit != 1,
            "fast": self.tempo != 1,
            "far": self.offset,
            "mirror": self.mirrored,
            "mixed": self.mixed,
            f"crowd*{self.crowd:g}": self.crowd != 1,
            f"width*{self.width:g}": self.width != 1,
        }
        return " ".join(word for word, applies in words.items() if applies) or "plain"

    def count(self, plain):
        return round(plain * self.crowd)

    def place(self, points):
        """Return complex points in metres as (x, y) lists in the varied scene."""
        points = np.conj(points) if self.mirrored else np.asarray(points)
        points = (points * np.exp(1j * self.angle) + self.offset) * self.unit
        return np.stack([points.real, points.imag], axis=-1).tolist()

    def apply(self, layout):
        """Return a layout's scene, as the data of a scene file, and its limits."""
        if layout.blocked is not None:  # tiles only turn by quarters
            self = replace(self, angle=np.pi / 2 * (self.angle // (np.pi / 2)))
        random = np.random.default_rng([self.seed, 1])
        groups = [self._group(group, random) for group in layout.groups]
        slowest = min(
            np.min(varied["max_speed"]) / (plain.max_speed * self.unit * self.tempo)
            for varied, plain in zip(groups, layout.groups, strict=True)
        )
        stretch = max(1, 1 / slowest) * max(1, layout.load) / self.tempo
        rate = self.rate or layout.rate
        duration = round(layout.duration * stretch * rate) / rate
        scene = {
            "format": 1,
            "world": {"dt": 1 / rate, "duration": duration, "seed": self.seed + 1},
            "obstacles": [{"polyline": self.place(wall)} for wall in layout.walls]
            + [{"polygon": self.place(box)} for box in layout.boxes],
            "agents": groups,
        }
        if layout.blocked is not None:
            scene["grid"] = self._grid(layout.blocked)
        limits = {k: v * stretch if k in TIMES else v for k, v in layout.limits.items()}
        if "gate" in limits:
            limits["gate"] = self.place(limits["gate"])
        if "flow" in limits:
            limits["flow"] *= min(1, slowest) * self.tempo / self.unit
        return scene, limits

    def _group(self, group, random):
        def each(value, spread):
            factors = random.uniform(*spread, len(group.positions))
            return (value * factors).tolist() if self.mixed else value

        varied = {
            "name": group.name,
            "radius": each(group.radius * self.unit, SIZES),
            "max_speed": each(group.max_speed * self.unit * self.tempo, SPEEDS),
            "max_force": group.max_force * self.unit * self.tempo**2,
            "positions": self.place(group.positions),
            "behaviors": [{"type": kind} for kind in group.behaviors.split()],
        }
        if group.target is not None:
            varied["targets" if np.ndim(group.target) else "target"] = self.place(group.target)
        return varied

    def _grid(self, blocked):
        corners = self.place([0, complex(*blocked.shape[::-1])])
        turned = np.rot90(
            blocked[::-1] if self.mirrored else blocked, -round(self.angle * 2 / np.pi)
        )
        return {
            "rows": ["".join(row) for row in np.where(turned, "@", ".")],
            "cell": self.unit,
            "origin": np.min(corners, axis=0).tolist(),
        }
