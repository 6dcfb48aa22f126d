"""Kills, full disks and second writers. ECOSWEEP_KILL_TRIALS=100 gives the long test of kills."""

import os
import random
import resource
import signal
import time
from pathlib import Path

import pytest
from running import (
    Run,
    assert_stored_part_matches,
    endless_sweep,
    enrichment_map,
    files_in,
    in_namespaces,
    map_lasting,
    require_namespaces,
    stored_count,
    wait_until,
)

from support import (
    assert_same_data,
    command_line,
    ecosweep,
    execute,
    load,
    run_sweep,
    write_sweep,
)

LAYOUTS = [{"ranks": ranks, "threads": threads} for ranks in (None, 2, 3) for threads in (1, 2)]


@pytest.fixture(scope="module")
def unbroken(tmp_path_factory):
    """The sweep, its result, and the seconds that it took with its kernel in the cache."""
    folder = tmp_path_factory.mktemp("unbroken")
    sweep = map_lasting(1.2)
    start = time.monotonic()
    result = run_sweep(sweep, output=folder / "whole.h5", threads=1)
    return folder / "whole.yaml", result, time.monotonic() - start


@pytest.mark.parametrize("trial", range(int(os.environ.get("ECOSWEEP_KILL_TRIALS", "3"))))
def test_a_run_killed_at_random_resumes_to_the_same_data(unbroken, trial):
    sweep, whole, seconds = unbroken
    chance = random.Random(trial)
    first, second = chance.sample(LAYOUTS, 2)
    with Run(sweep, "-o", "r.h5", "--resume", **first):
        time.sleep(chance.uniform(0, seconds))
    if Path("r.h5").exists():
        assert_stored_part_matches("r.h5", whole)
    ecosweep("run", sweep, "-o", "r.h5", "--resume", "--quiet", **second)
    assert_same_data("r.h5", whole)
    assert files_in() == ["r.h5"]
    Path("r.h5").unlink()


def test_a_kill_during_overwriting_leaves_the_old_file():
    old = run_sweep(enrichment_map(3), output="r.h5").read_bytes()
    slow_to_create = ("--set", "K={from: 1, to: 2, points: 3e7}", "--set", "m=0.5")
    small = ("--set", "output.variables=[outcome]")
    with Run("r.yaml", "-o", "r.h5", "--overwrite", *slow_to_create, *small):
        wait_until(Path(".r.h5.draft").exists, "the new file", pause=0.001)
    assert Path("r.h5").read_bytes() == old
    ecosweep("run", "r.yaml", "--resume")
    assert files_in() == ["r.h5", "r.yaml"]


def test_a_second_writer_is_refused_until_the_first_is_killed():
    sweep = write_sweep(endless_sweep())
    with Run(sweep, "-o", "r.h5"):
        wait_until(lambda: stored_count("r.h5") == 40, "the quick instances")
        assert files_in() == [".r.h5.lock", "r.h5", "sweep.yaml"]
        Path("link.h5").symlink_to("r.h5")
        for arguments in (["r.h5", "--resume"], ["link.h5", "--overwrite"]):
            assert "another run" in ecosweep("run", sweep, "-o", *arguments, status=2).stderr
    assert stored_count("r.h5") == 40
    assert load(run_sweep("rosenzweig-macarthur", output="r.h5")).outcome


def test_a_dead_rank_ends_the_others():
    with Run(write_sweep(endless_sweep()), "-o", "r.h5", ranks=2) as run:
        wait_until(lambda: stored_count("r.h5") == 40, "the quick instances")
        os.kill(run.named("ecosweep")[1], signal.SIGKILL)
        status, errors = run.finish()
    assert status != 0
    assert "Killed" in errors
    assert stored_count("r.h5") == 40


def test_a_write_that_fails_on_one_rank_ends_them_all():
    sweep = write_sweep(map_lasting(30, output={"variables": ["steps"]}))
    with Run(sweep, "-o", "r.h5", ranks=2) as run:
        wait_until(lambda: stored_count("r.h5"), "the first results")
        resource.prlimit(run.named("ecosweep")[1], resource.RLIMIT_FSIZE, (4096, 4096))
        status, errors = run.finish()
    assert status == 1
    assert errors.count("cannot write r.h5: File too large") == 1
    result = load("r.h5")
    assert result.steps.where(result.outcome != 0).min() > 0


@pytest.mark.sanitize
def test_an_unwritable_path_gets_one_message():
    done = ecosweep("run", "rosenzweig-macarthur", "-o", "missing/r.h5", ranks=2, status=1)
    assert done.stderr.count("cannot write missing/r.h5: its folder does not exist") == 1


def on_small_disk(script, *words, status):
    """Runs `script` with `words` as its arguments, where the folder `disk` holds 1 MiB."""
    require_namespaces()
    Path("disk").mkdir()
    script = f"mount -t tmpfs -o size=1m tmpfs disk; {script}; code=$?; ls -A disk; exit $code"
    return execute(in_namespaces(["bash", "-c", script, "bash", *words]), status=status)


@pytest.mark.parametrize("ranks", [None, 2])
def test_a_full_disk_is_reported_up_front(ranks):
    words = command_line("run", write_sweep(enrichment_map(200)), "-o", "disk/r.h5", ranks=ranks)
    done = on_small_disk('"$@"', *words, status=1)
    assert done.stderr.count("not enough space for disk/r.h5: it needs 6.6 MB") == 1
    assert "instances" not in done.stderr
    assert done.stdout == ""


def test_a_sparse_copy_on_a_full_disk_is_not_resumed():
    sweep = write_sweep(enrichment_map(200))
    ecosweep("run", sweep, "-o", "r.h5", "--max-time", 1e-9, status=75)
    words = command_line("run", sweep, "-o", "disk/r.h5", "--resume")
    done = on_small_disk('cp --sparse=always r.h5 disk && "$@"', *words, status=1)
    assert done.stderr == "error: cannot write disk/r.h5: No space left on device\n"
