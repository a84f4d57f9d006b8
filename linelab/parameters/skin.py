"""Skin effect in a solid or hollow round conductor whose return current is far away."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ive, kve

from linelab.checks import non_negative, positive, require, same_shape
from linelab.quantities import Complex, ComplexArray, ImpedancePerMetre, Metres, Ratio, RealArray
from linelab.units import MU_0

# Below this |m r| the current is uniform to 1e-9, and the Bessel form tends to 0/0.
_STILL = 1e-4
# A bore below this share of the radius changes nothing, and K₁ overflows as it closes.
_PINHOLE = 1e-12


def skin_depth(
    frequency: ArrayLike, resistivity: ArrayLike, relative_permeability: ArrayLike = 1
) -> Metres:
    """δ = √(ρ / (π f μ)), in m, from f in Hz and ρ in Ω·m. It is infinite for direct current."""
    f, rho = non_negative("frequency", frequency, "Hz"), positive("resistivity", resistivity, "Ω·m")
    mu = MU_0 * positive("relative permeability", relative_permeability)
    same_shape(frequency=f, resistivity=rho, relative_permeability=mu)
    with np.errstate(divide="ignore", over="ignore"):
        return np.sqrt(rho / (np.pi * np.abs(f) * mu))


def kelvin_factor(
    radius: ArrayLike,
    frequency: ArrayLike,
    resistivity: ArrayLike,
    relative_permeability: ArrayLike = 1,
) -> Ratio:
    """k = r √(ωμ/ρ) = √2 r/δ, the argument of Kelvin's functions ber and bei.

    A solid wire has R_ac/R_dc ≈ 1 + k⁴/192 up to k = 2: 0.5 % more at k = 1, and 8 % at k = 2.
    """
    r, _, depth = _section(radius, 0, frequency, resistivity, relative_permeability)
    return np.sqrt(2) * r / depth


def current_density(
    distance: ArrayLike,
    radius: ArrayLike,
    frequency: ArrayLike,
    resistivity: ArrayLike,
    relative_permeability: ArrayLike = 1,
    inner_radius: ArrayLike = 0,
) -> Complex:
    """The phasor J at `distance` (m) from the axis, in A/m² for each ampere carried.

    With m = (1 + j)/δ, a solid wire of radius r has J(s) = m I₀(ms) / (2πr I₁(mr)). In a tube of
    `inner_radius` q, c K₀(ms) is added above and c K₁(mr) taken away below, with
    c = I₁(mq)/K₁(mq), so that there is no field in the bore. J is 0 outside the metal.
    """
    r, q, depth = _section(radius, inner_radius, frequency, resistivity, relative_permeability)
    asked = non_negative("distance from the axis", distance, "m")
    same_shape(distance=asked, radius=r, inner_radius=q, skin_depth=depth)
    s, still, hollow = np.clip(asked, q, r), np.sqrt(2) * r < _STILL * depth, q > _PINHOLE * r
    m = (1 + 1j) / np.where(still, r, depth)

    # Every function is divided by e^(r/δ), so that no exponent is ever positive.
    def growing(order: int, at: RealArray) -> ComplexArray:
        return ive(order, m * at) * np.exp(m.real * (at - r))

    def decaying(order: int, at: RealArray) -> ComplexArray:
        bore, at = np.where(hollow, q, r), np.where(hollow, at, r)
        ratio = kve(order, m * at) / kve(1, m * bore) * np.exp(m * (bore - at))
        return hollow * growing(1, bore) * ratio

    shape = (growing(0, s) + decaying(0, s)) / (growing(1, r) - decaying(1, r))
    density = np.where(still, 1 / (np.pi * (r**2 - q**2)), m * shape / (2 * np.pi * r))
    return (density * (np.abs(asked - s) <= 1e-12 * r))[()]


def internal_impedance(
    radius: ArrayLike,
    frequency: ArrayLike,
    resistivity: ArrayLike,
    relative_permeability: ArrayLike = 1,
    inner_radius: ArrayLike = 0,
) -> ImpedancePerMetre:
    """R_ac + jωL_int = ρ J(r)/I, in Ω/m, by the exact Bessel solution: see `current_density`."""
    at_surface = current_density(
        radius, radius, frequency, resistivity, relative_permeability, inner_radius
    )
    return np.asarray(resistivity) * at_surface


def skin_ratio(
    radius: ArrayLike,
    frequency: ArrayLike,
    resistivity: ArrayLike,
    relative_permeability: ArrayLike = 1,
    inner_radius: ArrayLike = 0,
) -> Ratio:
    """R_ac/R_dc by the exact Bessel solution. A solid wire's tends to r/2δ + 1/4."""
    r, q, _ = _section(radius, inner_radius, frequency, resistivity, relative_permeability)
    at_surface = current_density(r, r, frequency, resistivity, relative_permeability, q)
    return at_surface.real * np.pi * (r**2 - q**2)


def levasseur_ratio(
    radius: ArrayLike,
    frequency: ArrayLike,
    resistivity: ArrayLike,
    relative_permeability: ArrayLike = 1,
    inner_radius: ArrayLike = 0,
) -> Ratio:
    """R_ac/R_dc ≈ ((3/4)⁶ + (S/pδ)⁶)^(1/6) + 1/4, with S the area and p the outer perimeter.

    Levasseur's formula is within 1.2 % of `skin_ratio` for a solid wire. It is poorer for a tube.
    """
    r, q, depth = _section(radius, inner_radius, frequency, resistivity, relative_permeability)
    area, perimeter = np.pi * (r**2 - q**2), 2 * np.pi * r
    return (0.75**6 + (area / (perimeter * depth)) ** 6) ** (1 / 6) + 0.25


def _section(
    radius: ArrayLike, inner_radius: ArrayLike, *metal: ArrayLike
) -> tuple[RealArray, RealArray, Metres]:
    """The outer and inner radii and the skin depth, checked."""
    r, q = positive("radius", radius, "m"), non_negative("inner radius", inner_radius, "m")
    depth = skin_depth(*metal)
    same_shape(radius=r, inner_radius=q, skin_depth=depth)
    require("inner radius", q, q < r, "less than the outer radius", "m")
    require("skin depth", depth, depth > 1e-8 * r, "more than 10⁻⁸ of the radius", "m")
    return r, q, depth
