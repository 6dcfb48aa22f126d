"""Result files whose contents a test chooses, so that their readers can be held to known truth."""

import functools
import json
import sys

import h5py
import numpy as np

from support import OUTCOMES, PROJECT, ecosweep, run_sweep, write_sweep

sys.path.insert(0, str(PROJECT / "scripts"))
import ecosweep as package

__all__ = ["CODES", "blank", "fill", "line", "package", "patchwork", "summary"]

CODES = {name: code for code, name in enumerate(OUTCOMES)}
LOGISTIC_PAIR = {
    "equations": {"x": "x*(a - x)", "y": "y*(b - c*y)"},
    "initial": {"x": 0.5, "y": 0.5},
}


def line(first, last, points, **more):
    return {"from": first, "to": last, "points": points, **more}


@functools.cache
def _pending_bytes(text):
    path = run_sweep(write_sweep(text, "result.yaml"), threads=1)
    with h5py.File(path, "r+") as file:
        for item in file.values():
            if "CLASS" not in item.attrs and "scale" not in item.attrs:
                item[...] = np.nan if item.dtype.kind == "f" else 0
    return path.read_bytes()


def blank(parameters, **entries):
    """result.h5 with the layout of result.yaml, in which every instance is pending."""
    unset = [] if "equations" in entries else [name for name in "abc" if name not in parameters]
    sweep = {**LOGISTIC_PAIR, "solver": {"max_steps": 1}, **entries}
    sweep["parameters"] = parameters | dict.fromkeys(unset, 1)
    path = write_sweep(sweep, "result.yaml").with_suffix(".h5")
    path.write_bytes(_pending_bytes(path.with_suffix(".yaml").read_text()))
    return path


def fill(path, **variables):
    with h5py.File(path, "r+") as file:
        for name, values in variables.items():
            file[name][...] = np.broadcast_to(values, file[name].shape)
    return path


def patchwork():
    """20 by 10 points: bands of regions along `a`, with one undecided point and a pending end."""
    outcome = np.repeat([1, 2, 2, 3, 0], 4)[:, None].repeat(10, axis=1)
    outcome[12, 9] = CODES["undecided"]
    survives = np.repeat([[0, 0], [1, 0], [1, 1], [1, 1], [1, 1]], 4, axis=0)[:, None]
    path = blank({"a": line(1, 20, 20), "b": line(1, 1e9, 10, scale="log")})
    period = np.where(outcome == CODES["cycle"], np.arange(10.0) + 1, np.nan)
    period[outcome == 0] = 1e6
    return fill(path, outcome=outcome, survives=survives, reason=2 * (outcome == 8), period=period)


def summary(path):
    return json.loads(ecosweep("summary", path, "--json").stdout)
