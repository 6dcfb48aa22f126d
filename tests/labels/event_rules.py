"""The known long runs of published models with events, switches or generations.

A rule takes a point's coordinates and gives its label, or a list of those allowed.
"""

from math import exp, log, sqrt

import numpy as np

from labelling import CHAOS, CYCLE, EXTINCT, TORUS, UNBOUNDED, Between, Label, cycles

REST = Label("equilibrium")


def rests(*state):
    return REST.having(survives=[int(value != 0) for value in state], state=list(state))


def lost_on_cycle(period, survives, growth_rates):
    return cycles(period).having(survives=survives, growth_rate=growth_rates)


def pulsed_logistic(h, T):
    rate = 1 + log(1 - h) / T
    if rate < 0:
        return EXTINCT.having(growth_rate=[rate])
    least = ((1 - h) - exp(-T)) / (1 - exp(-T))
    return cycles(T).having(minimum=[least], maximum=[least / (1 - h)], mean=[rate])


def pulse_vaccination(p, T):
    """Shulgin, Stone and Agur (1998): the infection dies if the mean of S is below 1/R0."""
    m, beta, g = 0.02, 50, 10
    mean = 1 - p * (exp(m * T) - 1) / (m * T * (p - 1 + exp(m * T)))
    rate = beta * mean - m - g
    if rate < 0:
        return lost_on_cycle(T, [1, 0], [0, rate]).having(mean=[mean, 0])
    return [label.having(survives=[1, 1]) for label in (CYCLE, CHAOS)]


def pest_control(release, T):
    """Liu, Zhang and Chen (2005): the pest dies if it cannot grow among the released enemies."""
    d, kill, harm = 0.3, 0.5, 0.2
    enemies = release * (1 - exp(-d * T)) / (d * (1 - (1 - harm) * exp(-d * T)))
    rate = 1 + (log(1 - kill) - enemies) / T
    if rate < 0:
        return lost_on_cycle(T, [0, 1], [rate, 0])
    return [label.having(survives=[1, 1]) for label in (CYCLE, CHAOS, TORUS)]


def serial_dilution(dilution, T):
    """Smith (2011): a strain lasts if, when rare, it grows by the dilution within a transfer."""
    rate = 1 / 1.5 - log(dilution) / T
    return cycles(T).having(survives=[1, 1]) if rate > 0 else [REST.having(survives=[1, 0])]


def seasonal_succession(good, loss):
    """Hsu and Zhao (2012): the averaged competition decides, since ln N averages exactly."""
    first, second = good - (1 - good) * loss, good * 1.5 - (1 - good) * 1.0
    first, second = first / good, second / (1.5 * good)
    if max(first, second) < 0:
        return EXTINCT
    survives = [first > max(0.5 * second, 0), second > max(0.6 * first, 0)]
    return cycles(1).having(survives=[int(lives) for lives in survives])


def threshold_harvest(effort, limit):
    """Meza and others (2005): the stock rests at whichever of three levels is real."""
    return rests(min(1, max(limit, 1 - effort)))


def threshold_predator_control(limit):
    """The predator is culled while prey are scarce, which makes a fused focus between the two
    equilibria."""
    prey = min(0.8, max(limit, 0.3))
    return rests(prey, 1 - prey)


def integrate_and_fire(drive):
    """Lapicque's neuron."""
    return rests(drive) if drive <= 1 else cycles(log(drive / (drive - 1)))


def theta_neuron(drive):
    """Ermentrout and Kopell (1986)."""
    return REST if drive < 0 else cycles(np.pi / sqrt(drive))


def leslie_gower(c1, c2):
    """Cushing and others (2004), where the outcome does not depend on the start."""
    if c1 < 1 and c2 < 1:
        return rests((1 - c1) / (1 - c1 * c2), (1 - c2) / (1 - c1 * c2))
    return rests(1, 0) if c1 < 1 else rests(0, 1) if c2 < 1 else [rests(1, 0), rests(0, 1)]


def hassell(r, b):
    """Hassell (1975): the fixed point is stable while b·(1 − r^(−1/b)) < 2."""
    if r < 1:
        return EXTINCT.having(growth_rate=[log(r)])
    slope = 1 - b * (1 - r ** (-1 / b))
    return rests(r ** (1 / b) - 1).having(eigenvalue_real=slope) if slope > -1 else [CYCLE, CHAOS]


def clumped_attacks(r, k):
    """May (1978): attacks that are clumped enough, with k < 1, steady the swings."""
    parasitoids = k * (r ** (1 / k) - 1)
    return rests(parasitoids * r / (r - 1), parasitoids) if k < 1 else UNBOUNDED


def iterated(generation, start, transient=3000, length=1500):
    """The labels of a map by plain iteration, over arrays of parameters. A neighbour gives the
    exponent. Where that is too near zero to tell, all that it might be are allowed."""
    with np.errstate(all="ignore"):
        state = np.array(start, dtype=float)
        for _ in range(transient):
            state = np.array(generation(*state))
        first, growth = state, 0
        period = np.zeros(state.shape[1:], dtype=int)
        offset = np.full_like(state, 1e-8)
        for count in range(1, length + 1):
            beside = np.array(generation(*(state * (1 + offset))))
            state = np.array(generation(*state))
            offset = np.where(state > 1e-100, beside / state - 1, 0)
            size = np.sqrt((offset**2).sum(axis=0)) + 1e-30
            growth, offset = growth + np.log(size / 1e-8), offset * 1e-8 / size
            is_back = (np.abs(state - first) <= 1e-9 * (first + 1e-20)).all(axis=0)
            period = np.where((period == 0) & is_back, count, period)
    return [
        by_exponent(found, exponent, point)
        for found, exponent, point in zip(period, growth / length, state.T, strict=True)
    ]


def by_exponent(period, exponent, state):
    survives = [int(value > 1e-20) for value in state]
    if not any(survives):
        return [EXTINCT, REST.having(survives=survives)]
    if period:
        # Generations that alternate or circle may come back that near before they settle.
        labels = [cycles(period // part) for part in range(1, period) if period % part == 0]
        labels = [*labels, REST] if period == 1 or exponent > -0.01 else labels[:1]
    elif exponent > 0.02:
        labels = [CHAOS.having(lyapunov=Between(exponent / 2 - 0.02, exponent * 1.3 + 0.04))]
    elif abs(exponent) < 0.002:
        labels = [TORUS, CYCLE, REST]
    else:
        labels = [CHAOS, TORUS] if exponent > 0 else [CYCLE, REST]
    return [label.having(survives=survives) for label in labels]
