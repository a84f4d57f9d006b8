"""Where a mesh's vertices go. Points are complex numbers, x + jy.

A line source's field changes over a length equal to the distance from the source. Triangles
whose side is a fixed fraction of that distance therefore share the error equally, and their
number grows only with the logarithm of the boundary's radius. That fraction is `step`, the
angle that one side subtends. The field also gathers in a narrow gap, over a width √(2 g ρ),
where g is the gap and 1/ρ the sum of the two curvatures. Each wire and each narrow gap is thus
a focus, with rings of points about it that widen geometrically beyond its core.
"""

from collections.abc import Callable

import numpy as np
from scipy.spatial import KDTree

from linelab.errors import InputError
from linelab.fem.section import CrossSection, as_pairs
from linelab.quantities import ComplexArray, IndexArray, NumberArray, RealArray

_ROW = np.sqrt(3) / 2  # the height of an equilateral triangle of side 1
_MOST_SIDES = 3000  # along one curve; Delaunay is slow on more points that share a circle
_CLOSEST = 0.55  # no point comes nearer than this many sides to another, or to a surface


def _foci(section: CrossSection) -> tuple[ComplexArray, RealArray]:
    """The position and core radius of each focus."""
    w, r, b = section.positions, section.radius, section.boundary_radius
    i, j = np.triu_indices(w.size, 1)
    every = np.arange(w.size)
    # For each kind of gap: the wire, the direction across, the width, and the facing curvature.
    gaps = [
        (i, np.angle(w[j] - w[i]), np.abs(w[j] - w[i]) - r[i] - r[j], 1 / r[j]),
        (every, np.angle(w), b - np.abs(w) - r, -1 / b),
    ]
    if section.earth:
        gaps.append((every, np.full(w.size, -np.pi / 2), w.imag - r, 0.0))
    places, cores = [w], [r]
    for k, direction, gap, curvature in gaps:
        core = np.sqrt(2 * gap / (1 / r[k] + curvature))
        narrow = core * np.maximum(1 / r[k], curvature) < 0.8
        places.append((w[k] + (r[k] + gap / 2) * np.exp(1j * direction))[narrow])
        cores.append(core[narrow])
    return np.concatenate(places), np.concatenate(cores)


class Grading:
    """The vertices for a cross-section, with `density` sides to a ring."""

    def __init__(self, section: CrossSection, density: int) -> None:
        self.section, self.density, self.step = section, density, 2 * np.pi / density
        self.foci, self.cores = _foci(section)

    def _sides(self, z: NumberArray) -> RealArray:
        """The side that each focus (last axis) asks for at each point."""
        return self.step * np.maximum(np.abs(z[:, None] - self.foci), self.cores)

    def _distances(self, z: NumberArray) -> RealArray:
        """From each point to each wire's surface, the boundary and any earth (last axis)."""
        section = self.section
        wires = np.abs(np.abs(z[:, None] - section.positions) - section.radius)
        earth = [z.imag] if section.earth else []
        return np.column_stack([wires, section.boundary_radius - np.abs(z), *earth])

    def _rings(self, centre: complex, core: float) -> ComplexArray:
        """Evenly spaced points within the core, and staggered, widening rings beyond it."""
        rows = max(1, round(1 / (_ROW * self.step)))
        counts = [max(1, round(self.density * row / rows)) for row in range(rows)]
        within = [
            row / rows * np.exp(2j * np.pi * (np.arange(count) + (rows - row) / 2) / count)
            for row, count in enumerate(counts)
        ]
        reach = (self.section.boundary_radius + abs(centre)) / core
        row = np.arange(np.log(reach) / (_ROW * self.step))[:, None]
        beyond = np.exp(self.step * (_ROW * row + 1j * (np.arange(self.density) + row / 2)))
        return centre + core * np.concatenate([*within, beyond.ravel()])

    def free_points(self) -> ComplexArray:
        """The vertices that lie on no surface: each focus's rings, where they are the finest."""
        kept, kept_sides = [], []
        for k, (centre, core) in enumerate(zip(self.foci, self.cores, strict=True)):
            z = self._rings(centre, core)
            z = z[self._sides(z).argmin(axis=1) == k]
            side = self.step * np.maximum(np.abs(z - centre), core)
            clear = self._distances(z).min(axis=1) > _CLOSEST * side
            kept.append(z[clear])
            kept_sides.append(side[clear])
        z, side = np.concatenate(kept), np.concatenate(kept_sides)
        distance, nearest = KDTree(as_pairs(z)).query(as_pairs(z), k=[2])
        crowded = (distance[:, 0] < _CLOSEST * side) & (nearest[:, 0] < np.arange(z.size))
        return z[~crowded]

    def _along(
        self, curve: Callable[[RealArray], NumberArray], radius: float, facing: IndexArray
    ) -> NumberArray:
        """Points on curve(t), 0 ≤ t ≤ 1, ends included, at the local side's spacing.

        `facing` picks the surfaces, among `_distances`, that the curve must not bulge into.
        """
        t = np.linspace(0, 1, 4 * self.density + 1)
        while True:
            z = curve(t)
            # An arc's bulge, side²/8r, must stay well short of the next surface.
            clearance = self._distances(z)[:, facing].min(axis=1)
            arc = self.step * np.sqrt(radius * np.minimum(radius, 2 * clearance))
            side = np.minimum(self._sides(z).min(axis=1), arc)
            sides_crossed = np.abs(np.diff(z)) / np.minimum(side[1:], side[:-1])
            if np.minimum(sides_crossed, 1).sum() > _MOST_SIDES:
                raise InputError(
                    f"density is {self.density}, which needs more than {_MOST_SIDES:,} sides along "
                    "one surface here; the density must be lower, or the narrowest gap wider."
                )
            coarse = sides_crossed > 0.5
            if not coarse.any():
                break
            t = np.sort(np.concatenate([t, (t[1:] + t[:-1])[coarse] / 2]))
        count = np.concatenate([[0], np.cumsum(sides_crossed)])
        return curve(np.interp(np.linspace(0, count[-1], round(count[-1]) + 1), count, t))

    def surface(self, wire: int) -> NumberArray:
        """The vertices round a wire, anticlockwise."""
        w, r = self.section.positions[wire], self.section.radius[wire]
        others = np.delete(np.arange(self.section.radius.size + 1), wire)
        return self._along(lambda t: w + r * np.exp(2j * np.pi * t), r, others)[:-1]

    def outline(self) -> tuple[NumberArray, NumberArray]:
        """The vertices on the boundary's circle, anticlockwise, and those along any earth."""
        b, wires = self.section.boundary_radius, np.arange(self.section.radius.size)
        if not self.section.earth:
            return self._along(lambda t: b * np.exp(2j * np.pi * t), b, wires)[:-1], np.empty(0)
        arc = self._along(lambda t: b * np.exp(1j * np.pi * t), b, wires)
        arc[-1] = -b
        return arc, self._along(lambda t: b * (2 * t - 1) + 0j, b, wires)[1:-1]

    def skin_layers(self, radius: float, skin_depth: float) -> RealArray:
        """The radii of thin layers under a wire's surface, as fractions from 1 downwards."""
        fractions, thickness = [1.0], 1.5 * self.step * skin_depth / radius
        while thickness < _ROW * self.step and fractions[-1] - thickness > 0.4:
            fractions.append(fractions[-1] - thickness)
            thickness *= 1 + 1.5 * self.step
        return np.array(fractions)
