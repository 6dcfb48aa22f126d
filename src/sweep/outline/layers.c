#include "sweep/outline/layers.h"

#include "base/text.h"
#include "import/import.h"
#include "sweep/outline/sections.h"
#include "sweep/outline/solver_keys.h"
#include "sweep/text/builtin.h"
#include "sweep/text/fields.h"
#include "sweep/text/limits.h"
#include "sweep/text/source.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum {
    KEY_NAME,
    KEY_DESCRIPTION,
    KEY_MODEL,
    KEY_EQUATIONS,
    KEY_DEFINE,
    KEY_PARAMETERS,
    KEY_INITIAL,
    KEY_AXIS_ORDER,
    KEY_SAMPLE,
    KEY_SOLVER,
    KEY_OUTPUT,
    KEY_SCHEMA, /* for editors; ignored */
    KEY_NEXT,
    KEY_INDICES,
    KEY_EVENTS,
    KEY_THRESHOLD,
    KEY_TOTALS,
    KEY_PHASES,
    KEY_COUNT,
};

enum {
    MOST_MERGED_ITEMS = 2000 /* each one copies the map */
};

const char *const outline_keys[] = {
    "name",   "description", "model",   "equations",
    "define", "parameters",  "initial", "axis_order",
    "sample", "solver",      "output",  "$schema",
    "next",   "indices",     "events",  "extinction_threshold",
    "totals", "phases",      NULL,
};

static bool read_sections(Report *report, const Value *document, const Value **sections) {
    return fields_read(report, document, "a sweep file", "model: prey-predator", outline_keys,
                       sections);
}

/* A null takes an entry away. */
static void replace(const Value **entry, const Value *value) {
    if (value) {
        *entry = value->is_null ? NULL : value;
    }
}

static bool add_text(Outline *outline, const Value **entry, const Value *value, const char *what) {
    replace(entry, value);
    return !value || value->kind == VALUE_TEXT ||
           report_error(outline->report, value->place, "'%s' takes text; put it in quotes", what);
}

static bool add_sample(Outline *outline, const Value *section) {
    static const char *const keys[] = {"method", "points", "seed", "table", NULL};
    const Value *given[SAMPLE_KEY_COUNT] = {0};
    if (!fields_read(outline->report, section, "'sample'", "points: 256", keys, given)) {
        return false;
    }
    const Value *table = given[SAMPLE_KEY_TABLE];
    bool has_table = table && !table->is_null;
    if (has_table && section->count > 2) {
        return report_error(outline->report, section->place,
                            "a sample with a 'table' takes no method, points or seed");
    }
    if (section->is_null || has_table || outline->sample[SAMPLE_KEY_TABLE]) {
        memset(outline->sample, 0, sizeof outline->sample);
    }
    for (int key = 0; key < SAMPLE_KEY_COUNT; key++) {
        replace(&outline->sample[key], given[key]);
    }
    outline->sample_place = section->place;
    outline->table_layer = outline->layer;
    return true;
}

static bool add_solver(Outline *outline, const Value *section) {
    const char *keys[SOLVER_KEY_LIMIT] = {0};
    for (int key = 0; solver_keys[key].name; key++) {
        keys[key] = solver_keys[key].name;
    }
    const Value *given[SOLVER_KEY_LIMIT] = {0};
    if (!fields_read(outline->report, section, "'solver'", "tolerance: 1e-9", keys, given)) {
        return false;
    }
    for (int key = 0; keys[key]; key++) {
        replace(&outline->solver[key], given[key]);
    }
    return true;
}

static bool add_output(Outline *outline, const Value *section) {
    static const char *const keys[] = {"variables", "equilibria", "observe", "richness", NULL};
    const Value *given[OUTPUT_KEY_COUNT] = {0};
    bool is_read = fields_read(outline->report, section, "'output'", "variables: [outcome, state]",
                               keys, given);
    for (int key = 0; key < OUTPUT_KEY_COUNT; key++) {
        replace(&outline->output[key], given[key]);
    }
    return is_read;
}

/* Two maps are laid over one another entry by entry. */
static void merge(Outline *outline, const Value **entry, const Value *value) {
    if (!value || !*entry || value->kind != VALUE_MAP || (*entry)->kind != VALUE_MAP ||
        value->count > MOST_MERGED_ITEMS) {
        replace(entry, value);
        return;
    }
    for (size_t item = 0; item < value->count; item += 2) {
        *entry =
            document_map_with(outline->report, *entry, value->items[item], value->items[item + 1]);
    }
}

static bool add_dynamics(Outline *outline, const Value *const *sections) {
    const Value *rates = sections[KEY_EQUATIONS];
    const Value *next = sections[KEY_NEXT];
    bool has_rates = rates && !rates->is_null;
    bool has_next = next && !next->is_null;
    bool was_flow = outline->has_equations && !outline->is_map;
    if ((has_next && (has_rates || was_flow)) || (has_rates && outline->is_map)) {
        return report_error(outline->report, (has_next ? next : rates)->place,
                            "a model has 'equations' in continuous time or 'next' by generations, "
                            "not both; for jumps in continuous time, use 'events'");
    }
    outline->is_map |= has_next;
    replace(&outline->events, sections[KEY_EVENTS]);
    replace(&outline->totals, sections[KEY_TOTALS]);
    merge(outline, &outline->thresholds, sections[KEY_THRESHOLD]);
    merge(outline, &outline->phases, sections[KEY_PHASES]);
    return sections_add_equations(outline, has_next ? next : rates);
}

