#include "kernel/elimination.h"

#include <stdint.h>

enum {
    NO_CELL = -1
};

typedef struct {
    Elimination *plan;
    int count;
    int *cells;
    int *in_row; /* cells among the variables not yet eliminated */
    int *in_column;
    bool *done;
} Planner;

static int cell_at(const Planner *planner, int row, int column) {
    int *cell = &planner->cells[(size_t)row * planner->count + column];
    if (*cell == NO_CELL) {
        *cell = planner->plan->cell_count++;
        planner->in_row[row]++;
        planner->in_column[column]++;
    }
    return *cell;
}

static int cheapest_pivot(const Planner *planner) {
    int best = 0;
    int64_t least = INT64_MAX;
    for (int variable = 0; variable < planner->count; variable++) {
        int64_t fill =
            (int64_t)(planner->in_row[variable] - 1) * (planner->in_column[variable] - 1);
        if (!planner->done[variable] && fill < least) {
            least = fill;
            best = variable;
        }
    }
    return best;
}

static Pivot eliminate(const Planner *planner, int variable, Arena *arena) {
    size_t count = planner->count;
    Entry *entry = arena_allocate(arena, planner->in_row[variable] + planner->in_column[variable],
                                  sizeof(Entry));
    Pivot pivot = {variable, cell_at(planner, variable, variable), .below = entry};
    planner->done[variable] = true;
    for (int row = 0; row < planner->count; row++) {
        if (!planner->done[row] && planner->cells[row * count + variable] != NO_CELL) {
            *entry++ = (Entry){row, cell_at(planner, row, variable)};
            planner->in_row[row]--;
        }
    }
    pivot.right = entry;
    for (int column = 0; column < planner->count; column++) {
        if (!planner->done[column] && planner->cells[variable * count + column] != NO_CELL) {
            *entry++ = (Entry){column, cell_at(planner, variable, column)};
            planner->in_column[column]--;
        }
    }
    pivot.end = entry;
    for (const Entry *below = pivot.below; below < pivot.right; below++) {
        for (const Entry *right = pivot.right; right < pivot.end; right++) {
            cell_at(planner, below->variable, right->variable);
        }
    }
    return pivot;
}

const Elimination *elimination_plan(const int *entries, int entry_count, int count, Arena *arena) {
    Pivot *pivots = arena_allocate(arena, count, sizeof(Pivot));
    Planner planner = {arena_allocate(arena, 1, sizeof(Elimination)),
                       count,
                       arena_allocate(arena, (size_t)count * count, sizeof(int)),
                       arena_allocate(arena, count, sizeof(int)),
                       arena_allocate(arena, count, sizeof(int)),
                       arena_allocate(arena, count, sizeof(bool))};
    *planner.plan = (Elimination){pivots, planner.cells, entry_count, 0};
    for (size_t cell = 0; cell < (size_t)count * count; cell++) {
        planner.cells[cell] = NO_CELL;
    }
    for (int entry = 0; entry < entry_count; entry++) {
        cell_at(&planner, entries[entry] / count, entries[entry] % count);
    }
    for (int variable = 0; variable < count; variable++) {
        cell_at(&planner, variable, variable);
    }
    for (int place = 0; place < count; place++) {
        pivots[place] = eliminate(&planner, cheapest_pivot(&planner), arena);
    }
    return planner.plan;
}
