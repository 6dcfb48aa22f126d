#include "boundary/edge/grid.h"

#include "base/memory.h"
#include "sweep/locate.h"

#include <stdlib.h>

static int compare_points(const void *left, const void *right, void *context) {
    const double *values = context;
    uint64_t first = *(const uint64_t *)left;
    uint64_t second = *(const uint64_t *)right;
    if (values[first] != values[second]) {
        return values[first] < values[second] ? -1 : 1;
    }
    return (first > second) - (first < second);
}

static GridAxis sort_axis(Grid *grid, int axis, uint64_t stride) {
    uint64_t count = grid->sweep->axes[axis].count;
    GridAxis sorted = {
        .axis = axis,
        .stride = stride,
        .points = arena_allocate(&grid->arena, count, sizeof(uint64_t)),
        .values = arena_allocate(&grid->arena, count, sizeof(double)),
        .ranks = arena_allocate(&grid->arena, count, sizeof(uint64_t)),
    };
    double *values = memory_allocate(count, sizeof(double));
    for (uint64_t point = 0; point < count; point++) {
        values[point] = sweep_axis_value(grid->sweep, axis, point);
        sorted.points[point] = point;
    }
    qsort_r(sorted.points, count, sizeof(uint64_t), compare_points, values);
    for (uint64_t place = 0; place < count; place++) {
        uint64_t point = sorted.points[place];
        if (sorted.count == 0 || values[point] > sorted.values[sorted.count - 1]) {
            sorted.points[sorted.count] = point;
            sorted.values[sorted.count++] = values[point];
        }
        sorted.ranks[point] = sorted.count - 1;
    }
    free(values);
    return sorted;
}

/* Each start so far gives `count` new ones. */
static void multiply_starts(Grid *grid, uint64_t count, uint64_t stride) {
    uint64_t *starts = arena_allocate(&grid->arena, grid->start_count * count, sizeof *starts);
    for (uint64_t start = 0; start < grid->start_count * count; start++) {
        starts[start] = grid->starts[start / count] + start % count * stride;
    }
    grid->starts = starts;
    grid->start_count *= count;
}

Grid *grid_create(const Sweep *sweep, const uint64_t *slice) {
    Grid *grid = memory_allocate(1, sizeof *grid);
    *grid = (Grid){.sweep = sweep, .draws = 1, .start_count = 1};
    grid->axes = arena_allocate(&grid->arena, (size_t)sweep->axis_count + 1, sizeof(GridAxis));
    grid->starts = arena_allocate(&grid->arena, 1, sizeof(uint64_t));
    uint64_t stride = sweep->instance_count;
    for (int axis = 0; axis < sweep->axis_count; axis++) {
        stride /= sweep->axes[axis].count;
        if (slice[axis] != LOCATE_FREE) {
            grid->fixed += slice[axis] * stride;
        } else if (sweep->axes[axis].is_initial) {
            multiply_starts(grid, sweep->axes[axis].count, stride);
        } else {
            grid->axes[grid->axis_count] = sort_axis(grid, axis, stride);
            grid->axis_count += grid->axes[grid->axis_count].count > 1;
        }
    }
    if (sweep->sample_size && slice[sweep->axis_count] != LOCATE_FREE) {
        grid->fixed += slice[sweep->axis_count];
    } else if (sweep->sample_size && sweep->sample_moves_parameters) {
        grid->draws = sweep->sample_size;
    } else if (sweep->sample_size) {
        multiply_starts(grid, sweep->sample_size, 1);
    }
    return grid;
}

void grid_destroy(Grid *grid) {
    if (grid) {
        arena_release(&grid->arena);
    }
    free(grid);
}

uint64_t grid_line_count(const Grid *grid, int axis) {
    uint64_t count = grid->draws;
    for (int other = 0; other < grid->axis_count; other++) {
        count *= other == axis ? 1 : grid->axes[other].count;
    }
    return count;
}

uint64_t grid_line(const Grid *grid, int axis, uint64_t number) {
    uint64_t offset = grid->fixed + number % grid->draws;
    number /= grid->draws;
    for (int other = grid->axis_count - 1; other >= 0; other--) {
        if (other != axis) {
            offset += grid_offset(grid, other, number % grid->axes[other].count);
            number /= grid->axes[other].count;
        }
    }
    return offset;
}

uint64_t grid_offset(const Grid *grid, int axis, uint64_t rank) {
    return grid->axes[axis].points[rank] * grid->axes[axis].stride;
}

uint64_t grid_rank(const Grid *grid, int axis, uint64_t offset) {
    const GridAxis *own = &grid->axes[axis];
    return own->ranks[offset / own->stride % grid->sweep->axes[own->axis].count];
}

uint64_t grid_cell(const Grid *grid, int axis, double value) {
    uint64_t low = 0;
    uint64_t high = grid->axes[axis].count - 1;
    while (high - low > 1) {
        uint64_t middle = low + (high - low) / 2;
        *(grid->axes[axis].values[middle] <= value ? &low : &high) = middle;
    }
    return low;
}
