"""Chapter 4: power-factor correction and voltage support."""

from linelab.symbolic.engine.derivation import Derivation

__all__ = [
    "bank_size",
    "ferranti_reactor",
    "greatest_power",
    "machine_power",
    "relay_delay",
    "star_and_delta",
]

_PHI = {"phi": r"\varphi", "phi_1": r"\varphi_1", "phi_2": r"\varphi_2"}


def bank_size() -> Derivation:
    """The rating that takes a load from φ₁ to φ₂, and the losses that remain."""
    d = Derivation(
        "The size of a bank, and what it saves",
        positive="P U R",
        real="phi_1 phi_2 Q_1 Q_2 Q_C I_1 I_2 p_1 p_2",
        tex=_PHI,
    )
    sides = d.given(
        "The bank takes no active power, so the triangles before and after have the same base $P$.",
        "Q_1 = P*tan(phi_1); Q_2 = P*tan(phi_2)",
    )
    d.given("The bank supplies what the network no longer does.", "Q_C = Q_1 - Q_2")
    d.substitute(f"Put in {sides}.", sides, shown="= P*(tan(phi_1) - tan(phi_2))")
    d.keep("Rating of a capacitor bank")
    currents = d.given(
        r"The supply's current, before and after, follows from $P = \sqrt3\,UI\cos\varphi$.",
        "I_1 = P/(sqrt(3)*U*cos(phi_1)); I_2 = P/(sqrt(3)*U*cos(phi_2))",
    )
    losses = d.given(
        "A resistance $R$ in each phase, upstream of the bank, loses the power $p$.",
        "p_1 = 3*R*I_1**2; p_2 = 3*R*I_2**2",
    )
    d.deduce(
        f"Divide one loss by the other, and put in {currents}. If the voltage hardly changes, "
        "only the cosines are left.",
        "p_2/p_1 = (I_2/I_1)**2 = (cos(phi_1)/cos(phi_2))**2",
        losses,
        currents,
    )
    d.keep("Losses after power-factor correction")
    return d


def star_and_delta() -> Derivation:
    """The capacitance for a given rating, in star and in delta."""
    d = Derivation(
        "Star against delta",
        positive="U omega Q_C C_Y C_D",
        tex={"C_Y": r"C_\mathrm{Y}", "C_D": r"C_\Delta"},
    )
    d.given(
        r"A capacitor $C$ at a voltage $V$ carries $\omega CV$, so it supplies $\omega CV^2$. "
        r"In star, each of the three has the phase voltage $U/\sqrt3$.",
        "Q_C = 3*omega*C_Y*(U/sqrt(3))**2",
    )
    star = d.solve(
        "The threes cancel. Solve for the capacitance.", "C_Y", shown="C_Y = Q_C/(omega*U**2)"
    )
    d.keep("Capacitance of a star bank")
    d.given("In delta, each has the whole line voltage.", "Q_C = 3*omega*C_D*U**2")
    delta = d.solve("Solve again.", "C_D", shown="C_D = Q_C/(3*omega*U**2)")
    d.keep("Capacitance of a delta bank")
    d.deduce(f"Compare {delta} with {star}.", "C_D/C_Y = 1/3", delta, star)
    return d


def relay_delay() -> Derivation:
    """The time that a var relay takes to act on a step of reactive power."""
    d = Derivation(
        "How long the relay waits", positive="T Delta_Q Q_t", real="t t_d", functions={"q": "t"}
    )
    reading = d.given(
        r"The relay is at rest when the reactive power steps to $\Delta Q$. Try a reading that "
        r"starts at 0 and creeps up to $\Delta Q$.",
        "q = Delta_Q*(1 - exp(-t/T))",
    )
    d.deduce(
        "It obeys the relay's law, so it is the solution.",
        "T*Derivative(q, t) = Delta_Q*exp(-t/T) = Delta_Q - q",
    )
    d.given("The relay acts at the time $t_d$ when it reads its threshold.", "Q_t = q(t_d)")
    d.substitute(f"Put in {reading}.", reading, shown="= Delta_Q*(1 - exp(-t_d/T))")
    d.apply(
        r"Divide by $\Delta Q$ and subtract from 1.",
        "1 - _/Delta_Q",
        shown="1 - Q_t/Delta_Q = exp(-t_d/T)",
    )
    d.apply(
        r"Take logarithms and multiply by $-T$. This needs $\Delta Q > Q_t$: a smaller step "
        "never trips the relay.",
        "-T*log(_)",
        shown="-T*log(1 - Q_t/Delta_Q) = t_d",
    )
    d.solve("Turn it round.", "t_d", shown="t_d = -T*log(1 - Q_t/Delta_Q)")
    d.keep("Delay of a var relay")
    return d


