#include "sweep/build/settings.h"

#include "base/memory.h"
#include "base/text.h"
#include "model/evaluator/matrix.h"
#include "sweep/outline/formula.h"
#include "sweep/outline/solver_keys.h"
#include "sweep/text/fields.h"
#include "thresholds/community.h"

#include <math.h>
#include <string.h>
#include <strings.h>

static bool read_number(Outline *outline, const SolverKey *key, const Value *value,
                        double *number) {
    Report *report = outline->report;
    const char *what = arena_adopt(&report->arena, text_format("'%s'", key->name));
    if (key->choices) {
        *number = fields_choose(report, value, key->name, key->choices);
        return *number >= 0;
    }
    if (key->is_whole) {
        uint64_t whole = 0;
        bool is_read = formula_whole(outline, value, what, 1, (uint64_t)key->bound, &whole);
        *number = (double)whole;
        return is_read;
    }
    if (!formula_constant(outline, value, what, number)) {
        return false;
    }
    if (*number <= 0) {
        return report_error(report, value->place, "%s must be positive, not %g", what, *number);
    }
    return *number < key->bound || report_error(report, value->place, "%s must be below %g, not %g",
                                                what, key->bound, *number);
}

/* A step costs as much as the model's matrices hold. */
static void bound_steps(const ArrayForm *arrays, SolverSettings *settings) {
    double entries = 1;
    for (const Matrix *matrix = arrays->matrices; matrix < arrays->matrices + arrays->count;
         matrix++) {
        entries += matrix->fixed.is_sparse ? matrix->fixed.starts[matrix->columns]
                                           : (double)matrix->rows * matrix->columns;
    }
    double affordable = round(fmax(STEPS_TIMES_ENTRIES / entries, FEWEST_STEPS) / 1000) * 1000;
    settings->max_steps = (int64_t)fmin(affordable, (double)settings->max_steps);
}

static bool read_solver(Outline *outline, SolverSettings *settings) {
    bool is_open_ended = true;
    for (const SolverKey *key = solver_keys; key->name; key++) {
        const Value *value = outline->solver[key - solver_keys];
        double number = key->standard;
        if (value && !read_number(outline, key, value, &number)) {
            return false;
        }
        solver_key_set(key, settings, number);
        is_open_ended &= !value || key->offset != offsetof(SolverSettings, max_steps);
    }
    if (outline->model->arrays && is_open_ended && settings->end_time == 0 && settings->step == 0) {
        bound_steps(outline->model->arrays, settings);
    }
    return true;
}

/* The names come out in the order of `known`, so that equal choices compare equal. */
static bool read_outputs(Outline *outline, Sweep *sweep, const char *const *known) {
    const Value *outputs = outline->output[OUTPUT_KEY_VARIABLES];
    if (!outputs || strcasecmp(outputs->text, "all") == 0) {
        return true;
    }
    if (outputs->kind == VALUE_MAP) {
        return report_error(outline->report, outputs->place,
                            "'variables' takes a list, such as [outcome, state]");
    }
    int known_count = 0;
    while (known[known_count]) {
        known_count++;
    }
    bool *is_chosen = arena_allocate(&outline->report->arena, known_count, sizeof(bool));
    bool is_list = outputs->kind == VALUE_LIST;
    for (size_t item = 0; item < (is_list ? outputs->count : 1); item++) {
        const Value *name = is_list ? outputs->items[item] : outputs;
        int choice = fields_choose(outline->report, name, "result variable", known);
        if (choice < 0) {
            return false;
        }
        is_chosen[choice] = true;
    }
    sweep->output_names = memory_allocate(known_count + 1, sizeof(char *));
    for (int place = 0; place < known_count; place++) {
        if (is_chosen[place] || strcmp(known[place], "outcome") == 0) {
            sweep->output_names[sweep->output_count++] = text_format("%s", known[place]);
        }
    }
    return true;
}

bool settings_read(Outline *outline, Sweep *sweep, const char *const *result_names) {
    static const char *const always[] = {"outcome", NULL};
    return read_solver(outline, &sweep->solver) &&
           read_outputs(outline, sweep, result_names ? result_names : always) &&
           fields_read_truth(outline->report, outline->output[OUTPUT_KEY_EQUILIBRIA],
                             "'equilibria'", &sweep->counts_equilibria);
}
