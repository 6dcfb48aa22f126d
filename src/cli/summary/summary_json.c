#include "cli/summary/summary_json.h"

#include "base/memory.h"
#include "cli/output/palette.h"
#include "cli/summary/answer.h"
#include "cli/summary/attractors.h"
#include "cli/summary/checks.h"
#include "cli/summary/community.h"
#include "sweep/locate.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static void print_axes(Json *json, const Sweep *sweep) {
    json_open(json, "axes", '[');
    for (int axis = 0; axis < sweep->axis_count; axis++) {
        const Axis *facts = &sweep->axes[axis];
        json_open(json, NULL, '{');
        json_text(json, "name", facts->name);
        json_number(json, "points", (double)facts->count);
        json_number(json, "from", sweep_axis_value(sweep, axis, 0));
        json_number(json, "to", sweep_axis_value(sweep, axis, facts->count - 1));
        json_text(json, "scale", facts->logarithmic ? "log" : "linear");
        json_close(json, '}');
    }
    json_close(json, ']');
}

static void print_sample(Json *json, const Census *census) {
    const Sweep *sweep = census->sweep;
    if (sweep->sample_size == 0) {
        json_text(json, "sample", NULL);
        return;
    }
    json_open(json, "sample", '{');
    json_number(json, "draws", (double)sweep->sample_size);
    json_open(json, "quantities", '[');
    for (int quantity = 0; quantity < sweep->sampled_count; quantity++) {
        json_text(json, NULL, sweep->sampled[quantity].name);
    }
    json_close(json, ']');
    json_number(json, "grid_points", (double)census->point_count);
    json_number(json, "mixed_points", (double)census->mixed_points);
    json_close(json, '}');
}

static void print_share(Json *json, const Census *census, uint64_t count) {
    json_number(json, "count", (double)count);
    json_number(json, "share", count > 0 ? (double)count / (double)census->finished : 0);
}

static void print_outcomes(Json *json, const Census *census) {
    json_open(json, "outcomes", '{');
    for (int outcome = OUTCOME_PENDING + 1; outcome < OUTCOME_COUNT; outcome++) {
        json_open(json, outcome_names[outcome], '{');
        print_share(json, census, census->outcome_counts[outcome]);
        if (census->sweep->sample_size > 0) {
            json_number(json, "standard_error", census->outcome_errors[outcome]);
        }
        json_close(json, '}');
    }
    json_close(json, '}');
}

static void print_survivors(Json *json, const Region *region, const Model *model) {
    if (!region->survives && region->outcome != OUTCOME_EXTINCT) {
        json_text(json, "survivors", NULL);
        return;
    }
    json_open(json, "survivors", '[');
    for (int species = 0; region->survives && species < model->variable_count; species++) {
        if (region->survives[species]) {
            json_text(json, NULL, model->variable_names[species]);
        }
    }
    json_close(json, ']');
}

static void print_region(Json *json, const Census *census, int region, uint64_t count) {
    const Region *facts = &census->regions->list[region];
    char *name = regions_name(facts, census->sweep->model, false);
    char colour[16];
    snprintf(colour, sizeof colour, "#%06" PRIx32, palette_colour(census->regions, region));
    json_open(json, NULL, '{');
    json_text(json, "name", name);
    json_text(json, "outcome", outcome_names[facts->outcome]);
    print_survivors(json, facts, census->sweep->model);
    print_share(json, census, count);
    if (census->sweep->sample_size > 0) {
        bool is_whole = count == census->region_counts[region];
        json_number(json, "standard_error", is_whole ? census->region_errors[region] : NAN);
    }
    json_text(json, "colour", colour);
    json_close(json, '}');
    free(name);
}

static void print_reasons(Json *json, const Census *census) {
    json_open(json, "reasons", '{');
    for (int reason = 0; reason < REASON_COUNT; reason++) {
        if (census->reason_counts[reason] > 0) {
            json_open(json, reason_facts[reason].name, '{');
            json_number(json, "count", (double)census->reason_counts[reason]);
            json_text(json, "advice", reason_facts[reason].advice);
            json_close(json, '}');
        }
    }
    json_close(json, '}');
}

static void print_place(Json *json, const Sweep *sweep, uint64_t index) {
    uint64_t *points = memory_allocate((size_t)sweep->axis_count, sizeof *points);
    uint64_t draw = locate_points(sweep, index, points);
    json_open(json, "at", '{');
    for (int axis = 0; axis < sweep->axis_count; axis++) {
        json_number(json, sweep->axes[axis].name, sweep_axis_value(sweep, axis, points[axis]));
    }
    if (sweep->sample_size > 0) {
        json_number(json, "sample", (double)draw);
    }
    json_close(json, '}');
    free(points);
}

static void print_worst(Json *json, const Census *census) {
    json_open(json, "worst", '{');
    for (int check = 0; check < CHECK_COUNT; check++) {
        const Worst *worst = &census->worst[check];
        if (!isnan(worst->value)) {
            json_open(json, worst->variable, '{');
            json_number(json, "value", worst->value);
            print_place(json, census->sweep, worst->index);
            json_close(json, '}');
        }
    }
    json_close(json, '}');
}

/* The regions of a community that have no letter are counted under their bare outcome. */
static void print_regions(Json *json, const Findings *findings) {
    const Census *census = findings->census;
    uint64_t rare[OUTCOME_COUNT] = {0};
    json_open(json, "regions", '[');
    for (int place = 0; place < census->order_count; place++) {
        int region = census->order[place];
        Outcome outcome = census->regions->list[region].outcome;
        bool is_rare =
            findings->is_community &&
            (region == (int)outcome || summary_map_key(census, region) == SUMMARY_MAP_RARE);
        if (is_rare) {
            rare[outcome] += census->region_counts[region];
        } else {
            print_region(json, census, region, census->region_counts[region]);
        }
    }
    for (int outcome = 0; outcome < OUTCOME_COUNT; outcome++) {
        if (rare[outcome] > 0) {
            print_region(json, census, outcome, rare[outcome]);
        }
    }
    json_close(json, ']');
}

void summary_print_json(const Findings *findings) {
    const Census *census = findings->census;
    const Sweep *sweep = findings->sweep;
    Json json = {0};
    json_open(&json, NULL, '{');
    json_text(&json, "name", sweep->name);
    json_number(&json, "instances", (double)sweep->instance_count);
    json_number(&json, "finished", (double)census->finished);
    json_number(&json, "pending", (double)census->outcome_counts[OUTCOME_PENDING]);
    json_boolean(&json, "complete",
                 census->finished == sweep->instance_count &&
                     reader_pending_points(findings->reader, PASS_ATTRACTORS) == 0 &&
                     reader_pending_points(findings->reader, PASS_EQUILIBRIA) == 0);
    print_axes(&json, sweep);
    print_sample(&json, census);
    print_outcomes(&json, census);
    print_regions(&json, findings);
    print_reasons(&json, census);
    print_worst(&json, census);
    json_number(&json, "stiff",
                reader_has(findings->reader, "stiff") ? (double)census->stiff : NAN);
    json_number(&json, "retries", findings->retries);
    json_text(&json, "retry_solver", findings->retries > 0 ? findings->retry_solver : NULL);
    answer_print_json(&json, findings);
    checks_print_json(&json, census);
    attractors_print_json(&json, findings);
    community_print_json(&json, findings);
    json_close(&json, '}');
}
