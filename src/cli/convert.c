/* ecosweep convert: prints an SBML or XPP file as a sweep file. */
#include "cli/options/command.h"
#include "cli/output/terminal.h"
#include "import/import.h"
#include "store/variables.h"
#include "sweep/outline/layers.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* A sweep file is edited by hand, so one that is there may hold someone's work. */
static bool write_file(const char *path, const Source *source, bool overwrites, Error *error) {
    if (import_recognises(path)) {
        return error_set(error, STATUS_BAD_INPUT,
                         "%s: a sweep file is YAML; give -o a name such as model.yaml", path);
    }
    struct stat facts;
    if (!overwrites && stat(path, &facts) == 0 && S_ISREG(facts.st_mode) && facts.st_size) {
        return error_set(error, STATUS_BAD_INPUT,
                         "%s exists; give another name, or --overwrite to replace it", path);
    }
    FILE *stream = fopen(path, "we");
    if (!stream) {
        return error_set(error, STATUS_FAILED, "%s: cannot write it: %s", path, strerror(errno));
    }
    bool is_written = fwrite(source->text, 1, source->length, stream) == source->length;
    if (fclose(stream) == 0 && is_written) {
        return true;
    }
    error_set(error, STATUS_FAILED, "%s: cannot write it: %s", path, strerror(errno));
    /* Part of a model could pass for the whole. */
    if (lstat(path, &facts) == 0 && S_ISREG(facts.st_mode)) {
        unlink(path);
    }
    return false;
}

/* What is printed is known to load. */
static bool check_sweep(const Source *source, Error *error) {
    SweepOptions options = {.result_names = stored_variable_names()};
    Sweep *sweep = sweep_load_text(source->text, source->length, source->label, options, error);
    sweep_destroy(sweep);
    return sweep;
}

static bool run(const Arguments *arguments, Error *error) {
    const char *path = arguments_operand(arguments);
    const char *output = arguments_text(arguments, "output");
    if (!import_recognises(path)) {
        return error_set(error, STATUS_BAD_INPUT,
                         "%s: convert takes SBML, in a file whose name ends in .xml or .sbml, or "
                         "XPP, in one that ends in .ode",
                         path);
    }
    Report report = {.error = error};
    const Source *source = outline_open(&report, path, (Place){0});
    for (int place = 0; place < report.warning_count; place++) {
        terminal_warn("%s", report.warnings[place]);
        free(report.warnings[place]);
    }
    bool is_done = source && check_sweep(source, error);
    if (is_done && output && strcmp(output, "-") != 0) {
        is_done = write_file(output, source, arguments_has(arguments, "overwrite"), error);
    } else if (is_done) {
        fputs(source->text, stdout);
    }
    free((void *)report.warnings);
    arena_release(&report.arena);
    return is_done;
}

const Command command_convert = {
    .name = "convert",
    .operand = "FILE.xml|FILE.ode",
    .summary = "Print an SBML or XPP model as a sweep file to edit",
    .details = "Any command that takes a sweep also takes these files as they are. What cannot be\n"
               "run faithfully, such as a delay or noise, is refused with its line.\n"
               "\n"
               "Examples:\n"
               "  ecosweep convert model.xml -o model.yaml\n"
               "  ecosweep run model.ode --set 'a={from: 0, to: 2, points: 100}'",
    .options = {{"output", 'o', "FILE.yaml", "where to write (default: standard output)"},
                {"overwrite", 0, NULL, "replace that file if it exists"}},
    .run = run,
};
