"""The C headers that repeat what the bridge declares in Python."""

from steering_bridge.messages import Pose
from tools.generate import facts


def headers() -> dict[str, str]:
    names = [f'#define NAME_{key} "{value}"' for key, value in facts.shared_names().items()]
    pose = [
        "typedef struct {\n    float x, y;\n} Vec2f;\n",
        f"typedef struct {{\n    Vec2f {', '.join(Pose._fields)};\n}} Pose;",
    ]
    return {"names.h": _guarded("NAMES", names), "pose.h": _guarded("POSE", pose)}


def _guarded(name: str, lines: list[str]) -> str:
    guard = f"STEERING_{name}_H"
    return "\n".join([f"#ifndef {guard}", f"#define {guard}", "", *lines, "", "#endif", ""])
