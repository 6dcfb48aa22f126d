#include "cli/summary/attractors.h"

#include "cli/output/terminal.h"
#include "cli/summary/figures.h"

#include <math.h>
#include <stdlib.h>

enum {
    MOST_LISTED = 12,
    MOST_MEANS = 5,
};

static Amount bin_name(int bin) {
    Amount name;
    snprintf(name.text, sizeof name.text, "%d%s", bin, bin == HISTOGRAM_BINS - 1 ? "+" : "");
    return name;
}

static void print_histogram(const char *heading, const Histogram *histogram, uint64_t points) {
    if (!histogram->is_known) {
        return;
    }
    printf("\n    %-24s %14s %8s\n", heading, "Points", "Share");
    for (int bin = 0; bin < HISTOGRAM_BINS; bin++) {
        uint64_t count = histogram->points[bin];
        if (count > 0) {
            printf("    %-24s %14s %8s\n", bin_name(bin).text, amount_count(count).text,
                   figures_percent(count, points).text);
        }
    }
}

static void print_means(const Model *model, const FoundAttractor *found, const Region *region) {
    Outcome outcome = region->outcome;
    const uint8_t *survives = region->survives;
    const char *gap = outcome == OUTCOME_EQUILIBRIUM ? "; at " : "; means ";
    int shown = 0;
    for (int variable = 0; variable < model->variable_count && shown <= MOST_MEANS; variable++) {
        double mean = found->means[variable];
        if (isfinite(mean) && (!survives || survives[variable]) && shown++ < MOST_MEANS) {
            terminal_print(stdout, "%s%s=%.*g", gap, model->variable_names[variable],
                           outcome == OUTCOME_EQUILIBRIUM ? 6 : 3, mean);
            gap = ", ";
        }
    }
    fputs(shown > MOST_MEANS ? ", ..." : "", stdout);
}

static void print_attractor(const Findings *findings, int place) {
    const FoundAttractor *found = &findings->listed[place];
    const Region *region = &findings->census->regions->list[found->region];
    char *name = regions_name(region, findings->sweep->model, true);
    terminal_print(stdout, "    %9d %12s %8s  %s", place + 1, amount_count(found->starts).text,
                   figures_percent(found->starts, findings->census->finished).text, name);
    free(name);
    if (found->is_family) {
        puts("; a neutral family, in which the start decides");
        return;
    }
    if (!isnan(found->period)) {
        printf("; period %.5g", found->period);
    }
    if (region->outcome != OUTCOME_EXTINCT) {
        print_means(findings->sweep->model, found, region);
    }
    putchar('\n');
}

static void print_single_point(const Findings *findings) {
    uint64_t count = findings->attractors.greatest;
    printf("\nThe starts reach %s attractor%s.\n", amount_count(count).text, amount_plural(count));
    if (findings->listed_count > 0) {
        printf("    %9s %12s %8s\n", "Attractor", "Starts", "Share");
    }
    for (int place = 0; place < findings->listed_count && place < MOST_LISTED; place++) {
        print_attractor(findings, place);
    }
    if (findings->listed_count > MOST_LISTED) {
        printf("    and %d more; --json lists them all\n", findings->listed_count - MOST_LISTED);
    }
}

static void print_attractors(const Findings *findings) {
    const Histogram *attractors = &findings->attractors;
    uint64_t points = findings->points.count;
    if (attractors->greatest == 0 || findings->instance) {
        return;
    }
    if (points == 1) {
        print_single_point(findings);
        return;
    }
    printf("\nThe starts reach more than one attractor at %s of %s points.",
           amount_count(attractors->several).text, amount_count(points).text);
    if (attractors->several > 0) {
        print_histogram("Attractors", attractors, points);
    } else {
        putchar('\n');
    }
}

void attractors_print_text(const Findings *findings) {
    print_attractors(findings);
    if (!findings->instance) {
        print_histogram("Equilibria", &findings->equilibria, findings->points.count);
        print_histogram("Stable equilibria", &findings->stable_equilibria, findings->points.count);
    }
    bool has_every_instance = findings->census->finished == findings->sweep->instance_count;
    for (int pass = 0; has_every_instance && pass < PASS_COUNT; pass++) {
        uint64_t pending = reader_pending_points(findings->reader, (Pass)pass);
        if (pending > 0) {
            printf("\nUnfinished: %s at %s of %s point%s; `ecosweep run --resume` does the rest.\n",
                   pass_facts[pass].activity, amount_count(pending).text,
                   amount_count(findings->points.count).text,
                   amount_plural(findings->points.count));
        }
    }
}

static void print_json_histogram(Json *json, const char *key, const Histogram *histogram) {
    if (!histogram->is_known) {
        json_text(json, key, NULL);
        return;
    }
    json_open(json, key, '{');
    json_number(json, "greatest", (double)histogram->greatest);
    json_open(json, "points", '{');
    for (int bin = 0; bin < HISTOGRAM_BINS; bin++) {
        if (histogram->points[bin] > 0) {
            json_number(json, bin_name(bin).text, (double)histogram->points[bin]);
        }
    }
    json_close(json, '}');
    json_close(json, '}');
}

static void print_json_basin(Json *json, const Findings *findings, int place) {
    const Model *model = findings->sweep->model;
    const FoundAttractor *found = &findings->listed[place];
    char *name = regions_name(&findings->census->regions->list[found->region], model, false);
    json_open(json, NULL, '{');
    json_number(json, "attractor", place + 1);
    json_text(json, "region", name);
    json_number(json, "count", (double)found->starts);
    json_number(json, "share", (double)found->starts / (double)findings->census->finished);
    json_boolean(json, "family", found->is_family);
    json_number(json, "period", found->period);
    json_open(json, "mean", '{');
    for (int variable = 0; variable < model->variable_count; variable++) {
        json_number(json, model->variable_names[variable], found->means[variable]);
    }
    json_close(json, '}');
    json_close(json, '}');
    free(name);
}

void attractors_print_json(Json *json, const Findings *findings) {
    const Histogram *attractors = &findings->attractors;
    json_number(json, "points", (double)findings->points.count);
    json_number(json, "multistable_points",
                attractors->is_known ? (double)attractors->several : NAN);
    print_json_histogram(json, "attractors", attractors);
    if (findings->listed_count == 0) {
        json_text(json, "basins", NULL);
    } else {
        json_open(json, "basins", '[');
        for (int place = 0; place < findings->listed_count; place++) {
            print_json_basin(json, findings, place);
        }
        json_close(json, ']');
    }
    print_json_histogram(json, "equilibria", &findings->equilibria);
    print_json_histogram(json, "stable_equilibria", &findings->stable_equilibria);
}
