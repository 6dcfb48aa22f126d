#include "classify/observe/lyapunov.h"

#include "thresholds/aperiodic.h"

#include <limits.h>
#include <math.h>

void lyapunov_allocate(Lyapunov *lyapunov, const Returns *returns, Arena *arena) {
    lyapunov->returns = returns;
    lyapunov->scale = arena_numbers(arena, returns->dynamics->count);
    lyapunov->lowest = arena_numbers(arena, returns->dynamics->count);
    lyapunov->highest = arena_numbers(arena, returns->dynamics->count);
    for (int block = 0; block < LYAPUNOV_BLOCKS; block++) {
        interval_allocate(&lyapunov->blocks[block], returns->dynamics->count, arena);
    }
}

void lyapunov_begin(Lyapunov *lyapunov) {
    lyapunov->started = false;
    lyapunov->first_interval = lyapunov->returns->intervals + RETURNS_BEFORE_TANGENT;
}

bool lyapunov_has_time(const Lyapunov *lyapunov) {
    const Returns *returns = lyapunov->returns;
    const SolverSettings *solver = returns->section->stepping->solver;
    bool may_rest = returns->dynamics->forcing.kind == FORCING_QUASIPERIODIC;
    double needed = RETURNS_BEFORE_REVIEW * (may_rest ? 1 : 1 + TORUS_WINDOWS * solver->patience);
    return solver->end_time == 0 ||
           solver->end_time - returns_time(returns, 0) >= needed * returns_mean_duration(returns);
}

void lyapunov_start(Lyapunov *lyapunov, double *tangent) {
    const Dynamics *dynamics = lyapunov->returns->dynamics;
    for (int variable = 0; variable < dynamics->count; variable++) {
        lyapunov->scale[variable] = dynamics_scale(dynamics, variable);
        /* Uneven, so that it does not lie along a symmetry of the model. */
        tangent[variable] =
            dynamics_has(dynamics, variable) * lyapunov->scale[variable] * cos(2.4 * variable);
    }
    lyapunov->started = true;
    lyapunov->number++;
    lyapunov->block_count = 0;
    lyapunov->block_is_open = false;
    lyapunov->block_steps =
        SEGMENT_STEPS * ceil(larger(lyapunov->returns->section->last.steps, 1) / SEGMENT_STEPS);
}

void lyapunov_plan_for(Lyapunov *lyapunov, double returns) {
    double steps = returns * lyapunov->returns->section->last.steps / LYAPUNOV_BLOCKS;
    lyapunov->block_steps =
        larger(lyapunov->block_steps, SEGMENT_STEPS * floor(steps / SEGMENT_STEPS));
}

static void merge_blocks(Lyapunov *lyapunov, int count) {
    for (int block = 0; block < LYAPUNOV_BLOCKS / 2; block++) {
        Interval spare = lyapunov->blocks[block];
        lyapunov->blocks[block] = lyapunov->blocks[2 * block];
        lyapunov->blocks[2 * block] = spare;
        interval_extend(&lyapunov->blocks[block], &lyapunov->blocks[2 * block + 1], count);
        lyapunov->log_growth[block] =
            lyapunov->log_growth[2 * block] + lyapunov->log_growth[2 * block + 1];
    }
    lyapunov->block_count = LYAPUNOV_BLOCKS / 2;
    lyapunov->block_steps *= 2;
}

static void open_block(Lyapunov *lyapunov, int count) {
    interval_clear(&lyapunov->blocks[lyapunov->block_count], count);
    lyapunov->log_growth[lyapunov->block_count] = 0;
    lyapunov->block_is_open = true;
    for (int variable = 0; variable < count; variable++) {
        lyapunov->lowest[variable] = INFINITY;
        lyapunov->highest[variable] = -INFINITY;
    }
}

static void close_block(Lyapunov *lyapunov, const Dynamics *dynamics) {
    Interval *block = &lyapunov->blocks[lyapunov->block_count++];
    for (int variable = 0; variable < dynamics->count; variable++) {
        double low = lyapunov->lowest[variable];
        double high = lyapunov->highest[variable];
        if (low <= high) {
            interval_include(block, variable, dynamics_coordinate(dynamics, variable, low));
            interval_include(block, variable, dynamics_coordinate(dynamics, variable, high));
        }
    }
}

void lyapunov_include(Lyapunov *lyapunov, const Summary *summary) {
    const Dynamics *dynamics = lyapunov->returns->dynamics;
    if (lyapunov->block_count == LYAPUNOV_BLOCKS) {
        merge_blocks(lyapunov, dynamics->count);
    }
    Interval *block = &lyapunov->blocks[lyapunov->block_count];
    if (!lyapunov->block_is_open) {
        open_block(lyapunov, dynamics->count);
    }
    block->duration += summary->duration;
    block->steps += summary->rows;
    double *low = summary->holds_point ? block->low : lyapunov->lowest;
    double *high = summary->holds_point ? block->high : lyapunov->highest;
    for (int variable = 0; variable < dynamics->count; variable++) {
        low[variable] = smaller(low[variable], summary->low[variable * summary->stride]);
        high[variable] = larger(high[variable], summary->high[variable * summary->stride]);
        block->integral[variable] += summary_integral(summary, dynamics, variable);
    }
}

int lyapunov_rows_to_go(const Lyapunov *lyapunov) {
    double taken = lyapunov->block_is_open ? lyapunov->blocks[lyapunov->block_count].steps : 0;
    return (int)smaller(lyapunov->block_steps - taken, INT_MAX);
}

bool lyapunov_follow(Lyapunov *lyapunov, const Segment *segment) {
    Summary summary = segment_summary(segment);
    lyapunov_include(lyapunov, &summary);
    Interval *block = &lyapunov->blocks[lyapunov->block_count];
    lyapunov->log_growth[lyapunov->block_count] += segment->log_growth;
    for (int variable = 0; variable < segment->dynamics->count; variable++) {
        interval_include_trough(block, segment, lyapunov->returns->section->stepping, variable);
    }
    lyapunov->block_is_open = block->steps < lyapunov->block_steps;
    if (!lyapunov->block_is_open) {
        close_block(lyapunov, segment->dynamics);
    }
    return !lyapunov->block_is_open && lyapunov->block_count > LYAPUNOV_BLOCKS / 2 &&
           lyapunov->block_count % BLOCKS_BETWEEN_REVIEWS == 0 &&
           lyapunov_returns(lyapunov) >= RETURNS_BEFORE_REVIEW;
}

Span lyapunov_span(const Lyapunov *lyapunov, int first, int end) {
    Span span = {first, end, 0, 0, 0};
    for (int block = first; block < end; block++) {
        span.duration += lyapunov->blocks[block].duration;
        span.log_growth += lyapunov->log_growth[block];
    }
    for (int block = first; block < end; block++) {
        double miss = lyapunov->log_growth[block] -
                      span.log_growth * lyapunov->blocks[block].duration / span.duration;
        span.error += miss * miss;
    }
    span.error = sqrt(span.error);
    return span;
}
