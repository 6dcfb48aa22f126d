"""Stiff models against libRoadRunner's CVODE, which runs as far as ecosweep needed to decide."""

import ast
from typing import Any

import numpy as np
import roadrunner

from .timing import Run, Settings, Table, figure, seconds_of

POINTS = 512
SPREAD = 1.001  # of the first start
PEER_SAMPLE = 16


def cascade(levels: int) -> dict[str, Any]:
    """Each level's active form binds the next one's idle form fast, and turns it over slowly."""
    equations, initial = {"a0": "0.01*(1 - a0)"}, {"a0": 0.1}
    for i in range(1, levels + 1):
        binding, turnover = f"(1e4*a{i - 1}*s{i} - 1e3*c{i})", f"c{i}"
        relapse = f"0.2*a{i}/(0.1 + a{i})"
        equations |= {
            f"s{i}": f"{relapse} - {binding}",
            f"c{i}": f"{binding} - {turnover}",
            f"a{i}": f"{turnover} - {relapse}",
        }
        equations[f"a{i - 1}"] += f" - {binding} + {turnover}"
        initial |= {f"s{i}": 1, f"c{i}": 0, f"a{i}": 0}
    return {"equations": equations, "initial": initial}


MODELS: dict[str, dict[str, Any]] = {
    "Robertson's reactions, with a return": {
        "equations": {
            "a": "-0.04*a + 1e4*b*c + 1e-3*c",
            "b": "0.04*a - 1e4*b*c - 3e7*b*b",
            "c": "3e7*b*b - 1e-3*c",
        },
        "initial": {"a": 1, "b": 0, "c": 0},
    },
    "Oregonator": {
        "equations": {
            "x": "77.27*(y + x*(1 - 8.375e-6*x - y))",
            "y": "(z - (1 + x)*y)/77.27",
            "z": "0.161*(x - z)",
        },
        "initial": {"x": 1, "y": 2, "z": 3},
    },
    "Predators that search and handle": {
        "equations": {
            "x": "x*(1 - x/4) - x*s",
            "s": "1e5*(h - x*s) + h - 0.5*s",
            "h": "1e5*(x*s - h) - 0.5*h",
        },
        "initial": {"x": 0.5, "s": 0.5, "h": 0},
    },
    "Cascade of 4 enzymes": cascade(4),
    "Cascade of 12 enzymes": cascade(12),
}

OPERATORS = {ast.Add: "plus", ast.Sub: "minus", ast.Mult: "times", ast.Div: "divide"}


def mathml(node: ast.expr) -> str:
    if isinstance(node, ast.BinOp):
        return (
            f"<apply><{OPERATORS[type(node.op)]}/>{mathml(node.left)}{mathml(node.right)}</apply>"
        )
    if isinstance(node, ast.UnaryOp):
        return f"<apply><minus/>{mathml(node.operand)}</apply>"
    return f"<ci>{node.id}</ci>" if isinstance(node, ast.Name) else f"<cn>{ast.unparse(node)}</cn>"


def sbml(model: dict[str, Any]) -> str:
    values = "".join(
        f'<parameter id="{name}" value="{value}" constant="false"/>'
        for name, value in model["initial"].items()
    )
    rules = "".join(
        f'<rateRule variable="{name}"><math xmlns="http://www.w3.org/1998/Math/MathML">'
        f"{mathml(ast.parse(rate, mode='eval').body)}</math></rateRule>"
        for name, rate in model["equations"].items()
    )
    return (
        '<sbml xmlns="http://www.sbml.org/sbml/level3/version1/core" level="3" version="1"><model>'
        f"<listOfParameters>{values}</listOfParameters><listOfRules>{rules}</listOfRules>"
        "</model></sbml>"
    )


def time_ecosweep(model: dict[str, Any], settings: Settings) -> tuple[float, float]:
    """The seconds for an instance, without start-up, and the median time of decision."""
    name, value = next((name, value) for name, value in model["initial"].items() if value)
    axis = {"from": value, "to": SPREAD * value, "points": POINTS}
    run = Run(model | {"initial": model["initial"] | {name: axis}}, settings.folder)
    seconds = run.seconds(settings.repeats)
    idle = Run(model | {"solver": {"max_steps": 1}}, settings.folder).seconds(settings.repeats)
    return (seconds - idle) / POINTS, float(np.median(run.stored["decision_time"]))


def time_roadrunner(document: str, end: float, repeats: int) -> float:
    runner = roadrunner.RoadRunner(document)
    runner.integrator.relative_tolerance = 1e-7
    runner.integrator.absolute_tolerance = 1e-12
    runner.integrator.maximum_num_steps = 10**7

    def work() -> None:
        for _ in range(PEER_SAMPLE):
            runner.reset()
            runner.simulate(0, end, 2)

    return seconds_of(work, repeats) / PEER_SAMPLE


def contest(settings: Settings) -> Table:
    rows = []
    for name, model in MODELS.items():
        ours, end = time_ecosweep(model, settings)
        theirs = time_roadrunner(sbml(model), end, settings.repeats)
        rows.append([name, str(len(model["equations"])), figure(1e6 * ours), figure(1e6 * theirs)])
    return Table(
        "Stiff models: µs an instance", ["Model", "Variables", "ecosweep", "libRoadRunner"], rows
    )
