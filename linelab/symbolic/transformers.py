"""Chapter 3: tap-changing and phase-shifting transformers, in per unit."""

from linelab.symbolic.engine.derivation import Derivation

__all__ = ["shifted_power", "tap_changer", "transformer_matrix"]


def transformer_matrix() -> Derivation:
    """The admittance matrix of an ideal transformer of complex ratio μ : 1 and a series Y."""
    d = Derivation(
        "The admittance matrix of a transformer",
        complex="V_1 V_2 I_1 I_2 E Y mu",
    )
    inner = d.given(r"The ideal transformer divides the voltage by its ratio $\mu$.", "E = V_1/mu")
    d.given("Ohm's law for the series admittance, with $I_2$ flowing in.", "I_2 = Y*(V_2 - E)")
    second = d.substitute(f"Put in {inner}.", inner, shown="= -Y/mu*V_1 + Y*V_2")
    d.given(
        "An ideal transformer neither loses nor stores energy, so the complex powers that "
        "enter its two sides add up to nothing.",
        "0 = V_1*conjugate(I_1) + E*conjugate(I_2)",
    )
    d.substitute(
        f"Put in {inner}, and take out $V_1$.",
        inner,
        shown="0 = V_1*(conjugate(I_1) + conjugate(I_2)/mu)",
    )
    d.apply(
        r"Divide by $V_1$ and conjugate. This is where $\mu^*$ comes from.",
        "conjugate(_/V_1)",
        shown="0 = I_1 + I_2/conjugate(mu)",
    )
    d.solve("Solve for the current at bus 1.", "I_1")
    first = d.substitute(
        rf"Put in {second}. The product $\mu\mu^*$ is $|\mu|^2$, which is not $\mu^2$.",
        second,
        shown="= Y/(mu*conjugate(mu))*V_1 - Y/conjugate(mu)*V_2",
    )
    d.deduce(
        f"Write {first} and {second} as the two rows of a matrix product.",
        "Matrix([I_1, I_2]) = Matrix([[Y/(mu*conjugate(mu)), -Y/conjugate(mu)], [-Y/mu, Y]])"
        " * Matrix([V_1, V_2])",
        first,
        second,
    )
    d.keep("Admittance matrix of a transformer of complex ratio μ")
    return d


def tap_changer() -> Derivation:
    """The π of three admittances that behaves like a transformer of real ratio t : 1."""
    d = Derivation("A tap changer is a lopsided π", positive="t", complex="Y Y_a Y_b Y_s")
    d.given(
        "On the left is the matrix of a π, with $Y_s$ in series and the shunts $Y_a$ at bus 1 "
        r"and $Y_b$ at bus 2. Ask that it equal the transformer's, with $\mu = \mu^* = t$.",
        "Matrix([[Y_s + Y_a, -Y_s], [-Y_s, Y_s + Y_b]]) = Matrix([[Y/t**2, -Y/t], [-Y/t, Y]])",
    )
    d.solve(
        "The entries off the diagonal give $Y_s$. Subtract it from each diagonal entry. "
        "The two shunts have opposite signs, and both vanish at $t = 1$.",
        "Y_s Y_a Y_b",
        shown="Y_s = Y/t; Y_a = (1 - t)/t**2*Y; Y_b = (t - 1)/t*Y",
    )
    d.keep("Equivalent π of a tap changer")
    return d


def shifted_power() -> Derivation:
    """The P and Q that a lossless transformer of ratio t·exp(jψ) delivers to bus 2."""
    d = Derivation(
        "What the tap and the shift control",
        positive="t X U_1 U_2",
        real="delta psi P Q",
        complex="S E V_2",
        tex={"U_1": "|V_1|", "U_2": "|V_2|"},
    )
    voltages = d.given(
        r"Take $V_2$ as the reference, and let $V_1$ lead it by $\delta$. Dividing by "
        r"$\mu = te^{j\psi}$ scales $V_1$ and turns it back by $\psi$.",
        "V_2 = U_2; E = U_1/t*(cos(delta - psi) + j*sin(delta - psi))",
    )
    d.given(
        "Neglect the resistance, so that the series impedance is $jX$. Bus 2 receives its "
        "voltage times the conjugate of the current.",
        "S = V_2*conjugate((E - V_2)/(j*X))",
    )
    power = d.substitute(
        f"Put in {voltages}. The conjugate of $1/j$ is $j$.",
        voltages,
        shown="= j*U_2/X*(U_1/t*cos(delta - psi) - j*(U_1/t)*sin(delta - psi) - U_2)",
    )
    parts = d.given("Split it into active and reactive power.", "P = re(S); Q = im(S)")
    d.substitute(
        f"Read them from {power}.",
        power,
        into=parts,
        shown="= U_1*U_2/(t*X)*sin(delta - psi); = U_2/X*(U_1/t*cos(delta - psi) - U_2)",
    )
    d.keep("Power through a tap-changing, phase-shifting transformer")
    return d
