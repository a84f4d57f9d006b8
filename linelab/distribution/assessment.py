"""The verdict on one conductor for a feeder, and the choice among several."""

from dataclasses import dataclass

from linelab.errors import InputError
from linelab.tables import Table, Tabulated, quantity
from linelab.units import mm2


@dataclass(frozen=True, repr=False)
class Assessment(Tabulated):
    """How one conductor of this `section` (m²) does on a feeder, in the heaviest year.

    `current_density` is in A/m² and `loss` in W. `drop` is (|U_S| − |U_R|) / |U_R|.
    `annual_cost` is for the whole length. `checks` maps "current density", "ampacity" and
    "voltage drop" to True or False, or to None where there is no limit to check against.
    """

    name: str
    section: float
    current_density: float
    drop: float
    loss: float
    annual_cost: float
    checks: dict[str, bool | None]

    @property
    def failures(self) -> tuple[str, ...]:
        """The checks that it fails."""
        return tuple(check for check, verdict in self.checks.items() if verdict is False)

    def table(self) -> Table:
        return Shortlist((self,)).table()


@dataclass(frozen=True, repr=False)
class Shortlist(Tabulated):
    """Conductors side by side, from the smallest section to the largest."""

    assessments: tuple[Assessment, ...]

    @property
    def best(self) -> Assessment:
        """The one with the least annual cost among those that fail no check."""
        sound = [each for each in self.assessments if not each.failures]
        if not sound:
            largest = self.assessments[-1]
            raise InputError(
                f"No conductor passes every check: even {largest.name} fails on "
                f"{' and '.join(largest.failures)}. The feeder needs a larger conductor, a higher "
                "voltage or a second circuit."
            )
        return min(sound, key=lambda each: each.annual_cost)

    def table(self) -> Table:
        words = {True: "passes", False: "fails", None: "unknown"}
        rows = [
            (
                each.name,
                quantity(each.section / mm2, "mm²"),
                f"{quantity(each.current_density * mm2, 'A/mm²')}, "
                + words[each.checks["current density"]],
                words[each.checks["ampacity"]],
                f"{quantity(100 * each.drop, '%', 3)}, {words[each.checks['voltage drop']]}",
                quantity(each.loss, "W"),
                quantity(each.annual_cost),
            )
            for each in self.assessments
        ]
        header = "Conductor", "Section", "Current density", "Ampacity", "Drop", "Peak loss"
        title = ""
        if len(rows) > 1:
            found = any(not each.failures for each in self.assessments)
            title = f"Best choice: {self.best.name}" if found else "No conductor passes every check"
        return Table(rows, (*header, "Annual cost"), title)
