#include "base/memory.h"
#include "base/text.h"
#include "cli/output/terminal.h"
#include "cli/subject.h"
#include "cli/trace_output.h"
#include "search/equilibria.h"
#include "search/settle.h"
#include "trace/stepping/series.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    DEFAULT_ROWS = 1000,
    DEFAULT_GENERATIONS = 100,
    SETTLING_STEPS = 200000,
};

/* More rows or fixed steps than this is a slip of the keys. */
static const double COUNT_LIMIT = 1e9;

/* What a request borrows. */
typedef struct {
    Node *shown;
    const char **shown_names;
    double *centre;
    double *jacobian;
} Owned;

/* The nearest of 1, 2 and 5 times a power of ten, at or below `value`. */
static double round_down(double value) {
    char digits[32];
    snprintf(digits, sizeof digits, "%.3e", value);
    int first = digits[0] - '0';
    char *text = text_format("%d%s", first >= 5 ? 5 : first >= 2 ? 2 : 1, strchr(digits, 'e'));
    double rounded = strtod(text, NULL);
    free(text);
    return rounded;
}

static bool choose_methods(const Arguments *arguments, TraceRequest *request, Error *error) {
    const char *name = arguments_text(arguments, "method");
    const char *second = arguments_text(arguments, "compare");
    request->stages = arguments_has(arguments, "stages");
    if (!name) {
        name =
            request->stages && !(second && strcmp(second, "recursive") == 0) ? "recursive" : "rk4";
    }
    request->methods[0] = method_find(name, error);
    request->methods[1] = second && request->methods[0] ? method_find(second, error) : NULL;
    if (!request->methods[0] || (second && !request->methods[1])) {
        return false;
    }
    bool staged = method_stage_count(request->methods[0]) > 0 ||
                  (second && method_stage_count(request->methods[1]) > 0);
    return staged || !request->stages ||
           error_set(error, STATUS_BAD_INPUT,
                     "--stages needs --method recursive; the method %s has none", name);
}

/* The properties that either method has. */
static Method either_method(const TraceRequest *request) {
    const Method *first = request->methods[0];
    const Method *second = request->methods[1] ? request->methods[1] : first;
    return (Method){.series = first->series || second->series,
                    .centred = first->centred || second->centred,
                    .opening = first->opening || second->opening};
}

static bool check_combination(const Arguments *arguments, const TraceRequest *request,
                              Error *error) {
    static const char *const options[] = {"series", "crossings", "compare", "stages", "show"};
    for (int table = 0; table < 2; table++) {
        for (size_t other = table + 1; other < sizeof options / sizeof *options; other++) {
            if (arguments_has(arguments, options[table]) &&
                arguments_has(arguments, options[other])) {
                return error_set(error, STATUS_BAD_INPUT,
                                 "--%s prints a table of its own, so it cannot go with --%s",
                                 options[table], options[other]);
            }
        }
    }
    Method either = either_method(request);
    if (arguments_has(arguments, "terms") && !either.series &&
        !arguments_has(arguments, "series")) {
        terminal_warn("--terms has no effect here; it is for hpm, hpm-single and --series");
    }
    if (arguments_has(arguments, "about") && !either.centred &&
        !arguments_has(arguments, "crossings")) {
        terminal_warn("--about has no effect here; it is for linear and --crossings");
    }
    return true;
}

static bool check_model(const Arguments *arguments, const TraceRequest *request, Error *error) {
    static const char *const for_flows[] = {"step", "series", "crossings"};
    const Model *model = request->problem->model;
    for (size_t option = 0; model->is_map && option < sizeof for_flows / sizeof *for_flows;
         option++) {
        if (arguments_has(arguments, for_flows[option])) {
            return error_set(error, STATUS_BAD_INPUT,
                             "--%s is for differential equations, and a model with `next` has "
                             "whole generations",
                             for_flows[option]);
        }
    }
    if (problem_is_large_community(model) && arguments_has(arguments, "crossings")) {
        return error_set(
            error, STATUS_BAD_INPUT,
            "--crossings follows every pair of variables, and takes communities of up to %d",
            PROBLEM_COMMUNITY_LIMIT);
    }
    return method_applies(request->methods[0], model, error) &&
           (!request->methods[1] || method_applies(request->methods[1], model, error));
}

/* Long enough for the slowest variable to settle, or short for a method that holds only at first.
 */
static double default_end(const TraceRequest *request) {
    const Problem *problem = request->problem;
    if (problem->model->is_map) {
        return DEFAULT_GENERATIONS * fmax(request->every, 1);
    }
    double span = either_method(request).opening
                      ? 2 * problem->fast_time
                      : fmin(100 * problem->slow_time, 1e4 * problem->fast_time);
    return fmax(round_down(span), 10 * fmax(request->every, request->settings.solver.step));
}

