#include "base/names.h"
#include "cli/options/arguments.h"
#include "cli/options/help.h"
#include "cli/options/man_page.h"
#include "cli/output/terminal.h"

#include <errno.h>
#include <gsl/gsl_errno.h>
#include <string.h>

static const Command *const commands[] = {
    &command_run,        &command_check,   &command_summary, &command_plot,
    &command_boundaries, &command_export,  &command_trace,   &command_equilibria,
    &command_instance,   &command_convert, &command_models,  NULL,
};

static const Command *find_command(const char *name, Error *error) {
    if (strcmp(command_evaluate.name, name) == 0) {
        return &command_evaluate; /* not for people, so not listed */
    }
    if (strcmp(command_orbits.name, name) == 0) {
        return &command_orbits;
    }
    Nearest nearest = {.typed = name};
    for (const Command *const *command = commands; *command; command++) {
        if (strcmp((*command)->name, name) == 0) {
            return *command;
        }
        nearest_consider(&nearest, (*command)->name);
    }
    nearest_consider(&nearest, "--help");
    nearest_consider(&nearest, "--version");
    if (nearest.name) {
        error_set(error, STATUS_BAD_INPUT, "there is no command '%s'; did you mean '%s'?", name,
                  nearest.name);
    } else {
        error_set(error, STATUS_BAD_INPUT, "there is no command '%s'; see 'ecosweep --help'", name);
    }
    return NULL;
}

static bool start_command(const Command *command, char *const *words, Error *error) {
    if (arguments_ask_for_help(words)) {
        help_print_command(command);
        return true;
    }
    Arguments *arguments = arguments_parse(command, words, error);
    bool done = arguments && command->run(arguments, error);
    arguments_destroy(arguments);
    return done;
}

static bool dispatch(char *const *words, Error *error) {
    if (!words[0]) {
        help_print_overview(stderr, commands);
        return error_set(error, STATUS_BAD_INPUT, "%s", "");
    }
    if (strcmp(words[0], "--version") == 0) {
        help_print_version();
        return true;
    }
    if (strcmp(words[0], "--man-page") == 0) {
        man_page_print(commands);
        return true;
    }
    bool wants_help =
        strcmp(words[0], "help") == 0 || arguments_ask_for_help((char *[]){*words, NULL});
    if (wants_help && !words[1]) {
        help_print_overview(stdout, commands);
        return true;
    }
    const Command *command = find_command(words[wants_help ? 1 : 0], error);
    if (command && wants_help) {
        help_print_command(command);
        return true;
    }
    return command && start_command(command, words + 1, error);
}

static bool has_work(char *const *words) {
    Error unknown = {0};
    const Command *command = words[0] ? find_command(words[0], &unknown) : NULL;
    bool is_shared = command && (command == &command_run || command->uses_all_ranks) &&
                     !arguments_ask_for_help(words);
    return is_shared || !terminal_is_later_mpi_rank();
}

static bool finish_output(Error *error) {
    errno = 0;
    if (fflush(stdout) == 0 && !ferror(stdout)) {
        return true;
    }
    return error_set(error, STATUS_FAILED, "cannot write to standard output: %s",
                     strerror(errno ? errno : EIO));
}

int main(int count, char **words) {
    gsl_set_error_handler_off();
    Error error = {0};
    if (count < 1 || !has_work(words + 1)) {
        return STATUS_DONE;
    }
    if (dispatch(words + 1, &error) && finish_output(&error)) {
        return STATUS_DONE;
    }
    fflush(stdout);
    terminal_report(&error);
    return (int)error.status;
}
