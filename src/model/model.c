#include "model/model.h"

#include "base/memory.h"
#include "base/text.h"
#include "model/evaluator/matrix.h"

#include <stdlib.h>

static void append(NodeList *list, Node node) {
    list->nodes = memory_grow(list->nodes, list->count, sizeof(Node));
    list->nodes[list->count++] = node;
}

NodeList model_dynamic_nodes(const Model *model) {
    NodeList list = {0};
    for (int variable = 0; variable < model->variable_count; variable++) {
        append(&list, model->equations[variable]);
    }
    for (int place = 0; place < model->event_count; place++) {
        const Event *event = &model->events[place];
        if (event->kind == EVENT_WHEN) {
            append(&list, event->condition);
        }
        for (int assignment = 0; assignment < event->assignment_count; assignment++) {
            append(&list, event->assignments[assignment].value);
        }
    }
    return list;
}

int model_add_name(char ***names, int *count, const char *name) {
    *names = memory_grow(*names, *count, sizeof(char *));
    (*names)[*count] = text_format("%s", name);
    return (*count)++;
}

static void free_names(char **names, int count) {
    for (int name = 0; names && name < count; name++) {
        free(names[name]);
    }
    free(names);
}

void model_destroy(Model *model) {
    if (model) {
        graph_destroy(model->graph);
        array_form_destroy(model->arrays);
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
