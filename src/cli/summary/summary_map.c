#include "cli/summary/summary_map.h"

#include "base/memory.h"
#include "base/text.h"
#include "cli/output/palette.h"
#include "cli/output/terminal.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    MARGIN = 11, /* for the labels on the left */
    MOST_COLUMNS = 64,
    FEWEST_COLUMNS = 16,
    MOST_ROWS = 21,
    STACK_ROWS = 10,
    STRIP_ROWS = 2,
    WIDEST_POINT = 10,
    TALLEST_POINT = 3,
    LETTER_COUNT = 26,
    LABEL_SIZE = 32,
    TICK_COUNT = 5,
};

/* The two longest axes, in the order written. */
static void choose_axes(SummaryMap *map) {
    const Axis *axes = map->sweep->axes;
    int longest = -1;
    int second = -1;
    for (int axis = 0; axis < map->sweep->axis_count; axis++) {
        if (axes[axis].count > (longest < 0 ? 1 : axes[longest].count)) {
            second = longest;
            longest = axis;
        } else if (axes[axis].count > (second < 0 ? 1 : axes[second].count)) {
            second = axis;
        }
    }
    bool in_order = second < 0 || longest < second;
    map->across = in_order ? longest : second;
    map->up = in_order ? second : longest;
}

/* All the room for a long axis, and the same whole number of cells for each point of a short one.
 */
static int cells_for(uint64_t points, int room, int widest) {
    if (points >= (uint64_t)room) {
        return room;
    }
    int each = room / (int)points;
    return (int)points * (each < widest ? each : widest);
}

static uint64_t point_in_cell(int cell, int cells, uint64_t points) {
    if (points <= (uint64_t)cells) {
        return (uint64_t)cell * points / (uint64_t)cells;
    }
    return (uint64_t)llround((double)cell * (double)(points - 1) / (cells - 1));
}

static uint64_t point_on_axis(const SummaryMap *map, int axis, int column, int level) {
    uint64_t count = map->sweep->axes[axis].count;
    int levels = map->rows * map->layers;
    if (axis == map->across) {
        return point_in_cell(column, map->columns, count);
    }
    return axis == map->up ? point_in_cell(levels - 1 - level, levels, count) : count / 2;
}

bool summary_map_is_stack(const SummaryMap *map) {
    return map->up < 0 && map->sweep->sample_size > 1;
}

static void place_probes(SummaryMap *map) {
    int levels = map->rows * map->layers;
    map->probe_count = levels * map->columns;
    map->probes = memory_allocate((size_t)map->probe_count, sizeof *map->probes);
    map->marks = memory_allocate((size_t)map->probe_count, 1);
    for (int place = 0; place < map->probe_count; place++) {
        Probe *probe = &map->probes[place];
        int level = place / map->columns;
        for (int axis = 0; axis < map->sweep->axis_count; axis++) {
            probe->point = probe->point * map->sweep->axes[axis].count +
                           point_on_axis(map, axis, place % map->columns, level);
        }
        probe->quantile = summary_map_is_stack(map) ? 1 - (level + 0.5) / levels : NAN;
    }
}

SummaryMap summary_map_plan(const Sweep *sweep) {
    SummaryMap map = {.sweep = sweep, .has_colour = terminal_has_colour(stdout), .layers = 1};
    choose_axes(&map);
    if (map.across < 0) {
        return map;
    }
    int room = terminal_columns(stdout) - MARGIN - 2;
    room = room > MOST_COLUMNS ? MOST_COLUMNS : room;
    map.columns = cells_for(sweep->axes[map.across].count,
                            room < FEWEST_COLUMNS ? FEWEST_COLUMNS : room, WIDEST_POINT);
    map.rows = summary_map_is_stack(&map) ? STACK_ROWS : STRIP_ROWS;
    bool is_fine = summary_map_is_stack(&map);
    if (map.up >= 0) {
        map.rows = cells_for(sweep->axes[map.up].count, MOST_ROWS, TALLEST_POINT);
        is_fine = sweep->axes[map.up].count >= (uint64_t)2 * MOST_ROWS;
    }
    map.layers += map.has_colour && is_fine;
    place_probes(&map);
    return map;
}

void summary_map_release(SummaryMap *map) {
    free(map->probes);
    free(map->marks);
}

static char fixed_key(Outcome outcome) {
    static const char keys[OUTCOME_COUNT] = {[OUTCOME_PENDING] = ' ',
                                             [OUTCOME_EXTINCT] = '.',
                                             [OUTCOME_UNDECIDED] = '?',
                                             [OUTCOME_FAILED] = '!'};
    return keys[outcome];
}

