"""Stopping, resuming, and taking a second look."""

import os
import shutil
import signal
from pathlib import Path

import h5py
import numpy as np
import pytest
from running import (
    STOPPED,
    Run,
    endless_sweep,
    enrichment_map,
    files_in,
    oscillators,
    stored_count,
    wait_until,
)

from support import (
    OUTCOMES,
    assert_same_data,
    ecosweep,
    execute,
    load,
    load_arrays,
    run_sweep,
    write_sweep,
)

UNDECIDED = OUTCOMES.index("undecided")


def resume(sweep, path, *arguments, **options):
    return ecosweep("run", sweep, "-o", path, "--resume", *arguments, **options)


@pytest.mark.parametrize(
    ("number", "ranks", "target"),
    [
        (signal.SIGINT, None, "ecosweep"),
        (signal.SIGTERM, None, "ecosweep"),
        (signal.SIGUSR1, 2, "mpirun"),
        (signal.SIGTERM, 3, "ecosweep"),
    ],
)
def test_a_signal_stops_slow_instances_and_keeps_the_rest(number, ranks, target):
    with Run(write_sweep(endless_sweep()), "-o", "r.h5", ranks=ranks) as run:
        wait_until(lambda: stored_count("r.h5") == 40, "the quick instances")
        assert "40" in ecosweep("summary", "r.h5").stdout
        os.kill(run.named(target)[0], number)
        status, errors = run.finish(seconds=10)
    assert status == STOPPED
    assert errors.count("40 of 42 instances stored") == 1
    result = load("r.h5")
    result = result.isel(w=result.w < 100)
    np.testing.assert_allclose(result.state.sel(species="x"), np.cos(result.w), atol=1e-4)


def test_hangup_stops_a_run_over_ucx(monkeypatch):
    if "pml: ucx" not in execute(["ompi_info"]).stdout:
        pytest.skip("this OpenMPI has no UCX")
    anything = {"OMPI_MCA_pml_ucx_tls": "any", "OMPI_MCA_pml_ucx_devices": "any"}
    for name, value in {"OMPI_MCA_pml": "ucx", "UCX_TLS": "self,posix", **anything}.items():
        monkeypatch.setenv(name, value)
    with Run(write_sweep(endless_sweep()), "-o", "r.h5", ranks=2) as run:
        wait_until(lambda: stored_count("r.h5") == 40, "the quick instances")
        os.kill(run.named("ecosweep")[0], signal.SIGHUP)
        status, errors = run.finish(seconds=10)
    assert status == STOPPED
    assert "stopped by SIGHUP" in errors


@pytest.mark.sanitize
def test_max_time_stops_every_rank():
    sweep = write_sweep(endless_sweep())
    done = resume(sweep, "r.h5", "--max-time", 1.5, ranks=2, status=STOPPED)
    assert done.stderr.count("stopped by --max-time") == 1
    assert files_in() == ["r.h5", "sweep.yaml"]


def test_a_run_that_stores_nothing_leaves_the_time_of_change():
    sweep = write_sweep(oscillators({"w": 1e9}))
    times = set()
    for _ in range(2):
        resume(sweep, "r.h5", "--max-time", 0.2, status=STOPPED)
        times.add(Path("r.h5").stat().st_mtime_ns)
    assert len(times) == 1


@pytest.mark.sanitize
@pytest.mark.parametrize("ranks", [None, 3])
def test_resuming_computes_just_what_is_pending(ranks):
    sweep = write_sweep(enrichment_map(130))
    whole = run_sweep(sweep)
    shutil.copy(whole, "part.h5")
    pending = np.random.default_rng(1).random((130, 130)) < 0.02
    pending[40:75] = pending[-1, -1] = pending[0, 0] = True
    with h5py.File("part.h5", "r+") as file:
        file["outcome"][...] = np.where(pending, 0, file["outcome"])
        file["steps"][...] = -1
        file["state"][...] = np.where(pending[..., None], -1, file["state"])
    assert f"computed {pending.sum():,} " in resume(sweep, "part.h5", ranks=ranks).stderr
    part, expected = load_arrays("part.h5"), load_arrays(whole)
    expected["steps"][~pending] = -1
    for name, values in expected.items():
        np.testing.assert_array_equal(part[name], values, err_msg=name)


def test_resuming_a_whole_file_changes_nothing():
    sweep = write_sweep(enrichment_map(5))
    resume(sweep, "r.h5")
    before = Path("r.h5").read_bytes()
    renamed = write_sweep(enrichment_map(5, description="new words"), "other.yaml")
    assert "nothing to compute" in resume(renamed, "r.h5").stderr
    assert Path("r.h5").read_bytes() == before


@pytest.mark.parametrize(
    ("arguments", "named"),
    [
        (["--set", "K={from: 0.2, to: 7, points: 5}"], "K"),
        (["--set", "initial.x=0.25"], "x"),
        (["--set", "solver.tolerance=1e-9"], "tolerance"),
        (["--set", "output.variables=[state]"], "variables"),
        (["--retry", "--set", "m=0.3"], "m"),
    ],
)
def test_a_different_sweep_is_refused(arguments, named):
    sweep = write_sweep(enrichment_map(5))
    before = run_sweep(sweep).read_bytes()
    errors = resume(sweep, "result.h5", *arguments, status=2).stderr
    assert named in errors.partition("different sweep:")[2]
    assert Path("result.h5").read_bytes() == before


def test_a_truncated_or_foreign_file_gets_one_line():
    sweep = write_sweep(enrichment_map(30))
    Path("cut.h5").write_bytes(run_sweep(sweep).read_bytes()[:100_000])
    with h5py.File("foreign.h5", "w") as file:
        file["outcome"] = [1, 2]
    for name in ("cut.h5", "foreign.h5"):
        (line,) = resume(sweep, name, status=2).stderr.splitlines()
        assert name in line


class TestRetry:
    MORE_STEPS = ("--set", "solver.max_steps=2000000")

    @pytest.fixture
    def sweep(self):
        path = write_sweep(enrichment_map(40, solver={"max_steps": 300}))
        run_sweep(path, output="first.h5")
        shutil.copy("first.h5", "r.h5")
        return path

    @pytest.mark.sanitize
    def test_it_recomputes_only_the_undecided_and_says_so(self, sweep):
        first = load("first.h5")
        undecided = first.outcome == UNDECIDED
        assert 0 < undecided.sum() < undecided.size
        errors = resume(sweep, "r.h5", "--retry", *self.MORE_STEPS, ranks=2).stderr
        assert f"computed {int(undecided.sum()):,} " in errors
        second, patient = load("r.h5"), load(run_sweep(sweep, *self.MORE_STEPS))
        assert second.equals(patient.where(undecided, first))
        assert (first.retries, second.retries) == (0, 1)
        assert "max_steps: 2000000" in second.retry_solver
        assert load("r.h5", "netcdf4").retry_solver == second.retry_solver

    def test_a_stopped_retry_goes_on_with_its_own_settings(self, sweep):
        resume(sweep, "r.h5", "--retry", *self.MORE_STEPS, "--max-time", 1e-9, status=STOPPED)
        assert "last retry" in resume(sweep, "r.h5", status=2).stderr
        resume(sweep, "r.h5", "--retry", *self.MORE_STEPS)
        assert load("r.h5").retries == 1
        resume(sweep, "first.h5", "--retry", *self.MORE_STEPS)
        assert_same_data("r.h5", "first.h5")
        assert "nothing to compute" in resume(sweep, "r.h5").stderr
