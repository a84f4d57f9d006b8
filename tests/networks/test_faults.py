import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from linelab import InputError, InputWarning
from linelab.networks import line_fault

CASE = {
    "voltage": 220e3,
    "source": (1 + 12j, 2 + 18j),
    "line": (7.34 + 41.78j, 28 + 110j),
    "remote": (2 + 20j, 3 + 25j),
    "position": 0.6,
    "resistance": 10,
}
# Amperes and degrees, in phase coordinates and by OpenDSS.
CURRENTS = {
    "abc": [(2828.3, -55.38), (2828.3, -175.38), (2828.3, 64.62)],
    "ag": [(2123.7, -59.55), (69.3, 118.26), (69.3, 118.26)],
    "bc": [(0, 0), (2742.4, -157.33), (2742.4, 22.67)],
    "bcg": [(48.8, -51.90), (3376.2, 177.85), (2625.2, 21.78)],
}


@pytest.mark.parametrize("kind", CURRENTS)
def test_the_reference_case(kind):
    currents = line_fault(kind, **CASE).currents
    shown = [(round(abs(i), 1), round(np.angle(i, deg=True), 2)) for i in currents]
    assert shown == CURRENTS[kind]


def test_what_a_distance_relay_sees():
    fault, (z1, z0) = line_fault("ag", **CASE), CASE["line"]
    seen = fault.voltages[0] / (fault.currents[0] + (z0 - z1) / (3 * z1) * fault.currents.sum())
    assert np.round(seen, 2) == 18.05 + 25.53j


def in_phase_coordinates(kind, voltage, source, line, remote, position, resistance):
    """Kirchhoff's laws on three coupled wires: the two ends' currents and the fault's voltages."""

    def matrix(pair):
        return pair[0] * np.eye(3) + (pair[1] - pair[0]) / 3

    emf, one, none = (
        voltage / 3**0.5 * np.exp(-2j * np.pi / 3 * np.arange(3)),
        np.eye(3),
        np.zeros((3, 3)),
    )
    a, b, c = one
    r, o = resistance, 0 * a
    on_current, on_voltage = {
        "abc": (-r * one, one),
        "ag": ([-r * a, b, c], [a, o, o]),
        "bc": ([a, b + c, -r * b], [o, o, b - c]),
        "bcg": ([a, o, -r * (b + c)], [o, b - c, b]),
    }[kind]
    far = (
        [none, matrix(remote) + (1 - position) * matrix(line), one] if remote else [none, one, none]
    )
    rows = [
        [matrix(source) + position * matrix(line), none, one],
        far,
        [np.array(on_current), np.array(on_current), np.array(on_voltage)],
    ]
    solved = np.linalg.solve(np.block(rows), [*emf, *(emf * bool(remote)), *o])
    sent, received, at_fault = solved.reshape(3, 3)
    return sent, emf - matrix(source) @ sent, sent + received, at_fault


impedances = st.builds(complex, st.floats(0, 40), st.floats(1, 300))
pairs = st.tuples(impedances, impedances)


@pytest.mark.parametrize("kind", CURRENTS)
@given(pairs, pairs, st.none() | pairs, st.floats(0, 1), st.floats(0, 200))
def test_against_phase_coordinates(kind, source, line, remote, position, resistance):
    case = dict(zip(CASE, (132e3, source, line, remote, position, resistance), strict=True))
    fault = line_fault(kind, **case)
    ours = fault.currents, fault.voltages, fault.fault_currents, fault.fault_voltages
    theirs = in_phase_coordinates(kind, **case)
    for value, peer, scale in zip(ours, theirs, [abs(theirs[2]).max(), 132e3] * 2, strict=True):
        assert abs(value - peer).max() < 1e-9 * scale


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"position": 1.2}, "position is 1.2"),
        ({"position": -0.1}, "position is -0.1"),
        ({"resistance": -1}, "resistance is -1"),
        ({"source": 12j}, "must be a pair"),
        ({"remote": (-2 + 20j, 25j)}, "remote's resistance"),
        ({"line": (0, 110j)}, "line's impedance"),
        ({"source": (0, 0), "position": 0, "resistance": 0}, "limit the current"),
    ],
)
def test_an_impossible_fault_is_refused(change, words):
    with pytest.raises(InputError, match=words):
        line_fault("ag", **CASE | change)


def test_a_voltage_in_kilovolts_is_doubted():
    with pytest.warns(InputWarning, match="is it in kV"):
        line_fault("ag", **CASE | {"voltage": 220})
