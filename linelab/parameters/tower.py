"""Any set of parallel wires over the earth: its matrices, its sequence values and its fields."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from linelab.checks import (
    finite,
    non_negative,
    numbers,
    positive,
    require,
    same_shape,
    single,
    store,
)
from linelab.doubts import quietly
from linelab.errors import InputError, warn
from linelab.lines import Line
from linelab.parameters import fields
from linelab.parameters.doubts import earth_initials, likely_unit
from linelab.parameters.earth import earth_return_impedance
from linelab.parameters.geometry import distances
from linelab.parameters.matrices import incidence, merge_bundles, phase_names, sequence_values
from linelab.parameters.wires import Phase, Wire
from linelab.quantities import ComplexArray, RealArray, Teslas, VoltagePhasor, VoltsPerMetre
from linelab.tables import Table, Tabulated, quantity
from linelab.units import EPSILON_0, MU_0, km, mm

Supply = ArrayLike | Mapping[Any, complex]


@dataclass(frozen=True, repr=False, init=False)
class Tower(Tabulated):
    """The cross-section of an overhead line: a list of `Wire`s over flat, uniform earth.

    The matrices by phase have earth wires eliminated and bundles merged, with the phases in order
    of first appearance. To run two circuits in parallel, give them the same three phase names.
    Each wire is taken as thin beside its distance from the others and from the earth.
    """

    wires: tuple[Wire, ...]

    def __init__(self, wires: Iterable[Wire]) -> None:
        listed = tuple(wires) if isinstance(wires, Iterable) else None
        if listed is None or not all(isinstance(wire, Wire) for wire in listed):
            raise InputError(f"wires is {wires!r:.60}; it must be a flat list of Wires.")
        store(self, wires=listed)
        if not self.phases:
            raise InputError("the number of phases is 0; at least one wire must have a phase.")
        apart, reach = distances(self._centres, self._centres), self._radii[:, None] + self._radii
        for i, j in np.argwhere(np.triu(apart <= reach, 1)):
            one, other = (f"({listed[k].x:.6g}, {listed[k].y:.6g})" for k in (i, j))
            raise InputError(
                f"the distance between the wires at {one} and {other} is {apart[i, j]:.6g} m; it "
                f"must be more than their radii together, {reach[i, j]:.6g} m, or they overlap."
            )
        if initials := earth_initials(self.phases):
            warn(
                f"Each of {initials} is taken as a phase of its own; "
                "for an earth wire, give phase=None."
            )
        gaps = np.diff(np.unique(self._centres.real))
        if len(self.phases) >= 3 and gaps.size >= 2 and np.sort(gaps)[-2] > 100:
            widest = gaps.max()
            warn(f"The step in position x is {widest:.6g} m: {likely_unit(widest, 0.5, 30)}")

    @property
    def phases(self) -> tuple[Phase, ...]:
        """The phases' names, in the order of the rows of `impedance` and `capacitance`."""
        return phase_names(self.wire_phases)

    @property
    def wire_phases(self) -> tuple[Phase, ...]:
        """Each wire's phase (None for an earth wire), as `kron_reduce` and `merge_bundles` ask."""
        return tuple(wire.phase for wire in self.wires)

    def raised(self, height: float) -> "Tower":
        """The same tower with every wire `height` metres higher, or lower if it is negative."""
        rise = single("height", height, "m", finite)
        return Tower(replace(wire, y=wire.y + rise) for wire in self.wires)

    def primitive_impedance(
        self, frequency: ArrayLike = 50, earth_resistivity: ArrayLike = 100, model: str = "carson"
    ) -> ComplexArray:
        """The series impedance matrix with a row for every wire, in Ω/m.

        Z_ij = R_i δ_ij + jωμ₀/2π ln(D′_ij / D_ij) + the `earth_return_impedance` by `model`
        ("carson" or "complex_depth"). D′ is the distance to an image and D_ii is the GMR.
        """
        f = positive("frequency", frequency, "Hz")
        rho = non_negative("earth resistivity", earth_resistivity, "Ω·m")
        same_shape(frequency=f, earth_resistivity=rho)
        x, y = self._centres.real, self._centres.imag
        # Symmetry repeats most of the pairs, and the earth's term is the costly one.
        pairs, index = np.unique(y[:, None] + y + 1j * np.abs(x[:, None] - x), return_inverse=True)
        earth = earth_return_impedance(pairs.real, pairs.imag, f[..., None], rho[..., None], model)
        air = self._logarithms([wire.conductor.gmr for wire in self.wires])
        return (
            np.diag([wire.conductor.resistance for wire in self.wires])
            + 1j * f[..., None, None] * MU_0 * air
            + earth[..., index.reshape(air.shape)]
        )

    def potential_coefficients(self) -> RealArray:
        """P_ij = ln(D′_ij / D_ij) / 2πε₀ for every wire, in m/F; D_ii is the wire's radius."""
        return self._logarithms(self._radii) / (2 * np.pi * EPSILON_0)

    def impedance(
        self, frequency: ArrayLike = 50, earth_resistivity: ArrayLike = 100, model: str = "carson"
    ) -> ComplexArray:
        """The series impedance matrix by phase, in Ω/m, at `frequency` (Hz).

        `earth_resistivity` is in Ω·m, and 0 is a perfect earth. Arrays of either add leading axes.
        The conductors' resistances and GMRs are held fixed: only the earth's skin effect follows
        the frequency.
        """
        primitive = self.primitive_impedance(frequency, earth_resistivity, model)
        return merge_bundles(primitive, self.wire_phases).astype(complex, copy=False)

    def capacitance(self) -> RealArray:
        """Maxwell's capacitance matrix by phase, in F/m: q = C v, negative off the diagonal."""
        coefficients = merge_bundles(self.potential_coefficients(), self.wire_phases)
        return np.linalg.inv(coefficients.astype(np.float64))

    def line(
        self, length: ArrayLike, frequency: ArrayLike = 50, earth_resistivity: ArrayLike = 100
    ) -> Line:
        """A transposed three-phase `Line` of this cross-section, `length` m long: z₁ and jωC₁."""
        self._require_three_phases("to make a Line")
        _, z = sequence_values(self.impedance(frequency, earth_resistivity))
        _, c = sequence_values(self.capacitance())
        # Rounding can leave a lossless line's resistance a hair below zero.
        z = np.maximum(z.real, 0) + 1j * z.imag
        with quietly():  # the conductors have been judged, and the frequency may be any
            return Line(
                z=z, y=2j * np.pi * np.asarray(frequency) * c, length=numbers("length", length)
            )

    def charges(self, voltage: Supply) -> ComplexArray:
        """The r.m.s. phasor of the charge on every wire, earth wires included, in C/m.

        `voltage` is a balanced line-to-line voltage, with the first phase at angle 0. For any
        other supply, or other than three phases, map each phase to its phasor to earth:
        `{"a": 127e3, "b": 0, "c": 0}`.
        """
        to_earth = self._phasors("voltage", voltage, "V", 1 / np.sqrt(3))
        on_wires = to_earth @ incidence(self.wire_phases).T
        return on_wires @ np.linalg.inv(self.potential_coefficients())

    def potential(self, x: ArrayLike, y: ArrayLike, voltage: Supply) -> VoltagePhasor:
        """The r.m.s. phasor of the potential at (x, y), in V. `voltage` is as for `charges`."""
        charges = self.charges(voltage)
        return fields.potential(_points(x, y, charges), self._centres, self._radii, charges)

    def electric_field(self, x: ArrayLike, y: ArrayLike, voltage: Supply) -> VoltsPerMetre:
        """The r.m.s. field √(|E_x|² + |E_y|²) at (x, y), in V/m. `voltage` is as for `charges`."""
        charges = self.charges(voltage)
        at = _points(x, y, charges)
        e_x, e_y = fields.electric_field(at, self._centres, self._radii, charges)
        in_air = np.all(np.abs(at[..., None] - self._centres) >= self._radii * (1 - 1e-9), axis=-1)
        return np.hypot(np.abs(e_x), np.abs(e_y)) * in_air

    def magnetic_field(self, x: ArrayLike, y: ArrayLike, current: Supply) -> Teslas:
        """The r.m.s. flux density √(|B_x|² + |B_y|²) at (x, y), in T.

        `current` is the balanced current in each phase (A), or maps each phase to its phasor.
        A phase's wires share its current equally; the earth and the earth wires carry none.
        """
        members = incidence(self.wire_phases)
        currents = self._phasors("current", current, "A", 1) @ (members / members.sum(axis=0)).T
        at = _points(x, y, currents)
        b_x, b_y = fields.magnetic_field(at, self._centres, self._radii, currents)
        return np.hypot(np.abs(b_x), np.abs(b_y))

    def surface_gradient(self, voltage: Supply) -> RealArray:
        """The greatest r.m.s. field on every wire, in V/m. `voltage` is as for `charges`."""
        return fields.surface_gradient(self._centres, self._radii, self.charges(voltage))

    def table(self) -> Table:
        rows = [
            (
                "earth wire" if wire.phase is None else str(wire.phase),
                *(quantity(value) for value in (wire.x, wire.y)),
                *(quantity(size / mm) for size in (wire.conductor.radius, wire.conductor.gmr)),
                quantity(wire.conductor.resistance * km),
            )
            for wire in self.wires
        ]
        return Table(rows, ("Phase", "x, m", "y, m", "Radius, mm", "GMR, mm", "R, Ω/km"))

    @property
    def _centres(self) -> ComplexArray:
        return np.array([complex(wire.x, wire.y) for wire in self.wires])

    @property
    def _radii(self) -> RealArray:
        return np.array([wire.conductor.radius for wire in self.wires])

    def _logarithms(self, own_distances: ArrayLike) -> RealArray:
        centres = self._centres
        direct = distances(centres, centres) + np.diag(own_distances)
        return np.log(distances(centres, centres.conj()) / direct)

    def _require_three_phases(self, purpose: str) -> None:
        require("the number of phases", len(self.phases), len(self.phases) == 3, f"3 {purpose}")

    def _phasors(self, name: str, supply: Supply, unit: str, scale: float) -> ComplexArray:
        """One phasor for each phase, along the last axis."""
        if isinstance(supply, Mapping):
            if set(supply) != set(self.phases):
                named, wanted = list(supply), list(self.phases)
                raise InputError(f"{name} names the phases {named}; it must name {wanted}.")
            values = [finite(name, supply[phase], unit, complex) for phase in self.phases]
            same_shape(**{f"{name} {k}": value for k, value in enumerate(values)})
            return np.stack(np.broadcast_arrays(*values), axis=-1)
        self._require_three_phases(f"for a balanced {name}; or map each phase to its phasor")
        size = scale * non_negative(name, supply, unit)
        return size[..., None] * np.exp(-2j * np.pi / 3 * np.arange(3))


def _points(x: ArrayLike, y: ArrayLike, sources: ComplexArray) -> ComplexArray:
    across, up = finite("position x", x, "m"), non_negative("height y", y, "m")
    same_shape(x=across, y=up, supply=sources[..., 0])
    return np.asarray(across + 1j * up)
