"""Lesson 6.2: mutual inductance from energies, and exactly by images in a circle."""

import sympy as sp

from linelab.symbolic.engine.derivation import Derivation

__all__ = ["image_in_a_circle", "mutual_from_energies", "two_wires_in_a_pipe"]

_PER_LOG = "mu_0/(2*pi)"


def mutual_from_energies() -> Derivation:
    """The mutual inductance from the energies with one wire fed, and with both."""
    d = Derivation(
        "Mutual inductance from two energies", positive="I", real="I_1 I_2 L M W W_1 W_2 t"
    )
    d.given(
        "Two like wires link the fluxes $LI_1 + MI_2$ and $MI_1 + LI_2$. Raise both currents "
        "together, through the fraction $t$ of their final values. Each source does the work "
        "current × change of flux.",
        "W = Integral(t*I_1*(L*I_1 + M*I_2) + t*I_2*(M*I_1 + L*I_2), (t, 0, 1))",
    )
    energy = d.evaluate(
        "The integral of $t$ is ½. The mutual term comes twice, once from each wire, so it "
        "alone loses its ½.",
        sp.expand,
        shown="= L*I_1**2/2 + L*I_2**2/2 + M*I_1*I_2",
    )
    d.keep("Energy of two like wires")

    def fed(name: str, second: str) -> list[tuple[sp.Expr, sp.Expr]]:
        pairs = [("W", name), ("I_1", "I"), ("I_2", second)]
        return [(d.expression(old), d.expression(new)) for old, new in pairs]

    one = d.apply(
        "First run: a current $I$ in one wire, and none in the other.",
        lambda side: side.subs(fed("W_1", "0")),
        shown="W_1 = L*I**2/2",
    )
    both = d.apply(
        "Second run: the same current $I$ in both.",
        lambda side: side.subs(fed("W_2", "I")),
        to=energy,
        shown="W_2 = L*I**2 + M*I**2",
    )
    d.solve(
        f"The first run gives $L$. Take twice {one} from {both}, and $M$ is left.",
        "L M",
        one,
        both,
        shown="L = 2*W_1/I**2; M = (W_2 - 2*W_1)/I**2",
    )
    d.keep("Self and mutual inductance from two energies")
    return d


def image_in_a_circle() -> Derivation:
    """The image current that makes A = 0 on a circle, and the potential of the pair."""
    d = Derivation(
        "The image of a current in a circle",
        positive="mu_0 I a b d e d_b e_b",
        real="theta A A_0",
        tex={"e": "d'", "e_b": "d'_b"},
    )
    pair = d.given(
        r"A current $I$ at the distance $d$ gives $-(\mu_0 I/2\pi)\ln d$, as in lesson 6.1. Add "
        "the same for its image $-I$ at the distance $d'$, and any constant $A_0$.",
        "A = mu_0*I/(2*pi)*log(e/d) + A_0",
    )
    distances = d.given(
        r"The wire is at $a$ from the centre. Try the image at $b^2/a$. For a point of the "
        r"circle at the angle $\theta$, the cosine rule gives both distances.",
        "d_b**2 = b**2 + a**2 - 2*a*b*cos(theta);"
        "e_b**2 = b**2 + (b**2/a)**2 - 2*(b**2/a)*b*cos(theta)",
    )
    d.deduce(
        r"Take the factor $b^2/a^2$ out of the second, and the first is left. So $\theta$ drops "
        "out of their ratio.",
        "e_b**2 = b**2/a**2*(a**2 + b**2 - 2*a*b*cos(theta)) = b**2/a**2*d_b**2",
        distances,
    )
    ratio = d.solve(
        "All round the circle, the image is $b/a$ times as far as the wire.",
        "e_b",
        shown="e_b = b/a*d_b",
    )
    d.given(f"We ask that {pair} be zero on the circle.", "0 = mu_0*I/(2*pi)*log(e_b/d_b) + A_0")
    d.substitute(f"Put in {ratio}.", ratio, shown="0 = mu_0*I/(2*pi)*log(b/a) + A_0")
    constant = d.solve(
        "One constant does it, for every point.", "A_0", shown="A_0 = mu_0*I/(2*pi)*log(a/b)"
    )
    d.substitute(
        f"Put it into {pair}.", constant, into=pair, shown="= mu_0*I/(2*pi)*log(a*e/(b*d))"
    )
    d.keep("Vector potential of a wire in a pipe, by its image")
    return d


def two_wires_in_a_pipe() -> Derivation:
    """L and M of two wires at ±D/2 in a circle on which A = 0, and the loop that they make."""
    d = Derivation(
        "Two wires in a pipe, exactly",
        positive="mu_0 a b D g",
        real="L M L_loop L_free",
        tex={"g": "r'"},
    )
    both = d.given(
        "Each inductance is $A/I$ from the last derivation, averaged over a wire. For the fed "
        "wire, $d$ becomes $r'$, and $d' = b^2/a - a$. For the other, across the centre, $d = D$ "
        "and $d' = b^2/a + a$.",
        f"L = {_PER_LOG}*log(a*(b**2/a - a)/(b*g)); M = {_PER_LOG}*log(a*(b**2/a + a)/(b*D))",
    )
    centred = d.given("The wires stand either side of the centre.", "a = D/2")
    partial = d.substitute(
        r"Multiply out the brackets. For a large pipe, both results grow as $\ln b$.",
        centred,
        into=both,
        shown=f"= {_PER_LOG}*log((b**2 - D**2/4)/(b*g)); = {_PER_LOG}*log((b**2 + D**2/4)/(b*D))",
    )
    d.keep("Self and mutual inductance of two wires in a pipe")
    d.given(
        "Now let the current go by one wire and return by the other. Each wire links $LI - MI$, "
        "and the two are in series.",
        "L_loop = 2*(L - M)",
    )
    loop = d.substitute(
        f"Put in {partial}. In the difference of the logarithms, the lone $b$ cancels.",
        partial,
        shown="= mu_0/pi*log(D/g*((b**2 - D**2/4)/(b**2 + D**2/4)))",
    )
    d.given("Take the pipe away.", "L_free = Limit(L_loop, b, oo)")
    d.substitute(
        "The last fraction tends to 1, and the two-wire line's formula is left.",
        loop,
        shown="= mu_0/pi*log(D/g)",
    )
    d.keep("Loop inductance of two wires, as the boundary recedes")
    return d
