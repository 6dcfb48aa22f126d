#include "classify/workspace.h"

#include "base/memory.h"

#include <stdlib.h>

Workspace *workspace_create(const Kernel *kernel) {
    size_t count = kernel->routines->variable_count;
    size_t steps = kernel->routines->largest_program;
    Workspace *workspace = memory_allocate(1, sizeof *workspace);
    Arena *arena = &workspace->arena;
    workspace->kernel = kernel;
    workspace->algebra = linear_algebra_create((int)count);
    workspace->room = arena_allocate(arena, steps, sizeof(double));
    workspace->magnitudes = arena_allocate(arena, 2 * steps, sizeof(double));
    workspace->point = arena_allocate(arena, count, sizeof(double));
    workspace->rates = arena_allocate(arena, count + count * count, sizeof(double));
    workspace->matrix = arena_allocate(arena, count * count, sizeof(double));
    workspace->eigenvalues = arena_allocate(arena, count, sizeof(Eigenvalue));
    for (int vector = 0; vector < WORKSPACE_VECTORS; vector++) {
        workspace->vectors[vector] = arena_allocate(arena, 3 * count + 1, sizeof(double));
    }
    workspace->rest = (RestPoint){
        .point = arena_allocate(arena, count, sizeof(double)),
        .lost = arena_allocate(arena, count, sizeof(bool)),
        .zeroed = arena_allocate(arena, count, sizeof(bool)),
        .active = arena_allocate(arena, count, sizeof(int)),
        .scale = arena_allocate(arena, count, sizeof(double)),
        .rates = arena_allocate(arena, count + count * count, sizeof(double)),
        .matrix = arena_allocate(arena, count * count, sizeof(double)),
        .eigenvalues = arena_allocate(arena, count, sizeof(Eigenvalue)),
    };
    return workspace;
}

void workspace_destroy(Workspace *workspace) {
    if (workspace) {
        linear_algebra_destroy(workspace->algebra);
        arena_release(&workspace->arena);
        free(workspace);
    }
}
