#include "sweep/record/resolved.h"

#include "base/number.h"
#include "sweep/grid/values.h"
#include "sweep/outline/solver_keys.h"
#include "sweep/text/limits.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    VALUES_IN_A_LINE = 8,
};

void resolved_append_number(Text *text, double number) {
    NumberText shortest = number_text(number);
    const char *digits = shortest.text;
    size_t mantissa = strcspn(digits, "e");
    text_append_bytes(text, digits, mantissa);
    if (digits[mantissa]) {
        text_append(text, "%s%s", strchr(digits, '.') ? "" : ".0", digits + mantissa);
    }
}

static void append_range(Text *text, const ValueSeries *series) {
    text_append(text, "{from: ");
    resolved_append_number(text, series->from);
    text_append(text, ", to: ");
    resolved_append_number(text, series->to);
    if (series->count && !series->is_listed) {
        text_append(text, ", points: %" PRIu64, series->count);
    }
    text_append(text, "%s}", series->logarithmic ? ", scale: log" : "");
}

void resolved_append_series(Text *text, const ValueSeries *series) {
    if (!series->is_listed) {
        append_range(text, series);
        return;
    }
    for (uint64_t point = 0; point < series->count; point++) {
        const char *before = !point ? "[" : point % VALUES_IN_A_LINE ? ", " : ",\n      ";
        text_append_bytes(text, before, strlen(before));
        resolved_append_number(text, series->values[point]);
    }
    text_append(text, "]");
}

void resolved_append_draws(Text *text, const Sweep *sweep) {
    const Sample *sample = &sweep->values->sample;
    text_append(text, "{method: %s, points: %" PRIu64 ", seed: %" PRIu64 "}",
                sample_methods[sample->method], sample->size, sample->seed);
}

void resolved_append_setting(Text *text, const SolverKey *key, double value) {
    if (key->choices) {
        text_append(text, "%s", key->choices[(int)value]);
    } else if (value != 0) {
        resolved_append_number(text, value);
    }
}

static void append_quoted(Text *text, const char *words) {
    text_append(text, "\"");
    for (; *words; words++) {
        if (strchr("\"\\\n", *words)) {
            text_append(text, "\\%c", *words == '\n' ? 'n' : *words);
        } else {
            text_append_bytes(text, words, 1);
        }
    }
    text_append(text, "\"");
}

/* A name or an expression, in quotes only where some YAML reader would need them. */
static void append_scalar(Text *text, const char *words) {
    static const char *const typed[] = {"yes", "no", "on", "off", "true", "false", "null", NULL};
    size_t length = strspn(words, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
                                  "0123456789_ +-*/^().");
    if (length && !words[length] && words[0] != ' ' && words[length - 1] != ' ' &&
        strncmp(words, "- ", 2) != 0 && names_find_any_case(typed, words) < 0) {
        text_append_bytes(text, words, length);
    } else {
        append_quoted(text, words);
    }
}

static void append_formula(Text *text, const Symbol *symbol, const SweepFormula *formula) {
    if (formula == &symbol->setting && symbol->series) {
        (symbol->column ? append_range : resolved_append_series)(text, symbol->series);
    } else if (formula->expression) {
        append_scalar(text, formula->value->text);
    } else {
        resolved_append_number(text, formula->number);
    }
}

static void append_section(Text *text, const Outline *outline, const char *title, SymbolKind kind,
                           bool of_equations) {
    for (int place = 0; place < outline->symbol_count; place++) {
        const Symbol *symbol = outline->symbols[place];
        if (symbol->kind == kind) {
            text_append(text, "%s  ", title);
            title = "";
            append_scalar(text, symbol->name);
            text_append(text, ": ");
            append_formula(text, symbol, of_equations ? &symbol->equation : &symbol->setting);
            text_append(text, "\n");
        }
    }
}

