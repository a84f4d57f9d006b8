"""The steady heat balance of a bare overhead conductor, by IEEE 738. Temperatures are in °C."""

from dataclasses import dataclass
from math import pi

import numpy as np
from numpy.typing import ArrayLike

from linelab.checks import finite, non_negative, positive, require, require_kind, same_shape, store
from linelab.doubts import Doubt, doubt
from linelab.parameters.bisection import rising_root
from linelab.parameters.resistance import METALS, Metal, celsius
from linelab.quantities import Amperes, Celsius, Metres, Radians, Real, RealArray, WattsPerMetre
from linelab.tables import Table, Tabulated, quantity

RADIANCE = 17.8e-8  # π times Stefan and Boltzmann's constant, as the standard rounds it
MELTING = 660.0  # of aluminium
GREATEST_REYNOLDS = 50_000  # the forced law was fitted no further, so more wind earns no credit


@dataclass(frozen=True, repr=False, eq=False)
class Weather(Tabulated):
    """The air round a conductor: one state, or arrays of them, such as a year's hours.

    `air_temperature` is in °C and `wind_speed` in m/s. `wind_angle` is to the wire's axis, in
    radians. `irradiance` is the sunshine on the wire's outline, in W/m², and `altitude` the
    height above the sea in m, which thins the air.
    """

    air_temperature: Celsius
    wind_speed: Real
    wind_angle: Radians = pi / 2
    irradiance: Real = 0.0
    altitude: Metres = 0.0

    def __post_init__(self) -> None:
        air = celsius("air temperature", self.air_temperature)
        require("air temperature", air, (air > -150) & (air < MELTING), "from −150 to 660 °C", "°C")
        height = finite("altitude", self.altitude, "m")
        require("altitude", height, abs(height) <= 9000, "within 9000 m of sea level", "m")
        store(
            self,
            air_temperature=air,
            wind_speed=non_negative("wind speed", self.wind_speed, "m/s"),
            wind_angle=finite("wind angle", self.wind_angle, "rad"),
            irradiance=non_negative("irradiance", self.irradiance, "W/m²"),
            altitude=height,
        )
        same_shape(**vars(self))
        brightest = np.max(self.irradiance, initial=0)  # half of a year's hours are dark
        doubt(
            ("The air temperature", air, "°C", 0, 65, "is it in kelvin or °F?"),
            ("The wind speed", self.wind_speed, "m/s", 0, 60, "is it in km/h?"),
            ("The wind angle", self.wind_angle, "rad", 0, 2 * pi, "is it in degrees?"),
            ("The irradiance", brightest, "W/m²", 1.5, 2000, "is it in another unit, as kW/m²?"),
        )

    def heat_flows(
        self,
        diameter: ArrayLike,
        temperature: ArrayLike,
        emissivity: ArrayLike = 0.8,
        absorptivity: ArrayLike = 0.8,
    ) -> tuple[WattsPerMetre, WattsPerMetre, WattsPerMetre]:
        """What a wire loses by convection and by radiation, and gains from the sun, in W/m."""
        t = _solid("temperature", temperature)
        return _flows(self, t, *_surface(self, diameter, emissivity, absorptivity, temperature=t))

    def table(self) -> Table:
        def span(value: Real, unit: str) -> str:
            ends = np.unique([np.min(value), np.max(value)]) if np.size(value) else ()
            return " to ".join(quantity(end, unit) for end in ends)

        return Table(
            {
                "Air temperature": span(self.air_temperature, "°C"),
                "Wind speed": span(self.wind_speed, "m/s"),
                "Wind's angle to the wire": span(np.degrees(self.wind_angle), "°"),
                "Irradiance": span(self.irradiance, "W/m²"),
                "Altitude": span(self.altitude, "m"),
            }
        )


def ampacity(
    diameter: ArrayLike,
    resistance: ArrayLike,
    temperature: ArrayLike,
    weather: Weather,
    emissivity: ArrayLike = 0.8,
    absorptivity: ArrayLike = 0.8,
) -> Amperes:
    """The steady current that holds one conductor at `temperature` (°C), in A.

    `resistance` is that to alternating current at this temperature, in Ω/m. A temperature that
    the air and the sun alone would exceed is refused.
    """
    r, t = positive("resistance", resistance, "Ω/m"), _solid("temperature", temperature)
    surface = _surface(weather, diameter, emissivity, absorptivity, resistance=r, temperature=t)
    doubt(_resistance_doubt(r), ("The temperature", t, "°C", 0, 300, "is it in kelvin?"))
    convection, radiation, sun = _flows(weather, t, *surface)
    spare = convection + radiation - sun
    require("temperature", t, spare >= 0, "at least what the air and the sun alone give", "°C")
    return np.sqrt(spare / r)


