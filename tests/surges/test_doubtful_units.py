"""A value in the wrong unit gets one warning that names the likely unit; a real one gets none."""

from contextlib import suppress

import pytest

from linelab.errors import InputError, InputWarning
from linelab.surges import (
    Buried,
    Capacitor,
    Cascade,
    Crossing,
    Heidler,
    Open,
    Overhead,
    Soil,
    UniformLine,
    VaryingLine,
    VoltageSource,
    simulate,
    simulate_laplace,
)
from linelab.units import us

LINE, SURGE = UniformLine.lossless(400, 3e8, 300), VoltageSource(Heidler(1, 2 * us, 50 * us))


@pytest.mark.parametrize(
    ("build", "likely"),
    [
        (lambda: UniformLine(0, 1.3e-9, 0, 9e-12, 1e4), "31 times the speed of light.*nH for µH"),
        (lambda: UniformLine(0, 1.3e-6, 0, 9e-9, 1e4), "0.031 times the speed.*nF for pF"),
        (lambda: UniformLine(0.07, 1.3e-3, 0, 9e-9, 1e5), "per kilometre or mile"),
        (lambda: UniformLine(0, 1.3e-3, 0, 9e-12, 1e5), "mH for µH"),
        (lambda: UniformLine(0.07, 1.3e-6, 0, 9e-12, 1e5), "resistance.*per kilometre"),
        (lambda: UniformLine(0, 0.4e-6, 0, 2.7e-12, 1e4), "per foot"),
        (lambda: UniformLine.lossless(400, 300, 1e3), "m/µs"),
        (lambda: UniformLine.lossless(50, 2e5, 1e3), "km/s"),
        (lambda: UniformLine.lossless(0.4, 3e8, 1e3), "kΩ"),
        (lambda: VaryingLine(lambda z, s: s * 1e-3, lambda z, s: s * 1e-8, 9), "per kilometre"),
        (lambda: Cascade(LINE, UniformLine.lossless(40, 150, 99)), "m/µs"),
        (lambda: Overhead(30, 14), "radius.*mm"),
        (lambda: Overhead(12000, 14), "mm or cm"),
        (lambda: Overhead(12, 0.014, 0.07), "per kilometre"),
        (lambda: Buried(800, 20, 5), "mm or cm"),
        (lambda: Soil(100), "resistivity"),
        (lambda: Capacitor(5), "µF or nF"),
        (lambda: simulate(LINE, VoltageSource(Heidler(1, 2, 50)), Open(), 9 * us), "in µs"),
        (lambda: simulate(LINE, VoltageSource(Heidler(1, 2, 50)), Open(), 20), "in µs"),
        (lambda: simulate(LINE, SURGE, Open(), 20), "duration in µs"),
        (lambda: simulate_laplace(LINE, SURGE, Open(), 20), "duration in µs"),
    ],
)
def test_a_slip_gets_one_warning_at_the_users_line(build, likely):
    with pytest.warns(InputWarning, match=likely) as caught, suppress(InputError):
        build()
    assert [warning.filename for warning in caught] == [__file__]


@pytest.mark.filterwarnings("error")
def test_real_lines_get_none():
    UniformLine(2e-5, 0.15e-6, 0, 800e-12, 1e5)  # a large cable
    UniformLine(1e-4, 2.5e-6, 0, 500e-12, 1e4)  # its earth mode at 50 Hz
    UniformLine(0.3, 0.25e-6, 0, 100e-12, 100)  # thin coaxial cable
    UniformLine(5e-3, 4e-6, 0, 4e-12, 3e5)  # a steel wire with an earth return
    wires = Overhead(8, 0.02, 5e-5), Overhead(9, 0.005, 3e-3), Buried(2, 0.02, 0.005)
    for second in wires[1:]:
        line = Crossing(wires[0], second, 100, 50, 1.5, Soil(0.01))
        simulate(line, [SURGE, Open()], [Open(), Capacitor(1e-4)], 1 * us)
    Soil(5)
