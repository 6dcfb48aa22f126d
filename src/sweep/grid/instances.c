#include "sweep/grid/instances.h"

#include "sweep/grid/values.h"

#include <string.h>

double sweep_axis_value(const Sweep *sweep, int axis, uint64_t point) {
    return series_value(&sweep->values->axes[axis], point);
}

double sweep_sampled_value(const Sweep *sweep, int quantity, uint64_t draw) {
    const ValueSeries *series = &sweep->values->sampled[quantity];
    return series->is_listed
               ? series->values[draw]
               : series_draw(series, sample_share(&sweep->values->sample, quantity, draw));
}

void sweep_instance_between(const Sweep *sweep, uint64_t index, int axis, double value,
                            double *parameters, double *initial) {
    const SweepValues *values = sweep->values;
    if (sweep->model->parameter_count) {
        memcpy(parameters, sweep->fixed_parameters, sweep->model->parameter_count * sizeof(double));
    }
    memcpy(initial, values->fixed_initial, sweep->model->variable_count * sizeof(double));
    if (sweep->sample_size) {
        for (int quantity = 0; quantity < sweep->sampled_count; quantity++) {
            const Axis *sampled = &sweep->sampled[quantity];
            (sampled->is_initial ? initial : parameters)[sampled->target] =
                sweep_sampled_value(sweep, quantity, index % sweep->sample_size);
        }
        if (values->draw_parameter >= 0) {
            parameters[values->draw_parameter] = (double)(index % sweep->sample_size);
        }
        index /= sweep->sample_size;
    }
    for (int place = sweep->axis_count - 1; place >= 0; place--) {
        const Axis *along = &sweep->axes[place];
        (along->is_initial ? initial : parameters)[along->target] =
            place == axis ? value : sweep_axis_value(sweep, place, index % along->count);
        index /= along->count;
    }
    if (values->derived->output_count) {
        values_follow(values, parameters, initial);
    }
}

void sweep_instance(const Sweep *sweep, uint64_t index, double *parameters, double *initial) {
    sweep_instance_between(sweep, index, -1, 0, parameters, initial);
}

bool sweep_parameter_may_be_zero(const Sweep *sweep, int parameter) {
    return sweep->values->may_be_zero[parameter];
}
