"""Large and random communities, each held to a check that shares no code with the program."""

import re

import numpy as np
import pytest
import yaml
from scipy.optimize import brentq, nnls
from scipy.stats import norm

import support
from labelling import EXTINCT, check, cycles, parse, run_points, settles

pytestmark = pytest.mark.usefixtures("without_compiling")


@pytest.fixture
def without_compiling(monkeypatch):
    """The twins are written out, and would take seconds to compile."""
    monkeypatch.setenv("ECOSWEEP_VECTOR", "evaluator")


def drawn(sample, path="result.h5"):
    """The parameters and starts of one instance, as arrays."""
    text = support.ecosweep("instance", path, "--at", f"sample={sample}").stdout
    sweep = yaml.load(text, getattr(yaml, "CSafeLoader", yaml.SafeLoader))
    entries = sweep["parameters"] | sweep["initial"]
    return {name.partition("[")[0]: np.array(value) for name, value in entries.items()}


def cavity_share(sigma):
    """Bunin (2017), for independent interactions."""
    depth = brentq(lambda d: (1 + d * d) * norm.cdf(d) + d * norm.pdf(d) - sigma**-2, -5, 50)
    return norm.cdf(depth)


def test_a_hundred_random_competitors():
    sweep = {"model": "random-lotka-volterra", "sample": {"points": 400}}
    result = support.load(support.run_sweep(sweep))
    assert set(support.outcome_names(result)) == {"equilibrium"}
    assert abs(result.richness.mean() / 100 - cavity_share(1)) < 0.02
    assert result.steps.mean() < 180
    for sample in [0, 1, 2, int(result.steps.argmax("sample"))]:
        one, matrix = result.isel(sample=sample), drawn(sample)["a"]
        np.fill_diagonal(matrix, 1)
        alive, state = one.survives.values == 1, one.state.values
        growth = 1 - matrix @ state
        assert (state[alive] > 0).all()
        assert (state[~alive] == 0).all()
        assert (growth[~alive] < 0).all()
        np.testing.assert_allclose(growth[alive], 0, atol=1e-9)
        np.testing.assert_allclose(one.growth_rate[~alive], growth[~alive], atol=1e-9)
        rates = np.linalg.eigvals(-state[alive, None] * matrix[np.ix_(alive, alive)]).real
        assert one.eigenvalue_real == pytest.approx(max(rates.max(), growth[~alive].max()))


def test_consumers_leave_the_resources_nearest_to_their_supply():
    """MacArthur's minimum principle, which is a problem of non-negative least squares."""
    run_points({"model": "consumer-resource", "sample": {"points": 2}})
    for sample in range(2):
        state, values = support.load("result.h5").state.values[sample], drawn(sample)
        uptake = values["liking"] / values["liking"].sum(axis=1, keepdims=True)
        system = np.vstack([np.hstack([-uptake.T, np.eye(30)]), np.zeros(90)])
        system[-1] = np.concatenate([uptake.sum(axis=1) - values["m"], -np.ones(30)])
        miss = system @ nnls(system, np.eye(31)[-1])[0] - np.eye(31)[-1]
        np.testing.assert_allclose(state[60:], 1 - miss[:30] / miss[30], atol=1e-8)


def test_a_metapopulation_persists_above_its_capacity():
    run_points({"model": "metapopulation", "sample": {"points": 1}})
    x, y, area = map(drawn(0).get, ("x", "y", "area"))
    distances = np.hypot(np.subtract.outer(x, x), np.subtract.outer(y, y))
    landscape = np.outer(area, area) * (np.exp(-distances / 0.1) - np.eye(50))
    rates = (np.linalg.eigvalsh(landscape)[-1] * np.array([0.999, 1.001])).tolist()
    points = run_points({"model": "metapopulation", "parameters": {"e": rates}})
    assert [point.stored["richness"] for point in points] == [50, 0]


def test_a_large_game_stays_on_its_simplex():
    """Its payoffs are negative, so the simplex repels."""
    sweep = """
        indices: {i: 80, j: 80}
        define: {'payoff[i]': '-i*x[i]', mean: 'sum(j, x[j]*payoff[j])'}
        equations: {'x[i]': 'x[i]*(payoff[i] - mean)'}
        initial: {'x[i]': 1/80}
        """
    shares = 1 / np.arange(1, 81)
    check(sweep, settles(*shares / shares.sum()))


def test_a_ring_of_a_thousand_patches():
    sweep = """
        indices: {i: P}
        equations:
          N[i]: N[i]*(2 - N[i]) + N[mod(i, P) + 1] + N[mod(i - 2, P) + 1] - 2*N[i]
        parameters: {P: 1000}
        initial: {'N[i]': 'uniform(0, 1)'}
        """
    check(sweep, settles(*[2] * 1000).having(eigenvalue_real=-2))


def test_a_lattice_that_loses_too_many_over_its_edge():
    sweep = """
        indices: {x: L, y: L}
        define:
          across[x,y]: if(x > 1, N[x - 1,y], 0) + if(x < L, N[x + 1,y], 0)
          along[x,y]: if(y > 1, N[x,y - 1], 0) + if(y < L, N[x,y + 1], 0)
        equations:
          N[x,y]: N[x,y]*(0.05 - N[x,y]) + across[x,y] + along[x,y] - 4*N[x,y]
        parameters: {L: 16}
        initial: {'N[x,y]': 0.1}
        """
    rate = 0.05 - 4 * (1 - np.cos(np.pi / 17))
    check(sweep, settles(*[0] * 256).having(eigenvalue_real=rate, growth_rate=[rate] * 256))


