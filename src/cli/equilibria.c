#include "search/equilibria.h"

#include "base/memory.h"
#include "base/text.h"
#include "cli/output/json.h"
#include "cli/output/terminal.h"
#include "cli/subject.h"

#include <stdlib.h>

/* Past this many variables, a row names its own instead of having a column for each. */
enum {
    COLUMN_LIMIT = 8,
    EIGENVALUES_SHOWN = 6,
};

static const char *const search_notes[SEARCH_COUNT] = {
    [SEARCH_COMPLETE] = "The list is complete: each subset of species is a linear system.",
    [SEARCH_CONTINUUM] = "Each subset of species was solved, but no list can hold every point of "
                         "a line or surface.",
    [SEARCH_STARTS] =
        "The search tried many starts on each subset of species, but may miss points.",
    [SEARCH_CROWDED] = "There are more: only some near the start are listed.",
    [SEARCH_PARTIAL] = "There are too many subsets of species to try them all; there may be "
                       "other equilibria.",
};

static bool is_total(const Model *model, int variable) {
    return model->is_total && model->is_total[variable];
}

static void print_json_point(Json *json, const Model *model, const ListedPoint *point, int number) {
    json_open(json, NULL, '{');
    json_number(json, "number", number);
    json_open(json, "state", '{');
    for (int i = 0; i < model->variable_count; i++) {
        if (!is_total(model, i)) {
            json_number(json, model->variable_names[i], point->root.state[i]);
        }
    }
    json_close(json, '}');
    json_open(json, "eigenvalues", '[');
    for (int i = 0; i < point->spectrum.eigenvalue_count; i++) {
        json_open(json, NULL, '[');
        json_number(json, NULL, point->spectrum.eigenvalues[i].real);
        json_number(json, NULL, point->spectrum.eigenvalues[i].imaginary);
        json_close(json, ']');
    }
    json_close(json, ']');
    json_text(json, "stability", stability_names[point->spectrum.stability]);
    json_text(json, "type", point->spectrum.type);
    json_boolean(json, "feasible", point->feasible);
    json_number(json, "dimension", point->root.dimension);
    json_close(json, '}');
}

static void print_json(const Model *model, const Equilibria *found) {
    Json json = {0};
    json_open(&json, NULL, '{');
    json_boolean(&json, "complete", found->search == SEARCH_COMPLETE);
    json_open(&json, "equilibria", '[');
    for (int index = 0; index < found->count; index++) {
        print_json_point(&json, model, &found->points[index], index + 1);
    }
    json_close(&json, ']');
    json_close(&json, '}');
}

static char *eigenvalues_text(const LinearStability *spectrum) {
    Text text = {0};
    text_append(&text, "%s", spectrum->eigenvalue_count ? "" : "none");
    int shown = 0;
    for (int i = 0; i < spectrum->eigenvalue_count && shown <= EIGENVALUES_SHOWN; i++) {
        Eigenvalue value = spectrum->eigenvalues[i];
        if (value.imaginary < 0) {
            continue;
        }
        if (shown++ == EIGENVALUES_SHOWN) {
            text_append(&text, ", ...");
        } else if (value.imaginary > 0) {
            text_append(&text, "%s%.6g ± %.6gi", i ? ", " : "", value.real, value.imaginary);
        } else {
            text_append(&text, "%s%.6g", i ? ", " : "", value.real);
        }
    }
    text_append(&text, "%s", spectrum->averaged ? " (means over t)" : "");
    return text.bytes;
}

static char *state_text(const Model *model, const double *state) {
    Text text = {0};
    for (int i = 0; i < model->variable_count; i++) {
        if (state[i] != 0) {
            text_append(&text, "%s%s=%.6g", text.length ? ", " : "", model->variable_names[i],
                        state[i]);
        }
    }
    return text.bytes ? text.bytes : text_format("all zero");
}

