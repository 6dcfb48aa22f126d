#include "sweep/build/roles/events.h"

#include "base/memory.h"
#include "model/graph/switches.h"
#include "sweep/build/symbols/requirements.h"
#include "sweep/build/symbols/targets.h"
#include "sweep/outline/formula.h"
#include "sweep/outline/frame.h"
#include "sweep/outline/symbols.h"
#include "sweep/text/fields.h"
#include "sweep/text/limits.h"

#include <stdlib.h>

/* The first three are in the order of EventKind. */
enum {
    KEY_EVERY,
    KEY_AT,
    KEY_WHEN,
    KEY_FROM,
    KEY_AT_START,
    KEY_SET,
    KEY_COUNT,
};

static const char *const keys[] = {"every", "at", "when", "from", "at_start", "set", NULL};

typedef struct WrittenEvent {
    EventKind kind;
    Place place;
    SweepFormula
        *triggers; /* the interval and the first time, the listed times, or the condition */
    int trigger_count;
    bool at_start;
    Targets set;
} WrittenEvent;

static bool read_kind(Report *report, const Value *const *given, WrittenEvent *event) {
    int count = 0;
    for (int key = KEY_EVERY; key <= KEY_WHEN; key++) {
        if (given[key] && count++) {
            return report_error(report, given[key]->place,
                                "an event has '%s' or '%s', not both; to act only on a condition, "
                                "use if(...) in its 'set'",
                                keys[event->kind], keys[key]);
        }
        event->kind = given[key] ? (EventKind)key : event->kind;
    }
    if (!count) {
        return report_error(report, event->place, "an event needs 'every', 'at' or 'when'");
    }
    if (given[KEY_FROM] && event->kind != EVENT_EVERY) {
        return report_error(report, given[KEY_FROM]->place, "'from' goes with 'every'");
    }
    if (given[KEY_AT_START] && event->kind != EVENT_WHEN) {
        return report_error(
            report, given[KEY_AT_START]->place,
            "'at_start' goes with 'when'; a timed event takes 'from: 0' or 'at: 0'");
    }
    const Value *set = given[KEY_SET];
    return (set && set->kind == VALUE_MAP && set->count) ||
           report_error(report, set ? set->place : event->place,
                        "an event needs a 'set' with new values, such as set: {N: N/2}");
}

static bool add_trigger(Outline *outline, WrittenEvent *event, const Value *value, int key) {
    if (value->kind != VALUE_TEXT || value->is_null) {
        return report_error(outline->report, value->place, "'%s' takes %s", keys[key],
                            key == KEY_WHEN
                                ? "a condition, such as N > 0.8"
                                : "a number or an expression; to sweep it, use a parameter");
    }
    SweepFormula *trigger = &event->triggers[event->trigger_count++];
    trigger->value = value;
    return formula_parse(outline, trigger);
}

/* A condition such as V[i] > 1 stands for one event for each i. Its free indices become its key. */
static bool bind_free_indices(Outline *outline, SweepFormula *condition) {
    Heading heading = {.name = "when", .is_square = true};
    heading.parts = arena_allocate(&outline->report->arena, LIMIT_SUBSCRIPTS, sizeof(Value *));
    for (int place = 0;
         place < formula_mention_count(condition) && heading.count < LIMIT_SUBSCRIPTS; place++) {
        const Mention *mention = &condition->expression->mentions[place];
        const Symbol *index =
            mention->kind == MENTION_VALUE ? symbols_find(outline, mention->key) : NULL;
        bool is_new = index && index->kind == SYMBOL_INDEX;
        for (int part = 0; is_new && part < heading.count; part++) {
            is_new = heading.parts[part]->text != index->name;
        }
        if (is_new) {
            heading.parts[heading.count++] =
                document_word(outline->report, condition->value->place, index->name);
        }
    }
    if (!heading.count) {
        return true;
    }
    condition->heading = heading;
    return formula_parse(outline, condition);
}

static bool parse_event(Outline *outline, const Value *entry, WrittenEvent *event) {
    Report *report = outline->report;
    const Value *given[KEY_COUNT] = {0};
    *event = (WrittenEvent){.place = entry->place, .at_start = true};
    if (!fields_read(report, entry, "an event", "every: 1", keys, given)) {
        return false;
    }
    for (int key = 0; key < KEY_COUNT; key++) {
        given[key] = given[key] && given[key]->is_null ? NULL : given[key];
    }
    if (!read_kind(report, given, event) ||
        !fields_read_truth(report, given[KEY_AT_START], "'at_start'", &event->at_start)) {
        return false;
    }
    const Value *trigger = given[event->kind];
    size_t count = event->kind == EVENT_AT ? fields_item_count(trigger) : 1;
    event->triggers = arena_allocate(&report->arena, count + 1, sizeof(SweepFormula));
    bool is_good = count || report_error(report, trigger->place, "'at' needs at least one time");
    for (size_t item = 0; is_good && item < count; item++) {
        is_good = add_trigger(outline, event,
                              event->kind == EVENT_AT ? fields_item(trigger, item) : trigger,
                              (int)event->kind);
    }
    return is_good &&
           (!given[KEY_FROM] || add_trigger(outline, event, given[KEY_FROM], KEY_FROM)) &&
           (event->kind != EVENT_WHEN || bind_free_indices(outline, event->triggers)) &&
           targets_parse(outline, given[KEY_SET], "'set'", SYMBOL_VARIABLE,
                         &event->triggers->heading, &event->set);
}

