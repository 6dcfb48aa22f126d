"""Switches, events and generations on single instances whose long run is known."""

import numpy as np
import pytest
import yaml

import support
from labelling import Between, Label, check

CASES = yaml.safe_load((support.PROJECT / "tests/data/event-cases.yaml").read_text("utf-8"))
# One of each kind also runs in the vector kernel.
COMPILED = ["yearly-harvest", "held-at-a-harvest-threshold", "delayed-logistic-circle"]


def label_of(expect):
    values = {name: value for name, value in expect.items() if name != "outcome"}
    if "lyapunov_between" in values:
        values["lyapunov"] = Between(*values.pop("lyapunov_between"))
    return Label(expect["outcome"], values)


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["id"])
def test_case(case, request):
    if case["id"] not in COMPILED:
        request.getfixturevalue("_no_compiler")
    (point,) = check(case["sweep"], label_of(case["expect"]))
    if "mean" in case["expect"]:
        np.testing.assert_allclose(point.stored["mean"], case["expect"]["mean"], rtol=1e-3)