static bool choose_times(const Arguments *arguments, TraceRequest *request, Error *error) {
    SolverSettings *solver = &request->settings.solver;
    long terms = SERIES_DEFAULT_TERMS;
    if (!arguments_positive(arguments, "end", &solver->end_time, error) ||
        !arguments_positive(arguments, "step", &solver->step, error) ||
        !arguments_positive(arguments, "every", &request->every, error) ||
        !arguments_whole(arguments, "terms", 1, SERIES_TERM_LIMIT, &terms, error)) {
        return false;
    }
    request->settings.terms = (int)terms;
    solver->end_time = solver->end_time > 0 ? solver->end_time : default_end(request);
    if (request->problem->model->is_map) {
        request->every = request->every > 0 ? request->every : 1;
        solver->step = 0;
        if (request->every != floor(request->every) ||
            solver->end_time != floor(solver->end_time)) {
            return error_set(error, STATUS_BAD_INPUT,
                             "a model with `next` counts generations, so --end and --every must be "
                             "whole numbers");
        }
    }
    if (request->every == 0) {
        request->every =
            solver->step > 0 ? solver->step : round_down(solver->end_time / DEFAULT_ROWS);
    }
    if (request->every < solver->step) {
        terminal_warn("each row ends a step, so --every %g shortens the step of %g to that",
                      request->every, solver->step);
    }
    request->settings.stop_count = (int64_t)fmin(solver->end_time / request->every, COUNT_LIMIT);
    double shortest = solver->step > 0 ? fmin(solver->step, request->every) : request->every;
    return solver->end_time / shortest <= COUNT_LIMIT ||
           error_set(error, STATUS_BAD_INPUT,
                     "going to t = %g by %g takes more than %.0e rows or steps; raise --step or "
                     "--every, or lower --end",
                     solver->end_time, shortest, COUNT_LIMIT);
}

static int place_of(const char *name, char *const *names, int count) {
    int place = 0;
    while (place < count && strcmp(names[place], name) != 0) {
        place++;
    }
    return place < count ? place : -1;
}

/* The node is NODE_NONE for a variable, which has its column already. */
static bool find_shown(const Problem *problem, const char *name, Node *node, Error *error) {
    const Model *model = problem->model;
    int definition = place_of(name, model->definition_names, model->definition_count);
    int parameter = place_of(name, model->parameter_names, model->parameter_count);
    *node = definition >= 0  ? model->definitions[definition]
            : parameter >= 0 ? graph_parameter(problem->system->graph, parameter)
                             : NODE_NONE;
    if (*node != NODE_NONE || place_of(name, model->variable_names, model->variable_count) >= 0) {
        return true;
    }
    Text names = {0};
    for (int place = 0; place < model->definition_count; place++) {
        text_append(&names, "%s%s", place ? ", " : "", model->definition_names[place]);
    }
    error_set(error, STATUS_BAD_INPUT,
              "--show: '%s' is no variable or parameter, and is not under `define`, which has %s",
              name, names.bytes ? names.bytes : "nothing in this model");
    free(names.bytes);
    return false;
}

static bool choose_shown(const Arguments *arguments, TraceRequest *request, Owned *owned,
                         Error *error) {
    int count = 0;
    const char *const *names = arguments_all(arguments, "show", &count);
    int *shown_count = &request->settings.shown_count;
    request->settings.shown = owned->shown = memory_allocate(count, sizeof(Node));
    request->shown_names = owned->shown_names = memory_allocate(count, sizeof(char *));
    for (int place = 0; place < count; place++) {
        if (!find_shown(request->problem, names[place], &owned->shown[*shown_count], error)) {
            return false;
        }
        owned->shown_names[*shown_count] = names[place];
        *shown_count += owned->shown[*shown_count] != NODE_NONE &&
                        place_of(names[place], (char *const *)names, place) < 0;
    }
    return true;
}

static bool adopt_centre(TraceRequest *request, Face *face, const Root *root,
                         LinearStability spectrum, Owned *owned, Error *error) {
    const Problem *problem = request->problem;
    size_t cells = (size_t)problem->count * problem->count;
    request->settings.centre = owned->centre =
        memory_copy(root->state, problem->count, sizeof(double));
    request->settings.jacobian = owned->jacobian = memory_allocate(2 * cells, sizeof(double));
    face_jacobian(face, 0, root->state, owned->jacobian, owned->jacobian + cells);
    terminal_print(stderr, "about the %s equilibrium ", stability_names[spectrum.stability]);
    for (int i = 0; i < problem->count; i++) {
        terminal_print(stderr, "%s=%.8g%s", problem->model->variable_names[i], root->state[i],
                       i + 1 < problem->count ? ", " : "\n");
    }
    if (either_method(request).centred &&
        (spectrum.averaged || spectrum.stability == STABILITY_SINGULAR || spectrum.on_switch)) {
        return error_set(error, STATUS_FAILED,
                         "the method linear needs a Jacobian, and this equilibrium has %s; choose "
                         "another with --about N, as `ecosweep equilibria` numbers them",
                         spectrum.averaged ? "one that changes with t" : "none");
    }
    return true;
}

