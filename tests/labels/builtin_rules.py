"""The closed rules of the built-in models, for positive starts.

A rule takes the swept values by name, with the model's defaults for the rest, and returns a label,
or a list of labels where the start decides.
"""

from math import exp, sqrt

import numpy as np
from scipy.optimize import brentq

from labelling import CYCLE, EXTINCT, HETEROCLINIC, UNBOUNDED, settles


def side(value):
    """The sign of a distance from a threshold. Rounding alone does not move a point off it."""
    return 0 if abs(value) < 1e-12 else int(np.sign(value))


def prey_predator(a1=1, a2=0.5, a11=1, a12=1, a21=1, a22=1, h1=0):
    """With h2 = 0. A replenished prey is never lost."""
    alone = (a1 + sqrt(a1**2 + 4 * a11 * h1)) / (2 * a11)
    invasion = side(a2 + a21 * alone)
    if invasion <= 0:
        return settles(alone, 0, degenerate=invasion == 0)
    gain, crowding = a1 - a12 * a2 / a22, a11 + a12 * a21 / a22
    if h1 == 0 and side(gain) <= 0:
        return settles(0, a2 / a22, degenerate=side(gain) == 0)
    root = sqrt(gain**2 + 4 * crowding * h1)
    prey = (gain + root) / (2 * crowding) if gain > 0 else 2 * h1 / (root - gain)
    return settles(prey, (a2 + a21 * prey) / a22)


def ratio_dependent(b=0.8, c=0.2, e=0.5, r=0.9):
    net, share = 1 - r, 1 - e / c
    prey = net - b * share
    if net <= 0 or (c > e and prey <= 0):
        return EXTINCT
    rest = settles(net, 0) if c <= e else settles(prey, prey * (c - e) / e)
    if b <= net + e:
        return rest
    if c <= e or b < (net + c * share * (1 - share)) / (share * (2 - share)):
        return [rest, EXTINCT]
    return [CYCLE.having(survives=[1, 1]), EXTINCT]


def gompertz_chain(r=1, d3=0.5, s1=0, s3=0):
    if s1 > 0 or s3 > 0:
        matrix = [[s1, 1, 0], [-1, 0.5, 1], [0, -1, s3]]
        return settles(*np.exp(np.linalg.solve(matrix, [r, -0.5, -d3])))
    drift, middle = (r - d3) / 2, (r + d3) / 2
    if side(drift) > 0:
        return UNBOUNDED.having(survives=[1, 1, 1], growth_rate=[drift, 0, drift])
    if side(drift) < 0:
        return settles(0, exp(middle), 0)
    bottom = (0.5 + 0.5 * middle) / 2  # N1*N3 keeps its first value, which is 1
    return settles(exp(bottom), exp(middle), exp(-bottom), degenerate=True)


def food_chain(r=1, d3=0.5):
    drift, need = (r - d3) / 2, 0.5 + 0.5 * r
    if side(drift) > 0:
        return UNBOUNDED.having(survives=[1, 1, 1], growth_rate=[drift, 0, drift])
    if side(drift) < 0:
        return settles(need, r, 0)
    bottom = (need + sqrt(need**2 + 4)) / 2  # N1*N3 keeps its first value, which is 1
    return settles(bottom, r, 1 / bottom, degenerate=True)


def winners(merits, total, weights, powers, starts):
    """The limits of rivals, of which the best share `total` = Σ weight·N while each keeps
    ln(N/start)/power equal to the others'. Also says whether there was a tie."""
    best = np.array([side(merit - max(merits)) == 0 for merit in merits])

    def sizes(level):
        return best * np.array(starts) * np.exp(np.array(powers) * level)

    level = brentq(lambda level: np.dot(weights, sizes(level)) - total, -50, 50, xtol=1e-14)
    return sizes(level), best.sum() > 1


def one_prey(count):
    def rule(r=2, d1=8, d2=3, d3=4):
        gains, attacks = np.array([8, 1.5, 2][:count]), [0.2, 0.8, 8][:count]
        needs = np.array([d1, d2, d3][:count]) / gains
        surplus = r - 0.5 * needs.min()
        if side(surplus) <= 0:
            return settles(r / 0.5, *[0] * count, degenerate=side(surplus) == 0)
        predators, tie = winners(-needs, surplus, attacks, gains, [3, 2, 3][:count])
        return settles(needs.min(), *predators, degenerate=tie)

    return rule


def one_predator(count):
    def rule(r1=4, r2=3, r3=3):
        attacks, gains = np.array([2, 3, 3][:count]), [0.2, 0.8, 0.1][:count]
        borne = np.array([r1, r2, r3][:count]) / attacks
        prey, tie = winners(borne, 2 + 0.5 * borne.max(), gains, attacks, [5, 5, 6][:count])
        return settles(*prey, borne.max(), degenerate=tie)

    return rule


def prey_cover(a1=2, a2=1, a12=1, k0=0.5, k1=0.5):
    bare, net = 1 - k1, a2 - k0
    linear, quadratic = a1 - a12 * bare * (a2 - 2 * k0), 1 + a12 * bare**2
    if k0 == 0 and side(linear) <= 0:
        return settles(0, a2, degenerate=side(linear) == 0)
    radicand = linear**2 + 4 * quadratic * k0 * a12 * net
    prey = (linear + sqrt(max(radicand, 0))) / (2 * quadratic)
    both = settles(prey, net + bare * prey, degenerate=side(radicand) == 0)
    invasion = side(net + bare * a1)
    if invasion > 0:
        return both
    alone = settles(a1, 0, degenerate=invasion == 0)
    bistable = side(radicand) >= 0 and side(prey - a1) > 0 and net + bare * prey > 0
    return [alone, both] if bistable else alone


def rosenzweig_macarthur(K=4, m=0.5):
    prey = m / (1 - m)
    if side(K - prey) <= 0:
        return settles(K, 0, degenerate=side(K - prey) == 0)
    hopf = side(K - 1 - 2 * prey)
    if hopf <= 0:
        return settles(prey, (1 - prey / K) * (1 + prey), degenerate=hopf == 0)
    return CYCLE.having(survives=[1, 1])


def may_leonard(a=0.8, b=1.3):
    """Not for a = 1 or b = 1 beyond a + b = 2, where the edges of the simplex are at rest."""
    excess = side(a + b - 2)
    if excess < 0:
        return settles(*[1 / (1 + a + b)] * 3)
    if excess == 0:
        return settles(1 / 2, 1 / 3, 1 / 6, degenerate=True) if side(a - b) == 0 else CYCLE
    if min(a, b) < 1:
        return HETEROCLINIC
    return [settles(*corner) for corner in np.eye(3)]
