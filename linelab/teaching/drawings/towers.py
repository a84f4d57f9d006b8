"""A lattice tower, drawn round the wires that it carries. The steelwork is only a likeness."""

from itertools import pairwise

import numpy as np
from matplotlib.axes import Axes

from linelab.checks import positive
from linelab.parameters import Tower
from linelab.teaching.style import BLUE, GREEN, GREY, INK, RED

__all__ = ["draw_tower"]

_BUNDLE_REACH = 1.0  # m; wires of one phase that are closer than this hang from one string

# Points are complex numbers, x + jy. A truss is a list of rungs, each a pair of points.
Truss = list[tuple[complex, complex]]


def draw_tower(
    ax: Axes, tower: Tower, string: float, *, at: float = 0, scale: float = 1, weight: float = 1
) -> None:
    """Draw `tower`, with each phase hanging from an insulator string `string` metres long.

    A tower with a phase on its centre line gets a fork and a beam; any other, a mast with
    cross-arms. Its foot is at x = `at`, and a metre is drawn `scale` long. `weight` multiplies
    the thickness of the lines. The axes should have equal scales.
    """
    positive("the insulator string's length", string, "m")
    positive("scale", scale)
    clamps = _clamps(tower)
    earth = [complex(wire.x, wire.y) for wire in tower.wires if wire.phase is None]
    hooks = [clamp + 1j * string for clamp in clamps]
    frame = _fork if min(abs(hook.real) for hook in hooks) < string / 2 else _mast
    chords, braces = [], []
    for truss in frame(hooks, earth, string):
        chords += [truss[0], truss[-1]]
        for (a, b), (c, d) in pairwise(truss):
            chords += [(a, c), (b, d)]
            braces += [(a, d), (b, c), (c, d)]

    def lines(members: Truss, colour: str, width: float, name: str) -> None:
        # One line with gaps draws much faster than hundreds of short ones.
        path = at + scale * np.ravel([(start, end, np.nan) for start, end in members])
        ax.plot(path.real, path.imag, color=colour, lw=width * weight, gid=name)

    lines(braces, GREY, 0.6, "braces")
    lines(chords, INK, 1.0, "chords")
    lines(list(zip(hooks, clamps, strict=True)), BLUE, 0.9, "strings")
    sheds = [clamp + 1j * string * k for clamp in clamps for k in np.linspace(0.25, 0.88, 6)]
    lines([(shed - string / 9, shed + string / 9) for shed in sheds], BLUE, 0.9, "sheds")
    for points, marker, colour in [(clamps, "o", RED), (earth, "D", GREEN)]:
        placed = at + scale * np.array(points, complex)
        ax.plot(placed.real, placed.imag, marker, color=colour, ms=5 * weight, mew=0, zorder=4)


def _clamps(tower: Tower) -> list[complex]:
    """The centre of each bundle, or of each phase wire that hangs alone."""
    wires = [(wire.phase, complex(wire.x, wire.y)) for wire in tower.wires]
    bundles = dict.fromkeys(
        tuple(p for name, p in wires if name == phase and abs(p - point) < _BUNDLE_REACH)
        for phase, point in wires
        if phase is not None
    )
    return [sum(bundle) / len(bundle) for bundle in bundles]


def _truss(first: tuple[complex, complex], last: tuple[complex, complex], panels: int) -> Truss:
    """Rungs from `first` to `last`, closer together where the truss is narrower."""
    taper = max(abs(last[1] - last[0]) / abs(first[1] - first[0]), 0.35)
    steps = np.cumsum([0, *taper ** (np.arange(panels) / panels)])
    return [
        (first[0] + k * (last[0] - first[0]), first[1] + k * (last[1] - first[1]))
        for k in steps / steps[-1]
    ]


def _rung(half_width: float, height: float, centre: float = 0) -> tuple[complex, complex]:
    return complex(centre - half_width, height), complex(centre + half_width, height)


def _mast(hooks: list[complex], earth: list[complex], string: float) -> list[Truss]:
    levels = sorted({hook.imag for hook in hooks})
    depth, waist = 0.5 * string, 0.22 * min(abs(hook.real) for hook in hooks)
    top = levels[-1] + depth

    def rung(height: float) -> tuple[complex, complex]:
        return _rung(float(np.interp(height, [levels[0], top], [waist, 0.65 * waist])), height)

    trusses = [_truss(_rung(waist + 0.1 * levels[0], 0), rung(levels[0]), 6)]
    for level, above in zip(levels, [*levels[1:], top], strict=True):
        root = (rung(level), rung(level + depth))
        trusses.append(list(root))
        if above > level + depth:
            trusses.append(_truss(root[1], rung(above), 3))
        for side, sign in enumerate((-1, 1)):
            reach = max(sign * hook.real for hook in hooks if hook.imag == level)
            if reach > 0:
                tip = complex(sign * reach, level)
                panels = int(np.ceil(reach / string)) + 1
                trusses.append(_truss((root[0][side], root[1][side]), (tip, tip), panels))
    return trusses + [_truss(rung(top), (wire, wire), 4) for wire in earth]


def _fork(hooks: list[complex], earth: list[complex], string: float) -> list[Truss]:
    reach = max(string, *(abs(hook.real) for hook in hooks))
    beam, depth = max(hook.imag for hook in hooks), 0.4 * string
    lowest = min(hook.imag for hook in hooks) - string
    crotch, waist = max(lowest - 0.75 * reach, lowest / 2), 0.18 * reach
    inner, outer = 0.56 * reach, 0.7 * reach

    def upright(x: float) -> tuple[complex, complex]:
        return complex(x, beam), complex(x, beam + depth)

    trusses = [
        _truss(_rung(waist + 0.12 * crotch, 0), _rung(waist, crotch), 4),
        _truss(upright(-inner), upright(inner), 6),
    ]
    for sign in (-1, 1):
        (near, near_top), (far, far_top) = upright(sign * inner), upright(sign * outer)
        tip = complex(sign * reach, beam)
        trusses += [
            _truss((1j * crotch, complex(sign * waist, crotch)), (near, far), 6),
            [(near, near_top), (far, far_top)],
            _truss((far, far_top), (tip, tip), 2),
        ]
    for wire in earth:
        foot = _rung((outer - inner) / 2, beam + depth, np.sign(wire.real) * (outer + inner) / 2)
        trusses.append(_truss(foot, (wire, wire), 2))
    return trusses