bool events_parse(Outline *outline) {
    size_t count = fields_item_count(outline->events);
    outline->written_events = arena_allocate(&outline->report->arena, count, sizeof(WrittenEvent));
    bool is_good = true;
    for (size_t item = 0; is_good && item < count; item++) {
        is_good = parse_event(outline, fields_item(outline->events, item),
                              &outline->written_events[outline->written_event_count++]);
    }
    return is_good;
}

static bool build_time(Outline *outline, const SweepFormula *formula, const char *what,
                       Demand demand, Node *node) {
    *node = frame_build(outline->equations, formula, NULL);
    return requirements_add(
        outline, (Requirement){*node, demand, outline->is_map, what, formula->value->place});
}

static bool build_triggers(Outline *outline, const WrittenEvent *written, const int *subscripts,
                           Event *event) {
    const SweepFormula *triggers = written->triggers;
    if (written->kind == EVENT_WHEN) {
        Node condition = frame_build_at(outline->equations, triggers, subscripts);
        event->condition =
            condition == NODE_NONE ? NODE_NONE : switch_truth(outline->model->graph, condition);
        return condition != NODE_NONE;
    }
    if (written->kind == EVENT_EVERY) {
        bool is_good = build_time(outline, triggers, "the interval of an event", MUST_BE_POSITIVE,
                                  &event->interval);
        event->first = event->interval;
        return is_good &&
               (written->trigger_count == 1 ||
                build_time(outline, triggers + 1, "'from'", MUST_BE_FINITE, &event->first));
    }
    event->times = memory_allocate(written->trigger_count, sizeof(Node));
    bool is_good = true;
    for (int time = 0; is_good && time < written->trigger_count; time++) {
        is_good = build_time(outline, &triggers[time], "the time of an event", MUST_BE_FINITE,
                             &event->times[event->time_count++]);
    }
    return is_good;
}

static bool build_assignments(Outline *outline, const WrittenEvent *written, const int *subscripts,
                              Event *event) {
    int count = outline->model->variable_count;
    Node *values = memory_allocate(count, sizeof(Node));
    const Target **targets = targets_by_variable(outline, &written->set, subscripts, values);
    bool is_good = targets != NULL;
    for (int variable = 0; is_good && variable < count; variable++) {
        if (targets[variable]) {
            event->assignments =
                memory_grow(event->assignments, event->assignment_count, sizeof(Assignment));
            event->assignments[event->assignment_count++] =
                (Assignment){variable, values[variable]};
        }
    }
    free((void *)targets);
    free(values);
    return is_good;
}

static bool add_event(Outline *outline, const WrittenEvent *written, const int *subscripts) {
    Model *model = outline->model;
    if (model->event_count == LIMIT_EVENTS) {
        return report_error(outline->report, written->place, "more than the limit of %d events",
                            LIMIT_EVENTS);
    }
    model->events = memory_grow(model->events, model->event_count, sizeof(Event));
    Event *event = &model->events[model->event_count++];
    *event = (Event){.kind = written->kind,
                     .interval = NODE_NONE,
                     .first = NODE_NONE,
                     .condition = NODE_NONE,
                     .at_start = written->kind == EVENT_WHEN && written->at_start};
    return build_triggers(outline, written, subscripts, event) &&
           build_assignments(outline, written, subscripts, event);
}

/* Steps through the values of the indices in a key, the last fastest. False after the last. */
static bool advance(const SweepFormula *key, int *subscripts) {
    for (int part = key->heading.count - 1; part >= 0; part--) {
        if (subscripts[part]++ < key->subscripts[part].index->size) {
            return true;
        }
        subscripts[part] = 1;
    }
    return false;
}

static bool build_event(Order *order, const WrittenEvent *written) {
    bool is_good = true;
    for (int place = 0; is_good && place < written->trigger_count; place++) {
        is_good = formula_bind(order->outline, &written->triggers[place], NULL) &&
                  order_prepare(order, &written->triggers[place]);
    }
    is_good = is_good && targets_prepare(order, &written->set);
    int subscripts[LIMIT_SUBSCRIPTS];
    for (int part = 0; part < LIMIT_SUBSCRIPTS; part++) {
        subscripts[part] = 1;
    }
    for (bool has_more = true; is_good && has_more;
         has_more = advance(written->triggers, subscripts)) {
        is_good = add_event(order->outline, written, subscripts);
    }
    return is_good;
}

bool events_build(Order *order) {
    bool is_good = true;
    for (int place = 0; is_good && place < order->outline->written_event_count; place++) {
        is_good = build_event(order, &order->outline->written_events[place]);
    }
    return is_good;
}
