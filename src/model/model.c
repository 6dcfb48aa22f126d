#include "model/model.h"

#include <stdlib.h>

static void free_names(char **names, int count) {
    for (int name = 0; names && name < count; name++) {
        free(names[name]);
    }
    free(names);
}

void model_destroy(Model *model) {
    if (model) {
        graph_destroy(model->graph);
        free_names(model->variable_names, model->variable_count);
        free_names(model->parameter_names, model->parameter_count);
        free_names(model->definition_names, model->definition_count);
        free_names(model->observable_names, model->observable_count);
        for (int event = 0; event < model->event_count; event++) {
            free(model->events[event].times);
            free(model->events[event].assignments);
        }
        free(model->events);
        free(model->thresholds);
        free(model->phase_periods);
        free(model->is_total);
        free(model->observables);
        free(model->equations);
        free(model->definitions);
        free(model);
    }
}
