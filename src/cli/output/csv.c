#include "cli/output/csv.h"

#include "base/arena.h"
#include "base/memory.h"
#include "base/names.h"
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
    bool is_long;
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

/* No name of the user's may reach a spreadsheet as a formula, or split a row. */
static void add_name(Table *table, const char *text) {
    bool is_formula = strspn(text, "=+-@\t\r") > 0;
    if (!is_formula && !strpbrk(text, ",;\"\r\n")) {
        add_plain(table, text);
        return;
    }
    text_append(&table->row, "\"%s", is_formula ? "'" : "");
    for (const char *next = text; *next; next++) {
        text_append(&table->row, "%s%c", *next == '"' ? "\"" : "", *next);
    }
    add_plain(table, "\"");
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

/* The cells that a variable takes in a row. */
static int cell_count(const Table *table, const BlockColumn *column) {
    return table->is_long && column->variable->extent == EACH_SPECIES ? 1 : column->width;
}

typedef struct {
    Arena arena;
    NameTable taken;
} Headings;

static char *column_heading(const Table *table, Headings *headings, const BlockColumn *column,
                            int cell) {
    const char *name = column->variable->name;
    bool has_label =
        column->labels && !(table->is_long && column->variable->extent == EACH_SPECIES);
    return arena_adopt(&headings->arena, has_label
                                             ? text_format("%s_%s", name, column->labels[cell])
                                             : text_format("%s", name));
}

/* Puts `prefix` before the heading for as long as another column has it. */
static void add_free_heading(Table *table, Headings *headings, char *heading, const char *prefix) {
    while (name_table_find(&headings->taken, heading)) {
        heading = arena_adopt(&headings->arena, text_format("%s%s", prefix, heading));
    }
    name_table_set(&headings->taken, heading, heading);
    add_name(table, heading);
}

static void reserve_oldest_headings(const Table *table, Headings *headings) {
    for (int place = 0; place < table->block->column_count; place++) {
        const BlockColumn *column = &table->block->columns[place];
        for (int cell = 0;
             column->variable->audience == FOR_ALL && cell < cell_count(table, column); cell++) {
            char *heading = column_heading(table, headings, column, cell);
            name_table_set(&headings->taken, heading, heading);
        }
    }
}

/* As in the result file, an axis gives way to a column of the first release, such as `mean_x`, and
 * any later column gives way to both. */
static void write_headings(Table *table) {
    const Sweep *sweep = table->sweep;
    Headings headings = {0};
    reserve_oldest_headings(table, &headings);
    for (int axis = 0; axis < sweep->axis_count; axis++) {
        add_free_heading(table, &headings, sweep->axes[axis].name, "parameter_");
    }
    if (sweep->sample_size > 0) {
        add_plain(table, "sample");
    }
    for (int quantity = 0; quantity < sweep->sampled_count; quantity++) {
        add_free_heading(table, &headings, sweep->sampled[quantity].name, "parameter_");
    }
    if (table->is_long) {
        add_plain(table, "species");
    }
    for (int place = 0; place < table->block->column_count; place++) {
        const BlockColumn *column = &table->block->columns[place];
        for (int cell = 0; cell < cell_count(table, column); cell++) {
            char *heading = column_heading(table, &headings, column, cell);
            if (column->variable->audience == FOR_ALL) {
                add_name(table, heading);
            } else {
                add_free_heading(table, &headings, heading, "result_");
            }
        }
    }
    end_row(table);
    name_table_release(&headings.taken);
    arena_release(&headings.arena);
}

/* `species` is that of the row in a long table, and otherwise 0. */
static void add_results(Table *table, size_t item, int species) {
    bool is_pending = block_outcome(table->block, item) == OUTCOME_PENDING;
    for (int place = 0; place < table->block->column_count; place++) {
        const BlockColumn *column = &table->block->columns[place];
        int first = column->variable->extent == EACH_SPECIES ? species : 0;
        for (int cell = first; cell < first + cell_count(table, column); cell++) {
            double value = is_pending && place > 0 ? NAN : block_value(column, item, cell);
            if (column->variable->flag_name && !isnan(value)) {
                add_plain(table, column->variable->flag_name((int)value));
            } else {
                add_number(table, value, false);
            }
        }
    }
}

static void add_place(Table *table) {
    const Sweep *sweep = table->sweep;
    uint64_t draw = table->points[sweep->axis_count];
    for (int axis = 0; axis < sweep->axis_count; axis++) {
        add_number(table, sweep_axis_value(sweep, axis, table->points[axis]), true);
    }
    if (sweep->sample_size > 0) {
        add_number(table, (double)draw, true);
    }
    for (int quantity = 0; quantity < sweep->sampled_count; quantity++) {
        add_number(table, sweep_sampled_value(sweep, quantity, draw), true);
    }
}

static void write_instance(Table *table, size_t item, const uint64_t *slice) {
    const Sweep *sweep = table->sweep;
    table->points[sweep->axis_count] =
        locate_points(sweep, table->block->first + item, table->points);
    for (int axis = 0; axis <= sweep->axis_count; axis++) {
        if (slice[axis] != LOCATE_FREE && slice[axis] != table->points[axis]) {
            return;
        }
    }
    for (int species = 0; species < (table->is_long ? sweep->model->variable_count : 1);
         species++) {
        add_place(table);
        if (table->is_long) {
            add_name(table, sweep->model->variable_names[species]);
        }
        add_results(table, item, species);
        end_row(table);
    }
}

bool csv_write(FILE *stream, CsvContents contents, Error *error) {
    Block *block = contents.block;
    const Sweep *sweep = reader_sweep(block->reader);
    Table *table = memory_allocate(1, sizeof *table);
    table->stream = stream;
    table->sweep = sweep;
    table->block = block;
    table->is_long = contents.is_long;
    table->points = memory_allocate((size_t)sweep->axis_count + 1, sizeof *table->points);
    write_headings(table);
    bool ok = true;
    for (uint64_t first = 0; ok && first < sweep->instance_count && !ferror(stream);
         first += block->count) {
        ok = block_read(block, first, error);
        for (size_t item = 0; ok && item < block->count; item++) {
            write_instance(table, item, contents.slice);
        }
    }
    free(table->points);
    free(table->row.bytes);
    free(table);
    return ok;
}
