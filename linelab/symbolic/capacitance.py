"""Lesson 2.3: capacitance per unit length, from Gauss's law to the line over the earth."""

from linelab.symbolic import wires
from linelab.symbolic.engine.derivation import Derivation
from linelab.symbolic.gauss import coaxial_cable, image_charge, line_charge
from linelab.symbolic.wires import ELECTRIC, superposed

__all__ = [
    "bundle",
    "coaxial_cable",
    "group",
    "image_charge",
    "line_charge",
    "potential_coefficients",
    "surface_gradient",
    "transposed_line",
    "two_wire_line",
]

# Distances to an image are primed: `Dp_12` prints as D′₁₂.
_PRIMED = {"Dp": "D'"} | {
    f"Dp_{k}": f"D'_{{{k}}}" for k in ("11", "22", "33", "12", "23", "31", "s", "m")
}


def two_wire_line(*, earth: bool = False) -> Derivation:
    """C_12 between two wires a distance D apart, and C from each to the neutral.

    With the `earth`, both are at the height h.
    """
    earth = wires.yes_or_no("earth", earth)
    over = " over the earth" if earth else ""
    d = Derivation(
        f"The two-wire line{over}",
        positive="epsilon_0 q r D h Dp V_12 C C_12",
        tex=_PRIMED,
    )
    charges, ratios = ["q", "-q"], ["D/r", "r/D"]
    reason = (
        "Go from the surface of wire 1, which carries $q$, to that of wire 2, which carries $-q$. "
        "The wires are thin, so your distance from the first charge grows from $r$ to $D$, and "
        "from the second it shrinks from $D$ to $r$. The voltages add."
    )
    if earth:
        d.given("Each wire is a distance $D'$ from the other's image.", "Dp = sqrt(D**2 + 4*h**2)")
        charges, ratios = [*charges, "-q", "q"], [*ratios, "Dp/(2*h)", "2*h/Dp"]
        reason += (
            " So do those of the images: from $2h$ to $D'$ for wire 1's, which carries $-q$, and "
            "the reverse for wire 2's."
        )
    d.given(reason, f"V_12 = {superposed(ELECTRIC, charges, ratios)}")
    logarithm = "(log(D/r) - log(Dp/(2*h)))" if earth else "log(D/r)"
    voltage = d.evaluate(
        r"Since $\ln(a/b) = -\ln(b/a)$, the two wires contribute equally.",
        shown=f"= q/(pi*epsilon_0)*{logarithm}",
    )
    d.given(
        "Capacitance is charge per volt. Between the wires there is $V_{12}$; from either wire to "
        "the neutral, midway between them, there is half of it.",
        "C_12 = q/V_12; C = 2*q/V_12",
    )
    d.substitute(
        f"Put in {voltage}.",
        voltage,
        shown=f"= pi*epsilon_0/{logarithm}; = 2*pi*epsilon_0/{logarithm}",
    )
    d.keep(f"Capacitance of a two-wire line{over}, between the wires and to neutral")
    return d


def group(count: int = 3) -> Derivation:
    """The potential of the first of `count` wires (2 to 8) whose charges add up to zero."""
    count = wires.wire_count(count, least=2)
    d = wires.start_group(f"A group of {count} charged wires", ELECTRIC, count)
    ratios = (f"D_{k}P/{near}" for k, near in enumerate(wires.from_first(ELECTRIC, count), 1))
    d.given(
        "Go from the surface of wire 1 to a point P. Your distance from its own charge changes "
        "from $r$ to $D_{1P}$, that from wire 2's from $D_{12}$ to $D_{2P}$, and so on. The "
        "voltages add.",
        f"V_1 = {superposed(ELECTRIC, wires.numbered('q_{k}', count), ratios)}",
    )
    wires.send_point_away(d, ELECTRIC, count)
    d.keep("Potential of one wire in a group, far from the earth")
    return d


