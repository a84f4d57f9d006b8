"""Lessons 5.4 and 5.5: how a wire couples to another that crosses it, in the air or the soil."""

import sympy as sp

from linelab.symbolic.engine.derivation import Derivation

__all__ = ["cable_admittance", "coupling_integral", "long_wires", "near_and_far_end"]

_TEX = {"D_i": "D'", "z_s": "z'", "S": r"\Xi"}


def coupling_integral() -> Derivation:
    """ξ₁₂ at a point of one wire, from the whole of the other and of its image."""
    d = Derivation(
        "The coupling integral",
        positive="l h_1 h_2 D D_i",
        real="z_0 z_f z_s zeta alpha w r xi_12",
        functions={"F": "D"},
        tex=_TEX,
    )
    distance = d.given(
        r"Seen from the crossing, P lies $\zeta\cos\alpha$ along wire 2 and $\zeta\sin\alpha$ to "
        "its side. Pythagoras gives its distance $r$ from the point $z'$ of wire 2.",
        "r**2 = (z_s - z_0 - zeta*cos(alpha))**2 + (zeta*sin(alpha))**2 + (h_1 - h_2)**2",
    )
    names = d.given(
        "Name the point of wire 2 that is nearest to P, and its distance from P.",
        "z_f = z_0 + zeta*cos(alpha); D = sqrt((zeta*sin(alpha))**2 + (h_1 - h_2)**2)",
    )
    d.deduce(
        f"Now only one term of {distance} changes along wire 2.",
        "r**2 = (z_s - z_f)**2 + D**2",
        distance,
        names,
    )
    d.given(
        "Add up $1/r$ over the whole of wire 2. With $w = z' - z_f$, the limits $0$ and $l$ "
        "become $-z_f$ and $l - z_f$.",
        "F(D) = Integral(1/sqrt(w**2 + D**2), (w, -z_f, l - z_f))",
    )
    wire = d.evaluate(
        r"The primitive is $\operatorname{asinh}(w/D)$. It is odd, so the lower limit adds.",
        shown="= asinh((l - z_f)/D) + asinh(z_f/D)",
    )
    d.keep("Integral of 1/r along a straight wire")
    d.given(
        "The image lies straight below wire 2, at the height $-h_2$. It has the same $z_f$, and "
        "is further from P.",
        "D_i = sqrt((zeta*sin(alpha))**2 + (h_1 + h_2)**2)",
    )
    d.given("Its charge and current are opposite, so it is subtracted.", "xi_12 = F(D) - F(D_i)")
    d.substitute(
        f"Use {wire} for each, and pair the terms.",
        wire,
        shown="= asinh((l - z_f)/D) - asinh((l - z_f)/D_i) + asinh(z_f/D) - asinh(z_f/D_i)",
    )
    d.keep("Coupling integral of two crossing wires")
    return d


def long_wires() -> Derivation:
    """ξ₁₂ far from the ends, the parallel line's L₁₂, and a whole crossing's mutual inductance."""
    d = Derivation(
        "Long wires: the parallel limit, and the whole crossing",
        positive="l D D_i mu_0 h_1 h_2 alpha A B",
        real="xi_12 L_12 y S M",
        tex=_TEX,
    )
    d.given(
        "Take $z_f = l/2$, far from both ends, and let the wires grow.",
        "xi_12 = Limit(2*asinh(l/(2*D)) - 2*asinh(l/(2*D_i)), l, oo)",
    )
    long = d.evaluate(
        r"For large $x$, $\operatorname{asinh} x \to \ln 2x$. Each term grows without limit, but "
        "$l$ cancels between the wire and its image.",
        shown="= 2*log(D_i/D)",
    )
    d.keep("Coupling integral of long wires")
    d.given(r"For parallel wires $\cos\alpha = 1$.", "L_12 = mu_0/(4*pi)*xi_12")
    d.substitute(
        f"With {long}, this is the mutual inductance of two wires over a perfect earth.",
        long,
        shown="= mu_0/(2*pi)*log(D_i/D)",
    )
    d.given(
        rf"At any other angle, let $\Xi$ be the area under {long}. Put $y = \zeta\sin\alpha$, so "
        r"that $\mathrm dz = \mathrm dy/\sin\alpha$. If $A$ and $B$ are the vertical distances to "
        "the image and the wire, then $D'^2 = y^2 + A^2$ and $D^2 = y^2 + B^2$.",
        "S = 1/sin(alpha)*Integral(log((y**2 + A**2)/(y**2 + B**2)), (y, -oo, oo))",
    )
    d.apply(
        r"Integrate by parts. The product of $y$ and the logarithm vanishes at both limits.",
        lambda side: side.replace(sp.Integral, _by_parts),
        shown="S = 2/sin(alpha)*Integral(A**2/(y**2 + A**2) - B**2/(y**2 + B**2), (y, -oo, oo))",
    )
    area = d.evaluate("Each term gives an arctangent.", shown="= 2*pi*(A - B)/sin(alpha)")
    heights = d.given("Let wire 1 be the lower.", "A = h_2 + h_1; B = h_2 - h_1")
    area = d.substitute(
        "The height of the upper wire cancels.", heights, into=area, shown="= 4*pi*h_1/sin(alpha)"
    )
    d.keep("Area under the coupling integral of long wires")
    d.given(
        "The mutual inductance of the whole crossing is the area under $L_{12}$.",
        "M = mu_0/(4*pi)*S*cos(alpha)",
    )
    d.substitute(f"Put in {area}.", area, shown="= mu_0*h_1/tan(alpha)")
    d.keep("Mutual inductance of a crossing over perfect earth")
    return d


