import json
import math
import struct

from steering import SteeringError
from steering.properties import PROPERTIES
from steering.settings import Integer, Number
from steering_bridge.messages import ROW
from tools.generate import behaviors, exports


def edge_values(setting):
    if isinstance(setting, Integer):
        return [setting.low - 1, setting.low, setting.high, setting.high + 1]
    below, above = math.nextafter(setting.low, -math.inf), math.nextafter(setting.high, math.inf)
    return [below, setting.low, setting.high, above, math.nan, math.inf]


def core_takes(setting, value):
    try:
        setting.check(value)
    except SteeringError:
        return False
    return True


def test_nodes_and_resources_refuse_exactly_the_numbers_that_the_core_refuses(game):
    classes = {"SteeringAgent3D": {name: PROPERTIES[name] for name in ROW}}
    for name, cls in behaviors.built_in().items():
        classes[f"Steering{exports.pascal(name)}"] = cls.settings
    cases = [
        (owner, setting, value)
        for owner, settings in classes.items()
        for setting in settings.values()
        if isinstance(setting, Number | Integer)
        for value in edge_values(setting)
    ]
    # As bits, since JSON has no NaN and Godot reads decimals inexactly.
    sent = [[owner, s.name, struct.pack("<d", value).hex()] for owner, s, value in cases]
    game.write("limits.json", json.dumps(sent))
    output = game.run_script("res://limits.gd", expect="The old value stays")
    wanted = [core_takes(setting, value) for _, setting, value in cases]
    verdicts = zip(cases, output.result, wanted, strict=True)
    assert [(c[0], c[1].name, c[2]) for c, taken, right in verdicts if taken != right] == []
    assert len(output.complaints) == wanted.count(False) > 200