def conductor_temperature(
    current: ArrayLike,
    diameter: ArrayLike,
    resistance: ArrayLike,
    reference: ArrayLike,
    weather: Weather,
    emissivity: ArrayLike = 0.8,
    absorptivity: ArrayLike = 0.8,
    metal: Metal = METALS["aluminium"],
) -> Celsius:
    """The temperature at which a steady `current` (A) leaves one conductor, in °C.

    `resistance` (Ω/m) is that at the `reference` temperature (°C), and follows the `metal`'s law.
    """
    require_kind("metal", metal, Metal)
    i, r = non_negative("current", current, "A"), positive("resistance", resistance, "Ω/m")
    t_0 = _solid("reference temperature", reference)
    surface = _surface(
        weather, diameter, emissivity, absorptivity, current=i, resistance=r, reference=t_0
    )
    doubt(_resistance_doubt(r), ("The reference temperature", t_0, "°C", 0, 250, "is it in K?"))
    heat_per_kelvin = i**2 * r * metal.resistivity_at(20) / metal.resistivity_at(t_0)
    heat_per_kelvin = heat_per_kelvin * metal.temperature_coefficient

    def spare(t: Real) -> WattsPerMetre:
        convection, radiation, sun = _flows(weather, t, *surface)
        return convection + radiation - sun - heat_per_kelvin * (metal.temperature_constant + t)

    require("current", i, spare(MELTING) > 0, f"too small to heat the wire to {MELTING:g} °C", "A")
    return rising_root(spare, weather.air_temperature, MELTING)


def _solid(name: str, value: ArrayLike) -> RealArray:
    t = celsius(name, value)
    require(name, t, t <= MELTING, f"at most {MELTING:g} °C, at which aluminium melts", "°C")
    return t


def _resistance_doubt(resistance: RealArray) -> Doubt:
    return "The resistance", resistance, "Ω/m", 1e-6, 0.015, "it should be per metre, not per km."


def _surface(
    weather: Weather,
    diameter: ArrayLike,
    emissivity: ArrayLike,
    absorptivity: ArrayLike,
    **others: RealArray,
) -> tuple[RealArray, RealArray, RealArray]:
    require_kind("weather", weather, Weather)
    d = positive("diameter", diameter, "m")
    e, a = finite("emissivity", emissivity), finite("absorptivity", absorptivity)
    for name, share in ("emissivity", e), ("absorptivity", a):
        require(name, share, (share >= 0) & (share <= 1), "between 0 and 1")
    same_shape(diameter=d, emissivity=e, absorptivity=a, **others, **vars(weather))
    doubt(("The diameter", d, "m", 2e-4, 0.3, "it should be in metres, not mm or inches."))
    return d, e, a


def _flows(
    weather: Weather, t: Real, diameter: Real, emissivity: Real, absorptivity: Real
) -> tuple[WattsPerMetre, WattsPerMetre, WattsPerMetre]:
    air, height = weather.air_temperature, weather.altitude
    film, rise = (t + air) / 2, t - air
    viscosity = 1.458e-6 * (film + 273) ** 1.5 / (film + 383.4)
    density = (1.293 - 1.525e-4 * height + 6.379e-9 * height**2) / (1 + 0.00367 * film)
    conductivity = 2.424e-2 + 7.477e-5 * film - 4.407e-9 * film**2
    reynolds = np.minimum(diameter * density * weather.wind_speed / viscosity, GREATEST_REYNOLDS)
    angle = np.arccos(abs(np.cos(weather.wind_angle)))  # a wire has no front or back
    direction = 1.194 - np.cos(angle) + 0.194 * np.cos(2 * angle) + 0.368 * np.sin(2 * angle)
    nusselt = direction * np.maximum(1.01 + 1.35 * reynolds**0.52, 0.754 * reynolds**0.6)
    natural = 3.645 * density**0.5 * diameter**0.75 * np.abs(rise) ** 0.25
    fourth_powers = (t + 273) ** 4 - (air + 273) ** 4
    return (
        np.maximum(nusselt * conductivity, natural) * rise,
        RADIANCE * diameter * emissivity * fourth_powers,
        absorptivity * weather.irradiance * diameter,
    )
