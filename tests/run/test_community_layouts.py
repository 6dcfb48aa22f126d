"""A random community is the same on any layout, after a kill, and when it is run by itself."""

import pytest
from running import Run, stored_count, wait_until

from support import assert_same_data, ecosweep, load, run_sweep, write_sweep

ENSEMBLE = {
    "model": "random-lotka-volterra",
    "parameters": {"S": 40, "sigma": [0.5, 1]},
    "sample": {"points": 100},
}


@pytest.fixture(scope="module")
def alone(tmp_path_factory):
    return run_sweep(ENSEMBLE, output=tmp_path_factory.mktemp("ensemble") / "r.h5", threads=1)


@pytest.mark.sanitize
def test_ranks_and_threads(alone):
    assert_same_data(alone, run_sweep(ENSEMBLE, ranks=2, threads=2))


def test_a_kill_and_a_resume():
    sweep = write_sweep({**ENSEMBLE, "sample": {"points": 500}})
    with Run(sweep, "-o", "r.h5") as run:
        wait_until(lambda: stored_count("r.h5"), "some instances")
        run.kill()
    ecosweep("run", sweep, "-o", "r.h5", "--resume", threads=2)
    assert_same_data("r.h5", run_sweep(sweep))


def test_an_instance_by_itself(alone):
    text = ecosweep("instance", alone, "--at", "sigma=1,sample=7").stdout
    assert "normal(" not in text
    single, whole = load(run_sweep(write_sweep(text))), load(alone).sel(sigma=1, sample=7)
    for name, values in single.data_vars.items():
        assert values.values.tobytes() == whole[name].values.tobytes(), name


def test_more_draws_and_other_axes_keep_the_communities(alone):
    sweep = {**ENSEMBLE, "parameters": {"sigma": 1, "S": 40}, "sample": {"points": 5}}
    few, whole = load(run_sweep(sweep)), load(alone).sel(sigma=1).isel(sample=slice(5))
    assert few.state.values.tobytes() == whole.state.values.tobytes()
