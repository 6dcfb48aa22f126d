"""Maps of the built-in models against their closed rules."""

import pytest

import builtin_rules as rules
from labelling import CYCLE, TORUS, check, check_model, cycles, settles


def axis(name, low, high, points=60):
    return f"{name}: {{from: {low}, to: {high}, points: {points}}}, "


# Values that are not round, so that no point lies on a boundary.
GENERIC_MAPS = {
    "prey-predator": (axis("a2", -2.03, 2.11) + axis("a21", 0.107, 2.31), rules.prey_predator),
    "gompertz-chain": (axis("r", 0.213, 2.07) + axis("d3", 0.171, 1.93), rules.gompertz_chain),
    "food-chain": (axis("r", 0.213, 2.07) + axis("d3", 0.171, 1.93), rules.food_chain),
    "one-prey-two-predators": (axis("r", 0.113, 2.57) + axis("d2", 0.317, 3.9), rules.one_prey(2)),
    "one-prey-three-predators": (
        axis("d2", 0.317, 3.9) + axis("d3", 0.431, 4.7),
        rules.one_prey(3),
    ),
    "two-prey-one-predator": (
        axis("r1", 0.513, 5.1) + axis("r2", 0.437, 6.3),
        rules.one_predator(2),
    ),
    "three-prey-one-predator": (
        axis("r2", 0.513, 8.1) + axis("r3", 0.437, 9.3),
        rules.one_predator(3),
    ),
    "may-leonard": (axis("a", 0.113, 1.97, 30) + axis("b", 0.071, 2.23, 30), rules.may_leonard),
}

# Round values, which hit thresholds, ties, Hopf lines and zero parameters exactly.
ROUND_MAPS = {
    "classic grid": (
        "prey-predator",
        "a2: [-2, -1.5, -1, -0.5, 0.5, 1, 1.5, 2], a22: [0.5, 1, 1.5, 2], a21: [0.1, 1, 1.5]",
        rules.prey_predator,
    ),
    "thresholds in tenths": (
        "prey-predator",
        axis("a2", -1, 1, 21) + axis("a21", 0.1, 1, 10) + "a22: [0.3, 0.7]",
        rules.prey_predator,
    ),
    "replenishment through zero": (
        "prey-predator",
        "h1: [0, 1e-30, 1e-6, 0.25], a2: [-2, -0.5, 0.5, 2]",
        rules.prey_predator,
    ),
    "cover through zero": (
        "prey-cover",
        "k0: [0, 0.25, 1, 2, 4], a2: [0.5, 1, 3, 4, 6], k1: [0, 0.5]",
        rules.prey_cover,
    ),
    "self-limitation through zero": (
        "gompertz-chain",
        "s1: [0, 0.25, 1], s3: [0, 0.5], d3: [0.5, 1, 1.5]",
        rules.gompertz_chain,
    ),
    "chain ties": ("food-chain", axis("r", 0.25, 2, 8) + axis("d3", 0.25, 2, 8), rules.food_chain),
    "predator ties": (
        "one-prey-three-predators",
        "r: [0.25, 0.5, 1, 2], d2: [0.75, 1.5, 3], d3: [1, 2, 4]",
        rules.one_prey(3),
    ),
    "prey ties": (
        "three-prey-one-predator",
        "r1: [2, 4], r2: [1.5, 3, 6], r3: [1.5, 3, 6]",
        rules.one_predator(3),
    ),
    "invasion and Hopf lines": (
        "rosenzweig-macarthur",
        axis("K", 0.25, 10, 40) + "m: [0.2, 0.5, 0.6, 0.75, 0.8]",
        rules.rosenzweig_macarthur,
    ),
    "neutral line": (
        "may-leonard",
        "a: [0.25, 0.5, 0.75, 1.25, 1.5], b: [0.25, 0.5, 0.75, 1.25, 1.5, 1.75]",
        rules.may_leonard,
    ),
    "plane of equilibria": ("may-leonard", "a: [1], b: [0.5, 1]", rules.may_leonard),
}

RANDOM_MAPS = {
    "ratio-dependent": (
        {"b": (0.1, 2.5), "c": (0.1, 1.5), "e": (0.1, 1), "r": (0, 1.2)},
        {"x": (0.01, 1), "y": (0.01, 1)},
        rules.ratio_dependent,
    ),
    "prey-cover": (
        {"a1": (0.2, 3), "a2": (0.1, 4), "a12": (0.2, 9), "k0": (0.01, 5), "k1": (0, 0.9)},
        {"N1": (0.1, 6), "N2": (0.1, 4)},
        rules.prey_cover,
    ),
}


def test_enrichment_map():
    grid = axis("K", 0.2, 6, 160) + axis("m", 0.1, 0.9, 160)
    check_model(
        "rosenzweig-macarthur", grid, rules.rosenzweig_macarthur, wrong=2e-4, undecided=1e-3
    )


@pytest.mark.parametrize("model", GENERIC_MAPS)
def test_generic_map(model):
    grid, rule = GENERIC_MAPS[model]
    check_model(model, grid, rule, wrong=2e-4, undecided=5e-3)


@pytest.mark.parametrize("name", ROUND_MAPS)
def test_round_map(name):
    check_model(*ROUND_MAPS[name])


@pytest.mark.parametrize("model", RANDOM_MAPS)
def test_random_map(model):
    *boxes, rule = RANDOM_MAPS[model]
    sweep = {"model": model, "sample": {"method": "random", "points": 2000, "seed": 7}}
    for key, box in zip(("parameters", "initial"), boxes, strict=True):
        sweep[key] = {name: {"from": low, "to": high} for name, (low, high) in box.items()}
    check(sweep, rule, undecided=5e-3)


def test_seasons_through_zero():
    """Without seasons the model is autonomous, with a Hopf point at b0 = 1/3."""
    expected = {
        (0.25, 0): CYCLE,
        (0.25, 0.05): TORUS,
        (0.25, 0.2): cycles(2),
        (0.45, 0): settles(0.45, 0.55 * 0.45),
        (0.45, 0.05): cycles(1),
        (0.45, 0.2): cycles(1),
    }
    check_model("seasonal-prey-predator", "b0: [0.25, 0.45], eps: [0, 0.05, 0.2]", expected)
