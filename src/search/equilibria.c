#include "search/equilibria.h"

#include "base/memory.h"
#include "search/abundance.h"
#include "search/settle.h"
#include "search/sliding.h"

#include <gsl/gsl_randist.h>
#include <math.h>
#include <stdlib.h>

enum {
    /* Up to so many populations, every subset of them is tried. */
    LINEAR_POPULATION_LIMIT = 16,
    NONLINEAR_POPULATION_LIMIT = 10,
    /* Up to so many, a partial search takes in each pair, and all but each one. */
    PAIR_POPULATION_LIMIT = 32,
    FEWEST_STARTS = 6,
    MOST_STARTS = 400,
    POINTS_ON_A_FACE = 32,
    SETTLING_STEPS = 20000,
    SWITCH_LIMIT = 32, /* each takes a search of its own */
};

/* Starts × faces × variables², which holds a search to a few seconds. */
static const double EFFORT = 1e5;

typedef struct {
    const Problem *problem;
    Face *face;
    gsl_rng *random;
    bool *abundance;
    int *populations;
    int population_count;
    bool *present; /* for each variable: it is on the face being searched */
    double *guess;
    int starts;
    int first; /* the first point of that face in the list */
    bool crowded;
    bool settles; /* the path from the start is worth following */
    Equilibria found;
} Finder;

static bool is_population(const Finder *finder, int i) {
    return system_is_population(finder->problem->system, i);
}

static bool is_same(const Finder *finder, const Root *first, const Root *second) {
    bool both_extend = first->dimension > 0 && first->dimension == second->dimension;
    for (int i = 0; i < finder->problem->count; i++) {
        double size = fmax(fabs(first->state[i]), fabs(second->state[i]));
        /* Where the rank is short, the blur leaves out the direction that matters most. */
        double slack = first->regular && second->regular
                           ? 1e-10 * size + fmin(first->blur[i] + second->blur[i], 1e-3 * size)
                           : 1e-4 * fmax(size, 1e-3 * finder->problem->scales[i]);
        bool other_face =
            is_population(finder, i) && (first->state[i] == 0) != (second->state[i] == 0);
        if (other_face ||
            (!both_extend && fabs(problem_difference(finder->problem, i, first->state[i],
                                                     second->state[i])) > slack)) {
            return false;
        }
    }
    return true;
}

static ListedPoint point_create(const Finder *finder, const Root *root) {
    const Problem *problem = finder->problem;
    ListedPoint point = {.root = *root, .feasible = true, .count = problem->count};
    point.root.state = memory_copy(root->state, problem->count, sizeof(double));
    point.root.blur = memory_copy(root->blur, problem->count, sizeof(double));
    for (int i = 0; i < problem->count; i++) {
        point.feasible &= !finder->abundance[i] || root->state[i] >= 0;
        point.species += is_population(finder, i) && root->state[i] != 0;
        point.distance += fabs(root->state[i] - problem->initial[i]) / problem->scales[i];
    }
    return point;
}

static void point_release(ListedPoint *point) {
    free(point->root.state);
    free(point->root.blur);
    free(point->spectrum.eigenvalues);
}

static void append(Equilibria *found, ListedPoint point) {
    found->points = memory_resize(found->points, found->count + 1, sizeof point);
    found->points[found->count++] = point;
}

/* Of a line, the point kept is a feasible one, and if it can be the one that the start tends to. */
static void add(Finder *finder, const Root *root, bool settled) {
    Equilibria *found = &finder->found;
    ListedPoint point = point_create(finder, root);
    ListedPoint *farthest = &point;
    for (int index = settled ? 0 : finder->first; index < found->count; index++) {
        ListedPoint *known = &found->points[index];
        if (is_same(finder, &known->root, root)) {
            bool better = root->dimension > 0 && point.feasible && (settled || !known->feasible);
            point_release(better ? known : &point);
            *known = better ? point : *known;
            return;
        }
        farthest = known->distance > farthest->distance ? known : farthest;
    }
    if (!settled && found->count - finder->first == POINTS_ON_A_FACE) {
        finder->crowded = true;
        point_release(farthest);
        *farthest = point;
        return;
    }
    append(found, point);
}

/* Far out, a saturating rate is flat to within rounding, which looks like a line of equilibria. */
static bool belongs(const Finder *finder, const Root *root) {
    bool suspect = !root->regular && !face_is_linear(finder->face);
    for (int i = 0; i < finder->problem->count; i++) {
        double size = fabs(root->state[i]) / finder->problem->scales[i];
        bool population = is_population(finder, i) && finder->present[i];
        if ((population && size == 0) || (suspect && (size > 1e6 || (population && size < 1e-6)))) {
            return false;
        }
    }
    return true;
}

