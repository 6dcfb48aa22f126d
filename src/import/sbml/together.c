#include "import/sbml/together.h"

#include "import/draft/inspect.h"
#include "import/sbml/notes.h"

#include <math.h>

/* Set times are compared as the file has them. */
static bool may_coincide(Draft *draft, const Firing *first, const Firing *second) {
    bool may = !first->instant_count || !second->instant_count;
    draft_work(draft, 1 + (size_t)first->instant_count * (size_t)second->instant_count / 8);
    for (int i = 0; !may && i < first->instant_count; i++) {
        for (int j = 0; j < second->instant_count; j++) {
            may |= first->instants[i] == second->instants[j];
        }
    }
    return may && first != second && !draft_is_refused(draft);
}

static Search find_assigned(const Tree *node, void *context) {
    const Event *event = context;
    for (int place = 0; node->kind == TREE_ENTRY && place < event->assignment_count; place++) {
        if (event->assignments[place].variable == node->entry) {
            return SEARCH_FOUND;
        }
    }
    return SEARCH_ON;
}

static bool alters(Draft *draft, Firing *firing, const Tree *tree) {
    return inspect_search(draft, tree, find_assigned, &firing->event);
}

static bool alters_values(Draft *draft, Firing *firing, const Firing *other) {
    for (int place = 0; place < other->change_count; place++) {
        if (alters(draft, firing, other->changes[place].value)) {
            return true;
        }
    }
    return false;
}

/* True if `other` may do something else for `firing` having gone first. */
static bool affects(Draft *draft, Firing *firing, const Firing *other) {
    for (int place = 0; place < other->change_count; place++) {
        const Quantity *target = other->changes[place].target;
        if (alters(draft, firing, tree_entry(draft, target->entry))) {
            return true;
        }
    }
    return (!other->reads_at_trigger && alters_values(draft, firing, other)) ||
           (!other->is_persistent && alters(draft, firing, other->trigger));
}

static bool order_matters(Draft *draft, Firing *first, Firing *second) {
    return may_coincide(draft, first, second) &&
           (affects(draft, first, second) || affects(draft, second, first));
}

/* An event with no priority may go anywhere, so it goes last. NaN if the priority varies. */
static double rank_of(Draft *draft, const Firing *firing) {
    return firing->priority ? inspect_value(draft, firing->priority) : -INFINITY;
}

static void check_priorities(Draft *draft, Firing *first, Firing *second) {
    if (!first->priority || !second->priority || !order_matters(draft, first, second)) {
        return;
    }
    double gap = rank_of(draft, first) - rank_of(draft, second);
    if (isnan(gap) || gap == 0) {
        draft_refuse(draft, second->offset, "the events '%s' and '%s' may fire together, and %s",
                     first->id, second->id,
                     gap == 0 ? "their equal priority asks for a random order"
                              : "a sweep cannot follow a priority that changes");
    }
}

static void sort_by_priority(Draft *draft, Firing *firings, int count) {
    for (int place = 1; place < count; place++) {
        Firing moved = firings[place];
        double rank = fmax(rank_of(draft, &moved), -INFINITY);
        int gap = place;
        for (; gap > 0 && draft_work(draft, 1) &&
               fmax(rank_of(draft, &firings[gap - 1]), -INFINITY) < rank;
             gap--) {
            firings[gap] = firings[gap - 1];
        }
        firings[gap] = moved;
    }
}

/* One that `cause` sets off waits behind those that were already due, even where SBML would have
 * it, or the reading of its values, come first. */
static void check_cascade(Reading *reading, Firing *cause, Firing *effect) {
    Draft *draft = reading->draft;
    if (cause == effect || !alters(draft, cause, effect->trigger)) {
        return;
    }
    for (Firing *due = reading->firings; due < reading->firings + reading->firing_count; due++) {
        if (due == effect || !may_coincide(draft, cause, due)) {
            continue;
        }
        bool is_outranked = effect->priority && due->priority && effect < due;
        /* Values that are read late are still right if `due` could as well have gone first. */
        bool reads_late = due > cause && effect->reads_at_trigger &&
                          alters_values(draft, due, effect) &&
                          (due->priority || order_matters(draft, cause, due));
        if (reads_late || (is_outranked && order_matters(draft, effect, due))) {
            draft_refuse(draft, effect->offset,
                         "the event '%s' may set off '%s' while '%s' is due, and a sweep cannot "
                         "keep the order that SBML then asks for",
                         cause->id, effect->id, due->id);
        }
    }
}

/* How many events may come just before this one and alter `tree`. */
static int count_altering(Reading *reading, const Firing *firing, const Tree *tree) {
    int count = 0;
    for (Firing *earlier = reading->firings; earlier < firing; earlier++) {
        count +=
            may_coincide(reading->draft, earlier, firing) && alters(reading->draft, earlier, tree);
    }
    return count;
}

/* A value that an earlier event could alter is first put aside, by an event with the same trigger.
 */
static void put_values_aside(Reading *reading, Firing *firing) {
    Draft *draft = reading->draft;
    Event aside = firing->event;
    aside.assignment_count = 0;
    aside.comment =
        draft_format(draft, "reads values for %s before any event at the same time", firing->id);
    for (int place = 0; place < firing->change_count; place++) {
        Change *change = &firing->changes[place];
        if (count_altering(reading, firing, change->value)) {
            Entry *held = draft_add_made_up(
                draft, ENTRY_VARIABLE, draft_format(draft, "%s_%s", firing->id, change->target->id),
                firing->offset);
            held->value = held->start = tree_number(draft, 0);
            held->comment =
                draft_format(draft, "what the event %s gives %s", firing->id, change->target->id);
            aside.assignments =
                draft_grow(draft, aside.assignments, aside.assignment_count, sizeof(Assignment));
            aside.assignments[aside.assignment_count++] = (Assignment){held, change->value};
            change->value = tree_entry(draft, held);
        }
    }
    if (aside.assignment_count) {
        draft_add_event(draft, aside);
        firing_set_assignments(reading, firing);
    }
}

/* An event that is not persistent does nothing if an earlier one has made its trigger false. */
static void allow_cancelling(Reading *reading, Firing *firing) {
    Draft *draft = reading->draft;
    Event *event = &firing->event;
    if (!count_altering(reading, firing, firing->trigger)) {
        return;
    }
    event->comment = notes_join(draft, event->comment, "an event at the same time may cancel it");
    for (int place = 0; place < event->assignment_count; place++) {
        Assignment *assignment = &event->assignments[place];
        assignment->value = tree_if(draft, firing->trigger, assignment->value,
                                    tree_entry(draft, assignment->variable));
    }
}

void together_arrange(Reading *reading) {
    Draft *draft = reading->draft;
    Firing *firings = reading->firings;
    int count = reading->firing_count;
    sort_by_priority(draft, firings, count);
    for (int i = 0; i < count; i++) {
        for (int j = 0; j < count && draft_work(draft, 1); j++) {
            if (i < j) {
                check_priorities(draft, &firings[i], &firings[j]);
            }
            check_cascade(reading, &firings[i], &firings[j]);
        }
    }
    for (int place = 0; place < count && !draft_is_refused(draft); place++) {
        if (firings[place].reads_at_trigger) {
            put_values_aside(reading, &firings[place]);
        }
        if (!firings[place].is_persistent) {
            allow_cancelling(reading, &firings[place]);
        }
    }
}
