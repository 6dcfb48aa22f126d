#include "store/contents.h"

#include "attractor/points.h"
#include "attractor/signature.h"
#include "base/names.h"
#include "base/text.h"

#include <stdlib.h>
#include <string.h>

static bool is_named(const Sweep *sweep, const StoredVariable *variable) {
    for (int name = 0; name < sweep->output_count; name++) {
        if (strcmp(sweep->output_names[name], variable->name) == 0) {
            return true;
        }
    }
    return false;
}

static bool names_any_for(const Sweep *sweep, Audience audience) {
    for (int name = 0; name < sweep->output_count; name++) {
        if (stored_variable_named(sweep->output_names[name])->audience == audience) {
            return true;
        }
    }
    return false;
}

static bool is_needed_for_numbering(const Sweep *sweep, const StoredVariable *variable) {
    return names_find_any_case(signature_fields, variable->name) >= 0 &&
           (is_named(sweep, stored_variable_named("attractor")) ||
            is_named(sweep, stored_variable_named("attractors")));
}

static bool is_for(const Sweep *sweep, Audience audience) {
    const bool is_among[] = {
        [FOR_ALL] = true,
        [FOR_SEVERAL_STARTS] = points_of(sweep).has_starts,
        [FOR_INDICES] = sweep->model->has_indices,
        [FOR_OBSERVABLES] = sweep->model->observable_count > 0,
        [FOR_EQUILIBRIA] = sweep->counts_equilibria,
    };
    return is_among[audience];
}

bool contents_include(const Sweep *sweep, const StoredVariable *variable) {
    if (contents_width(sweep, variable) == 0) {
        return false;
    }
    if (variable == stored_variables || is_named(sweep, variable) ||
        is_needed_for_numbering(sweep, variable)) {
        return true;
    }
    /* What has a key of its own under `output` was asked for, unless the list chooses among it. */
    bool has_own_key =
        variable->audience == FOR_OBSERVABLES || variable->audience == FOR_EQUILIBRIA;
    return is_for(sweep, variable->audience) &&
           (!sweep->output_names || (has_own_key && !names_any_for(sweep, variable->audience)));
}

bool contents_have_origin(const Sweep *sweep, Origin origin) {
    for (int entry = 0; entry < stored_variable_count; entry++) {
        if (stored_variables[entry].origin == origin &&
            contents_include(sweep, &stored_variables[entry])) {
            return true;
        }
    }
    return false;
}

static bool has_name(const Axis *axes, int count, const char *name) {
    for (int axis = 0; axis < count; axis++) {
        if (strcmp(axes[axis].name, name) == 0) {
            return true;
        }
    }
    return false;
}

char *contents_name(const Sweep *sweep, const char *name) {
    char *chosen = text_format("%s", name);
    while (has_name(sweep->axes, sweep->axis_count, chosen) ||
           has_name(sweep->sampled, sweep->sampled_count, chosen)) {
        char *longer = text_format("result_%s", chosen);
        free(chosen);
        chosen = longer;
    }
    return chosen;
}

const char *contents_long_name(const Sweep *sweep, const StoredVariable *variable) {
    static const char *const for_maps[][2] = {
        {"growth_rate", "long-run change of ln N in a generation"},
        {"eigenvalue_real", "real part of the leading multiplier"},
        {"eigenvalue_imag", "imaginary part of the leading multiplier"},
        {"period", "least period of the cycle, in generations"},
        {"lyapunov", "largest Lyapunov exponent, by the generation"},
        {"decision_time", "generations until the decision"},
    };
    for (size_t entry = 0; entry < sizeof for_maps / sizeof *for_maps; entry++) {
        if (sweep->model->is_map && strcmp(for_maps[entry][0], variable->name) == 0) {
            return for_maps[entry][1];
        }
    }
    return variable->long_name;
}

size_t contents_width(const Sweep *sweep, const StoredVariable *variable) {
    if (variable->extent == EACH_OBSERVABLE) {
        return (size_t)sweep->model->observable_count;
    }
    return variable->extent == EACH_SPECIES ? (size_t)sweep->model->variable_count : 1;
}

char *const *contents_labels(const Sweep *sweep, const StoredVariable *variable) {
    if (variable->extent == EACH_OBSERVABLE) {
        return sweep->model->observable_names;
    }
    return variable->extent == EACH_SPECIES ? sweep->model->variable_names : NULL;
}

static void add_dimension(Shape *shape, int dimension, uint64_t length) {
    shape->dimensions[shape->rank] = dimension;
    shape->lengths[shape->rank++] = length;
}

Shape contents_shape(const Sweep *sweep, const StoredVariable *variable) {
    Points points = points_of(sweep);
    Shape shape = {0};
    for (int dimension = 0; dimension < points.rank; dimension++) {
        if (variable->extent != EACH_POINT || !points.is_start[dimension]) {
            add_dimension(&shape, dimension, points.shape[dimension]);
        }
    }
    if (stored_variable_is_list(variable)) {
        add_dimension(&shape, points.rank + (variable->extent == EACH_OBSERVABLE),
                      contents_width(sweep, variable));
    }
    return shape;
}
