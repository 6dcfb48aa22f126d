#include "base/amount.h"
#include "base/memory.h"
#include "base/text.h"
#include "cli/options/command.h"
#include "cli/output/terminal.h"
#include "cli/paths.h"
#include "driver/cores.h"
#include "driver/run/estimate.h"
#include "model/evaluator/program.h"
#include "store/writing/layout.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The suggested job: ranks of a few threads, enough of them to end in about an hour. */
static const double target_seconds = 3600;
static const double time_margin = 1.5;
static const double spare_minutes = 5;
static const double longest_minutes = 24 * 60;

enum {
    THREADS_FOR_RANK = 8,
    MOST_RANKS = 512,
    MOST_NAMES = 8,
};

static void print_row(const char *label, Text *text) {
    terminal_print(stdout, "%-10s %s\n", label, text->bytes);
    free(text->bytes);
    *text = (Text){0};
}

static void append_name(Text *text, const char *name, int place, int count) {
    if (place < MOST_NAMES) {
        text_append(text, "%s%s", place ? ", " : "", name);
    } else if (place == MOST_NAMES) {
        text_append(text, " and %d more", count - place);
    }
}

/* Those that have a flag set, or else a node. No row is printed if both lists are NULL. */
static void print_chosen(const char *label, char *const *names, int count, const bool *flags,
                         const Node *nodes) {
    int *chosen = memory_allocate(count, sizeof(int));
    int chosen_count = 0;
    for (int name = 0; name < count; name++) {
        if ((flags && flags[name]) || (nodes && nodes[name] != NODE_NONE)) {
            chosen[chosen_count++] = name;
        }
    }
    Text text = {0};
    for (int place = 0; place < chosen_count; place++) {
        append_name(&text, names[chosen[place]], place, chosen_count);
    }
    if (chosen_count) {
        print_row(label, &text);
    }
    free(chosen);
}

/* A number where all instances have the same, and else a word that says it is swept. */
static void append_value(Text *text, const Sweep *sweep, Node node) {
    Program *program = program_create(sweep->model->graph, &node, 1);
    double *room = memory_allocate(program->step_count, sizeof(double));
    double value = NAN;
    program_evaluate(program, sweep->fixed_parameters, 0, NULL, room, &value);
    text_append(text, isnan(value) ? "(swept)" : "%g", value);
    free(room);
    program_destroy(program);
}

static void print_event(const Sweep *sweep, const Event *event) {
    static const char *const kinds[] = {"every ", "at ", "on a condition"};
    Text text = {0};
    text_append(&text, "%s", kinds[event->kind]);
    if (event->kind == EVENT_EVERY) {
        append_value(&text, sweep, event->interval);
    }
    if (event->kind == EVENT_EVERY && event->first != event->interval) {
        text_append(&text, " from ");
        append_value(&text, sweep, event->first);
    }
    for (int time = 0; time < event->time_count && time < MOST_NAMES; time++) {
        text_append(&text, "%s", time ? ", " : "");
        append_value(&text, sweep, event->times[time]);
    }
    text_append(&text, "%s, sets ", event->time_count > MOST_NAMES ? " and later" : "");
    for (int place = 0; place < event->assignment_count; place++) {
        append_name(&text, sweep->model->variable_names[event->assignments[place].variable], place,
                    event->assignment_count);
    }
    print_row("event", &text);
}

static void print_dynamics(const Sweep *sweep) {
    const Model *model = sweep->model;
    Text text = {0};
    if (model->is_map) {
        text_append(&text, "in generations");
        print_row("time", &text);
    }
    for (int event = 0; event < model->event_count && event < MOST_NAMES; event++) {
        print_event(sweep, &model->events[event]);
    }
    if (model->event_count > MOST_NAMES) {
        text_append(&text, "and %d more", model->event_count - MOST_NAMES);
        print_row("event", &text);
    }
    if (model->has_population_threshold) {
        append_value(&text, sweep, model->population_threshold);
        text_append(&text, " for every population");
        print_row("threshold", &text);
    }
    print_chosen("threshold", model->variable_names, model->variable_count, NULL,
                 model->thresholds);
    print_chosen("totals", model->variable_names, model->variable_count, model->is_total, NULL);
    print_chosen("phases", model->variable_names, model->variable_count, NULL,
                 model->phase_periods);
    print_chosen("observed", model->observable_names, model->observable_count, NULL,
                 model->observables);
}

