"""Chapter 3: the loss time, the economic section and the constants of a distribution line."""

import sympy as sp

from linelab.symbolic.engine.derivation import Derivation

__all__ = ["kelvins_law", "loss_time_estimate", "reactance_rule", "susceptance_rule"]

_DECADES = r"\log_{10}(D_m/r_m)"


def _to_four_figures(side: sp.Expr) -> sp.Expr:
    return sp.expand(side).evalf(4)


def loss_time_estimate() -> Derivation:
    """The loss time midway between the least and the most that a given K and α allow."""
    d = Derivation(
        "The loss time from two numbers",
        positive="K alpha w T tau tau_min tau_max",
        tex={"tau_min": r"\tau_{\min}", "tau_max": r"\tau_{\max}"},
    )
    least = d.given(
        "For a given mean, the mean square is least when the load is flat. Such a load stays "
        "at $K$ times the peak all year, and touches its extremes only for an instant.",
        "tau_min = T*K**2",
    )
    d.given(
        "It is greatest when the load is always at an extreme: at the peak for a fraction $w$ "
        "of the year, and at the minimum for the rest. The mean must still be $K$.",
        "K = w + (1 - w)*alpha",
    )
    share = d.solve("Solve for that fraction.", "w", shown="w = (K - alpha)/(1 - alpha)")
    d.given("Weight the squares of the two levels.", "tau_max = T*(w + (1 - w)*alpha**2)")
    d.evaluate("Gather the terms in $w$.", shown="= T*(w*(1 - alpha)*(1 + alpha) + alpha**2)")
    most = d.substitute(
        rf"Put in {share}. The factor $1 - \alpha$ cancels, and then so does $\alpha^2$.",
        share,
        shown="= T*(alpha*K + K - alpha)",
    )
    d.given(
        "A real curve lies between the two. Knowing no more, take the middle.",
        "tau = (tau_min + tau_max)/2",
        approximate=True,
    )
    d.substitute(
        f"Put in {least} and {most}. Half a year is 4380 h.",
        least,
        most,
        shown="= T/2*(K**2 + alpha*K + K - alpha)",
    )
    d.keep("Loss time from the load factor and the minimum")
    return d


def kelvins_law() -> Derivation:
    """The section s at which the capital charge plus the cost of the losses is least."""
    d = Derivation(
        "The economic section",
        positive="p k s l c_e tau rho S U I R F_c F_w Delta_P",
        functions={"F": "s"},
        tex={"F_c": r"F_\text{capital}", "F_w": r"F_\text{losses}"},
    )
    line = d.given(
        "The current at the peak, and the resistance of one phase.",
        "I = S/(sqrt(3)*U); R = rho*l/s",
    )
    d.given("Three phases each lose $RI^2$.", "Delta_P = 3*R*I**2")
    loss = d.substitute(f"Put in {line}. The 3 cancels.", line, shown="= (S/U)**2*(rho*l/s)")
    d.given(
        r"Each year we pay the fraction $p$ of the line's price $ksl$, and buy the energy "
        r"$\tau\,\Delta P$ at the price $c_e$.",
        "F_c = p*k*s*l; F_w = c_e*tau*Delta_P",
    )
    costs = d.substitute(
        f"Put in {loss}. One cost grows as $s$, and the other falls as $1/s$.",
        loss,
        shown="= p*k*s*l; = c_e*tau*(S/U)**2*(rho*l/s)",
    )
    d.given("The annual cost is their sum.", "F = F_c + F_w")
    d.substitute(f"Put in {costs}.", costs, shown="= p*k*s*l + c_e*tau*(S/U)**2*(rho*l/s)")
    d.keep("Annual cost of a feeder")
    slope = d.apply(
        "Differentiate. The slope rises with $s$, so the cost has a single minimum.",
        "Derivative(_, s)",
        shown="Derivative(F, s) = p*k*l - c_e*tau*(S/U)**2*(rho*l/s**2)",
    )
    d.given("At that minimum the slope is zero.", "0 = Derivative(F, s)")
    d.substitute(f"Put in {slope}.", slope, shown="0 = p*k*l - c_e*tau*(S/U)**2*(rho*l/s**2)")
    section = d.solve(
        "Solve for the section. The length cancels.",
        "s",
        shown="s = S/U*sqrt(c_e*tau*rho/(p*k))",
    )
    d.keep("Economic section (Kelvin's law)")
    d.substitute(
        f"Put {section} back into {costs}. At the best section, the two costs are equal.",
        section,
        into=costs,
        shown="= l*(S/U)*sqrt(p*k*c_e*tau*rho); = l*(S/U)*sqrt(p*k*c_e*tau*rho)",
    )
    return d


def reactance_rule() -> Derivation:
    """The handbook's X₀ = a log₁₀(D_m/r_m) + b, in Ω/km at 50 Hz, from the inductance."""
    d = Derivation(
        "The handbook's reactance",
        positive="X_0 f mu_0 D_m r_m L",
        real="N",
        tex={"N": _DECADES},
    )
    inductance = d.given(
        "Lesson 2.2 found the inductance of a transposed line of solid wires. The quarter "
        "comes from the flux inside the wire.",
        "L = mu_0/(2*pi)*(log(D_m/r_m) + 1/4)",
    )
    d.given("The reactance of a unit length.", "X_0 = 2*pi*f*L")
    natural = d.substitute(
        f"Put in {inductance}.", inductance, shown="= f*mu_0*(log(D_m/r_m) + 1/4)"
    )
    base = d.given("Handbooks use logarithms to base 10.", "log(D_m/r_m) = log(10)*N")
    common = d.substitute(
        f"Change the base in {natural}.", base, into=natural, shown="= f*mu_0*(log(10)*N + 1/4)"
    )
    values = d.given(
        r"Take $f$ in Hz and $\mu_0$ in H/km, so that $X_0$ is in Ω/km.",
        "f = 50; mu_0 = 4*pi*10**-4",
        approximate=True,
    )
    d.substitute(
        f"Put these into {common}.", values, into=common, shown="= pi/50*(log(10)*N + 1/4)"
    )
    d.apply("Work out the two numbers.", _to_four_figures)
    d.keep("Reactance of a distribution line at 50 Hz, in Ω/km")
    return d


def susceptance_rule() -> Derivation:
    """The handbook's B₀ = a / log₁₀(D_m/r_m), in µS/km at 50 Hz, from the capacitance."""
    d = Derivation(
        "The handbook's susceptance",
        positive="B_0 f epsilon_0 D_m r_m C",
        real="N",
        tex={"N": _DECADES},
    )
    capacitance = d.given(
        "Lesson 2.3 found the capacitance to neutral, far from the earth.",
        "C = 2*pi*epsilon_0/log(D_m/r_m)",
    )
    base = d.given("Change to base 10, as before.", "log(D_m/r_m) = log(10)*N")
    d.given("The susceptance of a unit length.", "B_0 = 2*pi*f*C")
    common = d.substitute(
        f"Put in {capacitance} and {base}.",
        capacitance,
        base,
        shown="= 4*pi**2*f*epsilon_0/(log(10)*N)",
    )
    values = d.given(
        r"Take $f$ in Hz and $\varepsilon_0$ in µF/km, so that $B_0$ is in µS/km.",
        "f = 50; epsilon_0 = 8.854*10**-3",
        approximate=True,
    )
    d.substitute(
        f"Put these into {common}.", values, into=common, shown="= 1.7708*pi**2/(log(10)*N)"
    )
    d.apply("Work out the number.", _to_four_figures)
    d.keep("Susceptance of a distribution line at 50 Hz, in µS/km")
    return d