/* Whether a region is among the commonest of those that need a letter. */
static bool has_letter(const Census *census, int region) {
    if (fixed_key(census->regions->list[region].outcome)) {
        return false;
    }
    uint64_t count = census->region_counts[region];
    int ahead = 0;
    for (int place = 0; place < census->order_count && ahead < LETTER_COUNT; place++) {
        int other = census->order[place];
        uint64_t other_count = census->region_counts[other];
        ahead += !fixed_key(census->regions->list[other].outcome) &&
                 (other_count > count || (other_count == count && other < region));
    }
    return ahead < LETTER_COUNT;
}

char summary_map_key(const Census *census, int region) {
    char key = fixed_key(census->regions->list[region].outcome);
    if (key) {
        return key;
    }
    if (!has_letter(census, region)) {
        return SUMMARY_MAP_RARE;
    }
    key = 'A';
    for (int place = 0; census->order[place] != region; place++) {
        key = (char)(key + has_letter(census, census->order[place]));
    }
    return key;
}

void summary_map_print_key(const Census *census, int region) {
    bool has_colour = terminal_has_colour(stdout);
    if (has_colour) {
        Colour colour = palette_colour(census->regions, region);
        palette_select(palette_ink(colour), colour);
    }
    printf(" %c ", summary_map_key(census, region));
    if (has_colour) {
        palette_reset();
    }
}

/* How a region is drawn. */
typedef struct {
    char key; /* 0 until it is worked out */
    Colour colour;
    bool needs_key; /* its colour alone does not tell what it is */
} Look;

static Look look_of(const Census *census, int region, Look *known) {
    Look *look = &known[region];
    if (!look->key) {
        Outcome outcome = census->regions->list[region].outcome;
        *look = (Look){summary_map_key(census, region), palette_colour(census->regions, region),
                       outcome == OUTCOME_UNDECIDED || outcome == OUTCOME_FAILED};
        for (int place = 0; place < census->order_count && !look->needs_key; place++) {
            int other = census->order[place];
            look->needs_key =
                other != region && palette_colour(census->regions, other) == look->colour;
        }
    }
    return *look;
}

/* The character over a cell that shows these two probes, or 0. */
static char mark_of(const SummaryMap *map, int upper, int lower) {
    if (map->marks[upper] || map->meaning == MARKS_RICHNESS) {
        return map->marks[upper];
    }
    bool is_mixed = map->probes[upper].is_mixed || map->probes[lower].is_mixed;
    if (is_mixed && !summary_map_is_stack(map)) {
        return '*';
    }
    return map->marks[lower];
}

/* From white to blue, so that the digits read as a picture. */
static Colour richness_colour(char mark) {
    Colour step = mark >= '0' && mark <= '9' ? (Colour)(mark - '0') + 1 : 0;
    return 0xffffff - step * 0x18130a;
}

static void print_cell(const SummaryMap *map, const Census *census, int place, Look *known) {
    int below = place + (map->layers - 1) * map->columns;
    char mark = mark_of(map, place, below);
    if (map->meaning == MARKS_RICHNESS) {
        if (map->has_colour) {
            palette_select(palette_ink(richness_colour(mark)), richness_colour(mark));
        }
        putchar(mark);
        return;
    }
    Look top = look_of(census, map->probes[place].region, known);
    Look bottom = look_of(census, map->probes[below].region, known);
    Look keyed = bottom.needs_key ? bottom : top;
    if (!map->has_colour) {
        putchar(mark ? mark : top.key);
    } else if (mark || keyed.needs_key) {
        palette_select(palette_ink(keyed.colour), keyed.colour);
        putchar(mark ? mark : keyed.key);
    } else {
        palette_select(bottom.colour, top.colour);
        fputs(top.colour == bottom.colour ? " " : "▄", stdout);
    }
}

/* With the digits that tell the axis's ends apart, and at least three. */
static void format_point(const Sweep *sweep, int axis, uint64_t point, char *label) {
    double first = sweep_axis_value(sweep, axis, 0);
    double last = sweep_axis_value(sweep, axis, sweep->axes[axis].count - 1);
    double ratio = fmax(fabs(first), fabs(last)) / fabs(last - first);
    int digits = 3 + (ratio > 1 ? (int)fmin(log10(ratio) + 0.5, 12) : 0);
    snprintf(label, LABEL_SIZE, "%.*g", digits, sweep_axis_value(sweep, axis, point));
    snprintf(label, LABEL_SIZE, "%.*g", digits < 6 ? 6 : digits, strtod(label, NULL));
}

