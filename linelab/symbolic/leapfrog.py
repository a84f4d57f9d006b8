"""Chapter 5: the leapfrog scheme for a lossless line, and the longest step it can take."""

from linelab.symbolic.engine.derivation import Derivation

__all__ = ["leapfrog_stability", "leapfrog_update"]

_GRID = {
    "v_k": "V_k^{n}",
    "v_right": "V_{k+1}^{n}",
    "v_new": "V_k^{n+1}",
    "i_old": "i_{k+1/2}^{n-1/2}",
    "i_new": "i_{k+1/2}^{n+1/2}",
    "i_left": "i_{k-1/2}^{n+1/2}",
    "v_end": "V_N^{n}",
    "v_end_new": "V_N^{n+1}",
    "i_last": "i_{N-1/2}^{n+1/2}",
}


def leapfrog_update() -> Derivation:
    """The new current of a cell, and the new voltage of an inner node and of a loaded end."""
    d = Derivation(
        "The leapfrog update",
        positive="L C G Delta_z Delta_t",
        real="t D " + " ".join(_GRID),
        functions={"f": "t"},
        tex=_GRID,
    )
    d.given(
        "We shall replace each derivative by a difference centred on the instant that we want.",
        "D = (f(t + Delta_t/2) - f(t - Delta_t/2))/Delta_t",
    )
    d.series(
        "In the Taylor series the even derivatives cancel. So halving the step quarters the "
        "error: the difference is of second order.",
        "Delta_t",
        2,
        shown="= Derivative(f, t) + Delta_t**2/24*Derivative(f, t, t, t)",
    )
    d.given(
        r"The cell between nodes $k$ and $k + 1$ is an inductance $L\,\Delta z$. Write its law "
        "at step $n$, midway between two known instants of its current.",
        "L*Delta_z*((i_new - i_old)/Delta_t) = v_k - v_right",
    )
    d.solve(
        "Only the newer current is unknown.",
        "i_new",
        shown="i_new = i_old - Delta_t/(L*Delta_z)*(v_right - v_k)",
    )
    d.keep("Leapfrog update of the current")
    d.given(
        r"Node $k$ is a capacitance $C\,\Delta z$, charged by the current that comes in less the "
        "current that goes on. Write its law half a step later.",
        "C*Delta_z*((v_new - v_k)/Delta_t) = i_left - i_new",
    )
    d.solve(
        "The currents have just been found, so only the newer voltage is unknown.",
        "v_new",
        shown="v_new = v_k - Delta_t/(C*Delta_z)*(i_new - i_left)",
    )
    d.keep("Leapfrog update of the voltage")
    d.given(
        "The last node, $N$, has only half a cell's capacitance, and a load of conductance $G$. "
        "To stay centred, give the load the mean of the old and the new voltage.",
        "C*Delta_z/2*((v_end_new - v_end)/Delta_t) = i_last - G*((v_end_new + v_end)/2)",
    )
    d.solve(
        "That mean is the old voltage plus half of the change. Gather the terms in the change.",
        "v_end_new",
        shown="v_end_new = v_end + (i_last - G*v_end)/(C*Delta_z/(2*Delta_t) + G/2)",
    )
    d.keep("Leapfrog update of a loaded end")
    return d


def leapfrog_stability() -> Derivation:
    """How a sine wave travels on the grid, and how fast it grows if the step is too long."""
    d = Derivation(
        "The stability limit",
        positive="L C Delta_z Delta_t q",
        real="z t beta",
        complex="omega V I g",
        functions={"v": "z t", "i": "z t"},
        tex={"v": "V", "V": r"\hat V", "I": r"\hat I"},
    )
    wave = d.given(
        "Any pattern on the grid is a sum of sine waves, so follow one of them. It has the "
        r"angular frequency $\omega$ and the phase constant $\beta$.",
        "v = V*exp(j*(omega*t - beta*z)); i = I*exp(j*(omega*t - beta*z))",
    )
    d.deduce(
        r"Since $e^{jx} - e^{-jx} = 2j\sin x$, a centred difference just multiplies it by a sine.",
        "v(z, t + Delta_t/2) - v(z, t - Delta_t/2) = 2*j*sin(omega*Delta_t/2)*v;"
        "v(z + Delta_z/2, t) - v(z - Delta_z/2, t) = -2*j*sin(beta*Delta_z/2)*v",
        wave,
    )
    d.given(
        "The same goes for $i$. Write the law of a cell in this way, and cancel $2j$ and the "
        "exponential.",
        "L*Delta_z/Delta_t*I*sin(omega*Delta_t/2) = V*sin(beta*Delta_z/2)",
    )
    current = d.solve(
        "Solve for the current's amplitude.",
        "I",
        shown="I = Delta_t/(L*Delta_z)*(sin(beta*Delta_z/2)/sin(omega*Delta_t/2))*V",
    )
    d.given(
        "Do the same with the law of a node.",
        "C*Delta_z/Delta_t*V*sin(omega*Delta_t/2) = I*sin(beta*Delta_z/2)",
    )
    relation = d.apply(
        rf"Put in {current}, cancel $V$, and gather the sines of $\omega$ on the left.",
        lambda side: (
            side.subs(*current.equations[0])
            * d.expression("Delta_t*sin(omega*Delta_t/2)/(C*Delta_z*V)")
        ),
        shown="sin(omega*Delta_t/2)**2 = Delta_t**2/(L*C*Delta_z**2)*sin(beta*Delta_z/2)**2",
    )
    courant = d.given(
        r"Name the Courant number $v\,\Delta t/\Delta z$: the cells that a wave crosses in a step.",
        "q = Delta_t/(Delta_z*sqrt(L*C))",
    )
    d.keep("Courant number, at most 1 for stability")
    d.deduce(
        rf"Use it in {relation}. If $q \le 1$, the right side never exceeds 1. Every wave then "
        r"has a real $\omega$, and keeps its size.",
        "sin(omega*Delta_t/2)**2 = q**2*sin(beta*Delta_z/2)**2",
        relation,
        courant,
    )
    d.keep("Dispersion of the leapfrog scheme")
    zigzag = d.apply(
        r"The worst wave is the zigzag from node to node, with $\beta\,\Delta z = \pi$. "
        r"If $q > 1$, no real $\omega$ fits it.",
        lambda side: side.subs(d.expression("beta"), d.expression("pi/Delta_z")),
        shown="sin(omega*Delta_t/2)**2 = q**2",
    )
    d.given("Each step multiplies the wave by a factor $g$.", "g = exp(j*omega*Delta_t)")
    d.deduce(
        "Add its reciprocal, and use the double-angle formula.",
        "g + 1/g = 2*cos(omega*Delta_t) = 2 - 4*sin(omega*Delta_t/2)**2",
    )
    d.substitute(f"Put in {zigzag}.", zigzag, shown="= 2 - 4*q**2")
    d.solve(
        "This is a quadratic in $g$. For $q > 1$ one root is below $-1$: the zigzag changes sign "
        "and grows at every step.",
        "g",
        shown="g = 1 - 2*q**2 - 2*q*sqrt(q**2 - 1) = -(q + sqrt(q**2 - 1))**2",
    )
    d.keep("Growth in one leapfrog step, beyond the stability limit")
    return d
