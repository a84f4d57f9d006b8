"""Lesson 2.2: inductance per unit length, from Ampère's law to the transposed line."""

from linelab.symbolic import wires
from linelab.symbolic.ampere import internal_energy, internal_flux, one_wire
from linelab.symbolic.engine.derivation import Derivation
from linelab.symbolic.wires import MAGNETIC, superposed

__all__ = [
    "bundle",
    "equilateral_line",
    "group",
    "internal_energy",
    "internal_flux",
    "one_wire",
    "transposed_line",
    "two_wire_line",
]

_TEX = {"r_p": "r'"}
_PHASES = ("I_a", "I_b", "I_c")


def group(count: int = 3) -> Derivation:
    """The flux linkage of the first of `count` wires (2 to 8) whose currents add up to zero."""
    count = wires.wire_count(count, least=2)
    d = wires.start_group(f"A group of {count} wires", MAGNETIC, count)
    ratios = (f"D_{k}P/{near}" for k, near in enumerate(wires.from_first(MAGNETIC, count), 1))
    d.given(
        "Count the flux that passes between wire 1 and a point P. Wire 1's own reaches from $r'$ "
        "to $D_{1P}$. Wire 2's lies between the distances $D_{12}$ and $D_{2P}$ from wire 2, and "
        "so on. The fluxes add.",
        f"lamda_1 = {superposed(MAGNETIC, wires.numbered('I_{k}', count), ratios)}",
    )
    wires.send_point_away(d, MAGNETIC, count)
    d.keep("Flux linkage of one wire in a group")
    return d


def two_wire_line() -> Derivation:
    """L for each wire of a single-phase line, and L_loop for the two."""
    d = Derivation("The two-wire line", positive="mu_0 I r_p D L L_loop lamda_1", tex=_TEX)
    d.given(
        "Use the formula for a group. The current $I$ goes out on wire 1 and comes back on "
        "wire 2, a distance $D$ away.",
        f"lamda_1 = {superposed(MAGNETIC, ['I', '-I'], ['1/r_p', '1/D'])}",
    )
    linkage = d.evaluate("Join the logarithms.", shown="= mu_0*I/(2*pi)*log(D/r_p)")
    d.given(
        "Each wire has its linkage per ampere, and the loop has both wires in series.",
        "L = lamda_1/I; L_loop = 2*lamda_1/I",
    )
    d.substitute(
        f"Put in {linkage}.", linkage, shown="= mu_0/(2*pi)*log(D/r_p); = mu_0/pi*log(D/r_p)"
    )
    d.keep("Inductance of a two-wire line, for each wire and for the loop")
    return d


def equilateral_line() -> Derivation:
    """L per phase for three wires at the corners of an equilateral triangle of side D."""
    d = Derivation(
        "Three phases, equally spaced",
        positive="mu_0 r_p D L",
        complex="I_a I_b I_c lamda_a",
        tex=_TEX,
    )
    start = d.given(
        "Use the formula for a group on phase a. Both other phases are at the distance $D$.",
        f"lamda_a = {superposed(MAGNETIC, _PHASES, ['1/r_p', '1/D', '1/D'])}",
    )
    balance = d.given("The three currents add up to zero.", "I_b = -I_a - I_c")
    d.substitute(
        f"Put this into {start}. Phases b and c act as one return wire.",
        balance,
        into=start,
        shown=f"= {superposed(MAGNETIC, ['I_a', '-I_a'], ['1/r_p', '1/D'])}",
    )
    _per_ampere(d, "D")
    d.keep("Inductance per phase, equilateral spacing")
    return d


def transposed_line() -> Derivation:
    """L per phase, averaged over a transposition cycle, and the geometric mean distance GMD."""
    d = Derivation(
        "The transposed line",
        positive="mu_0 r_p D_12 D_23 D_31 GMD L",
        complex="I_a I_b I_c lamda_a lamda_1 lamda_2 lamda_3",
        tex=_TEX,
    )
    thirds = d.given(
        "Use the formula for a group on phase a, as it takes the places 1, 2 and 3 in turn. "
        "Phase b is always one place further on, and c two.",
        "; ".join(
            f"lamda_{place} = {superposed(MAGNETIC, _PHASES, ['1/r_p', f'1/D_{b}', f'1/D_{c}'])}"
            for place, b, c in wires.CYCLE
        ),
    )
    d.given(
        "The three sections are equally long and in series, so the linkage per metre is their "
        "mean.",
        "lamda_a = (lamda_1 + lamda_2 + lamda_3)/3",
    )
    mean = d.substitute(
        f"Add up {thirds}. Both $I_b$ and $I_c$ meet each distance once, and a sum of logarithms "
        "is the logarithm of a product.",
        thirds,
        shown="= "
        + superposed(MAGNETIC, ["I_a", "(I_b + I_c)/3"], ["1/r_p", "1/(D_12*D_23*D_31)"]),
    )
    gmd = d.given(
        "A third of a logarithm is the logarithm of a cube root. Name that root the geometric "
        "mean distance.",
        "GMD = (D_12*D_23*D_31)**(1/3)",
    )
    d.keep("Geometric mean distance")
    balance = d.given("The three currents add up to zero.", "I_b = -I_a - I_c")
    d.deduce(
        f"Use {gmd} and {balance} in {mean}.",
        f"lamda_a = {superposed(MAGNETIC, ['I_a', '-I_a'], ['1/r_p', '1/GMD'])}",
        mean,
        gmd,
        balance,
    )
    _per_ampere(d, "GMD")
    d.keep("Inductance per phase of a transposed line")
    return d


def bundle(count: int = 2) -> Derivation:
    """The GMR of `count` wires (2 to 8) on a regular polygon of side d."""
    count = wires.wire_count(count, least=2)
    d = wires.bundle_as_one_wire(f"A bundle of {count} wires", MAGNETIC, count, "GMR")
    d.keep(f"GMR of a bundle of {count}")
    return d


def _per_ampere(d: Derivation, spacing: str) -> None:
    """Turn the last step, the linkage of phase a, into an inductance."""
    linkage = d.steps[-1]
    d.given(
        "The linkage now depends on the phase's own current alone, so we can speak of an "
        "inductance per phase.",
        "L = lamda_a/I_a",
    )
    d.substitute(
        f"Put in {linkage}, and join the logarithms.",
        linkage,
        shown=f"= mu_0/(2*pi)*log({spacing}/r_p)",
    )