bool outline_add_layer(Outline *outline, const Value *document) {
    const Value *sections[KEY_COUNT] = {0};
    outline->layer++;
    if (!read_sections(outline->report, document, sections) ||
        !sections_add_indices(outline, sections[KEY_INDICES]) || !add_dynamics(outline, sections) ||
        !sections_add_definitions(outline, sections[KEY_DEFINE])) {
        return false;
    }
    if (!outline->has_equations) {
        return report_error(outline->report, document->place,
                            "a sweep needs 'equations' or 'next', or a 'model' that has them");
    }
    /* Axes come in the order written, so these two sections are taken in theirs. */
    for (size_t item = 0; item < document->count; item += 2) {
        int key = names_find_any_case(outline_keys, document->items[item]->text);
        if ((key == KEY_PARAMETERS && !sections_add_parameters(outline, sections[key])) ||
            (key == KEY_INITIAL && !sections_add_starts(outline, sections[key]))) {
            return false;
        }
    }
    replace(&outline->axis_order, sections[KEY_AXIS_ORDER]);
    return add_text(outline, &outline->name, sections[KEY_NAME], "name") &&
           add_text(outline, &outline->description, sections[KEY_DESCRIPTION], "description") &&
           (!sections[KEY_SAMPLE] || add_sample(outline, sections[KEY_SAMPLE])) &&
           (!sections[KEY_SOLVER] || add_solver(outline, sections[KEY_SOLVER])) &&
           (!sections[KEY_OUTPUT] || add_output(outline, sections[KEY_OUTPUT]));
}

/* The sweep file that an SBML or XPP file stands for. NULL on error. */
static const Source *convert(Report *report, const Source *foreign) {
    Import import = import_convert(foreign->label, foreign->text);
    for (int note = 0; import.sweep && note < import.warning_count; note++) {
        report_warning(report, (Place){foreign, import.warnings[note].offset}, "%s",
                       import.warnings[note].text);
    }
    const Source *source = NULL;
    if (import.sweep) {
        char *label = arena_adopt(&report->arena, text_format("%s (converted)", foreign->label));
        source = source_decode(report, import.sweep, strlen(import.sweep), label);
    } else {
        report_error(report, (Place){foreign, import.fault.offset}, "%s", import.fault.text);
    }
    import_release(&import);
    return source;
}

const Source *outline_open(Report *report, const char *name, Place named_at) {
    const char *path = named_at.source ? source_path_beside(report, named_at.source, name) : name;
    struct stat facts = {0};
    bool is_missing = stat(path, &facts) != 0 && errno == ENOENT;
    /* In a `model` entry a built-in name wins, so a file means the same in any folder. */
    const EmbeddedFile *builtin = builtin_find(name);
    if (builtin && (named_at.source || !S_ISREG(facts.st_mode))) {
        return source_decode(report, builtin->text, strlen(builtin->text), builtin->name);
    }
    if (is_missing) {
        report_error(report, named_at, "there is no file or built-in model '%s'%s", path,
                     (char *)arena_adopt(&report->arena, builtin_advice(name)));
        return NULL;
    }
    const Source *source = source_read(report, path, named_at);
    return source && import_recognises(path) ? convert(report, source) : source;
}

static bool is_same_file(const Source *first, const Source *second) {
    return first->inode && first->inode == second->inode && first->device == second->device;
}

/* The model that the last of `count` files names. NULL on error. */
static const Source *open_model(Report *report, const Value *const *documents, int count,
                                const Value *model) {
    if (model->kind != VALUE_TEXT || !*model->text) {
        report_error(report, model->place, "'model' takes a built-in name or the path of a file");
        return NULL;
    }
    const Source *source = outline_open(report, model->text, model->place);
    for (int file = 0; source && file < count; file++) {
        if (is_same_file(source, documents[file]->place.source)) {
            report_error(report, model->place, "the model files form a cycle: %s leads back to %s",
                         model->place.source->label, documents[file]->place.source->label);
            return NULL;
        }
    }
    if (source && count == LIMIT_MODEL_FILES) {
        report_error(report, model->place, "more than the limit of %d model files in a chain",
                     LIMIT_MODEL_FILES);
        return NULL;
    }
    return source;
}

static const Value *name_of_file(Report *report, const char *path) {
    const char *slash = strrchr(path, '/');
    const char *base = slash ? slash + 1 : path;
    const char *dot = strrchr(base, '.');
    Source *source = arena_allocate(&report->arena, 1, sizeof *source);
    *source = (Source){.label = path, .text = base, .length = strlen(base)};
    return document_text(report, (Place){source, 0},
                         dot && dot > base ? (size_t)(dot - base) : source->length);
}

bool outline_add_source(Outline *outline, const Source *source) {
    Report *report = outline->report;
    const Value *documents[LIMIT_MODEL_FILES];
    int count = 0;
    outline->place = (Place){source, 0};
    for (;;) {
        const Value *sections[KEY_COUNT] = {0};
        const Value *document = document_read(report, (Place){source, 0});
        if (!document || !read_sections(report, document, sections)) {
            return false;
        }
        documents[count++] = document;
        if (!sections[KEY_MODEL]) {
            break;
        }
        source = open_model(report, documents, count, sections[KEY_MODEL]);
        if (!source) {
            return false;
        }
    }
    outline->name = name_of_file(report, source->label);
    while (count) {
        if (!outline_add_layer(outline, documents[--count])) {
            return false;
        }
    }
    return true;
}
