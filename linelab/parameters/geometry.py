"""Geometric mean radii and distances of strands, bundles and phases."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from linelab.checks import finite, non_negative, positive, require, same_shape, single, whole
from linelab.errors import InputError
from linelab.quantities import ComplexArray, Metres, Real, RealArray

_ROUNDING = 1e-9


def points(name: str, positions: ArrayLike, count: int | None = None) -> ComplexArray:
    """(x, y) pairs as the complex numbers x + jy."""
    pairs = finite(name, positions, "m")
    if pairs.ndim < 2 or pairs.shape[-1] != 2 or pairs.shape[-2] != (count or pairs.shape[-2] or 1):
        wanted = f"{count or 'one or more'} (x, y) pairs"
        raise InputError(f"{name} has the shape {pairs.shape}; it must be {wanted}.")
    return pairs[..., 0] + 1j * pairs[..., 1]


def distances(first: ComplexArray, second: ComplexArray) -> RealArray:
    """The matrix of distances from each complex point of `first` to each of `second`."""
    return np.abs(first[..., :, None] - second[..., None, :])


def geometric_mean(matrix: RealArray) -> Real:
    return np.exp(np.log(matrix).mean(axis=(-2, -1)))


def require_apart(name: str, distance: ArrayLike, radius: ArrayLike) -> None:
    """Refuse a `distance` between centres at which two wires of this `radius` would touch."""
    ok = np.greater(distance, np.multiply(2, radius))
    require(name, distance, ok, "more than two radii, or the wires touch", "m")


def geometric_mean_distance(d_ab: ArrayLike, d_bc: ArrayLike, d_ca: ArrayLike) -> Metres:
    """GMD = ∛(D_ab D_bc D_ca), in m, from the three spacings between the phases.

    The spacings must make a triangle. A flat line, D, D and 2D, is the limiting case.
    """
    sides = [positive("phase spacing", side, "m") for side in (d_ab, d_bc, d_ca)]
    same_shape(d_ab=sides[0], d_bc=sides[1], d_ca=sides[2])
    short, middle, long = np.sort(np.broadcast_arrays(*sides), axis=0)
    allowed = "at most the sum of the other two, or the three make no triangle"
    ok = long <= (short + middle) * (1 + _ROUNDING)
    require("the widest phase spacing", long, ok, allowed, "m")
    return np.cbrt(short * middle * long)


def strand_positions(
    layers: Sequence[int], strand_radius: float, core_radius: float = 0.0
) -> RealArray:
    """The (x, y) centres, in m, of strands laid in concentric layers, innermost first.

    `layers` holds each layer's number of strands: (1, 6, 12) is a 19-strand conductor, and
    (10, 16) with the `core_radius` of its steel is the aluminium of a 26/7 conductor.
    """
    radius = single("strand radius", strand_radius, "m")
    inside = single("core radius", core_radius, "m", non_negative)
    if np.ndim(layers) != 1 or len(layers) == 0:
        raise InputError(f"layers is {layers!r:.60}; it must list strand counts, as in (1, 6, 12).")
    rings = []
    for layer in layers:
        count = whole("a layer's strand count", layer)
        if inside == 0:
            ring = float(circumradius(count, 2 * radius))
        else:
            ring = inside + radius
            room = int(np.pi / np.arcsin(radius / ring) + _ROUNDING)
            require("a layer's strand count", count, count <= room, f"at most the {room} that fit")
        rings.append(_polygon(count, ring))
        inside = ring + radius
    return np.concatenate(rings)


def geometric_mean_radius(positions: ArrayLike, strand_radius: ArrayLike) -> Metres:
    """The GMR, in m, of equal solid strands centred on the (x, y) `positions`.

    It is the geometric mean of all n² distances between them, a strand's distance from itself
    being r e^(−1/4). The strands share the current equally; they may touch but not overlap.
    """
    centres, radius = points("positions", positions), positive("strand radius", strand_radius, "m")
    same_shape(positions=centres[..., 0], strand_radius=radius)
    apart, own = distances(centres, centres), np.eye(centres.shape[-1], dtype=bool)
    nearest = np.where(own, np.inf, apart).min(axis=(-2, -1))
    ok = nearest >= 2 * radius * (1 - _ROUNDING)
    require("the distance between two strands", nearest, ok, "two strand radii or more", "m")
    return geometric_mean(np.where(own, radius[..., None, None] * np.exp(-1 / 4), apart))


def circumradius(count: int, spacing: ArrayLike) -> Metres:
    """The radius of the circle through a regular polygon's corners; 0 for a single point."""
    return np.divide(spacing, 2 * np.sin(np.pi / count)) if count > 1 else np.multiply(spacing, 0)


def bundle_positions(count: int, spacing: float) -> RealArray:
    """The (x, y) offsets, in m, of a bundle's wires: a regular polygon with a level top side."""
    count = whole("bundle count", count)
    return _polygon(count, float(circumradius(count, single("bundle spacing", spacing, "m"))))


def bundle_radius(radius: ArrayLike, count: int, spacing: ArrayLike) -> Metres:
    """(n r Rⁿ⁻¹)^(1/n): the radius, in m, of the one wire that stands for a bundle of n.

    Neighbours are `spacing` apart, on a circle of radius R = spacing / (2 sin(π/n)). For
    inductance pass one wire's GMR as `radius`; for capacitance pass its true radius.
    """
    count = whole("bundle count", count)
    r, spacing = positive("radius", radius, "m"), positive("bundle spacing", spacing, "m")
    same_shape(radius=r, spacing=spacing)
    if count > 1:
        require_apart("bundle spacing", spacing, r)
    return (count * r) ** (1 / count) * circumradius(count, spacing) ** (1 - 1 / count)


def _polygon(count: int, radius: float) -> RealArray:
    angle = np.pi * (2 * np.arange(count) + 1) / count
    # Rounding keeps a level pair exactly level.
    return radius * np.column_stack([-np.sin(angle), np.cos(angle)]).round(15) + 0.0
