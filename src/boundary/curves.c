#include "boundary/curves.h"

#include "base/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Cycles at neighbouring rows of one curve differ in period by less than this factor. */
static const double like_period = 1.5;

/* In cells: how far apart two loose ends may be and still be joined; and how near two rows are when
 * both stand for one point of the grid. */
static const double longest_bridge = 2.1;
static const double same_point = 1e-5;

static const size_t nobody = SIZE_MAX;

/* A row, seen in the plane of two axes. */
typedef struct {
    size_t row;
    uint64_t slice; /* the offset of all other axes */
    double x, y;    /* in ranks */
    int64_t cell_x, cell_y;
    int side; /* of that cell, anticlockwise from the bottom */
} Mark;

typedef struct {
    const Grid *grid;
    Records *rows;
    size_t *parents;    /* of a forest whose trees are the connected boundaries */
    size_t (*links)[2]; /* each row's neighbours in the present plane */
} Joiner;

static int compare(double first, double second) {
    return (first > second) - (first < second);
}

static int compare_rows(const void *left, const void *right, void *context) {
    const Row *first = left;
    const Row *second = right;
    double keys[][2] = {{first->axis, second->axis},
                        {(double)first->line, (double)second->line},
                        {first->value, second->value}};
    for (size_t key = 0; key < sizeof keys / sizeof *keys; key++) {
        if (keys[key][0] != keys[key][1]) {
            return compare(keys[key][0], keys[key][1]);
        }
    }
    return memcmp(left, right, ((const Records *)context)->size);
}

static bool have_like_periods(const Row *first, const Row *second) {
    return first->kind == KIND_HOPF ||
           !(fmax(first->period / second->period, second->period / first->period) > like_period);
}

static bool is_repeat(const Row *first, const Row *second) {
    return first->axis == second->axis && first->line == second->line &&
           first->kind == second->kind && first->sense * second->sense >= 0 &&
           have_like_periods(first, second) &&
           fabs(first->value - second->value) < 0.499 * (first->width + second->width);
}

/* Of two rows for one place, the one that was found in its own cell, and then the narrower. */
static void drop_repeats(Records *rows) {
    qsort_r(rows->bytes, rows->count, rows->size, compare_rows, rows);
    size_t kept = 0;
    for (size_t index = 0; index < rows->count; index++) {
        const Row *row = records_at(rows, index);
        Row *twin = NULL;
        for (size_t earlier = kept; !twin && earlier-- > 0;) {
            Row *known = records_at(rows, earlier);
            if (known->line != row->line || known->cell + 1 < row->cell) {
                break;
            }
            twin = is_repeat(known, row) ? known : NULL;
        }
        if (!twin || row->width < twin->width / 2) {
            memmove(twin ? twin : records_at(rows, kept++), row, rows->size);
        }
    }
    rows->count = kept;
}

static bool are_alike(const Joiner *joiner, const Row *first, const Row *second) {
    bool alike = first->kind == second->kind && have_like_periods(first, second);
    bool by_regions = first->kind == KIND_OTHER || first->kind == KIND_BASIN;
    int flip = first->sense * second->sense < 0;
    for (int end = 0; by_regions && end < 2; end++) {
        alike &= first->outcomes[end] == second->outcomes[end ^ flip];
    }
    for (int i = 0; alike && i < joiner->grid->sweep->model->variable_count; i++) {
        const RowVariable *one = &first->variables[i];
        const RowVariable *other = &second->variables[i];
        alike = one->is_named == other->is_named &&
                (!by_regions || (one->survives[0] == other->survives[flip] &&
                                 one->survives[1] == other->survives[!flip]));
    }
    return alike;
}

static size_t find_root(size_t *parents, size_t row) {
    while (parents[row] != row) {
        row = parents[row] = parents[parents[row]];
    }
    return row;
}

static void link_rows(Joiner *joiner, size_t first, size_t second) {
    joiner->links[first][joiner->links[first][0] != nobody] = second;
    joiner->links[second][joiner->links[second][0] != nobody] = first;
    size_t roots[] = {find_root(joiner->parents, first), find_root(joiner->parents, second)};
    joiner->parents[roots[roots[0] < roots[1]]] = roots[roots[0] >= roots[1]];
}

static double distance(const Mark *first, const Mark *second) {
    return hypot(first->x - second->x, first->y - second->y);
}

