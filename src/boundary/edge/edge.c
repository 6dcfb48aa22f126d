#include "boundary/edge/edge.h"

#include "base/compare.h"
#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

/* A change is smooth if the changes over the neighbouring edges match it to within this share. */
static const double smooth_share = 0.3;

/* Changes below these shares of a size may be the results' own error. */
static const double state_noise = 1e-4;
static const double eigenvalue_noise = 1e-3;
static const double cycle_noise = 3e-3;

/* The range of a chaotic attractor is known only roughly, so it must jump by this share of its
 * size, and by this many times as much as over the neighbouring edges. */
static const double irregular_jump = 0.15;
static const double irregular_contrast = 4;

Records edge_list(const Grid *grid) {
    return (Records){.size = sizeof(Edge) + 2 * long_run_bytes(grid->sweep->model->variable_count)};
}

const LongRun *edge_run(const Edge *edge, int end) {
    const LongRun *lower = (const LongRun *)(edge + 1);
    return end ? (const LongRun *)(lower->variables + lower->size) : lower;
}

Transect edge_transect(const Grid *grid, const Edge *edge) {
    const GridAxis *axis = &grid->axes[edge->axis];
    return (Transect){grid->sweep, edge->line + edge->start, axis->axis,
                      axis->values[edge->ranks[0]], axis->values[edge->ranks[1]]};
}

void edge_release_point(Point *point) {
    for (int k = 0; k < point->count; k++) {
        free(point->runs[k]);
    }
    free((void *)point->runs);
    free(point->reached);
    *point = (Point){0};
}

/* One attractor at four points in a row. The outer two may be NULL. */
typedef struct {
    const LongRun *runs[4];
    double lengths[3]; /* of the edges between them */
} Stretch;

typedef struct {
    double change;   /* the greatest over any of the three edges */
    double mismatch; /* between the middle edge's and a neighbour's */
} Roughness;

static void measure(const Stretch *stretch, const double values[4], double size,
                    Roughness *roughness) {
    double middle = (values[2] - values[1]) / size;
    roughness->change = larger(fabs(middle), roughness->change);
    if (!stretch->runs[0] && !stretch->runs[3]) {
        roughness->mismatch = larger(fabs(middle), roughness->mismatch);
    }
    for (int edge = 0; edge < 3; edge += 2) {
        if (stretch->runs[edge] && stretch->runs[edge + 1]) {
            double beside = (values[edge + 1] - values[edge]) / size / stretch->lengths[edge];
            roughness->change = larger(fabs(beside), roughness->change);
            roughness->mismatch = larger(fabs(beside - middle), roughness->mismatch);
        }
    }
}

/* Measures the field at `offset` in each attractor, against the greatest of its sizes or `size`. */
static void measure_field(const Stretch *stretch, size_t offset, double size,
                          Roughness *roughness) {
    double values[4] = {0};
    for (int k = 0; k < 4; k++) {
        if (stretch->runs[k]) {
            memcpy(&values[k], (const char *)stretch->runs[k] + offset, sizeof(double));
            size = larger(fabs(values[k]), size);
        }
    }
    measure(stretch, values, size, roughness);
}

static bool is_rough(Roughness roughness, double noise) {
    return roughness.mismatch > smooth_share * roughness.change + noise;
}

/* Equilibria are cheap to follow, so a kink in any one variable or in the eigenvalue is enough. */
static bool is_rough_rest(const Stretch *stretch) {
    Roughness eigenvalue = {0};
    measure_field(stretch, offsetof(LongRun, eigenvalue), 0, &eigenvalue);
    bool rough = is_rough(eigenvalue, eigenvalue_noise) ||
                 isnan(stretch->runs[1]->eigenvalue) != isnan(stretch->runs[2]->eigenvalue);
    for (int i = 0; !rough && i < stretch->runs[1]->size; i++) {
        Roughness state = {0};
        measure_field(stretch, long_run_bytes(i) + offsetof(LongRunVariable, state), 0, &state);
        rough = is_rough(state, state_noise);
    }
    return rough;
}

static bool is_rough_cycle(const Stretch *stretch) {
    Roughness roughness = {0};
    measure_field(stretch, offsetof(LongRun, period), 0, &roughness);
    for (int i = 0; i < stretch->runs[1]->size; i++) {
        double size = larger(long_run_magnitude(stretch->runs[1], i),
                             long_run_magnitude(stretch->runs[2], i));
        size_t offsets[] = {offsetof(LongRunVariable, minimum), offsetof(LongRunVariable, maximum),
                            offsetof(LongRunVariable, mean)};
        for (size_t field = 0; size > 0 && field < sizeof offsets / sizeof *offsets; field++) {
            measure_field(stretch, long_run_bytes(i) + offsets[field], size, &roughness);
        }
    }
    return is_rough(roughness, cycle_noise);
}

static bool is_rough_irregular(const Stretch *stretch) {
    double least = irregular_jump;
    for (int edge = 0; edge < 3; edge += 2) {
        if (stretch->runs[edge] && stretch->runs[edge + 1]) {
            double beside = long_run_distance(stretch->runs[edge], stretch->runs[edge + 1]);
            least = larger(irregular_contrast * beside / stretch->lengths[edge], least);
        }
    }
    return long_run_distance(stretch->runs[1], stretch->runs[2]) > least;
}

