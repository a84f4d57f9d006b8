"""Chapter 1: three-phase voltages and power, and what it costs to send that power."""

from linelab.symbolic.engine.derivation import Derivation

__all__ = ["line_losses", "line_voltage", "three_phase_power"]


def line_voltage() -> Derivation:
    """The voltage U between two phases, from the voltage V between a phase and the neutral."""
    d = Derivation("Where the √3 comes from", positive="U V", complex="V_a V_b U_ab")
    phases = d.given(
        "Two of the phase voltages, as phasors of r.m.s. value $V$. Phase b is a third of a turn, "
        r"or $2\pi/3$, behind phase a.",
        "V_a = V; V_b = V*(cos(2*pi/3) - j*sin(2*pi/3))",
    )
    d.given("A voltmeter between the two wires sees their difference.", "U_ab = V_a - V_b")
    d.substitute(
        rf"Put in the phasors {phases}. The cosine is $-1/2$ and the sine is $\sqrt3/2$.",
        phases,
        shown="= V - V*(-1/2 - j*sqrt(3)/2)",
    )
    between = d.evaluate("Collect the real parts.", shown="= V*(3/2 + j*sqrt(3)/2)")
    d.given("The line voltage $U$ is the magnitude of this phasor.", "U = Abs(U_ab)")
    d.substitute(f"Apply Pythagoras to {between}.", between, shown="= V*sqrt(9/4 + 3/4)")
    d.evaluate("The sum is 3. The other two pairs of wires give the same.", shown="= sqrt(3)*V")
    d.keep("Line voltage from phase voltage")
    return d


def three_phase_power() -> Derivation:
    """The power of one phase, which pulsates, and that of three, which does not."""
    d = Derivation(
        "The power of three phases",
        positive="U V I omega",
        real="t varphi v_a i_a p_a p_b p_c P",
    )
    waves = d.given(
        r"Phase a has the r.m.s. voltage $V$. Its current, of r.m.s. value $I$, lags by $\varphi$.",
        "v_a = sqrt(2)*V*cos(omega*t); i_a = sqrt(2)*I*cos(omega*t - varphi)",
    )
    d.given("At each instant, power is voltage times current.", "p_a = v_a*i_a")
    d.substitute(f"Put in {waves}.", waves, shown="= 2*V*I*cos(omega*t)*cos(omega*t - varphi)")
    first = d.evaluate(
        r"Use $2\cos x\cos y = \cos(x - y) + \cos(x + y)$. One term is steady, and the other "
        "swings at twice the supply's frequency.",
        shown="= V*I*cos(varphi) + V*I*cos(2*omega*t - varphi)",
    )
    d.given(
        "In a balanced load, phases b and c follow suit, a third of a cycle later and earlier.",
        "p_b = 2*V*I*cos(omega*t - 2*pi/3)*cos(omega*t - 2*pi/3 - varphi); "
        "p_c = 2*V*I*cos(omega*t + 2*pi/3)*cos(omega*t + 2*pi/3 - varphi)",
    )
    others = d.evaluate(
        "The same identity gives the same steady term, and swings shifted by twice the angle.",
        shown="p_b = V*I*cos(varphi) + V*I*cos(2*omega*t - varphi - 4*pi/3); "
        "p_c = V*I*cos(varphi) + V*I*cos(2*omega*t - varphi + 4*pi/3)",
    )
    pair = d.deduce(
        r"Add these two, and use the identity backwards, with $x = 2\omega t - \varphi$ and "
        r"$y = 4\pi/3$. As $\cos y = -1/2$, the two swings add up to $-VI\cos x$.",
        "p_b + p_c = 2*V*I*cos(varphi) - V*I*cos(2*omega*t - varphi)",
        others,
    )
    d.given("The load takes the power of all three phases.", "P = p_a + p_b + p_c")
    total = d.substitute(
        f"Add {first} and {pair}. The swinging terms cancel, and time has gone from the formula.",
        first,
        pair,
        shown="= 3*V*I*cos(varphi)",
    )
    line = d.given("Recall the phase voltage in terms of the line voltage.", "V = U/sqrt(3)")
    d.substitute(r"And $3/\sqrt3 = \sqrt3$.", line, into=total, shown="= sqrt(3)*U*I*cos(varphi)")
    d.keep("Three-phase active power")
    return d


def line_losses() -> Derivation:
    """The heat made in a line's resistance, from the power, voltage and cos φ of its load."""
    d = Derivation("The losses of a line", positive="U I R P Delta_P", real="varphi")
    d.given(
        r"The load takes the power $P$ at the line voltage $U$ and the power factor $\cos\varphi$.",
        "P = sqrt(3)*U*I*cos(varphi)",
    )
    current = d.solve(
        r"Solve for the current. Raising $U$ or $\cos\varphi$ lowers it in proportion.",
        "I",
        shown="I = P/(sqrt(3)*U*cos(varphi))",
    )
    d.given(
        "Joule's law: each of the three wires has the resistance $R$, and turns $RI^2$ into heat.",
        "Delta_P = 3*R*I**2",
    )
    d.substitute(
        f"Put in the current {current}.", current, shown="= 3*R*(P/(sqrt(3)*U*cos(varphi)))**2"
    )
    d.evaluate(
        r"The square of $\sqrt3$ cancels the 3 of the three wires.",
        shown="= R*P**2/(U*cos(varphi))**2",
    )
    d.keep("Losses of a three-phase line")
    d.apply(
        "Divide by $P$, to have the losses as a share of what is delivered.",
        "_/P",
        shown="Delta_P/P = R*P/(U*cos(varphi))**2",
    )
    return d
