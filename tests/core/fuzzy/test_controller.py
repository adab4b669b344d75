import json
import os
import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
import skfuzzy
from scipy.interpolate import RegularGridInterpolator
from skfuzzy import control

from steering.errors import SteeringError
from steering.fuzzy import FuzzyController
from steering.fuzzy._controller import bake
from tests.long import long_after

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning:skfuzzy")

BOLD = {"rules": {"PM": {"PS": "PM", "NS": "PM"}}}
STEEP = {"rules": {"PB": {"PM": "NS"}}}  # needs a finer surface than the default
OWN_SETS = {
    "distance": {"near": [0, 0, 0.23, 0.71], "far": [0.31, 1, 1]},
    "angle": {"left": [-90, -90, 12.5], "right": [-40.3, 66, 90, 90]},
    "turn": {"soft": [-10, 5, 33], "hard": [20, 61.5, 70, 88]},
    "rules": {"near": {"left": "hard", "right": "hard"}, "far": {"left": "soft", "right": "hard"}},
}


def look_up(controller, distance, angle):
    rows, columns = controller.surface.shape
    axes = np.linspace(0, 1, rows), np.linspace(-90, 90, columns)
    return RegularGridInterpolator(axes, controller.surface.astype(float))((distance, angle))


def textbook_turn(data, distance, angle):
    """The same rules put to scikit-fuzzy on dense universes, sharing no code with the product."""
    variables = {
        "distance": control.Antecedent(np.linspace(0, 1, 1001), "distance"),
        "angle": control.Antecedent(np.linspace(-90, 90, 1801), "angle"),
        "turn": control.Consequent(np.linspace(-90, 90, 361), "turn"),
    }
    cells = [(d, a, t) for d, row in data["rules"].items() for a, t in row.items()]
    for (name, variable), used in zip(variables.items(), zip(*cells, strict=True), strict=True):
        for label in set(used):
            shape = skfuzzy.trimf if len(data[name][label]) == 3 else skfuzzy.trapmf
            variable[label] = shape(variable.universe, data[name][label])
    near, slant, turn = variables.values()
    rules = [control.Rule(near[d] & slant[a], turn[t]) for d, a, t in cells]
    simulation = control.ControlSystemSimulation(control.ControlSystem(rules))
    simulation.inputs({"distance": distance, "angle": angle})
    simulation.compute()
    return simulation.output["turn"]


@pytest.mark.parametrize("angle", [36, -36])
def test_worked_example_turns_34_degrees(angle):
    controller = FuzzyController()
    assert controller.infer(0.6, angle) == pytest.approx(34, abs=1.5)
    assert look_up(controller, 0.6, angle) == pytest.approx(34, abs=1.5)


@pytest.mark.parametrize(
    "data", long_after(1, [{}, STEEP, OWN_SETS]), ids=["default", "steep", "own sets"]
)
def test_surface_agrees_with_scikit_fuzzy_within_a_degree(data):
    controller = FuzzyController.from_dict(data)
    random = np.random.default_rng(41)
    distance, angle = random.uniform(0, 1, 600), random.uniform(-90, 90, 600)
    exact = textbook_turn(controller.to_dict(), distance, angle)
    assert np.abs(look_up(controller, distance, angle) - exact).max() < 1


def test_changed_rule_changes_the_turn_only_where_it_fires():
    default, bold = FuzzyController(), FuzzyController.from_dict(BOLD)
    assert look_up(default, 0.5, 27) == pytest.approx(45, abs=0.1)
    assert look_up(bold, 0.5, 27) == pytest.approx(75, abs=0.1)
    assert look_up(bold, 0.4, 70) == pytest.approx(look_up(default, 0.4, 70), abs=0.1)


def test_no_angle_near_head_on_cancels_the_turn():
    distance, angle = np.meshgrid(np.linspace(0, 1, 21), np.linspace(-27, 27, 109))
    assert look_up(FuzzyController(), distance, angle).min() > 44


def test_committed_default_surface_is_what_the_rules_bake():
    default = FuzzyController()
    message = "run `python -m steering.fuzzy` and commit the result"
    np.testing.assert_allclose(default.surface, bake(default), atol=0.011, err_msg=message)