def _by_parts(f: sp.Expr, span: sp.Tuple) -> sp.Expr:
    """∫ f dy over all y, as [y f] − ∫ y f′ dy."""
    y = span[0]
    # SymPy finds the limits at ±∞ only after y → 1/y.
    inverted = f.subs(y, 1 / y).replace(sp.log, lambda x: sp.log(sp.cancel(x))) / y
    high, low = (sp.limit(inverted, y, 0, side) for side in "+-")
    return high - low - sp.Integral(sp.apart(sp.cancel(y * f.diff(y)), y), span)


def near_and_far_end() -> Derivation:
    """The currents that a short, weak crossing sends to the two ends of a matched wire."""
    d = Derivation(
        "Why the two ends differ",
        positive="M C_M Z_1 Z_2 S c mu_0 epsilon_0 xi_11 xi_22 alpha",
        real="t i_near i_far C_12 xi_12",
        functions={"i_1": "t"},
        tex=_TEX,
    )
    slope = "Derivative(i_1, t)"
    d.given(
        "Wire 2 looks like $Z_2$ each way, so its voltage is $-Z_2 i_\\mathrm{near}$ just before "
        "the crossing and $Z_2 i_\\mathrm{far}$ just after. The difference is the voltage "
        "that the mutual inductance induces.",
        f"-Z_2*i_near - Z_2*i_far = M*{slope}",
    )
    d.given(
        "The mutual capacitance feeds a current into wire 2. It is driven by wire 1's voltage, "
        "$Z_1 i_1$, beside which wire 2's own is small.",
        f"i_far - i_near = C_M*Z_1*{slope}",
    )
    ends = d.solve(
        "Divide the first by $Z_2$, then add and subtract. The couplings add at the near end, and "
        "oppose at the far end.",
        "i_near i_far",
        *d.steps,
        shown=f"i_near = -1/2*(C_M*Z_1 + M/Z_2)*{slope}; i_far = 1/2*(C_M*Z_1 - M/Z_2)*{slope}",
    )
    d.keep("Near-end and far-end currents of a short coupling")
    d.given(
        r"Now find $C_M$. Inverting the 2 × 2 matrix $\xi$ gives, for each metre,",
        "C_12 = -4*pi*epsilon_0*(xi_12/(xi_11*xi_22 - xi_12**2))",
    )
    d.series(
        r"The coupling is weak, so neglect $\xi_{12}^2$ beside $\xi_{11}\xi_{22}$.",
        "xi_12",
        1,
        shown="= -4*pi*epsilon_0*(xi_12/(xi_11*xi_22))",
    )
    areas = {d.expression("C_12"): d.expression("-C_M"), d.expression("xi_12"): d.expression("S")}
    capacitance = d.apply(
        r"Change the sign, and add up along the wire. Only $\xi_{12}$ varies: its area is $\Xi$.",
        lambda side: -side.subs(areas),
        shown="C_M = 4*pi*epsilon_0*(S/(xi_11*xi_22))",
    )
    inductance = d.given("Likewise $M$ is the area under $L_{12}$.", "M = mu_0/(4*pi)*S*cos(alpha)")
    impedances = d.given(
        r"A surge impedance is $\sqrt{L/C}$. A wire alone has $L = \mu_0\xi/4\pi$ and "
        r"$C = 4\pi\varepsilon_0/\xi$, with its own $\xi$.",
        ";".join(
            f"Z_{k} = sqrt((mu_0*xi_{k}{k}/(4*pi))/(4*pi*epsilon_0/xi_{k}{k}))"
            f" = xi_{k}{k}/(4*pi)*sqrt(mu_0/epsilon_0)"
            for k in (1, 2)
        ),
    )
    light = d.given(
        r"The speed of light is $c = 1/\sqrt{\mu_0\varepsilon_0}$.", "epsilon_0 = 1/(mu_0*c**2)"
    )
    both = d.substitute(
        rf"Put {capacitance} to {light} into {ends}. The two couplings differ only by the factor "
        r"$\cos\alpha$.",
        capacitance,
        inductance,
        impedances,
        light,
        into=ends,
        shown=f"= -(1 + cos(alpha))*(S/(2*c*xi_22))*{slope};"
        f"= (1 - cos(alpha))*(S/(2*c*xi_22))*{slope}",
    )
    d.keep("Currents induced by a short crossing over perfect earth")
    d.deduce(
        "Divide one by the other. Nothing is left but the angle.",
        "i_far/i_near = -((1 - cos(alpha))/(1 + cos(alpha))) = -tan(alpha/2)**2",
        both,
    )
    d.keep("Ratio of far-end to near-end current at a crossing")
    return d


