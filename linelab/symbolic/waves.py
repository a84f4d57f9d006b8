"""Chapter 5: waves on a lossless line, their reflection, and an arrester's reach."""

from linelab.symbolic.engine.derivation import Derivation

__all__ = ["dalembert", "protective_distance", "reflection"]

# On the page the speed is v, as everywhere in the course, and so the voltage is V.
_WAVES = {"u": "v", "v": "V", "v_f": "V^{+}", "v_b": "V^{-}"}


def dalembert() -> Derivation:
    """The voltage and current of a lossless line as a forward and a backward wave."""
    d = Derivation(
        "d'Alembert's solution",
        positive="L C u Z_c",
        real="z t",
        functions={"v": "z t", "i": "z t", "v_f": "z t", "v_b": "z t", "f": "t", "g": "t"},
        tex=_WAVES,
    )
    series = d.given(
        "Along each metre, the voltage falls by what the inductance takes.",
        "Derivative(v, z) = -L*Derivative(i, t)",
    )
    shunt = d.given(
        "And the current falls by what charges the capacitance.",
        "Derivative(i, z) = -C*Derivative(v, t)",
    )
    curvature = d.apply(
        f"To remove $i$, differentiate {series} along the line.",
        "Derivative(_, z)",
        to=series,
        shown="Derivative(v, z, z) = -L*Derivative(i, z, t)",
    )
    mixed = d.apply(
        f"Differentiate {shunt} in time, and the same mixed derivative appears.",
        "Derivative(_, t)",
        to=shunt,
        shown="Derivative(i, z, t) = -C*Derivative(v, t, t)",
    )
    d.substitute(
        f"Put it into {curvature}.", mixed, into=curvature, shown="= L*C*Derivative(v, t, t)"
    )
    d.keep("Wave equation of a lossless line")
    constants = d.given("Define a speed and an impedance.", "u = 1/sqrt(L*C); Z_c = sqrt(L/C)")
    d.keep("Wave speed and surge impedance of a lossless line")
    waves = d.given(
        "Take any two shapes $f$ and $g$. Delay the first by the time $z/v$, so that it moves "
        "forwards, and advance the second, so that it moves backwards.",
        "v_f = f(t - z/u); v_b = g(t + z/u)",
    )
    d.deduce(
        r"By the chain rule, a derivative in $z$ is a derivative in $t$ times $\mp 1/v$.",
        "Derivative(v_f, z) = -1/u*Derivative(v_f, t); Derivative(v_b, z) = 1/u*Derivative(v_b, t)",
    )
    trial = d.given(
        "Try their sum for the voltage. For the current, try their difference over $Z_c$.",
        "v = v_f + v_b; i = (v_f - v_b)/Z_c",
    )
    d.keep("d'Alembert's solution")
    d.deduce(
        f"Since $1/v = L/Z_c$, this obeys {series}.",
        "Derivative(v, z) = -1/u*Derivative(v_f - v_b, t) = -L*Derivative(i, t)",
        trial,
        waves,
        constants,
    )
    d.deduce(
        f"And since $1/(v Z_c) = C$, it obeys {shunt}. Any two shapes will do.",
        "Derivative(i, z) = -1/(u*Z_c)*Derivative(v_f + v_b, t) = -C*Derivative(v, t)",
        trial,
        waves,
        constants,
    )
    return d


def reflection() -> Derivation:
    """What a resistance at the end of a line reflects, and the voltage across it."""
    d = Derivation(
        "Reflection at the end of a line", positive="R Z_c", real="v i v_f v_b Gamma", tex=_WAVES
    )
    line = d.given(
        "At the end, the wave $V^+$ arrives and a wave $V^-$, still unknown, leaves.",
        "v = v_f + v_b; i = (v_f - v_b)/Z_c",
    )
    d.deduce(
        "Add $Z_c$ times the second to the first, and the unknown wave drops out. This holds "
        "whatever is connected.",
        "v + Z_c*i = 2*v_f",
    )
    source = d.keep("A line's end as a source behind the surge impedance")
    ohm = d.given("Now connect a resistance $R$.", "i = v/R")
    voltage = d.solve(
        f"Put this into {source}: $R$ and $Z_c$ divide the voltage $2V^+$.",
        "v i",
        source,
        ohm,
        shown="v = 2*R/(R + Z_c)*v_f; i = 2/(R + Z_c)*v_f",
    )
    d.keep("Voltage and current passed to a resistance")
    d.given(
        f"By {line}, the reflected wave is $V - V^+$. Its ratio to the arriving wave is the "
        "reflection coefficient.",
        "Gamma = (v - v_f)/v_f",
    )
    d.substitute(f"Put in {voltage}.", voltage, shown="= 2*R/(R + Z_c) - 1 = (R - Z_c)/(R + Z_c)")
    d.keep("Reflection coefficient")
    return d


def protective_distance() -> Derivation:
    """The peak at an open end that stands a distance beyond an ideal arrester."""
    d = Derivation(
        "An arrester's protective distance",
        positive="S d u U_p t t_0 v_max",
        functions={"v_A": "t", "v_T": "t"},
        tex={"u": "v", "v_A": "V_A", "v_T": "V_T", "v_max": r"V_\text{max}"},
    )
    end = d.given(
        "A front $St$ passes the arrester at $t = 0$. It reaches the transformer $d/v$ later, "
        "and doubles there.",
        "v_T(t) = 2*S*(t - d/u)",
    )
    arrester = d.given(
        "From $t = 2d/v$ the arrester feels both the front and its reflection.",
        "v_A(t) = S*t + S*(t - 2*d/u)",
    )
    d.given(
        "It starts to conduct at the instant $t_0$ when it reaches its level.", "U_p = v_A(t_0)"
    )
    d.substitute(f"Put in {arrester}.", arrester, shown="= 2*S*t_0 - 2*S*d/u")
    instant = d.solve("Solve for that instant.", "t_0", shown="t_0 = U_p/(2*S) + d/u")
    d.given(
        "The relief is a wave too, and needs $d/v$ to reach the transformer. Until then the "
        "voltage there goes on rising.",
        "v_max = v_T(t_0 + d/u)",
    )
    d.substitute(f"Put in {end}.", end, shown="= 2*S*t_0")
    d.substitute(f"Put in {instant}.", instant, shown="= U_p + 2*S*d/u")
    d.keep("Peak voltage at an open end, a distance d beyond an arrester")
    return d
