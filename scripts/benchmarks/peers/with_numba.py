"""A numba RK4 loop with fastmath. Instances are the innermost loop, so that LLVM vectorises it."""

from collections.abc import Callable
from importlib import import_module

import numpy as np

from .job import Doubles, Job, follow, serve


def prepare(job: Job) -> Callable[[], Doubles]:
    model = import_module("numba_model")
    rows = np.empty((len(job.start) + 2, model.LANES))
    flat, state, parameters = rows.ravel(), rows[:-2], rows[-2:]
    steps_in_leg = round(job.leg / job.step)
    steps_to_look = np.diff(np.rint(np.append(job.watch_from, job.looks()) / job.step)).astype(int)

    def integrate_block(block: Doubles) -> Doubles:
        parameters[:] = block
        return follow(
            job,
            state,
            lambda _: model.advance(flat, job.step, steps_in_leg),
            lambda: model.watch(flat, job.step, steps_to_look),
        )

    return lambda: np.concatenate([integrate_block(block) for block in job.blocks(model.LANES)])


if __name__ == "__main__":
    serve(prepare)
