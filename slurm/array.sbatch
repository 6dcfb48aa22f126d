#!/bin/bash
#SBATCH --job-name=ecosweep
#SBATCH --requeue
#SBATCH --open-mode=append
#
# Usage: sbatch --array=1-COUNT [LAYOUT] array.sbatch PATH/TO/sweep.sbatch SWEEP...
#   sbatch --array=1-3 -n 4 -c 8 -t 2:00:00 slurm/array.sbatch slurm/sweep.sbatch a.yaml b.yaml c.yaml
#
# Task N runs the Nth sweep file into a result beside it (a.h5 for a.yaml), and is stopped and
# requeued on its own. Slurm runs a copy of this script, so it has to be told where the other is.
set -u

task=${SLURM_ARRAY_TASK_ID:-0}
if ((task < 1 || task >= $#)); then
    echo "usage: sbatch --array=1-COUNT array.sbatch PATH/TO/sweep.sbatch SWEEP..." >&2
    exit 2
fi
sweep=${*:task+1:1}
name=$(basename -- "$sweep")
exec bash "$1" "$sweep" "$(dirname -- "$sweep")/${name%.*}.h5"
