"""What the solvers take as a line: Z(z, s) and Y(z, s) per metre, for any number of wires."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from linelab.checks import finite, positive, require
from linelab.errors import InputError
from linelab.surges._checks import settle, within
from linelab.tables import Table, Tabulated, quantity

# Values of s, in 1/s, that stand for the two limits.
_STEADY, INSTANT = 1e-24, 1e24


class SurgeLine(Tabulated):
    """Coupled wires of one `length`, on which −dV/dz = Z I and −dI/dz = Y V.

    Every result ends in two axes for the wires, even when there is only one wire.
    """

    length: float

    def _series(self, z: Any, s: Any) -> NDArray[Any]:
        """Z for arrays z and s of one shape, which may be real or complex."""
        raise NotImplementedError

    def _shunt(self, z: Any, s: Any) -> NDArray[Any]:
        """Y, likewise."""
        raise NotImplementedError

    def _knots(self) -> NDArray[np.float64]:
        """Positions that between them trace Z and Y; just one if the line is uniform."""
        return np.zeros(1)

    def _pieces(self) -> list[tuple[float, "SurgeLine"]]:
        """The stretches without a joint, each with the position at which it starts."""
        return [(0.0, self)]

    def _landmarks(self) -> list[float]:
        """Places, other than the ends, whose waveforms are always stored in full."""
        return []

    def _fringe(self) -> float:
        """The distance from an end within which the end itself alters Z and Y."""
        return 0.0

    def _largest_cell(self) -> float:
        """The longest cell that still follows the geometry."""
        return self.length

    @cached_property
    def _speed(self) -> float:
        """The fastest mode's speed at the middle."""
        return float(self.speeds(self.length / 2)[0])

    @cached_property
    def wires(self) -> int:
        """The number of wires."""
        return self.inductance_limit(0).shape[-1]

    def _points(self, z: ArrayLike) -> Any:
        return within("z", z, self.length, "m")

    def _tabulate(self, function: Callable[..., Any], z: Any, s: Any) -> NDArray[Any]:
        """`function` at every s (leading axes) and every z (the axes after them)."""
        return function(*np.broadcast_arrays(z, np.reshape(s, np.shape(s) + (1,) * np.ndim(z))))

    def impedance(self, z: ArrayLike, frequency: ArrayLike) -> NDArray[np.complex128]:
        """Z = R + jωL in Ω/m at z (m) and frequency (Hz), with axes [frequency, z, wire, wire]."""
        s = 2j * np.pi * positive("frequency", frequency, "Hz")
        return self._tabulate(self._series, self._points(z), s)

    def admittance(self, z: ArrayLike, frequency: ArrayLike) -> NDArray[np.complex128]:
        """Y = G + jωC in S/m at z (m) and frequency (Hz), with axes [frequency, z, wire, wire]."""
        s = 2j * np.pi * positive("frequency", frequency, "Hz")
        return self._tabulate(self._shunt, self._points(z), s)

    def inductance_limit(self, z: ArrayLike = 0) -> NDArray[np.float64]:
        """L in H/m at infinite frequency; over perfect earth, at every frequency."""
        return self._tabulate(self._series, self._points(z), INSTANT).real / INSTANT

    def capacitance_limit(self, z: ArrayLike = 0) -> NDArray[np.float64]:
        """C in F/m at infinite frequency; for overhead wires, at every frequency."""
        return self._tabulate(self._shunt, self._points(z), INSTANT).real / INSTANT

    def speeds(self, z: ArrayLike = 0) -> NDArray[np.float64]:
        """The speeds 1/√eig(LC) in m/s of the modes' fronts, fastest first, along the last axis."""
        product = self.inductance_limit(z) @ self.capacitance_limit(z)
        return np.sort(np.linalg.eigvals(product).real) ** -0.5

    def surge_impedance(self, z: ArrayLike = 0) -> NDArray[np.float64]:
        """The matrix (LC)^(−1/2) L in Ω that a steep front meets: √(L/C) for one wire."""
        root = np.linalg.cholesky(self.inductance_limit(z))
        values, vectors = np.linalg.eigh(root.mT @ self.capacitance_limit(z) @ root)
        modes = root @ vectors
        return modes / np.sqrt(values)[..., None, :] @ modes.mT

    def table(self) -> Table:
        """The line's size, and how a steep front travels at its middle."""
        middle = self.length / 2
        rows = {
            "wires": self.wires,
            "length": quantity(self.length, "m"),
            "surge impedance": quantity(np.diag(self.surge_impedance(middle)), "Ω"),
            "speed": quantity(self.speeds(middle) / 1e6, "m/µs"),
        }
        return Table(rows, title=f"{type(self).__name__}, at its middle")


def _require_definite(name: str, matrix: NDArray[Any], unit: str, strictly: bool) -> None:
    size = np.abs(matrix).max()
    if np.abs(matrix - matrix.mT).max() > 1e-9 * size:
        raise InputError(f"{name} is not symmetric; it must equal its transpose.")
    least = np.linalg.eigvalsh(matrix).min()
    what = name if matrix.shape[-1] == 1 else f"the least eigenvalue of {name}"
    ok = least > 0 if strictly else least >= -1e-12 * size
    require(what, least, ok, "above 0" if strictly else "0 or more", unit)


