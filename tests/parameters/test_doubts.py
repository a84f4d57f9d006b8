import pytest

from linelab import InputError, InputWarning
from linelab.parameters import Conductor, Tower, Wire, bundle, conductor_catalogue
from linelab.units import km, mm

ROD = Conductor(14 * mm)


def tower(*places):
    return Tower(Wire(ROD, *place) for place in places)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Conductor(14.05), "radius is 14.05 m: is it in mm"),
        (lambda: Conductor(1.4, 1.1, 0.07 / km), "radius is 1.4 m: is it in .*cm"),
        (lambda: Conductor(0.4635, 0.0313, 0.1 / km), "radius.*inches.*GMR.*feet"),
        (lambda: Conductor(14.05, 11.4, 0.073), "radius.*mm.*resistance.*Ω/km"),
        (lambda: Conductor(14 * mm * mm), "from mm twice"),
        (lambda: Conductor(14 * mm, 0.0375 * mm, 0.07 / km), "GMR.*feet"),
        (lambda: Conductor(14 * mm, 11 * mm, 0.073), "resistance is 0.073 Ω/m: is it in Ω/km"),
        (lambda: Conductor(5.5 * mm, 2 * mm, 2.5), "Ω/km"),
        (lambda: Conductor(14 * mm, 11 * mm, 0.073 / km / km), "Ω/km twice"),
        (lambda: Wire(ROD, 0, 1500), "height y is 1500 m: is it in .*cm"),
        (lambda: Wire(ROD, 0, 21, "OPGW 2"), "phase=None"),
        (lambda: bundle(ROD, 0, 21, "Ground"), "phase=None"),
        (lambda: bundle(ROD, 0, 21, "a", spacing=45), "spacing is 45 m: is it in cm"),
        (lambda: tower((-700, 15, "a"), (0, 15, "b"), (700, 15, "c")), "position x.*cm"),
        (lambda: tower((0, 15, "a"), (0, 21, "G1")), "'G1'.*phase=None"),
    ],
)
def test_an_absurd_value_gets_one_warning_at_the_user_s_line(make, message):
    with pytest.warns(InputWarning, match=message) as caught:
        make()
    assert [warning.filename for warning in caught] == [__file__]


def test_a_wire_named_earth_is_still_a_phase():
    with pytest.warns(InputWarning, match="'earth' is taken as a phase") as caught:
        named = tower((-7, 15, "a"), (0, 15, "b"), (7, 15, "c"), (0, 21, "earth"))
    assert len(caught) == 1
    assert named.phases == ("a", "b", "c", "earth")


def test_a_gmr_wider_than_its_wire_is_refused_with_the_likely_unit():
    with pytest.raises(InputError, match="is it in feet"):
        Conductor(14.05 * mm, 0.0375)


@pytest.mark.filterwarnings("error::linelab.InputWarning")
def test_real_lines_pass_in_silence():
    for conductor in conductor_catalogue():
        conductor.at(-40), conductor.at(200, 1e6)
    Conductor(5.75 * mm, 1e-7, 2.2 / km)  # magnetic steel
    Conductor(0.44, 0.43, 0.007 / km)  # one wire that stands for a bundle of eight
    Conductor(0.1 * mm, resistance=0.55)  # copper on a bench
    tower((-7, 15, "R1"), (0, 15, "S1"), (7, 15, "T1"), (800, 1, "pipeline"), (0, 370, None))
