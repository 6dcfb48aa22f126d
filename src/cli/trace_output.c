/* Names in a model are letters, digits and underscores, so no cell here needs quoting, and none can
 * act as a spreadsheet formula. */
#include "cli/trace_output.h"

#include "cli/output/terminal.h"
#include "trace/comparison.h"
#include "trace/crossings.h"
#include "trace/stepping/series.h"

#include <math.h>
#include <stdlib.h>

typedef struct {
    const TraceRequest *request;
    int method_count;
    Tracer *tracers[2];
    Comparison *comparison;
    bool warned;
    bool was_stiff[2];
} Table;

static void print_names(const Model *model, const char *method, const char *kind) {
    for (int i = 0; i < model->variable_count; i++) {
        printf(",%s%s%s%s%s", method, *method ? "_" : "", kind, *kind ? "_" : "",
               model->variable_names[i]);
    }
}

static void print_numbers(const double *values, int count) {
    for (int i = 0; i < count; i++) {
        printf(",%.17g", values[i]);
    }
}

/* A population below the range of doubles is written out from its logarithm. Programs read it as
 * zero, and people can see that it is not. */
static void print_state(const TraceRow *row, int count) {
    for (int i = 0; i < count; i++) {
        double decades = row->logarithms[i] / M_LN10;
        if (row->state[i] != 0 || !(decades > -1e9)) {
            print_numbers(&row->state[i], 1);
        } else {
            printf(",%.9fe%.0f", copysign(pow(10, decades - floor(decades)), row->state[i]),
                   floor(decades));
        }
    }
}

static int stages_shown(const Table *table, int which) {
    return table->request->stages ? method_stage_count(table->request->methods[which]) : 0;
}

static void print_heading(const Table *table) {
    const TraceRequest *request = table->request;
    const Model *model = request->problem->model;
    fputs("t", stdout);
    for (int which = 0; which < table->method_count; which++) {
        const Method *method = request->methods[which];
        const char *prefix = which ? method->name : "";
        print_names(model, prefix, "");
        print_names(model, prefix, "residual");
        for (int stage = 0; stage < stages_shown(table, which); stage++) {
            print_names(model, prefix, method->stages[stage]);
        }
    }
    for (int place = 0; place < request->settings.shown_count; place++) {
        printf(",%s", request->shown_names[place]);
    }
    putchar('\n');
}

static void print_row(const Table *table) {
    int count = table->request->problem->count;
    const TraceRow *first = tracer_row(table->tracers[0]);
    printf("%.17g", first->time);
    for (int which = 0; which < table->method_count; which++) {
        const TraceRow *row = tracer_row(table->tracers[which]);
        print_state(row, count);
        print_numbers(row->residuals, count);
        print_numbers(row->stages, count * stages_shown(table, which));
    }
    print_numbers(first->shown, table->request->settings.shown_count);
    putchar('\n');
}

/* A fixed step is taken as asked, but the user should know when it has lost a population. */
static void warn_of_lost_population(Table *table, int which) {
    const Problem *problem = table->request->problem;
    const TraceRow *row = tracer_row(table->tracers[which]);
    bool fixed =
        table->request->settings.solver.step > 0 && !table->request->methods[which]->reference;
    for (int i = 0; fixed && !table->warned && i < problem->count; i++) {
        double size = problem->initial[i] > 0 ? row->state[i] : -row->state[i];
        if (system_is_population(&problem->present, i) && !(size > 0 && isnormal(size))) {
            terminal_warn(
                "by t = %.6g the fixed step has taken %s %s", row->time,
                problem->model->variable_names[i],
                size < 0 ? "through zero; leave out the step to follow it truly"
                         : "below the range of doubles, so the steps are now of its logarithm");
            table->warned = true;
        }
    }
}

/* A sweep does the same without a word, and so does RK4 here. */
static void warn_of_stiffness(Table *table, int which) {
    const Method *method = table->request->methods[which];
    const TraceRow *row = tracer_row(table->tracers[which]);
    if (method->series && row->was_stiff && !table->was_stiff[which]) {
        terminal_warn(
            "the equations are stiff, so by t = %.6g implicit steps have taken over from %s",
            row->time, method->name);
    }
    table->was_stiff[which] = row->was_stiff;
}