/* Going round a cell, one crosses a curve from one side and then back from the other. */
static bool may_link(const Joiner *joiner, const Mark *first, const Mark *second) {
    const Row *one = records_at(joiner->rows, first->row);
    const Row *other = records_at(joiner->rows, second->row);
    int turn = (first->side < 2) == (second->side < 2) ? 1 : -1;
    return turn * one->sense * other->sense <= 0 && are_alike(joiner, one, other) &&
           joiner->links[first->row][0] != second->row;
}

/* Links the marks of one cell in pairs, nearest first. A curve turns back within a cell only if it
 * has no way through. It uses the marks up. */
static void link_cell(Joiner *joiner, Mark *marks, size_t count) {
    for (;;) {
        size_t best[2] = {nobody, nobody};
        double least = INFINITY;
        for (size_t i = 0; i < count; i++) {
            for (size_t j = i + 1; j < count; j++) {
                double cost = distance(&marks[i], &marks[j]) + 2 * (marks[i].side == marks[j].side);
                if (cost < least && may_link(joiner, &marks[i], &marks[j])) {
                    least = cost;
                    best[0] = i;
                    best[1] = j;
                }
            }
        }
        if (best[0] == nobody) {
            return;
        }
        link_rows(joiner, marks[best[0]].row, marks[best[1]].row);
        marks[best[1]] = marks[--count];
        marks[best[0]] = marks[--count];
    }
}

static int compare_cells(const Mark *first, const Mark *second) {
    if (first->slice != second->slice) {
        return first->slice < second->slice ? -1 : 1;
    }
    return first->cell_x != second->cell_x ? compare((double)first->cell_x, (double)second->cell_x)
                                           : compare((double)first->cell_y, (double)second->cell_y);
}

static int compare_marks(const void *left, const void *right) {
    const Mark *first = left;
    const Mark *second = right;
    int order = compare_cells(first, second);
    return order ? order : compare((double)first->row, (double)second->row);
}

/* The mark in the cell above or to the right of the row's edge. False if it is not in the plane. */
static bool make_mark(const Joiner *joiner, const int axes[2], size_t index, Mark *mark) {
    const Grid *grid = joiner->grid;
    const Row *row = records_at(joiner->rows, index);
    bool is_along_x = row->axis == axes[0];
    if (!is_along_x && row->axis != axes[1]) {
        return false;
    }
    const double *values = grid->axes[row->axis].values + row->cell;
    double along = (double)row->cell + (row->value - values[0]) / (values[1] - values[0]);
    uint64_t across = grid_rank(grid, axes[is_along_x], row->line);
    *mark = (Mark){
        .row = index,
        .slice = row->line - grid_offset(grid, axes[is_along_x], across),
        .x = is_along_x ? along : (double)across,
        .y = is_along_x ? (double)across : along,
        .cell_x = (int64_t)(is_along_x ? row->cell : across),
        .cell_y = (int64_t)(is_along_x ? across : row->cell),
        .side = is_along_x ? 0 : 3,
    };
    return true;
}

static size_t find_far_end(const Joiner *joiner, size_t row) {
    size_t previous = nobody;
    for (size_t next = joiner->links[row][0]; next != nobody;) {
        previous = row;
        row = next;
        next = joiner->links[row][joiner->links[row][0] == previous];
    }
    return row;
}

/* A curve through a point of the grid, or past one with no answer, may skip a cell. */
static void bridge_ends(Joiner *joiner, const Mark *marks, size_t count, double reach) {
    for (size_t i = 0; i < count; i++) {
        for (size_t j = i + 1; j < count && joiner->links[marks[i].row][1] == nobody &&
                               marks[j].slice == marks[i].slice &&
                               (double)(marks[j].cell_x - marks[i].cell_x) <= reach + 1;
             j++) {
            const Row *one = records_at(joiner->rows, marks[i].row);
            const Row *other = records_at(joiner->rows, marks[j].row);
            bool is_opposed = one->axis == other->axis && one->sense * other->sense < 0;
            if (joiner->links[marks[j].row][1] == nobody && !is_opposed &&
                distance(&marks[i], &marks[j]) <= reach && are_alike(joiner, one, other) &&
                find_far_end(joiner, marks[i].row) != marks[j].row) {
                link_rows(joiner, marks[i].row, marks[j].row);
            }
        }
    }
}

