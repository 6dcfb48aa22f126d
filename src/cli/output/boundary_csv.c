#include "cli/output/boundary_csv.h"

#include "base/memory.h"
#include "base/number.h"
#include "base/text.h"
#include "boundary/diagram/branch.h"
#include "boundary/edge/row.h"
#include "store/regions.h"
#include "sweep/locate.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    FILE *stream;
    const Sweep *sweep;
    bool has_cells; /* in this row */
} Table;

/* No text may reach a spreadsheet as a formula, or split a row. */
static void add_text(Table *table, const char *text) {
    bool is_formula = strspn(text, "=+-@\t\r") > 0;
    const char *quote = is_formula || strpbrk(text, ",;\"\r\n") ? "\"" : "";
    fprintf(table->stream, "%s%s%s", table->has_cells ? "," : "", quote, is_formula ? "'" : "");
    for (const char *next = text; *next; next++) {
        fprintf(table->stream, "%s%c", *next == '"' ? "\"" : "", *next);
    }
    fputs(quote, table->stream);
    table->has_cells = true;
}

static void add_new_text(Table *table, char *text) {
    add_text(table, text);
    free(text);
}

static void add_number(Table *table, double value) {
    add_text(table, "");
    fputs(isfinite(value) ? number_text(value + 0.0).text : "", table->stream);
}

/* With so many digits, rounded up if `is_bound`. */
static void add_rounded(Table *table, double value, int digits, bool is_bound) {
    char text[32];
    snprintf(text, sizeof text, "%.*g", digits,
             value * (is_bound ? 1 + pow(10, 1 - digits) / 2 : 1));
    add_number(table, strtod(text, NULL));
}

static void end_row(Table *table) {
    fputc('\n', table->stream);
    table->has_cells = false;
}

static bool is_axis(const Sweep *sweep, const char *name) {
    for (int axis = 0; axis < sweep->axis_count; axis++) {
        if (!sweep->axes[axis].is_initial && strcmp(sweep->axes[axis].name, name) == 0) {
            return true;
        }
    }
    return false;
}

/* A column gives way to an axis of its name. */
static void add_heading(Table *table, const char *first, const char *second) {
    char *name = text_format("%s%s", first, second);
    while (is_axis(table->sweep, name)) {
        char *longer = text_format("result_%s", name);
        free(name);
        name = longer;
    }
    add_new_text(table, name);
}

static void add_place(Table *table, const Grid *grid, const Row *row, const uint64_t *points) {
    for (int axis = 0; axis < table->sweep->axis_count; axis++) {
        if (!table->sweep->axes[axis].is_initial) {
            add_number(table, axis == grid->axes[row->axis].axis
                                  ? row->value
                                  : sweep_axis_value(table->sweep, axis, points[axis]));
        }
    }
}

static void add_species(Table *table, const Row *row) {
    const Model *model = table->sweep->model;
    Text names = {0};
    text_append(&names, "%s", "");
    for (int i = 0; i < model->variable_count; i++) {
        if (row->variables[i].is_named) {
            text_append(&names, "%s%s", names.length ? ", " : "", model->variable_names[i]);
        }
    }
    add_new_text(table, names.bytes);
}

static void add_region(Table *table, const Row *row, int end) {
    const Model *model = table->sweep->model;
    uint8_t *survives = memory_allocate((size_t)model->variable_count, 1);
    for (int i = 0; i < model->variable_count; i++) {
        survives[i] = row->variables[i].survives[end];
    }
    Region region = {row->outcomes[end], row->outcomes[end] == OUTCOME_EXTINCT ? NULL : survives};
    add_new_text(table, regions_name(&region, model, false));
    free(survives);
}

void boundary_csv_write_rows(FILE *stream, const Grid *grid, const Records *rows) {
    static const char *const headings[] = {"kind",  "species", "from",  "to",
                                           "width", "curve",   "along", "period"};
    const Sweep *sweep = grid->sweep;
    Table table = {.stream = stream, .sweep = sweep};
    for (int axis = 0; axis < sweep->axis_count; axis++) {
        if (!sweep->axes[axis].is_initial) {
            add_text(&table, sweep->axes[axis].name);
        }
    }
    for (size_t k = 0; k < sizeof headings / sizeof *headings; k++) {
        add_heading(&table, headings[k], "");
    }
    if (sweep->sample_moves_parameters) {
        add_heading(&table, "sample", "");
    }
    end_row(&table);
    uint64_t *points = memory_allocate((size_t)sweep->axis_count, sizeof *points);
    for (size_t k = 0; k < rows->count && !ferror(stream); k++) {
        const Row *row = records_at(rows, k);
        uint64_t draw = locate_points(sweep, row->line, points);
        add_place(&table, grid, row, points);
        add_text(&table, kind_name(row->kind));
        add_species(&table, row);
        add_region(&table, row, 0);
        add_region(&table, row, 1);
        add_rounded(&table, row->width, 3, true);
        add_new_text(&table, text_format("%" PRIu64, row->curve));
        add_text(&table, sweep->axes[grid->axes[row->axis].axis].name);
        add_rounded(&table, row->period, 6, false);
        if (sweep->sample_moves_parameters) {
            add_new_text(&table, text_format("%" PRIu64, draw));
        }
        end_row(&table);
    }
    free(points);
}

void boundary_csv_write_branches(FILE *stream, const Grid *grid, const Records *rows) {
    static const char *const headings[] = {"branch", "type", "stable", "point", "period"};
    const Model *model = grid->sweep->model;
    int size = model->variable_count;
    Table table = {.stream = stream, .sweep = grid->sweep};
    add_text(&table, grid->sweep->axes[grid->axes[0].axis].name);
    for (size_t k = 0; k < sizeof headings / sizeof *headings; k++) {
        add_heading(&table, headings[k], "");
    }
    for (int k = 0; k < 2 * size; k++) {
        add_heading(&table, k < size ? "minimum_" : "maximum_", model->variable_names[k % size]);
    }
    end_row(&table);
    for (size_t index = 0; index < rows->count && !ferror(stream); index++) {
        const BranchRow *row = records_at(rows, index);
        add_number(&table, row->value);
        add_number(&table, row->branch);
        add_text(&table, row->is_cycle ? "cycle" : "equilibrium");
        add_number(&table, row->is_stable);
        add_text(&table, row->is_special ? kind_name(row->kind) : "");
        add_rounded(&table, row->period, 6, false);
        for (int k = 0; k < 2 * size; k++) {
            add_rounded(&table, k < size ? row->ranges[k].minimum : row->ranges[k - size].maximum,
                        10, false);
        }
        end_row(&table);
    }
}
