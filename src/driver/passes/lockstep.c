#include "driver/passes/lockstep.h"

#include "driver/clock.h"
#include "driver/stop.h"

#include <math.h>

/* In seconds. A checkpoint closes the file on all ranks, so it is rarer than a run's commits. */
static const double checkpoint_interval = 10;

/* One point's search for equilibria can take minutes in a large model. */
static const double longest_step = 900;

Lockstep lockstep_start(const Team *team, const Job *job, Pass pass, Progress *progress) {
    Points points = points_of(job->sweep);
    progress->is_in_pass = true;
    progress->pass = pass;
    return (Lockstep){.team = team,
                      .job = job,
                      .progress = progress,
                      .points = points,
                      .done = points.count - progress->backlog.pending_points[pass],
                      .started_at = clock_now()};
}

void lockstep_renew(Lockstep *lockstep) {
    lockstep->is_checkpoint_due = false;
    lockstep->renewed_at = lockstep->stepped_at = clock_now();
}

/* No collective call could return without the lost rank, so this is the end. */
static void give_up(const Lockstep *lockstep) {
    Error error = {0};
    error_set(
        &error, STATUS_FAILED,
        "a rank has died or stalled; what was stored in %s is safe, and --resume does the rest",
        lockstep->job->path);
    lockstep->job->report_loss(lockstep->job->context, &error);
    MPI_Abort(lockstep->team->communicator, (int)error.status);
}

bool lockstep_end_step(Lockstep *lockstep, bool ok, double done, Error *error) {
    enum {
        FAILED,
        STOPPED,
        STEP_SECONDS,
        SINCE_CHECKPOINT,
        NEWS_COUNT
    };
    const Team *team = lockstep->team;
    double news[NEWS_COUNT] = {!ok, stop_cause() != NULL, clock_now() - lockstep->stepped_at,
                               clock_now() - lockstep->renewed_at};
    MPI_Request request;
    MPI_Iallreduce(MPI_IN_PLACE, news, NEWS_COUNT, MPI_DOUBLE, MPI_MAX, team->communicator,
                   &request);
    if (!team_wait(request, team_launcher_sees_deaths() ? INFINITY : longest_step)) {
        give_up(lockstep);
    }
    MPI_Wait(&request, MPI_STATUS_IGNORE);
    lockstep->stepped_at = clock_now();
    lockstep->is_stopped = news[STOPPED] > 0;
    lockstep->step_seconds = news[STEP_SECONDS];
    lockstep->is_checkpoint_due = news[SINCE_CHECKPOINT] > checkpoint_interval;
    lockstep->progress->share_of_pass = done / (double)lockstep->points.count;
    lockstep->progress->pass_seconds = lockstep->stepped_at - lockstep->started_at;
    if (team->rank == 0) {
        lockstep->job->show(lockstep->job->context, lockstep->progress);
    }
    return news[FAILED] == 0 || team_agree(team, ok, error);
}

bool lockstep_goes_on(const Lockstep *lockstep) {
    return lockstep->done < lockstep->points.count && !lockstep->is_stopped &&
           !lockstep->is_checkpoint_due;
}
