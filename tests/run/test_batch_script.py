"""The batch script's choices, with stand-ins for Slurm's commands that note how they are called."""

import os
from pathlib import Path

import pytest

from support import PROJECT, execute

# As Slurm's own: squeue applies inherited filters, and srun lists plugins that it cannot load.
STAND_INS = {
    "squeue": """[[ -z ${SQUEUE_STATES:-}${SQUEUE_PARTITION:-} ]] || exit 0
                 [[ $* == *%T* ]] && echo "$STATE" || echo 10:00""",
    "srun": """[[ $1 != --mpi=list ]] || { echo pmix; exit 0; }
               [[ $* != *pmix* || $PMIX == works ]] || exit 1
               [[ $* == *ecosweep* ]] && exit "$STATUS" || exit 0""",
    "mpirun": 'exit "$STATUS"',
    "scontrol": "",
    "ecosweep": "",
}


def submit(status=0, **variables):
    """The calls that the script makes, each as its words."""
    for name, body in STAND_INS.items():
        Path(name).write_text(f'#!/bin/bash\necho {name} "$@" >>calls\n{body}\n')
        Path(name).chmod(0o755)
    job = {"SLURM_JOB_ID": "7", "SLURM_NTASKS": "2", "SLURM_CPUS_PER_TASK": "4"}
    facts = {"STATE": "RUNNING", "PMIX": "works", "STATUS": str(status)}
    settings = {"PATH": f"{Path.cwd()}:{os.environ['PATH']}", **job, **facts, **variables}
    execute(["bash", PROJECT / "slurm/sweep.sbatch", "a.yaml", "a.h5"], env=settings, status=status)
    return [line.split() for line in Path("calls").read_text().splitlines()]


def launch(calls):
    (words,) = (words for words in calls if "--resume" in words)
    return words


@pytest.mark.parametrize(
    ("state", "is_requeued"), [("RUNNING", True), ("CANCELLED", False), ("", False)]
)
def test_only_a_running_job_is_requeued_whatever_the_users_filters(state, is_requeued):
    calls = submit(75, STATE=state, SQUEUE_STATES="PD,R", SQUEUE_PARTITION="other")
    assert (["scontrol", "requeue", "7"] in calls) == is_requeued
    assert launch(calls)[-2:] == ["--max-time", "540"]


def test_mpirun_steps_in_when_pmix_is_listed_but_cannot_load():
    assert launch(submit(PMIX="broken"))[:3] == ["mpirun", "-n", "2"]


def test_a_custom_srun_gets_the_cpus_of_a_task():
    words = launch(submit(ECOSWEEP_LAUNCHER="env A=1 srun --mpi=pmix_v4"))
    assert words[:3] == ["srun", "--cpus-per-task=4", "--mpi=pmix_v4"]
