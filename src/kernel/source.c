#include "kernel/source.h"

#include "kernel/emit.h"
#include "kernel/forcing_terms.h"
#include "kernel/substitution.h"

#include <limits.h>
#include <stdlib.h>

enum {
    MOST_LANES = 32,
    MOST_UNROLLED = 4, /* variables, in the HPM stepper */
};

/* Sizes, in statements, that bound the compiler's time. */
enum {
    LARGEST_INLINED = 120,
    LARGEST_OPTIMISED = 3000,
    LARGEST_SCALAR = 3000,
    LARGEST_STIFF = 12000,
    LARGEST_STEPPER = 60000,
};

bool source_checks_defect(const Routines *routines, Unit unit) {
    return routines->has_time || routines->has_kinks ||
           (unit == UNIT_POINT_STEPPER && routines->population_count);
}

Routine source_rates(Unit unit) {
    const Routine rates[] = {ROUTINE_LANE_RATES, ROUTINE_STATE_RATES, ROUTINE_STATE_TANGENT,
                             ROUTINE_POINT_TANGENT, ROUTINE_POINT_TANGENT};
    return rates[unit];
}

/* Two unforced variables need no tangent. Under forcing RK4 leaves the trends in, and ln N does
 * better.
 */
bool source_has_tangent_stepper(const Routines *routines) {
    bool is_wanted =
        routines->is_map || (routines->has_time ? routines->steps_by_pair
                                                : routines->variable_count > 2 || routines->jumps);
    return routines->population_count && is_wanted &&
           (routines->has_arrays ||
            routines->programs[ROUTINE_STATE_TANGENT]->step_count <= LARGEST_OPTIMISED);
}

bool source_is_only_in_lanes(Routine routine) {
    return routine == ROUTINE_LANE_RATES || routine == ROUTINE_STATE_TANGENT ||
           routine == ROUTINE_POINT_TANGENT || routine == ROUTINE_HELD_RATES ||
           routine == ROUTINE_SLOPES || routine == ROUTINE_SERIES_TERMS;
}

int source_constant_count(const Routines *routines, Unit unit) {
    return routines
        ->constant_counts[unit == UNIT_SERIES_STEPPER ? ROUTINE_SERIES_TERMS : source_rates(unit)];
}

static KernelSource scalar_source(const Routines *routines) {
    Text text = {0};
    text_append(&text, "#include \"vector.h\"\n");
    for (int routine = 0; routine <= ROUTINE_CONSTANTS; routine++) {
        const Program *program = routines->programs[routine];
        if (!source_is_only_in_lanes(routine) && program->output_count &&
            emit_size(program) + program->output_count <= LARGEST_SCALAR) {
            char *name = text_format("routine%d", routine);
            emit_function(&text, "extern", name, program);
            free(name);
        }
    }
    return (KernelSource){text.bytes, "model.h", "-O1"};
}

/* Enough groups to hide the latency of a step; a larger model has more of its own work to overlap.
 */
static void write_groups(Text *text, const Routines *routines, int dimension, int size, int width) {
    static const struct {
        int work;
        int groups;
    } choices[] = {{60, 8}, {200, 4}, {1000, 2}, {INT_MAX, 1}};
    int work = size + 4 * dimension;
    int choice = 0;
    while (work > choices[choice].work) {
        choice++;
    }
    int groups = choices[choice].groups;
    int unrecorded = groups >= 8 ? 2 : 1;
    /* More instances than this crowd each other out of the caches. */
    groups = groups * width > MOST_LANES ? MOST_LANES / width : groups;
    /* A generation is so cheap that reading the record is the work, and that must stay in cache. */
    groups = routines->is_map && groups * width > MOST_LANES / 2 ? MOST_LANES / 2 / width : groups;
    text_append(text, "#define MODEL_GROUPS %d\n#define MODEL_UNRECORDED_GROUPS %d\n", groups,
                unrecorded);
}

static void write_shape(Text *text, const Routines *routines, Unit unit, Routine routine) {
    int count = routines->variable_count;
    int dimension = routines->programs[routine]->output_count;
    text_append(text,
                "#define MODEL_STEPPER compiled_stepper\n"
                "#define MODEL_PAIR_STEPPER compiled_stepper\n"
                "#define MODEL_IS_MAP(lanes) %d\n"
                "#define MODEL_FIXED_STEPS %d\n"
                "#define MODEL_RUNS_UNRECORDED %d\n"
                "#define MODEL_DIMENSION(lanes) %d\n"
                "#define MODEL_LAYOUT(lanes) lane_layout(%d, %d, %d)\n"
                "#define MODEL_CHECKS_DEFECT(lanes) %d\n"
                "#define MODEL_HAS_CUTOFFS(lanes) %d\n"
                "#define MODEL_RATES(lanes, ...) model_rates(__VA_ARGS__)\n"
                "#define MODEL_HOLDS_POINT(lanes) %d\n"
                "#define MODEL_IS_POPULATION(lanes, variable) model_populations[variable]\n"
                "static const bool model_populations[] = {",
                routines->is_map, routines->fixed_steps,
                routines->fixed_steps && unit == UNIT_STATE_STEPPER, dimension, count, dimension,
                source_constant_count(routines, unit), source_checks_defect(routines, unit),
                routines->has_cutoffs, unit >= UNIT_POINT_STEPPER);
    for (int variable = 0; variable < count; variable++) {
        text_append(text, "%d,", routines->is_population[variable]);
    }
    text_append(text, "};\n");
}

