#include "import/sbml/events.h"

#include "import/sbml/mathml.h"
#include "import/sbml/notes.h"
#include "import/sbml/together.h"

static void check_delay(Reading *reading, Event_t *event, const char *id) {
    const Delay_t *delay = libsbml.Event_getDelay(event);
    const ASTNode_t *math = delay ? libsbml.Delay_getMath(delay) : NULL;
    if (math) {
        size_t offset = reading_visit(reading, delay);
        if (!tree_equals(mathml_read(reading, math, NULL), 0)) {
            draft_refuse(reading->draft, offset,
                         "the event '%s' has a delay, and ecosweep runs no delayed events", id);
        }
    }
}

static void read_changes(Reading *reading, Event_t *event, Firing *firing) {
    for (unsigned place = 0; place < libsbml.Event_getNumEventAssignments(event); place++) {
        const EventAssignment_t *element = libsbml.Event_getEventAssignment(event, place);
        const ASTNode_t *math = libsbml.EventAssignment_getMath(element);
        if (math) {
            reading_visit(reading, element);
            firing->changes =
                draft_grow(reading->draft, firing->changes, firing->change_count, sizeof(Change));
            firing->changes[firing->change_count++] =
                (Change){reading_find(reading, libsbml.EventAssignment_getVariable(element)),
                         mathml_read(reading, math, NULL)};
        }
    }
}

/* Level 2 has none of the trigger's choices. Its events are persistent, and wait at the start. */
static void read_event(Reading *reading, Event_t *event, unsigned number) {
    Draft *draft = reading->draft;
    const Trigger_t *trigger = libsbml.Event_getTrigger(event);
    const char *id = libsbml.Event_getId(event);
    Firing firing = {
        .id = id && *id ? draft_format(draft, "%s", id) : draft_format(draft, "event%u", number),
        .offset = reading_offset(reading, event),
        .reads_at_trigger = libsbml.Event_getUseValuesFromTriggerTime(event),
    };
    read_changes(reading, event, &firing);
    if (!firing.change_count || !trigger || !libsbml.Trigger_getMath(trigger)) {
        return;
    }
    check_delay(reading, event, firing.id);
    reading_visit(reading, trigger);
    firing.trigger = mathml_read(reading, libsbml.Trigger_getMath(trigger), NULL);
    firing.is_persistent = reading->level < 3 || libsbml.Trigger_getPersistent(trigger);
    firing.event.fires_at_start = reading->level >= 3 && !libsbml.Trigger_getInitialValue(trigger);
    firing.event.comment = notes_join(draft, firing.id, notes_comment(reading, event, firing.id));
    const Priority_t *priority = libsbml.Event_getPriority(event);
    if (priority && libsbml.Priority_getMath(priority)) {
        reading_visit(reading, priority);
        firing.priority = mathml_read(reading, libsbml.Priority_getMath(priority), NULL);
    }
    reading->firings = draft_grow(draft, reading->firings, reading->firing_count, sizeof firing);
    reading->firings[reading->firing_count++] = firing;
}

bool sbml_events_read(Reading *reading) {
    for (unsigned place = 0; place < libsbml.Model_getNumEvents(reading->model); place++) {
        read_event(reading, libsbml.Model_getEvent(reading->model, place), place + 1);
    }
    return !draft_is_refused(reading->draft);
}

void sbml_events_add(Reading *reading) {
    Draft *draft = reading->draft;
    for (int place = 0; place < reading->firing_count && !draft_is_refused(draft); place++) {
        firing_set_times(draft, &reading->firings[place]);
        firing_set_assignments(reading, &reading->firings[place]);
    }
    together_arrange(reading);
    for (int place = 0; place < reading->firing_count; place++) {
        draft_add_event(draft, reading->firings[place].event);
    }
}
