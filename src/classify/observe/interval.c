#include "classify/observe/interval.h"

#include <math.h>

void interval_allocate(Interval *interval, int count, Arena *arena) {
    interval->low = arena_numbers(arena, count);
    interval->high = arena_numbers(arena, count);
    interval->integral = arena_numbers(arena, count);
}

void interval_clear(Interval *interval, int count) {
    interval->duration = interval->steps = interval->tolerance = 0;
    for (int variable = 0; variable < count; variable++) {
        interval->low[variable] = INFINITY;
        interval->high[variable] = -INFINITY;
        interval->integral[variable] = 0;
    }
}

void interval_extend(Interval *whole, const Interval *part, int count) {
    whole->duration += part->duration;
    whole->steps += part->steps;
    whole->tolerance = larger(whole->tolerance, part->tolerance);
    for (int variable = 0; variable < count; variable++) {
        interval_include(whole, variable, part->low[variable]);
        interval_include(whole, variable, part->high[variable]);
        whole->integral[variable] += part->integral[variable];
    }
}

void interval_copy(Interval *copy, const Interval *interval, int count) {
    interval_clear(copy, count);
    interval_extend(copy, interval, count);
}
