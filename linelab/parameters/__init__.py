"""Line parameters: resistance, inductance, capacitance and corona, from a strand to a tower."""

from linelab.parameters.cable import Cable, Layer
from linelab.parameters.catalogue import StandardConductor, conductor_catalogue, find_conductor
from linelab.parameters.corona import Corona, air_density, peek_corona
from linelab.parameters.earth import complex_depth, earth_return_impedance
from linelab.parameters.examples import example_tower
from linelab.parameters.formulas import (
    capacitance,
    coaxial_capacitance,
    double_circuit_capacitance,
    double_circuit_inductance,
    inductance,
    internal_inductance,
    transposed_capacitance,
)
from linelab.parameters.geometry import (
    bundle_radius,
    geometric_mean_distance,
    geometric_mean_radius,
    strand_positions,
)
from linelab.parameters.heat import Weather, ampacity, conductor_temperature
from linelab.parameters.matrices import kron_reduce, merge_bundles, sequence_values
from linelab.parameters.resistance import METALS, Metal, dc_resistance, resistance_at
from linelab.parameters.skin import (
    current_density,
    internal_impedance,
    kelvin_factor,
    levasseur_ratio,
    skin_depth,
    skin_ratio,
)
from linelab.parameters.span import Span
from linelab.parameters.tower import Tower
from linelab.parameters.wires import Conductor, Wire, bundle

__all__ = [
    "METALS",
    "Cable",
    "Conductor",
    "Corona",
    "Layer",
    "Metal",
    "Span",
    "StandardConductor",
    "Tower",
    "Weather",
    "Wire",
    "air_density",
    "ampacity",
    "bundle",
    "bundle_radius",
    "capacitance",
    "coaxial_capacitance",
    "complex_depth",
    "conductor_catalogue",
    "conductor_temperature",
    "current_density",
    "dc_resistance",
    "double_circuit_capacitance",
    "double_circuit_inductance",
    "earth_return_impedance",
    "example_tower",
    "find_conductor",
    "geometric_mean_distance",
    "geometric_mean_radius",
    "inductance",
    "internal_impedance",
    "internal_inductance",
    "kelvin_factor",
    "kron_reduce",
    "levasseur_ratio",
    "merge_bundles",
    "peek_corona",
    "resistance_at",
    "sequence_values",
    "skin_depth",
    "skin_ratio",
    "strand_positions",
    "transposed_capacitance",
]
