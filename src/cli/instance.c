#include "cli/options/command.h"
#include "store/reading/reader.h"
#include "sweep/locate.h"

#include <stdio.h>
#include <stdlib.h>

static bool print_instance(const Arguments *arguments, Error *error) {
    const char *source = arguments_operand(arguments);
    int count = 0;
    const char *const *overrides = arguments_all(arguments, "set", &count);
    Sweep *sweep = reader_recognises(source) ? reader_load_sweep(source, overrides, count, error)
                                             : arguments_sweep(arguments, error);
    const char *const *places = arguments_all(arguments, "at", &count);
    uint64_t index = 0;
    char *text = sweep && locate_instance(sweep, places, count, &index, error)
                     ? sweep_instance_text(sweep, index, error)
                     : NULL;
    bool is_written = text != NULL;
    if (is_written) {
        char *place = locate_describe(sweep, index);
        printf("%s%s%s%s", *place ? "# The instance at " : "", place, *place ? "\n" : "", text);
        free(place);
    }
    free(text);
    sweep_destroy(sweep);
    return is_written;
}

const Command command_instance = {
    .name = "instance",
    .operand = "FILE",
    .summary = "Print one instance as a sweep file, with every draw written out",
    .details =
        "FILE is a sweep or a result. What is printed runs by itself, and gives the same result\n"
        "as that instance of the sweep. Arrays become lists, nested for a matrix.\n"
        "\n"
        "Example:\n"
        "  ecosweep instance random.h5 --at sigma=1,sample=3 > one.yaml",
    .options = {{"at", 0, "NAME=VALUE,...",
                 "the nearest instance to these values; may be repeated"},
                {"set", 0, "KEY=VALUE", "override one entry of the sweep; may be repeated"}},
    .run = print_instance,
};
