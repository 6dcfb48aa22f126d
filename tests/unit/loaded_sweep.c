#include "loaded_sweep.h"

#include "base/memory.h"
#include "base/text.h"
#include "model/evaluator/program.h"
#include "sweep_properties.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

Sweep *loaded_sweep(const char *text, const char *override) {
    Error error = {0};
    SweepOptions options = {&override, override != NULL, test_result_names};
    Sweep *sweep = sweep_load_text(text, strlen(text), "test.yaml", options, &error);
    const char *fault = sweep ? check_round_trip(sweep) : error.message;
    if (fault) {
        fail_msg("%s\n%s", fault, text);
    }
    return sweep;
}

double loaded_value(const Sweep *sweep, uint64_t index, Node node, double time) {
    const Model *model = sweep->model;
    Program *program = program_create(model->graph, &node, 1);
    double *parameters = memory_allocate(model->parameter_count, sizeof(double));
    double *initial = memory_allocate(model->variable_count, sizeof(double));
    double *room = memory_allocate(program->step_count, sizeof(double));
    double value = 0;
    sweep_instance(sweep, index, parameters, initial);
    program_evaluate(program, parameters, time, initial, room, &value);
    free(room);
    free(initial);
    free(parameters);
    program_destroy(program);
    return value;
}

void assert_refused(const char *marked, const char *cause) {
    const char *mark = strstr(marked, "§");
    char *text = text_format("%.*s%s", (int)(mark - marked), marked, mark + strlen("§"));
    int line = 1;
    int column = 1;
    for (const char *letter = marked; letter < mark; letter++) {
        line += *letter == '\n';
        column = *letter == '\n' ? 1 : column + 1;
    }
    char *place = text_format("test.yaml:%d:%d: ", line, column);
    Error error = {0};
    assert_null(sweep_load_text(text, strlen(text), "test.yaml", (SweepOptions){0}, &error));
    if (strncmp(error.message, place, strlen(place)) != 0 || !strstr(error.message, cause)) {
        fail_msg("%s\nwanted %s%s", error.message, place, cause);
    }
    free(place);
    free(text);
}

void assert_difference(const char *text, const char *override, const char *expected) {
    Sweep *stored = loaded_sweep(text, NULL);
    Sweep *given = loaded_sweep(text, override);
    char *difference = sweep_difference(stored, given, true);
    if (expected ? !difference || !strstr(difference, expected) : difference != NULL) {
        fail_msg("%s: %s", override, difference ? difference : "no difference");
    }
    free(difference);
    sweep_destroy(given);
    sweep_destroy(stored);
}