def machine_power() -> Derivation:
    """The P and Q that a synchronous motor draws, from its e.m.f. and load angle."""
    d = Derivation(
        "What a synchronous machine draws",
        positive="V X_s E_0",
        real="delta P Q",
        complex="E I S",
        tex={"E_0": "|E|"},
    )
    d.given(
        "Kirchhoff's voltage law for one phase, with the current $I$ flowing into the machine.",
        "V = E + j*X_s*I",
    )
    current = d.solve("Solve for the current.", "I", shown="I = (V - E)/(j*X_s)")
    emf = d.given(
        r"Take $V$ as the reference. A motor's e.m.f. lags it by the load angle $\delta$.",
        "E = E_0*(cos(delta) - j*sin(delta))",
    )
    current = d.substitute(
        f"Put this into {current}, with $1/j = -j$.",
        emf,
        into=current,
        shown="= E_0*sin(delta)/X_s - j*((V - E_0*cos(delta))/X_s)",
    )
    d.given(
        "The three phases draw $P + jQ = 3VI^*$, and $V$ is real.",
        "P = 3*V*re(I); Q = -3*V*im(I)",
    )
    d.substitute(
        f"Read the two parts from {current}.",
        current,
        shown="= 3*V*E_0*sin(delta)/X_s; = 3*V*(V - E_0*cos(delta))/X_s",
    )
    d.keep("Power drawn by a synchronous machine")
    return d


def greatest_power() -> Derivation:
    """The nose: the most power that a reactance can feed to a load of given cos φ."""
    d = Derivation(
        "The greatest power through a reactance",
        positive="U_S U_R X Z P_max U_nose",
        real="phi P N",
        tex=_PHI | {"U_S": "|U_S|", "Z": "Z_L"},
    )
    d.given(
        r"The load's impedance has the size $Z_L$ and the angle $\varphi$. Add the line's $jX$, "
        "and call the squared size of the total $N$.",
        "N = (Z*cos(phi))**2 + (X + Z*sin(phi))**2",
    )
    total = d.evaluate(
        r"Multiply out, and use $\cos^2\varphi + \sin^2\varphi = 1$.",
        shown="= Z**2 + 2*X*Z*sin(phi) + X**2",
    )
    voltage = d.given(
        "Line and load form a voltage divider. The load's voltage $U_R$ is the reference, so it "
        "is real.",
        "U_R = U_S*Z/sqrt(N)",
    )
    d.given(
        r"Each of the load's three phases has $U_R/\sqrt3$ across it, so the threes cancel.",
        "P = U_R**2*cos(phi)/Z",
    )
    power = d.substitute(
        f"Put in {voltage} and {total}, then divide above and below by $Z_L$.",
        voltage,
        total,
        shown="= U_S**2*cos(phi)/(Z + X**2/Z + 2*X*sin(phi))",
    )
    d.deduce(
        "Only the denominator depends on $Z_L$, and $P$ is greatest where it is least. "
        "Differentiate it.",
        "Derivative(Z + X**2/Z + 2*X*sin(phi), Z) = 1 - X**2/Z**2",
    )
    d.given(
        "It is least where this slope passes through zero, from negative to positive.",
        "1 - X**2/Z**2 = 0",
    )
    matched = d.solve("So the load's impedance matches the line's in size.", "Z")
    d.given("Name the power and the voltage at this point.", "P_max = P; U_nose = U_R")
    d.substitute(
        f"Put {matched} into {power}, and into {voltage} with {total}.",
        power,
        voltage,
        total,
        matched,
        shown="= U_S**2*cos(phi)/(2*X*(1 + sin(phi))); = U_S/sqrt(2*(1 + sin(phi)))",
    )
    d.keep("Greatest power through a reactance, and its voltage")
    return d


def ferranti_reactor() -> Derivation:
    """The reactor that holds the open end of a lossless line at the sending voltage."""
    d = Derivation(
        "The reactor that cancels the Ferranti rise",
        positive="U Z_c beta l",
        real="Q_L",
        complex="U_S I_R",
    )
    current = d.given(
        "The far end is at the voltage $U$, and its only load is a reactor that draws $Q_L$. "
        "The current lags by a quarter of a turn.",
        "I_R = -j*Q_L/(sqrt(3)*U)",
    )
    d.given(
        "The lossless line of lesson 3.2.",
        "U_S = U*cos(beta*l) + j*sqrt(3)*Z_c*I_R*sin(beta*l)",
    )
    d.substitute(
        rf"Put in {current}. Since $j \cdot (-j) = 1$, both terms are real.",
        current,
        shown="= U*cos(beta*l) + Z_c*Q_L/U*sin(beta*l)",
    )
    d.apply(
        "Ask that the sending end be at the same voltage $U$.",
        lambda side: side.subs(d.expression("U_S"), d.expression("U")),
        shown="U = U*cos(beta*l) + Z_c*Q_L/U*sin(beta*l)",
    )
    d.solve("Solve for the reactor.", "Q_L", shown="Q_L = U**2/Z_c*((1 - cos(beta*l))/sin(beta*l))")
    d.deduce(
        r"Use the half-angle formulas $1 - \cos u = 2\sin^2(u/2)$ and "
        r"$\sin u = 2\sin(u/2)\cos(u/2)$.",
        "Q_L = U**2/Z_c*tan(beta*l/2)",
    )
    d.keep("Reactor that cancels the Ferranti rise")
    d.series(
        r"For a short line, take the first term. As $\beta/Z_c = |y|$, it is half of the line's "
        "charging power $U^2|y|l$.",
        "l",
        1,
        shown="= U**2*beta*l/(2*Z_c)",
    )
    return d