static bool centre_by_number(const Arguments *arguments, TraceRequest *request, Face *face,
                             Owned *owned, Error *error) {
    long number = 0;
    if (!arguments_whole(arguments, "about", 1, INT_MAX, &number, error)) {
        return false;
    }
    Equilibria found = equilibria_find(request->problem, true);
    bool ok = number <= found.count
                  ? adopt_centre(request, face, &found.points[number - 1].root,
                                 found.points[number - 1].spectrum, owned, error)
                  : error_set(error, STATUS_BAD_INPUT,
                              "--about %ld: there is no such equilibrium; `ecosweep equilibria "
                              "--all` lists %d",
                              number, found.count);
    equilibria_release(&found);
    return ok;
}

static bool centre_by_settling(TraceRequest *request, Face *face, Owned *owned, Error *error) {
    const Problem *problem = request->problem;
    const Root *root = settle_find(problem, face, SETTLING_STEPS / (1 + problem->count / 8));
    if (root) {
        LinearStability spectrum = stability_judge(problem, face, root);
        free(spectrum.eigenvalues);
        return adopt_centre(request, face, root, spectrum, owned, error);
    }
    const char *advice = "the path from this start settles on no stable equilibrium; choose one "
                         "with --about N, as `ecosweep equilibria` numbers them";
    if (either_method(request).centred) {
        return error_set(error, STATUS_FAILED, "the method linear needs an equilibrium, but %s",
                         advice);
    }
    terminal_warn("offsets are left out, because %s", advice);
    return true;
}

static bool choose_centre(const Arguments *arguments, TraceRequest *request, Owned *owned,
                          Error *error) {
    if (!either_method(request).centred && !arguments_has(arguments, "crossings")) {
        return true;
    }
    if (request->problem->model->event_count > 0) {
        terminal_warn("offsets are left out, because a model with events has no equilibrium");
        return true;
    }
    Face *face = face_create(request->problem);
    bool ok = arguments_has(arguments, "about")
                  ? centre_by_number(arguments, request, face, owned, error)
                  : centre_by_settling(request, face, owned, error);
    face_destroy(face);
    return ok;
}

static bool run_trace(const Arguments *arguments, Error *error) {
    TraceRequest request = {.settings.needs_residuals = true};
    Subject subject = {0};
    Owned owned = {0};
    bool ok = choose_methods(arguments, &request, error) &&
              check_combination(arguments, &request, error) &&
              subject_load(arguments, &subject, error);
    request.problem = subject.problem;
    request.settings.solver = ok ? subject.sweep->solver : (SolverSettings){0};
    ok = ok && check_model(arguments, &request, error) &&
         choose_times(arguments, &request, error) &&
         choose_shown(arguments, &request, &owned, error);
    if (ok && arguments_has(arguments, "series")) {
        ok = trace_output_series(&request, error);
    } else {
        ok = ok && choose_centre(arguments, &request, &owned, error) &&
             (arguments_has(arguments, "crossings") ? trace_output_crossings(&request, error)
                                                    : trace_output_path(&request, error));
    }
    free(owned.shown);
    free((void *)owned.shown_names);
    free(owned.centre);
    free(owned.jacobian);
    subject_release(&subject);
    return ok;
}

const Command command_trace = {
    .name = "trace",
    .operand = "SWEEP|FILE.h5",
    .summary = "Print one trajectory as CSV, with its residuals",
    .details = "Methods:\n"
               "  rk4         classic Runge-Kutta\n"
               "  gsl         an independent high-order reference\n"
               "  hpm         the homotopy perturbation series, restarted at each step\n"
               "  hpm-single  that series from the start alone\n"
               "  recursive   the four-stage recursive approximation\n"
               "  linear      the linearisation about an equilibrium\n"
               "\n"
               "Examples:\n"
               "  ecosweep trace rosenzweig-macarthur --end 200 > path.csv\n"
               "  ecosweep trace prey-predator --method recursive --compare rk4 --end 1\n"
               "  ecosweep trace ratio-dependent --series --terms 8\n"
               "  ecosweep trace enrichment.h5 --at K=4,m=0.5",
    .options =
        {
            {"method", 0, "M", "one of the methods below (default: rk4)"},
            {"end", 0, "T", "the last time (default: solver.end_time, else from the rates)"},
            {"step", 0, "H", "a fixed step for rk4 and hpm (default: solver.step, else control)"},
            {"every", 0, "DT", "the time between rows (default: the step, else T/1000 or so)"},
            {"terms", 0, "N", "terms of the series, up to 30 (default: 5)"},
            {"about", 0, "N", "the equilibrium, as `equilibria` numbers it (default: the limit)"},
            {"compare", 0, "M", "add a second method's columns, and report the gap"},
            {"show", 0, "NAME",
             "add a column for a parameter or an entry of `define` (repeatable)"},
            {"stages", 0, NULL, "add the stages of the recursive approximation"},
            {"series", 0, NULL, "print the coefficients of the series instead"},
            {"crossings", 0, NULL, "print when one species, or its offset, overtakes another"},
            {"at", 0, "NAME=VALUE,...", "the instance nearest to these values"},
            {"set", 0, "KEY=VALUE", "override an entry of the sweep (repeatable)"},
        },
    .run = run_trace,
};
