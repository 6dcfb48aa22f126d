"""Runs a sweep and holds each of its points to the label that a rule expects."""

import inspect
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np
import yaml

import support

MODELS = Path(__file__).resolve().parent / "models"
ANY = float("nan")  # in a list of expected values, an entry that is not checked
POINTS_SHOWN = 12

# Relative and absolute tolerances of the stored values.
TOLERANCES = {
    "state": (1e-8, 0),
    "eigenvalue_real": (0, 1e-6),
    "eigenvalue_imag": (0, 1e-6),
    "period": (1e-3, 0),
    "minimum": (1e-2, 0),
    "maximum": (1e-3, 0),
    "mean": (1e-2, 0),
    "growth_rate": (0.05, 0),
    "recursive_horizon": (0.05, 0),
}
DEGENERATE_STATE_TOLERANCE = 1e-4


@dataclass(frozen=True)
class Label:
    """An outcome, and any stored values that go with it. A `Between` stands for a range."""

    outcome: str
    values: dict = field(default_factory=dict)
    degenerate: bool = False  # a threshold or a tie, where the state is known less well

    def having(self, **values):
        return replace(self, values={**self.values, **values})

    def __str__(self):
        return " ".join([self.outcome, *(f"{k}={brief(v)}" for k, v in self.values.items())])


@dataclass(frozen=True)
class Between:
    low: float
    high: float


EXTINCT = Label("extinct")
CYCLE = Label("cycle")
TORUS = Label("torus")
CHAOS = Label("chaos")
HETEROCLINIC = Label("heteroclinic")
UNBOUNDED = Label("unbounded")
UNDECIDED = Label("undecided")
FAILED = Label("failed")


def settles(*state, degenerate=False):
    """An equilibrium, in which exactly the variables at zero do not survive."""
    values = {"survives": [int(value != 0) for value in state], "state": list(state)}
    return Label("equilibrium", values, bool(degenerate))


def cycles(period):
    return CYCLE.having(period=period)


@dataclass
class Point:
    """One instance: where it is in the sweep, and what was stored for it."""

    at: dict
    stored: dict

    @property
    def outcome(self):
        return support.OUTCOMES[self.stored["outcome"]]

    def __str__(self):
        at = ", ".join(f"{name}={value!r}" for name, value in self.at.items())
        shown = ("survives", "reason", "steps", "decision_time")
        facts = " ".join(f"{name}={brief(self.stored[name])}" for name in shown)
        return f"[{at}] {self.outcome} {facts}"


def brief(value):
    if isinstance(value, str | Between):
        return str(value)
    return np.array2string(
        np.asarray(value), threshold=12, separator=",", formatter={"float": "{:.10g}".format}
    )


def parse(sweep):
    """A sweep as a dictionary, from YAML text or from a dictionary."""
    return yaml.safe_load(sweep) if isinstance(sweep, str) else sweep


def table(rows, path="table.csv"):
    """A `sample` entry with one instance for each dictionary in `rows`."""
    lines = [rows[0].keys(), *([repr(float(row[name])) for name in rows[0]] for row in rows)]
    path = Path(path).absolute()
    path.write_text("".join(",".join(line) + "\n" for line in lines), encoding="utf-8")
    return {"table": str(path)}


def run_points(sweep):
    """Runs the sweep, and returns its points in the order of the file."""
    result = support.load(support.run_sweep(parse(sweep)))
    outcome, reason = result["outcome"], result["reason"]
    coordinates = {
        name: result[name].broadcast_like(outcome).transpose(*outcome.dims).values.ravel()
        for name in outcome.coords
    }
    columns = {
        name: variable.values.reshape(outcome.size, *variable.shape[outcome.ndim :])
        for name, variable in result.data_vars.items()
        if variable.dims[: outcome.ndim] == outcome.dims
    }
    reasons = reason.attrs["flag_meanings"].split()
    columns["reason"] = [reasons[number] for number in columns["reason"]]
    return [
        Point(
            {name: float(values[index]) for name, values in coordinates.items()},
            {name: values[index] for name, values in columns.items()},
        )
        for index in range(outcome.size)
    ]


def agrees(name, found, expected, degenerate):
    if isinstance(expected, Between):
        return expected.low <= found <= expected.high
    if isinstance(expected, str):
        return found == expected
    relative, absolute = TOLERANCES.get(name, (0, 0))
    if name == "state" and degenerate:
        relative = DEGENERATE_STATE_TOLERANCE
    expected = np.asarray(expected, dtype=float)
    allowed = absolute + relative * np.abs(expected)
    if name == "growth_rate":  # a rate of zero is judged against the other species' rates
        allowed = np.where(expected == 0, np.nanmax(allowed), allowed)
    return bool(np.all(np.isnan(expected) | (np.abs(found - expected) <= allowed)))


def differences(point, label):
    """What the point stored that the label does not allow, as words."""
    if point.outcome != label.outcome:
        return ["another outcome"]
    return [
        f"{name}={brief(point.stored[name])}"
        for name, expected in label.values.items()
        if not agrees(name, point.stored[name], expected, label.degenerate)
    ]


def fault(point, expected):
    """None if the point has the label, or one of a list of labels; else a report."""
    labels = expected if isinstance(expected, list) else [expected]
    found = [differences(point, label) for label in labels]
    if not all(found):
        return None
    closest = next((words for words in found if words != ["another outcome"]), [])
    return f"{point} {' '.join(closest)}\n    expected {' or '.join(map(str, labels))}"


def assert_few(faults, total, share=0.0):
    shown = "\n".join(faults[:POINTS_SHOWN])
    if len(faults) > share * total:
        raise AssertionError(f"{len(faults)} of {total} points differ:\n{shown}")


def expectation(rule, point):
    """Calls a rule with those of the point's coordinates that it names. A dictionary is looked up
    by the coordinates, and anything else holds for every point."""
    if isinstance(rule, dict):
        key = tuple(point.at.values())
        return rule[key if len(key) > 1 else key[0]]
    if callable(rule):
        names = inspect.signature(rule).parameters
        return rule(**{name: value for name, value in point.at.items() if name in names})
    return rule


def check(sweep, rule, *, wrong=0.0, undecided=0.0):
    """Asserts that the sweep follows the rule, but for the given shares of its points."""
    points = run_points(sweep)
    reports = [(point, fault(point, expectation(rule, point))) for point in points]
    faults = [(point.outcome == "undecided", report) for point, report in reports if report]
    assert_few([report for is_open, report in faults if not is_open], len(points), wrong)
    assert_few([report for is_open, report in faults if is_open], len(points), undecided)
    return points


def check_model(model, parameters, rule, initial=None, **shares):
    """`check` for a built-in model or a file in models/, with its axes as YAML text."""
    path = MODELS / f"{model}.yaml"
    sweep = {"model": str(path) if path.exists() else model}
    for key, entries in (("parameters", parameters), ("initial", initial)):
        if entries:
            sweep[key] = parse(f"{{{entries}}}")
    return check(sweep, rule, **shares)
