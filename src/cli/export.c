#include "base/memory.h"
#include "base/text.h"
#include "cli/options/command.h"
#include "cli/output/csv.h"
#include "store/contents.h"
#include "sweep/locate.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static bool refuse_variable(const Reader *reader, const char *name, Error *error) {
    Text stored = {0};
    for (const char *const *known = stored_variable_names(); *known; known++) {
        if (reader_has(reader, *known)) {
            text_append(&stored, "%s%s", stored.length ? ", " : "", *known);
        }
    }
    error_set(error, STATUS_BAD_INPUT, "--variables: the file has no '%s'; it has %s", name,
              stored.bytes);
    free(stored.bytes);
    return false;
}

/* From the name that a variable has in the file, such as result_richness, to its own. */
static const char *table_name(const Reader *reader, const char *typed) {
    const char *found = typed;
    for (const char *const *known = stored_variable_names(); *known; known++) {
        char *name = contents_name(reader_sweep(reader), *known);
        found = strcmp(name, typed) == 0 ? *known : found;
        free(name);
    }
    return found;
}

/* The columns that --variables asks for, else all. */
static Block *choose_columns(Reader *reader, const char *list, Error *error) {
    if (!list) {
        return block_create(reader, NULL, 0);
    }
    char *copy = text_format("%s", list);
    const char **names = memory_allocate(strlen(list) + 1, sizeof *names);
    int count = 0;
    bool ok = true;
    for (char *rest = copy; ok && rest;) {
        const char *name = table_name(reader, strsep(&rest, ", "));
        if (*name) {
            names[count++] = name;
            ok = reader_has(reader, name) || refuse_variable(reader, name, error);
        }
    }
    Block *block = ok ? block_create(reader, names, count) : NULL;
    free((void *)names);
    free(copy);
    return block;
}

static bool is_standard_output(const char *path) {
    struct stat file;
    struct stat output;
    return stat(path, &file) == 0 && fstat(STDOUT_FILENO, &output) == 0 &&
           file.st_dev == output.st_dev && file.st_ino == output.st_ino;
}

static bool write_file(const char *path, CsvContents contents, Error *error) {
    if (reader_recognises(path)) {
        return error_set(error, STATUS_BAD_INPUT,
                         "%s: CSV never takes the place of a result; give -o a name such as "
                         "table.csv",
                         path);
    }
    FILE *stream = fopen(path, "w");
    if (!stream) {
        return error_set(error, STATUS_FAILED, "%s: cannot write it: %s", path, strerror(errno));
    }
    bool ok = csv_write(stream, contents, error);
    bool was_written = !ferror(stream);
    if (fclose(stream) != 0 || !was_written) {
        ok = error_set(error, STATUS_FAILED, "%s: cannot write it: %s", path, strerror(errno));
    }
    /* Part of a table would pass for the whole. */
    struct stat facts;
    if (!ok && lstat(path, &facts) == 0 && S_ISREG(facts.st_mode)) {
        unlink(path);
    }
    return ok;
}

static bool write_table(const Arguments *arguments, CsvContents contents, Error *error) {
    const char *output = arguments_text(arguments, "output");
    if (output && strcmp(output, "-") != 0) {
        return write_file(output, contents, error);
    }
    if (is_standard_output(arguments_operand(arguments))) {
        return error_set(error, STATUS_BAD_INPUT,
                         "%s: standard output leads into the result itself",
                         arguments_operand(arguments));
    }
    return csv_write(stdout, contents, error);
}

static bool run_export(const Arguments *arguments, Error *error) {
    Reader *reader = reader_open(arguments_operand(arguments), error);
    if (!reader) {
        return false;
    }
    const Sweep *sweep = reader_sweep(reader);
    int at_count = 0;
    const char *const *at = arguments_all(arguments, "at", &at_count);
    uint64_t *slice = memory_allocate((size_t)sweep->axis_count + 1, sizeof *slice);
    Block *block = choose_columns(reader, arguments_text(arguments, "variables"), error);
    CsvContents contents = {block, slice, arguments_has(arguments, "long")};
    bool ok = block && locate_slice(sweep, at, at_count, slice, error) &&
              write_table(arguments, contents, error);
    block_destroy(block);
    free(slice);
    reader_close(reader);
    return ok;
}

const Command command_export = {
    .name = "export",
    .operand = "FILE.h5",
    .summary = "Write a result as CSV, one row for each instance",
    .details =
        "Outcomes and reasons are given by name. A variable that is stored for each species\n"
        "gets a column for each, such as state_x. A value that does not apply is empty.\n"
        "\n"
        "Examples:\n"
        "  ecosweep export map.h5 -o map.csv\n"
        "  ecosweep export map.h5 --at m=0.5 --variables state,period\n"
        "  ecosweep export community.h5 --long --variables survives,mean",
    .options = {{"output", 'o', "FILE.csv", "where to write (default: standard output)"},
                {"variables", 0, "NAME,...", "only these stored variables, beside the outcome"},
                {"at", 0, "NAME=VALUE,...", "only the slice nearest to these values"},
                {"long", 0, NULL, "a row for each species, in place of a column"}},
    .run = run_export,
};
