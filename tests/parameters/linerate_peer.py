"""`linerate`'s model of IEEE 738, set up from linelab's inputs."""

import linerate
import numpy as np


def random_weather(count):
    """Still air in a fifth of the cases, and wind from every side in the rest."""
    rng = np.random.default_rng(738)
    return {
        "air_temperature": rng.uniform(-30, 40, count),
        "wind_speed": 10 ** rng.uniform(-2, 1.6, count) * (rng.random(count) > 0.2),
        "wind_angle": rng.uniform(-2 * np.pi, 2 * np.pi, count),
        "irradiance": rng.uniform(0, 1100, count),
    }


def peer(diameter, resistance, reference, emissivity=0.8, absorptivity=0.8, altitude=0, **weather):
    class GivenSun(linerate.IEEE738):
        def compute_global_radiation_intensity(self):
            return weather["irradiance"]

    conductor = linerate.Conductor(
        core_diameter=0,
        conductor_diameter=diameter,
        outer_layer_strand_diameter=diameter / 7,
        emissivity=emissivity,
        solar_absorptivity=absorptivity,
        temperature1=-228,
        temperature2=reference,
        resistance_at_temperature1=0,
        resistance_at_temperature2=resistance,
        aluminium_cross_section_area=1,
        constant_magnetic_effect=1,
        current_density_proportional_magnetic_effect=0,
        max_magnetic_core_relative_resistance_increase=1,
    )
    # The span runs north, so the wind's bearing is its angle to the wire.
    towers = [linerate.Tower(0, latitude, altitude) for latitude in (45, 45.003)]
    air = linerate.Weather(
        weather["air_temperature"], weather["wind_angle"], weather["wind_speed"], ground_albedo=0
    )
    return GivenSun(linerate.Span(conductor, *towers, 1), air, np.datetime64("2020-06-10T11:00"))