static KernelSource stiff_source(const Routines *routines, const Level *level) {
    int size = emit_size(routines->programs[ROUTINE_HELD_RATES]) +
               emit_size(routines->programs[ROUTINE_SLOPES]) + routines->slope_count;
    if (size > LARGEST_STIFF || routines->is_map) {
        return (KernelSource){0};
    }
    Text text = {0};
    text_append(
        &text,
        "#define VECTOR_WIDTH %d\n#include \"lanes.h\"\n#include \"vector.h\"\n"
        "#define MODEL_FORCING_COUNT 0\n#define MODEL_FORCING(...)\n"
        "#define MODEL_UNROLL\n#define MODEL_STIFF_STEPPER compiled_stepper\n"
        "#define MODEL_CALL(lanes, routine, constants, time, ...) (routine == STIFF_TANGENT"
        " ? lanes->tangent_rates(lanes, constants, &time, __VA_ARGS__)"
        " : (routine == STIFF_RATES ? model_rates : model_slopes)(constants, time, __VA_ARGS__))\n",
        level->width);
    write_shape(&text, routines, UNIT_STIFF_STEPPER, ROUTINE_POINT_TANGENT);
    emit_function(&text, "static __attribute__((noinline))", "model_rates",
                  routines->programs[ROUTINE_HELD_RATES]);
    emit_function(&text, "static __attribute__((noinline))", "model_slopes",
                  routines->programs[ROUTINE_SLOPES]);
    substitution_write(&text, routines);
    return (KernelSource){text.bytes, "rosenbrock.c", "-O1"};
}

static void write_rates(Text *text, const Program *program, const char *prefix) {
    ForcingTerms parts = forcing_terms_split(program, program->output_count);
    text_append(
        text,
        "#define MODEL_FORCING_COUNT %d\n"
        "#define MODEL_FORCING(constants, time, terms) model_forcing(constants, time, 0, terms)\n",
        parts.terms->output_count);
    emit_function(text, parts.terms->output_count ? prefix : "VECTOR_INLINE", "model_forcing",
                  parts.terms);
    emit_function(text, prefix, "model_rates", parts.rates);
    program_destroy(parts.terms);
    program_destroy(parts.rates);
}

static KernelSource series_source(const Routines *routines, const Level *level) {
    const Program *terms = routines->programs[ROUTINE_SERIES_TERMS];
    int size = emit_size(terms);
    if (!routines->steps_by_series || size > LARGEST_STEPPER) {
        return (KernelSource){0};
    }
    Text text = {0};
    text_append(&text,
                "#define VECTOR_WIDTH %d\n#include \"lanes.h\"\n#include \"vector.h\"\n"
                "#define MODEL_SERIES_STEPPER compiled_stepper\n"
                "#define MODEL_SERIES(lanes, ...) model_series(__VA_ARGS__)\n"
                "#define MODEL_GROUPS %d\n#define MODEL_UNROLL %s\n",
                level->width, routines->variable_count <= MOST_UNROLLED ? 4 : 1,
                routines->variable_count <= MOST_UNROLLED ? "_Pragma(\"GCC unroll 32\")" : "");
    write_shape(&text, routines, UNIT_SERIES_STEPPER, ROUTINE_STATE_RATES);
    write_rates(&text, routines->programs[ROUTINE_STATE_RATES], "static");
    emit_function(&text, "static __attribute__((noinline))", "model_series", terms);
    return (KernelSource){text.bytes, "series.c",
                          routines->variable_count <= MOST_UNROLLED ? "-O2" : "-O1"};
}

KernelSource source_generate(const Routines *routines, Unit unit, const Level *level) {
    if (routines->has_arrays) {
        return (KernelSource){0};
    }
    if (unit == UNIT_SCALAR) {
        return scalar_source(routines);
    }
    if (unit == UNIT_SERIES_STEPPER) {
        return series_source(routines, level);
    }
    Routine routine = source_rates(unit);
    const Program *program = routines->programs[routine];
    int size = emit_size(program);
    if (size > LARGEST_STEPPER ||
        (unit == UNIT_TANGENT_STEPPER && !source_has_tangent_stepper(routines))) {
        return (KernelSource){0};
    }
    if (unit == UNIT_STIFF_STEPPER) {
        return stiff_source(routines, level);
    }
    bool inlined = size + program->output_count <= LARGEST_INLINED;
    Text text = {0};
    text_append(&text, "#define VECTOR_WIDTH %d\n#include \"lanes.h\"\n#include \"vector.h\"\n",
                level->width);
    text_append(&text, "#define MODEL_UNROLL %s\n", inlined ? "_Pragma(\"GCC unroll 32\")" : "");
    write_groups(&text, routines, program->output_count, size, level->width);
    write_shape(&text, routines, unit, routine);
    write_rates(&text, program, inlined ? "VECTOR_INLINE" : "static __attribute__((noinline))");
    return (KernelSource){text.bytes, routines->steps_by_pair ? "dormand_prince.c" : "stepper.c",
                          size <= LARGEST_OPTIMISED ? "-O2" : "-O1"};
}