static void link_plane(Joiner *joiner, const int axes[2]) {
    size_t row_count = joiner->rows->count;
    memset(joiner->links, 0xff, row_count * sizeof *joiner->links);
    Mark *marks = memory_allocate(2 * row_count + 1, sizeof *marks);
    size_t count = 0;
    for (size_t row = 0; row < row_count; row++) {
        if (make_mark(joiner, axes, row, &marks[count])) {
            Mark *twin = memcpy(&marks[count + 1], &marks[count], sizeof *marks);
            *(twin->side == 0 ? &twin->cell_y : &twin->cell_x) -= 1;
            twin->side = twin->side == 0 ? 2 : 1;
            count += 2;
        }
    }
    qsort(marks, count, sizeof *marks, compare_marks);
    for (size_t first = 0, end = 0; first < count; first = end) {
        while (end < count && compare_cells(&marks[first], &marks[end]) == 0) {
            end++;
        }
        link_cell(joiner, marks + first, end - first);
    }
    count = 0;
    for (size_t row = 0; row < row_count; row++) {
        count += joiner->links[row][1] == nobody && make_mark(joiner, axes, row, &marks[count]);
    }
    qsort(marks, count, sizeof *marks, compare_marks);
    bridge_ends(joiner, marks, count, longest_bridge / 2);
    bridge_ends(joiner, marks, count, longest_bridge);
    free(marks);
}

/* A curve through a point of the grid crosses the lines of both axes there. */
static bool is_same_point(const Joiner *joiner, size_t first, size_t second) {
    Mark marks[2];
    return joiner->grid->axis_count == 2 && first != nobody &&
           make_mark(joiner, (int[]){0, 1}, first, &marks[0]) &&
           make_mark(joiner, (int[]){0, 1}, second, &marks[1]) &&
           distance(&marks[0], &marks[1]) < same_point;
}

/* Lists the rows of one chain of links. A row that has been listed has a curve. */
static void list_chain(const Joiner *joiner, size_t row, Records *ordered) {
    size_t previous = nobody;
    while (row != nobody && !((Row *)records_at(joiner->rows, row))->curve) {
        Row *own = records_at(joiner->rows, row);
        own->curve = 1 + find_root(joiner->parents, row);
        if (!is_same_point(joiner, previous, row)) {
            records_add(ordered, &row);
        }
        size_t next = joiner->links[row][joiner->links[row][0] == previous && previous != nobody];
        previous = row;
        row = next;
    }
}

typedef struct {
    uint64_t curve;
    size_t turn;
    size_t row;
} Entry;

static int compare_entries(const void *left, const void *right) {
    const Entry *first = left;
    const Entry *second = right;
    return first->curve != second->curve ? compare((double)first->curve, (double)second->curve)
                                         : compare((double)first->turn, (double)second->turn);
}

static void put_in_order(const Joiner *joiner) {
    Records *rows = joiner->rows;
    Records listed = {.size = sizeof(size_t)};
    for (int takes_loops = 0; takes_loops < 2; takes_loops++) {
        for (size_t row = 0; row < rows->count; row++) {
            if (takes_loops || joiner->links[row][1] == nobody) {
                list_chain(joiner, row, &listed);
            }
        }
    }
    Entry *entries = memory_allocate(listed.count + 1, sizeof *entries);
    for (size_t turn = 0; turn < listed.count; turn++) {
        size_t row = *(size_t *)records_at(&listed, turn);
        entries[turn] = (Entry){((Row *)records_at(rows, row))->curve, turn, row};
    }
    qsort(entries, listed.count, sizeof *entries, compare_entries);
    Records ordered = {.size = rows->size};
    uint64_t number = 0;
    for (size_t turn = 0; turn < listed.count; turn++) {
        number += turn == 0 || entries[turn].curve != entries[turn - 1].curve;
        ((Row *)records_add(&ordered, records_at(rows, entries[turn].row)))->curve = number;
    }
    free(entries);
    free(listed.bytes);
    free(rows->bytes);
    *rows = ordered;
}

void curves_join(const Grid *grid, Records *rows) {
    if (rows->count == 0) {
        return;
    }
    drop_repeats(rows);
    Joiner joiner = {grid, rows, memory_allocate(rows->count, sizeof(size_t)),
                     memory_allocate(rows->count, sizeof *joiner.links)};
    memset(joiner.links, 0xff, rows->count * sizeof *joiner.links);
    for (size_t row = 0; row < rows->count; row++) {
        joiner.parents[row] = row;
    }
    /* The first plane comes last, so that its links are the ones that stay. */
    for (int second = grid->axis_count - 1; second > 0; second--) {
        for (int first = second - 1; first >= 0; first--) {
            link_plane(&joiner, (int[]){first, second});
        }
    }
    put_in_order(&joiner);
    free(joiner.parents);
    free(joiner.links);
}
