"""The 132 kV cable is case 0-1 of CIGRE brochure 880, read second-hand and recomputed."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from linelab.errors import InputError, InputWarning
from linelab.parameters import Cable, Layer, Metal, skin_ratio
from linelab.units import kV, mm, pF

U = 132 * kV
ALUMINIUM = Metal(2.84e-8, 1 / 4.03e-3 - 20)
LAYERS = [
    Layer(33.3 * mm, thermal_resistivity=2.5),
    Layer(64.3 * mm, relative_permittivity=2.5, loss_tangent=0.001),
    Layer(66.9 * mm, thermal_resistivity=2.5),
    Layer(68.5 * mm, metal=ALUMINIUM),
    Layer(75.5 * mm),
]
CABLE = Cable(30.3 * mm, 2.83e-5, LAYERS)


def test_the_reference_case_to_the_digits_given():
    rated = CABLE.rating(U)
    assert round(rated.capacitance / pF, 1) == 211.1
    assert round(CABLE.greatest_stress(U) * mm / kV, 2) == 6.96
    assert round(rated.resistance * 1e5, 3) == 3.952
    assert round(rated.dielectric_loss, 3) == 0.385
    assert [round(t, 4) for t in rated.thermal_resistances] == [0.4199, 0.0867, 1.5947]
    assert round(rated.sheath_loss_factor, 4) == 0.2939
    assert round(rated.current, 1) == 821.8
    assert round(CABLE.rating(U, bonding="ideal").current, 1) == 913.3
    assert round(CABLE.rating(U, soil_thermal_resistivity=2.5).current, 1) == 552.3
    assert "821.8 A" in repr(rated)
    assert "211.4 pF/m" in repr(CABLE)  # with the true ε₀, which the standard rounds


def test_perfect_cross_bonding_rates_as_a_single_point():
    assert CABLE.rating(U, bonding="cross-bonded") == CABLE.rating(U, bonding="single point")


def test_two_dielectrics_can_put_the_greatest_stress_in_the_outer():
    layers = [Layer(36 * mm, relative_permittivity=4), Layer(60 * mm, relative_permittivity=2.3)]
    cable = Cable(20 * mm, 6e-5, [*layers, Layer(62 * mm, metal=ALUMINIUM)])
    assert round(cable.capacitance / pF, 2) == 150.75
    stronger = replace(
        cable, layers=[replace(layers[0], relative_permittivity=6), *cable.layers[1:]]
    )
    r = np.linspace(10 * mm, 30 * mm, 200_001)
    field = 1 / (r * np.where(r < 18 * mm, 6, 2.3))
    assert r[field.argmax()] > 17 * mm
    expected = U / np.sqrt(3) * field.max() / (field.mean() * 20 * mm)
    assert stronger.greatest_stress(U) == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize("resistance", [6e-5, 1e-5, 5e-6])
def test_a_lone_cores_resistance_follows_bessels_solution(resistance):
    apart = Cable(30 * mm, resistance, [*LAYERS[:-1], Layer(0.39)])
    exact = resistance * skin_ratio(15 * mm, 50, resistance * np.pi * (15 * mm) ** 2)
    rated = apart.rating(U, temperature=20, soil_temperature=0)
    assert rated.resistance == pytest.approx(exact, rel=0.01)


def test_eddy_loss_agrees_with_sheaths_made_of_filaments():
    rated, n, radius = CABLE.rating(U, bonding="single point"), 60, 33.85 * mm
    turns = np.exp(2j * np.pi * np.arange(3) / 3)
    cores = 75.5 * mm / np.sqrt(3) * turns
    points = (cores[:, None] + radius * np.exp(2j * np.pi * np.arange(n) / n)).ravel()
    r = n * ALUMINIUM.resistivity_at(rated.sheath_temperature) / (2 * np.pi * radius * 0.8 * mm)
    jx = -2e-7j * 100 * np.pi
    z = r * np.eye(3 * n) + jx * np.log(abs(points[:, None] - points) + np.eye(3 * n) * radius / n)
    emf = jx * np.log(abs(points[:, None] - cores)) @ turns
    sums = np.kron(np.eye(3), np.ones(n))  # no net current in any sheath
    system = np.block([[z, sums.T], [sums, np.zeros((3, 3))]])
    currents = np.linalg.solve(system, np.r_[-emf, 0, 0, 0])[:-3]
    loss = r * np.sum(abs(currents) ** 2) / 3
    assert rated.sheath_loss_factor * rated.resistance == pytest.approx(loss, rel=0.03)


@settings(max_examples=25, derandomize=True, deadline=None)
@given(st.floats(0.3, 10), st.floats(0.4, 4), st.sampled_from(["both ends", "single point"]))
def test_the_rated_losses_heat_the_core_to_its_limit(depth, soil, bonding):
    rated = CABLE.rating(U, depth=depth, soil_thermal_resistivity=soil, bonding=bonding)
    (t_1, t_3, t_4), core = rated.thermal_resistances, rated.current**2 * rated.resistance
    whole = core * (1 + rated.sheath_loss_factor) + rated.dielectric_loss
    assert rated.surface_temperature + whole * t_3 == pytest.approx(rated.sheath_temperature)
    rise = whole * (t_3 + t_4) + (core + rated.dielectric_loss / 2) * t_1
    assert rise == pytest.approx(70)


def test_arrays_broadcast():
    grid = CABLE.rating(U, depth=[[1], [2]], soil_thermal_resistivity=[1, 2, 2.5]).current
    assert grid.shape == (2, 3)
    assert grid[1, 2] == pytest.approx(
        CABLE.rating(U, depth=2, soil_thermal_resistivity=2.5).current
    )


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: replace(CABLE, core_diameter=40 * mm), "layer 1's diameter.*overlap"),
        (lambda: replace(CABLE, layers=[*LAYERS, Layer(70 * mm)]), "layer 6's diameter.*overlap"),
        (lambda: replace(CABLE, layers=LAYERS[:3]), "metal layers"),
        (lambda: replace(CABLE, layers=LAYERS[2:]), "permittivity"),
        (lambda: replace(CABLE, layers=[0.05]), "layer 1"),
        (lambda: Layer(0.05, relative_permittivity=0.5), "permittivity"),
        (lambda: Layer(0.05, relative_permittivity=2, metal=ALUMINIUM), "only one"),
        (lambda: Layer(0.05, loss_tangent=0.001), "permittivity"),
        (lambda: Layer(0.05, metal="lead"), "metal"),
        (lambda: CABLE.rating(U, depth=0.05), "depth"),
        (lambda: CABLE.rating(U, soil_temperature=89.9), "no load"),
        (lambda: CABLE.rating(U, bonding="none"), "bonding"),
        (lambda: CABLE.rating(U, depth=[1, 2], temperature=[70, 80, 90]), "broadcast"),
    ],
)
def test_impossible_input_is_refused(call, words):
    with pytest.raises(InputError, match=words):
        call()


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: CABLE.greatest_stress(132), "kV"),
        (lambda: CABLE.rating(U, depth=1000), "mm"),
        (lambda: CABLE.rating(U, soil_thermal_resistivity=90), "K·cm/W"),
        (lambda: CABLE.rating(U, temperature=363), "kelvin"),
        (lambda: replace(CABLE, resistance=0.0283), "Ω/km"),
        (lambda: replace(CABLE, resistance=1.72e-8), "Ω/m"),
        (lambda: CABLE.rating(750 * kV), "made for this voltage"),
        (lambda: replace(CABLE, layers=[*LAYERS[:-1], Layer(75.5)]), "mm"),
    ],
)
def test_absurd_units_warn(call, words):
    with pytest.warns(InputWarning, match=words):
        call()
