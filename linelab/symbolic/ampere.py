"""One wire's flux, from Ampère's law. Lessons reach these through `inductance`."""

import numpy as np

from linelab.checks import single
from linelab.errors import InputError
from linelab.symbolic import wires
from linelab.symbolic.engine.derivation import Derivation, Step

_TUBE = "(q**4/(r**2 - q**2)**2*log(r/q) + (r**2 - 3*q**2)/(4*(r**2 - q**2)))"


def internal_flux(*, hollow: bool = False, relative_permeability: float | str = 1) -> Derivation:
    """L_int, from the flux inside a wire of radius r that carries a uniform current.

    A `hollow` wire has a bore of radius q. `relative_permeability` is the metal's: a number, or
    "mu_r" to keep it as a symbol.
    """
    mu, hollow = _permeability(relative_permeability), wires.yes_or_no("hollow", hollow)
    d, share, field = _field_in_metal("flux linkage", hollow, mu)
    start = "q" if hollow else "0"
    d.given(
        r"A shell of thickness $\mathrm{d}x$ and unit length carries the flux $B\,\mathrm{d}x$. "
        "That flux circles only the share $k$ of the current, so it counts as $k$ of a turn.",
        f"lamda_int = Integral(k*B, (x, {start}, r))",
    )
    integrand = "(x**2 - q**2)**2/x" if hollow else "x**3"
    below = "(r**2 - q**2)**2" if hollow else "r**4"
    d.substitute(
        f"Put in {share} and {field}, and take the constants outside.",
        share,
        field,
        shown=f"= {mu}*I/(2*pi*{below})*Integral({integrand}, (x, {start}, r))",
    )
    linkage = d.evaluate(
        r"Expand the integrand into $x^3 - 2q^2x + q^4/x$, and integrate each term."
        if hollow
        else "The integral is $r^4/4$, and the radius cancels.",
        shown=f"= {_internal(hollow, f'{mu}*I')}",
    )
    d.given("Inductance is flux linkage per ampere.", "L_int = lamda_int/I")
    d.substitute(f"Put in {linkage}.", linkage, shown=f"= {_internal(hollow, mu)}")
    d.keep(f"Internal inductance of a {'tube' if hollow else 'solid wire'}")
    return d


def internal_energy(*, hollow: bool = False, relative_permeability: float | str = 1) -> Derivation:
    """L_int again, from the energy stored in the metal. The arguments are `internal_flux`'s."""
    mu, hollow = _permeability(relative_permeability), wires.yes_or_no("hollow", hollow)
    d, _, field = _field_in_metal("energy", hollow, mu)
    start = "q" if hollow else "0"
    d.given(
        r"A magnetic field stores $B^2/2\mu$ in each cubic metre. A shell of unit length has the "
        r"volume $2\pi x\,\mathrm{d}x$.",
        f"W = Integral(B**2/(2*{mu})*2*pi*x, (x, {start}, r))",
    )
    integrand = "(x**2 - q**2)**2/x" if hollow else "x**3"
    below = "(r**2 - q**2)**2" if hollow else "r**4"
    d.substitute(
        f"Put in {field}, and take the constants outside.",
        field,
        shown=f"= {mu}*I**2/(4*pi*{below})*Integral({integrand}, (x, {start}, r))",
    )
    energy = d.evaluate(
        "Integrate.",
        shown=f"= {mu}*I**2/(4*pi)*{_TUBE}" if hollow else f"= {mu}*I**2/(16*pi)",
    )
    d.given("An inductance stores $W = LI^2/2$.", "L_int = 2*W/I**2")
    d.substitute(
        f"Put in {energy}. The result is that of the flux linkage, with no fraction of a turn.",
        energy,
        shown=f"= {_internal(hollow, mu)}",
    )
    return d


