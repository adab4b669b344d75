"""The core's navigation meshes and links, for what internal/navigation describes."""

import zlib
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from steering import Link, NavigationMesh, Region, SteeringError, World, _outlines
from steering.limits import MAX_COORDINATE
from steering_bridge import messages
from steering_bridge.game.decoding import (
    by_digest,
    malformed,
    parsed,
    table,
    upright,
    whole_numbers,
)
from steering_bridge.game.obstacles import IN_PLACE, Pose


@dataclass
class _Mesh:
    digest: str
    mesh: NavigationMesh
    options: dict[str, Any]
    region: Region
    label: str
    # What has been set on the region since it was added.
    changes: dict[str, Any] = field(default_factory=dict)
    pose: Pose = IN_PLACE


@dataclass
class _Link:
    options: dict[str, Any]
    link: Link
    label: str
    is_reported: bool = False

    @property
    def digest(self) -> str:
        return repr(self.options)


class Meshes:
    """Regions and links by their keys. What the core refuses is left out, with a warning."""

    def __init__(self, world: World, warn: Callable[[str], None]) -> None:
        self._world = world
        self._warn = warn
        self._meshes: dict[int, _Mesh] = {}
        self._staged: list[Region] = []  # by the present commands
        # A link node has one link on each map.
        self._links: dict[int, list[_Link]] = {}
        self._link_keys: dict[int, int] = {}

    def has_regions(self) -> bool:
        """Whether the scene's own regions have given any polygons."""
        return any(map(_is_the_scenes, (each.options for each in self._meshes.values())))

    def is_the_scenes(self, key: int) -> bool:
        return key in self._meshes and _is_the_scenes(self._meshes[key].options)

    def put_region(self, command: messages.PutRegion, enabled: bool = True) -> None:
        if old := self._meshes.pop(command.key, None):
            old.region.remove()
        counts = whole_numbers(command.counts, "counts")
        indices = whole_numbers(command.indices, "indices")
        if not len(counts):
            return
        if counts.min() < 0 or counts.sum() != len(indices):
            raise malformed("counts")
        options = parsed(command.options, dict)
        vertices = upright(table(command.vertices, len(command.vertices), 3))
        alike = (counts == counts[0]).all()
        polygons = (
            indices.reshape(len(counts), counts[0])
            if alike
            else np.split(indices, np.cumsum(counts)[:-1])
        )
        parts = whole_numbers(command.parts, "parts")
        try:
            mesh = NavigationMesh(vertices, polygons, mend=True, parts=parts if len(parts) else 0)
            region = self._world.add_navigation_mesh(mesh, **options, enabled=enabled)
        except SteeringError as error:
            self._warn(f"{command.label}: {error}. Agents do not use this navigation mesh.")
            return
        # Godot's baker leaves slivers in most meshes, and nothing is lost with them.
        for problem in mesh.problems if _is_the_scenes(options) else []:
            if "sliver" not in problem:
                self._warn(f"{command.label}: {problem}. Routes there may be wrong.")
        content = zlib.crc32(
            b"".join(each.tobytes() for each in (vertices, counts, indices, parts))
        )
        digest = f"{command.options} {len(indices)} {content}"
        self._meshes[command.key] = _Mesh(digest, mesh, options, region, command.label)
        self._meshes[command.key].changes["enabled"] = enabled
        if not enabled:
            self._staged.append(region)

    def prepare_staged(self) -> None:
        if self._staged:
            _outlines.prepare_regions(self._world, [each.id for each in self._staged if each.alive])
            self._staged = []

    def move_regions(self, poses: dict[int, Pose], too_far: list[int]) -> None:
        for key in self._meshes.keys() & too_far:
            label = self._meshes[key].label
            self._warn(f"{label}: position must be within {MAX_COORDINATE:g}. The old value stays.")
        moved = [(self._meshes[key], pose) for key, pose in poses.items() if key in self._meshes]
        try:
            self._place(moved)
        except SteeringError:
            for each, pose in moved:
                try:
                    self._place([(each, pose)])
                except SteeringError as error:
                    self._warn(f"{each.label}: {error}. The old value stays.")

    def _place(self, moved: list[tuple[_Mesh, Pose]]) -> None:
        _outlines.place_regions(self._world, {each.region.id: pose for each, pose in moved})
        for each, pose in moved:
            each.pose = pose

    def change_region(self, key: int, **values: Any) -> None:
        if each := self._meshes.get(key):
            for name, value in values.items():
                try:
                    setattr(each.region, name, value)
                    each.changes[name] = value
                except SteeringError as error:
                    self._warn(f"{each.label}: {error}. The old value stays.")

    def put_link(self, command: messages.PutLink) -> None:
        for old in self._links.pop(command.key, []):
            del self._link_keys[old.link.id]
            old.link.remove()
        maps = whole_numbers(command.maps, "maps").tolist()
        for number, (reach,) in zip(
            maps, table(command.reaches, len(maps), 1).tolist(), strict=True
        ):
            start, end = upright(table(command.ends, 2, 3)).tolist()
            options = {"start": start, "end": end, "navigation_map": number, "reach": reach}
            for name in ("both_ways", "cost", "enter_cost", "navigation_layers"):
                options[name] = getattr(command, name)
            try:
                link = self._world.add_link(**options)
            except SteeringError as error:
                self._warn(f"{command.label}: {error}. Agents do not use this link.")
                return
            self._links.setdefault(command.key, []).append(_Link(options, link, command.label))
            self._link_keys[link.id] = command.key

    def warn_of_loose_links(self, maps: np.ndarray) -> None:
        """Name the links that lead nowhere on these maps. One may wait for a room to be loaded."""
        for each in (copy for copies in self._links.values() for copy in copies):
            if (
                not each.is_reported
                and each.options["navigation_map"] in maps
                and not each.link.connected
            ):
                each.is_reported = True
                self._warn(
                    f"{each.label}: an end is more than {each.options['reach']:.3g} from the "
                    "navigation mesh, so agents do not use this link. Move that end onto the mesh, "
                    "or raise the project's link connection radius."
                )

    def links_of(self, key: int) -> list[Link]:
        return [each.link for each in self._links.get(key, [])]

    def keys_of(self, links: np.ndarray) -> np.ndarray:
        """Return the key of the link with each of the core's ids."""
        return np.array([self._link_keys.get(number, 0) for number in links.tolist()], np.int64)

    def save(self) -> list[Any]:
        return [
            [[each.digest, each.region.id] for each in self._meshes.values()],
            [[each.digest, each.link.id] for links in self._links.values() for each in links],
        ]

    def restore(self, saved: Any) -> None:
        """Make a restored world's meshes those of the scene, and touch none that already are."""
        regions, links = saved or ([], [])
        spare_regions = by_digest(regions, self._world.region)
        spare_links = by_digest(links, self._world.link)
        for each in self._meshes.values():
            twins = spare_regions.get(each.digest)
            add = self._world.add_navigation_mesh
            each.region = twins.pop(0) if twins else add(each.mesh, **each.options)
            for name, value in each.changes.items():
                setattr(each.region, name, value)
        self._place([(each, each.pose) for each in self._meshes.values()])
        self._link_keys = {}
        for key, copies in self._links.items():
            for copy in copies:
                twins = spare_links.get(copy.digest)
                copy.link = twins.pop(0) if twins else self._world.add_link(**copy.options)
                self._link_keys[copy.link.id] = key
        for twins in (*spare_regions.values(), *spare_links.values()):
            for twin in twins:
                twin.remove()


def _is_the_scenes(options: dict[str, Any]) -> bool:
    return options.get("navigation_map") == messages.REGIONS_MAP
