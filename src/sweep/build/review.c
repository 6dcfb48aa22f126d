#include "sweep/build/review.h"

#include "base/memory.h"
#include "model/syntax/token.h"
#include "model/system.h"
#include "sweep/build/symbols/requirements.h"
#include "sweep/grid/values.h"
#include "sweep/outline/symbols.h"
#include "sweep/text/limits.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static bool is_mentioned(const Outline *outline, const Symbol *symbol) {
    char *key = token_key(symbol->name, strlen(symbol->name));
    bool is_found = name_table_find(&outline->mentioned, key);
    free(key);
    return is_found;
}

/* A name that is added to a model and used by nothing is most likely a mistyped override. */
static bool review_unused(Outline *outline, const Symbol *symbol) {
    Report *report = outline->report;
    if (symbol->was_definition && !symbol->series) {
        return (is_mentioned(outline, symbol) && !symbol->is_overridden) ||
               report_error(report, symbol->place,
                            "'%s' is worked out from the model's parameters and no equation "
                            "uses it, so setting it would change nothing",
                            symbol->name);
    }
    if (symbol->is_added && !symbol->was_definition && !is_mentioned(outline, symbol)) {
        const char *nearest = symbols_nearest(outline, symbol->name, 1U << SYMBOL_PARAMETER);
        if (nearest || !symbol->series || symbol->is_overridden) {
            return report_error(
                report, symbol->place, "unknown parameter '%s': the model has no such name%s",
                symbol->name, symbols_advice(outline, symbol->name, SYMBOL_PARAMETER));
        }
    }
    if (symbol->series) {
        report_warning(report, symbol->place,
                       "no equation uses '%s', so this unused axis only repeats the same results",
                       symbol->name);
    }
    return true;
}

/* The least start of each variable; for a derived start, the least among some instances. */
static double *least_starts(const Outline *outline, const Sweep *sweep) {
    const Model *model = sweep->model;
    double *least =
        memory_copy(sweep->values->fixed_initial, model->variable_count, sizeof(double));
    double *parameters = memory_allocate(model->parameter_count, sizeof(double));
    double *initial = memory_allocate(model->variable_count, sizeof(double));
    uint64_t probes = sweep->values->derived->output_count ? requirements_probe_count(sweep) : 0;
    for (uint64_t probe = 0; probe < probes; probe++) {
        sweep_instance(sweep, requirements_probe(sweep, probe), parameters, initial);
        for (int variable = 0; variable < model->variable_count; variable++) {
            least[variable] = fmin(least[variable], initial[variable]);
        }
    }
    for (int place = 0; place < outline->symbol_count; place++) {
        const Symbol *symbol = outline->symbols[place];
        if (symbol->kind == SYMBOL_VARIABLE && symbol->series) {
            least[symbol->index] = fmin(symbol->series->from, symbol->series->to);
        }
    }
    free(parameters);
    free(initial);
    return least;
}

static void review_starts(Outline *outline, const Sweep *sweep) {
    double *least = least_starts(outline, sweep);
    System *system = NULL;
    for (int variable = 0; variable < sweep->model->variable_count; variable++) {
        if (!(least[variable] < 0)) {
            continue;
        }
        system = system ? system : system_create(sweep->model, sweep->fixed_parameters);
        if (system_is_population(system, variable)) {
            report_warning(outline->report, outline->starts[variable].symbol->setting_place,
                           "the population '%s' starts below zero (%g), and will stay negative",
                           sweep->model->variable_names[variable], least[variable]);
        }
    }
    system_destroy(system);
    free(least);
}

bool review_sweep(Outline *outline, const Sweep *sweep) {
    for (int place = 0; place < outline->symbol_count; place++) {
        const Symbol *symbol = outline->symbols[place];
        /* Each look for a near name reads all names, so the looks end with the warnings. */
        bool is_spent = symbol->series && outline->report->warning_count == LIMIT_WARNINGS;
        if (symbol->kind == SYMBOL_PARAMETER && !symbol->is_exception && !symbol->is_reached &&
            !is_spent && !review_unused(outline, symbol)) {
            return false;
        }
    }
    /* A map or an event can change a sign. */
    if (!sweep->model->is_map && !sweep->model->event_count) {
        review_starts(outline, sweep);
    }
    return true;
}