/* The heading if `point` is NULL. Returns the number of cells. */
static int fill_row(char **cells, const Model *model, const ListedPoint *point, int number) {
    bool wide = model->variable_count > COLUMN_LIMIT;
    int count = 0;
    cells[count++] = point ? text_format("%d", number) : text_format("#");
    for (int i = 0; !wide && i < model->variable_count; i++) {
        if (!is_total(model, i)) {
            cells[count++] = point ? text_format("%.8g", point->root.state[i])
                                   : text_format("%s", model->variable_names[i]);
        }
    }
    cells[count++] =
        text_format("%s%s", point ? stability_names[point->spectrum.stability] : "stability",
                    point && !point->feasible ? ", infeasible" : "");
    cells[count++] = text_format("%s", point ? point->spectrum.type : "type");
    cells[count++] = point ? eigenvalues_text(&point->spectrum)
                           : text_format(model->is_map ? "multipliers" : "eigenvalues");
    if (wide) {
        cells[count++] = point ? state_text(model, point->root.state) : text_format("not zero");
    }
    return count;
}

/* The first pass measures the columns, and the second prints them. */
static void print_table(const Model *model, const Equilibria *found) {
    char *cells[COLUMN_LIMIT + 4];
    int widths[COLUMN_LIMIT + 4] = {0};
    for (int pass = 0; pass < 2; pass++) {
        for (int row = 0; row <= found->count; row++) {
            int count = fill_row(cells, model, row ? &found->points[row - 1] : NULL, row);
            for (int column = 0; column < count; column++) {
                int width = terminal_text_width(cells[column]);
                widths[column] = width > widths[column] ? width : widths[column];
                if (pass == 1 && column < count - 1) {
                    terminal_print(stdout, "%s%*s", cells[column], widths[column] - width + 2, "");
                } else if (pass == 1) {
                    terminal_print(stdout, "%s\n", cells[column]);
                }
                free(cells[column]);
            }
        }
    }
}

static void print_notes(const Problem *problem, const Equilibria *found) {
    const Model *model = problem->model;
    bool extends = false;
    bool slides = false;
    for (int index = 0; index < found->count; index++) {
        extends |= found->points[index].root.dimension > 0;
        slides |= found->points[index].spectrum.on_switch;
    }
    printf("\n%s\n", search_notes[found->search]);
    if (extends) {
        puts("A line or surface of equilibria is shown by one of its points; stability may change "
             "along it.");
    }
    if (slides) {
        puts("A point of type switch rests on one; its eigenvalues are of the motion along it.");
    }
    if (model->thresholds || model->has_population_threshold) {
        puts("These are of the equations alone, with no regard to extinction_threshold.");
    }
    if (problem->forced) {
        puts("The equations hold t, so only points that are at rest at all times count.");
    }
    if (found->left_out > 0) {
        printf("Not listed: %d with a negative abundance; --all shows them.\n", found->left_out);
    }
}

static bool run_equilibria(const Arguments *arguments, Error *error) {
    Subject subject;
    bool ok =
        subject_load(arguments, &subject, error) && equilibria_apply(subject.sweep->model, error);
    if (ok) {
        Equilibria found = equilibria_find(subject.problem, arguments_has(arguments, "all"));
        if (arguments_has(arguments, "json")) {
            print_json(subject.sweep->model, &found);
        } else {
            if (found.count > 0) {
                print_table(subject.sweep->model, &found);
            } else {
                puts(found.left_out ? "No feasible equilibrium was found."
                                    : "No equilibrium was found.");
            }
            print_notes(subject.problem, &found);
        }
        equilibria_release(&found);
    }
    subject_release(&subject);
    return ok;
}

const Command command_equilibria = {
    .name = "equilibria",
    .operand = "SWEEP|FILE.h5",
    .summary = "List the equilibria of one instance, with eigenvalues and stability",
    .details = "The list is complete for Lotka-Volterra models of up to 16 species. Other models\n"
               "are searched from many starts. `trace --about` takes the numbers shown here.\n"
               "\n"
               "Examples:\n"
               "  ecosweep equilibria prey-predator-competitor --all\n"
               "  ecosweep equilibria ratio-dependent --set c=1 --set r=0.1 --json\n"
               "  ecosweep equilibria enrichment.h5 --at K=4,m=0.5",
    .options =
        {
            {"json", 0, NULL, "print JSON in place of a table"},
            {"all", 0, NULL, "also list points with a negative abundance"},
            {"at", 0, "NAME=VALUE,...", "the instance nearest to these values"},
            {"set", 0, "KEY=VALUE", "override an entry of the sweep (repeatable)"},
        },
    .run = run_equilibria,
};
