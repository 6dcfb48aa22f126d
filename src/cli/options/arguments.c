#include "cli/options/arguments.h"

#include "base/memory.h"
#include "base/names.h"
#include "base/text.h"
#include "cli/output/terminal.h"
#include "store/variables.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    const char **values; /* one for each time that the option was given */
    int count;
} Given;

struct Arguments {
    const Command *command;
    const char *operand;
    Given given[COMMAND_OPTION_LIMIT];
};

static int find_name(const Command *command, const char *name) {
    for (int i = 0; command->options[i].name; i++) {
        if (strcmp(command->options[i].name, name) == 0) {
            return i;
        }
    }
    return -1;
}

static int find_letter(const Command *command, char letter) {
    for (int i = 0; command->options[i].name; i++) {
        if (command->options[i].letter == letter) {
            return i;
        }
    }
    return -1;
}

static bool refuse_option(const Command *command, const char *word, const char *name,
                          Error *error) {
    Nearest nearest = {.typed = name};
    nearest_consider(&nearest, "help");
    for (const Option *option = command->options; option->name; option++) {
        nearest_consider(&nearest, option->name);
    }
    int length = (int)strcspn(word, "=");
    if (nearest.name) {
        return error_set(error, STATUS_BAD_INPUT, "%s has no option '%.*s'; did you mean '--%s'?",
                         command->name, length, word, nearest.name);
    }
    return error_set(error, STATUS_BAD_INPUT, "%s has no option '%.*s'; see 'ecosweep %s --help'",
                     command->name, length, word, command->name);
}

/* The option that --name, --name=value, -x or -xvalue names, and any value attached to it. */
static int find_option(const Command *command, const char *word, const char **value, Error *error) {
    bool is_long = word[1] == '-';
    const char *start = word + (is_long ? 2 : 1);
    const char *end = start + strcspn(start, "=");
    char *name = text_format("%.*s", (int)(end - start), start);
    int index = find_name(command, name);
    if (is_long) {
        *value = *end ? end + 1 : NULL;
    } else {
        /* `-overwrite` is a slip, and must not be read as `-o verwrite`. */
        index = index >= 0 && name[1] ? -1 : find_letter(command, *start);
        *value = start[1] ? start + 1 + (start[1] == '=') : NULL;
    }
    if (index < 0) {
        refuse_option(command, word, name, error);
    }
    free(name);
    return index;
}

/* Returns how many words the option took, or 0 on error. */
static int read_option(Arguments *arguments, char *const *words, Error *error) {
    const char *value = NULL;
    int index = find_option(arguments->command, words[0], &value, error);
    if (index < 0) {
        return 0;
    }
    const Option *option = &arguments->command->options[index];
    bool takes_next = option->value && !value && words[1] && strncmp(words[1], "--", 2) != 0;
    value = takes_next ? words[1] : value;
    if (option->value && !(value && (*value || strcmp(option->value, "TEXT") == 0))) {
        error_set(error, STATUS_BAD_INPUT, "--%s needs a value: --%s %s", option->name,
                  option->name, option->value);
        return 0;
    }
    if (!option->value && value) {
        error_set(error, STATUS_BAD_INPUT, "--%s takes no value", option->name);
        return 0;
    }
    Given *given = &arguments->given[index];
    given->values = memory_resize(given->values, (size_t)given->count + 1, sizeof *given->values);
    given->values[given->count++] = value;
    return takes_next ? 2 : 1;
}

static bool read_operand(Arguments *arguments, const char *word, Error *error) {
    const Command *command = arguments->command;
    if (!arguments->operand) {
        arguments->operand = word;
        return true;
    }
    const char *advice = "";
    if (strchr(word, '=') && find_name(command, "set") >= 0) {
        advice = "; put --set before each KEY=VALUE";
    } else if (find_letter(command, 'o') >= 0) {
        advice = "; name the output with -o";
    }
    return error_set(error, STATUS_BAD_INPUT, "%s takes one %s, but '%s' follows '%s'%s",
                     command->name, command->operand, word, arguments->operand, advice);
}

