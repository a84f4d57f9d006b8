"""Lessons 6.1 and 6.3: the field equations, the linear triangle, and one exact answer."""

from linelab.symbolic.engine.derivation import Derivation

__all__ = ["eddy_current_equation", "element_matrix", "poisson_equation", "wire_in_a_pipe"]


def poisson_equation() -> Derivation:
    """Poisson's equation for the vector potential, from Ampère's law."""
    d = Derivation(
        "From Ampère's law to Poisson's equation",
        positive="mu_0",
        real="x y J",
        functions={"A": "x y", "B_x": "x y", "B_y": "x y"},
    )
    curl = d.given(
        "Define the vector potential $A$: the flux density is its slope, turned a quarter turn "
        "clockwise.",
        "B_x = Derivative(A, y); B_y = -Derivative(A, x)",
    )
    d.keep("Flux density from the vector potential")
    d.deduce(
        "Whatever $A$ is, this field has no divergence. Its lines never end, as Gauss's law for "
        "magnetism demands.",
        "Derivative(B_x, x) + Derivative(B_y, y) = Derivative(A, x, y) - Derivative(A, y, x) = 0",
    )
    d.given(
        "Ampère's law round a tiny rectangle, divided by its area: the curl of the field is "
        r"$\mu_0$ times the current density.",
        "mu_0*J = Derivative(B_y, x) - Derivative(B_x, y)",
    )
    d.substitute(
        f"Put in {curl}. One equation is left, for one unknown function.",
        curl,
        shown="= -Derivative(A, x, x) - Derivative(A, y, y)",
    )
    d.keep("Poisson's equation for the vector potential")
    return d


def element_matrix() -> Derivation:
    """The matrix and the load of a linear triangle, from its corners."""
    nodal = "A_1 A_2 A_3"
    d = Derivation(
        "The linear triangle",
        positive="S mu_0",
        real=f"{nodal} x_1 x_2 x_3 y_1 y_2 y_3 X_1 X_2 X_3 Y_1 Y_2 Y_3 K f_i J t",
        functions={"p": nodal, "q": nodal},
    )
    d.given(
        "Number the corners anticlockwise. In the triangle $A$ is a plane, with slopes $p$ along "
        "$x$ and $q$ along $y$. From corner 1 to each of the others, it rises by slope × distance.",
        "A_2 - A_1 = p*(x_2 - x_1) + q*(y_2 - y_1); A_3 - A_1 = p*(x_3 - x_1) + q*(y_3 - y_1)",
    )
    determinant = "((x_2 - x_1)*(y_3 - y_1) - (x_3 - x_1)*(y_2 - y_1))"
    solved = d.solve(
        "Solve for the two slopes, by Cramer's rule.",
        "p q",
        shown=f"p = -(A_1*(y_3 - y_2) + A_2*(y_1 - y_3) + A_3*(y_2 - y_1))/{determinant};"
        f"q = (A_1*(x_3 - x_2) + A_2*(x_1 - x_3) + A_3*(x_2 - x_1))/{determinant}",
    )
    shape = d.given(
        "The denominator is the cross product of two sides, so it is twice the area $S$. Each "
        "bracket above it is a component of the side that faces corner $i$: call that side "
        "$(X_i, Y_i)$, as in the drawing.",
        f"S = {determinant}/2;"
        "Matrix([[X_1, Y_1], [X_2, Y_2], [X_3, Y_3]])"
        "= Matrix([[x_3 - x_2, y_3 - y_2], [x_1 - x_3, y_1 - y_3], [x_2 - x_1, y_2 - y_1]])",
    )
    slopes = d.deduce(
        f"With these names, {solved} is short.",
        "p = -(A_1*Y_1 + A_2*Y_2 + A_3*Y_3)/(2*S); q = (A_1*X_1 + A_2*X_2 + A_3*X_3)/(2*S)",
        solved,
        shape,
    )
    rows = ", ".join(f"[Derivative(p, A_{i}), Derivative(q, A_{i})]" for i in "123")
    d.given(
        r"The gradient of the tent $N_i$ is what multiplies $A_i$ in $(p, q)$: row $i$ below. It "
        r"is constant, so $K_{ij} = \int \nabla N_i \cdot \nabla N_j \,\mathrm{d}S$ is $S$ times "
        "the product of rows $i$ and $j$.",
        f"K = S*Matrix([{rows}])*transpose(Matrix([{rows}]))",
    )
    d.substitute(
        f"Read the gradients from {slopes}.",
        slopes,
        shown="= S/(2*S)**2*Matrix([[-Y_1, X_1], [-Y_2, X_2], [-Y_3, X_3]])"
        "*Matrix([[-Y_1, -Y_2, -Y_3], [X_1, X_2, X_3]])",
    )

    def product(i: str, k: str) -> str:
        low, high = sorted((i, k))
        return f"X_{i}**2 + Y_{i}**2" if i == k else f"X_{low}*X_{high} + Y_{low}*Y_{high}"

    products = ", ".join(f"[{', '.join(product(i, k) for k in '123')}]" for i in "123")
    d.evaluate(
        "Multiply out. Each entry is the dot product of two sides, over four times the area.",
        shown=f"= 1/(4*S)*Matrix([{products}])",
    )
    d.keep("Element matrix of a linear triangle, from its sides and area")
    d.given(
        r"Now the load, $\int \mu_0 J N_i \,\mathrm{d}S$. Cut the triangle into strips parallel to "
        r"side $i$. On the strip where $N_i = t$, the area is $2S(1 - t)\,\mathrm{d}t$.",
        "f_i = Integral(mu_0*J*t*2*S*(1 - t), (t, 0, 1))",
    )
    d.evaluate("Each corner gets a third of the triangle's current.", shown="= mu_0*J*S/3")
    d.keep("Load on each corner of a linear triangle")
    return d


