"""A network as a bare graph: who is still supplied when branches fail."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from math import dist

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components

from linelab.checks import finite, one_of, store
from linelab.errors import InputError
from linelab.tables import Table, Tabulated, quantity
from linelab.units import km

Link = tuple[str, str]

_TOWN = {
    "S": (0, 0),
    "A": (2, 2),
    "B": (5, 2),
    "C": (8, 1),
    "D": (8, -1),
    "E": (5, -2),
    "F": (2, -2),
}
_EXAMPLES = {
    "radial": "SA SB SC SD SE SF",
    "tree": "SA AB BC CD BE AF",
    "looped": "SA AB BC CD DE EF FS",
    "meshed": "SA AB BC CD DE EF FS SB BE AF",
}


@dataclass(frozen=True, repr=False)
class Topology(Tabulated):
    """Named `nodes` at (x, y) in metres, joined by `branches` such as ("A", "B").

    `sources` names the nodes that feed the rest. The `normally_open` branches carry nothing
    until an operator closes them. List a pair twice for a double circuit. Only connection is
    judged: whether what is left can carry the load is a question for `load_flow`.
    """

    nodes: Mapping[str, tuple[float, float]]
    branches: Sequence[Link]
    sources: Sequence[str]
    normally_open: Sequence[Link] = ()

    def __post_init__(self) -> None:
        if not isinstance(self.nodes, Mapping):
            raise InputError(f"nodes is {self.nodes!r:.60}; it must map each name to its (x, y).")
        for name, place in self.nodes.items():
            if finite(f"the position of {name}", place, "m").shape != (2,):
                raise InputError(f"the position of {name} is {place!r}; it must be (x, y).")
        for field in ("branches", "sources", "normally_open"):
            if not isinstance(given := getattr(self, field), Iterable):
                raise InputError(f"{field} is {given!r:.60}; it must be a list.")
        sources = (self.sources,) if isinstance(self.sources, str) else tuple(self.sources)
        if not sources:
            raise InputError("sources is empty; it must name at least one node.")
        for source in sources:
            one_of("a source", source, self.nodes)
        store(self, nodes=dict(self.nodes), sources=sources)
        for field in ("branches", "normally_open"):
            store(self, **{field: tuple(map(self._link, getattr(self, field)))})
        self._without(self.normally_open)

    @classmethod
    def example(cls, kind: str) -> "Topology":
        """A source S and six loads A to F, wired as "radial", "tree", "looped" or "meshed".

        The radial network gives each load its own line. The loop is run open between C and D.
        """
        one_of("kind", kind, _EXAMPLES)
        nodes = {name: (x * km, y * km) for name, (x, y) in _TOWN.items()}
        branches = [(start, end) for start, end in map(tuple, _EXAMPLES[kind].split())]
        return cls(nodes, branches, ["S"], [("C", "D")] if kind == "looped" else [])

    @property
    def length(self) -> float:
        """The length of all the branches as straight lines, in m: a first measure of cost."""
        return sum(dist(self.nodes[start], self.nodes[end]) for start, end in self.branches)

    def unsupplied(self, *outages: Link | str, switching: bool = True) -> tuple[str, ...]:
        """The nodes with no path to a source once these branches, or whole nodes, have failed.

        With `switching` the normally open branches have been closed; without it, the answer is
        for the moment just after the fault.
        """
        failed = [outage for outage in outages if isinstance(outage, str)]
        for node in failed:
            one_of("a failed node", node, self.nodes)
        links = [self._link(outage) for outage in outages if not isinstance(outage, str)]
        closed = self._without(links)
        for tie in () if switching else self.normally_open:
            _remove(closed, tie)
        place = {name: index for index, name in enumerate(self.nodes)}
        pairs = [(place[a], place[b]) for a, b in closed if a not in failed and b not in failed]
        starts, ends = np.array(pairs, int).reshape(-1, 2).T
        graph = csr_array((np.ones(len(pairs)), (starts, ends)), shape=(len(place), len(place)))
        _, island = connected_components(graph, directed=False)
        live = {island[place[source]] for source in self.sources if source not in failed}
        return tuple(name for name in self.nodes if island[place[name]] not in live)

    def survivable(self, switching: bool = True) -> tuple[Link, ...]:
        """The branches that can fail, one at a time, with nobody left unsupplied."""
        return tuple(b for b in self.branches if not self.unsupplied(b, switching=switching))

    def table(self) -> Table:
        """Who loses supply for each single outage."""
        rows = [
            (
                "–".join(map(str, branch)),
                *(
                    ", ".join(map(str, self.unsupplied(branch, switching=switching))) or "nobody"
                    for switching in (False, True)
                ),
            )
            for branch in self.branches
        ]
        header = ("Outage", "Cut off at once", "Still off after switching")
        return Table(rows, header, f"{quantity(self.length, 'm')} of line")

    def _link(self, pair: Link) -> Link:
        if not isinstance(pair, tuple | list) or len(pair) != 2 or pair[0] == pair[1]:
            raise InputError(f"a branch is {pair!r:.60}; it must be a pair of different nodes.")
        for node in pair:
            one_of("a branch's end", node, self.nodes)
        return pair[0], pair[1]

    def _without(self, links: Iterable[Link]) -> list[Link]:
        left = list(self.branches)
        for link in links:
            if not _remove(left, link):
                raise InputError(f"the branch is {link!r}; it must be one of {left}.")
        return left


def _remove(links: list[Link], link: Link) -> bool:
    """Take out one branch between these two nodes, if there is one."""
    for candidate in (link, link[::-1]):
        if candidate in links:
            links.remove(candidate)
            return True
    return False
