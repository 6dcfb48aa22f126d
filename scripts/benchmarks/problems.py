"""The work that is timed: five runs of fixed steps and some maps, each over two parameters."""

from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
import yaml

from . import labels
from .peers.job import Doubles, Job

PROJECT = Path(__file__).resolve().parents[2]

# The peers integrate a map's instances to END, and judge the path from WATCH_FROM on.
END, WATCH_FROM = 2000.0, 1700.0


@dataclass(frozen=True)
class Problem:
    name: str
    source: str | dict[str, Any]  # a built-in model's name, or a model typed in
    axes: dict[str, tuple[float, float]]
    side: int  # points along each axis
    step: float  # on a map, for the one peer that has no step control
    steps: int = 0  # 0 for a map
    fixed: dict[str, float] = field(default_factory=dict)
    rule: labels.Rule | None = None
    # The peers' settings: about the loosest with which their labels are no worse.
    absolute: float = 1e-6
    leg: float | None = None  # how often they stop an instance that has died out, where they must

    @property
    def count(self) -> int:
        return self.side**2

    @cached_property
    def model(self) -> dict[str, Any]:
        if isinstance(self.source, dict):
            return self.source
        return dict(yaml.safe_load((PROJECT / f"configs/models/{self.source}.yaml").read_text()))

    def sweep(self) -> dict[str, Any]:
        base: dict[str, Any] = (
            {"model": self.source} if isinstance(self.source, str) else self.source
        )
        axes = {n: {"from": a, "to": b, "points": self.side} for n, (a, b) in self.axes.items()}
        others = {n: v for n, v in base.get("parameters", {}).items() if n not in axes}
        sweep = {**base, "parameters": {**axes, **others, **self.fixed}}
        if self.steps:
            sweep["solver"] = {"step": self.step, "end_time": self.step * self.steps}
        return sweep

    def grid(self) -> Doubles:
        """Both parameters of each instance, in the order of the result file."""
        ticks = [np.linspace(low, high, self.side) for low, high in self.axes.values()]
        return np.column_stack([ticks[0].repeat(self.side), np.tile(ticks[1], self.side)])

    def start(self) -> Doubles:
        return np.array([float(self.model["initial"][name]) for name in self.model["equations"]])

    def job(self, parameters: Doubles) -> Job:
        end, watch_from = (self.step * self.steps,) * 2 if self.steps else (END, WATCH_FROM)
        leg = self.leg or watch_from
        relative = 1e-9 if self.steps else 1e-6  # the former is about as exact as the fixed steps
        return Job(
            end, watch_from, self.step, relative, self.absolute, leg, self.start(), parameters
        )


LORENZ = {
    "equations": {"x": "sigma*(y - x)", "y": "x*(rho - z) - y", "z": "x*y - beta*z"},
    "parameters": {"beta": 8 / 3},
    "initial": {"x": 1, "y": 1, "z": 1},
}


def dense_model(size: int) -> dict[str, Any]:
    """Competitors that all meet each other, with seeded strengths."""
    strength = np.random.default_rng(1).uniform(0.01, 0.09, (size, size)).round(4)
    equations = {}
    for i in range(size):
        others = " + ".join(f"{strength[i, j]}*x{j}" for j in range(size) if j != i)
        equations[f"x{i}"] = f"x{i}*(r - x{i} - s*({others}))"
    return {"equations": equations, "initial": dict.fromkeys(equations, 0.1)}


STEPPING = [
    Problem("step/lorenz", LORENZ, {"rho": (2, 40), "sigma": (8, 12)}, 316, 0.002, 50_000),
    Problem(
        "step/ratio-dependent",
        "ratio-dependent",
        {"b": (0.1, 1.2), "r": (0.01, 0.3)},
        128,
        0.005,
        20_000,
        {"c": 1},
    ),
    Problem(
        "step/gompertz-chain",
        "gompertz-chain",
        {"r": (0.45, 0.55), "s2": (0.2, 1)},
        64,
        0.005,
        20_000,
    ),
    Problem(
        "step/one-prey-three-predators",
        "one-prey-three-predators",
        {"r": (1, 3), "s": (0.2, 0.8)},
        128,
        0.001,
        20_000,
        absolute=1e-100,
    ),
    Problem("step/dense-20", dense_model(20), {"r": (0.5, 2), "s": (0.5, 2)}, 32, 0.005, 10_000),
]

ENRICHMENT = Problem(
    "map/rosenzweig-macarthur",
    "rosenzweig-macarthur",
    {"K": (0.2, 6), "m": (0.1, 0.9)},
    1024,
    0.5,
    rule=labels.rosenzweig_macarthur,
)

FOOD_CHAIN = Problem(
    "map/hastings-powell", "hastings-powell", {"b1": (2, 6), "d2": (0.005, 0.02)}, 48, 0.25
)

MAPS = [
    ENRICHMENT,
    Problem(
        "map/ratio-dependent",
        "ratio-dependent",
        {"b": (0.1, 2), "r": (0.01, 0.99)},
        512,
        0.5,
        fixed={"c": 1, "e": 0.5},
        rule=labels.ratio_dependent,
        absolute=1e-30,
        leg=100,
    ),
    Problem(
        "map/prey-predator-competitor",
        "prey-predator-competitor",
        {"a2": (0.1, 4), "a3": (0.1, 5)},
        512,
        0.25,
    ),
    FOOD_CHAIN,
]

ROSSLER = {
    "equations": {"x": "-y - z", "y": "x + a*y", "z": "0.2 + z*(x - c)"},
    "initial": {"x": 1, "y": 1, "z": 1},
}

CHAOS = [
    FOOD_CHAIN,
    Problem(
        "map/seasonal-prey-predator",
        "seasonal-prey-predator",
        {"b0": (0.1, 0.5), "eps": (0, 0.95)},
        48,
        0.01,
    ),
    Problem("map/rossler", ROSSLER, {"a": (0.1, 0.3), "c": (3, 12)}, 32, 0.04),
    Problem("map/lorenz", LORENZ, {"rho": (20, 180), "sigma": (6, 14)}, 32, 0.01),
]
