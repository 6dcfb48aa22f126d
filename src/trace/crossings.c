#include "trace/crossings.h"

#include "base/memory.h"
#include "numeric/brent.h"

#include <math.h>
#include <stdlib.h>

enum {
    FEWEST_LOOKS = 2000,
    NOISE_IN_TOLERANCES = 10,
};

/* As a share of t, so that time moves on even where the steps shrink to nothing. */
static const double SHORTEST_LOOK = 1e-9;

/* Two variables. A change of sign only counts once the new lead has grown past the noise. */
typedef struct {
    int first;
    int second;
    bool offset;
    double first_centre;
    double second_centre;
    int leader; /* the sign of the last clear lead, or 0 */
    bool has_turned;
    Crossing turn;
} Race;

typedef struct {
    Tracer *tracer;
    Race *race;
} Search;

/* The first's lead, relative to the size of the two. */
static double lead_of(const Race *race, const TraceRow *row) {
    double first = row->state[race->first];
    double second = row->state[race->second];
    double head_start = race->first_centre - race->second_centre;
    double largest = fmax(row->logarithms[race->first], row->logarithms[race->second]);
    if (head_start == 0 && !isnormal(first) && !isnormal(second) && isfinite(largest)) {
        first = copysign(exp(row->logarithms[race->first] - largest), first);
        second = copysign(exp(row->logarithms[race->second] - largest), second);
    }
    double size = fabs(first) + fabs(second) + fabs(head_start);
    return size > 0 ? (first - second - head_start) / size : 0;
}

static double lead_at(double time, void *context) {
    Search *search = context;
    Error ignored = {0};
    return tracer_revisit(search->tracer, time, &ignored)
               ? lead_of(search->race, tracer_row(search->tracer))
               : NAN;
}

static void note_turn(Tracer *tracer, Race *race, double before, double after) {
    Search search = {tracer, race};
    double time = brent_root(lead_at, &search, before, after);
    lead_at(time, &search);
    bool first_led = race->leader > 0;
    race->turn = (Crossing){time, tracer_row(tracer)->state[race->first] - race->first_centre,
                            first_led ? race->second : race->first,
                            first_led ? race->first : race->second, race->offset};
    race->has_turned = true;
}

static void append(Crossings *crossings, Crossing crossing) {
    if ((crossings->count & (crossings->count - 1)) == 0) {
        crossings->items =
            memory_resize(crossings->items, 2 * (size_t)crossings->count + 1, sizeof crossing);
    }
    crossings->items[crossings->count++] = crossing;
}

static Race *races_create(int count, const double *centre, int *race_count) {
    Race *races = memory_allocate((size_t)count * count, sizeof(Race));
    *race_count = 0;
    for (int first = 0; first < count; first++) {
        for (int second = first + 1; second < count; second++) {
            races[(*race_count)++] = (Race){.first = first, .second = second};
            if (centre) {
                races[(*race_count)++] =
                    (Race){first, second, true, centre[first], centre[second], .leader = 0};
            }
        }
    }
    return races;
}

/* Looks at every race after a step from `before`, where the tracer is marked. */
static bool judge(Tracer *tracer, Race *races, int race_count, double before, double noise,
                  Crossings *crossings, Error *error) {
    const TraceRow *row = tracer_row(tracer);
    double after = row->time;
    for (Race *race = races; race < races + race_count; race++) {
        double lead = lead_of(race, row);
        if (lead * race->leader >= 0) {
            race->has_turned = false;
        } else if (!race->has_turned) {
            note_turn(tracer, race, before, after);
            if (!tracer_revisit(tracer, after, error)) {
                return false;
            }
        }
        if (fabs(lead) > noise) {
            if (race->has_turned) {
                append(crossings, race->turn);
            }
            race->has_turned = false;
            race->leader = lead > 0 ? 1 : -1;
        }
    }
    return true;
}

static int compare_crossings(const void *first_pointer, const void *second_pointer) {
    const Crossing *first = first_pointer;
    const Crossing *second = second_pointer;
    if (first->time != second->time) {
        return first->time < second->time ? -1 : 1;
    }
    return first->offset - second->offset;
}

bool crossings_find(const Problem *problem, Tracer *tracer, const TraceSettings *settings,
                    Crossings *crossings, Error *error) {
    const SolverSettings *solver = &settings->solver;
    const TraceRow *row = tracer_row(tracer);
    double noise = NOISE_IN_TOLERANCES * solver->tolerance;
    double longest = solver->step > 0 ? solver->step : solver->end_time / FEWEST_LOOKS;
    int race_count = 0;
    Race *races = races_create(problem->count, settings->centre, &race_count);
    *crossings = (Crossings){0};
    bool fine = judge(tracer, races, race_count, 0, noise, crossings, error);
    while (fine && row->time < solver->end_time) {
        double before = row->time;
        tracer_mark(tracer);
        double stride = fmax(fmin(tracer_stride(tracer), longest), SHORTEST_LOOK * before);
        fine = tracer_advance(tracer, fmin(before + stride, solver->end_time), error) &&
               judge(tracer, races, race_count, before, noise, crossings, error);
    }
    if (crossings->count > 0) {
        qsort(crossings->items, crossings->count, sizeof(Crossing), compare_crossings);
    }
    free(races);
    return fine;
}
