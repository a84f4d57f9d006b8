"""Chapter 4: switching a capacitor bank, and its harmonic resonance."""

from linelab.symbolic.engine.derivation import Derivation

__all__ = ["detuned_resonance", "harmonic_resonance", "inrush", "restrike"]


def inrush() -> Derivation:
    """The undamped ringing after a bank is closed on to a source that barely moves meanwhile."""
    d = Derivation(
        "Closing on to a capacitor",
        positive="L C omega_0 Z_0",
        real="t e v_0 a b v_peak",
        tex={"e": "v_S"},
        functions={"v": "t", "i": "t"},
    )
    charging = d.given("The current charges the capacitor.", "i = C*Derivative(v, t)")
    d.given(
        "Kirchhoff's voltage law round the loop, with no resistance. The ringing is fast, so "
        "hold the source at the value $v_S$ that it has when the contacts meet.",
        "e = L*Derivative(i, t) + v",
    )
    d.substitute(f"Put in {charging}.", charging, shown="= L*C*Derivative(v, t, t) + v")
    natural = d.given(
        "Define the natural angular frequency, and the surge impedance of the circuit.",
        "omega_0 = 1/sqrt(L*C); Z_0 = sqrt(L/C)",
    )
    d.keep("Natural frequency and surge impedance of a bank on its supply")
    trial = d.given(
        "Try an oscillation about $v_S$, with two constants to be found.",
        "v = e + a*cos(omega_0*t) + b*sin(omega_0*t)",
    )
    d.deduce(
        r"It works: two differentiations multiply the oscillation by $-\omega_0^2 = -1/LC$.",
        "L*C*Derivative(v, t, t) + v = e",
        trial,
        natural,
    )
    current = d.substitute(
        f"Its current comes from {charging}.",
        trial,
        into=charging,
        shown="= omega_0*C*(b*cos(omega_0*t) - a*sin(omega_0*t))",
    )
    d.given(
        "A capacitor's voltage cannot jump, nor can an inductor's current. So they start from "
        "the bank's earlier voltage $v_0$, and from zero.",
        "v_0 = v(0); 0 = i(0)",
    )
    d.substitute(
        f"Set $t = 0$ in {trial} and {current}.", trial, current, shown="= e + a; = omega_0*C*b"
    )
    constants = d.solve("Solve for the constants.", "a b", shown="a = v_0 - e; b = 0")
    ringing = d.deduce(
        rf"Put them into {trial} and {current}, with $\omega_0 C = 1/Z_0$.",
        "v = e - (e - v_0)*cos(omega_0*t); i = (e - v_0)/Z_0*sin(omega_0*t)",
        trial,
        current,
        constants,
        natural,
    )
    d.keep("Voltage and inrush current on closing a bank")
    d.given("The voltage swings furthest after half a period.", "v_peak = v(pi/omega_0)")
    d.substitute(
        "There the cosine is $-1$. The bank overshoots by as much as it started short.",
        ringing,
        shown="= 2*e - v_0",
    )
    d.keep("Peak voltage on closing a bank")
    return d


def restrike() -> Derivation:
    """The voltages that the worst restrikes leave on an undamped bank."""
    d = Derivation(
        "Restrikes",
        positive="V_m omega",
        real="t v_0 v_1 v_2",
        functions={"v_B": "t"},
    )
    trapped = d.given(
        "The current stops at $t = 0$, and leaves the bank at the source's crest $V_m$.",
        "v_0 = V_m",
    )
    d.given(
        "The breaker has the source on one side, the bank on the other.",
        "v_B = V_m*cos(omega*t) - v_0",
    )
    recovery = d.substitute(f"Put in {trapped}.", trapped, shown="= -V_m*(1 - cos(omega*t))")
    d.keep("Recovery voltage on opening a bank")
    d.deduce(
        "It is largest half a cycle later, when the source is at $-V_m$.",
        "v_B(pi/omega) = -2*V_m",
        recovery,
    )
    d.given(
        "If the gap breaks down then, the bank has been closed on to $v_S = -V_m$. It swings to "
        "$2v_S - v_0$, as on any closing.",
        "v_1 = 2*(-V_m) - v_0",
    )
    first = d.substitute(
        f"Put in {trapped}. At this peak the current is zero, so the arc can go out and trap it.",
        trapped,
    )
    d.keep("Bank voltage after one restrike")
    d.given(
        "Half a cycle on, the source is back at $+V_m$. Suppose that the gap fails again.",
        "v_2 = 2*V_m - v_1",
    )
    d.substitute(f"Put in {first}. Each restrike adds $2V_m$ to the size.", first)
    return d


