"""Inductance and capacitance per phase in closed form, for transposed lines and for cables."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import xlogy

from linelab.checks import finite, non_negative, positive, require, same_shape
from linelab.parameters.geometry import distances, geometric_mean, points, require_apart
from linelab.quantities import ComplexArray, FaradsPerMetre, HenriesPerMetre, Real, RealArray
from linelab.units import EPSILON_0, MU_0


def internal_inductance(
    radius: ArrayLike, inner_radius: ArrayLike = 0, relative_permeability: ArrayLike = 1
) -> HenriesPerMetre:
    """The inductance, in H/m, of the flux inside a wire or tube that carries a uniform current.

    A solid wire has μ/8π, whatever its radius r. A tube of inner radius q has
    μ/2π (q⁴ ln(r/q) / (r² − q²)² + (r² − 3q²) / 4(r² − q²)). The GMR is r exp(−2π L/μ₀).
    """
    r, q = positive("radius", radius, "m"), non_negative("inner radius", inner_radius, "m")
    mu = MU_0 * positive("relative permeability", relative_permeability)
    same_shape(radius=r, inner_radius=q, relative_permeability=mu)
    require("inner radius", q, q < r, "less than the outer radius", "m")
    bore, metal = (q / r) ** 2, (r - q) * (r + q) / r**2
    thick = (1 - 3 * bore) / (4 * metal) - xlogy(bore**2, bore) / (2 * metal**2)
    # The two terms cancel in a thin wall, where their series takes over.
    thin = sum(metal**k / (k * (k + 1) * (k + 2)) for k in range(1, 8))
    return mu / (2 * np.pi) * np.where(metal < 0.02, thin, thick)


def inductance(gmd: ArrayLike, gmr: ArrayLike) -> HenriesPerMetre:
    """L = μ₀/2π ln(GMD/GMR), in H/m: a phase of a transposed line, or one wire of a two-wire line.

    See `geometric_mean_distance`, and `bundle_radius` for a bundle's GMR.
    """
    return MU_0 / (2 * np.pi) * _logarithm(gmd, "GMR", gmr)


def capacitance(gmd: ArrayLike, radius: ArrayLike) -> FaradsPerMetre:
    """C = 2πε₀ / ln(GMD/r), in F/m to neutral, far from the earth. r is the radius, not the GMR.

    It holds for a transposed line and for each wire of a two-wire line (between the two there is
    half as much), within 0.5 % once the spacing is 10 radii. For a bundle, see `bundle_radius`.
    """
    return 2 * np.pi * EPSILON_0 / _logarithm(gmd, "radius", radius)


def transposed_capacitance(
    positions: ArrayLike, radius: ArrayLike, earth: bool = True
) -> FaradsPerMetre:
    """C = 2πε₀ / (ln(GMD/r) − ln(D′_m/D′_s)), in F/m to neutral, for three (x, y) `positions`.

    D′_s is the geometric mean distance of a phase from its own image, and D′_m from the others'.
    With `earth=False` their term is left out.
    """
    centres = points("positions", positions, 3)
    return 2 * np.pi * EPSILON_0 / _transposed(centres, "radius", radius, earth)


def double_circuit_inductance(
    first: ArrayLike, second: ArrayLike, gmr: ArrayLike
) -> HenriesPerMetre:
    """L = μ₀/2π ln(GMD/GMR_eq), in H/m per phase, of two transposed circuits in parallel.

    `first` and `second` are each circuit's (x, y) positions in the order a, b, c. A phase's two
    wires count as a bundle: GMR_eq is the geometric mean of √(GMR D_aa′) over the three phases,
    and GMD that of the twelve distances between unlike phases. The circuits are taken to share
    the current equally, as they do on a symmetrical tower.
    """
    return MU_0 / (2 * np.pi) * _transposed(_circuits(first, second), "GMR", gmr, earth=False)


def double_circuit_capacitance(
    first: ArrayLike, second: ArrayLike, radius: ArrayLike, earth: bool = True
) -> FaradsPerMetre:
    """The capacitance to neutral, in F/m per phase, of two transposed circuits in parallel.

    It is `transposed_capacitance` with the mean distances of `double_circuit_inductance`.
    """
    return 2 * np.pi * EPSILON_0 / _transposed(_circuits(first, second), "radius", radius, earth)


def coaxial_capacitance(
    core_radius: ArrayLike, sheath_radius: ArrayLike, relative_permittivity: ArrayLike = 1
) -> FaradsPerMetre:
    """C = 2πε / ln(b/a), in F/m, between a core of radius a and a sheath of inner radius b."""
    a, b = positive("core radius", core_radius, "m"), positive("sheath radius", sheath_radius, "m")
    relative = finite("relative permittivity", relative_permittivity)
    require("relative permittivity", relative, relative >= 1, "1 or more")
    same_shape(core_radius=a, sheath_radius=b, relative_permittivity=relative)
    require("sheath radius", b, b > a, "more than the core's radius", "m")
    return 2 * np.pi * EPSILON_0 * relative / np.log(b / a)


def _logarithm(gmd: ArrayLike, name: str, size: ArrayLike) -> Real:
    distance, own = positive("phase spacing", gmd, "m"), positive(name, size, "m")
    same_shape(**{"phase spacing": distance, name: own})
    require_apart("phase spacing", distance, own)
    return np.log(distance / own)


def _circuits(first: ArrayLike, second: ArrayLike) -> ComplexArray:
    one, other = points("the first circuit", first, 3), points("the second circuit", second, 3)
    same_shape(first=one, second=other)
    return np.concatenate(np.broadcast_arrays(one, other), axis=-1)


def _transposed(centres: ComplexArray, name: str, size: ArrayLike, earth: bool) -> Real:
    """ln(GMD/GMR), less the images' term, for wires listed a, b, c, a, b, c, ..."""
    own = positive(name, size, "m")
    same_shape(**{"positions": centres[..., 0], name: own})
    apart, itself = distances(centres, centres), np.eye(centres.shape[-1], dtype=bool)
    nearest = np.where(itself, np.inf, apart).min(axis=(-2, -1))
    require_apart("the distance between two wires", nearest, own)
    logarithm = _unlike_over_like(np.where(itself, own[..., None, None], apart))
    if not earth:
        return logarithm
    lowest = centres.imag.min(axis=-1)
    require(
        "height y", lowest, lowest > own, "more than the wire's radius, to clear the earth", "m"
    )
    return logarithm - _unlike_over_like(distances(centres, centres.conj()))


def _unlike_over_like(apart: RealArray) -> Real:
    """ln(geometric mean distance between unlike phases / that within a phase)."""
    like = sum(np.log(geometric_mean(apart[..., k::3, k::3])) for k in range(3))
    unlike = sum(np.log(geometric_mean(apart[..., k::3, (k + 1) % 3 :: 3])) for k in range(3))
    return (unlike - like) / 3
