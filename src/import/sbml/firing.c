#include "import/sbml/firing.h"

#include "import/draft/inspect.h"
#include "import/draft/rewrite.h"
#include "import/draft/timing.h"

#include <math.h>

static void add_instant(Draft *draft, Firing *firing, double instant) {
    firing->instants = draft_grow(draft, firing->instants, firing->instant_count, sizeof(double));
    firing->instants[firing->instant_count++] = instant;
}

/* Lists the times at which the condition could turn true. False if it needs more than the time. */
static bool find_instants(Draft *draft, Firing *firing, const Tree *condition) {
    condition = timing_see_through(condition);
    if (condition->kind == TREE_AND || condition->kind == TREE_OR) {
        return draft_work(draft, 1) && find_instants(draft, firing, condition->parts[0]) &&
               find_instants(draft, firing, condition->parts[1]);
    }
    TreeKind kind = TREE_EQUAL;
    const Tree *bound = timing_bound(draft, condition, &kind);
    if (!bound) {
        add_instant(draft, firing, 0);
        return !inspect_varies(draft, condition);
    }
    double time = inspect_value(draft, bound);
    if (kind != TREE_LESS && kind != TREE_AT_MOST) {
        add_instant(draft, firing, fmax(time, 0));
    }
    if (firing->event.fires_at_start && kind != TREE_AT_LEAST && kind != TREE_GREATER) {
        add_instant(draft, firing, 0);
    }
    return !isnan(time);
}

static Search find_motion(const Tree *node, void *context) {
    (void)context;
    if (node->kind == TREE_NOT || node->kind >= TREE_LESS || tree_is_builtin(node, "floor") ||
        tree_is_builtin(node, "ceil")) {
        return SEARCH_SKIP;
    }
    bool moves = node->kind == TREE_ENTRY && node->entry->kind == ENTRY_VARIABLE &&
                 !tree_equals(node->entry->value, 0);
    return moves || node->kind == TREE_TIME ? SEARCH_FOUND : SEARCH_ON;
}

typedef struct {
    Draft *draft;
    const Tree **nodes;
    int count;
} Equalities;

static Search gather_equalities(const Tree *node, void *context) {
    Equalities *found = context;
    if (node->kind == TREE_EQUAL) {
        found->nodes = draft_grow(found->draft, (void *)found->nodes, found->count, sizeof(Tree *));
        found->nodes[found->count++] = node;
    }
    return SEARCH_ON;
}

/* An equality of moving values holds for an instant, which a step would pass over. */
static void check_equalities(Draft *draft, const Firing *firing) {
    Equalities found = {.draft = draft};
    inspect_search(draft, firing->trigger, gather_equalities, &found);
    for (int place = 0; place < found.count; place++) {
        const Tree *const *sides = found.nodes[place]->parts;
        if (inspect_search(draft, sides[0], find_motion, NULL) ||
            inspect_search(draft, sides[1], find_motion, NULL)) {
            draft_refuse(draft, firing->offset,
                         "the event '%s' waits for a changing value to be exactly equal to "
                         "another, which cannot be found reliably; use >= or <= in its trigger",
                         firing->id);
        }
    }
}

void firing_set_times(Draft *draft, Firing *firing) {
    draft->offset = firing->offset;
    if (!find_instants(draft, firing, firing->trigger)) {
        firing->instant_count = 0;
    }
    firing->event.condition = firing->trigger;
    timing_list(draft, &firing->event);
    if (!firing->event.time_count) {
        check_equalities(draft, firing);
    }
}

static Assignment *assignment_to(Draft *draft, Event *event, Entry *variable) {
    for (int place = 0; place < event->assignment_count && draft_work(draft, 1); place++) {
        if (event->assignments[place].variable == variable) {
            return &event->assignments[place];
        }
    }
    event->assignments =
        draft_grow(draft, event->assignments, event->assignment_count, sizeof(Assignment));
    event->assignments[event->assignment_count] =
        (Assignment){variable, tree_entry(draft, variable)};
    return &event->assignments[event->assignment_count++];
}

/* A concentration that follows a rate rule keeps its amount when the size jumps. */
static void dilute(Draft *draft, Event *event, const Quantity *species) {
    const Tree *before = tree_entry(draft, species->compartment->entry);
    const Tree *after = rewrite_substitute(
        draft, before,
        (Substitution){.assignments = event->assignments, .count = event->assignment_count});
    if (after != before) {
        Assignment *assignment = assignment_to(draft, event, species->entry);
        assignment->value =
            tree_binary(draft, TREE_DIVIDE,
                        tree_binary(draft, TREE_MULTIPLY, assignment->value, before), after);
    }
}

/* A concentration is turned into an amount by the size before the event, even if that changes. */
void firing_set_assignments(Reading *reading, Firing *firing) {
    Draft *draft = reading->draft;
    Event *event = &firing->event;
    event->assignment_count = 0;
    for (int place = 0; place < firing->change_count; place++) {
        const Quantity *target = firing->changes[place].target;
        const Tree *value = firing->changes[place].value;
        if (target->amount && !tree_equals(value, 0)) {
            value = tree_binary(draft, TREE_MULTIPLY, value,
                                tree_entry(draft, target->compartment->entry));
        }
        assignment_to(draft, event, target->amount ? target->amount : target->entry)->value = value;
    }
    for (Quantity *species = reading->quantities; species && draft_work(draft, 1);
         species = species->next) {
        if (species->compartment && species->rule && species->entry->kind == ENTRY_VARIABLE) {
            dilute(draft, event, species);
        }
    }
}
