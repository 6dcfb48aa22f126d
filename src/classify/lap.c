#include "classify/lap.h"

#include "base/compare.h"

void lap_allocate(Lap *lap, int count, Arena *arena) {
    lap->low = arena_allocate(arena, count, sizeof(double));
    lap->high = arena_allocate(arena, count, sizeof(double));
    lap->integral = arena_allocate(arena, count, sizeof(double));
}

void lap_clear(Lap *whole, int count) {
    whole->duration = whole->steps = whole->tolerance = 0;
    for (int variable = 0; variable < count; variable++) {
        whole->low[variable] = INFINITY;
        whole->high[variable] = -INFINITY;
        whole->integral[variable] = 0;
    }
}

void lap_include(Lap *whole, int variable, double coordinate) {
    whole->low[variable] = smaller(coordinate, whole->low[variable]);
    whole->high[variable] = larger(coordinate, whole->high[variable]);
}

void lap_extend(Lap *whole, const Lap *part, int count) {
    whole->duration += part->duration;
    whole->steps += part->steps;
    whole->tolerance = larger(whole->tolerance, part->tolerance);
    for (int variable = 0; variable < count; variable++) {
        lap_include(whole, variable, part->low[variable]);
        lap_include(whole, variable, part->high[variable]);
        whole->integral[variable] += part->integral[variable];
    }
}