static bool read_words(Arguments *arguments, char *const *words, Error *error) {
    bool options_ended = false;
    while (*words) {
        int taken = 1;
        if (options_ended || (*words)[0] != '-' || !(*words)[1]) {
            taken = read_operand(arguments, *words, error) ? 1 : 0;
        } else if (strcmp(*words, "--") == 0) {
            options_ended = true;
        } else {
            taken = read_option(arguments, words, error);
        }
        if (!taken) {
            return false;
        }
        words += taken;
    }
    const Command *command = arguments->command;
    if (!arguments->operand && command->operand[0] != '[') {
        return error_set(error, STATUS_BAD_INPUT, "%s needs %s; see 'ecosweep %s --help'",
                         command->name, command->operand, command->name);
    }
    return true;
}

Arguments *arguments_parse(const Command *command, char *const *words, Error *error) {
    Arguments *arguments = memory_allocate(1, sizeof *arguments);
    arguments->command = command;
    if (!read_words(arguments, words, error)) {
        arguments_destroy(arguments);
        return NULL;
    }
    return arguments;
}

void arguments_destroy(Arguments *arguments) {
    for (int i = 0; arguments && i < COMMAND_OPTION_LIMIT; i++) {
        free(arguments->given[i].values);
    }
    free(arguments);
}

bool arguments_ask_for_help(char *const *words) {
    for (; *words && strcmp(*words, "--") != 0; words++) {
        if (strcmp(*words, "--help") == 0 || strcmp(*words, "-h") == 0) {
            return true;
        }
    }
    return false;
}

const char *arguments_operand(const Arguments *arguments) {
    return arguments->operand;
}

const char *const *arguments_all(const Arguments *arguments, const char *name, int *count) {
    int index = find_name(arguments->command, name);
    *count = index < 0 ? 0 : arguments->given[index].count;
    return index < 0 ? NULL : arguments->given[index].values;
}

bool arguments_has(const Arguments *arguments, const char *name) {
    int count = 0;
    arguments_all(arguments, name, &count);
    return count > 0;
}

const char *arguments_text(const Arguments *arguments, const char *name) {
    int count = 0;
    const char *const *values = arguments_all(arguments, name, &count);
    return count > 0 ? values[count - 1] : NULL;
}

/* NaN unless the whole text is one number. */
static double read_number(const char *text) {
    char *end = NULL;
    double number = strtod(text, &end);
    return end == text || *end ? NAN : number;
}

bool arguments_positive(const Arguments *arguments, const char *name, double *value, Error *error) {
    const char *text = arguments_text(arguments, name);
    if (!text) {
        return true;
    }
    double number = read_number(text);
    if (!isfinite(number) || number <= 0) {
        return error_set(error, STATUS_BAD_INPUT, "--%s needs a number above 0, not '%s'", name,
                         text);
    }
    *value = number;
    return true;
}

bool arguments_whole(const Arguments *arguments, const char *name, long lowest, long highest,
                     long *value, Error *error) {
    const char *text = arguments_text(arguments, name);
    if (!text) {
        return true;
    }
    double number = read_number(text);
    bool is_whole = number == floor(number) && fabs(number) < 0x1p53;
    if (!is_whole || (long)number < lowest || (long)number > highest) {
        return error_set(error, STATUS_BAD_INPUT,
                         "--%s needs a whole number from %ld to %ld, not '%s'", name, lowest,
                         highest, text);
    }
    *value = (long)number;
    return true;
}

Sweep *arguments_sweep(const Arguments *arguments, Error *error) {
    SweepOptions options = {.result_names = stored_variable_names()};
    options.overrides = arguments_all(arguments, "set", &options.override_count);
    Sweep *sweep = sweep_load(arguments->operand, options, error);
    for (int i = 0; sweep && i < sweep->warning_count; i++) {
        terminal_warn("%s", sweep->warnings[i]);
    }
    return sweep;
}
