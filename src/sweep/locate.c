#include "sweep/locate.h"

#include "base/memory.h"
#include "base/text.h"
#include "model/syntax/token.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* What can be given a value is numbered: the axes, the sampled quantities, and then `sample`. */
static int target_count(const Sweep *sweep) {
    return sweep->axis_count + sweep->sampled_count + (sweep->sample_size > 0);
}

/* NULL for `sample`. */
static const Axis *target_axis(const Sweep *sweep, int target) {
    int quantity = target - sweep->axis_count;
    if (quantity < 0) {
        return &sweep->axes[target];
    }
    return quantity < sweep->sampled_count ? &sweep->sampled[quantity] : NULL;
}

static const char *target_name(const Sweep *sweep, int target) {
    const Axis *axis = target_axis(sweep, target);
    return axis ? axis->name : "sample";
}

/* Whether `name` is the axis as --set spells it, or as the equations do. */
static bool is_other_name(const Model *model, const Axis *axis, const char *name) {
    if (!axis->is_initial) {
        return token_same_name(name, model->parameter_names[axis->target]);
    }
    size_t prefix = strncmp(name, "initial.", strlen("initial.")) == 0 ? strlen("initial.") : 0;
    return token_same_name(name + prefix, model->variable_names[axis->target]);
}

static bool find_target(const Sweep *sweep, const char *name, int *found, Error *error) {
    int count = target_count(sweep);
    *found = -1;
    for (int target = 0; target < count; target++) {
        const Axis *axis = target_axis(sweep, target);
        if (strcmp(name, target_name(sweep, target)) == 0 ||
            (*found < 0 && axis && is_other_name(sweep->model, axis, name))) {
            *found = target;
        }
    }
    if (*found >= 0) {
        return true;
    }
    Text names = {0};
    for (int target = 0; target < count; target++) {
        text_append(&names, "%s%s", target ? ", " : "", target_name(sweep, target));
    }
    error_set(error, STATUS_BAD_INPUT, "--at: '%s' does not vary in this sweep; %s%s", name,
              count ? "choose among " : "it has one instance", count ? names.bytes : "");
    free(names.bytes);
    return false;
}

static char *trim(char *text) {
    size_t length = strlen(text);
    while (length > 0 && text[length - 1] == ' ') {
        text[--length] = '\0';
    }
    return text + strspn(text, " ");
}

static bool read_entry(const Sweep *sweep, char *entry, double *wanted, Error *error) {
    char *equals = strchr(entry, '=');
    if (!equals) {
        return error_set(error, STATUS_BAD_INPUT,
                         "--at: '%s' is not NAME=VALUE; write it like --at b=1.2,r=0.3", entry);
    }
    *equals = '\0';
    const char *name = trim(entry);
    const char *number = trim(equals + 1);
    int target = 0;
    if (!find_target(sweep, name, &target, error)) {
        return false;
    }
    char *end = NULL;
    double value = strtod(number, &end);
    const Axis *axis = target_axis(sweep, target);
    if (end == number || *end || !isfinite(value)) {
        return error_set(error, STATUS_BAD_INPUT, "--at: %s needs a number, not '%s'", name,
                         number);
    }
    if (!isnan(wanted[target])) {
        return error_set(error, STATUS_BAD_INPUT, "--at: %s is given twice", name);
    }
    if (!axis && (value < 0 || value >= (double)sweep->sample_size || value != floor(value))) {
        return error_set(error, STATUS_BAD_INPUT,
                         "--at: sample needs a whole number from 0 to %" PRIu64 ", not '%s'",
                         sweep->sample_size - 1, number);
    }
    wanted[target] = value;
    return true;
}

/* As strsep at a comma, but not at the one in a[1,2]. */
static char *cut_entry(char **rest) {
    char *entry = *rest;
    size_t name = strcspn(entry, "[=");
    *rest += entry[name] == '[' ? strcspn(entry, "]") : 0;
    strsep(rest, ",");
    return entry;
}

static bool read_text(const Sweep *sweep, const char *text, double *wanted, Error *error) {
    char *copy = text_format("%s", text);
    bool ok = true;
    for (char *rest = copy; ok && rest;) {
        ok = read_entry(sweep, cut_entry(&rest), wanted, error);
    }
    free(copy);
    return ok;
}

/* A value off a log scale, such as zero, is nearest to the end that is nearest in plain terms. */
static double distance(const Axis *axis, double value, double wanted) {
    return fabs(axis->logarithmic && wanted / value > 0 ? log(wanted / value) : wanted - value);
}

static uint64_t nearest_point(const Sweep *sweep, int axis, double wanted) {
    uint64_t best = 0;
    double least = INFINITY;
    for (uint64_t point = 0; point < sweep->axes[axis].count; point++) {
        double gap = distance(&sweep->axes[axis], sweep_axis_value(sweep, axis, point), wanted);
        if (gap < least) {
            least = gap;
            best = point;
        }
    }
    return best;
}

static double sampled_span(const Sweep *sweep, int quantity) {
    double lowest = INFINITY;
    double highest = -INFINITY;
    for (uint64_t draw = 0; draw < sweep->sample_size; draw++) {
        double value = sweep_sampled_value(sweep, quantity, draw);
        lowest = fmin(lowest, value);
        highest = fmax(highest, value);
    }
    return lowest < highest ? distance(&sweep->sampled[quantity], lowest, highest) : 1;
}

