"""Running a sweep, and reading the rows that `boundaries` gives for it."""

import io

import pandas as pd

from support import ecosweep, run_sweep

PLAIN = {"ECOSWEEP_VECTOR": "evaluator"}
BUDWORM = {"N": "r*N*(1 - N/K) - N^2/(1 + N^2)"}
WIDE_STARTS = {"N": {"from": 0.01, "to": 30, "scale": "log"}}


def axis(first, last, points=24, **entries):
    return {"from": first, "to": last, "points": points, **entries}


def table(text):
    return pd.read_csv(io.StringIO(text), keep_default_na=False, float_precision="round_trip")


def locate(sweep, *arguments, env=PLAIN):
    """By default through the plain evaluator, which spares a small sweep the compiler."""
    result = run_sweep(sweep, threads=1, env=env)
    return table(ecosweep("boundaries", result, *arguments, threads=1, env=env).stdout)
