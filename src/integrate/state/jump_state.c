#include "integrate/state/jump_state.h"

#include "dynamics/jumps/timetable.h"

static size_t changing_inputs(const Dynamics *dynamics) {
    return dynamics->count + 2 * (size_t)dynamics->routines->jumps->guard_count;
}

void jump_state_allocate(JumpState *jumps, const Dynamics *dynamics, Arena *arena) {
    *jumps = (JumpState){.next_time = INFINITY, .open_time = NAN};
    if (!dynamics->routines->jumps) {
        return;
    }
    size_t count = dynamics->count;
    size_t guards = dynamics->routines->jumps->guard_count;
    jumps->last = (Jump){arena_numbers(arena, count), arena_numbers(arena, 2 * count),
                         arena_numbers(arena, count), .rates = arena_numbers(arena, count)};
    jumps->crossed = arena_allocate(arena, guards, sizeof(int8_t));
    jumps->edges = arena_allocate(arena, guards, sizeof(int8_t));
    jumps->left_edges = arena_allocate(arena, guards, sizeof(int8_t));
    jumps->left_inputs = arena_numbers(arena, changing_inputs(dynamics));
    jumps->wrapped = arena_numbers(arena, count);
    jumps->open_values = arena_numbers(arena, count);
    jumps->piles = arena_allocate(arena, 2 * guards, sizeof(Pile));
}

void jump_state_leave(JumpState *jumps, const Dynamics *dynamics) {
    if (dynamics->routines->jumps) {
        memcpy(jumps->left_inputs, dynamics->signs, changing_inputs(dynamics) * sizeof(double));
        memcpy(jumps->left_edges, jumps->edges, dynamics->routines->jumps->guard_count);
        jumps->left_next_time = jumps->next_time;
    }
}

void jump_state_return(JumpState *jumps, Dynamics *dynamics) {
    if (dynamics->routines->jumps) {
        memcpy(dynamics->signs, jumps->left_inputs, changing_inputs(dynamics) * sizeof(double));
        memcpy(jumps->edges, jumps->left_edges, dynamics->routines->jumps->guard_count);
        jumps->next_time = jumps->left_next_time;
        modes_update(dynamics);
    }
}

void jump_state_adopt(JumpState *jumps, const Dynamics *dynamics) {
    for (int pile = 0;
         dynamics->routines->jumps && pile < 2 * dynamics->routines->jumps->guard_count; pile++) {
        jumps->piles[pile].last_time = NAN;
    }
}

/* Marks the events whose conditions hold, and the variables that have fallen to their thresholds.
 */
static void list_triggers(const Dynamics *dynamics, double *triggers) {
    const Jumps *jumps = dynamics->routines->jumps;
    SCRATCH(values, jumps->conditions->step_count);
    program_evaluate(jumps->conditions, dynamics->inputs, 0, dynamics->peak, values, triggers);
    for (int guard = 0; guard < jumps->guard_count; guard++) {
        triggers[jumps->event_count + guard] = jumps->guards[guard].kind == GUARD_THRESHOLD &&
                                               modes_of(dynamics)[guard] == THRESHOLD_HELD;
    }
}

void jump_state_place(JumpState *jumps, Dynamics *dynamics, double time, const double *point,
                      bool stays_on_edges) {
    if (!dynamics->routines->jumps) {
        return;
    }
    int trigger_count =
        dynamics->routines->jumps->event_count + dynamics->routines->jumps->guard_count;
    bool has_triggers = dynamics->routines->jumps->has_located_guards;
    SCRATCH(before, trigger_count);
    SCRATCH(after, trigger_count);
    SCRATCH_GUARDS(kept, dynamics);
    if (has_triggers) {
        list_triggers(dynamics, before);
        modes_guards(dynamics, time, point, NULL, 0, kept);
    }
    /* A point beside a sliding surface has to find its own way there. */
    for (int guard = 0; guard < dynamics->routines->jumps->guard_count; guard++) {
        if (!stays_on_edges || !jumps->edges[guard] || modes_pulls(dynamics)[guard] > 0) {
            jumps->edges[guard] = 0;
            kept[guard] = NAN;
        }
    }
    jumps->next_time =
        smaller(modes_resolve(dynamics, time, point, kept, false), timetable_next(dynamics, time));
    jumps->passed_a_trigger = false;
    if (has_triggers) {
        list_triggers(dynamics, after);
    }
    for (int trigger = 0; has_triggers && trigger < trigger_count; trigger++) {
        jumps->passed_a_trigger |= after[trigger] > before[trigger];
    }
}

void jump_state_schedule(JumpState *jumps, const Dynamics *dynamics, double time) {
    if (dynamics->routines->jumps) {
        jumps->next_time = smaller(jumps->next_time, timetable_next(dynamics, time));
    }
}