def harmonic_resonance() -> Derivation:
    """The harmonic order at which a plain bank resonates with its supply."""
    d = Derivation(
        "Parallel resonance",
        positive="h h_r X X_C U S_sc Q_C",
        complex="Z_h",
        tex={"S_sc": r"S_\mathrm{sc}"},
    )
    d.given(
        "At $h$ times the supply's frequency, the supply's reactance is $hX$ and the bank's is "
        "$X_C/h$. In parallel, their admittances add.",
        "Z_h = 1/(1/(j*h*X) + j*h/X_C)",
    )
    d.evaluate(
        "Multiply above and below by $jhX$. The numerator is the supply alone.",
        shown="= j*h*X/(1 - h**2*X/X_C)",
    )
    d.keep("Harmonic impedance at a bank's bus")
    d.given(
        "The impedance is infinite at the order $h_r$ where the denominator vanishes.",
        "1 - h_r**2*X/X_C = 0",
    )
    order = d.solve("Solve for that order.", "h_r", shown="h_r = sqrt(X_C/X)")
    ratings = d.given(
        "The supply's short-circuit power and the bank's rating give the two reactances.",
        "X = U**2/S_sc; X_C = U**2/Q_C",
    )
    d.substitute(
        f"Put them into {order}. The voltage cancels.",
        ratings,
        into=order,
        shown="= sqrt(S_sc/Q_C)",
    )
    d.keep("Resonant order of a plain bank")
    return d


def detuned_resonance() -> Derivation:
    """The series and parallel resonances of a bank with a reactor of p times its reactance."""
    d = Derivation(
        "A detuned bank",
        positive="h h_t h_r p X X_C U S_sc Q_C",
        functions={"X_B": "h"},
        tex={"S_sc": r"S_\mathrm{sc}"},
    )
    branch = d.given(
        "The reactance of reactor and capacitor in series, at the order $h$.",
        "X_B = h*p*X_C - X_C/h",
    )
    d.given("It is zero at the tuning order $h_t$, and inductive above it.", "0 = X_B(h_t)")
    d.substitute(f"Put in {branch}.", branch, shown="= h_t*p*X_C - X_C/h_t")
    d.solve("Solve for the order.", "h_t")
    d.keep("Tuning order of a detuned bank")
    d.given(
        "Parallel resonance needs the reactances of bank and supply to cancel.",
        "0 = X_B(h_r) + h_r*X",
    )
    d.substitute(f"Put in {branch}.", branch, shown="= h_r*(p*X_C + X) - X_C/h_r")
    order = d.solve(
        "Solve for the order. Whatever the supply's $X$, it lies below $h_t$.",
        "h_r",
        shown="h_r = 1/sqrt(p + X/X_C)",
    )
    ratings = d.given(
        "The rating $Q_C$ is that of the pair, whose net reactance is $(1 - p)X_C$.",
        "X = U**2/S_sc; X_C = U**2/((1 - p)*Q_C)",
    )
    d.substitute(
        f"Put these into {order}.", ratings, into=order, shown="= 1/sqrt(p + (1 - p)*Q_C/S_sc)"
    )
    d.keep("Resonant order of a detuned bank")
    return d
