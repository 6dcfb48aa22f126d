#include "classify/watch.h"

#include "classify/classify.h"
#include "classify/instance.h"
#include "classify/verdict.h"

enum {
    LAPS_BEFORE_WATCH = 32,
    REVIEW_EVERY = 4, /* blocks */
};

/* Chaos may be a transient, so it must last this long, times solver.patience. */
static const double chaos_laps = 600;
static const double chaos_stretch = 60;

static const double torus_laps = 96;

/* The tangent of a torus wanders by less than this, in e-folds. */
static const double torus_stretch = 10;

void watch_allocate(Watch *watch, int count, Arena *arena) {
    for (int block = 0; block < WATCH_BLOCKS; block++) {
        lap_allocate(&watch->blocks[block], count, arena);
    }
    watch->scale = arena_allocate(arena, count, sizeof(double));
    watch->lost = arena_allocate(arena, count, sizeof(bool));
    watch->growth_rates = arena_allocate(arena, count, sizeof(double));
}

void watch_begin(Instance *instance) {
    instance->watch.started = false;
    instance->watch.first_lap = instance->returns.laps + LAPS_BEFORE_WATCH;
    instance->course.place.has_tangent = false;
}

void watch_interrupt(Instance *instance) {
    if (instance->watch.started || instance->watch.first_lap < instance->returns.laps + 8) {
        watch_begin(instance);
    }
}

static void open_block(Instance *instance) {
    Watch *watch = &instance->watch;
    lap_clear(&watch->blocks[watch->block_count], instance->count);
    watch->stretches[watch->block_count] = 0;
}

void watch_consider(Instance *instance, const Burst *burst) {
    Watch *watch = &instance->watch;
    bool steps_as_written = instance->solver->step > 0 && instance->solver->end_time > 0;
    if (watch->started || instance->returns.laps < watch->first_lap ||
        planar_cycle_applies(instance) || steps_as_written) {
        return;
    }
    course_mark(instance, burst, BURST_STEPS);
    instance->course.moved = instance->course.place.has_tangent = watch->started = true;
    for (int variable = 0; variable < instance->count; variable++) {
        watch->scale[variable] = instance_scale(instance, variable);
        watch->lost[variable] = false;
        /* Uneven, so that it does not lie along a symmetry of the model. */
        instance->course.place.point[instance->count + variable] =
            instance_has(instance, variable) * watch->scale[variable] * cos(2.4 * variable);
    }
    watch->block_count = 0;
    watch->block_steps = BURST_STEPS * ceil(instance->section.last.steps / BURST_STEPS);
    open_block(instance);
    torus_begin(&instance->torus);
    section_abandon_lap(instance);
    returns_forget(instance);
}

double watch_tangent_squared(const Instance *instance, const Burst *burst, const double *tangent) {
    double squares = 0;
    for (int variable = 0; variable < instance->count; variable++) {
        double part = tangent[variable * burst->lane.width] / instance->watch.scale[variable];
        squares += part * part;
    }
    return squares;
}

static double rescale_tangent(const Instance *instance, const Burst *burst) {
    double *tangent = lane_at(burst->lane, LANE_STATE + instance->count);
    ptrdiff_t width = burst->lane.width;
    double length = sqrt(watch_tangent_squared(instance, burst, tangent));
    for (int variable = 0; length > 0 && variable < instance->count; variable++) {
        tangent[variable * width] /= length;
    }
    return length > 0 ? log(length) : 0;
}

static void merge_blocks(Instance *instance) {
    Watch *watch = &instance->watch;
    for (int block = 0; block < WATCH_BLOCKS / 2; block++) {
        Lap spare = watch->blocks[block];
        watch->blocks[block] = watch->blocks[2 * block];
        watch->blocks[2 * block] = spare;
        lap_extend(&watch->blocks[block], &watch->blocks[2 * block + 1], instance->count);
        watch->stretches[block] = watch->stretches[2 * block] + watch->stretches[2 * block + 1];
    }
    watch->block_count = WATCH_BLOCKS / 2;
    watch->block_steps *= 2;
}

/* What a run of blocks shows. The first eighth of the watch is left out as a transient. */
typedef struct {
    int first;
    int end;
    double duration;
    double stretch;
    double error; /* the standard error of the stretch */
} Span;

static Span span_of(const Watch *watch, int first, int end) {
    Span span = {first, end, 0, 0, 0};
    for (int block = first; block < end; block++) {
        span.duration += watch->blocks[block].duration;
        span.stretch += watch->stretches[block];
    }
    for (int block = first; block < end; block++) {
        double miss =
            watch->stretches[block] - span.stretch * watch->blocks[block].duration / span.duration;
        span.error += miss * miss;
    }
    span.error = sqrt(span.error);
    return span;
}