static bool compute_row(Table *table, double time, Error *error) {
    bool ok = table->comparison ? comparison_advance(table->comparison, time, error)
                                : tracer_advance(table->tracers[0], time, error);
    for (int which = 0; ok && which < table->method_count; which++) {
        warn_of_lost_population(table, which);
        warn_of_stiffness(table, which);
        ok = tracer_complete_row(table->tracers[which], error);
    }
    const double *shown = tracer_row(table->tracers[0])->shown;
    for (int place = 0; ok && place < table->request->settings.shown_count; place++) {
        ok = isfinite(shown[place]) ||
             error_set(error, STATUS_FAILED, "--show: %s overflows or has no value at t = %.6g",
                       table->request->shown_names[place], time);
    }
    return ok;
}

/* Rounded to 15 digits, so that the third of every 0.1 reads back as 0.3. */
static double row_time(const TraceRequest *request, int64_t row) {
    char digits[32];
    snprintf(digits, sizeof digits, "%.15g", row * request->every);
    double time = strtod(digits, NULL);
    double end = request->settings.solver.end_time;
    return row > 0 && time > end - 1e-9 * request->every ? end : time;
}

static void report_comparison(const Table *table) {
    const TraceRequest *request = table->request;
    const Comparison *comparison = table->comparison;
    char **names = request->problem->model->variable_names;
    fflush(stdout);
    terminal_print(stderr, "largest gap: %.7g, in %s at t = %.7g (%s against %s)\n",
                   comparison->largest.size, names[comparison->largest.variable],
                   comparison->largest.time, request->methods[0]->name, request->methods[1]->name);
    if (comparison->parting.size > 0) {
        terminal_print(stderr, "the gap first passes 1%% at t = %.7g, in %s\n",
                       comparison->parting.time, names[comparison->parting.variable]);
    } else {
        terminal_print(stderr, "the gap never passes 1%% in these rows\n");
    }
}

static bool print_rows(Table *table, Error *error) {
    const TraceRequest *request = table->request;
    bool ok = true;
    double time = 0;
    int64_t row = 0;
    while (ok && time < request->settings.solver.end_time && !ferror(stdout)) {
        time = row_time(request, row);
        ok = compute_row(table, time, error);
        if (ok && row++ == 0) {
            print_heading(table);
        }
        if (ok) {
            print_row(table);
        }
    }
    if (table->comparison && row > 0) {
        report_comparison(table);
    }
    return ok;
}

bool trace_output_path(const TraceRequest *request, Error *error) {
    Table table = {request, .method_count = request->methods[1] ? 2 : 1};
    bool ok = true;
    for (int which = 0; ok && which < table.method_count; which++) {
        table.tracers[which] =
            tracer_create(request->problem, request->methods[which], request->settings, error);
        ok = table.tracers[which] != NULL;
    }
    if (ok && table.method_count == 2) {
        int reference = request->methods[1] < request->methods[0];
        table.comparison = comparison_create(table.tracers[reference], table.tracers[1 - reference],
                                             request->problem->count);
    }
    ok = ok && print_rows(&table, error);
    comparison_destroy(table.comparison);
    tracer_destroy(table.tracers[0]);
    tracer_destroy(table.tracers[1]);
    return ok;
}

bool trace_output_series(const TraceRequest *request, Error *error) {
    const Problem *problem = request->problem;
    int terms = request->settings.terms;
    double *coefficients = series_at_start(problem, terms, 1, error);
    if (!coefficients) {
        return false;
    }
    fputs("degree", stdout);
    print_names(problem->model, "", "");
    for (int degree = 0; degree < terms; degree++) {
        printf("\n%d", degree);
        print_numbers(&coefficients[degree * problem->count], problem->count);
    }
    putchar('\n');
    free(coefficients);
    return true;
}

bool trace_output_crossings(const TraceRequest *request, Error *error) {
    const Problem *problem = request->problem;
    TraceSettings settings = request->settings;
    settings.needs_residuals = false;
    Tracer *tracer = tracer_create(problem, request->methods[0], settings, error);
    if (!tracer) {
        return false;
    }
    Crossings crossings;
    bool ok = crossings_find(problem, tracer, &request->settings, &crossings, error);
    char **names = problem->model->variable_names;
    puts("t,quantity,leader,overtaken,value");
    for (int index = 0; index < crossings.count; index++) {
        Crossing crossing = crossings.items[index];
        printf("%.17g,%s,%s,%s,%.17g\n", crossing.time, crossing.offset ? "offset" : "state",
               names[crossing.leader], names[crossing.overtaken], crossing.value);
    }
    free(crossings.items);
    tracer_destroy(tracer);
    return ok;
}
