#include "cli/summary/map_marks.h"

#include "attractor/points.h"
#include "base/memory.h"
#include "store/census/basins.h"
#include "store/census/profile.h"

#include <math.h>
#include <stdlib.h>

static uint64_t draws_of(const Sweep *sweep) {
    return sweep->sample_size > 0 ? sweep->sample_size : 1;
}

static bool shows_starts(const SummaryMap *map) {
    const Axis *axes = map->sweep->axes;
    bool has_start_axis =
        axes[map->across].is_initial || (map->up >= 0 && axes[map->up].is_initial);
    return summary_map_is_stack(map) || (has_start_axis && draws_of(map->sweep) == 1);
}

/* The attractor at a height from 0 to 1 in the stack of the starts, with the undecided on top. */
static char digit_at(const Basins *basins, double quantile, uint64_t starts) {
    double left = isnan(quantile) ? 0 : quantile * (double)starts;
    for (int number = 1; number <= basins->count; number++) {
        left -= (double)basins->starts[number];
        if (left < 0) {
            return (char)(number <= 9 ? '0' + number : '#');
        }
    }
    return '?';
}

bool map_marks_show_attractors(SummaryMap *map, Reader *reader, Error *error) {
    const Sweep *sweep = map->sweep;
    if (map->probe_count == 0 || (sweep->sample_size > 1 && sweep->sample_moves_parameters)) {
        return true;
    }
    bool has_digits = shows_starts(map) && reader_has(reader, "attractor");
    map->meaning = has_digits ? MARKS_ATTRACTOR : MARKS_MULTISTABLE;
    Points points = points_of(sweep);
    uint64_t draws = draws_of(sweep);
    Basins *basins = memory_allocate(1, sizeof *basins);
    uint64_t measured = UINT64_MAX;
    int levels = map->probe_count / map->columns;
    bool ok = true;
    /* Column by column, since the probes of one stack share their point. */
    for (int turn = 0; ok && turn < map->probe_count; turn++) {
        int place = turn % levels * map->columns + turn / levels;
        uint64_t first = map->probes[place].point * draws;
        uint16_t count = 0;
        ok = reader_read(reader, "attractors", points_find(&points, first), 1, &count, error);
        if (ok && count > 1 && has_digits) {
            ok = first == measured || basins_measure(reader, first, draws, basins, error);
            measured = first;
            map->marks[place] = digit_at(basins, map->probes[place].quantile, draws);
        } else if (count > 1) {
            map->marks[place] = '*';
        }
    }
    free(basins);
    return ok;
}

bool map_marks_show_richness(SummaryMap *map, Reader *reader, Error *error) {
    uint64_t draws = draws_of(map->sweep);
    map->meaning = MARKS_RICHNESS;
    for (int place = 0; map->up >= 0 && place < map->probe_count; place++) {
        Subtotal subtotal;
        if (!profile_subtotal(reader, map->probes[place].point * draws, draws, &subtotal, error)) {
            return false;
        }
        double tenths = 10 * subtotal_mean_richness(&subtotal) / map->sweep->richness_count;
        map->marks[place] = subtotal.finished > 0 ? '?' : ' ';
        if (subtotal.decided > 0) {
            map->marks[place] = (char)('0' + (int)fmax(0, fmin(tenths, 9)));
        }
    }
    return true;
}