/* ln of a variable's greatest size over some blocks. */
static double top_of(const Instance *instance, int variable, int first, int end) {
    bool is_population = instance_is_population(instance, variable);
    double top = -INFINITY;
    for (int block = first; block < end; block++) {
        const Lap *lap = &instance->watch.blocks[block];
        top = larger(top, larger(lap->high[variable], is_population ? top : -lap->low[variable]));
    }
    return is_population ? top : log(larger(top, 1e-300));
}

/* Sorts the variables into those that hold their size and those that fall steadily. False while
 * any does neither. */
static bool find_fates(Instance *instance, Span span) {
    Watch *watch = &instance->watch;
    int third = (span.end - span.first) / 3;
    bool settled = true;
    for (int variable = 0; variable < instance->count; variable++) {
        watch->lost[variable] = false;
        watch->growth_rates[variable] = 0;
        if (!instance_has(instance, variable)) {
            continue;
        }
        double squares = 0;
        double fall = 0;
        for (int block = span.first + 1; block < span.end; block++) {
            double drop = top_of(instance, variable, block - 1, block) -
                          top_of(instance, variable, block, block + 1);
            fall += drop;
            squares += drop * drop;
        }
        double error = sqrt(larger(squares - fall * fall / (span.end - span.first - 1), 0));
        double late = top_of(instance, variable, span.end - third, span.end);
        double change = late - top_of(instance, variable, span.first, span.first + third);
        double depth =
            log(instance->peak[variable]) - top_of(instance, variable, span.first, span.end);
        bool gone =
            !instance_is_population(instance, variable) &&
            (instance->changes_sign[variable]
                 ? late < log(instance->peak[variable]) - 28
                 : depth > 100 && (late < -600 || instance->course.place.debts[variable] > 2));
        watch->lost[variable] = gone || (fall > 15 && fall > 4 * error);
        if (watch->lost[variable]) {
            double between = span.duration - watch->blocks[span.end - 1].duration;
            watch->growth_rates[variable] = smaller(-fall / between, -1e-300);
        } else if (fall < -15 && fall < -4 * error) {
            watch->growth_rates[variable] = -fall / span.duration;
            settled = false;
        } else if (fabs(change) > 0.5 || (fabs(fall) > 3 * error && fabs(change) > 1e-3)) {
            settled = false;
        }
    }
    return settled;
}

static bool accept(Instance *instance, Span span, Outcome outcome) {
    Watch *watch = &instance->watch;
    Lap *whole = &watch->blocks[span.first];
    for (int block = span.first + 1; block < span.end; block++) {
        lap_extend(whole, &watch->blocks[block], instance->count);
    }
    verdict_clear(instance);
    for (int variable = 0; variable < instance->count; variable++) {
        if (watch->lost[variable]) {
            verdict_lost(instance, variable, watch->growth_rates[variable]);
        } else if (instance_has(instance, variable)) {
            verdict_bounded(instance, variable, whole->low[variable], whole->high[variable],
                            whole->integral[variable] / whole->duration);
        }
    }
    instance->result.lyapunov = span.stretch / span.duration;
    return verdict_moving(instance, outcome);
}

/* The exponent is known well, and the last stretch of the watch still shows it. */
static bool shows_chaos(const Instance *instance, Span span, double laps) {
    const Watch *watch = &instance->watch;
    double patience = instance->solver->patience;
    double certainty = laps >= 4 * chaos_laps ? 5 : 14;
    Span late = span_of(watch, span.end - (span.end - span.first) / 6, span.end);
    return laps >= chaos_laps * patience && span.stretch >= chaos_stretch * patience &&
           span.stretch >= certainty * span.error &&
           late.stretch / late.duration >= span.stretch / span.duration / 2;
}

/* Once the populations that feel the forcing are lost, the others are an unforced model. */
static bool shed_forcing(Instance *instance, const Burst *burst) {
    const Watch *watch = &instance->watch;
    Place *place = &instance->course.place;
    course_mark(instance, burst, BURST_STEPS);
    if (instance->forcing.kind == FORCING_NONE ||
        forcing_is_felt(instance, place->time, place->point, watch->lost)) {
        return false;
    }
    for (int variable = 0; variable < instance->count; variable++) {
        if (watch->lost[variable] && !instance_is_population(instance, variable)) {
            return false;
        }
    }
    for (int variable = 0; variable < instance->count; variable++) {
        if (watch->lost[variable]) {
            instance_retire(instance, variable, watch->growth_rates[variable]);
        }
    }
    classify_begin(instance);
    instance->course.moved = true;
    return true;
}

