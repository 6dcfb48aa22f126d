"""What is known of the models in models/. Values that a rule does not name are the file's."""

from math import asin, exp, log, pi, sin, sqrt

import numpy as np
from scipy.optimize import brentq
from scipy.special import ellipk, lambertw

from builtin_rules import side
from labelling import CYCLE, EXTINCT, HETEROCLINIC, UNBOUNDED, cycles, settles


def root(function, low, high):
    return brentq(function, low, high, xtol=1e-15)


def hopf_side(instability, *state):
    """A supercritical Hopf point, whose equilibrium still attracts at the point itself."""
    return CYCLE if side(instability) > 0 else settles(*state, degenerate=side(instability) == 0)


def sir(beta, mu, gamma=0.5):
    number = beta / (gamma + mu)
    if mu == 0:
        spared = -lambertw(-0.99 * number * exp(-number)).real / number
        return settles(spared, 0, 1 - spared, degenerate=True)
    if side(number - 1) <= 0:
        return settles(1, 0, 0, degenerate=side(number - 1) == 0)
    infected = mu * (number - 1) / beta
    return settles(1 / number, infected, gamma * infected / mu)


def sirs(beta, w, gamma=0.25, total=1e6):
    if side(beta - gamma) <= 0:
        return settles(total, 0, 0, degenerate=True)
    touched = total * (1 - gamma / beta)
    infected = touched * w / (w + gamma)
    return settles(total - touched, infected, touched - infected, degenerate=True)


def seir(beta, sigma=0.375, gamma=0.625, mu=0.125):
    number = beta * sigma / ((sigma + mu) * (gamma + mu))
    if side(number - 1) <= 0:
        return settles(1, 0, 0, degenerate=side(number - 1) == 0)
    infected = mu * (number - 1) / beta
    return settles(1 / number, (gamma + mu) * infected / sigma, infected)


def seasonal_sir(R0, eps, gamma=28, mu=0.02):
    """For weak seasons, which give yearly epidemics."""
    if R0 < 1:
        return settles(1, 0)
    return cycles(1) if eps else settles(1 / R0, mu * (1 - 1 / R0) / (gamma + mu))


def allee(A, initial_N):
    return EXTINCT if initial_N < A else settles(100)


def budworm(r, q, initial_u):
    """The nearest equilibrium in the direction of the flow."""
    cubic = [-r / q, r, -r / q - 1, r]
    rests = np.array([value.real for value in np.roots(cubic) if value.imag == 0])
    rising = np.polyval(cubic, initial_u) > 0
    return settles(rests[rests > initial_u].min() if rising else rests[rests < initial_u].max())


def quota(h, initial_x):
    if h > 0.25 or initial_x < 0.5 - sqrt(0.25 - h):
        return UNBOUNDED
    return settles(0.5 + sqrt(0.25 - h), degenerate=h == 0.25)


def theta_logistic(theta, E):
    return EXTINCT if E >= 1 else settles(500 * (1 - E) ** (1 / theta))


def chemostat(D, S0):
    surplus = side(S0 / (1 + S0) - D)
    if surplus <= 0:
        return settles(S0, 0, degenerate=surplus == 0)
    return settles(D / (1 - D), 0.5 * (S0 - D / (1 - D)))


def liebig(S1, S2):
    """Species 1 needs resources of (1, 2) and uses them in that ratio; species 2 is its mirror."""
    supply, needs = np.array([S1, S2]), np.array([[1, 2], [2, 1]])
    sizes = np.linalg.solve(needs, supply - 2)
    if sizes.min() <= 0:
        alone = np.maximum(((supply - needs) / needs).min(axis=1), 0)
        sizes = alone * (np.arange(2) == alone.argmax())
    return settles(*sizes, *(supply - needs @ sizes))


def saturating_predator(K, prey, intake, intake_slope):
    """Logistic prey. The equilibrium is stable where the prey's isocline falls."""
    if side(K - prey) <= 0:
        return settles(K, 0, degenerate=side(K - prey) == 0)
    predator = prey * (1 - prey / K) / intake
    return hopf_side(1 - 2 * prey / K - predator * intake_slope, prey, predator)


