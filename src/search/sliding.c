#include "search/sliding.h"

#include "base/memory.h"
#include "base/scratch.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A sum this far below the size of its terms is what rounding left of zero. */
static const double CANCELLED = 1e-11;

/* STEP(u) and STEP(−u) are the two sides of one surface. */
static Node surface_of(const Graph *graph, Term step) {
    Term guard = graph->terms[step.operand[0]];
    return guard.operation == OPERATION_NEGATE ? guard.operand[0] : step.operand[0];
}

NodeList sliding_surfaces(const Problem *problem) {
    const Graph *graph = problem->system->graph;
    NodeList list = graph_reach(graph, problem->system->rates, problem->count);
    int count = 0;
    for (int place = 0; place < list.count && !problem->model->is_map; place++) {
        Term term = graph->terms[list.nodes[place]];
        if (term.operation != OPERATION_STEP ||
            (term.depends & ~DEPENDS_ON_PARAMETER) != DEPENDS_ON_VARIABLE) {
            continue;
        }
        int known = 0;
        while (known < count && list.nodes[known] != surface_of(graph, term)) {
            known++;
        }
        list.nodes[known] = surface_of(graph, term);
        count += known == count;
    }
    return (NodeList){list.nodes, count};
}

static void rates_on_side(const Problem *problem, Node surface, bool above, Node *rates) {
    Graph *graph = problem->system->graph;
    NodeList list = graph_reach(graph, problem->system->rates, problem->count);
    SCRATCH_OF(Node, image, graph->count);
    for (int place = 0; place < list.count; place++) {
        Node node = list.nodes[place];
        Term term = graph->terms[node];
        if (term.operation == OPERATION_STEP && surface_of(graph, term) == surface) {
            image[node] = (term.operand[0] == surface) == above ? NODE_ONE : NODE_ZERO;
        } else {
            image[node] = term.operand[0] == NODE_NONE ? node : graph_rebuild(graph, term, image);
        }
    }
    for (int i = 0; i < problem->count; i++) {
        rates[i] = image[problem->system->rates[i]];
    }
    free(list.nodes);
}

Problem *sliding_blend(const Problem *problem, Node surface, Arena *arena) {
    Graph *graph = problem->system->graph;
    int count = problem->count;
    Model *model = arena_allocate(arena, 1, sizeof *model);
    *model = (Model){.graph = graph,
                     .variable_count = count + 1,
                     .variable_names = arena_allocate(arena, count + 1, sizeof(char *)),
                     .equations = arena_allocate(arena, count + 1, sizeof(Node)),
                     .parameter_count = problem->model->parameter_count,
                     .phase_periods = arena_allocate(arena, count + 1, sizeof(Node)),
                     .is_total = arena_allocate(arena, count + 1, sizeof(bool))};
    SCRATCH_OF(Node, below, count);
    SCRATCH_OF(Node, above, count);
    SCRATCH(initial, count + 1);
    rates_on_side(problem, surface, false, below);
    rates_on_side(problem, surface, true, above);
    for (int i = 0; i < count; i++) {
        Node jump = graph_subtract(graph, above[i], below[i]);
        model->equations[i] =
            graph_add(graph, below[i], graph_multiply(graph, graph_variable(graph, count), jump));
        model->phase_periods[i] =
            problem->periods[i] > 0 ? graph_constant(graph, problem->periods[i]) : NODE_NONE;
        model->is_total[i] = problem_is_total(problem, i);
        initial[i] = problem->initial[i];
    }
    model->equations[count] = surface;
    model->phase_periods[count] = NODE_NONE;
    initial[count] = 0.5;
    return problem_create(model, problem->parameters, initial);
}

/* The blend's Jacobian is [J b; c 0], where b = f⁺ − f⁻ and c = ∇u. Along the switch the motion has
 * the Jacobian J − b·(c·J)/(c·b), with one more eigenvalue, zero, for the way across. */
static bool along_switch(const double *blended, int count, const int *kept, int size, double across,
                         LinearStability *spectrum) {
    const double *gradient = blended + (size_t)count * (count + 1);
    SCRATCH(matrix, size * size);
    double largest = 0;
    for (int column = 0; column < size; column++) {
        double push = 0;
        for (int row = 0; row < size; row++) {
            push += gradient[kept[row]] * blended[kept[row] * (count + 1) + kept[column]];
        }
        for (int row = 0; row < size; row++) {
            const double *cells = blended + (size_t)kept[row] * (count + 1);
            matrix[row * size + column] = cells[kept[column]] - cells[count] * push / across;
        }
        largest = fmax(largest, fabs(blended[kept[column] * (count + 2)]));
    }
    Eigenvalue *values = spectrum->eigenvalues;
    if (!linear_algebra_eigenvalues(matrix, size, values)) {
        return false;
    }
    int least = 0;
    for (int i = 0; i < size; i++) {
        double modulus = hypot(values[i].real, values[i].imaginary);
        least = modulus < hypot(values[least].real, values[least].imaginary) ? i : least;
        largest = fmax(largest, modulus);
    }
    values[least] = values[size - 1];
    spectrum->eigenvalue_count = size - 1;
    for (int i = 0; i < size - 1; i++) {
        values[i].real = fabs(values[i].real) > CANCELLED * largest ? values[i].real : 0;
    }
    linear_algebra_sort(values, size - 1);
    return true;
}

bool sliding_judge(const Problem *blend, Face *face, const Root *root, LinearStability *spectrum) {
    int count = blend->count - 1;
    double share = root->state[count];
    SCRATCH(jacobian, blend->count * blend->count);
    SCRATCH(magnitudes, blend->count * blend->count);
    SCRATCH_OF(int, kept, count);
    bool finite = face_jacobian(face, 0, root->state, jacobian, magnitudes);
    int size = 0;
    bool jumps = false;
    bool can_leave = false;
    double across = 0;
    double across_magnitude = 0;
    for (int i = 0; i < count; i++) {
        int cell = i * blend->count + count;
        double slope = jacobian[count * blend->count + i];
        if (!problem_is_total(blend, i)) {
            kept[size++] = i;
            jumps |= fabs(jacobian[cell]) > CANCELLED * magnitudes[cell];
            can_leave |=
                slope != 0 && (root->state[i] != 0 || !system_is_population(blend->system, i));
            across += slope * jacobian[cell];
            across_magnitude += fabs(slope) * magnitudes[cell];
        }
    }
    if (!(share > root->blur[count] && share < 1 - root->blur[count]) || !jumps || !can_leave) {
        return false;
    }
    *spectrum = (LinearStability){STABILITY_SINGULAR, "switch", .on_switch = true,
                                  .eigenvalues = memory_allocate(count, sizeof(Eigenvalue))};
    if (finite && !blend->forced && fabs(across) > CANCELLED * across_magnitude &&
        along_switch(jacobian, count, kept, size, across, spectrum)) {
        double highest = spectrum->eigenvalue_count ? spectrum->eigenvalues[0].real : -1;
        spectrum->stability = across > 0 || highest > 0
                                  ? STABILITY_UNSTABLE
                                  : (highest < 0 ? STABILITY_STABLE : STABILITY_NEUTRAL);
    }
    return true;
}
