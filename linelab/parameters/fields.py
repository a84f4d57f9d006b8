"""The potential and fields of parallel line charges and currents. Points are complex, x + jy."""

import numpy as np

from linelab.quantities import ComplexArray, RealArray, VoltagePhasor
from linelab.units import EPSILON_0, MU_0


def potential(
    at: ComplexArray, centres: ComplexArray, radii: RealArray, charges: ComplexArray
) -> VoltagePhasor:
    """Σ q/(2πε₀) ln(D′/D), with D the distance to a charge and D′ that to its image."""
    direct = np.maximum(np.abs(at[..., None] - centres), radii)
    image = np.abs(at[..., None] - centres.conj())
    return (charges * np.log(image / direct)).sum(axis=-1) / (2 * np.pi * EPSILON_0)


def electric_field(
    at: ComplexArray, centres: ComplexArray, radii: RealArray, charges: ComplexArray
) -> tuple[ComplexArray, ComplexArray]:
    """The phasors E_x and E_y of the charges and their images."""
    spokes = _spokes(at, centres, radii) - _spokes(at, centres.conj(), radii)
    return _sum(spokes / (2 * np.pi * EPSILON_0), charges)


def magnetic_field(
    at: ComplexArray, centres: ComplexArray, radii: RealArray, currents: ComplexArray
) -> tuple[ComplexArray, ComplexArray]:
    """The phasors B_x and B_y of the currents alone: their images lie too deep to count."""
    return _sum(1j * MU_0 / (2 * np.pi) * _spokes(at, centres, radii), currents)


def surface_gradient(centres: ComplexArray, radii: RealArray, charges: ComplexArray) -> RealArray:
    """The greatest field round each wire: its own q/(2πε₀r), and the field of all the others.

    A conducting cylinder doubles the normal part of the field in which it is placed.
    """
    e_x, e_y = electric_field(centres, centres, radii, charges[..., None, :])
    own = charges / (2 * np.pi * EPSILON_0 * radii)
    angle = np.linspace(0, 2 * np.pi, 180, endpoint=False)
    normal = e_x[..., None] * np.cos(angle) + e_y[..., None] * np.sin(angle)
    return np.abs(own[..., None] + 2 * normal).max(axis=-1)


def _spokes(at: ComplexArray, centres: ComplexArray, radii: RealArray) -> ComplexArray:
    """The vector of length 1/D away from each centre; inside a wire it falls linearly to 0."""
    offset = at[..., None] - centres
    return offset / np.maximum(np.abs(offset), radii) ** 2


def _sum(vectors: ComplexArray, phasors: ComplexArray) -> tuple[ComplexArray, ComplexArray]:
    return (vectors.real * phasors).sum(axis=-1), (vectors.imag * phasors).sum(axis=-1)