def wire_in_a_pipe() -> Derivation:
    """A, the energy and L of a round wire at the centre of a circle on which A = 0."""
    d = Derivation(
        "One wire in a pipe, exactly",
        positive="mu_0 I r b s",
        real="B_in B_out A_in A_out W L",
        tex={"B_in": r"B_\mathrm{in}", "A_in": r"A_\mathrm{in}"},
    )
    d.given(
        "Ampère's law on a circle of radius $s$. Inside the wire it encloses the share $s^2/r^2$ "
        "of the current, and outside all of it.",
        "2*pi*s*B_in = mu_0*I*(s**2/r**2); 2*pi*s*B_out = mu_0*I",
    )
    field = d.solve(
        "So $B$ rises in a straight line to the surface, then falls as $1/s$.",
        "B_in B_out",
        shown="B_in = mu_0*I*s/(2*pi*r**2); B_out = mu_0*I/(2*pi*s)",
    )
    d.given(
        "$A$ at a point is the flux that passes between it and the pipe.",
        "A_out = Integral(B_out, (s, s, b));"
        "A_in = Integral(B_in, (s, s, r)) + Integral(B_out, (s, r, b))",
    )
    d.substitute(
        f"Put in {field} and integrate: a logarithm in the air, capped by a parabola in the wire.",
        field,
        shown="= mu_0*I/(2*pi)*log(b/s); = mu_0*I/(2*pi)*(1/2*(1 - s**2/r**2) + log(b/r))",
    )
    d.given(
        r"The field stores $B^2/2\mu_0$ in each unit of volume. Add it up ring by ring.",
        "W = Integral(B_in**2/(2*mu_0)*2*pi*s, (s, 0, r))"
        "+ Integral(B_out**2/(2*mu_0)*2*pi*s, (s, r, b))",
    )
    energy = d.substitute(
        "The first term, inside the wire, does not depend on its radius. The second does.",
        field,
        shown="= mu_0*I**2/(16*pi) + mu_0*I**2/(4*pi)*log(b/r)",
    )
    d.given("An inductance stores $W = LI^2/2$.", "L = 2*W/I**2")
    d.substitute(f"Put in {energy}.", energy, shown="= mu_0/(2*pi)*(1/4 + log(b/r))")
    d.keep("Inductance of a wire at the centre of a pipe")
    return d


def eddy_current_equation() -> Derivation:
    """The current density in a wire whose total current is imposed, and the field's equation."""
    d = Derivation(
        "Eddy currents in a wire whose current is imposed",
        positive="sigma omega S mu_0",
        real="x y",
        complex="J I E_0 A_m",
        functions={"A": "x y"},
        tex={"A_m": r"\bar A"},
    )
    ohm = d.given(
        r"Ohm's law, $J = \sigma E$. The field $E$ is the drop per metre $E_0$, the same all over "
        r"the wire's section, less the e.m.f. $j\omega A$ that Faraday's law induces.",
        "J = sigma*(E_0 - j*omega*A)",
    )
    d.given(
        r"The current $I$ is the area $S$ times the mean of $J$. Write $\bar A$ for the mean of "
        "$A$ over the wire.",
        "I = S*sigma*(E_0 - j*omega*A_m)",
    )
    drop = d.solve(
        "Solve for the drop per metre: the d.c. drop, plus the mean of the e.m.f.",
        "E_0",
        shown="E_0 = I/(sigma*S) + j*omega*A_m",
    )
    d.keep("Voltage drop per metre along a solid wire")
    density = d.substitute(
        f"Put it into {ohm}: a uniform current, plus eddy currents that add up to nothing.",
        drop,
        into=ohm,
        shown="= I/S - j*omega*sigma*(A - A_m)",
    )
    d.keep("Current density with eddy currents")
    d.given(
        "Poisson's equation still holds at each instant, and so for phasors.",
        "-Derivative(A, x, x) - Derivative(A, y, y) = mu_0*J",
    )
    d.substitute(
        f"Put in {density}. The unknown is now on both sides.",
        density,
        shown="= mu_0*I/S - j*omega*mu_0*sigma*(A - A_m)",
    )
    d.keep("Time-harmonic equation for the vector potential")
    return d
