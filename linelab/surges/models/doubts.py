"""Warnings for lines that can be computed with, but were probably given in the wrong unit."""

import numpy as np

from linelab.errors import warn
from linelab.surges.models.line import SurgeLine, steady_loss
from linelab.units import LIGHT_SPEED


def doubt_constants(line: SurgeLine) -> None:
    """Warn once if L, C or R at the middle is far from that of any real line or cable."""
    z = line.length / 2
    L, C = line.inductance_limit(z).max(), line.capacitance_limit(z).max()
    R, speeds = steady_loss(line.series_impedance, np.array([z])).max(), line.speeds(z)
    fastest, slowest = speeds[[0, -1]] / LIGHT_SPEED
    if L > 5e-5 and C > 5e-10:
        likely = "L and C per kilometre or mile, or a speed in m/µs or km/s"
    elif L > 5e-5 or L < 2e-8:
        likely = "mH for µH, or L per kilometre or mile" if L > 5e-5 else "nH for µH, or Z in kΩ"
    elif C > 3e-9 or C < 1e-12:
        likely = (
            "nF for pF, or C per kilometre or mile"
            if C > 3e-9
            else "a C that is divided by 1000 twice"
        )
    elif fastest > 1.25 or slowest < 0.02:
        likely = "L or C per foot, or a speed in ft/s"
    else:
        if R > 0.008 and line.length > 2000 and R * line.length > 1.5 * np.sqrt(L / C):
            warn(f"resistance is {R:.3g} Ω/m, so little arrives. Was it per kilometre or mile?")
        return
    warn(
        f"L is {L:.3g} H/m and C is {C:.3g} F/m, so waves travel at "
        f"{fastest if fastest > 1 else slowest:.2g} times the speed of light. Real lines have "
        f"0.1 to 3 µH/m and 5 to 1000 pF/m. Is it {likely}? Give H/m, F/m and m/s."
    )


def doubt_wire(level: float, radius: float, resistance: float) -> None:
    """Warn once about a wire's height or depth, its radius or its resistance."""
    if level > 400:
        warn(f"a wire is {level:.6g} m from the ground. Was that in mm or cm? Give metres.")
    elif radius >= 0.75:
        warn(f"a wire's radius is {radius:.6g} m. Was that in mm or cm? Write 20 * mm for 20 mm.")
    elif resistance * np.pi * min(radius, 0.03) ** 2 > 2e-6:  # ten times steel's resistivity
        warn(f"a wire's resistance is {resistance:.3g} Ω/m. Was it per kilometre or mile?")
