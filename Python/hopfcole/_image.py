"""A lone image, which the core may transform whole, or cut down to what a mask leaves open."""
from __future__ import annotations

import ctypes
from functools import partial
from typing import Any, Mapping

import numpy as np

from ._blocks import Block, block_of, c_array
from ._choices import Choices, scalars
from ._core import OUTPUTS, Core, Progress
from ._library import pointer

# The members of hcd_image_fields.
FIELDS = {"Distance": "distance", "SignedDistance": "signed_distance", "Direction": "direction",
          "NearestWallPoint": "nearest_point", "NearestWallId": "labels"}


class Image:
    """Asks the core for its method. `settings` are the last members of hcd_image."""

    def __init__(self, choices: Choices, ids: Mapping[str, list[int]], progress: Progress | None,
                 **settings: Any):
        self.block, self.core, self.progress = choices.mesh[0], Core(), progress
        hcd, data, self.kind = self.core.hcd, self.block.dataset, choices.kind
        origin = [0.0] * 3  # the extent need not begin at 0
        data.TransformIndexToPhysicalPoint(*data.GetExtent()[::2], origin)
        self.image = image = hcd.image(
            ctypes.sizeof(hcd.image), self.block.core["lattice"], tuple(origin), data.GetSpacing(),
            data.GetDirectionMatrix().GetData(), is_on_cells=self.kind == "cell", **settings)
        self.labels = scalars(self.block, self.kind, choices.name)
        walls, obstacles = (np.unique(np.array(own, np.int32)) for own in [
            [] if choices.free_has_array else ids["Wall"], ids["Obstacle"]])
        if self.labels is not None:
            image.labels = c_array(self.labels)
            image.wall_count, image.wall_labels = len(walls), pointer(walls)
            image.obstacle_count, image.obstacle_labels = len(obstacles), pointer(obstacles)
        self.ids = [("Wall", own) for own in walls] + [("Obstacle", own) for own in obstacles]
        self.plan, self.counts = hcd.image_plan(), np.zeros(len(self.ids), np.int64)
        self.walls, self.obstacles = walls, obstacles  # the struct points at them
        with self.core.watched(progress):
            self.core.call("image_make_plan", self.core.context, image, self.plan, self.counts)
        self.is_transformed = self.plan.method == hcd.IMAGE_TRANSFORM
        if self.plan.method == hcd.IMAGE_MASKED:
            choices.mesh[0] = choices.blocks[0] = self.open_part(choices.dimension)
        choices.lists_items = not self.is_transformed
        dimension = choices.dimension * image.is_on_cells
        for (role, own), count in zip(self.ids, self.counts.tolist()):
            choices.found[role] |= {(int(own), dimension)} if count else set()
            if count and self.is_transformed:
                choices.counts[f"{choices.name} {own}", self.kind] = count
        if self.plan.stranded_count:
            choices.warnings.append(
                f"The mask is too thin at {self.plan.stranded_count} of its open points, which get "
                "NaN and let no path through. With labels on points, a passage must be two points "
                "wide. Put the labels on the cells to keep them: see the manual's page on images.")

    def open_part(self, dimension: int) -> Block:
        counts = {"point": self.plan.point_count, "cell": self.plan.cell_count}
        numbers = {kind: np.empty(count, np.int32) for kind, count in counts.items()}
        points = np.empty((counts["point"], 3))
        nodes = np.empty((counts["cell"], 2**dimension), np.int32)
        with self.core.watched(self.progress):
            self.core.call("image_extract", self.core.context, self.image, points, nodes,
                           *numbers.values())

        def part_of(kind: str, name: str) -> np.ndarray:
            values = self.block.arrays[kind][name]()
            return values[numbers[kind]] if len(values) >= self.block.count(kind) else values[:0]

        core = block_of(points, {"quad" if dimension == 2 else "hexahedron": nodes}, dimension).core
        return Block(core, self.block.name, self.block.label, numbers=numbers,
                     cells_at=lambda marks: marks[nodes].any(axis=1),
                     arrays={kind: {name: partial(part_of, kind, name) for name in names}
                             for kind, names in self.block.arrays.items()})

    def transform(self, outputs: set[str]) -> Core:
        """Gives a core that holds the arrays, as if it had solved a problem."""
        core, count, fields = self.core, self.block.count("point"), {}
        core.report = core.hcd.report(has_straight_distance=True, exact_count=count,
                                      wall_face_count=self.plan.wall_face_count)
        for kind, table in OUTPUTS.items():
            own = {name: output.empty(self.block.count(kind)) for name, output in table.items()
                   if name in FIELDS and outputs >= set(output.needs)}
            core.arrays.update({(name, kind): values for name, values in own.items()})
            fields[kind] = core.hcd.image_fields(**{
                FIELDS[name]: pointer(values) for name, values in own.items()}) if own else None
        with core.watched(self.progress):
            core.call("image_transform", core.context, self.image, *fields.values())
        exact, limit = core.arrays["Distance", "point"], self.image.max_distance
        if limit > 0 and self.image.route == core.hcd.ROUTE_INSIDE:  # nothing is known beyond it
            exact = np.where(exact == limit, np.nan, exact)
        core.arrays["StraightDistance", "point"] = core.arrays["ShortestWay", "point"] = exact
        core.arrays["IsOriginal", "point"] = np.broadcast_to(True, count)
        return core