def potential_coefficients() -> Derivation:
    """P_11 and P_12 for two wires over the earth, and C for one wire alone."""
    d = Derivation(
        "Potential coefficients",
        positive="epsilon_0 r h_1 D_12 Dp_12 P_11 P_12 C",
        real="q_1 q_2",
        functions={"V_1": "q_1 q_2"},
        tex=_PRIMED,
    )
    potential = d.given(
        r"Each wire, with its image, adds a term in $\ln(D'/D)$. The surface of wire 1 is $r$ from "
        "its own charge and $2h_1$ from its own image. It is $D_{12}$ from wire 2, and $D'_{12}$ "
        "from that wire's image.",
        f"V_1 = {superposed(ELECTRIC, ['q_1', 'q_2'], ['2*h_1/r', 'Dp_12/D_12'])}",
    )
    d.given(
        "The potential is linear in the charges: $V_1 = P_{11}q_1 + P_{12}q_2$. Each coefficient "
        "is the rise in potential for a unit of one charge.",
        "P_11 = Derivative(V_1, q_1); P_12 = Derivative(V_1, q_2)",
    )
    d.substitute(
        f"Read them from {potential}. They depend on the geometry alone.",
        potential,
        shown=f"= {ELECTRIC.constant}*log(2*h_1/r); = {ELECTRIC.constant}*log(Dp_12/D_12)",
    )
    d.keep("Potential coefficients")
    d.given("With wire 2 taken away, wire 1's charge per volt is:", "C = q_1/V_1(q_1, 0)")
    d.substitute(
        f"Set $q_2 = 0$ in {potential}. This is $1/P_{{11}}$.",
        potential,
        shown="= 2*pi*epsilon_0/log(2*h_1/r)",
    )
    d.keep("Capacitance of one wire to the earth")
    return d


def transposed_line(*, earth: bool = True) -> Derivation:
    """C per phase, to neutral, averaged over a transposition cycle, with or without the `earth`."""
    earth = wires.yes_or_no("earth", earth)
    d = Derivation(
        "The transposed line" + (" over the earth" if earth else ", far from the earth"),
        positive="epsilon_0 r D_12 D_23 D_31 Dp_11 Dp_22 Dp_33 Dp_12 Dp_23 Dp_31 GMD Dp_s Dp_m C",
        complex="q_a q_b q_c V_a V_1 V_2 V_3",
        tex=_PRIMED,
    )

    def ratio(image: str, direct: str) -> str:
        return f"{image if earth else 1}/{direct}"

    def section(place: str, b: str, c: str) -> str:
        ratios = [ratio(f"Dp_{place * 2}", "r"), *(ratio(f"Dp_{k}", f"D_{k}") for k in (b, c))]
        return f"V_{place} = {superposed(ELECTRIC, ['q_a', 'q_b', 'q_c'], ratios)}"

    thirds = d.given(
        f"Use the {'potential coefficients' if earth else 'formula for a group'} on phase a, as "
        "it takes the places 1, 2 and 3 in turn. Assume that each phase has the same charge per "
        "metre in all three sections.",
        "; ".join(section(*third) for third in wires.CYCLE),
    )
    d.given("Take the mean over the cycle as the phase's voltage.", "V_a = (V_1 + V_2 + V_3)/3")
    own = ratio("(Dp_11*Dp_22*Dp_33)**(1/3)", "r")
    others = ratio("Dp_12*Dp_23*Dp_31", "(D_12*D_23*D_31)")
    mean = d.substitute(
        f"Add up {thirds}. Both $q_b$ and $q_c$ meet each distance once.",
        thirds,
        shown=f"= {superposed(ELECTRIC, ['q_a', '(q_b + q_c)/3'], [own, others])}",
    )
    means = d.given(
        "Name the geometric means: between phases, from a phase to its own image (s for self), "
        "and to the others' images (m for mutual)."
        if earth
        else "A third of a logarithm is the logarithm of a cube root: the GMD again.",
        "GMD = (D_12*D_23*D_31)**(1/3)"
        + (
            "; Dp_s = (Dp_11*Dp_22*Dp_33)**(1/3); Dp_m = (Dp_12*Dp_23*Dp_31)**(1/3)"
            if earth
            else ""
        ),
    )
    balance = d.given("Under balanced voltages the charges add up to zero.", "q_b = -q_a - q_c")
    ratios = [ratio("Dp_s", "r"), ratio("Dp_m", "GMD")]
    voltage = d.deduce(
        f"Use {means} and {balance} in {mean}.",
        f"V_a = {superposed(ELECTRIC, ['q_a', '-q_a'], ratios)}",
        mean,
        means,
        balance,
    )
    d.given("The capacitance to neutral is the phase's charge per volt.", "C = q_a/V_a")
    d.substitute(
        f"Put in {voltage}, and regroup the logarithms.",
        voltage,
        shown="= 2*pi*epsilon_0/" + ("(log(GMD/r) - log(Dp_m/Dp_s))" if earth else "log(GMD/r)"),
    )
    d.keep(f"Capacitance of a transposed line, {'over' if earth else 'far from'} the earth")
    return d


