"""One wire's electric field, from Gauss's law. Lessons reach these through `capacitance`."""

from linelab.symbolic.engine.derivation import Derivation, Step
from linelab.symbolic.wires import ELECTRIC, superposed

_PER_CHARGE = "q/(2*pi*epsilon_0)"


def line_charge() -> Derivation:
    """The field E of a charge q per metre, and the voltage V_12 between two distances from it."""
    d = Derivation(
        "The potential of a line charge",
        positive="epsilon_0 x l D_1 D_2",
        real="q theta V_12",
        functions={"E": "x"},
    )
    field = _gauss(d, "epsilon_0")
    d.keep("Field of a line charge")
    d.given(
        "The potential at the distance $D_1$ exceeds that at $D_2$ by the work that the field "
        "does on a unit charge, going from one to the other.",
        "V_12 = Integral(E, (x, D_1, D_2))",
    )
    d.substitute(f"Put in {field}.", field, shown=f"= {_PER_CHARGE}*Integral(1/x, (x, D_1, D_2))")
    d.evaluate(r"The integral of $1/x$ is $\ln x$.", shown=f"= {_PER_CHARGE}*log(D_2/D_1)")
    d.keep("Voltage between two distances from a line charge")
    return d


def coaxial_cable() -> Derivation:
    """C between a core of radius a and a sheath of radius b, and the greatest field E_max."""
    d = Derivation(
        "The coaxial cable",
        positive="epsilon_0 epsilon_r x l a b q V C E_max",
        real="theta",
        functions={"E": "x"},
    )
    field = _gauss(d, "epsilon_r*epsilon_0")
    d.given(
        "The field runs from the core, of radius $a$, to the sheath, of radius $b$.",
        "V = Integral(E, (x, a, b))",
    )
    voltage = d.substitute(
        f"Put in {field}, and integrate.", field, shown="= q/(2*pi*epsilon_r*epsilon_0)*log(b/a)"
    )
    d.given("Capacitance is charge per volt.", "C = q/V")
    d.substitute(f"Put in {voltage}.", voltage, shown="= 2*pi*epsilon_r*epsilon_0/log(b/a)")
    d.keep("Capacitance of a coaxial cable")
    peak = d.given("The field is greatest on the core.", "E_max = E(a)")
    d.deduce(
        f"Divide {field}, at $x = a$, by {voltage}.",
        "E_max = V/(a*log(b/a))",
        peak,
        field,
        voltage,
    )
    return d


def image_charge() -> Derivation:
    """The potential V(x, y) of a wire at the height h and its image, which is zero on the earth."""
    d = Derivation(
        "The image charge",
        positive="epsilon_0 h D Dp",
        real="q x y q_earth",
        functions={"V": "x y", "sigma": "x"},
        tex={"sigma": "q_s", "Dp": "D'"},
    )
    lengths = d.given(
        "Take the earth away. Keep the charge $q$ at $(0, h)$, and try a charge $-q$ at its "
        "mirror image, $(0, -h)$. A point $(x, y)$ is at a distance $D$ from the one and $D'$ "
        "from the other.",
        "D = sqrt(x**2 + (y - h)**2); Dp = sqrt(x**2 + (y + h)**2)",
    )
    d.given(
        "Measure the potential from the origin, which is a distance $h$ from both charges.",
        f"V = {superposed(ELECTRIC, ['q', '-q'], ['h/D', 'h/Dp'])}",
    )
    joined = d.deduce("Join the logarithms; $h$ cancels.", f"V = {_PER_CHARGE}*log(Dp/D)")
    d.keep("Potential of a line charge over the earth")
    potential = d.substitute(
        f"Put {lengths} into {joined}.",
        lengths,
        shown=f"= {_PER_CHARGE}*log(sqrt(x**2 + (y + h)**2)/sqrt(x**2 + (y - h)**2))",
    )
    d.deduce(
        "Now set $y = 0$. The two distances are equal for every $x$, so the image cancels the "
        "wire all along the plane. That is just what the earth would do.",
        f"V(x, 0) = {_PER_CHARGE}*log(sqrt(x**2 + h**2)/sqrt(x**2 + h**2)) = 0",
    )
    d.given(
        "The real charge lies on the ground. By Gauss's law, each square metre holds a charge "
        r"$q_s$ of $\varepsilon_0$ times the upward field just above it, $-\partial V/\partial y$.",
        "sigma = -epsilon_0*Limit(Derivative(V, y), y, 0)",
    )
    density = d.substitute(
        f"Differentiate {potential}. The charge is densest right under the wire.",
        potential,
        shown="= -q*h/(pi*(x**2 + h**2))",
    )
    d.given("Add it up across the whole ground.", "q_earth = Integral(sigma, (x, -oo, oo))")
    d.substitute(
        rf"Put in {density}. The integral of $h/(x^2 + h^2)$ is $\arctan(x/h)$, which rises by "
        r"$\pi$. The earth holds exactly the charge of the image.",
        density,
        shown="= -q",
    )
    return d


def _gauss(d: Derivation, permittivity: str) -> Step:
    """Gauss's law round a line charge, solved for E(x)."""
    d.given(
        "Gauss's law, on a cylinder of radius $x$ and length $l$ round the wire: the permittivity "
        "times the field's flux equals the charge inside. The field is radial, so none leaves "
        "through the ends.",
        f"{permittivity}*Integral(E*l*x, (theta, 0, 2*pi)) = q*l",
    )
    return d.solve(
        r"By symmetry $E$ is the same all the way round, so the integral is $2\pi xlE$.",
        "E",
        shown=f"E = q/(2*pi*{permittivity}*x)",
    )