static bool may_jump(const Stretch *stretch) {
    switch (stretch->runs[1]->outcome) {
    case OUTCOME_EQUILIBRIUM:
        return is_rough_rest(stretch);
    case OUTCOME_CYCLE:
        return long_run_period_ratio(stretch->runs[1], stretch->runs[2]) > M_SQRT2 ||
               is_rough_cycle(stretch);
    default:
        return long_run_is_irregular(stretch->runs[1]) && is_rough_irregular(stretch);
    }
}

/* Unlike the distance, this goes on growing when one variable has changed its sign. */
static double dissimilarity(const LongRun *first, const LongRun *second) {
    double sum = long_run_period_ratio(first, second) - 1;
    for (int i = 0; i < first->size; i++) {
        const LongRunVariable *one = &first->variables[i];
        const LongRunVariable *other = &second->variables[i];
        double size = long_run_magnitude(first, i) + long_run_magnitude(second, i);
        double gap = fabs(one->minimum - other->minimum) + fabs(one->maximum - other->maximum);
        sum += size > 0 && isfinite(gap) ? gap / size : 0;
    }
    return sum;
}

/* The point's attractor in the same region that is most like `run`, or -1. */
static int find_nearest(const Point *point, const LongRun *run) {
    int nearest = -1;
    for (int k = 0; k < point->count; k++) {
        if (long_run_same_region(point->runs[k], run) &&
            (nearest < 0 ||
             dissimilarity(point->runs[k], run) < dissimilarity(point->runs[nearest], run))) {
            nearest = k;
        }
    }
    return nearest;
}

/* The same, if `own`'s attractor is also the most like that one. */
static int find_match(const Point *own, int attractor, const Point *other) {
    int match = find_nearest(other, own->runs[attractor]);
    return match >= 0 && find_nearest(own, other->runs[match]) == attractor ? match : -1;
}

typedef struct {
    const Grid *grid;
    const Point *points;
    Edge edge;
} Screen;

static Stretch find_stretch(const Screen *screen, const int pair[2]) {
    Stretch stretch = {.lengths = {1, 1, 1}};
    Transect transect = edge_transect(screen->grid, &screen->edge);
    for (int end = 0; end < 2; end++) {
        const Point *outer = &screen->points[3 * end];
        stretch.runs[1 + end] = screen->points[1 + end].runs[pair[end]];
        int nearest = find_nearest(outer, stretch.runs[1 + end]);
        if (nearest >= 0) {
            double value = screen->grid->axes[screen->edge.axis].values[outer->rank];
            stretch.runs[3 * end] = outer->runs[nearest];
            stretch.lengths[2 * end] = fabs(transect_place(&transect, value) - end);
        }
    }
    return stretch;
}

/* With a start that reaches both attractors if there is one, else one that reaches the lower. */
void edge_add(const Grid *grid, Edge edge, const Point ends[2], const int pair[2], Records *edges) {
    Edge *added = records_add(edges, NULL);
    *added = edge;
    for (uint64_t start = 0; start < grid->start_count; start++) {
        if (ends[0].reached[start] == pair[0]) {
            added->start = grid->starts[start];
            if (ends[1].reached[start] == pair[1]) {
                break;
            }
        }
    }
    size_t bytes = long_run_bytes(ends[0].runs[0]->size);
    for (int end = 0; end < 2; end++) {
        int match = find_match(&ends[end], pair[end], &ends[!end]);
        added->goes_on[end] = match >= 0 && match != pair[!end];
        memcpy((char *)(added + 1) + end * bytes, ends[end].runs[pair[end]], bytes);
    }
}

/* The attractor at the other end that most of this one's starts reach. */
static int find_successor(const Screen *screen, int end, int attractor) {
    const Point *own = &screen->points[1 + end];
    const Point *other = &screen->points[2 - end];
    uint64_t *votes = memory_allocate((size_t)other->count, sizeof *votes);
    int best = 0;
    for (uint64_t start = 0; start < screen->grid->start_count; start++) {
        int reached = other->reached[start];
        if (own->reached[start] == attractor && reached >= 0 && ++votes[reached] > votes[best]) {
            best = reached;
        }
    }
    free(votes);
    return best;
}

void edge_screen(const Grid *grid, int axis, uint64_t line, const Point points[4], Records *edges) {
    Screen screen = {grid, points, {.line = line, .axis = axis}};
    screen.edge.ranks[0] = points[1].rank;
    screen.edge.ranks[1] = points[2].rank;
    for (int lower = 0; lower < points[1].count; lower++) {
        int pair[] = {lower, find_match(&points[1], lower, &points[2])};
        if (pair[1] < 0) {
            pair[1] = find_successor(&screen, 0, lower);
            edge_add(grid, screen.edge, points + 1, pair, edges);
            continue;
        }
        Stretch stretch = find_stretch(&screen, pair);
        if (may_jump(&stretch)) {
            edge_add(grid, screen.edge, points + 1, pair, edges);
        }
    }
    for (int upper = 0; upper < points[2].count; upper++) {
        if (find_match(&points[2], upper, &points[1]) < 0) {
            int pair[] = {find_successor(&screen, 1, upper), upper};
            bool is_added = find_match(&points[1], pair[0], &points[2]) < 0 &&
                            find_successor(&screen, 0, pair[0]) == upper;
            if (!is_added) {
                edge_add(grid, screen.edge, points + 1, pair, edges);
            }
        }
    }
}
