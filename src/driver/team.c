#include "driver/team.h"

#include "driver/clock.h"
#include "driver/cores.h"

#include <math.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/time.h>

static const double poll_seconds = 2e-4;

static volatile sig_atomic_t final_status;

bool team_has_launcher(void) {
    return getenv("OMPI_COMM_WORLD_SIZE") || getenv("PMIX_RANK") || getenv("PMI_RANK");
}

static bool is_positive(const char *setting) {
    return setting && strtol(setting, NULL, 10) > 0;
}

bool team_launcher_sees_deaths(void) {
    return getenv("OMPI_COMM_WORLD_SIZE") || is_positive(getenv("SLURM_WAIT")) ||
           is_positive(getenv("SLURM_KILL_BAD_EXIT"));
}

static bool is_on_one_node(void) {
    const char *everywhere = getenv("OMPI_COMM_WORLD_SIZE");
    const char *here = getenv("OMPI_COMM_WORLD_LOCAL_SIZE");
    return everywhere && here && strcmp(everywhere, here) == 0;
}

/* OpenMPI spends most of its start looking for networks and devices and starting a daemon, which a
 * run on one node does not need. The user's own settings win. */
static void set_openmpi_defaults(void) {
    /* We use no shared file pointer, but MPI-IO needs some module for one. The first of these
     * aborts on a long path and the second needs a session folder, so here the user has no say. */
    setenv("OMPI_MCA_sharedfp", "^lockedfile,sm", true);
    /* UCX would take SIGHUP over, to raise its level of logging. */
    setenv("UCX_DEBUG_SIGNO", "0", false);
    bool alone = !team_has_launcher();
    if (alone || is_on_one_node()) {
        setenv("OMPI_MCA_pml", "ob1", false);
    }
    if (alone) {
        setenv("OMPI_MCA_ess_singleton_isolated", "1", false);
        unsetenv("SLURM_NODELIST"); /* or it refuses to start alone in a job step */
        /* Isolated processes all get one session folder, and would remove it under each other. */
        setenv("OMPI_MCA_orte_create_session_dirs", "0", false);
        setenv("OMPI_MCA_btl", "self", false);
        setenv("OMPI_MCA_coll", "basic,libnbc,self", false);
        setenv("HWLOC_COMPONENTS", "-pci,-linuxio", false);
        setenv("HWLOC_PLUGINS_PATH", "", false);
    }
}

/* Without a plugin, srun starts copies that know nothing of each other. The shell of `srun --pty`
 * is no such copy, although it has their environment. */
static bool check_launch(const Team *team, Error *error) {
    const char *tasks = getenv("SLURM_STEP_NUM_TASKS");
    bool is_task = tasks && !getenv("OMPI_COMM_WORLD_SIZE") && !getenv("SLURM_PTY_PORT");
    if (is_task && strtol(tasks, NULL, 10) > team->ranks) {
        return error_set(error, STATUS_BAD_INPUT,
                         "srun started %s tasks that are not joined by MPI; use srun --mpi=pmix",
                         tasks);
    }
    return true;
}

bool team_start(Team *team, Error *error) {
    set_openmpi_defaults();
    int support = 0;
    MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &support);
    team->communicator = MPI_COMM_WORLD;
    MPI_Comm_rank(team->communicator, &team->rank);
    MPI_Comm_size(team->communicator, &team->ranks);
    team->threads = cores_choose_threads(team->communicator);
    int crowded = cores_crowded(team->threads);
    MPI_Allreduce(&team->threads, &team->total_threads, 1, MPI_INT, MPI_SUM, team->communicator);
    MPI_Allreduce(&crowded, &team->crowded_cores, 1, MPI_INT, MPI_MAX, team->communicator);
    return check_launch(team, error);
}

static void leave_at_once(int number) {
    (void)number;
    _Exit(final_status);
}

/* Over TCP, OpenMPI 4.1 now and then spins for ever while it frees its connections, even in an
 * empty program. Nothing is left to do by then, so a second of such spinning ends the process. */
void team_finish(Team *team, Status status) {
    fflush(NULL);
    MPI_Barrier(team->communicator);
    final_status = (sig_atomic_t)status;
    signal(SIGVTALRM, leave_at_once);
    setitimer(ITIMER_VIRTUAL, &(struct itimerval){.it_value.tv_sec = team->ranks > 1}, NULL);
    MPI_Finalize();
    setitimer(ITIMER_VIRTUAL, &(struct itimerval){0}, NULL);
}

bool team_wait(MPI_Request request, double seconds) {
    double end = clock_now() + seconds;
    int done = 0;
    while (MPI_Request_get_status(request, &done, MPI_STATUS_IGNORE) == MPI_SUCCESS && !done) {
        if (clock_now() > end) {
            return false;
        }
        clock_sleep(poll_seconds);
    }
    return true;
}

bool team_agree(const Team *team, bool ok, Error *error) {
    int first_failure = ok ? team->ranks : team->rank;
    MPI_Request request;
    MPI_Iallreduce(MPI_IN_PLACE, &first_failure, 1, MPI_INT, MPI_MIN, team->communicator, &request);
    team_wait(request, INFINITY);
    MPI_Wait(&request, MPI_STATUS_IGNORE);
    if (first_failure == team->ranks) {
        return true;
    }
    MPI_Bcast(error, sizeof *error, MPI_BYTE, first_failure, team->communicator);
    return false;
}