static void format_row_label(const SummaryMap *map, int row, char *label) {
    label[0] = '\0';
    if (summary_map_is_stack(map) && (row == 0 || row == map->rows - 1)) {
        snprintf(label, LABEL_SIZE, "%s", row == 0 ? "100%" : "0%");
    }
    if (map->up < 0) {
        return;
    }
    uint64_t count = map->sweep->axes[map->up].count;
    int spacing = count < MOST_ROWS ? map->rows / (int)count : (MOST_ROWS - 1) / (TICK_COUNT - 1);
    if (row % spacing == (count < MOST_ROWS ? spacing / 2 : 0)) {
        int level = row * map->layers + (2 * row >= map->rows ? map->layers - 1 : 0);
        format_point(map->sweep, map->up, point_on_axis(map, map->up, 0, level), label);
    }
}

/* Each point of a short axis is labelled where there is room, and a long axis at even steps. */
static void print_column_labels(const SummaryMap *map) {
    uint64_t count = map->sweep->axes[map->across].count;
    bool labels_each = count * 4 <= (uint64_t)map->columns;
    int ticks = labels_each ? (int)count : TICK_COUNT;
    char rule[MOST_COLUMNS + 1] = "";
    memset(rule, '-', (size_t)map->columns);
    Text line = {0};
    for (int tick = 0; tick < ticks; tick++) {
        int column = labels_each ? (2 * tick + 1) * map->columns / (2 * ticks)
                                 : tick * (map->columns - 1) / (ticks - 1);
        char label[LABEL_SIZE];
        format_point(map->sweep, map->across, point_on_axis(map, map->across, column, 0), label);
        int gap = MARGIN + 1 + column - (int)strlen(label) / 2 - (int)line.length;
        if (gap > 0) {
            text_append(&line, "%*s%s", gap, "", label);
            rule[column] = '+';
        }
    }
    printf("%*s+%s\n%s\n", MARGIN, "", rule, line.bytes);
    free(line.bytes);
    const char *name = map->sweep->axes[map->across].name;
    int indent = MARGIN + 1 + (map->columns - terminal_text_width(name)) / 2;
    terminal_print(stdout, "%*s%s\n", indent > 0 ? indent : 0, "", name);
}

static void print_notes(const SummaryMap *map, const Census *census) {
    const Sweep *sweep = map->sweep;
    int held = 0;
    for (int axis = 0; axis < sweep->axis_count; axis++) {
        if (axis != map->across && axis != map->up && sweep->axes[axis].count > 1) {
            terminal_print(stdout, "%s%s=%g", held++ ? ", " : "The map is the slice at ",
                           sweep->axes[axis].name,
                           sweep_axis_value(sweep, axis, point_on_axis(map, axis, 0, 0)));
        }
    }
    if (held) {
        puts(".");
    }
    if (census->finished < sweep->instance_count) {
        printf("What is %s is pending.\n", map->has_colour ? "white" : "blank");
    }
    static const char *const notes[] = {
        [MARKS_MULTISTABLE] = "* marks points whose starts reach more than one attractor.",
        [MARKS_ATTRACTOR] = "Where starts reach several attractors, digits number them, from the "
                            "lowest up.",
        [MARKS_RICHNESS] = "A digit is the mean share of species that survive, in whole tenths.",
    };
    if (map->meaning != MARKS_NONE) {
        puts(notes[map->meaning]);
    } else if (!summary_map_is_stack(map) && census->mixed_points > 0) {
        puts("* marks points where the sample reaches more than one outcome or survivor set.");
    }
}

void summary_map_print(const SummaryMap *map, const Census *census) {
    if (map->across < 0 || (map->meaning == MARKS_RICHNESS && map->up < 0)) {
        return;
    }
    putchar('\n');
    if (map->up >= 0 || summary_map_is_stack(map)) {
        const char *name = map->up >= 0 ? map->sweep->axes[map->up].name : "share";
        int indent = MARGIN - 1 - terminal_text_width(name);
        terminal_print(stdout, "%*s%s\n", indent > 0 ? indent : 0, "", name);
    }
    Look *known = memory_allocate(REGION_LIMIT, sizeof *known);
    for (int row = 0; row < map->rows; row++) {
        char label[LABEL_SIZE];
        format_row_label(map, row, label);
        printf("%*s %c", MARGIN - 1, label, label[0] ? '+' : '|');
        for (int column = 0; column < map->columns; column++) {
            print_cell(map, census, row * map->layers * map->columns + column, known);
        }
        if (map->has_colour) {
            palette_reset();
        }
        putchar('\n');
    }
    free(known);
    print_column_labels(map);
    print_notes(map, census);
}
