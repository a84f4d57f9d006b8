"""A single-core cable as a nest of layers: its capacitance, stress and rating by IEC 60287."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from math import inf, log, pi

import numpy as np
from numpy.typing import ArrayLike

from linelab import checks
from linelab.doubts import PER_CENT, doubt
from linelab.errors import InputError
from linelab.parameters.resistance import Metal, celsius, resistance_at
from linelab.quantities import Amperes, FaradsPerMetre, OhmsPerMetre, Ratio, Real, VoltsPerMetre
from linelab.tables import Table, Tabulated, quantity
from linelab.units import EPSILON_0, MU_0, km, kV, mm, pF

_THERMAL = "K·m/W"
_ROUNDING = 1e-9 / 18 / (2 * pi * EPSILON_0)  # the standard takes 2πε₀ as 1/18 nF/m


@dataclass(frozen=True)
class Layer:
    """A cable's layer, from the one beneath it out to `diameter`, in m.

    With a `relative_permittivity` it is insulation, and with a `metal` it is the earthed sheath,
    a solid tube. With neither it only resists heat, as a semiconducting screen or an oversheath
    does. `thermal_resistivity` is in K·m/W; XLPE's is the default, and a metal's is taken as 0.
    """

    diameter: float
    _: KW_ONLY
    thermal_resistivity: float = 3.5
    relative_permittivity: float | None = None
    loss_tangent: float = 0
    metal: Metal | None = None

    def __post_init__(self) -> None:
        checks.settle(self, "diameter", "m")
        checks.settle(self, "thermal_resistivity", _THERMAL)
        checks.settle(self, "loss_tangent", "", checks.non_negative)
        if self.metal is not None:
            checks.require_kind("metal", self.metal, Metal, hint='such as METALS["aluminium"]')
        if self.relative_permittivity is not None:
            checks.settle(self, "relative_permittivity", "", checks.at_least_one)
            if self.metal is not None:
                raise InputError("a layer has a metal and a permittivity; it must have only one.")
        elif self.loss_tangent:
            raise InputError("a layer has a loss tangent; it must have a permittivity too.")
        doubt(
            ("The loss tangent", self.loss_tangent, "", 0, 0.1, PER_CENT),
            (
                "The thermal resistivity",
                self.thermal_resistivity,
                _THERMAL,
                0,
                50,
                "is it in K·cm/W?",
            ),
        )


@dataclass(frozen=True, repr=False)
class CableRating(Tabulated):
    """One cable of three at its rated `current`. Temperatures are in °C.

    `resistance` is the hot core's, with skin and proximity effects. `capacitance` is 0.14 % below
    the cable's own, since the standard rounds ε₀. `dielectric_loss` is in W/m, and
    `sheath_loss_factor` λ₁ is the sheath's loss over the core's. `thermal_resistances` are T₁
    inside the sheath, T₃ outside it and T₄ of the soil, in K·m/W.
    """

    current: Amperes
    resistance: OhmsPerMetre
    capacitance: FaradsPerMetre
    dielectric_loss: Real
    sheath_loss_factor: Ratio
    thermal_resistances: tuple[Real, Real, Real]
    sheath_temperature: Real
    surface_temperature: Real

    def table(self) -> Table:
        inside, outside, soil = (quantity(t, _THERMAL) for t in self.thermal_resistances)
        return Table(
            {
                "Rating": quantity(self.current, "A"),
                "Core's resistance R": quantity(self.resistance * km, "Ω/km"),
                "Dielectric loss": quantity(self.dielectric_loss, "W/m", 3),
                "Sheath's loss factor λ₁": quantity(self.sheath_loss_factor),
                "Inside the sheath, T₁": inside,
                "Outside the sheath, T₃": outside,
                "Soil, T₄": soil,
                "Sheath's temperature": quantity(self.sheath_temperature, "°C", 3),
                "Surface's temperature": quantity(self.surface_temperature, "°C", 3),
            }
        )


@dataclass(frozen=True, repr=False)
class Cable(Tabulated):
    """A round core under its `layers`, from the inside out, with no armour.

    `resistance` is the core's, in Ω/m, to direct current at 20 °C, and `temperature_coefficient`
    is copper's unless given. A `voltage` is always the circuit's, r.m.s. between lines.
    """

    core_diameter: float
    resistance: float
    layers: Sequence[Layer]
    temperature_coefficient: float = 3.93e-3

    def __post_init__(self) -> None:
        checks.settle(self, "core_diameter", "m")
        checks.settle(self, "resistance", "Ω/m")
        checks.settle(self, "temperature_coefficient", "/K", checks.non_negative)
        checks.require_kind("layers", self.layers, list, tuple, hint="of Layer")
        checks.store(self, layers=tuple(self.layers))
        beneath = self.core_diameter
        for k, layer in enumerate(self.layers, 1):
            checks.require_kind(f"layer {k}", layer, Layer)
            allowed = f"more than the {beneath:.6g} m beneath it, or the two overlap"
            size = layer.diameter
            checks.require(f"layer {k}'s diameter", size, size > beneath, allowed, "m")
            beneath = size
        metals = sum(layer.metal is not None for layer in self.layers)
        checks.require("the number of metal layers", metals, metals == 1, "1, the sheath")
        if not self._insulation:
            raise InputError("no layer inside the sheath has a permittivity; one or more must.")
        resistivity = self.resistance * pi * self.core_diameter**2 / 4
        doubt(
            ("The cable's diameter", beneath, "m", 0, 0.5, "is it in mm?"),
            (
                "The core's resistivity",
                resistivity,
                "Ω·m",
                1e-9,
                1e-6,
                "give its Ω/m, not Ω/km or Ω·m.",
            ),
            ("The temperature coefficient", self.temperature_coefficient, "/K", 0, 0.02, PER_CENT),
        )

    @property
    def _rings(self) -> list[tuple[float, float, Layer]]:
        """Each layer, after its inner and outer radii."""
        radii = [self.core_diameter / 2, *(layer.diameter / 2 for layer in self.layers)]
        return list(zip(radii, radii[1:], self.layers, strict=False))

    @property
    def _sheath(self) -> tuple[int, Metal]:
        return next((k, layer.metal) for k, layer in enumerate(self.layers) if layer.metal)

    @property
    def _insulation(self) -> list[tuple[float, float, float, float]]:
        """The inner radius, outer radius, permittivity and tan δ of each layer in the field."""
        return [
            (a, b, EPSILON_0 * layer.relative_permittivity, layer.loss_tangent)
            for a, b, layer in self._rings[: self._sheath[0]]
            if layer.relative_permittivity
        ]

    @property
    def capacitance(self) -> float:
        """From core to sheath, in F/m: the insulating layers in series."""
        return 2 * pi / sum(log(b / a) / epsilon for a, b, epsilon, _ in self._insulation)

    def greatest_stress(self, voltage: ArrayLike) -> VoltsPerMetre:
        """The greatest r.m.s. field, in V/m. It is on the inner face of one of the layers."""
        charge = self.capacitance * self._to_earth(voltage)
        return charge / (2 * pi * min(a * epsilon for a, _, epsilon, _ in self._insulation))

    def rating(
        self,
        voltage: ArrayLike,
        *,
        depth: ArrayLike = 1,
        soil_thermal_resistivity: ArrayLike = 1,
        soil_temperature: ArrayLike = 20,
        bonding: str = "both ends",
        temperature: ArrayLike = 90,
        frequency: float = 50,
    ) -> CableRating:
        """The steady current that takes the cores to `temperature`, buried in touching trefoil.

        `depth` is to the centre of the three, in uniform soil that does not dry out. Sheaths
        bonded at "both ends" carry a circulating current; at a "single point", or perfectly
        "cross-bonded", only eddy currents; and with "ideal" bonding none. The core is plain
        stranded (k_s = k_p = 1), which underrates a segmented one.
        """
        checks.one_of("bonding", bonding, ("both ends", "single point", "cross-bonded", "ideal"))
        v, omega = self._to_earth(voltage), 2 * pi * checks.single("frequency", frequency, "Hz")
        h = checks.positive("depth", depth, "m")
        rho = checks.positive("soil thermal resistivity", soil_thermal_resistivity, _THERMAL)
        hot = celsius("temperature", temperature)
        cold = celsius("soil temperature", soil_temperature)
        checks.same_shape(voltage=v, depth=h, soil=rho, temperature=hot, soil_temperature=cold)
        outside = self.layers[-1].diameter
        least = 2.5 * outside  # the soil's formula takes the cables as thin beside their depth
        checks.require("depth", h, h >= least, f"{least:.3g} m or more, well under ground", "m")
        mean_stress = v * mm / kV / sum(b - a for a, b, _, _ in self._insulation)
        doubt(
            ("The mean stress", mean_stress, "kV/mm", 0, 20, "is the cable made for this voltage?"),
            ("The depth", h, "m", 0, 50, "is it in cm or mm?"),
            ("The soil's thermal resistivity", rho, _THERMAL, 0, 10, "is it in K·cm/W, or Ω·m?"),
            ("The temperature", hot, "°C", 0, 250, "is it in kelvin?"),
            ("The frequency", frequency, "Hz", 0, 100, "is it in rad/s? This is for 50 or 60 Hz."),
        )
        own = [layer.thermal_resistivity * log(b / a) / (2 * pi) for a, b, layer in self._rings]
        k = self._sheath[0]
        t_1, t_3 = sum(own[:k]), 1.6 * sum(own[k + 1 :])  # touching cables mask each other
        t_4 = 1.5 / pi * rho * (np.log(4 * h / outside) - 0.630)
        lossy = sum(tan * log(b / a) / (2 * pi * eps) for a, b, eps, tan in self._insulation)
        w_d = _ROUNDING * omega * (self.capacitance * v) ** 2 * lossy
        spare = hot - cold - w_d * (t_1 / 2 + t_3 + t_4)
        checks.require("temperature", hot, spare > 0, "above the cable's with no load", "°C")

        r, sheath = self._core_resistance(hot, omega), hot
        for _ in range(12):  # the sheath's loss depends, weakly, on its own temperature
            factor = self._sheath_loss(sheath, omega, bonding) / r
            w_c = spare / (t_1 + (1 + factor) * (t_3 + t_4))
            sheath = hot - (w_c + w_d / 2) * t_1
        surface = cold + (w_c * (1 + factor) + w_d) * t_4
        c = _ROUNDING * self.capacitance
        return CableRating(np.sqrt(w_c / r), r, c, w_d, factor, (t_1, t_3, t_4), sheath, surface)

    def _to_earth(self, voltage: ArrayLike) -> Real:
        u = checks.non_negative("voltage", voltage, "V")
        thickness = sum(b - a for a, b, _, _ in self._insulation)
        doubt(("The voltage", u, "V", 1000 * (thickness > 3 * mm), inf, "is it in kV?"))
        return u / np.sqrt(3)

    def _core_resistance(self, temperature: Real, omega: float) -> OhmsPerMetre:
        """With the standard's fits for the skin and proximity effects."""
        direct = resistance_at(self.resistance, temperature, self.temperature_coefficient)
        x = np.sqrt(omega * MU_0 / (pi * direct))
        fit = x**4 / (192 + 0.8 * x**4)
        thick = np.where(x <= 3.8, -0.136 - 0.0177 * x + 0.0563 * x**2, 0.354 * x - 0.733)
        near = (self.core_diameter / self.layers[-1].diameter) ** 2
        proximity = fit * near * (0.312 * near + 1.18 / (fit + 0.27))
        return direct * (1 + np.where(x <= 2.8, fit, thick) + proximity)

    def _sheath_loss(self, temperature: Real, omega: float, bonding: str) -> OhmsPerMetre:
        """The sheath's loss for each square ampere in the core."""
        k, metal = self._sheath
        a, b, _ = self._rings[k]
        rho = metal.resistivity_at(temperature)
        r_s, near = rho / (pi * (b**2 - a**2)), (a + b) / 2 / self.layers[-1].diameter
        if bonding == "ideal":
            return 0 * r_s
        if bonding == "both ends":
            return r_s / (1 + (r_s / (omega * MU_0 / (2 * pi) * log(1 / near))) ** 2)
        m, beta = omega * MU_0 / (4 * pi * r_s), np.sqrt(omega * MU_0 / rho)
        thin = 3 * near**2 * m**2 / (1 + m**2)
        closeness = 1 + (1.14 * m**2.45 + 0.33) * near ** (0.92 * m + 1.66)
        thickness = 1 + ((b - a) / (2 * b)) ** 1.74 * (2 * b * beta - 1.6)
        return r_s * (thin * closeness * thickness + (beta * (b - a)) ** 4 / 12)

    def table(self) -> Table:
        return Table(
            {
                "Core's diameter": quantity(self.core_diameter / mm, "mm", 3),
                "Overall diameter": quantity(self.layers[-1].diameter / mm, "mm", 3),
                "Capacitance": quantity(self.capacitance / pF, "pF/m"),
            }
        )
