"""Lesson 3.2: the long line, from the telegrapher's equations to its transfer limit."""

import sympy as sp

from linelab.symbolic.engine.derivation import Derivation

__all__ = [
    "equivalent_pi",
    "long_line",
    "lossless_line",
    "nominal_pi_as_series",
    "telegrapher_equations",
]


def telegrapher_equations() -> Derivation:
    """The equations of V(x) and I(x), from a slice of line."""
    d = Derivation(
        "The telegrapher's equations",
        positive="Delta_x",
        real="x",
        complex="z y",
        functions={"V": "x", "I": "x"},
    )

    def shrink(side: sp.Expr) -> sp.Expr:
        return side.series(d.expression("Delta_x"), 0, 1).removeO().doit()

    d.given(
        r"Kirchhoff's voltage law along the slice, whose impedance is $z\,\Delta x$.",
        "V(x + Delta_x) = V(x) + z*Delta_x*I(x)",
    )
    d.apply(
        r"Subtract $V(x)$ and divide by $\Delta x$.",
        "(_ - V)/Delta_x",
        shown="(V(x + Delta_x) - V(x))/Delta_x = z*I(x)",
    )
    voltage = d.apply(
        r"Let $\Delta x \to 0$: the left side becomes a derivative.",
        shrink,
        shown="Derivative(V, x) = z*I",
    )
    d.keep("Telegrapher's equation for the voltage")
    d.given(
        r"Kirchhoff's current law at the slice's shunt, whose admittance is $y\,\Delta x$.",
        "I(x + Delta_x) = I(x) + y*Delta_x*V(x + Delta_x)",
    )
    d.apply(
        r"Subtract $I(x)$ and divide by $\Delta x$.",
        "(_ - I)/Delta_x",
        shown="(I(x + Delta_x) - I(x))/Delta_x = y*V(x + Delta_x)",
    )
    current = d.apply(r"Let $\Delta x \to 0$ again.", shrink, shown="Derivative(I, x) = y*V")
    d.keep("Telegrapher's equation for the current")
    d.apply(
        f"Each equation holds both unknowns. To remove $I$, differentiate {voltage}.",
        "Derivative(_, x)",
        to=voltage,
    )
    d.substitute(f"Put in {current}. Only $V$ is left.", current, shown="= z*y*V")
    d.keep("Wave equation for phasors")
    return d


def long_line() -> Derivation:
    """V(x) and I(x) as two waves, then in hyperbolic functions."""
    d = Derivation(
        "Solving the line",
        real="x",
        complex="z y gamma Z_c V_f V_b V_R I_R",
        functions={"V": "x", "I": "x"},
        tex={"V_f": "V^{+}", "V_b": "V^{-}"},
    )
    gamma = d.given("Define the propagation constant.", "gamma = sqrt(z*y)")
    d.keep("Propagation constant")
    voltage = d.given(
        "We need a function whose second derivative is $zy$ times itself. Try two "
        "exponentials, with constants $V^+$ and $V^-$ still to be found.",
        "V = V_f*exp(gamma*x) + V_b*exp(-gamma*x)",
    )
    d.deduce(
        r"It works: each differentiation brings down $\pm\gamma$. And with two free constants, "
        "it is the general solution of a second-order equation.",
        "Derivative(V, x, x) = gamma**2*V = z*y*V",
        voltage,
        gamma,
    )
    d.given("The first telegrapher's equation gives the current.", "I = 1/z*Derivative(V, x)")
    current = d.substitute(
        f"Differentiate {voltage}. Mind the minus sign: the second wave travels the other way.",
        voltage,
        shown="= gamma/z*(V_f*exp(gamma*x) - V_b*exp(-gamma*x))",
    )
    surge = d.given(
        r"The ratio $z/\gamma = \sqrt{z/y}$ is in ohms. Call it the surge impedance.",
        "Z_c = z/gamma",
    )
    d.keep("Surge impedance")
    current = d.deduce(
        f"Use it in {current}.", "I = (V_f*exp(gamma*x) - V_b*exp(-gamma*x))/Z_c", current, surge
    )
    d.given("At the load, $x = 0$, we know the voltage and the current.", "V_R = V(0); I_R = I(0)")
    d.substitute(
        f"Set $x = 0$ in {voltage} and {current}.",
        voltage,
        current,
        shown="= V_f + V_b; = (V_f - V_b)/Z_c",
    )
    constants = d.solve(
        "Multiply the second equation by $Z_c$, then add it to the first and subtract it.",
        "V_f V_b",
        shown="V_f = (V_R + Z_c*I_R)/2; V_b = (V_R - Z_c*I_R)/2",
    )
    even, odd = (f"(exp(gamma*x) {sign} exp(-gamma*x))/2" for sign in "+-")
    d.deduce(
        f"Put these into {voltage} and {current}, and gather the terms in $V_R$ and in $I_R$.",
        f"V = {even}*V_R + Z_c*({odd})*I_R; I = 1/Z_c*({odd})*V_R + {even}*I_R",
        voltage,
        current,
        constants,
    )
    d.evaluate(
        "The two fractions are the definitions of cosh and sinh.",
        shown="= cosh(gamma*x)*V_R + Z_c*sinh(gamma*x)*I_R;"
        "= sinh(gamma*x)/Z_c*V_R + cosh(gamma*x)*I_R",
    )
    d.keep("Voltage and current at a distance x from the load")
    return d


