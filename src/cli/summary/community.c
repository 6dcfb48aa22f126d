#include "cli/summary/community.h"

#include "cli/output/terminal.h"
#include "cli/summary/figures.h"

#include <math.h>
#include <string.h>

enum {
    MOST_ROWS = 11,
    BAR_WIDTH = 20,
    VALUE_WIDTH = 10,
};

static void print_mean(const Subtotal *subtotal) {
    if (subtotal->decided == 0) {
        printf(" %13s", "-");
    } else {
        printf(" %13.1f", subtotal_mean_richness(subtotal));
    }
}

static void print_outcomes(const Profile *profile) {
    printf("\n    %-24s %14s %8s %13s\n", "Outcome", "Instances", "Share", "Mean richness");
    for (int outcome = OUTCOME_PENDING + 1; outcome < OUTCOME_COUNT; outcome++) {
        const Subtotal *own = &profile->by_outcome[outcome];
        if (own->finished > 0) {
            printf("    %-24s %14s %8s", outcome_names[outcome], amount_count(own->finished).text,
                   figures_percent(own->finished, profile->whole.finished).text);
            print_mean(own);
            putchar('\n');
        }
    }
}

static void print_bar(double share) {
    int filled = isnan(share) ? 0 : (int)lround(share * BAR_WIDTH);
    putchar(' ');
    for (int cell = 0; cell < BAR_WIDTH; cell++) {
        putchar(cell < filled ? '#' : '.');
    }
}

/* The headings for a NULL `subtotal`. */
static void print_shares(const Profile *profile, const Subtotal *subtotal) {
    for (int outcome = OUTCOME_PENDING + 1; outcome < OUTCOME_COUNT; outcome++) {
        if (profile->whole.outcome_counts[outcome] == 0) {
            continue;
        }
        uint64_t count = subtotal ? subtotal->outcome_counts[outcome] : 0;
        Amount share = count > 0 ? figures_percent(count, subtotal->finished) : (Amount){"-"};
        printf(" %*s", (int)fmax(7, (double)strlen(outcome_names[outcome])) + 1,
               subtotal ? share.text : outcome_names[outcome]);
    }
    putchar('\n');
}

static void print_axis(const Findings *findings, int axis) {
    const AxisProfile *along = &findings->profile->axes[axis];
    const char *name = findings->sweep->axes[axis].name;
    int width = terminal_text_width(name) > VALUE_WIDTH ? terminal_text_width(name) : VALUE_WIDTH;
    fputs("\n    ", stdout);
    figures_print_padded(name, width);
    printf(" %13s %*s", "Mean richness", BAR_WIDTH, "");
    print_shares(findings->profile, NULL);
    int rows = along->count < MOST_ROWS ? along->count : MOST_ROWS;
    for (int row = 0; row < rows; row++) {
        int place = (int)lround((double)row * (along->count - 1) / (rows - 1));
        const Subtotal *subtotal = &along->at[place];
        printf("    %-*.4g", width,
               sweep_axis_value(findings->sweep, axis, (uint64_t)place * along->stride));
        print_mean(subtotal);
        print_bar(subtotal_mean_richness(subtotal) / findings->sweep->richness_count);
        print_shares(findings->profile, subtotal);
    }
}

void community_print_tables(const Findings *findings) {
    print_outcomes(findings->profile);
    for (int axis = 0; axis < findings->sweep->axis_count; axis++) {
        if (findings->profile->axes[axis].count > 1) {
            print_axis(findings, axis);
        }
    }
}

void community_print_richness(const Findings *findings) {
    const Subtotal *whole = findings->profile ? &findings->profile->whole : NULL;
    if (!whole || whole->decided == 0) {
        return;
    }
    printf("\nOn average %.1f of %s species survive", subtotal_mean_richness(whole),
           amount_count((uint64_t)findings->sweep->richness_count).text);
    if (whole->decided > 1) {
        printf(", with a standard deviation of %.1f", subtotal_richness_deviation(whole));
    }
    puts(".");
}

static void print_json_subtotal(Json *json, const Subtotal *subtotal) {
    json_number(json, "mean", subtotal_mean_richness(subtotal));
    json_number(json, "standard_deviation", subtotal_richness_deviation(subtotal));
    json_open(json, "shares", '{');
    for (int outcome = OUTCOME_PENDING + 1; outcome < OUTCOME_COUNT; outcome++) {
        if (subtotal->outcome_counts[outcome] > 0) {
            json_number(json, outcome_names[outcome],
                        (double)subtotal->outcome_counts[outcome] / (double)subtotal->finished);
        }
    }
    json_close(json, '}');
}

static void print_json_axis(Json *json, const Findings *findings, int axis) {
    const AxisProfile *along = &findings->profile->axes[axis];
    json_open(json, findings->sweep->axes[axis].name, '[');
    for (int place = 0; place < along->count; place++) {
        json_open(json, NULL, '{');
        json_number(json, "at",
                    sweep_axis_value(findings->sweep, axis, (uint64_t)place * along->stride));
        print_json_subtotal(json, &along->at[place]);
        json_close(json, '}');
    }
    json_close(json, ']');
}

void community_print_json(Json *json, const Findings *findings) {
    if (!findings->profile) {
        json_text(json, "richness", NULL);
        return;
    }
    json_open(json, "richness", '{');
    json_number(json, "species", findings->sweep->richness_count);
    print_json_subtotal(json, &findings->profile->whole);
    json_open(json, "along", '{');
    for (int axis = 0; axis < findings->sweep->axis_count; axis++) {
        print_json_axis(json, findings, axis);
    }
    json_close(json, '}');
    json_close(json, '}');
}