def bundle(count: int = 2) -> Derivation:
    """The equivalent radius r_eq of `count` wires (2 to 8) on a regular polygon of side d."""
    count = wires.wire_count(count, least=2)
    d = wires.bundle_as_one_wire(f"A bundle of {count} charged wires", ELECTRIC, count, "r_eq")
    d.keep(f"Equivalent radius of a bundle of {count}")
    return d


def surface_gradient(count: int = 1) -> Derivation:
    """The greatest field E_max on a transposed line with `count` wires (1 to 8) to a phase."""
    n = wires.wire_count(count, least=1)
    radius = "r" if n == 1 else "r_eq"
    d = Derivation(
        "The field at the surface of " + ("a wire" if n == 1 else f"a bundle of {n}"),
        positive="epsilon_0 q V r r_eq R GMD E_max E_1 E_2 alpha",
        tex={"r_eq": r"r_\mathrm{eq}"},
    )
    charge = d.given(
        "A phase at the voltage $V$ carries the charge $CV$. We leave out the earth.",
        f"q = 2*pi*epsilon_0/log(GMD/{radius})*V",
    )
    if n == 1:
        d.given("Gauss's law gives the field at the radius $r$.", "E_max = q/(2*pi*epsilon_0*r)")
        d.substitute(f"Put in {charge}.", charge, shown="= V/(r*log(GMD/r))")
        d.keep("Surface gradient of a single conductor")
        return d
    own = d.given(
        f"Each wire has $q/{n}$, and Gauss's law gives its own field at its surface.",
        f"E_1 = q/({n}*2*pi*epsilon_0*r)",
    )
    d.given(
        r"Another wire, an angle $2\alpha$ round the bundle's circle of radius $R$, is "
        r"$2R\sin\alpha$ away. The share $\sin\alpha$ of its field points out of the bundle"
        + ("." if n == 2 else "; the sideways parts cancel in pairs."),
        f"E_2 = q/({n}*2*pi*epsilon_0)*(sin(alpha)/(2*R*sin(alpha)))",
    )
    other = d.evaluate(
        "The angle cancels, so all the other wires push outwards equally.",
        shown=f"= q/({n}*4*pi*epsilon_0*R)",
    )
    d.given(
        "The fields add. Across one thin wire the others' are nearly uniform, so use the result "
        "for a cylinder in a uniform field: on the wire's outer side, each counts twice.",
        "E_max = E_1 + 2*E_2" if n == 2 else f"E_max = E_1 + 2*{n - 1}*E_2",
    )
    d.substitute(
        f"Put in {own} and {other}, then {charge}.",
        own,
        other,
        charge,
        shown=f"= V/({n}*r*log(GMD/r_eq))*(1 + {'' if n == 2 else f'{n - 1}*'}r/R)",
    )
    d.keep(f"Surface gradient of a bundle of {n}")
    return d
