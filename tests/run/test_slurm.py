"""The batch scripts, under a real Slurm of two nodes."""

import os
import re
import shlex
import shutil
import subprocess
import tempfile
from pathlib import Path

import pytest
from running import (
    descendants,
    endless_sweep,
    enrichment_map,
    in_namespaces,
    map_lasting,
    oscillators,
    require_namespaces,
    stored_count,
    wait_until,
)

import manual
from support import PROGRAM, PROJECT, assert_same_data, execute, load, run_sweep, write_sweep

SCRIPT = PROJECT / "slurm/sweep.sbatch"
TWO_NODES = ("-N2", "--ntasks-per-node=1", "-c1")


class Slurm:
    def __init__(self, init, folder):
        self.enter = ["nsenter", f"--target={init}", "--net", "--pid", "--mount"]
        self.environment = {
            **os.environ,
            "SLURM_CONF": f"{folder}/slurm.conf",
            "PATH": f"{PROGRAM.parent}:{os.environ['PATH']}",
            "OMPI_MCA_btl": "self,tcp",
            "TMPDIR": "/dev/shm",
        }

    def call(self, *words, status=0, **variables):
        words = [*self.enter, f"--wd={Path.cwd()}", *words]
        return execute(words, status=status, env={**self.environment, **variables}, timeout=60)

    def submit(self, *words, **variables):
        return self.call("sbatch", "--parsable", "-o", "log", *words, **variables).stdout.strip()

    def facts(self, job):
        return dict(re.findall(r"(\w+)=(\S*)", self.call("scontrol", "show", "job", job).stdout))

    def wait(self, job):
        queue = ("squeue", "--noheader", f"--jobs={job}")
        wait_until(lambda: not self.call(*queue).stdout, f"job {job}", seconds=120, pause=0.2)
        return self.facts(job)


@pytest.fixture(scope="module")
def slurm():
    path = f"{os.environ['PATH']}:/usr/sbin"
    for program in ("munged", "slurmctld", "slurmd", "sbatch", "nsenter"):
        if not shutil.which(program, path=path):
            pytest.skip(f"{program} is not installed; see 'scripts/packages full-test'")
    if os.geteuid() != 0:
        pytest.skip("only root can start Slurm's daemons")
    require_namespaces()
    # munge wants a short path that everyone may search.
    with (
        tempfile.TemporaryDirectory(dir="/tmp") as folder,
        Path(folder, "errors").open("w") as errors,
    ):
        Path(folder).chmod(0o755)
        words = in_namespaces([Path(__file__).with_name("start-slurm.sh"), folder])
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": errors}
        with subprocess.Popen(words, text=True, **pipes) as daemons:
            if daemons.stdout.readline() != "ready\n":
                pytest.skip(f"Slurm did not start: {Path(errors.name).read_text()}")
            yield Slurm(descendants(daemons.pid)[0], folder)


@pytest.fixture(scope="module", autouse=True)
def hopeless(slurm, tmp_path_factory):
    """A job that can store nothing, and its folder. It waits out its requeue beside the others."""
    folder = tmp_path_factory.mktemp("hopeless")
    sweep = write_sweep(oscillators({"w": [1e9, 2e9]}), folder / "sweep.yaml")
    settings = {"ECOSWEEP_MARGIN": "60", "ECOSWEEP_ATTEMPTS": "1"}
    layout = ("-c2", "-t1", f"--chdir={folder}")
    return slurm.submit(*layout, SCRIPT, sweep, "r.h5", **settings), folder


def log():
    return Path("log").read_text()


def test_two_nodes_give_the_local_data(slurm):
    sweep = write_sweep(enrichment_map(100), "a map.yaml")
    facts = slurm.wait(slurm.submit(*TWO_NODES, "-t1", SCRIPT, sweep, "a map.h5"))
    assert (facts["JobState"], facts["NumNodes"], facts["Restarts"]) == ("COMPLETED", "2", "0"), (
        log()
    )
    assert load("a map.h5").attrs["ranks"] == 2
    assert_same_data("a map.h5", run_sweep(sweep))


def test_a_signalled_job_requeues_itself_and_finishes(slurm):
    sweep = write_sweep(map_lasting(3))
    job = slurm.submit(*TWO_NODES, SCRIPT, sweep, "r.h5")
    wait_until(lambda: stored_count("r.h5"), "the first results")
    slurm.call("scancel", "--batch", "--signal=USR1", job)
    facts = slurm.wait(job)
    assert (facts["JobState"], facts["Restarts"]) == ("COMPLETED", "1"), log()
    assert log().count("stopped by SIGUSR1") == 1
    assert_same_data("r.h5", run_sweep(sweep))


def test_mpirun_as_the_launcher(slurm):
    sweep = write_sweep(enrichment_map(20))
    launcher = {"ECOSWEEP_LAUNCHER": "mpirun --bind-to none"}
    job = slurm.submit(*TWO_NODES, SCRIPT, sweep, "r.h5", "--set", "m=0.3", **launcher)
    assert slurm.wait(job)["JobState"] == "COMPLETED", log()
    assert (stored_count("r.h5"), load("r.h5").attrs["ranks"]) == (20, 2)


def test_a_cancelled_job_stays_cancelled(slurm):
    job = slurm.submit(*TWO_NODES, SCRIPT, write_sweep(endless_sweep()), "r.h5")
    wait_until(lambda: stored_count("r.h5") == 40, "the quick instances")
    slurm.call("scancel", job)
    facts = slurm.wait(job)
    assert (facts["JobState"], facts["Restarts"]) == ("CANCELLED", "0"), log()


def test_bad_input_is_not_requeued(slurm):
    facts = slurm.wait(slurm.submit(*TWO_NODES, SCRIPT, "missing.yaml", "r.h5"))
    assert (facts["ExitCode"], facts["Restarts"]) == ("2:0", "0"), log()


def test_an_array_runs_each_sweep(slurm):
    names = [write_sweep(enrichment_map(size), f"{size}.yaml").name for size in (3, 4)]
    slurm.wait(slurm.submit("--array=1-2", PROJECT / "slurm/array.sbatch", SCRIPT, *names))
    assert (stored_count("3.h5"), stored_count("4.h5")) == (9, 16), log()


def test_srun_without_mpi(slurm):
    words = ("ecosweep", "run", "rosenzweig-macarthur", "--quiet")
    errors = slurm.call("srun", "--mpi=none", "-n2", *words, status=2).stderr
    assert errors.count("use srun --mpi=pmix") == 1
    slurm.call("srun", "--mpi=none", "-n1", *words)
    assert stored_count("rosenzweig-macarthur.h5") == 1


def test_it_stops_before_the_limit_and_gives_up_when_nothing_is_stored(slurm, hopeless):
    job, folder = hopeless
    facts = slurm.wait(job)
    said = (folder / "log").read_text()
    assert (facts["JobState"], facts["Restarts"]) == ("FAILED", "1"), said
    assert said.count("stopped by --max-time") == 2
    assert "giving up" in said
    assert load(folder / "r.h5").attrs["threads"] == 2


def test_the_tutorial_job(slurm):
    manual.save_files("docs/tutorial.md")
    Path("slurm").symlink_to(PROJECT / "slurm")
    (line,) = (line for line in manual.commands("docs/tutorial.md") if line.startswith("sbatch"))
    job = slurm.submit(*shlex.split(line)[1:], "--set=A.points=8")
    assert slurm.wait(job)["JobState"] == "COMPLETED", log()
    assert load("large.h5")["outcome"].all()
