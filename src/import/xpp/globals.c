#include "import/xpp/globals.h"

#include "import/draft/rewrite.h"
#include "import/draft/timing.h"
#include "import/xpp/formula.h"

#include <string.h>
#include <strings.h>

typedef struct {
    double sign;
    Span condition;
    Span actions; /* after their opening brace, with no spaces */
} Global;

static bool split(Draft *draft, Span rest, Global *global) {
    size_t length = strcspn(rest.text, " {");
    const char *open = strrchr(rest.text, '{');
    if (!open || !strchr(open, '}') || !length || xpp_number_length(rest.text) != length) {
        draft_refuse(draft, *rest.offsets,
                     "an event is written 'global 1 condition {x=...; y=...}'");
        return false;
    }
    global->sign = listing_number(draft, span_squeeze(draft, rest, length));
    Span condition =
        span_squeeze(draft, span_after(rest, length), (size_t)(open - rest.text) - length);
    length = strlen(condition.text);
    bool is_braced = length > 1 && *condition.text == '{' && condition.text[length - 1] == '}';
    global->condition =
        is_braced ? span_squeeze(draft, span_after(condition, 1), length - 2) : condition;
    global->actions = span_squeeze(draft, span_after(rest, (size_t)(open + 1 - rest.text)),
                                   strcspn(open + 1, "}"));
    return true;
}

/* Takes the next `name=formula`, passing over those that only steer XPP's output. NULL at the end,
 * or if refused. */
static Name *next_action(Listing *listing, Span *actions, Span *formula) {
    static const char *const unneeded[] = {"out_put", "no_interp", NULL};
    Draft *draft = listing->draft;
    while (*actions->text && !draft_is_refused(draft)) {
        Span action = *actions;
        size_t end = strcspn(action.text, ";");
        size_t length = strcspn(action.text, "=;");
        *actions = span_after(action, end + (action.text[end] == ';'));
        const char *word = arena_text(&draft->arena, action.text, length);
        Name *name = listing_find(listing, word, length);
        if (length < end && name && (name->kind == NAME_VARIABLE || name->kind == NAME_PARAMETER)) {
            *formula = span_squeeze(draft, span_after(action, length + 1), end - length - 1);
            return name;
        }
        if (strcasecmp(word, "arret") == 0) {
            draft_refuse(draft, *action.offsets, "arret stops the run, which no event can here");
        } else if (end && names_find_any_case(unneeded, word) < 0) {
            draft_refuse(draft, *action.offsets, "expected a variable or a parameter, and '='");
        }
    }
    return NULL;
}

void globals_mark(Listing *listing) {
    for (int place = 0; place < listing->globals.count; place++) {
        Global global;
        Span formula;
        bool is_split = split(listing->draft, listing->globals.statements[place].rest, &global);
        for (Name *name; is_split && (name = next_action(listing, &global.actions, &formula));) {
            if (name->entry->kind == ENTRY_PARAMETER) {
                name->entry->kind = ENTRY_VARIABLE;
                name->entry->start = name->entry->value;
                name->entry->value = tree_number(listing->draft, 0);
            }
        }
    }
}

/* The condition has crossed zero in the direction of the sign. */
static const Tree *crossed(Draft *draft, const Tree *condition, double sign) {
    bool is_difference = condition->kind == TREE_SUBTRACT;
    return tree_binary(draft, sign > 0 ? TREE_AT_LEAST : TREE_AT_MOST,
                       is_difference ? condition->parts[0] : condition,
                       is_difference ? condition->parts[1] : tree_number(draft, 0));
}

static void read_condition(Listing *listing, Global global, size_t offset, Event *event) {
    Draft *draft = listing->draft;
    const Tree *condition = xpp_formula_read(listing, global.condition);
    if (draft->is_map) {
        draft_refuse(draft, offset,
                     "XPP runs a map's global between two generations, and a sweep cannot");
    } else if (global.sign == 1 || global.sign == -1) {
        event->condition = crossed(draft, condition, global.sign);
    } else if (global.sign == 0 && condition->kind == TREE_TIME) {
        event->times = arena_allocate(&draft->arena, 1, sizeof(Tree *));
        event->times[event->time_count++] = tree_number(draft, 0);
    } else {
        draft_refuse(draft, offset,
                     "with this sign XPP fires only if a step lands exactly on zero; use 1 or -1");
    }
}

void globals_read(Listing *listing) {
    Draft *draft = listing->draft;
    for (int place = 0; place < listing->globals.count; place++) {
        const Statement *statement = &listing->globals.statements[place];
        Event event = {.comment = statement->line.comment ? statement->line.comment
                                                          : statement->line.heading};
        Global global;
        Span formula;
        if (draft_is_refused(draft) || !split(draft, statement->rest, &global)) {
            return;
        }
        for (Name *name; (name = next_action(listing, &global.actions, &formula));) {
            event.assignments =
                draft_grow(draft, event.assignments, event.assignment_count, sizeof(Assignment));
            event.assignments[event.assignment_count++] =
                (Assignment){name->entry, xpp_formula_read(listing, formula)};
        }
        if (event.assignment_count) {
            read_condition(listing, global, *statement->rest.offsets, &event);
            draft_add_event(draft, event);
        }
    }
}

static void assign(Assignment *list, int *count, Assignment assignment) {
    int place = 0;
    while (place < *count && list[place].variable != assignment.variable) {
        place++;
    }
    list[place] = assignment;
    *count += place == *count;
}

/* Parameters and fixed quantities keep their old values to the end of the event. */
static void chain(Listing *listing, Event *event) {
    Draft *draft = listing->draft;
    int written = event->assignment_count;
    Assignment *seen = arena_allocate(&draft->arena, written, sizeof *seen);
    Substitution earlier = {.assignments = seen, .keeps_definitions = true};
    event->assignment_count = 0;
    for (int place = 0; place < written && draft_work(draft, (size_t)place); place++) {
        Assignment next = event->assignments[place];
        next.value = rewrite_substitute(draft, next.value, earlier);
        assign(event->assignments, &event->assignment_count, next);
        const char *name = next.variable->name;
        if (listing_find(listing, name, strlen(name))->kind == NAME_VARIABLE) {
            assign(seen, &earlier.count, next);
        }
    }
}

void globals_finish(Listing *listing) {
    for (Event *event = listing->draft->events; event; event = event->next) {
        chain(listing, event);
        timing_list(listing->draft, event);
    }
}
