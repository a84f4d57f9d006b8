"""Newton-Raphson on the power balance of every bus, in polar form and per unit."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.sparse import csc_array, csr_array
from scipy.sparse.linalg import SuperLU, splu

from linelab.errors import VoltageCollapseError
from linelab.quantities import BoolArray, ComplexArray

_DIVERGED = 1e6  # times the first mismatch
_SHRINKING = 0.6  # a step over the one before; even at the nose, Newton's steps halve
_PATIENCE = 40  # halvings, which take any step down to rounding error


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

        self.factored: tuple[ComplexArray, SuperLU] | None = None

    def factorise(self, voltage: ComplexArray, power: ComplexArray) -> SuperLU:
        terms = voltage[self.i] * np.conj(self.y * voltage[self.k])
        own = self.diagonal * power[self.i]
        by_angle, by_size = 1j * (own - terms), own + terms
        entries = np.concatenate([by_angle.real, by_size.real, by_angle.imag, by_size.imag])
        self.matrix.data = entries[self.source]
        # These settings suit a symmetric pattern with only a few entries in each row.
        factors = splu(self.matrix, "MMD_AT_PLUS_A", diag_pivot_thresh=1e-6, relax=1, panel_size=1)
        self.factored = voltage, factors
        return factors


@dataclass(frozen=True)
class Balance:
    """The equations V (Y V)* = generation − load.

    `free` marks every bus whose angle is unknown, and `regulated` every one whose |V| is known.
    """

    admittance: csr_array
    generation: ComplexArray
    load: ComplexArray
    free: BoolArray
    regulated: BoolArray
    tolerance: float
    max_iterations: int

    @cached_property
    def _unknown(self) -> BoolArray:
        return np.concatenate([self.free, ~self.regulated])

    @cached_property
    def _jacobian(self) -> _Jacobian:
        return _Jacobian(self.admittance, self._unknown)

    def supplied(self, voltage: ComplexArray) -> ComplexArray:
        """What each bus would have to generate for these voltages to hold."""
        return voltage * np.conj(self.admittance @ voltage) + self.load

    def iterate(
        self, voltage: ComplexArray, withheld: ComplexArray | None = None
    ) -> tuple[ComplexArray, list[float], bool]:
        """From the guess `voltage`: the last voltages, each largest mismatch, and if they solve.

        With some power `withheld`, the guess is the solution for a little less load. Then every
        step must be well short of the one before, so as not to stray to another solution.
        """
        unknown, jacobian, following = self._unknown, self._jacobian, withheld is not None
        given = self.generation - self.load - (0 if withheld is None else withheld)
        # Beside a very short branch, rounding alone leaves more than the tolerance.
        rounding = 8 * np.finfo(float).eps * np.bincount(jacobian.i, np.abs(jacobian.y))
        rounding *= np.abs(voltage).max() ** 2 if following else 1
        allowed = np.maximum(self.tolerance, np.concatenate([rounding, rounding])[unknown])
        step, longest = np.zeros(unknown.size), _SHRINKING if following else _DIVERGED
        history: list[float] = []
        for _ in range(1 + (_PATIENCE if following else self.max_iterations)):
            power = voltage * np.conj(self.admittance @ voltage)
            missing = given - power
            mismatch = np.concatenate([missing.real, missing.imag])[unknown]
            errors = np.abs(mismatch)
            history.append(float(errors.max(initial=0)))
            if (errors <= allowed).all():
                return voltage, history, True
            if history[-1] > _DIVERGED * max(history[0], 1):
                break
            try:
                step[unknown] = jacobian.factorise(voltage, power).solve(mismatch)
            except RuntimeError:  # SuperLU's word for a singular matrix
                break
            if not (length := np.abs(step).max()) < longest:
                break
            longest = max(_SHRINKING * length, 1e-7) if following else longest
            turn, growth = step.reshape(2, -1)
            voltage = voltage * (1 + growth) * np.exp(1j * turn)
        return voltage, history, False

    def reversals(self, voltage: ComplexArray) -> list[int] | None:
        """The unknowns that more P or Q would lower, as the Jacobian's negative pivots show.

        An inductive network has none until it is past a nose. A series capacitor or a resonance
        brings some even with no load. None means that the pivots do not tell.
        """
        if not self._unknown.any():
            return []
        at, factors = self._jacobian.factored or (0 * voltage, None)
        if factors is None or (np.abs(voltage - at) > 1e-3 * np.abs(at)).any():
            try:
                factors = self._jacobian.factorise(voltage, self.supplied(voltage) - self.load)
            except RuntimeError:
                return None
        on_diagonal = (factors.perm_r == factors.perm_c).all()
        return np.flatnonzero(factors.U.diagonal() < 0).tolist() if on_diagonal else None
