"""Reading what `trace` and `equilibria` print."""

import csv
import json
import re

import numpy as np

from support import PROJECT, ecosweep, write_sweep

METHODS = ("rk4", "hpm", "hpm-single", "recursive", "linear", "gsl")
CASES = json.loads((PROJECT / "tests/data/reference-cases.json").read_text())["cases"]


def settings(parameters=None, initial=None, **solver):
    entries = {
        **(parameters or {}),
        **{f"initial.{name}": value for name, value in (initial or {}).items()},
        **{f"solver.{name}": value for name, value in solver.items()},
    }
    return [word for key, value in entries.items() for word in ("--set", f"{key}={value}")]


def own_model(equations, initial, **entries):
    return write_sweep({"equations": equations, "initial": initial, **entries})


def columns(text):
    """The CSV as arrays by name. Every number in it must be finite."""
    names, *rows = csv.reader(text.splitlines())
    values = np.array(rows, dtype=float).reshape(-1, len(names))
    assert np.isfinite(values).all()
    assert len(set(names)) == len(names)
    return dict(zip(names, values.T, strict=True))


def trace(source, options="", *more):
    return columns(ecosweep("trace", source, *options.split(), *more).stdout)


def read_gap(report):
    """The largest gap, and the time at which the gap first passes 1% or None."""
    parting = re.search(r"first passes 1% at t = ([^,]+),", report)
    return float(re.search(r"largest gap: ([^,]+),", report)[1]), parting and float(parting[1])


def gap_report(source, options, *more):
    return read_gap(ecosweep("trace", source, *options.split(), *more).stderr)


def equilibria(source, *more):
    return json.loads(ecosweep("equilibria", source, "--json", *more).stdout)


def states(found):
    return [list(point["state"].values()) for point in found["equilibria"]]


def kinds(found):
    return [(point["stability"], point["type"]) for point in found["equilibria"]]


def assert_same_points(actual, expected, rtol=1e-9):
    assert len(actual) == len(expected), (actual, expected)
    for point in expected:
        assert any(np.allclose(other, point, rtol=rtol, atol=0) for other in actual), point
