"""What a load flow returns."""

from dataclasses import dataclass

import numpy as np

from linelab.networks.network import Network
from linelab.quantities import BoolArray, ComplexArray, RealArray
from linelab.tables import Table, Tabulated, phasor, quantity


@dataclass(frozen=True, repr=False)
class LoadFlow(Tabulated):
    """A solved network. Arrays follow the order of its buses, generators and branches.

    `voltage` is complex, in per unit, and 0 at an isolated bus. `generation` is each generator's
    P + jQ in VA, and `limited` says which are held at a reactive limit. `start_power` and
    `end_power` flow into each branch from its two buses, in VA.

    `mismatches` has the largest power mismatch, in per unit, at the start and after each
    iteration. It jumps up again each time that reactive limits call for a new solution.
    """

    network: Network
    voltage: ComplexArray
    generation: ComplexArray
    limited: BoolArray
    start_power: ComplexArray
    end_power: ComplexArray
    mismatches: RealArray
    iterations: int

    @property
    def branch_loss(self) -> ComplexArray:
        """P + jQ absorbed by each branch, in VA."""
        loss = self.start_power + self.end_power
        # Rounding would leave an idle branch giving out a few nanowatts.
        return loss - loss.real * (np.abs(loss.real) < 1e-13 * self.network.base_power)

    @property
    def loss(self) -> float:
        """The active power lost in all the branches, in W."""
        return float(self.branch_loss.real.sum())

    def table(self) -> Table:
        """Each bus's voltage, load and generation."""
        made: dict[int, complex] = {}
        for generator, power in zip(self.network.generators, self.generation, strict=True):
            made[generator.bus] = made.get(generator.bus, 0) + power
        rows = [
            (
                f"{bus.number} {bus.name}".strip(),
                phasor(voltage, "pu", 5) if voltage else "isolated",
                self._power(bus.load if voltage else 0),
                self._power(made.get(bus.number, 0)),
            )
            for bus, voltage in zip(self.network.buses, self.voltage, strict=True)
        ]
        loss = quantity(self._rounded(self.loss), "W")
        title = f"Losses: {loss}. Iterations: {self.iterations}."
        return Table(rows, ("Bus", "Voltage", "Load", "Generation"), title)

    def branch_table(self) -> Table:
        """The power that each branch takes from its start, delivers to its end and absorbs."""
        flows = zip(self.start_power, -self.end_power, self.branch_loss, strict=True)
        rows = [
            (
                f"{branch.start} → {branch.end} {branch.name}".strip(),
                *(self._power(power) if branch.in_service else "open" for power in powers),
            )
            for branch, powers in zip(self.network.branches, flows, strict=True)
        ]
        return Table(rows, ("Branch", "Sent", "Delivered", "Absorbed"))

    def generator_table(self) -> Table:
        """Each generator's output, and how it stands against its reactive limits."""
        rows = []
        outputs = zip(self.network.generators, self.generation, self.limited, strict=True)
        for generator, power, limited in outputs:
            excess = power.imag - np.clip(power.imag, generator.q_min, generator.q_max)
            state = "beyond its limit" if self._rounded(excess) else "within its limits"
            state = "held at its limit" if limited else state
            label = f"{generator.bus} {generator.name}".strip()
            rows.append((label, self._power(power), state if generator.in_service else "off"))
        return Table(rows, ("At bus", "Output", "Reactive power"))

    def _rounded(self, power: float) -> float:
        """Hide what is only the iteration's residue."""
        return power if abs(power) > 1e-9 * self.network.base_power else 0

    def _power(self, power: complex) -> str:
        p, q = self._rounded(power.real), self._rounded(power.imag)
        return f"{quantity(p, 'W')}, {quantity(q, 'var')}" if p or q else "0"
