#include "base/amount.h"
#include "base/text.h"
#include "cli/options/command.h"
#include "cli/output/terminal.h"
#include "cli/paths.h"
#include "driver/cores.h"
#include "driver/estimate.h"
#include "store/layout.h"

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

static void print_sweep(const Sweep *sweep) {
    Text text = {0};
    text_append(&text, "%s", sweep->name);
    print_row("sweep", &text);
    const Model *model = sweep->model;
    for (int variable = 0; variable < model->variable_count; variable++) {
        append_name(&text, model->variable_names[variable], variable, model->variable_count);
    }
    print_row("variables", &text);

    text_append(&text, "%s", amount_count(sweep->instance_count).text);
    for (int axis = 0; axis < sweep->axis_count; axis++) {
        text_append(&text, " %s %s %s", axis ? "×" : "=",
                    amount_count(sweep->axes[axis].count).text, sweep->axes[axis].name);
    }
    if (sweep->sample_size) {
        text_append(&text, " %s %s draws of ", sweep->axis_count ? "×" : "=",
                    amount_count(sweep->sample_size).text);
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