def ivlev(K, m):
    return saturating_predator(K, -log(1 - m), m, 1 - m)


def holling_3(K, m):
    prey = sqrt(m / (1 - m))
    return saturating_predator(K, prey, m, 2 * prey / (1 + prey**2) ** 2)


def leslie_gower(r2, b1, a1=0.1, a2=2.5):
    prey = a2 / (a1 * r2 + a2 * b1)
    return settles(prey, r2 * prey / a2)


def competition(a, b):
    """With both above 1, the line from the origin through the saddle parts the basins."""
    if a == b == 1:
        return settles(0.1 / 0.33, 0.23 / 0.33, degenerate=True)
    if a < 1 and b < 1:
        return settles((1 - a) / (1 - a * b), (1 - b) / (1 - a * b))
    first_wins = 0.1 * (b - 1) > 0.23 * (a - 1)
    return settles(int(first_wins), int(not first_wins), degenerate=1 in (a, b))


def mutualism(a, b):
    return UNBOUNDED if a * b >= 1 else settles((1 + a) / (1 - a * b), (1 + b) / (1 - a * b))


def hawk_dove(V):
    return EXTINCT if V <= 0 else settles(min(V / 2, 1), degenerate=V == 2)


def rock_paper_scissors(w):
    if w > 1:
        return settles(1 / 3, 1 / 3, 1 / 3, degenerate=True)
    return CYCLE if w == 1 else HETEROCLINIC


def brusselator(a, b):
    return hopf_side(b - 1 - a**2, a, b / a)


def selkov(a, b):
    uptake = a + b**2
    return hopf_side(2 * b**2 / uptake - 1 - uptake, b, b / uptake)


def oregonator(f, q=8.375e-6):
    """The periods are from LSODA at a tolerance of 1e-9."""
    if 0.5 < f < 1 + sqrt(2):
        return cycles({0.75: 297.9757, 1: 302.8580, 1.5: 321.5149}[f]).having(stiff=1)
    x = root(lambda x: f * (1 - x) / (1 + x) + 1 - q * x, 1, 1 / q)
    return settles(x, f * x / (1 + x), x)


def goodwin(n, b):
    """Three equal stages oscillate once the loop's logarithmic gain passes 8."""
    z = root(lambda z: b**3 * z * (1 + z**n) - 1, 0, b**-3)
    return hopf_side(n * z**n / (1 + z**n) - 8, b**2 * z, b * z, z)


def repressilator(α, n):
    level = root(lambda x: x * (1 + x**n) - α, 0, α)
    return hopf_side(n * level**n / (1 + level**n) - 2, level, level, level)


def fitzhugh_nagumo(current):
    """Not for currents within 0.01 of the Hopf points, where a cycle and the point coexist."""
    v = root(lambda v: v - v**3 / 3 - (v + 0.7) / 0.8 + current, -3, 3)
    return hopf_side(1 - v**2 - 0.064, v, (v + 0.7) / 0.8)


def laser(p, k=8, f=0.125):
    surplus = side(p / k - f)
    return settles(p / k - f, k) if surplus > 0 else settles(0, p / f, degenerate=surplus == 0)


def lorenz_at_rest(rho):
    if rho <= 1:
        return settles(0, 0, 0)
    roll = sqrt(8 / 3 * (rho - 1))
    return [settles(roll, roll, rho - 1), settles(-roll, -roll, rho - 1)]


def pendulum(c, torque):
    """For no damping and no torque, or for damping so strong that there is no overshoot."""
    if c == 0:
        return cycles(4 * ellipk(sin(0.5) ** 2)) if torque == 0 else UNBOUNDED
    return UNBOUNDED if torque > 1 else settles(asin(torque), 0, degenerate=torque == 1)


def hopf(mu, s, initial_x):
    """The squared radius u obeys u' = 2u(mu + s·u − u²)."""
    radicand = s**2 + 4 * mu
    if radicand >= 0:
        inner, outer = (s - sqrt(radicand)) / 2, (s + sqrt(radicand)) / 2
        if outer > 0 and initial_x**2 > inner:
            return cycles(2 * pi).having(maximum=[sqrt(outer)] * 2, minimum=[-sqrt(outer)] * 2)
    return settles(0, 0)
