"""Holds ecosweep's answers against long runs of an independent solver, for random models and for
any sweep files of one instance in plain arithmetic."""

import argparse
import os
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path
from typing import Any

import h5py
import numpy as np
import yaml

from comparison import independent_run
from comparison.judgement import Answer, Judgement, judge
from comparison.random_models import random_model


def answer_of(program: Path, sweep: dict[str, Any]) -> Answer:
    """One instance is not worth compiling, and the evaluator takes the same steps."""
    with tempfile.TemporaryDirectory() as folder:
        source, output = Path(folder, "sweep.yaml"), Path(folder, "result.h5")
        source.write_text(yaml.safe_dump(sweep, sort_keys=False), encoding="utf-8")
        environment = {"ECOSWEEP_VECTOR": "evaluator", **os.environ, "OMP_NUM_THREADS": "1"}
        subprocess.run(
            [program.resolve(), "run", source, "-o", output, "-q"], check=True, env=environment
        )
        with h5py.File(output) as result:
            meanings = result["outcome"].attrs["flag_meanings"]
            names = (meanings.decode() if isinstance(meanings, bytes) else meanings).split()
            outcome, state, maximum, time = (
                np.ravel(result[name][()])
                for name in ("outcome", "state", "maximum", "decision_time")
            )
    return Answer(names[outcome[0]], state, maximum, float(time[0]))


def audit(program: Path, sweep: dict[str, Any], evaluations: int) -> tuple[Answer, Judgement]:
    answer = answer_of(program, sweep)
    run = independent_run.run(sweep, evaluations)
    judgement = judge(answer, run)
    if judgement is Judgement.WRONG and independent_run.rests_falsely(sweep, run):
        return answer, Judgement.OPEN
    return answer, judgement


def main() -> int:
    parser = argparse.ArgumentParser(prog="scripts/audit-labels", description=__doc__)
    parser.add_argument("program", type=Path, help="an ecosweep program")
    parser.add_argument(
        "sweeps", type=Path, nargs="*", help="sweep files, in place of random models"
    )
    parser.add_argument("--models", type=int, default=1000, help="how many random models")
    parser.add_argument("--first", type=int, default=0, help="the seed of the first")
    parser.add_argument(
        "--work", type=int, default=60000, help="evaluations for each independent run"
    )
    options = parser.parse_intermixed_args()
    seeds = range(options.first, options.first + options.models)
    sweeps = {str(path): yaml.safe_load(path.read_bytes()) for path in options.sweeps}
    counts: Counter[Judgement] = Counter()
    for name, sweep in (sweeps or {f"seed {seed}": random_model(seed) for seed in seeds}).items():
        answer, judgement = audit(options.program, sweep, options.work)
        counts[judgement] += 1
        if judgement is not Judgement.AGREES:
            print(f"{name}: {answer.outcome}: {judgement.value}", flush=True)
    print("; ".join(f"{judgement.value}: {counts[judgement]}" for judgement in Judgement))
    return int(counts[Judgement.WRONG] > 0)


if __name__ == "__main__":
    sys.exit(main())
