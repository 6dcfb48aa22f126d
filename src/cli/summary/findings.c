#include "cli/summary/findings.h"

#include "base/memory.h"
#include "cli/summary/map_marks.h"
#include "store/writing/layout.h"

#include <math.h>
#include <stdlib.h>

/* With more regions than this, a model that has a richness is described by that. */
enum {
    MOST_REGIONS_OF_COMMUNITY = 16
};

static bool read_attractor(Findings *findings, uint64_t example, FoundAttractor *found,
                           Error *error) {
    Reader *reader = findings->reader;
    size_t species = (size_t)findings->sweep->model->variable_count;
    uint8_t outcome = 0;
    uint8_t *survives = memory_allocate(species, 1);
    double *errors = memory_allocate(species, sizeof(double));
    found->means = memory_allocate(species, sizeof(double));
    bool ok = reader_read(reader, "outcome", example, 1, &outcome, error) &&
              reader_read(reader, "survives", example, 1, survives, error) &&
              reader_read(reader, "period", example, 1, &found->period, error) &&
              reader_read(reader, "mean", example, 1, found->means, error) &&
              reader_read(reader, "mean_error", example, 1, errors, error);
    found->region = ok ? regions_find(findings->census->regions, (Outcome)outcome, survives) : 0;
    for (size_t variable = 0; variable < species; variable++) {
        found->is_family |= isinf(errors[variable]) && survives[variable];
    }
    free(errors);
    free(survives);
    return ok;
}

static bool list_attractors(Findings *findings, Error *error) {
    if (findings->points.count > 1 || findings->instance || findings->attractors.greatest == 0 ||
        !reader_has(findings->reader, "attractor")) {
        return true;
    }
    Basins *basins = memory_allocate(1, sizeof *basins);
    bool ok = basins_measure(findings->reader, 0, findings->sweep->instance_count, basins, error);
    findings->listed = memory_allocate((size_t)basins->count, sizeof(FoundAttractor));
    for (int number = 1; ok && number <= basins->count; number++) {
        FoundAttractor *found = &findings->listed[findings->listed_count++];
        found->starts = basins->starts[number];
        ok = read_attractor(findings, basins->example[number], found, error);
    }
    free(basins);
    return ok;
}

static bool count_at_points(Findings *findings, Error *error) {
    Reader *reader = findings->reader;
    return histogram_take(reader, "attractors", PASS_ATTRACTORS, &findings->attractors, error) &&
           histogram_take(reader, "equilibria", PASS_EQUILIBRIA, &findings->equilibria, error) &&
           histogram_take(reader, "stable_equilibria", PASS_EQUILIBRIA,
                          &findings->stable_equilibria, error);
}

static bool take_profile(Findings *findings, Error *error) {
    if (!profile_is_possible(findings->reader)) {
        return true;
    }
    findings->is_community = findings->census->order_count > MOST_REGIONS_OF_COMMUNITY;
    findings->profile = profile_take(findings->reader, error);
    return findings->profile != NULL;
}

static bool read_single_instance(Findings *findings, Error *error) {
    if (findings->sweep->instance_count > 1 || findings->census->finished == 0) {
        return true;
    }
    findings->instance = block_create(findings->reader, NULL, 0);
    return block_read(findings->instance, 0, error);
}

static bool mark_map(Findings *findings, Error *error) {
    if (findings->is_community) {
        return map_marks_show_richness(&findings->map, findings->reader, error);
    }
    return findings->attractors.several == 0 ||
           map_marks_show_attractors(&findings->map, findings->reader, error);
}

bool findings_gather(const char *path, Findings *findings, Error *error) {
    Reader *reader = reader_open(path, error);
    *findings = (Findings){.reader = reader};
    if (!reader) {
        return false;
    }
    findings->sweep = reader_sweep(reader);
    findings->points = points_of(findings->sweep);
    findings->retries = (int)reader_number_attribute(reader, LAYOUT_RETRIES, 0);
    findings->retry_solver = reader_text_attribute(reader, LAYOUT_RETRY_SOLVER);
    findings->map = summary_map_plan(findings->sweep);
    findings->census = census_take(reader, findings->map.probes, findings->map.probe_count, error);
    return findings->census && read_single_instance(findings, error) &&
           count_at_points(findings, error) && list_attractors(findings, error) &&
           take_profile(findings, error) && mark_map(findings, error);
}

void findings_release(Findings *findings) {
    for (int place = 0; place < findings->listed_count; place++) {
        free(findings->listed[place].means);
    }
    free(findings->listed);
    free(findings->retry_solver);
    profile_destroy(findings->profile);
    block_destroy(findings->instance);
    census_destroy(findings->census);
    summary_map_release(&findings->map);
    reader_close(findings->reader);
}