def equivalent_pi() -> Derivation:
    """The Z′ and Y′ for which a π has the exact line's A and B."""
    d = Derivation(
        "The equivalent π",
        positive="l",
        complex="Z_e Y_e Z_c gamma Z Y",
        tex={"Z_e": "Z'", "Y_e": "Y'"},
    )
    series = d.given(
        "A π with series impedance $Z'$ has $B = Z'$. Ask that this be the line's $B$.",
        "Z_e = Z_c*sinh(gamma*l)",
    )
    d.given(
        "With $Y'/2$ at each end, it has $A = 1 + Z'Y'/2$. Ask that this be the line's $A$. "
        "Then $D = A$ and $AD - BC = 1$ make $C$ and $D$ agree as well.",
        "1 + Z_e*Y_e/2 = cosh(gamma*l)",
    )
    d.solve("Solve for the whole shunt.", "Y_e", shown="Y_e = 2*(cosh(gamma*l) - 1)/Z_e")
    d.substitute(f"Put in {series}.", series, shown="= 2/Z_c*((cosh(gamma*l) - 1)/sinh(gamma*l))")
    shunt = d.evaluate(
        r"Use the half-angle formulas $\cosh u - 1 = 2\sinh^2(u/2)$ and "
        r"$\sinh u = 2\sinh(u/2)\cosh(u/2)$.",
        shown="= 2/Z_c*tanh(gamma*l/2)",
    )
    totals = d.given(
        r"Since $z = Z_c\gamma$ and $y = \gamma/Z_c$, the line's totals $zl$ and $yl$ are:",
        "Z = Z_c*gamma*l; Y = gamma*l/Z_c",
    )
    d.deduce(
        f"So {series} and {shunt} are the nominal values, each times a correction.",
        "Z_e = Z*(sinh(gamma*l)/(gamma*l)); Y_e = Y*(tanh(gamma*l/2)/(gamma*l/2))",
        series,
        shunt,
        totals,
    )
    d.keep("Equivalent π")
    return d


def nominal_pi_as_series() -> Derivation:
    """The exact A, B and C expanded in powers of ZY."""
    d = Derivation("The nominal π is the start of a series", complex="A B C Z Y u")
    d.given(
        r"Write the exact constants with $u = \gamma l$, using $Z_c = Z/u$ and $1/Z_c = Y/u$.",
        "A = cosh(u); B = Z*(sinh(u)/u); C = Y*(sinh(u)/u)",
    )
    expanded = d.series(
        "On a line much shorter than a wavelength, $u$ is small. Take the Taylor series.",
        "u",
        4,
        shown="= 1 + u**2/2 + u**4/24; = Z*(1 + u**2/6 + u**4/120); = Y*(1 + u**2/6 + u**4/120)",
    )
    product = d.given(r"From $\gamma^2 = zy$:", "u**2 = Z*Y")
    d.substitute(
        f"Put this into {expanded}. The nominal π has the first two terms of $A$ and the first "
        "of $B$; in $C$ it has $ZY/4$ for $ZY/6$.",
        product,
        into=expanded,
        shown="= 1 + Z*Y/2 + (Z*Y)**2/24; = Z*(1 + Z*Y/6 + (Z*Y)**2/120);"
        "= Y*(1 + Z*Y/6 + (Z*Y)**2/120)",
    )
    d.keep("Series for the exact constants")
    return d


def lossless_line() -> Derivation:
    """The Ferranti rise and the power against the transmission angle, without losses."""
    d = Derivation(
        "A lossless line: Ferranti rise and power transfer",
        positive="beta l Z_c U_R E",
        real="delta P",
        complex="U_S I_R gamma U_0",
        tex={"E": "|U_S|"},
    )
    lossless = d.given(r"Without losses $\alpha = 0$, and $Z_c$ is real.", "gamma = j*beta")
    d.given(
        "The exact line at $x = l$, in line voltages, with $U_R$ as the reference.",
        "U_S = cosh(gamma*l)*U_R + sqrt(3)*Z_c*sinh(gamma*l)*I_R",
    )
    line = d.substitute(
        r"Since $\cosh ju = \cos u$ and $\sinh ju = j\sin u$, the functions become circular.",
        lossless,
        shown="= U_R*cos(beta*l) + j*sqrt(3)*Z_c*I_R*sin(beta*l)",
    )
    d.apply(
        "With no load, $I_R = 0$. Call the open end's voltage $U_0$.",
        lambda side: side.subs({d.expression("I_R"): 0, d.expression("U_R"): d.expression("U_0")}),
    )
    d.solve("The cosine is below 1, so the open end is above the source.", "U_0")
    d.keep("Ferranti rise of a lossless line")
    current = d.solve(
        f"Now with a load. Solve {line} for the current.",
        "I_R",
        line,
        shown="I_R = (U_S - U_R*cos(beta*l))/(j*sqrt(3)*Z_c*sin(beta*l))",
    )
    source = d.given(
        r"The sending voltage leads by the transmission angle $\delta$.",
        "U_S = E*(cos(delta) + j*sin(delta))",
    )
    d.given("The power received, as $U_R$ is real:", "P = sqrt(3)*U_R*re(I_R)")
    d.substitute(
        f"Put in {current} and {source}. Dividing by $j$ makes only the term in "
        r"$j\sin\delta$ real.",
        current,
        source,
        shown="= E*U_R/(Z_c*sin(beta*l))*sin(delta)",
    )
    d.keep("Power over a lossless line")
    return d
