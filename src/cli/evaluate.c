/* An unlisted command through which the Python package draws --overlay, so that expressions have
 * one grammar and no text is ever run as Python. It is no part of the public interface. */
#include "base/memory.h"
#include "cli/options/command.h"
#include "store/variables.h"
#include "sweep/quantity.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const Axis *find_axis(const Sweep *sweep, const char *name) {
    for (int place = 0; place < sweep->axis_count + sweep->sampled_count; place++) {
        const Axis *axis = place < sweep->axis_count ? &sweep->axes[place]
                                                     : &sweep->sampled[place - sweep->axis_count];
        if (strcmp(axis->name, name) == 0) {
            return axis;
        }
    }
    return NULL;
}

/* The first and last instances differ in all that varies, so they show if a column is missing. */
static bool evaluate_rows(const Sweep *sweep, const char *text, const Axis *const *columns,
                          int count, Error *error) {
    Quantity *quantity = quantity_create(sweep, text, "--overlay", error);
    double *row = memory_allocate((size_t)count, sizeof *row);
    bool ok = quantity != NULL;
    while (ok && fread(row, (size_t)count * sizeof *row, 1, stdin) == 1) {
        double value = quantity_evaluate(quantity, 0, columns, row, count);
        double other = quantity_evaluate(quantity, sweep->instance_count - 1, columns, row, count);
        ok = value == other || (isnan(value) && isnan(other)) ||
             error_set(error, STATUS_BAD_INPUT,
                       "--overlay '%.200s': it depends on a sampled quantity, so it is not one "
                       "line in this picture; choose a draw with --at sample=N",
                       text);
        fwrite(&value, sizeof value, 1, stdout);
    }
    free(row);
    quantity_destroy(quantity);
    return ok;
}

static bool run_evaluate(const Arguments *arguments, Error *error) {
    SweepOptions options = {.result_names = stored_variable_names()};
    Sweep *sweep = sweep_load(arguments_operand(arguments), options, error);
    const char *text = arguments_text(arguments, "expression");
    int count = 0;
    const char *const *names = arguments_all(arguments, "column", &count);
    const Axis **columns = memory_allocate((size_t)count, sizeof(Axis *));
    bool ok = sweep != NULL;
    for (int place = 0; ok && place < count; place++) {
        columns[place] = find_axis(sweep, names[place]);
        ok = columns[place] || error_set(error, STATUS_BAD_INPUT,
                                         "'%s' is no axis of the stored sweep", names[place]);
    }
    ok = ok && evaluate_rows(sweep, text ? text : "", columns, count, error);
    free((void *)columns);
    sweep_destroy(sweep);
    return ok;
}

const Command command_evaluate = {
    .name = "__evaluate",
    .operand = "SWEEP",
    .summary = "Turn rows of binary doubles into values of an expression, for the Python package",
    .options = {{"expression", 0, "EXPR", "what to work out"},
                {"column", 0, "NAME", "the axis or sampled quantity of the next number in a row"}},
    .run = run_evaluate,
};
