#include "driver/run/driver.h"

#include "base/amount.h"
#include "driver/passes/numbering.h"
#include "driver/passes/search.h"
#include "driver/stop.h"
#include "driver/tiles/coordinator.h"

#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <xxhash.h>

/* Every rank reads the sweep for itself, and a node may see an older copy, or an edit. */
static bool check_same_sweep(const Team *team, const Sweep *sweep, Error *error) {
    uint64_t own = XXH64(sweep->resolved, strlen(sweep->resolved), 0);
    uint64_t first = own;
    MPI_Bcast(&first, 1, MPI_UINT64_T, 0, team->communicator);
    bool same =
        own == first || error_set(error, STATUS_BAD_INPUT,
                                  "rank %d has read a different sweep from rank 0; all must "
                                  "be given the same, on a file system that they share",
                                  team->rank);
    return team_agree(team, same, error);
}

static Lock *prepare_file(const Team *team, const Job *job, Progress *progress, Error *error) {
    Provenance provenance = {team->ranks, team->threads, engine_vector_level(job->engine),
                             engine_vector_width(job->engine)};
    Lock *lock = output_prepare(job->path, job->sweep, job->existing, &provenance,
                                &progress->backlog, error);
    if (lock) {
        progress->is_unguarded = !lock_is_enforced(lock);
        job->show(job->context, progress);
    }
    return lock;
}

static void share_progress(const Team *team, Progress *progress) {
    double done = progress->first_rank_done;
    MPI_Bcast(progress, sizeof *progress, MPI_BYTE, 0, team->communicator);
    MPI_Allreduce(&done, &progress->first_rank_done, 1, MPI_DOUBLE, MPI_MIN, team->communicator);
    MPI_Allreduce(&done, &progress->last_rank_done, 1, MPI_DOUBLE, MPI_MAX, team->communicator);
}

/* The ranks agree before each collective step, since one that skipped it would hang the rest. The
 * caller destroys the writer, even on false. */
static bool open_file(const Team *team, const Job *job, Writer **writer, Error *error) {
    *writer = writer_create(job->path, job->sweep, error);
    return team_agree(team, *writer != NULL, error) &&
           team_agree(team, writer_open(*writer, team->communicator, error), error);
}

static bool fill_file(const Team *team, const Job *job, Progress *progress, Error *error) {
    Writer *writer = NULL;
    bool ok = open_file(team, job, &writer, error) &&
              team_agree(team, coordinator_run(team, job, writer, progress, error), error);
    writer_destroy(writer);
    share_progress(team, progress);
    return ok;
}

static bool check_whole(const Job *job, const Progress *progress, Error *error) {
    uint64_t left = progress->backlog.pending - progress->finished;
    const char *cause = stop_cause();
    return left == 0 ||
           error_set(error, STATUS_STOPPED,
                     "stopped by %s with %s of %s instances stored in %s; --resume does the rest",
                     cause ? cause : "a signal", amount_count(progress->total - left).text,
                     amount_count(progress->total).text, job->path);
}

/* Only one process can change an attribute, so the ranks close the file for each checkpoint. */
static bool advance_pass(Lockstep *lockstep, Error *error) {
    static bool (*const advance[PASS_COUNT])(Lockstep *, Error *) = {
        [PASS_ATTRACTORS] = numbering_advance, [PASS_EQUILIBRIA] = search_advance};
    const Team *team = lockstep->team;
    Pass pass = lockstep->progress->pass;
    lockstep_renew(lockstep);
    bool ok = open_file(team, lockstep->job, &lockstep->writer, error) &&
              advance[pass](lockstep, error) &&
              team_agree(team, writer_commit(lockstep->writer, true, error), error);
    writer_destroy(lockstep->writer);
    uint64_t pending = lockstep->points.count - lockstep->done;
    return team_agree(team, ok, error) &&
           team_agree(team,
                      team->rank > 0 ||
                          passes_set_pending(lockstep->job->path, pass, pending, error),
                      error);
}

static bool run_pass(const Team *team, const Job *job, Pass pass, Progress *progress,
                     Error *error) {
    Lockstep lockstep = lockstep_start(team, job, pass, progress);
    uint64_t before = lockstep.done;
    bool ok = true;
    while (ok && !lockstep.is_stopped && lockstep.done < lockstep.points.count) {
        ok = advance_pass(&lockstep, error);
    }
    progress->finished_points += lockstep.done - before;
    if (!ok || lockstep.done == lockstep.points.count) {
        return ok;
    }
    return error_set(error, STATUS_STOPPED,
                     "stopped by %s while %s, with every instance stored in %s; --resume does the "
                     "rest",
                     stop_cause() ? stop_cause() : "a signal", pass_facts[pass].activity,
                     job->path);
}

static bool work_off_backlog(const Team *team, const Job *job, Progress *progress, Error *error) {
    struct stat before;
    bool keeps_time = team->rank == 0 && stat(job->path, &before) == 0;
    bool ok = progress->backlog.pending == 0 ||
              (fill_file(team, job, progress, error) && check_whole(job, progress, error));
    for (int pass = 0; ok && pass < PASS_COUNT; pass++) {
        ok = progress->backlog.pending_points[pass] == 0 ||
             run_pass(team, job, (Pass)pass, progress, error);
    }
    /* HDF5 rewrites its header on closing. Batch scripts go by the time of change to see whether an
     * attempt has stored anything. */
    if (keeps_time && !ok && progress->finished == 0 && progress->finished_points == 0) {
        utimensat(AT_FDCWD, job->path, (struct timespec[]){before.st_atim, before.st_mtim}, 0);
    }
    return ok;
}

bool driver_run(const Team *team, const Job *job, Progress *progress, Error *error) {
    *progress = (Progress){.total = job->sweep->instance_count};
    if (!check_same_sweep(team, job->sweep, error)) {
        return false;
    }
    Lock *lock = team->rank == 0 ? prepare_file(team, job, progress, error) : NULL;
    bool ok = team_agree(team, team->rank > 0 || lock, error);
    share_progress(team, progress);
    ok = ok && work_off_backlog(team, job, progress, error);
    lock_release(lock);
    return ok;
}
