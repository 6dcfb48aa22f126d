"""heyoka's Taylor integrator in batch mode, with run-time parameters. It has no fixed step.

The first argument is the number of vectors in a batch.
"""

import sys
from collections.abc import Callable
from importlib import import_module

import heyoka
import numpy as np

from .job import DIED_OUT, Doubles, Job, follow, serve

# Past this many species the unrolled code takes minutes to compile.
MOST_UNROLLED = 10
LONGEST_CAREFUL_STEP = 2.0


def prepare(job: Job) -> Callable[[], Doubles]:
    lanes = int(sys.argv[1]) * heyoka.recommended_simd_size()
    variables = [heyoka.expression(f"x{i}") for i in range(len(job.start))]
    rates = import_module("model").rates(variables, heyoka.par, heyoka.log)
    start = np.repeat(job.start[:, None], lanes, axis=1)
    integrator = heyoka.taylor_adaptive_batch(
        list(zip(variables, rates, strict=True)),
        start,
        tol=job.relative,
        fast_math=True,
        compact_mode=len(variables) > MOST_UNROLLED,
    )
    grid = np.repeat(job.looks()[:, None], lanes, axis=1)
    state, parameters = integrator.state, integrator.pars
    # Its error control is absolute below 1, so only a limit on the step keeps tiny values right.
    limits = {"max_delta_t": LONGEST_CAREFUL_STEP} if job.absolute < DIED_OUT else {}

    def integrate_block(block: Doubles) -> Doubles:
        integrator.set_time(0.0)
        parameters[:] = block
        return follow(
            job,
            state,
            lambda time: integrator.propagate_until(time, **limits),
            lambda: integrator.propagate_grid(grid, **limits)[-1],
        )

    return lambda: np.concatenate([integrate_block(block) for block in job.blocks(lanes)])


if __name__ == "__main__":
    serve(prepare)
