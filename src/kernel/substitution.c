#include "kernel/substitution.h"

#include "kernel/elimination.h"

/* Beyond this the compiler is slow, and the stepper's own loops are long enough to run well. */
enum {
    MOST_CELLS = 1000
};

static void write_update(Text *source, int target, int cell, int known) {
    text_append(source, "    part%d = vector_fused(-matrix[%d], part%d, part%d);\n", target, cell,
                known, target);
}

static void write_solve(Text *source, const Elimination *plan, int count) {
    text_append(source, "#define MODEL_SOLVE model_solve\nstatic __attribute__((noinline)) void "
                        "model_solve(const Vector *restrict matrix, Vector *restrict vector) {\n");
    for (int variable = 0; variable < count; variable++) {
        text_append(source, "    Vector part%d = vector[%d];\n", variable, variable);
    }
    const Pivot *pivot = plan->pivots;
    for (; pivot < plan->pivots + count; pivot++) {
        for (const Entry *below = pivot->below; below < pivot->right; below++) {
            write_update(source, below->variable, below->cell, pivot->variable);
        }
    }
    while (pivot-- > plan->pivots) {
        int own = pivot->variable;
        for (const Entry *right = pivot->right; right < pivot->end; right++) {
            write_update(source, own, right->cell, right->variable);
        }
        text_append(source, "    vector[%d] = part%d *= matrix[%d];\n", own, own, pivot->cell);
    }
    text_append(source, "}\n");
}

void substitution_write(Text *source, const Routines *routines) {
    Arena arena = {0};
    const Elimination *plan = elimination_plan(routines->slope_places, routines->slope_count,
                                               routines->variable_count, &arena);
    if (plan->cell_count <= MOST_CELLS) {
        write_solve(source, plan, routines->variable_count);
    }
    arena_release(&arena);
}
