#include "cli/options/man_page.h"

#include <stdio.h>

static const char opening[] =
    ".TH ECOSWEEP 1 \"\" \"ecosweep " ECOSWEEP_VERSION "\" \"User Commands\"\n"
    ".ad l\n"
    ".nh\n"
    ".SH NAME\n"
    "ecosweep \\- stability maps of population models\n"
    ".SH SYNOPSIS\n"
    ".B ecosweep\n"
    ".I COMMAND\n"
    ".RI [ OPTIONS ]\n"
    ".br\n"
    ".B ecosweep\n"
    ".BR \\-\\-help \" | \" \\-\\-version \" | \" \\-\\-man\\-page\n"
    ".SH DESCRIPTION\n"
    "ecosweep takes a model as differential equations, and a grid or sample of its parameters and\n"
    "starts. It follows each instance until there is evidence of its long-run outcome, and stores\n"
    "the outcomes in one HDF5 file, which netCDF readers also open.\n"
    ".PP\n"
    "A SWEEP is the name of a built-in model, an SBML or XPP file, or a YAML file such as this:\n"
    ".PP\n"
    ".EX\n"
    "equations:\n"
    "  x: x*(1 \\- x/K) \\- x*y/(1 + x)\n"
    "  y: x*y/(1 + x) \\- m*y\n"
    "parameters:\n"
    "  K: {from: 0.2, to: 6, points: 160}\n"
    "  m: {from: 0.1, to: 0.9, points: 160}\n"
    "initial: {x: 0.5, y: 0.5}\n"
    ".EE\n"
    ".SH COMMANDS\n";

static const char *const statuses[][2] = {
    {"0", "Done."},
    {"1", "Failed while running."},
    {"2", "Bad input or usage."},
    {"75", "Stopped early; --resume goes on."},
    {NULL},
};

static const char *const settings[][2] = {
    {"OMP_NUM_THREADS", "Threads for each rank; by default, the cores that it has."},
    {"CC", "The compiler for kernels; by default, cc."},
    {"ECOSWEEP_CACHE",
     "The folder for kernels; by default, ecosweep in $XDG_CACHE_HOME or ~/.cache."},
    {"ECOSWEEP_VECTOR", "A vector level to use in place of the widest: avx512, avx2 or baseline."},
    {"ECOSWEEP_PYTHON", "The Python that draws pictures."},
    {"NO_COLOR", "Turns colour off."},
    {NULL},
};

static const char closing[] =
    ".SH SEE ALSO\n"
    ".BR mpirun (1),\n"
    ".BR sbatch (1).\n"
    "Under the installation's prefix, share/doc/ecosweep has the tutorial and the references, and\n"
    "share/ecosweep has ready sweeps, their JSON Schema and the Slurm scripts.\n";

/* So that roff shows every character as typed, and takes no line for a request. */
static void print_escaped(const char *text) {
    bool starts_line = true;
    for (; *text; text++) {
        fputs(starts_line && *text == '.' ? "\\&" : "", stdout);
        switch (*text) {
        case '-':
            fputs("\\-", stdout);
            break;
        case '\\':
            fputs("\\e", stdout);
            break;
        case '\'':
            fputs("\\(aq", stdout);
            break;
        case '`':
            fputs("\\(ga", stdout);
            break;
        default:
            putchar(*text);
        }
        starts_line = *text == '\n';
    }
}

static void print_option(const Option *option) {
    fputs(".TP\n", stdout);
    if (option->letter) {
        printf("\\fB\\-%c\\fR, ", option->letter);
    }
    fputs("\\fB\\-\\-", stdout);
    print_escaped(option->name);
    printf("\\fR%s%s\\fR\n", option->value ? " \\fI" : "", option->value ? option->value : "");
    print_escaped(option->help);
    putchar('\n');
}

static void print_command(const Command *command) {
    printf(".SS \"ecosweep %s %s\"\n", command->name, command->operand);
    print_escaped(command->summary);
    fputs(".\n", stdout);
    for (const Option *option = command->options; option->name; option++) {
        print_option(option);
    }
    if (command->details) {
        fputs(".PP\n", stdout);
        print_escaped(command->details);
        putchar('\n');
    }
}

static void print_list(const char *heading, const char *const (*entries)[2]) {
    printf(".SH %s\n", heading);
    for (; (*entries)[0]; entries++) {
        printf(".TP\n.B %s\n", (*entries)[0]);
        print_escaped((*entries)[1]);
        putchar('\n');
    }
}

void man_page_print(const Command *const *commands) {
    fputs(opening, stdout);
    for (; *commands; commands++) {
        print_command(*commands);
    }
    print_list("EXIT STATUS", statuses);
    print_list("ENVIRONMENT", settings);
    fputs(closing, stdout);
}
