"""The reference cases, which were computed without ecosweep."""

import json

import pytest

import support
from labelling import Between, Label, fault, run_points, table

CASES = json.loads((support.PROJECT / "tests/data/reference-cases.json").read_text())["cases"]
COPIED = ("survives", "state", "period", "minimum", "maximum", "growth_rate", "recursive_horizon")


def label_of(case):
    values = {name: case[name] for name in COPIED if name in case}
    if "leading_eigenvalue" in case:
        values["eigenvalue_real"], values["eigenvalue_imag"] = case["leading_eigenvalue"]
    if "lyapunov_between" in case:
        values["lyapunov"] = Between(*case["lyapunov_between"])
    degenerate = values.get("eigenvalue_real") == 0 or case["id"].endswith("/tie")
    return Label(case["outcome"], values, degenerate)


def family_of(case):
    """Cases share a run if their zeros are the same, since those shape the kernel."""
    return case["model"], *sorted((name, value == 0) for name, value in case["parameters"].items())


def run_family(cases):
    first = cases[0]
    zeros = {name: 0 for name, value in first["parameters"].items() if value == 0}
    rows = [
        {name: value for name, value in case["parameters"].items() if name not in zeros}
        | {f"initial_{name}": value for name, value in case["initial"].items()}
        for case in cases
    ]
    sweep = {"model": first["model"], "parameters": zeros, "sample": table(rows)}
    return {case["id"]: point for case, point in zip(cases, run_points(sweep), strict=True)}


@pytest.fixture(scope="module", name="points")
def points_so_far():
    return {}


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["id"])
def test_reference_case(case, points):
    if case["id"] not in points:
        points |= run_family([other for other in CASES if family_of(other) == family_of(case)])
    report = fault(points[case["id"]], label_of(case))
    assert not report, report
