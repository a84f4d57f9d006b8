import numpy as np
import pytest
from matplotlib.figure import Figure
from numpy.testing import assert_allclose

from linelab import InputError
from linelab.parameters import Conductor, Tower, Wire, example_tower
from linelab.teaching.drawings.towers import draw_tower

WIRE = Conductor(radius=0.014)
DANUBE = Tower(
    [
        Wire(WIRE, side * x, y, phase)
        for side in (-1, 1)
        for phase, x, y in [("a", 5, 21), ("b", 9, 21), ("c", 7, 28)]
    ]
    + [Wire(WIRE, 0, 36)]
)
ONE_SIDED = Tower([Wire(WIRE, 4.5, y, phase) for phase, y in [("a", 21), ("b", 27), ("c", 33)]])


def drawn(tower, string=2.7, **options):
    """Each kind of member, as an array of pairs of complex ends."""
    ax = Figure().subplots()
    draw_tower(ax, tower, string, **options)
    named = [line for line in ax.lines if line.get_gid()]
    return {line.get_gid(): (line.get_xydata() @ [1, 1j]).reshape(-1, 3)[:, :2] for line in named}


def distance(point, members):
    start, run = members[:, 0], members[:, 1] - members[:, 0]
    along = ((point - start) * run.conj()).real / np.maximum(abs(run) ** 2, 1e-12)
    return abs(start + along.clip(0, 1) * run - point).min()


@pytest.mark.parametrize("tower", [example_tower("flat_220kV"), DANUBE, ONE_SIDED])
def test_the_steel_stands_on_the_earth_holds_every_wire_and_clears_the_live_ones(tower):
    parts = drawn(tower)
    steel = np.concatenate([parts["chords"], parts["braces"]])
    assert steel.imag.min() == 0
    for wire in tower.wires:
        point = complex(wire.x, wire.y)
        if wire.phase is None:
            assert distance(point, steel) < 1e-9
        else:
            assert distance(point + 2.7j, steel) < 1e-9
            assert distance(point, parts["strings"]) < 1e-9
            assert distance(point, steel) > 2


def test_a_bundle_hangs_from_one_string_and_each_circuit_from_its_own():
    strings = drawn(example_tower("twin_400kV"), 4)["strings"]
    assert_allclose(strings, [[x + 22j, x + 18j] for x in (-11, 0, 11)], atol=1e-12)
    assert len(drawn(DANUBE)["strings"]) == 6


def test_a_tower_can_be_moved_and_scaled():
    moved = drawn(DANUBE, at=7, scale=0.1)
    assert_allclose(moved["chords"], 7 + 0.1 * drawn(DANUBE)["chords"], rtol=1e-12)


def test_a_string_needs_a_length():
    with pytest.raises(InputError, match="insulator string's length is 0 m"):
        drawn(DANUBE, 0)
