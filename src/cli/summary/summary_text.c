#include "base/amount.h"
#include "base/text.h"
#include "cli/output/terminal.h"
#include "cli/summary/summary_parts.h"
#include "sweep/locate.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    VARIABLE_WIDTH = 19,
    LISTED_IN_FULL = 6,
};

static const char region_heading[] = "Outcome and survivors";

/* Rounding never turns a few into none, or most into all. */
static Amount percent(uint64_t part, uint64_t whole) {
    double share = 100 * (double)part / (double)whole;
    const char *bound = "";
    if (part > 0 && part < whole && (share < 0.01 || share > 99.99)) {
        bound = share < 1 ? "<" : ">";
        share = share < 1 ? 0.01 : 99.99;
    }
    Amount figure;
    snprintf(figure.text, sizeof figure.text, "%s%.2f%%", bound, share);
    return figure;
}

static void print_padded(const char *text, int width) {
    int padding = width - terminal_text_width(text);
    terminal_print(stdout, "%s%*s", text, padding > 0 ? padding : 0, "");
}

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

static void print_heading(const Summary *summary) {
    const Sweep *sweep = summary->sweep;
    uint64_t total = sweep->instance_count;
    uint64_t finished = summary->census->finished;
    terminal_print(stdout, "%s: ", sweep->name);
    if (finished == total) {
        printf("%s instance%s, finished\n", amount_count(total).text, amount_plural(total));
    } else {
        printf("%s of %s instance%s finished (%s), %s pending\n", amount_count(finished).text,
               amount_count(total).text, amount_plural(total), percent(finished, total).text,
               amount_count(total - finished).text);
    }
    for (int axis = 0; axis < sweep->axis_count; axis++) {
        print_axis(sweep, axis);
    }
    if (sweep->sample_size > 0) {
        printf("  sample: %s draw%s of ", amount_count(sweep->sample_size).text,
               amount_plural(sweep->sample_size));
    }
    for (int quantity = 0; quantity < sweep->sampled_count; quantity++) {
        terminal_print(stdout, "%s%s", sweep->sampled[quantity].name,
                       quantity + 1 < sweep->sampled_count ? ", " : "\n");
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
    print_padded(name, width);
    printf(" %14s %8s", amount_count(count).text, percent(count, census->finished).text);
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
    if (has_sample && census->point_count > 1) {
        printf("\nThe sample reaches more than one outcome or survivor set at %s of %s points.\n",
               amount_count(census->mixed_points).text, amount_count(census->point_count).text);
    } else if (census->mixed_points > 0) {
        puts("\nThe sample reaches more than one outcome or survivor set.");
    }
}

static bool has_value(const BlockColumn *column) {
    for (int species = 0; species < column->width; species++) {
        if (!isnan(block_value(column, 0, species))) {
            return true;
        }
    }
    return false;
}

/* Codes and flags are told in words elsewhere. */
static bool is_figure(const BlockColumn *column, bool for_each_species) {
    return column->variable->type != STORED_BYTE &&
           column->variable->for_each_species == for_each_species && has_value(column);
}

/* The headings for a negative `species`. */
static void print_species_row(const Summary *summary, int species, int width) {
    const Block *block = summary->instance;
    Text row = {0};
    for (int place = 0; place < block->column_count; place++) {
        const BlockColumn *column = &block->columns[place];
        if (!is_figure(column, true)) {
            continue;
        }
        if (species < 0 || isnan(block_value(column, 0, species))) {
            text_append(&row, "%15s", species < 0 ? column->variable->name : "-");
        } else {
            text_append(&row, " %14.8g", block_value(column, 0, species));
        }
    }
    if (row.length > 0) {
        fputs(species < 0 ? "\n  " : "  ", stdout);
        print_padded(species < 0 ? "" : summary->sweep->model->variable_names[species], width);
        puts(row.bytes);
    }
    free(row.bytes);
}

static void print_instance(const Summary *summary) {
    const Census *census = summary->census;
    const Model *model = summary->sweep->model;
    char *name = regions_name(&census->regions->list[census->order[0]], model, true);
    putchar('\n');
    if (terminal_has_colour(stdout)) {
        summary_map_print_key(census, census->order[0]);
        putchar(' ');
    }
    terminal_print(stdout, "%s\n", name);
    free(name);
    int width = 0;
    for (int species = 0; species < model->variable_count; species++) {
        int own = terminal_text_width(model->variable_names[species]);
        width = own > width ? own : width;
    }
    for (int species = -1; species < model->variable_count; species++) {
        print_species_row(summary, species, width);
    }
    const char *gap = "\n";
    for (int place = 0; place < summary->instance->column_count; place++) {
        const BlockColumn *column = &summary->instance->columns[place];
        if (is_figure(column, false)) {
            printf("%s  %-*s %.8g\n", gap, VARIABLE_WIDTH, column->variable->name,
                   block_value(column, 0, 0));
            gap = "";
        }
    }
}

static void print_checks(const Census *census) {
    const char *heading = "\nWorst checks\n";
    for (int check = 0; check < CENSUS_CHECK_COUNT; check++) {
        const Worst *worst = &census->worst[check];
        if (!isnan(worst->value)) {
            char *place = locate_describe(census->sweep, worst->index);
            terminal_print(stdout, "%s  %-*s %-9.3g at %s\n", heading, VARIABLE_WIDTH,
                           worst->variable, worst->value, place);
            free(place);
            heading = "";
        }
    }
}

static void print_reasons(const Summary *summary) {
    const Census *census = summary->census;
    if (census->outcome_counts[OUTCOME_UNDECIDED] + census->outcome_counts[OUTCOME_FAILED] == 0) {
        return;
    }
    puts("\nUndecided or failed");
    if (!reader_has(summary->reader, "reason")) {
        puts("  add `reason` to output.variables to see why");
    }
    for (int reason = 0; reason < REASON_COUNT; reason++) {
        if (census->reason_counts[reason] > 0) {
            printf("  %s (%s): %s\n", reason_facts[reason].name,
                   amount_count(census->reason_counts[reason]).text, reason_facts[reason].advice);
        }
    }
}

static void print_remarks(const Summary *summary) {
    const Census *census = summary->census;
    if (census->stiff > 0) {
        printf("\n%s instance%s (%s) turned stiff and passed to the implicit stepper.\n",
               amount_count(census->stiff).text, amount_plural(census->stiff),
               percent(census->stiff, census->finished).text);
    }
    if (summary->retries > 0) {
        terminal_print(
            stdout, "\nUndecided and failed instances were retried %d time%s, last with %s.\n",
            summary->retries, amount_plural((uint64_t)summary->retries), summary->retry_solver);
    }
}

void summary_print_text(const Summary *summary) {
    print_heading(summary);
    if (summary->instance) {
        print_instance(summary);
    } else if (summary->census->finished > 0) {
        summary_map_print(summary->map, summary->census);
        print_regions(summary->census);
        print_checks(summary->census);
    }
    print_reasons(summary);
    print_remarks(summary);
}
