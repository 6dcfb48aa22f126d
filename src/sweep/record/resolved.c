#include "sweep/record/resolved.h"

#include "sweep/grid/values.h"
#include "sweep/outline/listed.h"
#include "sweep/outline/solver_keys.h"
#include "sweep/outline/symbols.h"
#include "sweep/record/yaml.h"
#include "sweep/text/fields.h"
#include "sweep/text/limits.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    VALUES_IN_A_LINE = 8,
};

static void append_range(Text *text, const ValueSeries *series) {
    text_append(text, "{from: ");
    yaml_append_number(text, series->from);
    text_append(text, ", to: ");
    yaml_append_number(text, series->to);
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
        yaml_append_number(text, series->values[point]);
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
        yaml_append_number(text, value);
    }
}

static void append_table(Text *text, const Outline *outline, const Symbol *symbol) {
    const Symbol *indices[LIMIT_SUBSCRIPTS];
    int sizes[LIMIT_SUBSCRIPTS] = {0};
    int rank = listed_indices(symbol, indices);
    for (int level = 0; level < rank; level++) {
        sizes[level] = indices[level]->size;
    }
    yaml_append_array(text, outline->listed + symbol->listed_at, sizes, rank);
}

static void append_formula(Text *text, const Outline *outline, const Symbol *symbol,
                           const SweepFormula *formula) {
    if (formula == &symbol->setting && symbol->series) {
        (symbol->column ? append_range : resolved_append_series)(text, symbol->series);
    } else if (formula->value->kind == VALUE_MAP) {
        append_table(text, outline, symbol);
    } else if (formula->value->kind == VALUE_LIST) {
        yaml_append_value(text, formula->value);
    } else if (formula->expression) {
        yaml_append_scalar(text, formula->value->text);
    } else {
        yaml_append_number(text, formula->number);
    }
}

typedef enum {
    SECTION_INDICES,
    SECTION_EQUATIONS,
    SECTION_DEFINE,
    SECTION_PARAMETERS,
    SECTION_INITIAL,
} Section;

/* NULL if the symbol has no entry there. */
static const SweepFormula *formula_in(const Symbol *symbol, Section section) {
    static const Section homes[] = {
        [SYMBOL_VARIABLE] = SECTION_INITIAL,     [SYMBOL_DEFINITION] = SECTION_DEFINE,
        [SYMBOL_PARAMETER] = SECTION_PARAMETERS, [SYMBOL_INDEX] = SECTION_INDICES,
        [SYMBOL_FUNCTION] = SECTION_DEFINE,      [SYMBOL_EQUATION] = SECTION_EQUATIONS};
    if (section == SECTION_EQUATIONS && symbol->equation.value) {
        return &symbol->equation;
    }
    bool is_given = symbol->kind != SYMBOL_REPLACED && (symbol->setting.value || symbol->column);
    return is_given && homes[symbol->kind] == section ? &symbol->setting : NULL;
}

static void append_section(Text *text, const Outline *outline, Section section,
                           const ResolvedValues *own) {
    static const char *const titles[] = {"indices:\n", "equations:\n", "define:\n", "parameters:\n",
                                         "initial:\n"};
    const char *title =
        section == SECTION_EQUATIONS && outline->is_map ? "next:\n" : titles[section];
    for (int place = 0; place < outline->symbol_count; place++) {
        Symbol *symbol = outline->symbols[place];
        const SweepFormula *formula = formula_in(symbol, section);
        bool is_fixed = own && section >= SECTION_PARAMETERS && own->covers(own, symbol);
        if (is_fixed && symbol->arity) {
            formula = symbol->kind == SYMBOL_VARIABLE ? &symbol->equation : &symbol->setting;
            formula =
                (symbol->kind == SYMBOL_VARIABLE) == (section == SECTION_INITIAL) ? formula : NULL;
        }
        if (!formula || (is_fixed && symbol->is_exception && own->covers(own, symbol->owner))) {
            continue;
        }
        text_append(text, "%s  ", title);
        title = "";
        yaml_append_scalar(text, formula->heading.count
                                     ? heading_text(outline->report, &formula->heading)
                                     : symbol->name);
        text_append(text, ": ");
        if (is_fixed) {
            own->append(own, symbol, text);
        } else {
            append_formula(text, outline, symbol, formula);
        }
        text_append(text, "\n");
    }
}

