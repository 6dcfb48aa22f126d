#include "cli/summary/answer.h"

#include "base/memory.h"
#include "base/text.h"
#include "cli/output/terminal.h"
#include "cli/summary/figures.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A model with more species than the first shows only as many as the second. */
enum {
    MOST_SPECIES_IN_FULL = 40,
    MOST_ABUNDANT_SHOWN = 20,
};

static bool has_value(const BlockColumn *column) {
    for (int cell = 0; cell < column->width; cell++) {
        if (!isnan(block_value(column, 0, cell))) {
            return true;
        }
    }
    return false;
}

/* Codes and flags are told in words elsewhere. */
static bool is_figure(const BlockColumn *column) {
    return column->variable->type != STORED_BYTE && has_value(column);
}

/* The headings for a negative `cell`. */
static void print_row(const Block *block, Extent extent, int cell, int width) {
    Text row = {0};
    const char *label = "";
    for (int place = 0; place < block->column_count; place++) {
        const BlockColumn *column = &block->columns[place];
        if (column->variable->extent != extent || !is_figure(column)) {
            continue;
        }
        int room = (int)fmax(14, (double)strlen(column->variable->name) + 1);
        label = cell < 0 ? "" : column->labels[cell];
        if (cell < 0 || isnan(block_value(column, 0, cell))) {
            text_append(&row, " %*s", room, cell < 0 ? column->variable->name : "-");
        } else {
            text_append(&row, " %*.8g", room, block_value(column, 0, cell));
        }
    }
    if (row.length > 0) {
        fputs(cell < 0 ? "\n  " : "  ", stdout);
        figures_print_padded(label, width);
        puts(row.bytes);
    }
    free(row.bytes);
}

static int compare_abundances(const void *left, const void *right, void *column) {
    int first = *(const int *)left;
    int second = *(const int *)right;
    double one = block_value(column, 0, first);
    double other = block_value(column, 0, second);
    one = isnan(one) ? INFINITY : one;
    other = isnan(other) ? INFINITY : other;
    return one == other ? first - second : (one < other) - (one > other);
}

/* By the mean, or the last state where the instance has none. */
static bool rank_species(const Block *block, int *order, int count) {
    const BlockColumn *column = block_column(block, "mean");
    column = column && has_value(column) ? column : block_column(block, "state");
    if (column) {
        qsort_r(order, (size_t)count, sizeof *order, compare_abundances, (void *)column);
    }
    return column != NULL;
}

static void print_table(const Block *block, Extent extent, char *const *labels, int count) {
    int *order = memory_allocate((size_t)count, sizeof *order);
    int width = 0;
    for (int cell = 0; cell < count; cell++) {
        order[cell] = cell;
        width =
            terminal_text_width(labels[cell]) > width ? terminal_text_width(labels[cell]) : width;
    }
    bool is_cut =
        extent == EACH_SPECIES && count > MOST_SPECIES_IN_FULL && rank_species(block, order, count);
    print_row(block, extent, -1, width);
    for (int place = 0; place < (is_cut ? MOST_ABUNDANT_SHOWN : count); place++) {
        print_row(block, extent, order[place], width);
    }
    if (is_cut) {
        printf("  These are the most abundant of %s; `ecosweep export --long` lists all.\n",
               amount_count((uint64_t)count).text);
    }
    free(order);
}

/* The values of the checks are left to `export` and the JSON, since most need no attention. */
static bool is_check(const Census *census, const BlockColumn *column) {
    for (int check = 0; check < CHECK_COUNT; check++) {
        if (strcmp(census->worst[check].variable, column->variable->name) == 0) {
            return true;
        }
    }
    return false;
}

void answer_print_text(const Findings *findings) {
    const Census *census = findings->census;
    const Model *model = findings->sweep->model;
    const Block *block = findings->instance;
    char *name = regions_name(&census->regions->list[census->order[0]], model, true);
    putchar('\n');
    if (terminal_has_colour(stdout)) {
        summary_map_print_key(census, census->order[0]);
        putchar(' ');
    }
    terminal_print(stdout, "%s\n", name);
    free(name);
    print_table(block, EACH_SPECIES, model->variable_names, model->variable_count);
    print_table(block, EACH_OBSERVABLE, model->observable_names, model->observable_count);
    const char *gap = "\n";
    for (int place = 0; place < block->column_count; place++) {
        const BlockColumn *column = &block->columns[place];
        if (!column->labels && is_figure(column) && !is_check(census, column)) {
            printf("%s  %-*s %.8g\n", gap, FIGURES_VARIABLE_WIDTH, column->name,
                   block_value(column, 0, 0));
            gap = "";
        }
    }
    if (model->is_map) {
        puts("\nTimes and rates are by the generation, and the eigenvalue is the leading "
             "multiplier.");
    }
}

static void print_json_column(Json *json, const BlockColumn *column) {
    if (column->variable->flag_name) {
        json_text(json, column->name, column->variable->flag_name((int)block_value(column, 0, 0)));
    } else if (!column->labels) {
        json_number(json, column->name, block_value(column, 0, 0));
    } else {
        json_open(json, column->name, '{');
        for (int cell = 0; cell < column->width; cell++) {
            json_number(json, column->labels[cell], block_value(column, 0, cell));
        }
        json_close(json, '}');
    }
}

void answer_print_json(Json *json, const Findings *findings) {
    if (!findings->instance) {
        json_text(json, "instance", NULL);
        return;
    }
    json_open(json, "instance", '{');
    for (int place = 0; place < findings->instance->column_count; place++) {
        print_json_column(json, &findings->instance->columns[place]);
    }
    json_close(json, '}');
}
