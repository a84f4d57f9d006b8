"""A level span, hanging as a linear elastic catenary, and its change of state."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from linelab.checks import non_negative, positive, require, same_shape, store
from linelab.doubts import doubt, quietly
from linelab.parameters.bisection import rising_root
from linelab.parameters.resistance import celsius
from linelab.quantities import Celsius, Metres, Newtons, Real
from linelab.tables import Table, Tabulated, quantity

DEEPEST = 5.0  # of w·S/2H: a sag of seven times the span


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class Span(Tabulated):
    """One conductor between two level supports `length` apart (m), in one state.

    The state is its `weight` (N/m), its horizontal `tension` (N) and its `temperature` (°C).
    The conductor has the `stiffness` EA (N), the `expansion` α (per kelvin) and the breaking
    `strength` (N). It is taken as elastic, although real ones creep and yield.
    """

    length: Metres
    weight: Real
    tension: Newtons
    temperature: Celsius
    stiffness: Newtons
    expansion: Real
    strength: Newtons

    def __post_init__(self) -> None:
        store(
            self,
            length=positive("length", self.length, "m"),
            weight=positive("weight", self.weight, "N/m"),
            tension=positive("tension", self.tension, "N"),
            temperature=celsius("temperature", self.temperature),
            stiffness=positive("stiffness", self.stiffness, "N"),
            expansion=non_negative("expansion", self.expansion, "/K"),
            strength=positive("strength", self.strength, "N"),
        )
        same_shape(**vars(self))
        hangs = self._slackness < DEEPEST
        require("tension", self.tension, hangs, "in N, not kN, and hold the span up", "N")
        pull = self.support_tension
        allowed = "below the conductor's strength, or the span breaks"
        require("tension at the supports", pull, pull < self.strength, allowed, "N")
        stretch, reach = self.strength / self.stiffness, self.strength / self.weight
        doubt(
            ("The length", self.length, "m", 5, 6000, "it should be in metres."),
            ("The expansion", self.expansion, "/K", 1e-7, 1e-4, "aluminium's is 23e-6."),
            ("The strain at breaking", stretch, "", 5e-4, 0.05, "are EA and the strength in N?"),
            ("The temperature", self.temperature, "°C", 0, 250, "is it in kelvin?"),
            ("The strength over the weight", reach, "m", 0, 4e4, "is the weight in kg/m, not N/m?"),
            ("The sag", self.sag / self.length, "of the span", 0, 0.2, "is the tension in N?"),
        )

    @property
    def _slackness(self) -> Real:
        return self.weight * self.length / (2 * self.tension)

    @property
    def sag(self) -> Metres:
        """How far the middle hangs below the supports, in the plane of the load."""
        return 2 * self.tension / self.weight * np.sinh(self._slackness / 2) ** 2

    @property
    def support_tension(self) -> Newtons:
        """The greatest tension, which is at the ends."""
        return self.tension + self.weight * self.sag

    def at(self, temperature: ArrayLike, weight: ArrayLike | None = None) -> "Span":
        """The same span at another `temperature` (°C) and, with ice or wind, `weight` (N/m)."""
        t = celsius("temperature", temperature)
        w = self.weight if weight is None else positive("weight", weight, "N/m")
        same_shape(new_temperature=t, new_weight=w, **vars(self))
        doubt(("The temperature", t, "°C", 0, 250, "is it in kelvin?"))

        def unstretched(u: Real, weight: Real) -> Real:
            """The conductor's length with no tension, in spans, if it hangs with w·S/2H = u."""
            return np.sinh(u) / u / (1 + weight * self.length / (2 * u * self.stiffness))

        growth = np.exp(self.expansion * (t - self.temperature))  # so that cooling undoes heating
        target = unstretched(self._slackness, self.weight) * growth
        reached = target < unstretched(DEEPEST, w)
        require("temperature", t, reached, "one at which this span can still hang", "°C")
        u = rising_root(lambda u: unstretched(u, w) - target, 0, DEEPEST)
        with quietly():
            return replace(self, temperature=t, weight=w, tension=w * self.length / (2 * u))

    def table(self) -> Table:
        columns = {
            "Temperature": (self.temperature, "°C"),
            "Weight": (self.weight, "N/m"),
            "Horizontal tension": (self.tension / 1000, "kN"),
            "Sag": (self.sag, "m"),
            "Strength used": (100 * self.support_tension / self.strength, "%"),
        }
        values, units = zip(*columns.values(), strict=True)
        rows = [list(map(quantity, state, units)) for state in np.broadcast(*values)]
        return Table(rows, list(columns))
