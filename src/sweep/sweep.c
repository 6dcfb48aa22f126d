/* The stages of reading a sweep, in order. */
#include "sweep/sweep.h"

#include "base/memory.h"
#include "sweep/build/axes.h"
#include "sweep/build/derive.h"
#include "sweep/build/link.h"
#include "sweep/build/review.h"
#include "sweep/build/roles/roles.h"
#include "sweep/build/settings.h"
#include "sweep/columns.h"
#include "sweep/grid/values.h"
#include "sweep/outline/layers.h"
#include "sweep/outline/override.h"
#include "sweep/record/facts.h"
#include "sweep/record/instance.h"
#include "sweep/record/resolved.h"
#include "sweep/text/source.h"

#include <stdlib.h>
#include <string.h>

static bool gather(Outline *outline, const Source *source, SweepOptions options) {
    bool is_good = source && outline_add_source(outline, source);
    for (int place = 0; is_good && place < options.override_count; place++) {
        is_good = outline_override(outline, options.overrides[place]);
    }
    return is_good && link_parse(outline) && columns_read(outline);
}

static bool build(Outline *outline, Sweep *sweep, const char *const *result_names) {
    sweep->name = text_format("%s", outline->name ? outline->name->text : "sweep");
    sweep->description = text_format("%s", outline->description ? outline->description->text : "");
    if (!link_model(outline, sweep->model) || !settings_read(outline, sweep, result_names) ||
        !axes_read(outline, sweep) || !derive_values(outline, sweep) ||
        !roles_complete(outline, sweep) || !review_sweep(outline, sweep)) {
        return false;
    }
    facts_gather(outline, sweep);
    sweep->resolved = resolved_text(outline, sweep, NULL);
    return sweep->resolved != NULL;
}

/* The text of one instance, which can be written only while the outline is there. */
typedef struct {
    uint64_t index;
    char *text;
} InstanceRequest;

/* Ends the report. `source` is NULL if it could not be read, and `request` may be. */
static Sweep *load(Report *report, const Source *source, SweepOptions options,
                   InstanceRequest *request) {
    Sweep *sweep = memory_allocate(1, sizeof *sweep);
    sweep->model = memory_allocate(1, sizeof(Model));
    sweep->values = memory_allocate(1, sizeof(SweepValues));
    sweep->values->draw_parameter = -1;
    Outline outline = {.report = report};
    bool is_loaded =
        gather(&outline, source, options) && build(&outline, sweep, options.result_names);
    if (is_loaded && request) {
        request->text = instance_text(&outline, sweep, request->index);
    }
    sweep->warnings = report->warnings;
    sweep->warning_count = report->warning_count;
    link_release(&outline);
    outline_release(&outline);
    arena_release(&report->arena);
    if (!is_loaded) {
        sweep_destroy(sweep);
        return NULL;
    }
    return sweep;
}

Sweep *sweep_load(const char *source, SweepOptions options, Error *error) {
    Report report = {.error = error};
    return load(&report, outline_open(&report, source, (Place){0}), options, NULL);
}

Sweep *sweep_load_text(const char *text, size_t length, const char *label, SweepOptions options,
                       Error *error) {
    Report report = {.error = error};
    return load(&report, source_decode(&report, text, length, label), options, NULL);
}

char *sweep_instance_text(const Sweep *sweep, uint64_t index, Error *error) {
    Report report = {.error = error};
    const Source *source =
        source_decode(&report, sweep->resolved, strlen(sweep->resolved), sweep->name);
    SweepOptions options = {.result_names = (const char *const *)sweep->output_names};
    InstanceRequest request = {index, NULL};
    sweep_destroy(load(&report, source, options, &request));
    return request.text;
}

static void free_texts(char **texts, int count) {
    for (int place = 0; place < count; place++) {
        free(texts[place]);
    }
    free(texts);
}

static void free_axes(Axis *axes, ValueSeries *series, int count) {
    for (int place = 0; place < count; place++) {
        free(axes[place].name);
        free(series[place].values);
    }
    free(axes);
    free(series);
}

void sweep_destroy(Sweep *sweep) {
    if (!sweep) {
        return;
    }
    SweepValues *values = sweep->values;
    free_axes(sweep->axes, values->axes, sweep->axis_count);
    free_axes(sweep->sampled, values->sampled, sweep->sampled_count);
    facts_release(values);
    program_destroy(values->derived);
    free(values->derived_targets);
    free(values->fixed_initial);
    free(values->may_be_zero);
    free(values);
    model_destroy(sweep->model);
    free_texts(sweep->output_names, sweep->output_count);
    free_texts(sweep->warnings, sweep->warning_count);
    free(sweep->richness_variables);
    free(sweep->fixed_parameters);
    free(sweep->name);
    free(sweep->description);
    free(sweep->resolved);
    free(sweep);
}
