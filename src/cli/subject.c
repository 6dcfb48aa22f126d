#include "cli/subject.h"

#include "base/memory.h"
#include "base/text.h"
#include "cli/output/terminal.h"
#include "dynamics/result.h"
#include "store/reading/reader.h"
#include "sweep/locate.h"

#include <inttypes.h>
#include <stdlib.h>

static bool ask_for_one(const Arguments *arguments, const Sweep *sweep, Error *error) {
    Text example = {0};
    for (int axis = 0; axis < sweep->axis_count; axis++) {
        text_append(&example, ",%s=%.6g", sweep->axes[axis].name,
                    sweep_axis_value(sweep, axis, sweep->axes[axis].count / 2));
    }
    text_append(&example, "%s", sweep->sample_size ? ",sample=0" : "");
    error_set(error, STATUS_BAD_INPUT,
              "%s has %" PRIu64 " instances; pick one with --at, as in --at %s, or fix what "
              "varies with --set",
              arguments_operand(arguments), sweep->instance_count, example.bytes + 1);
    free(example.bytes);
    return false;
}

/* NULL unless the instance is just as it was stored. */
static const char *stored_outcome(const Arguments *arguments, uint64_t index) {
    const char *path = arguments_operand(arguments);
    Error ignored = {0};
    bool as_stored = reader_recognises(path) && !arguments_has(arguments, "set");
    Reader *reader = as_stored ? reader_open(path, &ignored) : NULL;
    uint8_t outcome = 0;
    bool known = reader && reader_read(reader, "outcome", index, 1, &outcome, &ignored);
    reader_close(reader);
    return known ? outcome_names[outcome] : NULL;
}

static bool choose_instance(const Arguments *arguments, const Sweep *sweep, uint64_t *index,
                            Error *error) {
    int count = 0;
    const char *const *texts = arguments_all(arguments, "at", &count);
    if (count == 0) {
        return sweep->instance_count == 1 || ask_for_one(arguments, sweep, error);
    }
    if (!locate_instance(sweep, texts, count, index, error)) {
        return false;
    }
    char *place = locate_describe(sweep, *index);
    const char *outcome = stored_outcome(arguments, *index);
    terminal_print(stderr, "nearest instance: %s%s%s\n", place, outcome ? "; stored outcome: " : "",
                   outcome ? outcome : "");
    free(place);
    return true;
}

bool subject_load(const Arguments *arguments, Subject *subject, Error *error) {
    const char *source = arguments_operand(arguments);
    int count = 0;
    const char *const *overrides = arguments_all(arguments, "set", &count);
    Sweep *sweep = reader_recognises(source) ? reader_load_sweep(source, overrides, count, error)
                                             : arguments_sweep(arguments, error);
    *subject = (Subject){sweep, NULL};
    uint64_t index = 0;
    if (!sweep || !choose_instance(arguments, sweep, &index, error)) {
        return false;
    }
    double *parameters = memory_allocate(sweep->model->parameter_count, sizeof(double));
    double *initial = memory_allocate(sweep->model->variable_count, sizeof(double));
    sweep_instance(sweep, index, parameters, initial);
    subject->problem = problem_create(sweep->model, parameters, initial);
    free(initial);
    free(parameters);
    return true;
}

void subject_release(Subject *subject) {
    problem_destroy(subject->problem);
    sweep_destroy(subject->sweep);
}
