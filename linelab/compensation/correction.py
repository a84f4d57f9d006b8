"""Power-factor correction: the size of a bank, and what it frees."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from linelab.checks import (
    non_negative,
    numbers,
    one_of,
    positive,
    require,
    require_kind,
    same_shape,
)
from linelab.doubts import doubt, load_doubts
from linelab.errors import InputError
from linelab.networks import LoadFlow, Network, load_flow
from linelab.power import complex_power, load_angle
from linelab.quantities import ComplexPower, Farads, Ratio, Vars
from linelab.tables import Table, Tabulated, quantity


def _cos_phi(power: ComplexPower) -> str:
    cosine = quantity(np.cos(np.angle(power)), digits=3)
    if np.size(power) != 1 or np.abs(power.imag) <= 1e-9 * np.abs(power):
        return cosine
    return f"{cosine} {'lagging' if power.imag > 0 else 'leading'}"


@dataclass(frozen=True, repr=False)
class Correction(Tabulated):
    """The P + jQ (VA) that the supply delivers `before` and `after` a `device` is added."""

    before: ComplexPower
    after: ComplexPower
    device: str

    @property
    def rating(self) -> Vars:
        """The size of the capacitor or reactor in var, never negative."""
        return np.abs(self.after - self.before)

    @property
    def loss_ratio(self) -> Ratio:
        """The losses upstream after over before, at the same voltage: (cos φ₁ / cos φ₂)²."""
        return np.abs(self.after / self.before) ** 2

    def table(self) -> Table:
        both = self.before, self.after
        rows = [
            ("cos φ", *map(_cos_phi, both)),
            ("Active power", *(quantity(power.real, "W") for power in both)),
            ("Reactive power", *(quantity(power.imag, "var") for power in both)),
            ("Apparent power", *(quantity(np.abs(power), "VA") for power in both)),
            ("Losses upstream", "100.0 %", quantity(100 * self.loss_ratio, "%")),
        ]
        title = f"With a {self.device} of {quantity(self.rating, 'var')}"
        return Table(rows, ("", "Before", "After"), title)


def correct_power_factor(
    power: ArrayLike,
    power_factor: ArrayLike,
    target: ArrayLike,
    leading: ArrayLike = False,
    target_leading: ArrayLike = False,
    device: str = "capacitor",
) -> Correction:
    """Size the "capacitor" or "reactor" that takes a load of `power` (W) to the `target` cos φ.

    A capacitor supplies P (tan φ₁ − tan φ₂). A target that needs the other device is refused.
    """
    one_of("device", device, ("capacitor", "reactor"))
    active, goal = positive("power", power, "W"), numbers("the target cos φ", target)
    allowed = "above 0 and at most 1 (a leading one takes target_leading=True, not a sign)"
    require("the target cos φ", goal, (goal > 0) & (goal <= 1), allowed)
    same_shape(power=active, power_factor=load_angle(power_factor, leading), target=goal)
    before, after = np.broadcast_arrays(
        complex_power(active, power_factor, leading), complex_power(active, goal, target_leading)
    )
    wrong = after.imag > before.imag if device == "capacitor" else after.imag < before.imag
    if wrong.any():
        other = "reactor" if device == "capacitor" else "capacitor"
        raise InputError(
            f"the target cos φ is {_cos_phi(after[wrong][0])} and the load's is "
            f"{_cos_phi(before[wrong][0])}; that change needs a {other}, not a {device}."
        )
    return Correction(before.copy()[()], after.copy()[()], device)


def bank_capacitance(
    rating: ArrayLike, voltage: ArrayLike, connection: str = "star", frequency: ArrayLike = 50
) -> Farads:
    """Each of the three capacitors (F) of a bank of `rating` (var) at `voltage` (V, line to line).

    C = Q / (ω U²) in "star". In "delta" each sees √3 times the voltage, so a third will do.
    """
    one_of("connection", connection, ("star", "delta"))
    q, u = non_negative("rating", rating, "var"), positive("voltage", voltage, "V")
    omega = 2 * np.pi * positive("frequency", frequency, "Hz")
    same_shape(rating=q, voltage=u, frequency=omega)
    doubt(*load_doubts(u, q))
    return q / (omega * u**2) / (3 if connection == "delta" else 1)


@dataclass(frozen=True, repr=False)
class Placements(Tabulated):
    """For each scheme by name, its load flow and the `installed` rating of its banks in var."""

    flows: dict[str, LoadFlow]
    installed: dict[str, float]

    def table(self) -> Table:
        rows = [
            (
                name,
                quantity(self.installed[name], "var"),
                quantity(flow.loss, "W"),
                quantity(np.abs(flow.voltage[flow.voltage != 0]).min(), "pu"),
                _cos_phi(flow.generation.sum()),
            )
            for name, flow in self.flows.items()
        ]
        return Table(rows, ("Scheme", "Banks", "Losses", "Lowest voltage", "cos φ at the source"))


def compare_placements(network: Network, schemes: Mapping[str, Mapping[int, float]]) -> Placements:
    """Solve the network with each scheme's banks: `{"none": {}, "central": {2: 300 * kvar}}`.

    A scheme maps bus numbers to ratings in var at 1 per unit. A bank's output goes as U².
    """
    require_kind("network", network, Network)
    flows, installed = {}, {}
    shunts = {bus.number: bus.shunt for bus in network.buses}
    for name, banks in schemes.items():
        if not isinstance(banks, Mapping):
            raise InputError(f"scheme {name!r} is {banks!r:.60}; it must map buses to ratings.")
        fitted = network
        for bus, rating in banks.items():
            size = non_negative(f"the rating at bus {bus}", rating, "var")
            fitted = fitted.with_bus(bus, shunt=shunts.get(bus, 0) - 1j * size)
        flows[name], installed[name] = load_flow(fitted), float(sum(banks.values()))
    return Placements(flows, installed)
