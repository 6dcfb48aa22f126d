#include "kernel/lane_block.h"

#include "base/memory.h"
#include "kernel/elimination.h"

#include <math.h>
#include <stdlib.h>

static void evaluate(void *context, const double *constants, double time, const double *state,
                     double *rates) {
    const LaneBlock *block = context;
    program_evaluate(block->rates, constants, time, state, block->room, rates);
}

static void evaluate_stiff(void *context, StiffRoutine routine, const double *constants,
                           double time, const double *point, double *results) {
    static const Routine routines[] = {ROUTINE_HELD_RATES, ROUTINE_SLOPES, ROUTINE_POINT_TANGENT};
    const LaneBlock *block = context;
    program_evaluate(block->routines->programs[routines[routine]], constants, time, point,
                     block->room, results);
}

static void evaluate_series(void *context, const double *constants, double time,
                            const double *state, double *terms) {
    const LaneBlock *block = context;
    program_evaluate(block->routines->programs[ROUTINE_SERIES_TERMS], constants, time, state,
                     block->room, terms);
}

static void prepare_for_stiffness(LaneBlock *block, const Kernel *kernel) {
    const Routines *routines = kernel->routines;
    Lanes *lanes = &block->lanes;
    lanes->tangent_rates = kernel->steppers[UNIT_POINT_STEPPER]->rates;
    lanes->elimination = elimination_plan(routines->slope_places, routines->slope_count,
                                          routines->variable_count, &block->arena);
    size_t vectors =
        lanes->elimination->cell_count + (size_t)STIFF_WORK_VECTORS * routines->variable_count;
    lanes->work = arena_adopt(
        &block->arena, memory_allocate_aligned(vectors * block->stepper->width, sizeof(double)));
}

void lane_idle(Lane lane) {
    *lane_at(lane, LANE_ALLOWANCE) = 0;
    *lane_at(lane, LANE_TIME) = 0;
    for (int place = LANE_STATE; place < lane.layout->low; place++) {
        bool is_tangent =
            place >= LANE_STATE + lane.layout->variable_count && place < lane.layout->floor;
        *lane_at(lane, place) = !is_tangent;
    }
}

void lane_move(Lane target, Lane source) {
    for (int place = 0; place < source.layout->record; place++) {
        *lane_at(target, place) = *lane_at(source, place);
    }
    lane_idle(source);
}

LaneBlock *lane_block_create(const Kernel *kernel, Unit unit, bool fixed_step) {
    const Routines *routines = kernel->routines;
    Routine routine = source_rates(unit);
    LaneBlock *block = memory_allocate(1, sizeof *block);
    block->stepper = kernel->steppers[unit];
    block->lane_count = block->stepper->width * block->stepper->groups;
    block->rates = routines->programs[routine];
    block->routines = routines;
    block->room = memory_allocate(routines->largest_program, sizeof(double));
    LaneLayout layout = lane_layout(routines->variable_count, block->rates->output_count,
                                    source_constant_count(routines, unit));
    block->lanes = (Lanes){
        .memory =
            memory_allocate_aligned((size_t)layout.group_size * block->lane_count, sizeof(double)),
        .layout = layout,
        .is_map = routines->is_map,
        .fixed_step = fixed_step,
        .checks_defect = source_checks_defect(routines, unit),
        .has_cutoffs = routines->has_cutoffs,
        .holds_point = unit >= UNIT_POINT_STEPPER,
        .is_population = routines->is_population,
        .evaluate = evaluate,
        .context = block,
        .evaluate_series = evaluate_series,
        .rows_in_step = 1,
        .evaluate_stiff = evaluate_stiff,
    };
    if (unit == UNIT_STIFF_STEPPER) {
        prepare_for_stiffness(block, kernel);
    }
    for (int index = 0; index < block->lane_count; index++) {
        Lane lane = lane_block_at(block, index);
        for (int place = 0; place < layout.record; place++) {
            *lane_at(lane, place) = 1;
        }
        lane_idle(lane);
    }
    return block;
}

void lane_block_destroy(LaneBlock *block) {
    if (block) {
        free(block->lanes.memory);

        arena_release(&block->arena);
        free(block->room);
        free(block);
    }
}
