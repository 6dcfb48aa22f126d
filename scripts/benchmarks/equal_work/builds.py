"""The benchmark's maps under this build and another, turn by turn, with the labels that differ."""

from dataclasses import replace

import numpy as np

from ..problems import CHAOS, MAPS, Problem
from .timing import Run, Settings, Table, figure

LONGEST_SIDE = 512


def race(problem: Problem, settings: Settings) -> list[str]:
    assert settings.baseline
    ours = Run(problem.sweep(), settings.folder)
    other = Run(problem.sweep(), settings.folder, settings.baseline)
    now, then = np.min([[ours.seconds(), other.seconds()] for _ in range(settings.repeats)], axis=0)
    new, old = ours.stored, other.stored
    decided = old["outcome"] != "undecided"
    differs = (new["outcome"] != old["outcome"]) | np.any(
        new["survives"] != old["survives"], axis=1
    )
    return [
        f"{problem.name.partition('/')[2]}, {problem.side}²",
        figure(1e6 * now / problem.count),
        figure(1e6 * then / problem.count),
        f"{then / now:.2f}",
        f"{np.mean(differs[decided]):.2%}",
        f"{np.mean(new['outcome'] == 'undecided'):.2%}, {np.mean(~decided):.2%}",
    ]


def contest(settings: Settings) -> Table:
    header = ["Map", "This build", "Baseline", "Gain", "Labels changed", "Undecided in each"]
    problems = {problem.name: problem for problem in [*MAPS, *CHAOS]}.values()
    sized = [replace(p, side=round(min(p.side, LONGEST_SIDE) * settings.scale)) for p in problems]
    rows = [race(problem, settings) for problem in sized if settings.baseline]
    return Table("Against the baseline: µs an instance", header, rows)
