"""Lesson 5.3: a frequency-dependent impedance, as a memory that a time step can carry."""

import sympy as sp

from linelab.symbolic.engine.derivation import Derivation

__all__ = ["one_pole", "recursive_convolution", "update_with_memory"]


def one_pole() -> Derivation:
    """One term of a rational fit, as a circuit and as a fading memory of the current."""
    d = Derivation(
        "What one pole does",
        positive="R_k L_k b_k t",
        real="a_k tau",
        complex="s Z_k",
        functions={"psi": "t", "i": "t", "i_past": "tau"},
        tex={"psi": r"\psi_k", "i_past": "i"},
    )
    d.given(
        "Put a resistance $R_k$ in parallel with an inductance $L_k$.",
        "Z_k = R_k*s*L_k/(R_k + s*L_k)",
    )
    circuit = d.evaluate("Divide above and below by $L_k$.", shown="= s*R_k/(s + R_k/L_k)")
    names = d.given("Name the residue and the pole.", "b_k = R_k; a_k = -R_k/L_k")
    d.deduce(f"Then {circuit} is one term of the fit.", "Z_k = s*b_k/(s - a_k)", circuit, names)
    d.keep("One pole as a resistance in parallel with an inductance")
    d.given(
        r"Now in time. Of the current $i$, let $\psi_k$ flow in the resistance and the rest in "
        "the inductance. The two have the same voltage.",
        "R_k*psi = L_k*(Derivative(i, t) - Derivative(psi, t))",
    )
    d.apply(
        r"Divide by $L_k$, add $\mathrm d\psi_k/\mathrm dt$, and write $-a_k$ for $R_k/L_k$.",
        lambda side: (side / d.expression("L_k") + d.expression("Derivative(psi, t)")).subs(
            d.expression("R_k"), d.expression("-a_k*L_k")
        ),
        shown="Derivative(psi, t) - a_k*psi = Derivative(i, t)",
    )
    d.apply(
        "Multiply by $e^{-a_k t}$. The left side is now the derivative of a product.",
        "exp(-a_k*t)*_",
        shown="Derivative(exp(-a_k*t)*psi, t) = exp(-a_k*t)*Derivative(i, t)",
    )

    def from_rest(side: sp.Expr) -> sp.Expr:
        t, tau, i, past = map(d.expression, ("t", "tau", "i", "i_past"))
        if isinstance(side, sp.Derivative):
            return side.expr
        return sp.Integral(side.subs(t, tau).subs(i.func, past.func), (tau, 0, t))

    def undamped(side: sp.Expr) -> sp.Expr:
        if isinstance(side, sp.Integral):
            return sp.Integral(undamped(side.function), *side.limits)
        product = sp.powsimp(d.expression("exp(a_k*t)") * side)
        return product.replace(sp.exp, lambda exponent: sp.exp(sp.factor(exponent)))

    d.apply(
        r"Integrate from $0$, when $\psi_k$ was zero, to $t$.",
        from_rest,
        shown="exp(-a_k*t)*psi = Integral(exp(-a_k*tau)*Derivative(i_past, tau), (tau, 0, t))",
    )
    d.apply(
        "Multiply by $e^{a_k t}$. Each past change of the current is remembered, with a "
        "weight that fades, since $a_k$ is negative.",
        undamped,
        shown="psi = Integral(exp(a_k*(t - tau))*Derivative(i_past, tau), (tau, 0, t))",
    )
    d.keep("The memory of one pole")
    return d


