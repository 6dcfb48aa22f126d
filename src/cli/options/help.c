#include "cli/options/help.h"

#include "base/text.h"

#include <H5public.h>
#include <gsl/gsl_version.h>
#include <mpi.h>
#include <stdlib.h>
#include <string.h>

enum {
    PAGE_COLUMNS = 80,
    OPTION_COLUMNS = 26,
    COMMAND_COLUMNS = 14,
};

/* `term`, and `meaning` wrapped in a column that starts at `indent`. */
static void print_entry(FILE *stream, const char *term, int indent, const char *meaning) {
    int column = fprintf(stream, "  %s", term);
    bool starts_line = column + 2 > indent;
    for (const char *word = meaning; *word; word += strspn(word, " \n")) {
        int length = (int)strcspn(word, " \n");
        if (starts_line || (word != meaning && column + 1 + length > PAGE_COLUMNS)) {
            fputc('\n', stream);
            column = 0;
            starts_line = false;
        }
        int gap = column < indent ? indent - column : 1;
        column += fprintf(stream, "%*s%.*s", gap, "", length, word);
        word += length;
    }
    fputc('\n', stream);
}

static void print_option(const Option *option) {
    char letter[] = {'-', option->letter, ',', '\0'};
    char *term = text_format("%3s --%s%s%s", option->letter ? letter : "", option->name,
                             option->value ? " " : "", option->value ? option->value : "");
    print_entry(stdout, term, OPTION_COLUMNS, option->help);
    free(term);
}

void help_print_overview(FILE *stream, const Command *const *commands) {
    fputs("Usage: ecosweep COMMAND [OPTIONS]\n\n"
          "Maps the long-run outcomes of a population model over its parameters and starts.\n\n"
          "Commands:\n",
          stream);
    for (; *commands; commands++) {
        print_entry(stream, (*commands)->name, COMMAND_COLUMNS, (*commands)->summary);
    }
    fputs("\nA first map:\n"
          "  ecosweep run rosenzweig-macarthur -o first.h5 \\\n"
          "    --set 'K={from: 0.2, to: 6, points: 100}' \\\n"
          "    --set 'm={from: 0.1, to: 0.9, points: 100}'\n"
          "  ecosweep plot first.h5\n\n"
          "'ecosweep COMMAND --help' describes a command. 'ecosweep --version' names the\n"
          "libraries in use, and 'ecosweep --man-page' prints the manual page's source.\n",
          stream);
}

void help_print_command(const Command *command) {
    printf("Usage: ecosweep %s %s [OPTIONS]\n\n%s\n\nOptions:\n", command->name, command->operand,
           command->summary);
    for (const Option *option = command->options; option->name; option++) {
        print_option(option);
    }
    print_option(&(Option){.name = "help", .letter = 'h', .help = "show this help"});
    if (command->details) {
        bool ends_line = command->details[strlen(command->details) - 1] == '\n';
        printf("\n%s%s", command->details, ends_line ? "" : "\n");
    }
}

void help_print_version(void) {
    char mpi[MPI_MAX_LIBRARY_VERSION_STRING] = "";
    int length = 0;
    MPI_Get_library_version(mpi, &length);
    unsigned hdf5[3] = {0};
    H5get_libversion(&hdf5[0], &hdf5[1], &hdf5[2]);
    printf("ecosweep %s\nMPI:  %.*s\nHDF5: %u.%u.%u (parallel)\nGSL:  %s\n", ECOSWEEP_VERSION,
           (int)strcspn(mpi, ",\n"), mpi, hdf5[0], hdf5[1], hdf5[2], gsl_version);
}
