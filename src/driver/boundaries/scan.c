#include "driver/boundaries/scan.h"

#include "base/memory.h"
#include "driver/boundaries/points.h"

#include <stdlib.h>
#include <string.h>

enum {
    /* Neighbouring lines are read together, since they lie together in the file. */
    GROUP_LINES = 256,
    SEED_POINTS = 16,
};

typedef struct {
    uint64_t offset;
    Point window[4]; /* the latest points that have an answer */
} Line;

typedef struct {
    const BoundaryJob *job;
    Scan *scan;
    int axis;
    uint64_t done; /* points */
    uint64_t total;
} Scanner;

static void add_seeds(const Scanner *scanner, const Line *line, const Point *point) {
    const Grid *grid = scanner->job->grid;
    if (line->window[3].count > 0 && point->rank % (1 + grid->axes[0].count / SEED_POINTS) != 0) {
        return;
    }
    for (int k = 0; k < point->count; k++) {
        Edge edge = {.line = line->offset, .ranks = {point->rank, point->rank}};
        edge_add(grid, edge, (const Point[]){*point, *point}, (int[]){k, k}, &scanner->scan->seeds);
    }
}

/* Takes over the point. One with no attractors ends the line. */
static void shift_window(const Scanner *scanner, Line *line, Point point) {
    edge_release_point(&line->window[0]);
    memmove(line->window, line->window + 1, 3 * sizeof(Point));
    line->window[3] = point;
    if (line->window[1].count > 0 && line->window[2].count > 0) {
        edge_screen(scanner->job->grid, scanner->axis, line->offset, line->window,
                    &scanner->scan->edges);
    }
}

static void take_point(const Scanner *scanner, Line *line, Point *point) {
    bool is_irregular = false;
    for (int k = 0; k < point->count; k++) {
        is_irregular |= long_run_is_irregular(point->runs[k]);
    }
    scanner->scan->irregular_points += scanner->axis == 0 && is_irregular;
    scanner->scan->unanswered_points += scanner->axis == 0 && point->count == 0;
    if (point->count == 0) {
        edge_release_point(point);
        return;
    }
    if (scanner->job->wants_branches) {
        add_seeds(scanner, line, point);
    }
    shift_window(scanner, line, *point);
}

static bool scan_group(Scanner *scanner, Line *lines, size_t line_count, Error *error) {
    const BoundaryJob *job = scanner->job;
    uint64_t total = line_count * job->grid->axes[scanner->axis].count;
    size_t capacity = points_batch_size(job->grid);
    uint64_t *offsets = memory_allocate(capacity, sizeof *offsets);
    Point *points = memory_allocate(capacity, sizeof *points);
    bool ok = true;
    for (uint64_t first = 0; ok && first < total; first += capacity) {
        size_t count = total - first < capacity ? total - first : capacity;
        for (size_t k = 0; k < count; k++) {
            points[k] = (Point){.rank = (first + k) / line_count};
            offsets[k] = lines[(first + k) % line_count].offset +
                         grid_offset(job->grid, scanner->axis, points[k].rank);
        }
        ok = points_read(job->reader, job->path, job->grid, offsets, count, points, error);
        for (size_t k = 0; k < count; k++) {
            take_point(scanner, &lines[(first + k) % line_count], &points[k]);
        }
        scanner->done += count;
        if (job->show) {
            job->show(job->context, "points read", scanner->done, scanner->total);
        }
    }
    for (size_t k = 0; k < 4 * line_count; k++) {
        shift_window(scanner, &lines[k / 4], (Point){0});
    }
    free(points);
    free(offsets);
    return ok;
}

static uint64_t first_line(const Grid *grid, int axis, int part, int parts) {
    return (grid_line_count(grid, axis) * (uint64_t)part + (uint64_t)parts - 1) / (uint64_t)parts;
}

bool scan_lines(const BoundaryJob *job, int part, int parts, Scan *scan, Error *error) {
    const Grid *grid = job->grid;
    *scan = (Scan){.edges = edge_list(grid), .seeds = edge_list(grid)};
    Scanner scanner = {.job = job, .scan = scan};
    for (int axis = 0; axis < grid->axis_count; axis++) {
        scanner.total += grid->axes[axis].count * (first_line(grid, axis, part + 1, parts) -
                                                   first_line(grid, axis, part, parts));
    }
    Line *lines = memory_allocate(GROUP_LINES, sizeof *lines);
    bool ok = true;
    for (; ok && scanner.axis < grid->axis_count; scanner.axis++) {
        uint64_t number = first_line(grid, scanner.axis, part, parts);
        uint64_t end = first_line(grid, scanner.axis, part + 1, parts);
        /* Along the last axis a line is one run of the file, so a batch should hold whole lines. */
        size_t most = scanner.axis == grid->axis_count - 1 && grid->draws == 1
                          ? points_batch_size(grid) / grid->axes[scanner.axis].count
                          : GROUP_LINES;
        while (ok && number < end) {
            size_t count = 0;
            do {
                lines[count++].offset = grid_line(grid, scanner.axis, number++);
            } while (number < end && count < most && count < GROUP_LINES);
            ok = scan_group(&scanner, lines, count, error);
        }
    }
    free(lines);
    return ok;
}
