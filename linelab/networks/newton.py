"""Newton-Raphson on the power balance of every bus, in polar form and per unit."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.sparse import csc_array, csr_array
from scipy.sparse.linalg import splu

from linelab.errors import VoltageCollapseError
from linelab.quantities import BoolArray, ComplexArray, RealArray
from linelab.tables import quantity

_DIVERGED = 1e6  # times the first mismatch


class NoSolutionError(VoltageCollapseError):
    """The load flow found no solution. `mismatches` holds the largest at each iteration."""

    def __init__(self, message: str, mismatches: Sequence[float] = ()) -> None:
        super().__init__(message)
        self.mismatches = np.array(mismatches)


class _Jacobian:
    """∂(P, Q)/∂(θ, ln|V|), without the rows and columns of what is held. It is as sparse as Y."""

    def __init__(self, admittance: csr_array, unknown: BoolArray) -> None:
        count = admittance.shape[0]
        self.y, self.k = admittance.data, admittance.indices
        self.i = np.repeat(np.arange(count), np.diff(admittance.indptr))
        self.diagonal = self.i == self.k
        rows = np.concatenate([self.i, self.i, self.i + count, self.i + count])
        columns = np.concatenate([self.k, self.k + count, self.k, self.k + count])
        kept = np.flatnonzero(unknown[rows] & unknown[columns])
        place, size = np.cumsum(unknown) - 1, int(unknown.sum())
        # The pattern never changes, so lay it out once and note where each entry comes from.
        self.matrix = csc_array((kept, (place[rows[kept]], place[columns[kept]])), (size, size))
        self.source = self.matrix.data

    def solve(self, voltage: ComplexArray, power: ComplexArray, mismatch: RealArray) -> RealArray:
        terms = voltage[self.i] * np.conj(self.y * voltage[self.k])
        own = self.diagonal * power[self.i]
        by_angle, by_size = 1j * (own - terms), own + terms
        entries = np.concatenate([by_angle.real, by_size.real, by_angle.imag, by_size.imag])
        self.matrix.data = entries[self.source]
        # These settings suit a symmetric pattern with only a few entries in each row.
        factors = splu(self.matrix, "MMD_AT_PLUS_A", diag_pivot_thresh=0.01, relax=1, panel_size=1)
        return factors.solve(mismatch)


@dataclass(frozen=True)
class Balance:
    """The equations V (Y V)* = generation − load. `free` marks every bus whose angle is unknown."""

    admittance: csr_array
    generation: ComplexArray
    load: ComplexArray
    free: BoolArray
    pv: BoolArray
    tolerance: float
    max_iterations: int

    def supplied(self, voltage: ComplexArray) -> ComplexArray:
        """What each bus would have to generate for these voltages to hold."""
        return voltage * np.conj(self.admittance @ voltage) + self.load

    def solve(self, voltage: ComplexArray) -> tuple[ComplexArray, list[float]]:
        """Iterate from the guess `voltage`; return the solution and each largest mismatch."""
        unknown = np.concatenate([self.free, self.free & ~self.pv])
        jacobian = _Jacobian(self.admittance, unknown)
        # Beside a very short branch, rounding alone leaves more than the tolerance.
        rounding = 8 * np.finfo(float).eps * np.bincount(jacobian.i, np.abs(jacobian.y))
        allowed = np.tile(np.maximum(self.tolerance, rounding), 2)[unknown]
        step = np.zeros(unknown.size)
        history: list[float] = []
        for _ in range(self.max_iterations + 1):
            power = voltage * np.conj(self.admittance @ voltage)
            missing = self.generation - self.load - power
            mismatch = np.concatenate([missing.real, missing.imag])[unknown]
            history.append(float(np.abs(mismatch).max(initial=0)))
            if np.all(np.abs(mismatch) <= allowed):
                return voltage, history
            if history[-1] > _DIVERGED * max(history[0], 1):
                break
            try:
                step[unknown] = jacobian.solve(voltage, power, mismatch)
            except RuntimeError:  # SuperLU's word for a singular matrix
                break
            if not np.all(np.abs(step) < _DIVERGED):
                break
            turn, growth = step.reshape(2, -1)
            voltage = voltage * (1 + growth) * np.exp(1j * turn)
        raise NoSolutionError(
            f"The load flow found no solution: in {len(history) - 1} iterations the mismatch never "
            f"fell below {quantity(min(history), 'per unit', 2)}. Most likely the load is more "
            "than the network can carry, which is voltage collapse.",
            history,
        )
