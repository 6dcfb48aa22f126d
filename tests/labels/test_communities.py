"""Indexed models, small and large, against closed forms, their written-out twins and theory."""

import numpy as np
from scipy.optimize import nnls

import support
from labelling import CHAOS, Between, check, settles


def test_four_competitors_in_chaos():
    """Vano and others (2006) give an exponent of 0.0203."""
    sweep = """
        indices: {i: 4, j: 4}
        equations: {'N[i]': 'r[i]*N[i]*(1 - sum(j, a[i,j]*N[j]))'}
        initial: {'N[i]': 0.1*i}
        parameters:
          r[i]: [1, 0.72, 1.53, 1.27]
          a[i,j]: [[1, 1.09, 1.52, 0], [0, 1, 0.44, 1.36],
                   [2.33, 0, 1, 0.47], [1.21, 0.51, 0.35, 1]]
        """
    check(sweep, CHAOS.having(lyapunov=Between(0.017, 0.024), richness=4))


def test_two_hundred_equals():
    sweep = """
        indices: {i: S, j: S}
        equations: {'N[i]': 'N[i]*(1 - N[i] - 0.5*sum(j != i, N[j]))'}
        initial: {'N[i]': i/S^2}
        parameters: {S: 200}
        """
    check(sweep, settles(*[1 / 100.5] * 200).having(richness=200, eigenvalue_real=-0.5 / 100.5))


def test_colonisers_behind_competitors():
    """Each species of Tilman's (1994) hierarchy takes what the better competitors leave."""
    rates, shares = 0.125 * 1.3 ** np.arange(12), np.zeros(12)
    for place, rate in enumerate(rates):
        shares[place] = 1 - shares.sum() - (0.1 + rates @ shares) / rate
    sweep = """
        indices: {i: 12, j: 12}
        equations:
          p[i]: c[i]*p[i]*(1 - sum(j <= i, p[j])) - 0.1*p[i] - p[i]*sum(j < i, c[j]*p[j])
        initial: {'p[i]': 0.01}
        parameters: {'c[i]': 0.125*1.3^(i - 1)}
        """
    check(sweep, settles(*shares))


def test_species_on_a_niche_axis():
    """With a positive definite matrix A, the limit minimises x·A·x/2 - r·x over x ≥ 0."""
    niche = np.linspace(-1, 1, 30)
    factor = np.linalg.cholesky(1 / (1 + (np.subtract.outer(niche, niche) / 0.15) ** 2))
    limit = nnls(factor.T, np.linalg.solve(factor, 1 - 0.8 * niche**2))[0]
    sweep = """
        indices: {i: 30, j: 30}
        equations: {'N[i]': 'N[i]*(1 - 0.8*x[i]^2 - sum(j, a[i,j]*N[j]))'}
        initial: {'N[i]': 0.01}
        parameters: {'x[i]': 2*(i - 1)/29 - 1, 'a[i,j]': '1/(1 + ((x[i] - x[j])/0.15)^2)'}
        """
    check(sweep, settles(*limit).having(richness=28))


def test_reaches_of_a_river():
    sweep = """
        indices: {i: 20}
        equations: {'C[i]': 'if(i == 1, 1, C[i - 1]) - 1.1*C[i]'}
        initial: {'C[i]': 0}
        """
    check(sweep, settles(*1.1 ** -np.arange(1, 21)))


def test_consumers_and_named_resources():
    uptake = np.array([[1, 0.2], [0.3, 1]])
    resources = np.linalg.solve(uptake, [0.3, 0.3])
    consumers = np.linalg.solve(uptake.T, 1 / resources - 1)
    sweep = """
        indices: {i: 3, k: [nitrogen, phosphorus]}
        equations:
          N[i]: N[i]*(sum(k, c[i,k]*R[k]) - 0.3)
          R[k]: 1 - R[k] - R[k]*sum(i, c[i,k]*N[i])
        initial: {'N[i]': 0.1, 'R[k]': 1}
        parameters: {'c[i,k]': [[1.0, 0.2], [0.3, 1.0], [0.4, 0.4]]}
        """
    check(sweep, settles(*consumers, 0, *resources).having(richness=2))
    species = support.load("result.h5")["species"].values
    assert list(species) == ["N[1]", "N[2]", "N[3]", "R[nitrogen]", "R[phosphorus]"]
