#include "sweep_properties.h"

#include "base/memory.h"
#include "model/syntax/token.h"
#include "sweep/text/report.h"

#include <stdlib.h>
#include <string.h>

enum {
    COMPARED_INSTANCES = 16
};

const char *const test_result_names[] = {"outcome", "survives", "state", "mean", "period", NULL};

static bool is_printable(const char *text) {
    size_t size = 0;
    for (; *text; text += size) {
        int character = token_character(text, &size);
        if (character != '\n' && character_is_control(character)) {
            return false;
        }
    }
    return true;
}

static const char *compare_instances(const Sweep *sweep, const Sweep *again) {
    int parameter_count = sweep->model->parameter_count;
    size_t count = (size_t)parameter_count + (size_t)sweep->model->variable_count;
    double *values = memory_allocate(2 * count, sizeof(double));
    const char *fault = NULL;
    for (uint64_t probe = 0; probe < COMPARED_INSTANCES && !fault; probe++) {
        uint64_t index = (sweep->instance_count - 1) * probe / (COMPARED_INSTANCES - 1);
        sweep_instance(sweep, index, values, values + parameter_count);
        sweep_instance(again, index, values + count, values + count + parameter_count);
        if (memcmp((void *)values, (void *)(values + count), count * sizeof(double)) != 0) {
            fault = "an instance of the resolved sweep differs";
        }
    }
    free(values);
    return fault;
}

const char *check_round_trip(const Sweep *sweep) {
    static Error error;
    SweepOptions options = {.result_names = test_result_names};
    Sweep *again =
        sweep_load_text(sweep->resolved, strlen(sweep->resolved), "resolved", options, &error);
    if (!again) {
        return error.message;
    }
    char *difference = sweep_difference(sweep, again, true);
    const char *fault = NULL;
    if (difference) {
        error_set(&error, STATUS_FAILED, "after resolving, %s", difference);
        fault = error.message;
    } else if (again->instance_count != sweep->instance_count) {
        fault = "the resolved sweep has another size";
    } else {
        fault = compare_instances(sweep, again);
    }
    free(difference);
    sweep_destroy(again);
    return fault;
}

const char *check_any_text(const char *text, size_t length, const char *override) {
    Error error = {0};
    SweepOptions options = {&override, override != NULL, test_result_names};
    Sweep *sweep = sweep_load_text(text, length, "any.yaml", options, &error);
    if (!sweep) {
        bool is_clear =
            error.status == STATUS_BAD_INPUT && *error.message && is_printable(error.message);
        return is_clear ? NULL : "a refusal has the wrong status, no message or a control code";
    }
    bool is_safe = is_printable(sweep->resolved);
    for (int warning = 0; warning < sweep->warning_count; warning++) {
        is_safe = is_safe && is_printable(sweep->warnings[warning]);
    }
    const char *fault = is_safe ? check_round_trip(sweep) : "a control code got through";
    sweep_destroy(sweep);
    return fault;
}
