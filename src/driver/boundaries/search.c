#include "driver/boundaries/search.h"

#include "base/memory.h"
#include "boundary/curves.h"
#include "boundary/diagram/diagram.h"
#include "boundary/refine/refiner.h"
#include "driver/boundaries/scan.h"

#include <float.h>
#include <math.h>
#include <omp.h>
#include <stdatomic.h>
#include <stdlib.h>

enum {
    MESSAGE_BYTES = 1 << 24,
    MOST_OPEN_EDGES = 128, /* for one thread; enough to fill its lanes */
    /* Edges of chaos get one label for every few points of chaos in the map, so that they cost
     * less than it did; but a small map may have more. Naming an edge takes one, and so does each
     * halving. */
    POINTS_TO_A_LABEL = 2,
    LEAST_LABELS = 600,
    RESONANCE_RATIO = 3, /* periods this far apart hide other resonances, as chaos does */
    THRIFTY_HALVINGS = 2,
    MOST_HALVINGS = 12,
};

/* Deals every rank's records out in turn, to all ranks or to the first alone. Neighbouring edges
 * cost much the same, so this shares the work evenly. */
static Records deal(const Team *team, const Records *own, int takers) {
    Records dealt = {.size = own->size};
    size_t most = 1 + MESSAGE_BYTES / own->size;
    char *message = memory_allocate(most, own->size);
    uint64_t turn = 0;
    for (int rank = 0; rank < team->ranks; rank++) {
        uint64_t total = own->count;
        MPI_Bcast(&total, 1, MPI_UINT64_T, rank, team->communicator);
        for (uint64_t first = 0; first < total; first += most) {
            size_t count = total - first < most ? total - first : most;
            char *bytes = rank == team->rank ? records_at(own, first) : message;
            MPI_Bcast(bytes, (int)(count * own->size), MPI_BYTE, rank, team->communicator);
            for (size_t k = 0; k < count; k++) {
                if (turn++ % (uint64_t)takers == (uint64_t)team->rank) {
                    records_add(&dealt, bytes + k * own->size);
                }
            }
        }
    }
    free(message);
    return dealt;
}

static uint64_t add_up(const Team *team, uint64_t count) {
    MPI_Allreduce(MPI_IN_PLACE, &count, 1, MPI_UINT64_T, MPI_SUM, team->communicator);
    return count;
}

/* With one halving or none, a cycle is followed for a quarter of the time that chaos was watched,
 * in the geometric mean. The sums are of whole numbers, so that they do not depend on the layout.
 */
static Effort choose_effort(const Team *team, const BoundaryJob *job, const Scan *scan) {
    uint64_t edges = 0;
    uint64_t chaotic_ends = 0;
    uint64_t exponents = 0;
    for (size_t k = 0; k < scan->edges.count; k++) {
        const Edge *edge = records_at(&scan->edges, k);
        const LongRun *runs[] = {edge_run(edge, 0), edge_run(edge, 1)};
        edges += long_run_is_irregular(runs[0]) || long_run_is_irregular(runs[1]) ||
                 long_run_period_ratio(runs[0], runs[1]) > RESONANCE_RATIO;
        for (int end = 0; end < 2; end++) {
            if (runs[end]->outcome == OUTCOME_CHAOS && runs[end]->decision_time > 0) {
                chaotic_ends++;
                exponents += (uint64_t)lround(log2(runs[end]->decision_time) - 2 * DBL_MIN_EXP);
            }
        }
    }
    uint64_t labels = LEAST_LABELS + add_up(team, scan->irregular_points) / POINTS_TO_A_LABEL;
    double affordable = floor((double)labels / (double)(1 + add_up(team, edges))) - 1;
    int halvings = job->halvings ? job->halvings : (int)fmax(0, fmin(affordable, MOST_HALVINGS));
    chaotic_ends = add_up(team, chaotic_ends);
    double watch = exp2((double)add_up(team, exponents) / (double)chaotic_ends + 2 * DBL_MIN_EXP);
    bool is_limited =
        chaotic_ends > 0 && !job->grid->sweep->model->is_map && halvings < MOST_HALVINGS;
    return (Effort){halvings,
                    is_limited ? ldexp(watch, (halvings > 0 ? halvings : 1) - 3) : INFINITY,
                    is_limited && halvings <= THRIFTY_HALVINGS};
}

typedef struct {
    const BoundaryJob *job;
    Records edges;  /* of this rank */
    uint64_t total; /* of all ranks */
    Effort effort;
    int threads;
    atomic_size_t next;
    atomic_size_t done;
    Records rows;
} Work;

static void show_work(Work *work) {
    if (work->job->show && omp_get_thread_num() == 0 && work->edges.count > 0) {
        work->job->show(work->job->context, "changes examined",
                        atomic_load(&work->done) * work->total / work->edges.count, work->total);
    }
}

static void refine_edges(Work *work) {
    Records rows = {.size = work->rows.size};
    Refiner *refiner = refiner_create(work->job->grid, work->job->engine, work->effort, &rows);
    size_t fair_share = 1 + work->edges.count / (size_t)work->threads;
    size_t most_open = fair_share < MOST_OPEN_EDGES ? fair_share : MOST_OPEN_EDGES;
    size_t open = 0;
    for (bool has_more = true; has_more || open > 0; open = (size_t)refiner_open_count(refiner)) {
        if (has_more && open < most_open) {
            size_t edge = atomic_fetch_add(&work->next, 1);
            has_more = edge < work->edges.count;
            if (has_more) {
                refiner_add(refiner, records_at(&work->edges, edge));
                open++;
            }
        } else {
            refiner_work(refiner);
        }
        atomic_fetch_add(&work->done, open - (size_t)refiner_open_count(refiner));
        show_work(work);
    }
    refiner_destroy(refiner);
#pragma omp critical
    for (size_t k = 0; k < rows.count; k++) {
        records_add(&work->rows, records_at(&rows, k));
    }
    free(rows.bytes);
}

static Records find_rows(const Team *team, const BoundaryJob *job, const Scan *scan, Error *error) {
    Work work = {
        .job = job,
        .edges = deal(team, &scan->edges, team->ranks),
        .threads = team->threads,
        .rows = row_list(job->grid),
    };
    work.total = add_up(team, scan->edges.count);
    work.effort = choose_effort(team, job, scan);
#pragma omp parallel default(none) shared(work) num_threads(work.threads)
    refine_edges(&work);
    /* Here a rank that is done waits without spinning. */
    team_agree(team, true, error);
    Records rows = deal(team, &work.rows, 1);
    free(work.rows.bytes);
    free(work.edges.bytes);
    curves_join(job->grid, &rows);
    return rows;
}

bool search_boundaries(const Team *team, const BoundaryJob *job, Boundaries *found, Error *error) {
    Scan scan;
    bool ok = team_agree(team, scan_lines(job, team->rank, team->ranks, &scan, error), error);
    if (ok) {
        found->unanswered = add_up(team, scan.unanswered_points);
        found->rows = find_rows(team, job, &scan, error);
    }
    /* There is one line, and the first rank has scanned it. */
    if (ok && job->wants_branches && team->rank == 0) {
        for (size_t k = 0; k < scan.edges.count; k++) {
            records_add(&scan.seeds, records_at(&scan.edges, k));
        }
        found->branches = diagram_trace(job->grid, job->engine, &scan.seeds);
    }
    free(scan.edges.bytes);
    free(scan.seeds.bytes);
    return ok;
}
