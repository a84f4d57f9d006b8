"""What the derivations of inductance and capacitance share: sums of logarithms over wires.

A current and its flux linkage obey the same algebra as a charge and its potential. The text that
`superposed` writes is proved by `send_point_away`, and quoted by the derivations that follow it.
"""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from linelab.checks import require, whole
from linelab.errors import InputError
from linelab.symbolic.engine.derivation import Derivation, Step

MOST_WIRES = 8

# From phase a's place to those of b and c, in each third of a transposition cycle.
CYCLE = (("1", "12", "31"), ("2", "23", "12"), ("3", "31", "23"))

# The usual bundles: their figure, and the distances from wire 1 to its fellows.
_POLYGONS = {
    2: ("The two wires are a distance $d$ apart.", ["d"]),
    3: ("The wires make an equilateral triangle of side $d$.", ["d", "d"]),
    4: (
        "The wires make a square of side $d$, with wire 3 across the diagonal.",
        ["d", "sqrt(2)*d", "d"],
    ),
    6: (
        "The wires make a hexagon: six equilateral triangles of side $d$. Wires 3 and 5 are two "
        "triangles' heights away, and wire 4 is two sides away.",
        ["d", "sqrt(3)*d", "2*d", "sqrt(3)*d", "d"],
    ),
}


class Field(NamedTuple):
    """The names that a sum of logarithms takes in the magnetic or the electric field."""

    effect: str
    source: str
    noun: str
    constant: str
    own_distance: str


MAGNETIC = Field("lamda", "I", "current", "mu_0/(2*pi)", "r_p")
ELECTRIC = Field("V", "q", "charge", "1/(2*pi*epsilon_0)", "r")


def yes_or_no(name: str, value: object) -> bool:
    if not isinstance(value, bool | np.bool_):
        raise InputError(f"{name} is {value!r:.60}; it must be True or False.")
    return bool(value)


def wire_count(count: object, least: int) -> int:
    number = whole("the number of wires", count, least)
    require("the number of wires", number, number <= MOST_WIRES, f"at most {MOST_WIRES}")
    return number


def numbered(pattern: str, count: int) -> list[str]:
    """`pattern` for each of the wires 1 to `count`."""
    return [pattern.format(k=k) for k in range(1, count + 1)]


def superposed(field: Field, sources: Iterable[str], ratios: Iterable[str]) -> str:
    """The field's constant times the sum of each source times the logarithm of its ratio."""
    terms = (f"{source}*log({ratio})" for source, ratio in zip(sources, ratios, strict=True))
    return f"{field.constant}*({' + '.join(terms).replace('+ -', '- ')})"


def start_group(title: str, field: Field, count: int) -> Derivation:
    """An empty derivation with the symbols that `send_point_away` needs."""
    lengths = " ".join(numbered("D_1{k} D_{k}P", count))
    return Derivation(
        title,
        positive=f"mu_0 epsilon_0 X {field.own_distance} {lengths}",
        real=" ".join(numbered("x_{k} y_{k}", count)),
        complex=" ".join([f"{field.effect}_1 {field.effect}_P", *_sources(field, count)]),
        tex={"r_p": "r'"},
    )