/* Start 0 is the problem's own, start 1 has every other variable at zero, and the rest are spread
 * ever wider around it. Even ones keep their signs, which finds feasible points most surely. */
static bool try_start(Finder *finder, int start) {
    static const double decades[] = {0.5, 1, 16, 2, 4, 8, 0.2};
    const Problem *problem = finder->problem;
    double spread = start < 2 ? 0 : decades[start / 2 % (sizeof decades / sizeof *decades)];
    double together = gsl_ran_gaussian(finder->random, spread);
    for (int i = 0; i < problem->count; i++) {
        double apart = gsl_ran_gaussian(finder->random, start % 3 ? fmin(spread, 1) : spread);
        bool either_sign = start >= 2 && (!finder->abundance[i] || start % 4 == 3);
        bool negative =
            either_sign ? gsl_rng_uniform_int(finder->random, 2) == 0 : problem->initial[i] < 0;
        bool zero = !finder->present[i] ||
                    (!is_population(finder, i) && start < 2 && (start || problem->initial[i] == 0));
        double size = problem->scales[i] * pow(10, together + apart);
        finder->guess[i] = zero ? 0 : negative ? -size : size;
        if (problem->periods[i] > 0) {
            finder->guess[i] =
                start ? problem->periods[i] * gsl_rng_uniform(finder->random) : problem->initial[i];
        }
    }
    const Root *root = face_find_root(finder->face, finder->guess, start % 2 == 0);
    if (root && belongs(finder, root)) {
        add(finder, root, false);
    }
    return root != NULL;
}

static void search_face(Finder *finder) {
    finder->first = finder->found.count;
    if (face_is_linear(finder->face)) {
        /* A regular system has one solution. A singular one has none, or a line to look along. */
        bool solvable = try_start(finder, 1);
        for (int start = 0; solvable && !face_began_regular(finder->face) && start < 16 &&
                            !(start && finder->found.count > finder->first &&
                              finder->found.points[finder->first].feasible);
             start += 2) {
            try_start(finder, start);
        }
        return;
    }
    for (int start = 0; start < finder->starts; start++) {
        try_start(finder, start);
    }
}

static void search_every_face(Finder *finder) {
    for (unsigned subset = 0; subset < 1U << finder->population_count; subset++) {
        for (int place = 0; place < finder->population_count; place++) {
            finder->present[finder->populations[place]] = (subset >> place) & 1;
        }
        search_face(finder);
    }
}

/* The face of the populations at two places, where -1 is none; or of all the others. */
static void search_pair(Finder *finder, int first, int second, bool others) {
    for (int place = 0; place < finder->population_count; place++) {
        finder->present[finder->populations[place]] = (place == first || place == second) != others;
    }
    search_face(finder);
}

static void search_some_faces(Finder *finder) {
    bool pairs = finder->population_count <= PAIR_POPULATION_LIMIT;
    for (int first = -1; first < finder->population_count; first++) {
        search_pair(finder, first, -1, false);
        if (pairs || first < 0) {
            search_pair(finder, first, -1, true);
        }
        for (int second = 0; pairs && second < first; second++) {
            search_pair(finder, first, second, false);
        }
    }
}

static int compare_points(const void *first_pointer, const void *second_pointer) {
    const ListedPoint *first = first_pointer;
    const ListedPoint *second = second_pointer;
    int order = first->feasible != second->feasible ? second->feasible - first->feasible
                                                    : first->species - second->species;
    for (int i = 0; order == 0 && first->species > 0 && i < first->count; i++) {
        order = (first->root.state[i] == 0) - (second->root.state[i] == 0);
    }
    for (int i = 0; order == 0 && i < first->count; i++) {
        order = (first->root.state[i] > second->root.state[i]) -
                (first->root.state[i] < second->root.state[i]);
    }
    return order;
}

static bool has_continuum(const Equilibria *found, bool among_infeasible) {
    for (int index = 0; index < found->count; index++) {
        const ListedPoint *point = &found->points[index];
        if (point->root.dimension > 0 && (point->feasible || among_infeasible)) {
            return true;
        }
    }
    return false;
}

