"""From a matrix with a row for each wire to one for each phase, and on to sequence values.

Each step takes an impedance matrix or a matrix of potential coefficients (voltage = matrix ×
current or charge), or a stack of them along leading axes.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from linelab.checks import finite
from linelab.errors import InputError
from linelab.parameters.wires import Phase
from linelab.quantities import Complex, NumberArray, RealArray


def kron_reduce(matrix: ArrayLike, phases: Sequence[Phase]) -> NumberArray:
    """Eliminate the earth wires, whose voltage is zero: Z_pp − Z_pe Z_ee⁻¹ Z_ep.

    `phases` names each row's phase, with None for an earth wire. The other rows keep their order.
    """
    z = _square(matrix, len(phases))
    earthed = np.array([phase is None for phase in phases])
    z_p, z_e = z[..., ~earthed, :], z[..., earthed, :]
    return z_p[..., ~earthed] - z_p[..., earthed] @ _inverse(z_e[..., earthed]) @ z_e[..., ~earthed]


def merge_bundles(matrix: ArrayLike, phases: Sequence[Phase]) -> NumberArray:
    """Join the wires of each phase, which share a voltage and add their currents: (Bᵀ Z⁻¹ B)⁻¹.

    `phases` names each row's phase, and B[i, k] is 1 where wire i belongs to phase k. The result's
    rows are in order of first appearance. A row named None is in no phase, so its voltage is
    zero: any earth wires still in the matrix are eliminated too.
    """
    b = incidence(phases)
    return _inverse(b.T @ _inverse(_square(matrix, len(phases))) @ b)


def sequence_values(matrix: ArrayLike) -> tuple[Complex, Complex]:
    """The zero- and positive-sequence values of a 3 × 3 matrix: s + 2m and s − m.

    s is the mean of the diagonal and m the mean of the rest, which is what transposition makes
    of them. Maxwell's capacitance matrix may be given too.
    """
    z = _square(matrix, 3)
    own = np.trace(z, axis1=-2, axis2=-1) / 3
    mutual = (z.sum(axis=(-2, -1)) - 3 * own) / 6
    return own + 2 * mutual, own - mutual


def phase_names(phases: Sequence[Phase]) -> tuple[Phase, ...]:
    return tuple(dict.fromkeys(phase for phase in phases if phase is not None))


def incidence(phases: Sequence[Phase]) -> RealArray:
    return np.array([[phase == name for name in phase_names(phases)] for phase in phases], float)


def _square(matrix: ArrayLike, size: int) -> NumberArray:
    array = finite("matrix", matrix, dtype=complex)
    if array.shape[-2:] != (size, size) or size == 0:
        raise InputError(f"the matrix has the shape {array.shape}; it must be {size} × {size}.")
    return array if np.iscomplexobj(matrix) else array.real


def _inverse(matrix: NumberArray) -> NumberArray:
    try:
        return np.linalg.inv(matrix)
    except np.linalg.LinAlgError:
        raise InputError("the matrix is singular; it must have an inverse.") from None
