"""Models as people write them: with pulses, totals, ratios, roots, runaway and very fast parts."""

import sys
from pathlib import Path

import numpy as np
import pytest
import yaml

import support

sys.path.insert(0, str(support.PROJECT / "scripts"))

from comparison.audit import audit
from comparison.judgement import Judgement
from comparison.random_models import random_model

CASES = yaml.safe_load((Path(__file__).parent / "cases/real-models.yaml").read_bytes())
ACCURACY = {"state": 1e-5, "minimum": 1e-2, "growth_rate": 0.05, "survives": 0}
# The evaluator spares each case a compilation. These few show that the kernel does the same.
COMPILED = {"two-pools-that-run-dry", "decline-with-recovery", "catch-beside-a-cycle"}


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["id"])
def test_case(case):
    level = {} if case["id"] in COMPILED else {"ECOSWEEP_VECTOR": "evaluator"}
    stored = support.load_arrays(support.run_sweep(case["sweep"], env=level))
    for name, expected in case["expect"].items():
        found = np.ravel(stored[name])
        if name == "outcome":
            assert support.OUTCOMES[found[0]] == expected
        else:
            known = ~np.isnan(np.ravel(expected))
            np.testing.assert_allclose(
                found[known], np.ravel(expected)[known], rtol=ACCURACY.get(name, 1e-3), err_msg=name
            )


def test_a_parameter_of_both_signs_can_make_a_variable_a_population():
    sweep = {
        "equations": {"x": "min(x, k) - 2*x"},
        "parameters": {"k": [-1, 1]},
        "initial": {"x": 1},
    }
    stored = support.load_arrays(support.run_sweep(sweep, env={"ECOSWEEP_VECTOR": "evaluator"}))
    assert [support.OUTCOMES[number] for number in stored["outcome"]] == ["equilibrium", "extinct"]
    np.testing.assert_allclose(np.ravel(stored["state"]), [-0.5, 0])


def test_a_leak_below_the_rounding_of_fast_flows_gives_no_wrong_label():
    """The limit is m = 1000, where the flows that cancel are 1e16 times the supply."""
    sweep = {
        "equations": {"m": "-2e10*m^2 + 2*d - 1e-3*m + 1", "d": "1e10*m^2 - d"},
        "initial": {"m": 1e5, "d": 0},
    }
    stored = support.load_arrays(support.run_sweep(sweep, env={"ECOSWEEP_VECTOR": "evaluator"}))
    outcome = support.OUTCOMES[np.ravel(stored["outcome"])[0]]
    assert outcome == "undecided" or np.allclose(stored["state"], [1e3, 1e16], rtol=1e-3)


def test_random_models_agree_with_an_independent_solver():
    judgements = [audit(support.PROGRAM, random_model(seed), 15000)[1] for seed in range(18)]
    assert Judgement.WRONG not in judgements
    assert Judgement.NO_ANSWER not in judgements
    assert judgements.count(Judgement.AGREES) >= 12