def cable_admittance() -> Derivation:
    """Y, G(ω) and C(ω) of a cable: its insulation in series with the soil."""
    d = Derivation(
        "From the core to distant earth",
        positive="a b r r_s omega epsilon_i epsilon sigma C_i G_g C_g",
        real="G C",
        complex="Y Y_g chi V_1 V I_1 I_g",
        tex={"r_s": "r'"},
    )
    d.given(
        r"The insulation is a stack of thin tubes in series. One of radius $r$ has the "
        r"capacitance $2\pi r\varepsilon_i/\mathrm dr$, and in series the reciprocals add.",
        "C_i = 1/Integral(1/(2*pi*r*epsilon_i), (r, a, b))",
    )
    d.evaluate("Integrate.", shown="= 2*pi*epsilon_i/log(b/a)")
    d.keep("Capacitance of a cable's insulation")
    d.given(
        r"Now the soil. A current $I_1$ from one point spreads over spheres of area $4\pi r'^2$. "
        r"By Ohm's law, with the displacement current, the field is its density over "
        r"$\sigma + j\omega\varepsilon$. Add up the field from $r$ outwards.",
        "V_1 = Integral(I_1/(4*pi*r_s**2*(sigma + j*omega*epsilon)), (r_s, r, oo))",
    )
    d.evaluate(
        "The potential falls as $1/r$, like that of a charge in air.",
        shown="= I_1/(4*pi*(sigma + j*omega*epsilon)*r)",
    )
    along = {"V_1": "V", "I_1": "I_g", "r": "1/chi"}
    d.apply(
        r"Every metre of cable leaks $I_g$, so add up $1/r$ along it. The model assumes the same "
        r"image as for the impedance, which makes that sum $\chi$.",
        lambda side: side.subs({d.expression(a): d.expression(b) for a, b in along.items()}),
        shown="V = I_g*chi/(4*pi*(sigma + j*omega*epsilon))",
    )
    potential = d.steps[-1]
    d.given("An admittance is a current over a voltage.", "Y_g = I_g/V")
    d.substitute(f"Put in {potential}.", potential, shown="= 4*pi*(sigma + j*omega*epsilon)/chi")
    d.keep("Admittance of the soil round a cable")
    d.given("The same current crosses both: they are in series.", "Y = 1/(1/(j*omega*C_i) + 1/Y_g)")
    d.keep("Admittance of an insulated cable in soil")
    series = d.steps[-1]
    parts = d.given(
        "Split the soil's admittance into a conductance and a capacitance.",
        "Y_g = G_g + j*omega*C_g",
    )
    whole = d.substitute(
        f"Put this into {series}, and clear the fractions.",
        parts,
        into=series,
        shown="= j*omega*C_i*(G_g + j*omega*C_g)/(G_g + j*omega*(C_i + C_g))",
    )
    d.given(r"Define $G$ and $C$ by $Y = G + j\omega C$.", "G = re(Y); C = im(Y)/omega")
    below = "(G_g**2 + omega**2*(C_i + C_g)**2)"
    d.substitute(
        f"Multiply {whole}, above and below, by the conjugate of its denominator.",
        whole,
        shown=f"= G_g*(omega**2*C_i**2/{below});"
        f"= C_i*((G_g**2 + omega**2*C_g*(C_i + C_g))/{below})",
    )
    d.keep("Conductance and capacitance of an insulated cable in soil")
    return d