@dataclass(frozen=True, repr=False)
class UniformLine(SurgeLine):
    """A line with constant R (Ω/m), L (H/m), G (S/m) and C (F/m), and a length in metres.

    For coupled wires give symmetric matrices, C in Maxwell's form. A plain number beside them
    stands for that value on every wire, without coupling.
    """

    resistance: Any
    inductance: Any
    conductance: Any
    capacitance: Any
    length: float

    def __post_init__(self) -> None:
        settle(self, "length", "m")
        units = {"resistance": "Ω/m", "inductance": "H/m", "conductance": "S/m"}
        units["capacitance"] = "F/m"
        values = {name: finite(name, getattr(self, name), unit) for name, unit in units.items()}
        wires = max(1, *(len(value) if value.ndim else 1 for value in values.values()))
        for name, value in values.items():
            if value.shape not in ((), (wires, wires)):
                allowed = f"a number or a {wires} × {wires} matrix"
                raise InputError(f"{name} has shape {value.shape}; it must be {allowed}.")
            strictly = name in ("inductance", "capacitance")
            _require_definite(name, np.atleast_2d(value), units[name], strictly)
            object.__setattr__(self, name, value[()])

    @classmethod
    def lossless(cls, surge_impedance: float, speed: float, length: float) -> "UniformLine":
        """One wire with L = Z/u and C = 1/(Z u), from its surge impedance (Ω) and speed (m/s)."""
        impedance = positive("surge impedance", surge_impedance, "Ω")
        velocity = positive("speed", speed, "m/s")
        return cls(0, impedance / velocity, 0, 1 / (impedance * velocity), length)

    @cached_property
    def _matrices(self) -> list[NDArray[np.float64]]:
        given = (self.resistance, self.inductance, self.conductance, self.capacitance)
        unit = np.eye(max(len(np.atleast_2d(value)) for value in given))
        return [value if np.ndim(value) else value * unit for value in given]

    def _series(self, z: Any, s: Any) -> NDArray[Any]:
        R, L, _, _ = self._matrices
        return R + s[..., None, None] * L

    def _shunt(self, z: Any, s: Any) -> NDArray[Any]:
        _, _, G, C = self._matrices
        return G + s[..., None, None] * C


@dataclass(frozen=True, repr=False)
class VaryingLine(SurgeLine):
    """A line whose Z (Ω/m) and Y (S/m) are your own functions `series(z, s)` and `shunt(z, s)`.

    Each receives arrays of one shape, position z and Laplace variable s = jω, and returns that
    shape (one wire) or that shape plus two axes (a symmetric matrix). They must be smooth over
    1/200 of the length, and Z/s and Y/s must tend to an L and a C as s grows.
    """

    series: Callable[[Any, Any], Any]
    shunt: Callable[[Any, Any], Any]
    length: float

    def __post_init__(self) -> None:
        settle(self, "length", "m")
        inductance = self.inductance_limit(self._knots())
        capacitance = self.capacitance_limit(self._knots())
        if inductance.shape != capacitance.shape:
            sizes = f"{inductance.shape[-1]} and {capacitance.shape[-1]}"
            raise InputError(f"series and shunt describe {sizes} wires; they must agree.")
        _require_definite("inductance", inductance, "H/m", strictly=True)
        _require_definite("capacitance", capacitance, "F/m", strictly=True)

    def _evaluate(self, name: str, z: Any, s: Any) -> NDArray[Any]:
        function = getattr(self, name)
        if not callable(function):
            raise InputError(f"{name} is {function!r:.60}; it must be a function of z and s.")
        value = finite(name, function(z, s), dtype=complex)
        value = value[..., None, None] if value.shape == z.shape else value
        if value.shape != z.shape + value.shape[-1:] * 2:
            allowed = f"{z.shape}, or that and two axes for the wires"
            raise InputError(f"{name} returned shape {value.shape}; it must be {allowed}.")
        return value

    def _series(self, z: Any, s: Any) -> NDArray[Any]:
        return self._evaluate("series", z, s)

    def _shunt(self, z: Any, s: Any) -> NDArray[Any]:
        return self._evaluate("shunt", z, s)

    def _knots(self) -> NDArray[np.float64]:
        return np.linspace(0, self.length, 201)


@dataclass(frozen=True, repr=False, init=False)
class Cascade(SurgeLine):
    """Lines joined end to end, as in `Cascade(overhead, cable)`; z runs through all of them."""

    sections: tuple[SurgeLine, ...]
    length: float

    def __init__(self, *sections: SurgeLine) -> None:
        if not sections or not all(isinstance(section, SurgeLine) for section in sections):
            raise InputError(f"the sections are {sections!r:.60}; give one or more lines.")
        counts = [section.wires for section in sections]
        if len(set(counts)) > 1:
            raise InputError(f"the sections have {counts} wires; they must have the same number.")
        smooth = tuple(piece for section in sections for _, piece in section._pieces())
        object.__setattr__(self, "sections", smooth)
        object.__setattr__(self, "length", sum(section.length for section in smooth))

    def _pieces(self) -> list[tuple[float, SurgeLine]]:
        starts = np.cumsum([0.0, *(section.length for section in self.sections[:-1])])
        return list(zip(starts.tolist(), self.sections, strict=True))

    def _join(self, name: str, z: Any, s: Any) -> NDArray[Any]:
        joined: Any = 0
        for start, piece in self._pieces():
            value = getattr(piece, name)(np.asarray(np.clip(z - start, 0, piece.length)), s)
            joined = np.where((z >= start)[..., None, None], value, joined)
        return joined

    def _series(self, z: Any, s: Any) -> NDArray[Any]:
        return self._join("_series", z, s)

    def _shunt(self, z: Any, s: Any) -> NDArray[Any]:
        return self._join("_shunt", z, s)


def steady_loss(function: Callable[..., Any], z: NDArray[np.float64]) -> NDArray[np.float64]:
    """R or G for direct current, from a line's Z(z, s) or Y(z, s)."""
    loss = function(z, np.full_like(z, _STEADY)).real
    return np.where(np.abs(loss) < 1e-22, 0, loss)
