"""Chapter 5: where overvoltages come from, and the impulse that stands for them in tests."""

import sympy as sp

from linelab.symbolic.engine.derivation import Derivation

__all__ = ["current_chopping", "double_exponential", "earth_fault", "earth_potential_rise"]


def earth_fault() -> Derivation:
    """The healthy phases' voltage and the fault current, when the neutral is isolated."""
    d = Derivation(
        "An earth fault with the neutral isolated",
        positive="E omega C_0",
        complex="V_b V_c V_N I_F",
    )
    phases = d.given(
        "The neutral stands at $V_N$ to earth, and each phase at its own e.m.f. above that. "
        "Phase a's e.m.f. is $E$, r.m.s. Those of b and c are 120° behind it and ahead of it.",
        "V_b = V_N + E*(-1/2 - j*(sqrt(3)/2)); V_c = V_N + E*(-1/2 + j*(sqrt(3)/2))",
    )
    d.given("Phase a touches the earth, so its voltage is zero.", "V_N + E = 0")
    neutral = d.solve("Nothing holds the neutral, so it moves.", "V_N")
    healthy = d.substitute(
        f"Put this into {phases}.",
        neutral,
        into=phases,
        shown="= E*(-3/2 - j*(sqrt(3)/2)); = E*(-3/2 + j*(sqrt(3)/2))",
    )
    d.deduce(
        "Take magnitudes. The healthy phases now have the full line voltage to earth.",
        "Abs(V_b) = E*sqrt(9/4 + 3/4) = sqrt(3)*E",
    )
    d.keep("Healthy phases in an earth fault, neutral isolated")
    d.given(
        "They drive current into the earth through their capacitances $C_0$. Its only way back "
        "is through the fault, so the current from phase a to earth is minus their sum.",
        "I_F = -j*omega*C_0*(V_b + V_c)",
    )
    d.substitute(
        f"Put in {healthy}. The imaginary parts cancel.", healthy, shown="= 3*j*omega*C_0*E"
    )
    d.keep("Earth-fault current, neutral isolated")
    return d


def current_chopping() -> Derivation:
    """The peak voltage across an inductance whose current is cut before its natural zero."""
    d = Derivation("Chopping an inductive current", positive="L C v_max", real="v_0 i_0 W")
    before = d.given(
        "At the instant of the chop, the winding carries $i_0$ and its capacitance stands at "
        "$v_0$. Together they hold the energy $W$.",
        "W = L*i_0**2/2 + C*v_0**2/2",
    )
    d.given(
        "The breaker is open, so this energy can only swing between $L$ and $C$. When the "
        "current passes through zero, all of it is in $C$.",
        "C*v_max**2/2 = W",
    )
    d.substitute(f"Put in {before}.", before, shown="= L*i_0**2/2 + C*v_0**2/2")
    d.solve(
        "Multiply by $2/C$ and take the square root.",
        "v_max",
        shown="v_max = sqrt(v_0**2 + L/C*i_0**2)",
    )
    d.keep("Peak voltage after current chopping")
    return d


def earth_potential_rise() -> Derivation:
    """The potential round a hemispherical electrode, and the touch and step voltages."""
    d = Derivation(
        "The ground round a struck tower",
        positive="I rho a r x s R_E V_touch V_step",
        functions={"V": "r", "E": "x"},
    )
    field = d.given(
        r"At a distance $x$, the current $I$ crosses a hemisphere of area $2\pi x^2$. By Ohm's "
        r"law, the electric field is the resistivity $\rho$ times the current density.",
        "E(x) = rho*(I/(2*pi*x**2))",
    )
    d.given(
        "The potential at the distance $r$, measured from far away, is the field's integral.",
        "V(r) = Integral(E(x), (x, r, oo))",
    )
    potential = d.substitute(
        f"Put in {field}. The integral of $1/x^2$ is $-1/x$.",
        field,
        shown="= rho*I/(2*pi)*Integral(1/x**2, (x, r, oo)) = rho*I/(2*pi*r)",
    )
    d.given("The electrode's own potential, per ampere, is its resistance.", "R_E = V(a)/I")
    d.substitute(f"Set $r = a$ in {potential}.", potential, shown="= rho/(2*pi*a)")
    d.keep("Earth resistance of a hemisphere")
    d.given(
        "One person touches the tower while standing a distance $s$ from the electrode's edge. "
        "Another has one foot at $r$ and the other a pace $s$ further out.",
        "V_touch = V(a) - V(a + s); V_step = V(r) - V(r + s)",
    )
    d.substitute(
        f"Use {potential}, and put each difference over a common denominator.",
        potential,
        shown="= rho*I/(2*pi)*(s/(a*(a + s))); = rho*I/(2*pi)*(s/(r*(r + s)))",
    )
    d.keep("Touch and step voltage")
    return d


def double_exponential() -> Derivation:
    """The instant of a double exponential's crest, and its Fourier transform."""
    d = Derivation(
        "The crest and the spectrum of a double exponential",
        positive="tau_1 tau_2 t t_p omega",
        complex="F",
        functions={"f": "t"},
    )
    shape = d.given(
        r"The shape, before it is scaled to its peak. It starts at $t = 0$, and $\tau_1 < \tau_2$.",
        "f(t) = exp(-t/tau_2) - exp(-t/tau_1)",
    )
    d.apply(
        "Differentiate. Notice that the slope is greatest at the very start.",
        "Derivative(_, t)",
        shown="Derivative(f, t) = exp(-t/tau_1)/tau_1 - exp(-t/tau_2)/tau_2",
    )
    d.given(
        "The crest is the instant $t_p$ at which these two terms are equal.",
        "exp(-t_p/tau_1)/tau_1 = exp(-t_p/tau_2)/tau_2",
    )
    d.apply(
        "Take logarithms.",
        lambda side: sp.expand_log(sp.log(side)),
        shown="-t_p/tau_1 - log(tau_1) = -t_p/tau_2 - log(tau_2)",
    )
    d.solve(
        "Gather the terms in $t_p$.",
        "t_p",
        shown="t_p = tau_1*tau_2/(tau_2 - tau_1)*log(tau_2/tau_1)",
    )
    d.keep("Crest of a double exponential")
    d.given(
        "The spectrum is the Fourier transform.", "F = Integral(f(t)*exp(-j*omega*t), (t, 0, oo))"
    )
    d.apply(
        rf"Put in {shape}. Each $e^{{-t/\tau}}$ integrates to $1/(1/\tau + j\omega)$.",
        lambda side: _transform(side, *shape.equations[0], d.expression("j*omega")),
        shown="F = tau_2/(1 + j*omega*tau_2) - tau_1/(1 + j*omega*tau_1)",
    )
    d.evaluate(
        r"Use a common denominator. There are two corners, at $\omega = 1/\tau_2$ and $1/\tau_1$.",
        shown="= (tau_2 - tau_1)/((1 + j*omega*tau_2)*(1 + j*omega*tau_1))",
    )
    d.keep("Spectrum of a double exponential")
    return d


def _transform(side: sp.Expr, name: sp.Expr, shape: sp.Expr, s: sp.Expr) -> sp.Expr:
    """Do a Fourier integral as a Laplace transform at s = jω, which SymPy finds much sooner."""
    if not isinstance(side, sp.Integral):
        return side
    (t,), variable = side.variables, sp.Dummy()
    integrand = sp.powsimp(side.function * sp.exp(s * t)).subs(name, shape)
    return sp.laplace_transform(integrand, t, variable, noconds=True).subs(variable, s)