def recursive_convolution() -> Derivation:
    """The memory ψ after a step, from its value before and the change of the current."""
    d = Derivation(
        "Recursive convolution",
        positive="t Delta_t",
        real="tau Delta_i psi_0 psi_1 P N d_k g_k",
        complex="a_k",
        functions={"i": "tau"},
        tex={
            "psi_0": r"\psi_k^{\text{old}}",
            "psi_1": r"\psi_k^{\text{new}}",
            "P": r"\text{past}",
            "N": r"\text{present}",
        },
    )
    slope, weight = "Derivative(i, tau)", "exp(a_k*(t + Delta_t - tau))"
    old = d.given(
        "The memory at the start of a step, at time $t$.",
        f"psi_0 = Integral(exp(a_k*(t - tau))*{slope}, (tau, 0, t))",
    )
    total = d.given(
        r"At its end we need the same integral up to $t + \Delta t$. Cut it in two at $t$.",
        "psi_1 = P + N",
    )
    d.given("The part before $t$:", f"P = Integral({weight}*{slope}, (tau, 0, t))")

    def in_terms_of_old(side: sp.Expr) -> sp.Expr:
        ((memory, integral),) = old.equations
        if isinstance(side, sp.Integral):
            return sp.expand(side.function / integral.function) * memory
        return side

    past = d.apply(
        r"Here is the trick. The factor $e^{a_k\Delta t}$ does not depend on $\tau$, so it comes "
        f"out of the integral. What is left is {old}, which we already have.",
        in_terms_of_old,
        shown="P = exp(a_k*Delta_t)*psi_0",
    )
    d.given(
        r"The part after $t$ is one short step. Take the current there as a straight line that "
        r"rises by $\Delta i$.",
        f"N = Integral({weight}*(Delta_i/Delta_t), (tau, t, t + Delta_t))",
    )
    present = d.apply(
        "Integrate the exponential.",
        lambda side: side.doit(conds="none"),
        shown="N = (exp(a_k*Delta_t) - 1)/(a_k*Delta_t)*Delta_i",
    )
    factors = d.given(
        "Name the two factors. They are computed once, before the first step.",
        "d_k = exp(a_k*Delta_t); g_k = (exp(a_k*Delta_t) - 1)/(a_k*Delta_t)",
    )
    d.keep("The factors of recursive convolution")
    d.deduce(
        f"Add {past} and {present}. The old memory fades, and the newest change joins it.",
        "psi_1 = d_k*psi_0 + g_k*Delta_i",
        total,
        past,
        present,
        factors,
    )
    d.keep("Recursive convolution")
    return d


def update_with_memory() -> Derivation:
    """The leapfrog's change of current over one step, on a line with one pole."""
    d = Derivation(
        "The leapfrog, with a memory",
        positive="Delta_t Delta_z L theta",
        real="Delta_i Delta_v psi_0 psi_m b_k g_k",
        complex="a_k",
        functions={"psi": "theta"},
        tex={
            "psi": r"\psi_k",
            "psi_0": r"\psi_k^{\text{old}}",
            "psi_m": r"\bar\psi_k",
            "L": r"L_\infty",
            "Delta_v": r"\Delta V",
        },
    )
    within = d.given(
        r"The recursion holds for part of a step too. After a time $\theta$, the current has "
        r"risen by $\Delta i\,\theta/\Delta t$.",
        "psi(theta) = exp(a_k*theta)*psi_0 + (exp(a_k*theta) - 1)/(a_k*Delta_t)*Delta_i",
    )
    d.given(
        "The update needs the mean of the memory over the step.",
        "psi_m = 1/Delta_t*Integral(psi(theta), (theta, 0, Delta_t))",
    )
    integrated = d.apply(
        f"Put in {within} and integrate.",
        lambda side: side.subs(*within.equations[0]).doit(conds="none"),
        shown="psi_m = (exp(a_k*Delta_t) - 1)/(a_k*Delta_t)*(psi_0 + Delta_i/(a_k*Delta_t))"
        " - Delta_i/(a_k*Delta_t)",
    )
    factor = d.given("The first fraction is known.", "g_k = (exp(a_k*Delta_t) - 1)/(a_k*Delta_t)")
    mean = d.deduce(
        r"Gather the terms in $\Delta i$.",
        "psi_m = g_k*psi_0 + (g_k - 1)/(a_k*Delta_t)*Delta_i",
        integrated,
        factor,
    )
    d.given(
        r"The voltage changes by $\Delta V$ along a cell. Its fall is shared between the "
        r"inductance $L_\infty$ and the pole's resistance $b_k$.",
        "-Delta_v/Delta_z = L*Delta_i/Delta_t + b_k*psi_m",
    )
    d.substitute(
        f"Put in {mean}.",
        mean,
        shown="= (L + b_k*(g_k - 1)/a_k)*(Delta_i/Delta_t) + b_k*g_k*psi_0",
    )
    d.solve(
        "Solve for the change of current. With $b_k = 0$ this is the lossless leapfrog. With "
        "several poles, sum both terms in $b_k$ over $k$.",
        "Delta_i",
        shown="Delta_i = -Delta_t/(L + b_k*(g_k - 1)/a_k)*(Delta_v/Delta_z + b_k*g_k*psi_0)",
    )
    d.keep("Leapfrog update of the current, with one pole")
    return d
