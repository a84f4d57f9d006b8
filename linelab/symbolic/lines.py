"""Lesson 3.1: short and medium lines."""

import sympy as sp

from linelab.symbolic.engine.derivation import Derivation

__all__ = ["nominal_pi", "nominal_t", "short_line", "voltage_drop"]

_ABCD = "Matrix([[A, B], [C, D]])"


def _series(impedance: str) -> str:
    return f"Matrix([[1, {impedance}], [0, 1]])"


def _shunt(admittance: str) -> str:
    return f"Matrix([[1, 0], [{admittance}, 1]])"


def short_line() -> Derivation:
    """The ABCD matrices of a series impedance, which is the short line, and of a shunt."""
    d = Derivation("The two building blocks", complex="V_S I_S V_R I_R Z Y")
    d.given(
        "A series impedance $Z$, which is all there is of a short line. The current passes "
        "through unchanged, and Ohm's law adds $Z I_R$ to the voltage.",
        "V_S = V_R + Z*I_R; I_S = I_R",
    )
    d.deduce(
        "Write the two equations as the two rows of a matrix product.",
        f"Matrix([V_S, I_S]) = {_series('Z')} * Matrix([V_R, I_R])",
    )
    d.keep("Series impedance, or short line")
    d.given(
        "Now a shunt admittance $Y$ alone. Both ends have the same voltage, and Kirchhoff's "
        "current law adds the shunt's current $Y V_R$.",
        "V_S = V_R; I_S = Y*V_R + I_R",
    )
    d.deduce(
        "Again, one row for each equation.",
        f"Matrix([V_S, I_S]) = {_shunt('Y')} * Matrix([V_R, I_R])",
    )
    d.keep("Shunt admittance")
    return d


def nominal_pi() -> Derivation:
    """A, B, C and D of the nominal π, from Z and Y."""
    d = Derivation("The nominal π", complex="A B C D Z Y")
    d.given(
        "From the sending end we meet half of the shunt, the series impedance, then the other "
        "half. Their matrices multiply in that order.",
        f"{_ABCD} = {_shunt('Y/2')} * {_series('Z')} * {_shunt('Y/2')}",
    )
    d.deduce(
        "Multiply the last two matrices, row by column.",
        f"= {_shunt('Y/2')} * Matrix([[1 + Z*Y/2, Z], [Y/2, 1]])",
    )
    d.deduce(
        "Multiply by the first. The top row stays, and the bottom row gains $Y/2$ times the top.",
        "= Matrix([[1 + Z*Y/2, Z], [Y/2*(1 + Z*Y/2) + Y/2, Z*Y/2 + 1]])",
    )
    d.evaluate(
        "Take the factor $Y$ out of $C$. Notice $A = D$: the line is the same from either end.",
        sp.expand,
        shown="= Matrix([[1 + Z*Y/2, Z], [Y*(1 + Z*Y/4), 1 + Z*Y/2]])",
    )
    d.keep("Nominal π")
    d.deduce(
        "A check: the determinant is 1, as it is for each of the three factors.",
        "A*D - B*C = (1 + Z*Y/2)**2 - Z*Y*(1 + Z*Y/4) = 1",
    )
    return d


def nominal_t() -> Derivation:
    """A, B, C and D of the nominal T, from Z and Y."""
    d = Derivation("The nominal T", complex="A B C D Z Y")
    d.given(
        "This time we meet half of the impedance, the whole shunt, then the other half.",
        f"{_ABCD} = {_series('Z/2')} * {_shunt('Y')} * {_series('Z/2')}",
    )
    d.deduce(
        "Multiply the last two matrices.",
        f"= {_series('Z/2')} * Matrix([[1, Z/2], [Y, 1 + Z*Y/2]])",
    )
    d.deduce(
        "Multiply by the first. The bottom row stays, and the top row gains $Z/2$ times it.",
        "= Matrix([[1 + Z*Y/2, Z/2 + Z/2*(1 + Z*Y/2)], [Y, 1 + Z*Y/2]])",
    )
    d.evaluate(
        "Take the factor $Z$ out of $B$. The correction $1 + ZY/4$, which the π has in $C$, "
        "is now in $B$.",
        sp.expand,
        shown="= Matrix([[1 + Z*Y/2, Z*(1 + Z*Y/4)], [Y, 1 + Z*Y/2]])",
    )
    d.keep("Nominal T")
    return d


def voltage_drop() -> Derivation:
    """The longitudinal and transverse drop of a short line, from its load's P and Q."""
    d = Derivation(
        "The drop along a short line",
        positive="U_R R X",
        real="P Q Delta_U dU",
        complex="U_S I",
        tex={"dU": r"\delta U"},
    )
    d.given(
        "The load takes the three-phase power $P + jQ$. Its voltage is our reference, so $U_R$ "
        "is real.",
        "P + j*Q = sqrt(3)*U_R*conjugate(I)",
    )
    d.apply("Conjugate both sides.", "conjugate(_)", shown="P - j*Q = sqrt(3)*U_R*I")
    current = d.solve("Solve for the current.", "I", shown="I = (P - j*Q)/(sqrt(3)*U_R)")
    d.given(
        r"Ohm's law for one phase is $V_S = V_R + (R + jX) I$. Multiply it by $\sqrt3$ to work "
        "in line voltages.",
        "U_S = U_R + sqrt(3)*(R + j*X)*I",
    )
    d.substitute(
        rf"Put in the current {current}. The $\sqrt3$ cancels.",
        current,
        shown="= U_R + (R + j*X)*(P - j*Q)/U_R",
    )
    sending = d.evaluate(
        "Multiply out with $j^2 = -1$, and gather the real and the imaginary terms.",
        sp.expand,
        shown="= U_R + (R*P + X*Q)/U_R + j*((X*P - R*Q)/U_R)",
    )
    parts = d.given(
        "Name the two parts of the drop: the longitudinal one lies along $U_R$, and the "
        "transverse one across it.",
        "Delta_U = re(U_S - U_R); dU = im(U_S - U_R)",
    )
    d.substitute(
        f"Read them from {sending}.",
        sending,
        into=parts,
        shown="= (R*P + X*Q)/U_R; = (X*P - R*Q)/U_R",
    )
    d.keep("Longitudinal and transverse drop")
    return d