/* The order that the sections give: parameters before starts, each as the model has them. */
static bool is_in_written_order(const Axis *axes, int count) {
    for (int axis = 1; axis < count; axis++) {
        const Axis *before = &axes[axis - 1];
        if (before->is_initial == axes[axis].is_initial ? before->target > axes[axis].target
                                                        : before->is_initial) {
            return false;
        }
    }
    return true;
}

static void append_order(Text *text, const Sweep *sweep, int drawn_count) {
    if (is_in_written_order(sweep->axes, sweep->axis_count) &&
        is_in_written_order(sweep->sampled, drawn_count)) {
        return;
    }
    for (int place = 0; place < sweep->axis_count + drawn_count; place++) {
        const Axis *axis = place < sweep->axis_count ? &sweep->axes[place]
                                                     : &sweep->sampled[place - sweep->axis_count];
        text_append(text, "%s", place ? ", " : "axis_order: [");
        append_scalar(text, axis->name);
    }
    text_append(text, "]\n");
}

static void append_sample(Text *text, const Sweep *sweep) {
    bool is_drawn = sweep->sampled_count && !sweep->values->sampled[0].is_listed;
    append_order(text, sweep, is_drawn ? sweep->sampled_count : 0);
    if (is_drawn) {
        text_append(text, "sample: ");
        resolved_append_draws(text, sweep);
        text_append(text, "\n");
        return;
    }
    for (int quantity = 0; quantity < sweep->sampled_count; quantity++) {
        text_append(text, "%s    ", quantity ? "" : "sample:\n  table:\n");
        append_scalar(text, sweep->sampled[quantity].name);
        text_append(text, ": ");
        resolved_append_series(text, &sweep->values->sampled[quantity]);
        text_append(text, "\n");
    }
}

static void append_settings(Text *text, const Sweep *sweep) {
    text_append(text, "solver:\n");
    for (const SolverKey *key = solver_keys; key->name; key++) {
        double value = solver_key_value(key, &sweep->solver);
        if (value != 0) {
            text_append(text, "  %s: ", key->name);
            resolved_append_setting(text, key, value);
            text_append(text, "\n");
        }
    }
}

static void append_names(Text *text, const char *key, char *const *names, int count) {
    for (int place = 0; place < count; place++) {
        text_append(text, "%s%s", place ? "" : key, place ? ", " : ": [");
        append_scalar(text, names[place]);
    }
    text_append(text, "%s", count ? "]\n" : "");
}

static void append_output(Text *text, const Sweep *sweep) {
    const Model *model = sweep->model;
    Text entries = {0};
    append_names(&entries, "  variables", sweep->output_names, sweep->output_count);
    text_append(&entries, "%s", sweep->counts_equilibria ? "  equilibria: true\n" : "");
    append_names(&entries, "  observe", model->observable_names, model->observable_count);
    text_append(text, "%s%s", entries.length ? "output:\n" : "", entries.bytes);
    free(entries.bytes);
}

bool resolved_write(Outline *outline, Sweep *sweep) {
    Text text = {0};
    text_append(&text, "name: ");
    append_quoted(&text, sweep->name);
    if (*sweep->description) {
        text_append(&text, "\ndescription: ");
        append_quoted(&text, sweep->description);
    }
    text_append(&text, "\n");
    append_section(&text, outline, "equations:\n", SYMBOL_VARIABLE, true);
    append_section(&text, outline, "define:\n", SYMBOL_DEFINITION, false);
    append_section(&text, outline, "parameters:\n", SYMBOL_PARAMETER, false);
    append_section(&text, outline, "initial:\n", SYMBOL_VARIABLE, false);
    append_sample(&text, sweep);
    append_settings(&text, sweep);
    append_output(&text, sweep);
    sweep->resolved = text.bytes;
    return text.length <= LIMIT_FILE_BYTES ||
           report_error(
               outline->report, outline->place,
               "with its model and table written out, the sweep passes the limit of %d MiB",
               LIMIT_FILE_BYTES / MEBIBYTE);
}
