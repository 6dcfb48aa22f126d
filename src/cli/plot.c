/* Checks what can be checked without Python, and hands the request over as KEY=VALUE words. */
#include "base/memory.h"
#include "base/number.h"
#include "base/text.h"
#include "cli/options/command.h"
#include "cli/python.h"
#include "store/reading/reader.h"
#include "sweep/locate.h"
#include "sweep/quantity.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    FEWEST_DOTS = 20,
    MOST_DOTS = 1200,
};

typedef struct {
    char **words;
    int count;
} Request;

/* Takes `word` over. */
static void add_word(Request *request, char *word) {
    request->words =
        memory_resize((void *)request->words, (size_t)request->count + 1, sizeof(char *));
    request->words[request->count++] = word;
}

/* A result's --at goes on as values that are on its grid. */
static bool add_slice(Request *request, const Arguments *arguments, const Sweep *sweep,
                      Error *error) {
    int count = 0;
    const char *const *texts = arguments_all(arguments, "at", &count);
    uint64_t *points = memory_allocate((size_t)sweep->axis_count + 1, sizeof *points);
    bool ok = locate_slice(sweep, texts, count, points, error);
    for (int axis = 0; ok && axis < sweep->axis_count; axis++) {
        if (points[axis] != LOCATE_FREE) {
            NumberText value = number_text(sweep_axis_value(sweep, axis, points[axis]));
            add_word(request, text_format("at=%s=%s", sweep->axes[axis].name, value.text));
        }
    }
    if (ok && points[sweep->axis_count] != LOCATE_FREE) {
        add_word(request, text_format("at=sample=%" PRIu64, points[sweep->axis_count]));
    }
    free(points);
    return ok;
}

/* For a community, what follows "richness =" is drawn as a curve. */
static const char *without_richness(const Sweep *sweep, const char *text) {
    int length = 0;
    bool is_curve = sscanf(text, " richness =%n", &length) == 0 && sweep->model->has_indices;
    return is_curve ? text + length : text;
}

static bool check_overlays(const Arguments *arguments, const Sweep *sweep, Error *error) {
    int count = 0;
    const char *const *texts = arguments_all(arguments, "overlay", &count);
    bool ok = true;
    for (int place = 0; ok && place < count; place++) {
        Quantity *quantity =
            quantity_create(sweep, without_richness(sweep, texts[place]), "--overlay", error);
        ok = quantity != NULL;
        quantity_destroy(quantity);
    }
    return ok;
}

static bool describe_result(Request *request, const Arguments *arguments, Error *error) {
    Reader *reader = reader_open(arguments_operand(arguments), error);
    bool ok = reader && add_slice(request, arguments, reader_sweep(reader), error) &&
              check_overlays(arguments, reader_sweep(reader), error);
    reader_close(reader);
    return ok;
}

static bool describe_sweep(Request *request, const Arguments *arguments, Error *error) {
    Sweep *sweep = arguments_sweep(arguments, error);
    bool ok = sweep && add_slice(request, arguments, sweep, error);
    if (ok && sweep->instance_count > 1 && !arguments_has(arguments, "at")) {
        ok = error_set(error, STATUS_BAD_INPUT,
                       "%s has %" PRIu64 " instances: for their map, `ecosweep run` it and plot "
                       "the result; for one of them, add --at NAME=VALUE,...",
                       arguments_operand(arguments), sweep->instance_count);
    }
    sweep_destroy(sweep);
    return ok;
}

static void add_options(Request *request, const Arguments *arguments) {
    for (const Option *option = command_plot.options; option->name; option++) {
        int count = 0;
        const char *const *values = arguments_all(arguments, option->name, &count);
        for (int place = 0; place < count && strcmp(option->name, "at") != 0; place++) {
            add_word(request,
                     text_format("%s=%s", option->name, option->value ? values[place] : ""));
        }
    }
}

static bool run_plot(const Arguments *arguments, Error *error) {
    const char *source = arguments_operand(arguments);
    Request request = {0};
    add_word(&request, text_format("source=%s", source));
    add_options(&request, arguments);
    long dots = 0;
    bool ok = arguments_whole(arguments, "dpi", FEWEST_DOTS, MOST_DOTS, &dots, error) &&
              (reader_recognises(source) ? describe_result(&request, arguments, error)
                                         : describe_sweep(&request, arguments, error)) &&
              python_run(request.words, request.count, error);
    for (int word = 0; word < request.count; word++) {
        free(request.words[word]);
    }
    free((void *)request.words);
    return ok;
}

const Command command_plot = {
    .name = "plot",
    .operand = "FILE.h5|SWEEP",
    .summary = "Draw a result, or one instance of a model",
    .details =
        "Two axes give a map of regions, one a bifurcation diagram, a sample the basin shares,\n"
        "and more axes a panel for each of their values. One instance gives its time series and\n"
        "phase portrait. Pictures need Python with xarray and matplotlib; ECOSWEEP_PYTHON names\n"
        "the one to use.\n"
        "\n"
        "Examples:\n"
        "  ecosweep plot map.h5 -o map.pdf --overlay 'K = (1 + m)/(1 - m)'\n"
        "  ecosweep plot map.h5 --boundaries\n"
        "  ecosweep plot map.h5 --variable period\n"
        "  ecosweep plot map.h5 --at m=0.5 --boundaries\n"
        "  ecosweep plot ratio-dependent --set b=1.2 --compare recursive --end 2",
    .options =
        {
            {"output", 'o', "FILE", "a .png, .svg or .pdf file (default: the input's name.png)"},
            {"at", 0, "NAME=VALUE,...", "the slice or instance nearest to these values"},
            {"variable", 0, "NAME", "draw a stored quantity, such as period or mean_x"},
            {"overlay", 0, "EXPR",
             "draw where an expression of the parameters is zero (repeatable)"},
            {"boundaries", 0, NULL,
             "find, draw and name the boundaries; along one axis, unstable branches too"},
            {"boundaries-from", 0, "FILE.csv", "draw the boundaries that `boundaries` saved"},
            {"axes", 0, "X[,Y]", "what to put across and up; for one instance, two species"},
            {"species", 0, "NAME,...", "the species to draw (default: the first eight)"},
            {"scale", 0, "linear|log", "the scale of the values drawn"},
            {"title", 0, "TEXT", "the heading, which may be empty"},
            {"label", 0, "OLD=NEW", "reword the label of an axis or a colour bar (repeatable)"},
            {"dpi", 0, "N", "dots per inch (default: 200)"},
            {"set", 0, "KEY=VALUE", "one instance: override an entry of the sweep (repeatable)"},
            {"method", 0, "M", "one instance: a method of `trace` (default: rk4)"},
            {"compare", 0, "M", "one instance: a second method, with both residuals"},
            {"end", 0, "T", "one instance: the last time"},
            {"step", 0, "H", "one instance: a fixed step"},
            {"terms", 0, "N", "one instance: terms of the HPM series"},
            {"about", 0, "N", "one instance: the equilibrium for the method `linear`"},
        },
    .run = run_plot,
};
