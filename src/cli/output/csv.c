#include "cli/output/csv.h"

#include "base/memory.h"
#include "base/number.h"
#include "base/text.h"
#include "sweep/locate.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    CACHE_BITS = 13,
    SMALL_WHOLE = 1000000000,
};

typedef struct {
    double value;
    NumberText number;
} Cached;

typedef struct {
    FILE *stream;
    const Sweep *sweep;
    const Block *block;
    Text row;
    uint64_t *points;
    /* Formatting is most of the work, and axes and limits repeat. An unused entry holds zero, which
     * is never looked up. */
    Cached cache[1 << CACHE_BITS];
} Table;

static void add_plain(Table *table, const char *text) {
    text_append_bytes(&table->row, text, strlen(text));
    text_append_bytes(&table->row, ",", 1);
}

/* Names of a model are letters and digits; even so, no heading may reach a spreadsheet as a formula
 * or split a row. Frees `text`. */
static void add_heading(Table *table, char *text) {
    bool is_formula = strspn(text, "=+-@\t\r") > 0;
    const char *quote = is_formula || strpbrk(text, ",;\"\r\n") ? "\"" : "";
    text_append(&table->row, "%s%s", quote, is_formula ? "'" : "");
    for (const char *next = text; *next; next++) {
        text_append(&table->row, "%s%c", *next == '"' ? "\"" : "", *next);
    }
    add_plain(table, quote);
    free(text);
}

static void add_whole(Table *table, unsigned value) {
    char digits[16] = "";
    char *start = digits + sizeof digits - 1;
    do {
        *--start = (char)('0' + value % 10);
        value /= 10;
    } while (value > 0);
    add_plain(table, start);
}

/* Results rarely have a short form, and looking for one would triple the time. */
static void add_number(Table *table, double value, bool shortest) {
    if (!isfinite(value)) {
        add_plain(table, isnan(value) ? "" : value > 0 ? "Inf" : "-Inf");
        return;
    }
    if (value >= 0 && value < SMALL_WHOLE && value == (unsigned)value) {
        add_whole(table, (unsigned)value);
        return;
    }
    uint64_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    size_t slot = bits * UINT64_C(0x9e3779b97f4a7c15) >> (64 - CACHE_BITS);
    Cached *cached = &table->cache[(slot & ~(size_t)1) | shortest];
    if (cached->value != value && shortest) {
        cached->number = number_text(value);
    } else if (cached->value != value) {
        snprintf(cached->number.text, sizeof cached->number.text, "%.17g", value);
    }
    cached->value = value;
    add_plain(table, cached->number.text);
}

static void end_row(Table *table) {
    table->row.bytes[table->row.length - 1] = '\n';
    fwrite(table->row.bytes, 1, table->row.length, table->stream);
    table->row.length = 0;
}

static char *column_heading(const Table *table, const BlockColumn *column, int species) {
    const StoredVariable *variable = column->variable;
    return variable->for_each_species
               ? text_format("%s_%s", variable->name, table->sweep->model->variable_names[species])
               : text_format("%s", variable->name);
}

/* A parameter such as `mean_x` gives way, as one called `period` does in the result file. */
static void add_axis_heading(Table *table, const Axis *axis) {
    bool is_taken = false;
    for (int place = 0; place < table->block->column_count; place++) {
        const BlockColumn *column = &table->block->columns[place];
        for (int species = 0; species < column->width; species++) {
            char *heading = column_heading(table, column, species);
            is_taken |= strcmp(heading, axis->name) == 0;
            free(heading);
        }
    }
    add_heading(table, text_format("%s%s", is_taken ? "parameter_" : "", axis->name));
}

static void write_headings(Table *table) {
    const Sweep *sweep = table->sweep;
    for (int axis = 0; axis < sweep->axis_count; axis++) {
        add_axis_heading(table, &sweep->axes[axis]);
    }
    if (sweep->sample_size > 0) {
        add_plain(table, "sample");
    }
    for (int quantity = 0; quantity < sweep->sampled_count; quantity++) {
        add_axis_heading(table, &sweep->sampled[quantity]);
    }
    for (int place = 0; place < table->block->column_count; place++) {
        const BlockColumn *column = &table->block->columns[place];
        for (int species = 0; species < column->width; species++) {
            add_heading(table, column_heading(table, column, species));
        }
    }
    end_row(table);
}

static void add_results(Table *table, size_t item) {
    bool is_pending = block_outcome(table->block, item) == OUTCOME_PENDING;
    for (int place = 0; place < table->block->column_count; place++) {
        const BlockColumn *column = &table->block->columns[place];
        for (int species = 0; species < column->width; species++) {
            double value = is_pending && place > 0 ? NAN : block_value(column, item, species);
            if (column->variable->flag_name && !isnan(value)) {
                add_plain(table, column->variable->flag_name((int)value));
            } else {
                add_number(table, value, false);
            }
        }
    }
}

static void write_row(Table *table, size_t item, const uint64_t *slice) {
    const Sweep *sweep = table->sweep;
    uint64_t draw = locate_points(sweep, table->block->first + item, table->points);
    table->points[sweep->axis_count] = draw;
    for (int axis = 0; axis <= sweep->axis_count; axis++) {
        if (slice[axis] != LOCATE_FREE && slice[axis] != table->points[axis]) {
            return;
        }
    }
    for (int axis = 0; axis < sweep->axis_count; axis++) {
        add_number(table, sweep_axis_value(sweep, axis, table->points[axis]), true);
    }
    if (sweep->sample_size > 0) {
        add_number(table, (double)draw, true);
    }
    for (int quantity = 0; quantity < sweep->sampled_count; quantity++) {
        add_number(table, sweep_sampled_value(sweep, quantity, draw), true);
    }
    add_results(table, item);
    end_row(table);
}

bool csv_write(FILE *stream, Block *block, const uint64_t *slice, Error *error) {
    const Sweep *sweep = reader_sweep(block->reader);
    Table *table = memory_allocate(1, sizeof *table);
    table->stream = stream;
    table->sweep = sweep;
    table->block = block;
    table->points = memory_allocate((size_t)sweep->axis_count + 1, sizeof *table->points);
    write_headings(table);
    bool ok = true;
    for (uint64_t first = 0; ok && first < sweep->instance_count && !ferror(stream);
         first += block->count) {
        ok = block_read(block, first, error);
        for (size_t item = 0; ok && item < block->count; item++) {
            write_row(table, item, slice);
        }
    }
    free(table->points);
    free(table->row.bytes);
    free(table);
    return ok;
}
