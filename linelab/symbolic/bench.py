"""Chapter 3: a line's constants from tests on the bench, and what a load test should read."""

from linelab.symbolic.engine.derivation import Derivation

__all__ = ["abcd_from_one_end", "abcd_from_tests", "load_test"]

_TWO_PORT = "V_S = A*V_R + B*I_R; I_S = C*V_R + D*I_R"


def _in_test(d: Derivation, **readings: str) -> dict[object, object]:
    """The readings of one test, to stand in place of the general voltages and currents."""
    return {d.expression(name): d.expression(value) for name, value in readings.items()}


def abcd_from_tests() -> Derivation:
    """A and C from the no-load test, and B and D from the short-circuit test."""
    d = Derivation(
        "ABCD from two tests",
        complex="A B C D V_S I_S V_R I_R V_So I_So V_Ro V_Ss I_Ss I_Rs",
        tex={
            "V_So": r"V_{S,\mathrm{oc}}",
            "I_So": r"I_{S,\mathrm{oc}}",
            "V_Ro": r"V_{R,\mathrm{oc}}",
            "V_Ss": r"V_{S,\mathrm{sc}}",
            "I_Ss": r"I_{S,\mathrm{sc}}",
            "I_Rs": r"I_{R,\mathrm{sc}}",
        },
    )
    port = d.given("Whatever is in the box, if it is linear it is a two-port.", _TWO_PORT)
    no_load = _in_test(d, V_S="V_So", I_S="I_So", V_R="V_Ro", I_R="0")
    d.apply(
        "Leave the far end open, so that $I_R = 0$. Mark these readings oc, for open circuit.",
        lambda side: side.subs(no_load),
    )
    d.solve("Each equation has one unknown left. Divide by the far end's voltage.", "A C")
    d.keep("A and C from the no-load test")
    shorted = _in_test(d, V_S="V_Ss", I_S="I_Ss", V_R="0", I_R="I_Rs")
    d.apply(
        f"Now short the far end, so that $V_R = 0$ in {port}. Mark these readings sc.",
        lambda side: side.subs(shorted),
        to=port,
    )
    d.solve("Divide by the current in the short circuit.", "B D")
    d.keep("B and D from the short-circuit test")
    return d


def abcd_from_one_end() -> Derivation:
    """A², B and C of a symmetrical line, from the impedances seen at its sending end."""
    d = Derivation(
        "ABCD from the sending end alone",
        complex="A B C D Z_o Z_s",
        tex={"Z_o": r"Z_\mathrm{oc}", "Z_s": r"Z_\mathrm{sc}"},
    )
    seen = d.given(
        "The source sees the impedance $V_S/I_S$. With the far end open that is "
        "$AV_R/(CV_R)$, and with it shorted $BI_R/(DI_R)$.",
        "Z_o = A/C; Z_s = B/D",
    )
    symmetry = d.given("A uniform line is the same from either end.", "D = A")
    d.substitute(f"Put {symmetry} into {seen}.", symmetry, into=seen)
    others = d.solve("So $B$ and $C$ will follow once we have $A$.", "B C")
    d.keep("B and C from the open- and short-circuit impedances")
    d.given("The determinant is 1, as for every network of R, L and C.", "1 = A*D - B*C")
    d.substitute(
        f"Put in {symmetry} and {others}, and take out the factor $A^2$.",
        symmetry,
        others,
        shown="1 = A**2*(1 - Z_s/Z_o)",
    )
    d.solve(
        "Solve for $A^2$. Of its two square roots, a line shorter than a quarter of a "
        "wavelength has the one with a positive real part.",
        "A**2",
        shown="A**2 = Z_o/(Z_o - Z_s)",
    )
    d.keep("A from the open- and short-circuit impedances")
    return d


def load_test() -> Derivation:
    """The output of a two-port into an impedance, and the efficiency of a short line."""
    d = Derivation(
        "What a load test should read",
        positive="R R_L I P_R P_S eta",
        complex="A B V_S V_R I_R Z_L",
        tex={"I": "|I|"},
    )
    load = d.given("The load is an impedance $Z_L$, and obeys Ohm's law.", "I_R = V_R/Z_L")
    d.given("The first row of the two-port.", "V_S = A*V_R + B*I_R")
    d.substitute(f"Put in {load}, and take out $V_R$.", load, shown="= (A + B/Z_L)*V_R")
    d.solve(
        "Solve for the output. With $A = 1$ this is the voltage divider of $B$ and $Z_L$.",
        "V_R",
        shown="V_R = Z_L/(A*Z_L + B)*V_S",
    )
    d.keep("Voltage across an impedance load")
    powers = d.given(
        "In the short line, one current flows through the line's resistance $R$ and the "
        "load's resistance $R_L$. Reactances take no active power.",
        "P_R = R_L*I**2; P_S = (R + R_L)*I**2",
    )
    d.given("The efficiency is the power received over the power sent.", "eta = P_R/P_S")
    d.substitute(f"Put in {powers}. The current cancels.", powers, shown="= R_L/(R_L + R)")
    d.keep("Efficiency of a short line into an impedance")
    return d
