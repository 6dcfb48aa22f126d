#include "cli/summary/summary_text.h"

#include "base/text.h"
#include "cli/output/terminal.h"
#include "cli/summary/answer.h"
#include "cli/summary/attractors.h"
#include "cli/summary/checks.h"
#include "cli/summary/community.h"
#include "cli/summary/figures.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    LISTED_IN_FULL = 6,
    MOST_DRAWN = 12,
};

static const char region_heading[] = "Outcome and survivors";

static void print_axis(const Sweep *sweep, int axis) {
    const Axis *facts = &sweep->axes[axis];
    terminal_print(stdout, "  %s: ", facts->name);
    if (facts->count > LISTED_IN_FULL) {
        printf("%s points from %g to %g%s\n", amount_count(facts->count).text,
               sweep_axis_value(sweep, axis, 0), sweep_axis_value(sweep, axis, facts->count - 1),
               facts->logarithmic ? ", log scale" : "");
        return;
    }
    for (uint64_t point = 0; point < facts->count; point++) {
        printf("%g%s", sweep_axis_value(sweep, axis, point),
               point + 1 < facts->count ? ", " : "\n");
    }
}

static void print_sample(const Sweep *sweep) {
    printf("  sample: %s draw%s", amount_count(sweep->sample_size).text,
           amount_plural(sweep->sample_size));
    for (int quantity = 0; quantity < sweep->sampled_count && quantity < MOST_DRAWN; quantity++) {
        terminal_print(stdout, "%s%s", quantity ? ", " : " of ", sweep->sampled[quantity].name);
    }
    if (sweep->sampled_count > MOST_DRAWN) {
        printf(" and %d more", sweep->sampled_count - MOST_DRAWN);
    }
    putchar('\n');
}

static void print_heading(const Findings *findings) {
    const Sweep *sweep = findings->sweep;
    uint64_t total = sweep->instance_count;
    uint64_t finished = findings->census->finished;
    terminal_print(stdout, "%s: ", sweep->name);
    if (finished == total) {
        printf("%s instance%s, finished\n", amount_count(total).text, amount_plural(total));
    } else {
        printf("%s of %s instance%s finished (%s), %s pending\n", amount_count(finished).text,
               amount_count(total).text, amount_plural(total),
               figures_percent(finished, total).text, amount_count(total - finished).text);
    }
    for (int axis = 0; axis < sweep->axis_count; axis++) {
        print_axis(sweep, axis);
    }
    if (sweep->sample_size > 0) {
        print_sample(sweep);
    }
}

static int region_name_width(const Census *census) {
    int width = (int)strlen("heteroclinic, rarer sets");
    for (int place = 0; place < census->order_count; place++) {
        int region = census->order[place];
        if (summary_map_key(census, region) != SUMMARY_MAP_RARE) {
            char *name = regions_name(&census->regions->list[region], census->sweep->model, true);
            width = terminal_text_width(name) > width ? terminal_text_width(name) : width;
            free(name);
        }
    }
    return width;
}

/* Frees `name`. */
static void print_share(const Census *census, char *name, int width, uint64_t count,
                        double standard_error) {
    putchar(' ');
    figures_print_padded(name, width);
    printf(" %14s %8s", amount_count(count).text, figures_percent(count, census->finished).text);
    if (census->sweep->sample_size > 1 && !isnan(standard_error)) {
        printf(" ± %.2f%%", 100 * standard_error);
    }
    putchar('\n');
    free(name);
}

static void print_outcome(const Census *census, Outcome outcome, int width) {
    int sets = 0;
    uint64_t rare = 0;
    for (int place = 0; place < census->order_count; place++) {
        int region = census->order[place];
        const Region *facts = &census->regions->list[region];
        sets += facts->outcome == outcome;
        if (facts->outcome == outcome && summary_map_key(census, region) == SUMMARY_MAP_RARE) {
            rare += census->region_counts[region];
        } else if (facts->outcome == outcome) {
            summary_map_print_key(census, region);
            print_share(census, regions_name(facts, census->sweep->model, true), width,
                        census->region_counts[region], census->region_errors[region]);
        }
    }
    if (rare > 0) {
        printf(" %c ", SUMMARY_MAP_RARE);
        print_share(census, text_format("%s, rarer sets", outcome_names[outcome]), width, rare,
                    NAN);
    }
    if (sets > 1) {
        fputs("   ", stdout);
        print_share(census, text_format("%s in all", outcome_names[outcome]), width,
                    census->outcome_counts[outcome], census->outcome_errors[outcome]);
    }
}

static void print_regions(const Census *census) {
    int width = region_name_width(census);
    bool has_sample = census->sweep->sample_size > 1;
    printf("\n    %-*s %14s %8s%s\n", width, region_heading, "Instances", "Share",
           has_sample ? " ± standard error" : "");
    for (int outcome = OUTCOME_PENDING + 1; outcome < OUTCOME_COUNT; outcome++) {
        print_outcome(census, (Outcome)outcome, width);
    }
}

/* Where attractors are counted, regions are worth a word only if they differ too. */
static void print_mixed_points(const Findings *findings) {
    const Census *census = findings->census;
    bool is_told = findings->attractors.greatest > 0 && census->mixed_points == 0;
    if (is_told || findings->is_community || findings->listed_count > 0) {
        return;
    }
    if (census->sweep->sample_size > 1 && census->point_count > 1) {
        printf("\nThe sample reaches more than one outcome or survivor set at %s of %s points.\n",
               amount_count(census->mixed_points).text, amount_count(census->point_count).text);
    } else if (census->mixed_points > 0) {
        puts("\nThe sample reaches more than one outcome or survivor set.");
    }
}

static void print_reasons(const Findings *findings) {
    const Census *census = findings->census;
    if (census->outcome_counts[OUTCOME_UNDECIDED] + census->outcome_counts[OUTCOME_FAILED] == 0) {
        return;
    }
    puts("\nUndecided or failed");
    if (!reader_has(findings->reader, "reason")) {
        puts("  add `reason` to output.variables to see why");
    }
    for (int reason = 0; reason < REASON_COUNT; reason++) {
        if (census->reason_counts[reason] > 0) {
            printf("  %s (%s): %s\n", reason_facts[reason].name,
                   amount_count(census->reason_counts[reason]).text, reason_facts[reason].advice);
        }
    }
}

static void print_remarks(const Findings *findings) {
    const Census *census = findings->census;
    if (census->stiff > 0) {
        printf("\n%s instance%s (%s) turned stiff and passed to the implicit stepper.\n",
               amount_count(census->stiff).text, amount_plural(census->stiff),
               figures_percent(census->stiff, census->finished).text);
    }
    if (findings->retries > 0 && findings->retry_solver) {
        terminal_print(
            stdout, "\nUndecided and failed instances were retried %d time%s, last with %s.\n",
            findings->retries, amount_plural((uint64_t)findings->retries), findings->retry_solver);
    }
}

void summary_print_text(const Findings *findings) {
    print_heading(findings);
    if (findings->instance) {
        answer_print_text(findings);
    } else if (findings->census->finished > 0) {
        summary_map_print(&findings->map, findings->census);
        if (findings->is_community) {
            community_print_tables(findings);
        } else {
            print_regions(findings->census);
        }
        community_print_richness(findings);
        print_mixed_points(findings);
    }
    attractors_print_text(findings);
    checks_print_text(findings->census);
    print_reasons(findings);
    print_remarks(findings);
}