def send_point_away(d: Derivation, field: Field, count: int) -> Step:
    """Take the last step, which is measured from a point P, to its limit as P recedes."""
    start, far, sources = d.steps[-1], f"{field.effect}_P", _sources(field, count)
    near = superposed(field, sources, (f"1/{length}" for length in from_first(field, count)))
    named = d.given(
        r"Split each logarithm by $\ln(a/b) = \ln a + \ln(1/b)$, and name the part that depends "
        "on P.",
        f"{far} = {superposed(field, sources, numbered('D_{k}P', count))}",
    )
    split = d.deduce(f"Then {start} reads:", f"{field.effect}_1 = {near} + {far}", start, named)
    balance = d.given(
        f"Each term of {named} grows without limit as P recedes. What saves us is that the "
        f"{field.noun}s add up to zero.",
        f"{sources[0]} = -{' - '.join(sources[1:])}",
    )
    paired = d.substitute(
        f"Put this into {named}. Only ratios of distances remain.",
        balance,
        into=named,
        shown="= " + superposed(field, sources[1:], numbered("D_{k}P/D_1P", count)[1:]),
    )
    roots = numbered("sqrt((X - x_{k})**2 + y_{k}**2)", count)[1:]
    places = d.given(
        "Put wire 1 at the origin, P at $(X, 0)$ and wire $k$ at $(x_k, y_k)$. By Pythagoras:",
        "; ".join(["D_1P = X", *(f"D_{k}P = {root}" for k, root in enumerate(roots, 2))]),
    )
    d.substitute(
        f"Put these into {paired}.",
        places,
        into=paired,
        shown="= " + superposed(field, sources[1:], (f"{root}/X" for root in roots)),
    )
    vanished = d.apply(
        r"Let $X \to \infty$. From far enough away all the wires are equally distant: each ratio "
        r"tends to 1, and $\ln 1 = 0$.",
        "Limit(_, X, oo)",
        shown="= 0",
    )
    return d.substitute(f"So P drops out of {split}.", vanished, into=split, shown=f"= {near}")


def from_first(field: Field, count: int) -> list[str]:
    """The distances from wire 1 to each wire, itself included."""
    return [field.own_distance, *numbered("D_1{k}", count)[1:]]


def bundle_as_one_wire(title: str, field: Field, count: int, radius: str) -> Derivation:
    """Find the `radius` of the one wire that stands for a regular bundle of `count`."""
    own, source, effect, n = field.own_distance, field.source, field.effect, count
    gaps = from_first(field, n)[1:]
    d = Derivation(
        title,
        positive=f"mu_0 epsilon_0 {source} {own} {radius} D d Pi {' '.join(gaps)}",
        real=effect,
        tex={"r_p": "r'", "Pi": r"\Pi", "r_eq": r"r_\mathrm{eq}"},
    )
    shares, ratios = [f"{source}/{n}"] * n, [f"1/{length}" for length in [own, *gaps]]
    start = d.given(
        f"Use the formula for a group on wire 1. The bundle's {n} wires share the {field.noun} "
        f"${source}$ equally. The other phases have $-{source}$ between them, at a distance $D$ "
        "far greater than the bundle.",
        f"{effect} = {superposed(field, [*shares, f'-{source}'], [*ratios, '1/D'])}",
    )
    product = d.given(
        "Name the product of the distances from wire 1 to its fellows.", f"Pi = {'*'.join(gaps)}"
    )
    gathered = d.deduce(
        f"Gather {start} into one logarithm. By symmetry it is the same for every wire.",
        f"{effect} = {field.constant}*{source}*log(D/({own}*Pi)**(1/{n}))",
        start,
        product,
    )
    single = d.given(
        f"Compare with one wire in the bundle's place: the denominator in {gathered} acts as "
        "its radius.",
        f"{radius} = ({own}*Pi)**(1/{n})",
    )
    figure, chords = _POLYGONS.get(n) or (
        rf"On a circle, a chord is in proportion to the sine of half its angle. Neighbours are "
        rf"$d$ apart, over the angle $2\pi/{n}$.",
        [f"d*sin({k}*pi/{n})/sin(pi/{n})" for k in range(1, n)],
    )
    lengths = d.given(figure, "; ".join(map(" = ".join, zip(gaps, chords, strict=True))))
    multiplied = d.substitute(f"Put this into {product}.", lengths, into=product)
    familiar = {
        2: f"= sqrt({own}*d)",
        3: f"= ({own}*d**2)**(1/3)",
        4: f"= (sqrt(2)*{own}*d**3)**(1/4)",
        6: f"= (6*{own}*d**5)**(1/6)",
    }
    d.substitute(f"And that into {single}.", multiplied, into=single, shown=familiar.get(n, ""))
    return d


def _sources(field: Field, count: int) -> list[str]:
    return numbered(field.source + "_{k}", count)