def test_a_game_needs_no_scipy_until_rules_lack_a_surface():
    script = f"""
import sys
sys.modules["scipy"] = sys.modules["skfuzzy"] = None
from steering.fuzzy import FuzzyController
print(FuzzyController(**FuzzyController().to_dict()).surface.max())
print(FuzzyController(**{BOLD}, surface=[[1, 2], [3, 4]]).surface.max())
try:
    FuzzyController(**{BOLD}).surface
except ValueError as error:
    print(error)
"""
    environment = {**os.environ, "PYTHONPATH": os.pathsep.join(sys.path)}
    output = subprocess.check_output([sys.executable, "-c", script], text=True, env=environment)
    default, stored, refusal = output.splitlines()
    assert (default, stored) == ("75.0", "4.0")
    assert "needs scikit-fuzzy" in refusal


def test_json_round_trip_keeps_everything_in_any_key_order():
    controller = FuzzyController.from_dict(OWN_SETS)
    text = json.dumps(controller.to_dict(), sort_keys=True)
    assert len({controller, FuzzyController.from_dict(json.loads(text)), FuzzyController()}) == 2
    stored = FuzzyController.from_dict(json.loads(json.dumps(controller.to_dict(surface=True))))
    np.testing.assert_array_equal(stored.surface, controller.surface)


def test_controller_cannot_be_changed_from_outside():
    surface = np.zeros((2, 2), np.float32)
    controller = FuzzyController(surface=surface)
    surface[:] = 9
    controller.to_dict()["rules"]["PS"]["ZE"] = "NM"
    assert controller == FuzzyController(surface=np.zeros((2, 2)))
    with pytest.raises(ValueError, match="read-only"):
        FuzzyController().surface[0, 0] = 1


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ({"rule": {}}, 'unknown key "rule"; did you mean "rules"?'),
        ({"rules": []}, "rules: must be a table"),
        ({"rules": {"XX": {}}}, 'rules: unknown distance set "XX"; the sets are PS, PM, PB'),
        ({"rules": {"PS": {"PB": "ZE"}}}, 'rules.PS: unknown angle set "PB"'),
        ({"rules": {"PS": {"ZE": [45]}}}, "rules.PS.ZE: unknown turn set"),
        ({"distance": {"any": [0, 0, 1, 1]}}, "rules.any.NM: this rule is missing"),
        ({"distance": {}}, "distance: must be a table of 1 to 15"),
        ({"distance": {"a b": [0, 0, 1, 1]}}, "distance: set name 'a b'"),
        ({"distance": {"PS": [0, 0, 0.5], "PB": [0.5, 1, 1]}}, "distance: no set covers 0.5"),
        ({"distance": {"PM": [0, 0.5, 1, 1]}}, "distance: no set covers 0"),
        ({"distance": {"PM": [0, 0, 0.5, 0.5]}}, "distance.PM: a side may be upright only"),
        ({"angle": {"ZE": [0, 1]}}, "angle.ZE: must be 3 numbers"),
        ({"angle": {"ZE": [-9, "0", 9]}}, "angle.ZE: must be 3 numbers"),
        ({"angle": {"ZE": [9, 0, 27]}}, "angle.ZE: the points must go from left to right"),
        ({"turn": {"ZE": [-9, float("nan"), 9]}}, "turn.ZE: every point must lie between"),
        ({"turn": {"ZE": [-9, 0, 10**400]}}, "turn.ZE: every point must lie between"),
        ({"turn": {"ZE": [5, 5.1, 5.2]}}, "turn.ZE: must be at least 1.8 wide"),
        ({"surface": [1, 2, 3]}, "surface: must have 2 to 1024 rows"),
        ({"surface": [[1, 2], [3]]}, "surface: must be numbers"),
        ({"surface": [[1, 2], [3, float("nan")]]}, "surface: every turn must be between"),
    ],
)
def test_bad_definition_is_refused_with_its_key(data, message):
    with pytest.raises(SteeringError, match=re.escape(message)):
        FuzzyController.from_dict(data)


def test_inputs_outside_the_range_are_refused():
    with pytest.raises(SteeringError, match="distance: must be between 0 and 1"):
        FuzzyController().infer(60, 36)


def test_manual_sample_prints_what_it_says(capsys):
    page = (Path(__file__).parents[3] / "docs/fuzzy.md").read_text(encoding="utf-8")
    sample = re.findall(r"```python\n(.*?)```", page, re.DOTALL)[0]
    exec(sample, {})
    assert capsys.readouterr().out.split() == re.findall(r"  # (\S+)\n", sample)