def test_a_community_that_never_settles_is_given_up():
    sweep = {"model": "random-lotka-volterra", "parameters": {"S": 400}}
    assert "max_steps: 20000\n" in support.ecosweep("instance", support.write_sweep(sweep)).stdout
    sweep = {
        "model": "random-lotka-volterra",
        "parameters": {"S": 200, "mu": 10, "sigma": 1.7},
        "solver": {"max_steps": 3000},
    }
    (point,) = run_points(sweep)
    assert (point.outcome, point.stored["reason"]) in {
        ("undecided", "still_moving"),
        ("undecided", "still_oscillating"),
    }


def twins(size, section, body, **entries):
    """One model in two forms: with indices, and with each species and each term written out."""
    generator = np.random.default_rng(size)
    matrix = generator.normal(2 / size, 0.8 / size**0.5, (size, size)).round(4)
    starts = generator.uniform(0.1, 0.4, size).round(3).tolist()
    indexed = {
        "indices": {"i": size, "j": size},
        section: {"N[i]": body.format(others="sum(j != i, a[i,j]*N[j])", total="sum(j, N[j])")},
        "parameters": {"a[i,j]": matrix.tolist()},
        "initial": {"N[i]": starts},
    }
    names = [f"N{i + 1}" for i in range(size)]
    written = {section: {}, "initial": dict(zip(names, starts, strict=True))}
    for i, name in enumerate(names):
        others = " + ".join(f"({matrix[i, j]})*{names[j]}" for j in range(size) if j != i)
        text = body.format(others=f"({others})", total=f"({' + '.join(names)})")
        written[section][name] = re.sub(r"\bi\b", str(i + 1), text.replace("N[i]", name))
    if harvest := entries.pop("harvest", None):
        indexed["events"] = [{"every": 1, "set": {"N[i]": f"N[i]*{harvest}"}}]
        written["events"] = [{"every": 1, "set": {name: f"{name}*{harvest}" for name in names}}]
    return indexed | entries, written | entries


COMPETITION = "N[i]*(1 - N[i] - {others})"


@pytest.mark.parametrize("size", [5, 28], ids=["written out", "array form"])
@pytest.mark.parametrize(
    ("section", "body", "entries", "outcome"),
    [
        ("equations", COMPETITION, {}, "equilibrium"),
        ("equations", COMPETITION + " + 1e-4", {}, "equilibrium"),
        ("equations", COMPETITION, {"solver": {"method": "stiff"}}, "equilibrium"),
        ("equations", COMPETITION, {"extinction_threshold": 1e-3}, "equilibrium"),
        ("equations", COMPETITION, {"harvest": 0.7}, "cycle"),
        ("equations", "N[i]*(1 + sin(t + i) - N[i] - {others})", {}, "cycle"),
        ("equations", "N[i]*(1 - N[i] - {others} - if({total} > 1.6, 0.9, 0))", {}, "equilibrium"),
        ("next", "N[i]*exp(0.8*(1 - N[i] - {others}))", {}, "equilibrium"),
    ],
)
def test_an_indexed_model_is_its_written_twin(size, section, body, entries, outcome):
    (indexed,), (written,) = map(run_points, twins(size, section, body, **entries))
    assert indexed.outcome == written.outcome == outcome
    np.testing.assert_array_equal(indexed.stored["survives"], written.stored["survives"])
    accuracy = 1e-8 if outcome == "equilibrium" else 1e-3
    for name in ("mean", "maximum", "period", "eigenvalue_real"):
        np.testing.assert_allclose(indexed.stored[name], written.stored[name], rtol=accuracy)


def test_an_event_for_each_patch():
    """Only the third passes the limit, and takes ln 27 to grow back from 0.2 to 1.5."""
    sweep = """
        indices: {i: 70}
        equations: {'N[i]': 'N[i]*(1 - N[i]/K[i])'}
        events: [{when: 'N[i] > 1.5', set: {'N[i]': 0.2}}]
        parameters: {'K[i]': 1, 'K[3]': 2}
        initial: {'N[i]': 0.1}
        """
    check(sweep, cycles(np.log(27)).having(maximum=[1, 1, 1.5, *[1] * 67]))


def test_age_classes_by_generations():
    """At rest exp(-total) times the lifetime's births is 1."""
    sweep = parse("""
        indices: {a: 80, b: 80}
        next:
          n[a]: if(a == 1, sum(b > 2, f*n[b])*exp(-sum(b, n[b])), 0.8*n[a - 1])
        parameters: {f: 1}
        initial: {'n[a]': 0.01}
        """)
    survival = 0.8 ** np.arange(80)
    check(sweep, settles(*survival / survival.sum() * np.log(survival[2:].sum())))


def test_a_harvest_that_no_species_can_bear():
    check(twins(28, "equations", COMPETITION, harvest=0.3)[0], EXTINCT)