static void append_entry(Text *text, const char *key, const Value *value) {
    if (value) {
        text_append(text, "%s: ", key);
        yaml_append_value(text, value);
        text_append(text, "\n");
    }
}

static void append_dynamics(Text *text, const Outline *outline) {
    for (size_t item = 0; item < fields_item_count(outline->events); item++) {
        text_append(text, "%s  - ", item ? "" : "events:\n");
        yaml_append_value(text, fields_item(outline->events, item));
        text_append(text, "\n");
    }
    append_entry(text, "extinction_threshold", outline->thresholds);
    append_entry(text, "totals", outline->totals);
    append_entry(text, "phases", outline->phases);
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
    if (sweep->model->has_indices ? sweep->axis_count + drawn_count < 2
                                  : is_in_written_order(sweep->axes, sweep->axis_count) &&
                                        is_in_written_order(sweep->sampled, drawn_count)) {
        return;
    }
    for (int place = 0; place < sweep->axis_count + drawn_count; place++) {
        const Axis *axis = place < sweep->axis_count ? &sweep->axes[place]
                                                     : &sweep->sampled[place - sweep->axis_count];
        text_append(text, "%s", place ? ", " : "axis_order: [");
        yaml_append_scalar(text, axis->name);
    }
    text_append(text, "]\n");
}

static void append_sample(Text *text, const Outline *outline, const Sweep *sweep) {
    bool is_drawn = sweep->sample_size && !outline->sample[SAMPLE_KEY_TABLE];
    append_order(text, sweep, is_drawn ? sweep->sampled_count : 0);
    if (is_drawn) {
        text_append(text, "sample: ");
        resolved_append_draws(text, sweep);
        text_append(text, "\n");
        return;
    }
    if (outline->has_draws && !sweep->sample_size) {
        text_append(text, "sample: {seed: %" PRIu64 "}\n", outline->seed);
    }
    for (int quantity = 0; quantity < sweep->sampled_count; quantity++) {
        text_append(text, "%s    ", quantity ? "" : "sample:\n  table:\n");
        yaml_append_scalar(text, sweep->sampled[quantity].name);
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
        yaml_append_scalar(text, names[place]);
    }
    text_append(text, "%s", count ? "]\n" : "");
}

static void append_output(Text *text, const Outline *outline, const Sweep *sweep) {
    Text entries = {0};
    append_names(&entries, "  variables", sweep->output_names, sweep->output_count);
    text_append(&entries, "%s", sweep->counts_equilibria ? "  equilibria: true\n" : "");
    append_entry(&entries, "  observe", outline->output[OUTPUT_KEY_OBSERVE]);
    append_entry(&entries, "  richness", outline->output[OUTPUT_KEY_RICHNESS]);
    text_append(text, "%s%s", entries.length ? "output:\n" : "", entries.bytes);
    free(entries.bytes);
}

char *resolved_text(Outline *outline, const Sweep *sweep, const ResolvedValues *own) {
    Text text = {0};
    text_append(&text, "name: ");
    yaml_append_quoted(&text, sweep->name);
    if (*sweep->description) {
        text_append(&text, "\ndescription: ");
        yaml_append_quoted(&text, sweep->description);
    }
    text_append(&text, "\n");
    for (int section = SECTION_INDICES; section <= SECTION_INITIAL; section++) {
        append_section(&text, outline, section, own);
    }
    append_dynamics(&text, outline);
    if (!own) {
        append_sample(&text, outline, sweep);
    }
    append_settings(&text, sweep);
    append_output(&text, outline, sweep);
    if (text.length <= LIMIT_FILE_BYTES) {
        return text.bytes;
    }
    free(text.bytes);
    report_error(outline->report, outline->place,
                 "with its model and table written out, the sweep passes the limit of %d MiB",
                 LIMIT_FILE_BYTES / MEBIBYTE);
    return NULL;
}
