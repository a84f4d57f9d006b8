"""ABCD two-ports: building them, joining them and solving them from either end."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from linelab.checks import finite, positive, require, same_shape, store
from linelab.doubts import doubt, load_doubts, quietly
from linelab.errors import InputError, VoltageCollapseError
from linelab.lines.operating_point import OperatingPoint
from linelab.power import complex_power, load_angle
from linelab.quantities import Admittance, Complex, ComplexArray, Impedance, Watts
from linelab.tables import Table, Tabulated, phasor, quantity


@dataclass(frozen=True, repr=False)
class TwoPort(Tabulated):
    """One phase of a network: V_S = A V_R + B I_R and I_S = C V_R + D I_R, with B in Ω, C in S.

    Both currents flow towards the load. `first @ second` is the cascade, sending end first.
    """

    a: Complex
    b: Impedance
    c: Admittance
    d: Complex

    def __post_init__(self) -> None:
        for name in "abcd":
            store(self, **{name: finite(name.upper(), getattr(self, name), dtype=complex)})
        same_shape(A=self.a, B=self.b, C=self.c, D=self.d)

    @classmethod
    def series(cls, impedance: ArrayLike) -> TwoPort:
        """An impedance in the path of the current, in Ω."""
        return cls(1, finite("impedance", impedance, "Ω", complex), 0, 1)

    @classmethod
    def shunt(cls, admittance: ArrayLike) -> TwoPort:
        """An admittance from phase to neutral, in S."""
        return cls(1, 0, finite("admittance", admittance, "S", complex), 1)

    @property
    def matrix(self) -> ComplexArray:
        """[[A, B], [C, D]]. Arrays of two-ports add leading axes."""
        entries = np.stack(np.broadcast_arrays(self.a, self.b, self.c, self.d), axis=-1)
        return entries.reshape((*entries.shape[:-1], 2, 2))

    @property
    def determinant(self) -> Complex:
        """AD − BC, which is 1 for any network of R, L and C."""
        return self.a * self.d - self.b * self.c

    def __matmul__(self, other: TwoPort) -> TwoPort:
        if not isinstance(other, TwoPort):
            return NotImplemented
        same_shape(first=self.matrix[..., 0, 0], second=other.matrix[..., 0, 0])
        return TwoPort(
            self.a * other.a + self.b * other.c,
            self.a * other.b + self.b * other.d,
            self.c * other.a + self.d * other.c,
            self.c * other.b + self.d * other.d,
        )

    def parallel(self, other: TwoPort) -> TwoPort:
        """The two-port of this one and `other` joined at both ends."""
        if not isinstance(other, TwoPort):
            kind = type(other).__name__
            raise InputError(f"other is a {kind}; it must be a TwoPort, as from `Line.two_port`.")
        same_shape(first=self.matrix[..., 0, 0], second=other.matrix[..., 0, 0])
        total = self.b + other.b
        # Two links of no impedance share the current in any ratio: take halves.
        links = (self.b == 0) & (other.b == 0) & (self.a == other.a)
        require("B₁ + B₂", total, (total != 0) | links, "other than 0 (a parallel resonance)", "Ω")
        total = np.where(links, 1, total)
        share = np.where(links, 0.5, other.b / total)
        return TwoPort(
            share * self.a + (1 - share) * other.a,
            share * self.b,
            self.c + other.c + (self.a - other.a) * (other.d - self.d) / total,
            share * self.d + (1 - share) * other.d,
        )

    def supply(
        self,
        voltage: ArrayLike,
        power: ArrayLike,
        power_factor: ArrayLike = 1.0,
        leading: ArrayLike = False,
    ) -> OperatingPoint:
        """Solve from the receiving end: the load takes `power` (W) at `voltage` (V)."""
        receiving = positive("voltage", voltage, "V") + 0j
        load = complex_power(power, power_factor, leading)
        same_shape(two_port=self.matrix[..., 0, 0], voltage=receiving, power=load)
        doubt(*load_doubts(receiving, load, self.b))
        current = np.conj(load / (np.sqrt(3) * receiving))
        sending = self.a * receiving + np.sqrt(3) * self.b * current
        resonant = self.a == 0
        return OperatingPoint(
            sending_voltage=sending,
            sending_current=self.c * receiving / np.sqrt(3) + self.d * current,
            receiving_voltage=receiving,
            receiving_current=current,
            no_load_voltage=np.where(resonant, np.inf, sending / np.where(resonant, 1, self.a))[()],
        )

    def feed(
        self,
        sending_voltage: ArrayLike,
        power: ArrayLike,
        power_factor: ArrayLike = 1.0,
        leading: ArrayLike = False,
    ) -> OperatingPoint:
        """Solve from the sending end: its voltage is held, and the load takes `power` (W).

        |U_S| U_R = |A U_R² + B S*| is a quadratic in U_R², and the upper root is the one at
        which networks run. Past `transfer_limit` there is none: `VoltageCollapseError`.
        """
        source = positive("sending voltage", sending_voltage, "V")
        load = complex_power(power, power_factor, leading)
        limit = self.transfer_limit(source, power_factor, leading)
        same_shape(power=load, two_port=limit)
        doubt(*load_doubts(source, load, self.b))
        asked, most = np.broadcast_arrays(load.real, limit)
        if np.any(beyond := asked > most * (1 + 1e-12)):
            raise VoltageCollapseError(
                f"Voltage collapse: the load's power is {quantity(asked[beyond][0], 'W')}, beyond "
                f"the line's limit of {quantity(most[beyond][0], 'W')} at this cos φ and "
                "sending voltage."
            )
        require("A", self.a, self.a != 0, "other than 0 (a resonant line has no steady voltage)")
        half = source**2 / 2 - np.real(self.a * np.conj(self.b) * load)
        root = np.sqrt(np.maximum(half**2 - np.abs(self.a * self.b * load) ** 2, 0))
        with quietly():
            return self.supply(np.sqrt(half + root) / np.abs(self.a), power, power_factor, leading)

    def transfer_limit(
        self, sending_voltage: ArrayLike, power_factor: ArrayLike = 1.0, leading: ArrayLike = False
    ) -> Watts:
        """The most active power that a load of this cos φ can draw, in W.

        P = U_S² cos φ / (2 |A B| (1 + cos(∠B − ∠A − φ))), which is infinite when B = 0.
        """
        source = positive("sending voltage", sending_voltage, "V")
        angle = load_angle(power_factor, leading)
        product = self.a * np.conj(self.b)
        same_shape(two_port=product, sending_voltage=source, power_factor=angle)
        hindrance = 2 * np.maximum(np.abs(product) + np.real(product * np.exp(1j * angle)), 0)
        with np.errstate(divide="ignore"):
            return source**2 * np.cos(angle) / hindrance

    def table(self) -> Table:
        return Table(
            {
                "A": phasor(self.a, digits=5),
                "B": phasor(self.b, "Ω"),
                "C": phasor(self.c, "S"),
                "D": phasor(self.d, digits=5),
            }
        )
