"""The exact waves on a lossless line of coupled wires between resistors, by a lattice of modes."""

from collections import defaultdict

import numpy as np


def arrivals(L, C, length, source_ohms, load_ohms, z, duration):
    """Each wave's delay to z, and the matrix by which it multiplies the sources' voltages."""
    squares, T = np.linalg.eig(L @ C)
    slowness, T, unit = np.sqrt(squares.real), T.real, np.eye(len(L))
    inverse = np.linalg.inv(T)
    Y = np.linalg.inv(L) @ T * slowness @ inverse
    launch = np.linalg.inv(unit + np.diag(source_ohms) @ Y)
    at_load = 2 * np.linalg.solve(Y + np.diag(1 / np.array(load_ohms)), Y) - unit
    echoes = [inverse @ matrix @ T for matrix in (at_load, unit - 2 * launch)]
    # Waves that have made the same number of trips in each mode travel together.
    waves, found = {(0,) * len(L): inverse @ launch}, []
    while waves:
        later = defaultdict(float)
        for trips, wave in waves.items():
            for m, back in enumerate([sum(trips) % 2] * len(L)):
                began = length * np.dot(trips, slowness)
                delay = began + slowness[m] * (length - z if back else z)
                found.append((delay, np.outer(T[:, m], wave[m])))
                if began + slowness[m] * length < duration:
                    more = tuple(n + (k == m) for k, n in enumerate(trips))
                    later[more] += np.outer(echoes[back][:, m], wave[m])
        waves = later
    return [(delay, matrix) for delay, matrix in found if delay < duration]


def exact_peaks(L, C, length, sources, load_ohms, z, duration, closings=(0,)):
    """Each wire's largest voltage at z, for `VoltageSource`s that jump at the `closings`."""
    waves = arrivals(L, C, length, [s.resistance for s in sources], load_ohms, z, duration)
    edges = np.add.outer([delay for delay, _ in waves], closings).ravel()
    beside = np.add.outer(edges, [-1e-8 * duration, 1e-8 * duration]).ravel()
    time = np.append(np.linspace(0, duration, 2000), beside[beside < duration])
    total = np.zeros((len(L), len(time)))
    for delay, matrix in waves:
        total += matrix @ [(time > delay) * s.waveform(time - delay) for s in sources]
    return np.abs(total).max(axis=1)
