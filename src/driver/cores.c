#include "driver/cores.h"

#include "base/memory.h"

#include <math.h>
#include <omp.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static cpu_set_t allowed_cores(void) {
    cpu_set_t cores;
    CPU_ZERO(&cores);
    sched_getaffinity(0, sizeof cores, &cores);
    /* Under OMP_PROC_BIND this thread is already bound to the first of the process's places. */
    for (int place = 0; place < omp_get_num_places(); place++) {
        int count = omp_get_place_num_procs(place);
        int *members = memory_allocate((size_t)count, sizeof *members);
        omp_get_place_proc_ids(place, members);
        for (int member = 0; member < count; member++) {
            CPU_SET(members[member], &cores);
        }
        free(members);
    }
    return cores;
}

/* In cores, or infinite. */
static double container_quota(void) {
    char line[64] = "";
    FILE *file = fopen("/sys/fs/cgroup/cpu.max", "re");
    if (file) {
        line[fread(line, 1, sizeof line - 1, file)] = '\0';
        fclose(file);
    }
    char *rest = NULL;
    double quota = strtod(line, &rest);
    double period = strtod(rest, NULL);
    return quota > 0 && period > 0 ? ceil(quota / period) : INFINITY;
}

static int within_allowance(double cores, int ranks_here) {
    const char *slurm = getenv("SLURM_CPUS_PER_TASK");
    double for_task = slurm ? strtod(slurm, NULL) : 0;
    cores = fmin(cores, container_quota() / ranks_here);
    cores = fmin(cores, for_task >= 1 ? for_task : INFINITY);
    /* Thirds of a core must add up to a whole one. */
    return (int)fmax(1, cores + 1e-6);
}

int cores_available(void) {
    return within_allowance(omp_get_num_procs(), 1);
}

static int share_of_cores(MPI_Comm communicator) {
    cpu_set_t cores = allowed_cores();
    int users[CPU_SETSIZE];
    for (int core = 0; core < CPU_SETSIZE; core++) {
        users[core] = CPU_ISSET(core, &cores) != 0;
    }
    MPI_Comm node;
    int ranks_here = 1;
    MPI_Comm_split_type(communicator, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node);
    MPI_Comm_size(node, &ranks_here);
    MPI_Allreduce(MPI_IN_PLACE, users, CPU_SETSIZE, MPI_INT, MPI_SUM, node);
    MPI_Comm_free(&node);
    double share = 0;
    for (int core = 0; core < CPU_SETSIZE; core++) {
        share += CPU_ISSET(core, &cores) ? 1.0 / users[core] : 0;
    }
    return within_allowance(share, ranks_here);
}

int cores_choose_threads(MPI_Comm communicator) {
    int share = share_of_cores(communicator);
    const char *setting = getenv("OMP_NUM_THREADS");
    int threads = setting && strtol(setting, NULL, 10) > 0 ? omp_get_max_threads() : share;
    return threads < omp_get_thread_limit() ? threads : omp_get_thread_limit();
}

int cores_crowded(int threads) {
    cpu_set_t cores = allowed_cores();
    int count = CPU_COUNT(&cores);
    return count < threads && count < sysconf(_SC_NPROCESSORS_ONLN) ? count : 0;
}