def one_wire(*, hollow: bool = False, relative_permeability: float | str = 1) -> Derivation:
    """The flux linkage of a wire out to a distance D, and its geometric mean radius r′ (`r_p`).

    The arguments are `internal_flux`'s. They change r′, and nothing else in any later formula.
    """
    inside = internal_flux(hollow=hollow, relative_permeability=relative_permeability)
    d = Derivation(
        "The flux outside, and the radius r′",
        positive="mu_0 mu_r I x r q g r_p D D_1 D_2 lamda_int",
        real="theta lamda lamda_ext lamda_12",
        functions={"H": "x", "B": "x"},
        tex={"r_p": "r'"},
    )
    d.given(
        "Ampère's law again, on a circle outside the wire. It encloses the whole current.",
        "Integral(H*x, (theta, 0, 2*pi)) = I",
    )
    strength = d.solve("Integrate and solve for $H$.", "H", shown="H = I/(2*pi*x)")
    air = d.given(r"Air has the permeability $\mu_0$.", "B = mu_0*H")
    d.given(
        "Add up the flux between two distances $D_1$ and $D_2$. All of it circles all the current.",
        "lamda_12 = Integral(B, (x, D_1, D_2))",
    )
    d.substitute(
        f"Put in {air} and {strength}.",
        air,
        strength,
        shown="= mu_0*I/(2*pi)*Integral(1/x, (x, D_1, D_2))",
    )
    d.evaluate(r"The integral of $1/x$ is $\ln x$.", shown="= mu_0*I/(2*pi)*log(D_2/D_1)")
    d.keep("Flux linkage between two distances from a wire")
    total = d.given(
        "The wire's whole linkage, out to a distance $D$, is the internal part and the flux from "
        "its surface outwards.",
        "lamda = lamda_int + Integral(B, (x, r, D))",
    )
    thin = d.given(
        "Imagine a thin tube, with no flux inside it. Give it the smaller radius $r'$ at which "
        "the extra flux, between $r'$ and $r$, makes up for the internal linkage.",
        "lamda_int = mu_0*I/(2*pi)*log(r/r_p)",
    )
    d.deduce(
        f"Then the two parts of {total} join into one logarithm.",
        "lamda = mu_0*I/(2*pi)*(log(r/r_p) + log(D/r)) = mu_0*I/(2*pi)*log(D/r_p)",
        total,
        thin,
        air,
        strength,
    )
    d.keep("Flux linkage of a wire out to a distance D")
    radius = d.solve(
        f"Solve {thin} for $r'$.", "r_p", thin, shown="r_p = r*exp(-2*pi*lamda_int/(mu_0*I))"
    )
    derived = [step.sides[0][-1] for step in inside.steps if step.sides[0][0] == "lamda_int"]
    internal = d.given(
        "We have derived the internal linkage already"
        + (", for a bore of radius $q$." if hollow else "."),
        f"lamda_int = {derived[-1]}",
    )
    factor = _permeability(relative_permeability).removesuffix("mu_0")
    if hollow:
        shape = d.given(
            "Name the bracket, which depends only on $q/r$. It falls from 1/4 for a solid wire "
            "to 0 for a very thin tube.",
            f"g = {_TUBE}",
        )
        reason = f"Put {internal} and {shape} into {radius}."
        d.deduce(reason, f"r_p = r*exp(-{factor}g)", radius, internal, shape)
    else:
        shown = f"= r*exp(-{factor.rstrip('*') or 1}/4)"
        d.substitute(f"Put it into {radius}.", internal, into=radius, shown=shown)
    d.keep(f"Geometric mean radius of a {'tube' if hollow else 'solid wire'}")
    return d


def _permeability(relative: float | str) -> str:
    """The metal's permeability, as a formula."""
    if isinstance(relative, str):
        if relative != "mu_r":
            raise InputError(
                f"relative permeability is {relative!r:.60}; it must be a number or 'mu_r'."
            )
        return "mu_r*mu_0"
    number = single("relative permeability", relative, "")
    return "mu_0" if number == 1 else f"{np.format_float_positional(number, trim='-')}*mu_0"


def _internal(hollow: bool, factor: str) -> str:
    """How the integrals through the metal are written; SymPy proves it each time."""
    return f"{factor}/(2*pi)*{_TUBE}" if hollow else f"{factor}/(8*pi)"


def _field_in_metal(method: str, hollow: bool, mu: str) -> tuple[Derivation, Step, Step]:
    """Ampère's law inside the wire: a new derivation, and its steps for k(x) and B(x)."""
    d = Derivation(
        f"Internal inductance{' of a tube' if hollow else ''}, by {method}",
        positive="mu_0 mu_r I x r q W L_int lamda_int",
        real="theta",
        functions={"k": "x", "H": "x", "B": "x"},
    )
    share = d.given(
        "The current $I$ is spread evenly over the metal"
        + (", from the bore's radius $q$ out to $r$" if hollow else "")
        + ". A circle of radius $x$ encloses a share $k$ of it, in the ratio of the areas.",
        "k = (x**2 - q**2)/(r**2 - q**2)" if hollow else "k = pi*x**2/(pi*r**2) = x**2/r**2",
    )
    d.given(
        "Ampère's law: the field $H$, summed round that circle, equals the current enclosed.",
        "Integral(H*x, (theta, 0, 2*pi)) = k*I",
    )
    strength = d.solve(
        r"By symmetry $H$ is the same all the way round, so the integral is $2\pi xH$.",
        "H",
        shown="H = k*I/(2*pi*x)",
    )
    d.given("The flux density is $H$ times the metal's permeability.", f"B = {mu}*H")
    field = d.substitute(
        f"Put in {strength} and {share}.",
        strength,
        share,
        shown=f"= {mu}*I/(2*pi*x)*((x**2 - q**2)/(r**2 - q**2))"
        if hollow
        else f"= {mu}*I*x/(2*pi*r**2)",
    )
    return d, share, field