static Thoroughness search(Finder *finder, bool list_infeasible) {
    const Problem *problem = finder->problem;
    bool linear = face_is_linear(finder->face);
    int count = finder->population_count;
    bool every = count <= (linear ? LINEAR_POPULATION_LIMIT : NONLINEAR_POPULATION_LIMIT);
    double faces = every ? ldexp(1, count) : count * count / 2.0;
    double starts = EFFORT / (faces * problem->count * problem->count);
    finder->starts = (int)fmin(fmax(starts, FEWEST_STARTS), MOST_STARTS);
    if (every) {
        search_every_face(finder);
    } else {
        search_some_faces(finder);
    }
    if (finder->settles && (!every || !linear || has_continuum(&finder->found, false))) {
        int64_t steps = SETTLING_STEPS / (1 + problem->count / 16);
        const Root *limit = settle_find(problem, finder->face, steps);
        if (limit) {
            add(finder, limit, true);
        }
    }
    if (!every) {
        return SEARCH_PARTIAL;
    }
    if (!linear) {
        return finder->crowded ? SEARCH_CROWDED : SEARCH_STARTS;
    }
    return has_continuum(&finder->found, list_infeasible) ? SEARCH_CONTINUUM : SEARCH_COMPLETE;
}

static Finder finder_create(const Problem *problem) {
    Finder finder = {
        .problem = problem,
        .face = face_create(problem),
        .random = gsl_rng_alloc(gsl_rng_mt19937),
        .populations = memory_allocate(problem->count, sizeof(int)),
        .present = memory_allocate(problem->count, sizeof(bool)),
        .guess = memory_allocate(problem->count, sizeof(double)),
    };
    finder.abundance = abundance_find(problem, finder.random);
    for (int i = 0; i < problem->count; i++) {
        finder.present[i] = true;
        if (is_population(&finder, i)) {
            finder.populations[finder.population_count++] = i;
        }
    }
    return finder;
}

/* All but what it has found. */
static void finder_release(Finder *finder) {
    free(finder->guess);
    free(finder->present);
    free(finder->populations);
    free(finder->abundance);
    gsl_rng_free(finder->random);
    face_destroy(finder->face);
}

static void search_switch(Finder *finder, Node surface) {
    Arena arena = {0};
    Problem *blend = sliding_blend(finder->problem, surface, &arena);
    Finder blended = finder_create(blend);
    search(&blended, true);
    Equilibria *found = &finder->found;
    for (int index = 0; index < blended.found.count; index++) {
        const Root *root = &blended.found.points[index].root;
        ListedPoint point = point_create(finder, root);
        bool rests = sliding_judge(blend, blended.face, root, &point.spectrum);
        for (int known = 0; rests && known < found->count; known++) {
            rests = root->dimension > 0 || !is_same(finder, &found->points[known].root, root);
        }
        if (rests) {
            append(found, point);
        } else {
            point_release(&point);
        }
    }
    equilibria_release(&blended.found);
    finder_release(&blended);
    problem_destroy(blend);
    arena_release(&arena);
}

bool equilibria_apply(const Model *model, Error *error) {
    if (problem_is_large_community(model)) {
        return error_set(error, STATUS_FAILED,
                         "a community of %d variables is too large to search, and the limit is %d; "
                         "`ecosweep run` gives the equilibrium that the start tends to",
                         model->variable_count, PROBLEM_COMMUNITY_LIMIT);
    }
    return model->event_count == 0 ||
           error_set(error, STATUS_FAILED,
                     "this model has events, so a point where its equations rest need not stay at "
                     "rest; `ecosweep run` finds its long run, and with `events` taken out of the "
                     "file this lists the equilibria between them");
}

Equilibria equilibria_find(const Problem *problem, bool list_infeasible) {
    Finder finder = finder_create(problem);
    finder.settles = true;
    Thoroughness how = search(&finder, list_infeasible);
    NodeList surfaces = sliding_surfaces(problem);
    for (int place = 0; place < surfaces.count && place < SWITCH_LIMIT; place++) {
        search_switch(&finder, surfaces.nodes[place]);
    }
    free(surfaces.nodes);
    Equilibria found = finder.found;
    found.search = how;
    if (found.count > 0) {
        qsort(found.points, found.count, sizeof(ListedPoint), compare_points);
    }
    while (!list_infeasible && found.count > 0 && !found.points[found.count - 1].feasible) {
        point_release(&found.points[--found.count]);
        found.left_out++;
    }
    for (int index = 0; index < found.count; index++) {
        ListedPoint *point = &found.points[index];
        if (!point->spectrum.on_switch) {
            point->spectrum = stability_judge(problem, finder.face, &point->root);
        }
    }
    finder_release(&finder);
    return found;
}

void equilibria_release(Equilibria *equilibria) {
    for (int index = 0; index < equilibria->count; index++) {
        point_release(&equilibria->points[index]);
    }
    free(equilibria->points);
    *equilibria = (Equilibria){0};
}
