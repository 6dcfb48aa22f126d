#include "sweep/build/axes.h"

#include "base/memory.h"
#include "base/text.h"
#include "sweep/grid/values.h"
#include "sweep/outline/formula.h"
#include "sweep/outline/range.h"
#include "sweep/outline/symbols.h"
#include "sweep/text/fields.h"
#include "sweep/text/limits.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

/* Those that `axis_order` names go before all others. */
static bool apply_order(Outline *outline) {
    const Value *order = outline->axis_order;
    if (order && order->kind != VALUE_LIST) {
        return report_error(outline->report, order->place,
                            "'axis_order' takes a list of names, such as [r, initial_x]");
    }
    for (size_t item = 0; order && item < order->count; item++) {
        const Value *name = order->items[item];
        Symbol *symbol = symbols_find_quantity(outline, name->text);
        if (!symbol) {
            const char *nearest = symbols_nearest(outline, name->text, 1U << SYMBOL_PARAMETER);
            return report_error(outline->report, name->place, "unknown axis '%.80s'%s", name->text,
                                report_suggestion(outline->report, nearest));
        }
        symbol->rank = (int)item - (int)order->count;
    }
    return true;
}

static int compare_ranks(const void *first, const void *second) {
    return (*(Symbol *const *)first)->rank - (*(Symbol *const *)second)->rank;
}

/* This list never grows, so that an axis keeps its name: a later result variable gives way. */
static bool is_reserved(const char *name) {
    static const char *const names[] = {"outcome",
                                        "reason",
                                        "survives",
                                        "state",
                                        "minimum",
                                        "maximum",
                                        "mean",
                                        "growth_rate",
                                        "eigenvalue_real",
                                        "eigenvalue_imag",
                                        "period",
                                        "lyapunov",
                                        "decision_time",
                                        "steps",
                                        "stiff",
                                        "hpm_gap",
                                        "hpm_residual",
                                        "recursive_residual",
                                        "recursive_horizon",
                                        "sample",
                                        "species",
                                        NULL};
    int place = names_find_any_case(names, name);
    return place >= 0 && strcmp(names[place], name) == 0;
}

/* No two quantities get one name, and `symbols_find_quantity` leads back from each. */
static char *result_name(const Outline *outline, const Symbol *symbol) {
    if (symbol->kind == SYMBOL_VARIABLE) {
        return text_format("initial_%s", symbol->name);
    }
    bool is_taken = is_reserved(symbol->name) ||
                    symbol->name[0] == '_' || /* netCDF keeps these for itself */
                    symbols_find_quantity(outline, symbol->name) != symbol;
    return text_format("%s%s", is_taken ? "parameter_" : "", symbol->name);
}

static bool multiply_count(Outline *outline, Sweep *sweep, uint64_t count, Place place) {
    if (count > LIMIT_INSTANCES / sweep->instance_count) {
        return report_error(outline->report, place,
                            "this makes %.3g instances, more than the limit of %.0e",
                            (double)count * (double)sweep->instance_count, (double)LIMIT_INSTANCES);
    }
    sweep->instance_count *= count;
    return true;
}

static bool add_quantity(Outline *outline, Sweep *sweep, Symbol *symbol) {
    bool is_axis = symbol_is_axis(symbol);
    if (is_axis && sweep->axis_count == LIMIT_AXES) {
        return report_error(outline->report, symbol->setting_place,
                            "more than the limit of %d axes; a 'sample' can vary more", LIMIT_AXES);
    }
    int place = is_axis ? sweep->axis_count++ : sweep->sampled_count++;
    Axis *axis = &(is_axis ? sweep->axes : sweep->sampled)[place];
    ValueSeries *series = &(is_axis ? sweep->values->axes : sweep->values->sampled)[place];
    if (!range_read(outline, symbol, series)) {
        return false;
    }
    *axis = (Axis){result_name(outline, symbol), symbol->kind == SYMBOL_VARIABLE, symbol->index,
                   series->logarithmic, series->count};
    symbol->series = series;
    sweep->sample_moves_starts |= !is_axis && axis->is_initial;
    sweep->sample_moves_parameters |= !is_axis && !axis->is_initial;
    symbol->axis_name = axis->name;
    if (!is_axis && !symbol->column && !outline->sample[SAMPLE_KEY_POINTS]) {
        return report_error(outline->report, symbol->setting.value->place,
                            "the range of %s has no 'points': add them for an axis, or draw it "
                            "with 'sample: {points: 256}'",
                            symbol_subject(outline, symbol));
    }
    return !is_axis || multiply_count(outline, sweep, series->count, symbol->setting_place);
}

