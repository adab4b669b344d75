"""Runs the rules through scikit-fuzzy, and bakes their answers into a surface.

scikit-fuzzy needs SciPy, so this module is imported when rules are evaluated and never by a game.
"""

import warnings
from collections.abc import Mapping

import numpy as np
import skfuzzy
from numpy.typing import NDArray
from skfuzzy import control

from steering.fuzzy._definition import RANGES, Rules, Sets, corners

Floats = NDArray[np.float64]

# Rows and columns, tried in turn. Steeper rules need a finer surface.
SHAPES = ((61, 181), (121, 361), (241, 721))
# Degrees. Below the promised 1, since a sample can miss the worst spot.
SAMPLED_TOLERANCE = 0.6
SAMPLES = 2000
# scikit-fuzzy takes the centroid over samples of the output. With the sets' corners added, this
# many keep it within a tenth of a degree or so, at a fraction of the cost of a dense universe.
TURN_SAMPLES = 61


class Inference:
    """A Mamdani system: min for "and", max to combine the rules, centroid for the result."""

    def __init__(self, sets: Mapping[str, Sets], rules: Rules) -> None:
        # scikit-fuzzy fails on array inputs if the output has a set that no rule names.
        used = {name for row in rules.values() for name in row.values()}
        turns = {name: points for name, points in sets["turn"].items() if name in used}
        self._rules = rules
        self._distance = _variable(control.Antecedent, "distance", sets["distance"], 2)
        self._angle = _variable(control.Antecedent, "angle", sets["angle"], 2)
        turn = _variable(control.Consequent, "turn", turns, TURN_SAMPLES)
        self._system = control.ControlSystem(
            [
                control.Rule(self._distance[distance] & self._angle[angle], turn[result])
                for distance, row in rules.items()
                for angle, result in row.items()
            ]
        )

    def turn(self, distance: Floats, angle: Floats) -> Floats:
        """Return scikit-fuzzy's turn for inputs that broadcast together."""
        distance, angle = np.broadcast_arrays(distance, angle)
        # scikit-fuzzy is slow, so it is asked only once for inputs that fire the same turns alike.
        firing = self._firing(distance.ravel(), angle.ravel()).round(9)
        _, asked, which = np.unique(firing, axis=1, return_index=True, return_inverse=True)
        simulation = control.ControlSystemSimulation(self._system, cache=False)
        simulation.input["distance"] = distance.flat[asked]
        simulation.input["angle"] = angle.flat[asked]
        with warnings.catch_warnings():
            # scikit-fuzzy calls np.maximum in a way that NumPy deprecates.
            warnings.filterwarnings("ignore", category=DeprecationWarning, module="skfuzzy")
            simulation.compute()
        return np.ravel(simulation.output["turn"])[which].reshape(distance.shape)

    def _firing(self, distance: Floats, angle: Floats) -> Floats:
        """Return how strongly each turn set is called for, which is all that decides the turn."""
        near, slant = _memberships(self._distance, distance), _memberships(self._angle, angle)
        strongest: dict[str, Floats] = {}
        for row, cells in self._rules.items():
            for column, turn in cells.items():
                strength = np.minimum(near[row], slant[column])
                strongest[turn] = np.maximum(strongest.get(turn, strength), strength)
        return np.array(list(strongest.values()))

    def bake(self) -> Floats:
        """Return the coarsest surface whose interpolation agrees with the rules."""
        random = np.random.default_rng(0)
        sample = tuple(random.uniform(*RANGES[name], SAMPLES) for name in ("distance", "angle"))
        exact = self.turn(*sample)
        for rows, columns in SHAPES:
            axes = np.linspace(*RANGES["distance"], rows), np.linspace(*RANGES["angle"], columns)
            surface = self.turn(axes[0][:, None], axes[1])
            error = np.abs(_interpolate(surface, axes, *sample) - exact).max()
            if error <= SAMPLED_TOLERANCE:
                break
        return np.round(surface, 2)


def _interpolate(
    surface: Floats, axes: tuple[Floats, Floats], distance: Floats, angle: Floats
) -> Floats:
    """Read a surface between its points. SciPy's way would add 14 MB to the editor's packages."""
    rows, columns = surface.shape
    down = np.interp(distance, axes[0], np.arange(rows))
    across = np.interp(angle, axes[1], np.arange(columns))
    row, column = down.astype(int).clip(0, rows - 2), across.astype(int).clip(0, columns - 2)
    slopes = np.diff(surface)
    near, far = (
        surface[each, column] + slopes[each, column] * (across - column) for each in (row, row + 1)
    )
    return np.asarray(near + (far - near) * (down - row))


def _variable(kind: type, name: str, sets: Sets, samples: int) -> control.Antecedent:
    """Build a variable whose universe holds every corner, so that its sets are exact."""
    every_corner = [point for points in sets.values() for point in points]
    universe = np.union1d(np.linspace(*RANGES[name], samples), every_corner)
    variable = kind(universe, name)
    for label, points in sets.items():
        variable[label] = skfuzzy.trapmf(universe, corners(points))
    return variable


def _memberships(variable: control.Antecedent, values: Floats) -> dict[str, Floats]:
    terms = variable.terms.items()
    return {name: np.interp(values, variable.universe, term.mf) for name, term in terms}
