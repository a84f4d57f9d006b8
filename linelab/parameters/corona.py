"""The field at a conductor's surface, and Peek's laws for the inception and loss of corona."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from linelab.checks import non_negative, positive, require, same_shape
from linelab.parameters.geometry import bundle_radius, circumradius, require_apart
from linelab.parameters.resistance import ABSOLUTE_ZERO, celsius
from linelab.quantities import Ratio, Real, Volts, VoltsPerMetre
from linelab.tables import Table, Tabulated, quantity
from linelab.units import cm, km, kV, kW

_BREAKDOWN = 21.1 * kV / cm  # r.m.s., at 25 °C and one atmosphere
_PEEK = 241e-5 * kW / km / kV**2
_ATMOSPHERE = 101_325.0


@dataclass(frozen=True, repr=False)
class Corona(Tabulated):
    """A three-phase line's state of corona, from `peek_corona`. All values are r.m.s.

    `gradient` is the greatest field on a conductor, and corona starts when it reaches
    `inception_gradient`, in V/m. Despite their names, `onset_gradient` and `onset_voltage` (line
    to line) are Peek's lower, *disruptive* values, from which his law counts the loss.
    `loss` is for the three phases, in W/m, and means little below inception. `conductance` is
    the G of each phase that would take as much, loss/U², in S/m.
    """

    gradient: VoltsPerMetre
    onset_gradient: VoltsPerMetre
    onset_voltage: Volts
    loss: Real
    conductance: Real
    inception_gradient: VoltsPerMetre | None = None

    @property
    def margin(self) -> Ratio:
        """1 − gradient / disruptive gradient. It turns negative before corona starts."""
        return 1 - self.gradient / self.onset_gradient

    def table(self) -> Table:
        rows = {"Surface gradient": quantity(self.gradient * cm / kV, "kV/cm")}
        loss = "Peek's loss, three phases"
        if self.inception_gradient is not None:
            rows["Inception gradient"] = quantity(self.inception_gradient * cm / kV, "kV/cm")
            if np.any((self.loss > 0) & (self.gradient < self.inception_gradient)):
                loss += " (not valid below inception)"
        return Table(
            rows
            | {
                "Disruptive gradient": quantity(self.onset_gradient * cm / kV, "kV/cm"),
                "Margin to the disruptive gradient": quantity(100 * self.margin, "%", 3),
                "Disruptive voltage, line to line": quantity(self.onset_voltage, "V"),
                "Disruptive voltage to earth": quantity(self.onset_voltage / np.sqrt(3), "V"),
                loss: quantity(self.loss * km / kW, "kW/km"),
                "Conductance per phase": quantity(self.conductance * km * 1e9, "nS/km"),
            }
        )


def air_density(temperature: ArrayLike = 25, pressure: ArrayLike = _ATMOSPHERE) -> Ratio:
    """Peek's δ: the air's density at `temperature` (°C) and `pressure` (Pa), as a fraction.

    It is 1 at 25 °C and 101.325 kPa.
    """
    t, p = celsius("temperature", temperature), positive("pressure", pressure, "Pa")
    same_shape(temperature=t, pressure=p)
    return p / _ATMOSPHERE * (25 - ABSOLUTE_ZERO) / (t - ABSOLUTE_ZERO)


def peek_corona(
    voltage: ArrayLike,
    radius: ArrayLike,
    gmd: ArrayLike,
    frequency: ArrayLike = 50,
    *,
    surface_factor: ArrayLike = 0.85,
    air_density: ArrayLike = 1,
    count: int = 1,
    bundle_spacing: ArrayLike = 0.4,
) -> Corona:
    """Corona on a transposed line at the line-to-line `voltage` U, with V = U/√3 to earth.

    Each phase has `count` = n wires of `radius` r, on a circle of radius R; D is the `gmd`.

        gradient   E = V (1 + (n − 1) r/R) / (n r ln(D/r_eq)), with r_eq from `bundle_radius`
        disruptive E₀ = 21.1 kV/cm × m δ, reached at V = V₀
        inception  E₀ (1 + 0.301/√(δr)), r in cm: where corona starts
        loss       241 × 10⁻⁵ (f + 25)/δ √(r/D) (V − V₀)² kW/km per phase, V in kV; 0 below V₀

    m is the `surface_factor`: 1 polished, about 0.85 stranded, and 0.7 to 0.5 or less in rain.
    δ is the `air_density`. Peek measured single wires well above inception, at 25 to 120 Hz. Near
    inception the loss is an order of magnitude only, and below it an extrapolation. For a bundle
    it is extended here by giving each wire the loss of a single one with the same gradient.
    """
    u, f = non_negative("voltage", voltage, "V"), positive("frequency", frequency, "Hz")
    r, d = positive("radius", radius, "m"), positive("phase spacing", gmd, "m")
    m, density = positive("surface factor", surface_factor), positive("air density", air_density)
    require("surface factor", m, m <= 1, "above 0 and at most 1")
    equivalent = bundle_radius(r, count, bundle_spacing)
    same_shape(voltage=u, frequency=f, radius=equivalent, gmd=d, surface=m, air_density=density)
    circle = circumradius(count, bundle_spacing)
    require_apart("phase spacing", d, circle + r)

    crowding = 1 + (count - 1) * r / circle if count > 1 else 1
    per_volt = crowding / (np.sqrt(3) * count * r * np.log(d / equivalent))
    gradient, disruptive = u * per_volt, _BREAKDOWN * m * density
    excess = np.maximum(gradient - disruptive, 0) * r * np.log(d / r)  # V − V₀ of a single wire
    loss = 3 * count * _PEEK * (f + 25) / density * np.sqrt(r / d) * excess**2
    conductance = loss / np.where(u > 0, u, 1) ** 2
    inception = disruptive * (1 + 0.301 / np.sqrt(density * r / cm))
    return Corona(gradient, disruptive, disruptive / per_volt, loss, conductance, inception)
