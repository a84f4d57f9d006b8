"""A network as arrays, and its bus admittance matrix."""

from collections.abc import Sequence
from operator import attrgetter
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.sparse import csr_array

from linelab.checks import require_kind
from linelab.networks.network import Network
from linelab.quantities import ComplexArray, NumberArray


def column(items: Sequence[object], field: str, dtype: type = float) -> NDArray[Any]:
    return np.fromiter(map(attrgetter(field), items), dtype, len(items))


class Wiring:
    """Where each generator and branch is joined, by position in the list of buses."""

    def __init__(self, network: Network) -> None:
        require_kind("network", network, Network)
        buses, generators, branches = network.buses, network.generators, network.branches
        self.numbers = column(buses, "number", int)
        self.kinds = column(buses, "kind", object)
        self.live = self.kinds != "isolated"
        order = np.argsort(self.numbers)
        self.site, self.start, self.end = (
            order[np.searchsorted(self.numbers, column(items, field, int), sorter=order)]
            for items, field in ((generators, "bus"), (branches, "start"), (branches, "end"))
        )
        self.running = column(generators, "in_service", bool) & self.live[self.site]
        self.closed = (
            column(branches, "in_service", bool) & self.live[self.start] & self.live[self.end]
        )
        self.shunt = np.conj(column(buses, "shunt", complex)) * self.live / network.base_power
        self.shift = column(branches, "shift")
        self.series = self.closed / np.where(self.closed, column(branches, "impedance", complex), 1)
        own = self.series + self.closed * column(branches, "admittance", complex) / 2
        ratio = column(branches, "tap") * np.exp(1j * self.shift)
        self.blocks = np.array(
            [[own / np.abs(ratio) ** 2, -self.series / np.conj(ratio)], [-self.series / ratio, own]]
        )

    def assemble(self, blocks: NumberArray, diagonal: NumberArray) -> csr_array:
        """Add each branch's 2 × 2 block into a matrix with a row and a column for each bus."""
        every, start, end = np.arange(diagonal.size), self.start, self.end
        rows = np.concatenate([start, start, end, end, every])
        columns = np.concatenate([start, end, start, end, every])
        entries = np.concatenate([blocks.ravel(), diagonal])
        return csr_array((entries, (rows, columns)), shape=(every.size, every.size))

    def at_buses(self, values: ArrayLike) -> NDArray[Any]:
        """For each bus, the sum of `values` over its running generators."""
        values = np.where(self.running, values, 0)
        totals = np.zeros(self.numbers.size, values.dtype)
        np.add.at(totals, self.site, values)
        return totals

    def branch_powers(self, voltage: ComplexArray) -> ComplexArray:
        """The per-unit power into every branch at its start (row 0) and at its end (row 1)."""
        ends = np.array([voltage[self.start], voltage[self.end]])
        return ends * np.conj((self.blocks * ends).sum(axis=1))


def admittance_matrix(network: Network) -> csr_array:
    """The sparse matrix Y of I = Y V, in per unit and in the order of the network's buses.

    A branch of series admittance y, whole shunt y₀ and ratio μ = tap·exp(j shift) adds
    [[(y + y₀/2) / |μ|², −y / μ*], [−y / μ, y + y₀/2]]. Use `.toarray()` to see it in full.
    """
    wiring = Wiring(network)
    return wiring.assemble(wiring.blocks, wiring.shunt)