/* An invader that nothing feels yet would only go on rising, so it is lifted most of the way. */
static void lift_invaders(Instance *instance, const Burst *burst) {
    Place *place = &instance->course.place;
    const double *jacobian = instance->workspace->rates + instance->count;
    course_mark(instance, burst, BURST_STEPS);
    for (int variable = 0; variable < instance->count; variable++) {
        double rate = instance->watch.growth_rates[variable];
        if (rate <= 0 || !instance_is_population(instance, variable) ||
            instance->solver->end_time > 0) {
            continue;
        }
        double depth = place->point[variable];
        place->point[variable] = larger(depth, -600);
        instance_call(instance, ROUTINE_JACOBIAN, place->time, place->point,
                      instance->workspace->rates);
        double influence = 0;
        for (int row = 0; row < instance->count; row++) {
            influence = larger(fabs(jacobian[row * instance->count + variable]) /
                                   instance->watch.scale[row],
                               influence);
        }
        double height = place->point[variable] + log(rate / influence) - 20;
        bool lifts = influence > 0 && height > depth + 20;
        place->point[variable] = lifts ? height : depth;
        instance->course.moved |= lifts;
    }
    if (instance->course.moved) {
        classify_begin(instance);
    }
}

static bool review(Instance *instance, const Burst *burst) {
    Watch *watch = &instance->watch;
    double laps = instance->returns.laps - watch->first_lap;
    Span span = span_of(watch, watch->block_count / 8, watch->block_count);
    if (laps < torus_laps) {
        return false;
    }
    if (!find_fates(instance, span)) {
        lift_invaders(instance, burst);
        return false;
    }
    if (shed_forcing(instance, burst)) {
        return false;
    }
    if (shows_chaos(instance, span, laps)) {
        /* A symmetric start can hold the path on a cycle that repels in other directions. */
        if (instance->returns.count < RETURNS_KEPT / 4 || returns_repeat_exactly(instance)) {
            return instance->returns.count >= RETURNS_KEPT / 4 &&
                   verdict_unknown(instance, OUTCOME_UNDECIDED, REASON_UNSTABLE_POINT);
        }
        return accept(instance, span, OUTCOME_CHAOS);
    }
    /* Only a second forcing frequency lets a torus draw in its neighbours in every direction. */
    bool driven = instance->forcing.kind == FORCING_QUASIPERIODIC;
    if (span.stretch > torus_stretch || span.stretch > 3 + span.error ||
        (span.stretch < -torus_stretch && !driven)) {
        torus_begin(&instance->torus);
        return false;
    }
    const Place *place = &instance->course.place;
    if (driven && equilibrium_check_forced(instance, place->time, place->point, watch->growth_rates,
                                           smaller(span.stretch / span.duration, 0))) {
        return true;
    }
    if (!instance->torus.started) {
        torus_start(instance, place->time, place->point,
                    span.duration * instance->solver->patience);
    }
    if (!instance->torus.confirmed || instance->returns.count <= LONGEST_LAG) {
        return false;
    }
    int lag = driven ? 0 : returns_least_lag(instance, 0.01);
    return (!lag || returns_slide(instance, lag)) && accept(instance, span, OUTCOME_TORUS);
}

bool watch_follow(Instance *instance, const Burst *burst) {
    Watch *watch = &instance->watch;
    Lap *block = &watch->blocks[watch->block_count];
    watch->stretches[watch->block_count] += rescale_tangent(instance, burst);
    block->duration += burst_time(burst, BURST_STEPS) - burst_time(burst, 0);
    block->steps += BURST_STEPS;
    for (int variable = 0; variable < instance->count; variable++) {
        lap_include(block, variable,
                    burst_coordinate(burst, instance, variable, lane_low(burst->lane, variable)));
        lap_include(block, variable,
                    burst_coordinate(burst, instance, variable, lane_high(burst->lane, variable)));
        block->integral[variable] += burst_integral(burst, instance, BURST_STEPS, variable);
    }
    if (instance->torus.started) {
        torus_follow(instance, burst);
    }
    if (block->steps < watch->block_steps) {
        return false;
    }
    watch->block_count++;
    if (watch->block_count > WATCH_BLOCKS / 2 && watch->block_count % REVIEW_EVERY == 0 &&
        review(instance, burst)) {
        return true;
    }
    if (watch->block_count == WATCH_BLOCKS) {
        merge_blocks(instance);
    }
    open_block(instance);
    return false;
}