static bool read_draws(Outline *outline, Sample *sample) {
    const Value *const *given = outline->sample;
    int method = given[SAMPLE_KEY_METHOD] ? fields_choose(outline->report, given[SAMPLE_KEY_METHOD],
                                                          "method", sample_methods)
                                          : SAMPLE_SOBOL;
    sample->method = method < 0 ? SAMPLE_SOBOL : (SampleMethod)method;
    sample->seed = outline->seed;
    return method >= 0 &&
           (!given[SAMPLE_KEY_SEED] || formula_whole(outline, given[SAMPLE_KEY_SEED], "'seed'", 0,
                                                     UINT64_MAX, &sample->seed)) &&
           (!given[SAMPLE_KEY_POINTS] || formula_whole(outline, given[SAMPLE_KEY_POINTS],
                                                       "'points'", 1, LIMIT_POINTS, &sample->size));
}

static bool read_sample(Outline *outline, Sweep *sweep) {
    Sample *sample = &sweep->values->sample;
    const Value *const *given = outline->sample;
    if (!read_draws(outline, sample)) {
        return false;
    }
    if (!sweep->sampled_count && outline->draw_parameter < 0) {
        bool is_asked =
            given[SAMPLE_KEY_METHOD] || given[SAMPLE_KEY_POINTS] || given[SAMPLE_KEY_SEED];
        return !is_asked || outline->has_fixed_a_draw || outline->has_draws ||
               report_error(outline->report, outline->sample_place,
                            "the sample has nothing to draw; give a parameter or a start a range "
                            "with no 'points', such as {from: 0.1, to: 1}");
    }
    sweep->sample_size = given[SAMPLE_KEY_TABLE] ? outline->table_rows : sample->size;
    for (int quantity = 0; quantity < sweep->sampled_count; quantity++) {
        sweep->sampled[quantity].count = sweep->sample_size;
    }
    if (!multiply_count(outline, sweep, sweep->sample_size, outline->sample_place)) {
        return false;
    }
    if (sample->size && sample->method == SAMPLE_SOBOL && sweep->sampled_count > SOBOL_DIMENSIONS) {
        report_warning(outline->report, outline->sample_place,
                       "Sobol points cover the first %d quantities; the other %d are drawn as a "
                       "Latin hypercube",
                       SOBOL_DIMENSIONS, sweep->sampled_count - SOBOL_DIMENSIONS);
    }
    if (sweep->sampled_count) {
        sample_prepare(sample, sweep->sampled_count);
    }
    return true;
}

bool axes_read(Outline *outline, Sweep *sweep) {
    if (!apply_order(outline)) {
        return false;
    }
    Symbol **varying =
        arena_allocate(&outline->report->arena, outline->symbol_count, sizeof(Symbol *));
    int count = 0;
    for (int place = 0; place < outline->symbol_count; place++) {
        Symbol *symbol = outline->symbols[place];
        if (symbol->kind != SYMBOL_REPLACED && symbol_varies(symbol)) {
            varying[count++] = symbol;
        }
    }
    qsort(varying, count, sizeof(Symbol *), compare_ranks);
    sweep->axes = memory_allocate(count, sizeof(Axis));
    sweep->sampled = memory_allocate(count, sizeof(Axis));
    sweep->values->axes = memory_allocate(count, sizeof(ValueSeries));
    sweep->values->sampled = memory_allocate(count, sizeof(ValueSeries));
    sweep->instance_count = 1;
    for (int place = 0; place < count; place++) {
        if (!add_quantity(outline, sweep, varying[place])) {
            return false;
        }
    }
    return read_sample(outline, sweep);
}
