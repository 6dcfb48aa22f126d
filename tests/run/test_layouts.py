"""The data do not depend on ranks, threads, names, or the order in which instances finish."""

import os

import numpy as np
import pytest
from running import enrichment_map, oscillators

from support import assert_same_data, ecosweep, load, load_arrays, run_sweep, write_sweep


@pytest.fixture(scope="module")
def alone(tmp_path_factory):
    return run_sweep(enrichment_map(160), output=tmp_path_factory.mktemp("map") / "r.h5", threads=1)


@pytest.mark.sanitize
@pytest.mark.parametrize(("ranks", "threads"), [(None, 2), (2, 1), (2, 2), (3, 1), (3, 2)])
def test_layouts_are_bit_identical(alone, ranks, threads):
    path = run_sweep(enrichment_map(160), ranks=ranks, threads=threads)
    assert_same_data(alone, path)
    result = load(path)
    assert result.outcome.all()
    assert (result.attrs["ranks"], result.attrs["threads"]) == (ranks or 1, threads)


def test_a_model_typed_in_under_other_names(alone):
    typed = {
        "equations": {
            "hare": "hare*(1 - hare/room) - hare*lynx/(1 + hare)",
            "lynx": "hare*lynx/(1 + hare) - death*lynx",
        },
        "parameters": dict(
            zip(["room", "death"], enrichment_map(160)["parameters"].values(), strict=True)
        ),
        "initial": {"hare": 0.5, "lynx": 0.5},
    }
    mine, built_in = load_arrays(run_sweep(typed)), load_arrays(alone)
    for name in built_in.keys() - {"K", "m", "species"}:
        assert mine[name].tobytes() == built_in[name].tobytes(), name


@pytest.mark.sanitize
def test_more_ranks_and_threads_than_instances():
    sweep = oscillators({"w": [1, 2]})
    result = load(run_sweep(sweep, ranks=3, threads=2))
    np.testing.assert_allclose(result.state.sel(species="x"), np.cos([1, 2]), atol=1e-5)


@pytest.mark.sanitize
def test_instances_that_outlast_their_tiles():
    """The first row has two instances that end only after 150,000 later ones."""
    sweep = oscillators(
        {
            "row": {"from": 0, "to": 1, "points": 300},
            "column": {"from": 0, "to": 1, "points": 500},
            "w": "0.1 + row/10 + column/100 + 1e4*max(0, 1 - 1e3*row)*max(0, 1 - 400*column)",
        }
    )
    result = load(run_sweep(sweep, threads=1))
    row, column = result.row, result.column
    w = 0.1 + row / 10 + column / 100 + 1e4 * (row == 0) * np.maximum(0, 1 - 400 * column)
    assert result.outcome.all()
    error = abs(result.state.sel(species="y") + np.sin(w))
    assert (error < 1e-6 * np.maximum(1, w)).all()


def test_ranks_share_out_the_cores():
    cores = sorted(os.sched_getaffinity(0))[:2]
    options = {"preexec_fn": lambda: os.sched_setaffinity(0, cores)}
    assert load(run_sweep(enrichment_map(4), **options)).attrs["threads"] <= len(cores)
    assert load(run_sweep(enrichment_map(4), ranks=2, **options)).attrs["threads"] == 1
    slurm = {"SLURM_CPUS_PER_TASK": 1}
    assert load(run_sweep(enrichment_map(4), env=slurm)).attrs["threads"] == 1


@pytest.mark.skipif(len(os.sched_getaffinity(0)) < 2, reason="there is only one core")
def test_threads_pinned_onto_one_core_get_one_warning():
    core = min(os.sched_getaffinity(0))
    sweep = write_sweep(enrichment_map(4))
    done = ecosweep(
        "run",
        sweep,
        "--quiet",
        ranks=2,
        threads=2,
        preexec_fn=lambda: os.sched_setaffinity(0, [core]),
    )
    assert done.stderr.count("pinned onto 1 core") == 1
