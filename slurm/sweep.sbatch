#!/bin/bash
#SBATCH --job-name=ecosweep
#SBATCH --requeue
#SBATCH --open-mode=append
#
# Usage: sbatch [LAYOUT] sweep.sbatch SWEEP OUT [OPTIONS OF `ecosweep run`]
#   sbatch -N 4 --ntasks-per-node=8 -c 16 -t 12:00:00 sweep.sbatch map.yaml map.h5
#
# Runs one sweep with a rank for each task and a thread for each of its CPUs. It stops before the
# time limit, or at USR1 or TERM, and requeues itself until the file is whole.
#
# ECOSWEEP_MARGIN    seconds to stop before the limit (a tenth of the time, from 15 to 120)
# ECOSWEEP_ATTEMPTS  attempts in a row that may store nothing before it gives up (3)
# ECOSWEEP_LAUNCHER  the words that start the ranks (srun with PMIx if that works, else mpirun)
set -u

readonly stopped=75

say() {
    printf 'sweep.sbatch: %s\n' "$*" >&2
}

fail() {
    say "${@:2}"
    exit "$1"
}

# `srun --mpi=list` also names plugins that cannot load, so only a trial tells.
has_pmix() {
    srun --mpi=pmix --nodes=1 --ntasks=1 true </dev/null >/dev/null 2>&1
}

# prepare_srun PLACE, the place of the word srun in the launcher.
prepare_srun() {
    # When a rank ends, the rest get a while: killing them at once would hide its exit code.
    export SLURM_WAIT=15 SLURM_KILL_BAD_EXIT=0
    # Some versions of srun do not inherit this from sbatch, and pin all threads on one core. It
    # goes first, so that the launcher's own options win.
    [[ -z ${SLURM_CPUS_PER_TASK:-} ]] ||
        launcher=("${launcher[@]:0:$1+1}" --cpus-per-task="$SLURM_CPUS_PER_TASK" "${launcher[@]:$1+1}")
}

choose_launcher() {
    local place
    if [[ -n ${ECOSWEEP_LAUNCHER:-} ]]; then
        read -r -a launcher <<<"$ECOSWEEP_LAUNCHER"
    elif has_pmix; then
        launcher=(srun --mpi=pmix)
    else
        say "srun cannot use PMIx here, so mpirun starts the ranks"
        launcher=(mpirun -n "${SLURM_NTASKS:-$SLURM_JOB_NUM_NODES}" --bind-to none)
    fi
    for place in "${!launcher[@]}"; do
        if [[ ${launcher[place]##*/} == srun ]]; then
            prepare_srun "$place"
            break
        fi
    done
    # Without -c, each rank finds out for itself how many cores it has.
    [[ -z ${SLURM_CPUS_PER_TASK:-} ]] || export OMP_NUM_THREADS=$SLURM_CPUS_PER_TASK
}

# job_field FORMAT. An array's own id stands for all of its tasks, so a task is named in full. The
# user's SQUEUE_ settings could filter the job out, and a busy controller may fail to answer.
job_field() (
    unset "${!SQUEUE_@}"
    for pause in 1 2 0; do
        squeue --noheader --states=all --jobs="$job" --format="$1" 2>/dev/null && break
        sleep "$pause"
    done
)

# Slurm's own warning signal may come a minute early, and never reaches ranks under mpirun.
choose_max_time() {
    local pattern='^(([0-9]+)-)?(([0-9]+):)?([0-9]+):([0-9]+)$'
    max_time=()
    [[ $(job_field %L) =~ $pattern ]] || return 0
    local days=${BASH_REMATCH[2]:-0} hours=${BASH_REMATCH[4]:-0}
    local left=$((((10#$days * 24 + 10#$hours) * 60 + 10#${BASH_REMATCH[5]}) * 60 + 10#${BASH_REMATCH[6]}))
    local margin=${ECOSWEEP_MARGIN:-$((left < 150 ? 15 : left > 1200 ? 120 : left / 10))}
    max_time=(--max-time $((left > margin ? left - margin : 1)))
}

# Both launchers pass USR1 on, whereas TERM makes them kill the ranks.
pass_on_stop() {
    was_signalled=true
    [[ -z $launch ]] || kill -USR1 "$launch" 2>/dev/null
}

# A signal interrupts `wait`, and the launcher's own status needs another.
wait_for_launch() {
    while kill -0 "$launch" 2>/dev/null; do
        wait "$launch"
    done
    wait "$launch"
}

# The file's time of change moves only when something is stored.
count_idle_attempts() {
    local idle=0
    if [[ $(stat -L -c %y -- "$out" 2>/dev/null) == "$1" ]]; then
        ((${SLURM_RESTART_COUNT:-0} == 0)) || idle=$(cat -- "$tally" 2>/dev/null)
        idle=$((${idle:-0} + 1))
    fi
    echo "$idle"
}

requeue() {
    local idle
    idle=$(count_idle_attempts "$1")
    rm -f -- "$tally"
    case $(job_field %T) in
    RUNNING | SIGNALING | SUSPENDED | RESIZING) ;;
    "") fail "$stopped" "Slurm does not say whether this job was cancelled; submit it again to continue" ;;
    *) fail "$stopped" "Slurm has ended this attempt; unless it requeues the job, submit it again" ;;
    esac
    if ((idle >= ${ECOSWEEP_ATTEMPTS:-3})); then
        fail 1 "giving up, as $idle attempts in a row stored nothing; ask for more time with -t"
    fi
    ((idle == 0)) || echo "$idle" >"$tally"
    say "requeueing job $job"
    trap "" TERM
    scontrol requeue "$job" || say "this job cannot be requeued; submit it again to continue"
    exit "$stopped"
}

(($# >= 2)) || fail 2 "usage: sbatch [LAYOUT] sweep.sbatch SWEEP OUT [OPTIONS]"
[[ -n ${SLURM_JOB_ID:-} ]] || fail 2 "this is a batch script: submit it with sbatch"
program=$(command -v ecosweep) || fail 2 "ecosweep is not on the PATH; load it before you submit"
sweep=$1
out=$2
job=${SLURM_ARRAY_JOB_ID:-$SLURM_JOB_ID}${SLURM_ARRAY_TASK_ID:+_$SLURM_ARRAY_TASK_ID}
tally=$(dirname -- "$out")/.ecosweep-idle-$job
launch=
was_signalled=false
trap pass_on_stop USR1 TERM INT

choose_launcher
choose_max_time
changed=$(stat -L -c %y -- "$out" 2>/dev/null)
say "attempt $((${SLURM_RESTART_COUNT:-0} + 1)) of job $job, $(date '+%F %T')"
status=$stopped
if ! $was_signalled; then
    "${launcher[@]}" "$program" run "$sweep" -o "$out" --resume "${max_time[@]}" "${@:3}" &
    launch=$!
    ! $was_signalled || pass_on_stop
    wait_for_launch
    status=$?
fi

# Ranks that were killed, by a signal that came before they could catch it or with their node, have
# lost only the work in flight. Bad input and failures such as a full disk would only come again.
if ((status == stopped || status > 128)) || { $was_signalled && ((status == 1)); }; then
    requeue "$changed"
fi
rm -f -- "$tally"
exit "$status"