static void print_sweep(const Sweep *sweep) {
    Text text = {0};
    text_append(&text, "%s", sweep->name);
    print_row("sweep", &text);
    const Model *model = sweep->model;
    for (int variable = 0; variable < model->variable_count; variable++) {
        append_name(&text, model->variable_names[variable], variable, model->variable_count);
    }
    print_row("variables", &text);
    print_dynamics(sweep);

    text_append(&text, "%s", amount_count(sweep->instance_count).text);
    for (int axis = 0; axis < sweep->axis_count; axis++) {
        text_append(&text, " %s %s %s", axis ? "×" : "=",
                    amount_count(sweep->axes[axis].count).text, sweep->axes[axis].name);
    }
    if (sweep->sample_size) {
        text_append(&text, " %s %s draws%s", sweep->axis_count ? "×" : "=",
                    amount_count(sweep->sample_size).text, sweep->sampled_count ? " of " : "");
    }
    for (int quantity = 0; quantity < sweep->sampled_count; quantity++) {
        append_name(&text, sweep->sampled[quantity].name, quantity, sweep->sampled_count);
    }
    print_row("instances", &text);
    text_append(&text, "%s", amount_bytes(layout_size(sweep)).text);
    print_row("file size", &text);
}

static void print_estimate(const Sweep *sweep, const Estimate *estimate) {
    Text text = {0};
    text_append(&text, "%s finished", amount_count(estimate->finished).text);
    const char *separator = ":";
    for (int outcome = 0; outcome < OUTCOME_COUNT; outcome++) {
        double share = 100.0 * (double)estimate->outcome_counts[outcome];
        if (share > 0) {
            share /= (double)estimate->finished;
            text_append(&text, "%s %.*g%% %s", separator, share < 10 ? 2 : 3, share,
                        outcome_names[outcome]);
            separator = ",";
        }
    }
    print_row("trial", &text);

    const char *qualifier = estimate->is_minimum ? "at least" : "about";
    double hours = estimate->seconds / 3600;
    text_append(&text, "%s %.*f core-hours, at %s an instance", qualifier,
                (int)fmax(0, 1 - floor(log10(fmax(hours, 1e-9)))), hours,
                amount_duration(estimate->seconds / (double)sweep->instance_count).text);
    print_row("cost", &text);
    int cores = (int)fmin(cores_available(), (double)sweep->instance_count);
    text_append(&text, "%s %s on %d core%s", qualifier,
                amount_duration(estimate->seconds / cores).text, cores, amount_plural(cores));
    print_row("time here", &text);
}

/* As one word of a shell's command line. */
static void append_word(Text *text, const char *word) {
    static const char plain[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
                                "0123456789_-+=./:,@";
    if (word[0] && !word[strspn(word, plain)]) {
        text_append(text, " %s", word);
        return;
    }
    text_append(text, " '");
    for (; *word; word++) {
        text_append_bytes(text, *word == '\'' ? "'\\''" : word, *word == '\'' ? 4 : 1);
    }
    text_append(text, "'");
}

static void print_submit_line(const Arguments *arguments, const Sweep *sweep, double seconds) {
    double cores = fmin(fmax(1, ceil(seconds / target_seconds)), (double)sweep->instance_count);
    double threads = fmin(cores, THREADS_FOR_RANK);
    double ranks = fmin(ceil(cores / threads), MOST_RANKS);
    int minutes = (int)fmin(ceil(time_margin * seconds / (ranks * threads) / 60 + spare_minutes),
                            longest_minutes);
    char *script = paths_batch_script();
    char *output = paths_default_result(arguments_operand(arguments));
    Text text = {0};
    text_append(&text, "sbatch -n %d -c %d -t %d:%02d:00", (int)ranks, (int)threads, minutes / 60,
                minutes % 60);
    append_word(&text, script);
    append_word(&text, arguments_operand(arguments));
    append_word(&text, output);
    int count = 0;
    const char *const *overrides = arguments_all(arguments, "set", &count);
    for (int entry = 0; entry < count; entry++) {
        append_word(&text, "--set");
        append_word(&text, overrides[entry]);
    }
    print_row("submit", &text);
    free(output);
    free(script);
}

static bool check(const Arguments *arguments, Error *error) {
    Sweep *sweep = arguments_sweep(arguments, error);
    Engine *engine = sweep ? engine_create(sweep, true, error) : NULL;
    if (engine) {
        if (engine_warning(engine)) {
            terminal_warn("%s", engine_warning(engine));
        }
        print_sweep(sweep);
        Text text = {0};
        text_append(&text, "%s on this machine", engine_vector_level(engine));
        print_row("kernel", &text);
        fflush(stdout);
        Estimate estimate = estimate_sweep(sweep, engine);
        print_estimate(sweep, &estimate);
        print_submit_line(arguments, sweep, estimate.seconds);
        engine_destroy(engine);
    }
    sweep_destroy(sweep);
    return engine != NULL;
}

const Command command_check = {
    .name = "check",
    .operand = "SWEEP",
    .summary = "Validate a sweep, estimate its cost, and compile its kernels",
    .details =
        "Times a sample of the instances for at most two seconds, and suggests a Slurm job.\n"
        "Kernels for every vector level stay in the cache, so run it on a cluster's login\n"
        "node: compute nodes then need no compiler.\n"
        "\n"
        "Example:\n"
        "  ecosweep check map.yaml",
    .options = {{"set", 0, "KEY=VALUE", "override one entry of the sweep; may be repeated"}},
    .run = check,
};