/* Each quantity is measured against its own span, so that its units do not matter. */
static uint64_t nearest_draw(const Sweep *sweep, const double *wanted) {
    double *spans = memory_allocate((size_t)sweep->sampled_count, sizeof *spans);
    for (int quantity = 0; quantity < sweep->sampled_count; quantity++) {
        spans[quantity] = isnan(wanted[quantity]) ? NAN : sampled_span(sweep, quantity);
    }
    uint64_t best = 0;
    double least = INFINITY;
    for (uint64_t draw = 0; draw < sweep->sample_size; draw++) {
        double gap = 0;
        for (int quantity = 0; quantity < sweep->sampled_count; quantity++) {
            if (!isnan(wanted[quantity])) {
                double value = sweep_sampled_value(sweep, quantity, draw);
                gap = hypot(gap, distance(&sweep->sampled[quantity], value, wanted[quantity]) /
                                     spans[quantity]);
            }
        }
        if (gap < least) {
            least = gap;
            best = draw;
        }
    }
    free(spans);
    return best;
}

/* `wanted` has the sampled quantities, and then the draw's number. */
static bool choose_draw(const Sweep *sweep, const double *wanted, uint64_t *draw, Error *error) {
    bool by_value = false;
    for (int quantity = 0; quantity < sweep->sampled_count; quantity++) {
        by_value |= !isnan(wanted[quantity]);
    }
    double number = wanted[sweep->sampled_count];
    if (isnan(number)) {
        *draw = by_value ? nearest_draw(sweep, wanted) : LOCATE_FREE;
        return true;
    }
    *draw = (uint64_t)number;
    return !by_value || error_set(error, STATUS_BAD_INPUT,
                                  "--at: give either sample=N or sampled values, not both");
}

bool locate_slice(const Sweep *sweep, const char *const *texts, int count, uint64_t *points,
                  Error *error) {
    int size = sweep->axis_count + sweep->sampled_count + 1;
    double *wanted = memory_allocate((size_t)size, sizeof *wanted);
    for (int target = 0; target < size; target++) {
        wanted[target] = NAN;
    }
    bool ok = true;
    for (int text = 0; ok && text < count; text++) {
        ok = read_text(sweep, texts[text], wanted, error);
    }
    for (int axis = 0; ok && axis < sweep->axis_count; axis++) {
        points[axis] = isnan(wanted[axis]) ? LOCATE_FREE : nearest_point(sweep, axis, wanted[axis]);
    }
    ok = ok && choose_draw(sweep, wanted + sweep->axis_count, &points[sweep->axis_count], error);
    free(wanted);
    return ok;
}

static bool join_points(const Sweep *sweep, const uint64_t *points, uint64_t *index, Error *error) {
    Text missing = {0};
    *index = 0;
    for (int axis = 0; axis < sweep->axis_count + (sweep->sample_size > 0); axis++) {
        bool is_sample = axis == sweep->axis_count;
        uint64_t size = is_sample ? sweep->sample_size : sweep->axes[axis].count;
        *index = *index * size + (points[axis] == LOCATE_FREE ? 0 : points[axis]);
        if (points[axis] == LOCATE_FREE && size > 1) {
            text_append(&missing, "%s%s=%g", missing.length ? "," : "",
                        is_sample ? "sample" : sweep->axes[axis].name,
                        is_sample ? 0 : sweep_axis_value(sweep, axis, size / 2));
        }
    }
    bool ok =
        missing.length == 0 ||
        error_set(error, STATUS_BAD_INPUT,
                  "more than one instance fits; choose one by adding, say, --at %s", missing.bytes);
    free(missing.bytes);
    return ok;
}

bool locate_instance(const Sweep *sweep, const char *const *texts, int count, uint64_t *index,
                     Error *error) {
    uint64_t *points = memory_allocate((size_t)sweep->axis_count + 1, sizeof *points);
    bool ok = locate_slice(sweep, texts, count, points, error) &&
              join_points(sweep, points, index, error);
    free(points);
    return ok;
}

uint64_t locate_points(const Sweep *sweep, uint64_t index, uint64_t *points) {
    uint64_t draws = sweep->sample_size ? sweep->sample_size : 1;
    uint64_t rest = index / draws;
    for (int axis = sweep->axis_count - 1; axis >= 0; axis--) {
        points[axis] = rest % sweep->axes[axis].count;
        rest /= sweep->axes[axis].count;
    }
    return index % draws;
}

char *locate_describe(const Sweep *sweep, uint64_t index) {
    uint64_t *points = memory_allocate((size_t)sweep->axis_count + 1, sizeof *points);
    uint64_t draw = locate_points(sweep, index, points);
    Text text = {0};
    text_append_bytes(&text, "", 0);
    for (int axis = 0; axis < sweep->axis_count; axis++) {
        text_append(&text, "%s%s=%g", axis ? ", " : "", sweep->axes[axis].name,
                    sweep_axis_value(sweep, axis, points[axis]));
    }
    if (sweep->sample_size > 0) {
        text_append(&text, "%ssample=%" PRIu64, text.length ? ", " : "", draw);
    }
    for (int quantity = 0; quantity < sweep->sampled_count; quantity++) {
        text_append(&text, ", %s=%g", sweep->sampled[quantity].name,
                    sweep_sampled_value(sweep, quantity, draw));
    }
    free(points);
    return text.bytes;
}
