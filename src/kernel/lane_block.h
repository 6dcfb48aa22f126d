/* A block of lanes for one of a kernel's steppers, and the program's view of a single lane. */
#ifndef ECOSWEEP_KERNEL_LANE_BLOCK_H
#define ECOSWEEP_KERNEL_LANE_BLOCK_H

#include "base/arena.h"
#include "kernel/kernel.h"

#include <stddef.h>
#include <string.h>

typedef struct {
    Lanes lanes;
    const Stepper *stepper;
    int lane_count;
    const Program *rates;
    const Routines *routines;
    Arena arena;
    double *room; /* for the plain evaluator */

} LaneBlock;

/* Every lane starts idle. */
LaneBlock *lane_block_create(const Kernel *kernel, Unit unit, bool fixed_step);
void lane_block_destroy(LaneBlock *block);

typedef struct {
    double *first;
    ptrdiff_t width;
    const LaneLayout *layout;
} Lane;

static inline Lane lane_block_at(const LaneBlock *block, int index) {
    int width = block->stepper->width;
    ptrdiff_t group = (ptrdiff_t)(index / width) * block->lanes.layout.group_size * width;
    return (Lane){block->lanes.memory + group + index % width, width, &block->lanes.layout};
}

static inline double *lane_at(Lane lane, int place) {
    return lane.first + place * lane.width;
}

static inline double *lane_row(Lane lane, int row, int place) {
    return lane_at(lane, lane.layout->record + row * lane.layout->row_size + place);
}

/* From a number in one row to the same in the next. */
static inline ptrdiff_t lane_row_stride(Lane lane) {
    return lane_row(lane, 1, 0) - lane_row(lane, 0, 0);
}

static inline double lane_value(Lane lane, int row, int variable) {
    return *lane_row(lane, row, ROW_STATE + variable);
}

static inline double lane_rate(Lane lane, int row, int variable) {
    return *lane_row(lane, row, ROW_STATE + lane.layout->dimension + variable);
}

static inline double lane_integral(Lane lane, int row, int variable) {
    return *lane_row(lane, row, ROW_STATE + 2 * lane.layout->dimension + variable);
}

static inline double lane_low(Lane lane, int variable) {
    return *lane_at(lane, lane.layout->low + variable);
}

static inline double lane_high(Lane lane, int variable) {
    return *lane_at(lane, lane.layout->high + variable);
}

/* Bit r is set if the variable's rate changes sign in the step that leads to row r, for the rows
 * after `from` and up to `to`. */
static inline uint64_t lane_turns(Lane lane, int variable, int from, int to) {
    uint64_t falls = 0;
    memcpy(&falls, lane_at(lane, lane.layout->falls + variable), sizeof falls);
    return (falls ^ falls << 1) & ((UINT64_C(2) << to) - (UINT64_C(2) << from));
}

/* Leaves a lane still, at a harmless state: overflows in an idle lane would slow the others. */
void lane_idle(Lane lane);

/* Between segments, within one block. The source is left idle. */
void lane_move(Lane target, Lane source);

#endif
