"""Seeded random models of three families, with 2 to 12 variables and rates over six decades."""

from collections.abc import Callable
from random import Random

Sweep = dict[str, dict[str, str] | dict[str, float]]
Terms = dict[str, list[str]]


def decades(random: Random, low: float, high: float) -> float:
    return float(f"{10 ** random.uniform(low, high):.3g}")


def rate(random: Random) -> float:
    return decades(random, -3, 3)


def add_flow(terms: Terms, flow: str, sources: list[str], targets: list[str]) -> None:
    for name in sources:
        terms[name].append(f"- {flow}")
    for name in targets:
        terms[name].append(f"+ {flow}")


def as_sweep(terms: Terms, initial: dict[str, float]) -> Sweep:
    equations = {name: " ".join(["0", *parts]) for name, parts in terms.items()}
    return {"equations": equations, "initial": initial}


def mass_action_network(random: Random) -> Sweep:
    """Reactions of first and second order, in a vessel that is closed or has a flow through it."""
    names = [f"x{number}" for number in range(random.randint(2, 12))]
    terms: Terms = {name: [] for name in names}
    for name in names + random.sample(names, len(names) // 2):
        sources = [name, *random.choices(names, k=random.randint(0, 1))]
        targets = random.choices(names, k=random.randint(1, 2))
        add_flow(terms, "*".join([str(rate(random)), *sources]), sources, targets)
        if random.random() < 0.4:
            add_flow(terms, "*".join([str(rate(random)), *targets]), targets, sources)
    if random.random() < 0.6:
        add_flow(terms, str(rate(random)), [], [random.choice(names)])
        for name in random.sample(names, random.randint(1, len(names))):
            add_flow(terms, f"{rate(random)}*{name}", [name], [])
    initial = {name: decades(random, -2, 1) * (random.random() < 0.8) for name in names}
    return as_sweep(terms, initial | {names[0]: 1.0})


def compartment_epidemic(random: Random) -> Sweep:
    """Stages of infection in a row, perhaps with immunity that wanes, births and a death toll."""
    stages = [f"I{number}" for number in range(random.randint(1, 9))]
    living = ["S", *stages, *["R"][: random.randint(0, 1)]]
    terms: Terms = {name: [] for name in living}
    exits = [rate(random) for _ in stages]
    spreading = random.sample(range(len(stages)), random.randint(1, min(3, len(stages))))
    reproduction = decades(random, -0.5, 1.2) / len(spreading)
    force = " + ".join(f"{reproduction * exits[at]:.3g}*{stages[at]}" for at in spreading)
    per_head = f"/({' + '.join(living)})" if random.random() < 0.5 else ""
    add_flow(terms, f"S*({force}){per_head}", ["S"], [stages[0]])
    following = [*stages[1:], "R" if "R" in living else "S"]
    for stage, after, speed in zip(stages, following, exits, strict=True):
        add_flow(terms, f"{speed}*{stage}", [stage], [after])
    if "R" in living and random.random() < 0.5:
        add_flow(terms, f"{rate(random)}*R", ["R"], ["S"])
    if random.random() < 0.6:
        turnover = decades(random, -3, -1)
        births = random.choice(["1", f"({' + '.join(living)})"])
        add_flow(terms, f"{turnover}*{births}", [], ["S"])
        for name in living:
            add_flow(terms, f"{turnover}*{name}", [name], [])
    if random.random() < 0.4:
        counted = ["D"][: random.randint(0, 1)]
        terms |= {name: [] for name in counted}
        toll = f"{exits[-1] * decades(random, -2, 0):.3g}*{stages[-1]}"
        add_flow(terms, toll, [stages[-1]], counted)
    initial = dict.fromkeys(terms, 0.0) | {"S": 0.99, stages[0]: decades(random, -6, -2)}
    return as_sweep(terms, initial)


def food_web(random: Random) -> Sweep:
    """Logistic producers, and consumers with responses of Holling's three types or Beddington's."""
    names = [f"N{number}" for number in range(random.randint(2, 12))]
    producers = random.randint(1, max(1, len(names) // 2))
    terms: Terms = {name: [] for name in names}
    pace = decades(random, -1.5, 1.5)
    for name in names[:producers]:
        growth = f"{pace * decades(random, -0.5, 1.5):.3g}"
        rivals = [other for other in names[:producers] if other != name and random.random() < 0.5]
        crowd = " + ".join([name, *(f"{decades(random, -1, 0.2)}*{other}" for other in rivals)])
        add_flow(terms, f"{growth}*{name}*(1 - ({crowd})/{decades(random, -0.5, 1)})", [], [name])
    for place, name in enumerate(names[producers:], producers):
        speed = pace * decades(random, -1, 1)
        add_flow(terms, f"{speed * decades(random, -1.5, -0.5):.3g}*{name}", [name], [])
        for prey in random.sample(names[:place], min(place, random.randint(1, 2))):
            half = decades(random, -0.5, 0.5)
            responses = ["{0}", "{0}/({2} + {0})", "{0}^2/({2} + {0}^2)", "{0}/({2} + {0} + {1})"]
            meal = f"{speed:.3g}*{name}*{random.choice(responses).format(prey, name, half)}"
            add_flow(terms, meal, [prey], [])
            add_flow(terms, f"{decades(random, -0.7, 0)}*{meal}", [], [name])
    return as_sweep(terms, {name: decades(random, -1.5, 0) for name in names})


FAMILIES: list[Callable[[Random], Sweep]] = [mass_action_network, compartment_epidemic, food_web]


def random_model(seed: int) -> Sweep:
    return FAMILIES[seed % len(FAMILIES)](Random(seed))
