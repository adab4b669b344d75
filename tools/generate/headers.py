"""The C headers that repeat what the bridge and the core declare in Python."""

from steering._simulation.host_reports import HOST_BODY, KINDS, ORDERS
from steering_bridge.messages import Pose
from tools.generate import facts


def headers() -> dict[str, str]:
    names = [f'#define NAME_{key} "{value}"' for key, value in facts.shared_names().items()]
    pose = [
        "typedef struct {\n    float x, y;\n} Vec2f;\n",
        f"typedef struct {{\n    Vec2f {', '.join(Pose._fields)};\n}} Pose;",
    ]
    sizes = {
        name: "".join(f"[{n}]" for n in HOST_BODY[name].shape) for name in HOST_BODY.fields or ()
    }
    body = [
        f"enum {{ {', '.join(f'BODY_{name} = {n}' for name, n in KINDS.items())} }};",
        f"enum {{ {', '.join(f'ORDER_{name} = {n}' for name, n in ORDERS.items())} }};\n",
        "typedef struct {",
        *(f"    double {name}{size};" for name, size in sizes.items()),
        "} BodyRow;",
    ]
    files = {"names": names, "pose": pose, "body_row": body}
    return {f"{name}.h": _guarded(name.upper(), lines) for name, lines in files.items()}


def _guarded(name: str, lines: list[str]) -> str:
    guard = f"STEERING_{name}_H"
    return "\n".join([f"#ifndef {guard}", f"#define {guard}", "", *lines, "", "#endif", ""])
