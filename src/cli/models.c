/* ecosweep models: lists the built-in models, or prints one. */
#include "cli/options/command.h"
#include "cli/output/terminal.h"
#include "sweep/text/builtin.h"

#include <stdlib.h>
#include <string.h>

static bool print_model(const char *name, Error *error) {
    const EmbeddedFile *model = builtin_find(name);
    if (!model) {
        char *advice = builtin_advice(name);
        error_set(error, STATUS_BAD_INPUT, "there is no built-in model '%s'%s", name, advice);
        free(advice);
        return false;
    }
    fputs(model->text, stdout);
    return true;
}

static bool list_models(Error *error) {
    int width = 0;
    for (const EmbeddedFile *model = builtin_models; model->name; model++) {
        int length = (int)strcspn(model->name, ".");
        width = length > width ? length : width;
    }
    for (const EmbeddedFile *model = builtin_models; model->name; model++) {
        Sweep *sweep = sweep_load_text(model->text, strlen(model->text), model->name,
                                       (SweepOptions){0}, error);
        if (!sweep) {
            return false;
        }
        terminal_print(stdout, "%-*s  %s\n", width, sweep->name, sweep->description);
        sweep_destroy(sweep);
    }
    return true;
}

static bool run(const Arguments *arguments, Error *error) {
    const char *name = arguments_operand(arguments);
    return name ? print_model(name, error) : list_models(error);
}

const Command command_models = {
    .name = "models",
    .operand = "[NAME]",
    .summary = "List the built-in models, or print one as a file to edit",
    .details = "Any command that takes a sweep also takes one of these names.\n"
               "\n"
               "Examples:\n"
               "  ecosweep models\n"
               "  ecosweep models rosenzweig-macarthur > mine.yaml",
    .run = run,
};
