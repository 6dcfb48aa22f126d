#include "import/draft/timing.h"

#include "import/draft/inspect.h"

#include <math.h>

const Tree *timing_see_through(const Tree *tree) {
    while (tree->kind == TREE_ENTRY && tree->entry->kind == ENTRY_DEFINITION) {
        tree = tree->entry->value;
    }
    return tree;
}

const Tree *timing_bound(Draft *draft, const Tree *condition, TreeKind *kind) {
    static const TreeKind mirrored[] = {
        [TREE_LESS] = TREE_GREATER,     [TREE_GREATER] = TREE_LESS, [TREE_AT_MOST] = TREE_AT_LEAST,
        [TREE_AT_LEAST] = TREE_AT_MOST, [TREE_EQUAL] = TREE_EQUAL,  [TREE_UNEQUAL] = TREE_UNEQUAL,
    };
    for (int side = 0; side < 2 && tree_is_comparison(condition); side++) {
        if (timing_see_through(condition->parts[side])->kind == TREE_TIME &&
            !inspect_varies(draft, condition->parts[1 - side])) {
            *kind = side ? mirrored[condition->kind] : condition->kind;
            return condition->parts[1 - side];
        }
    }
    return NULL;
}

/* t >= a, or t == a or t == b or ..., fires at just those times, unless one is before the start. */
static bool list_times(Draft *draft, Event *event, const Tree *condition, bool is_whole) {
    condition = timing_see_through(condition);
    if (condition->kind == TREE_OR) {
        return draft_work(draft, 1) && list_times(draft, event, condition->parts[0], false) &&
               list_times(draft, event, condition->parts[1], false);
    }
    TreeKind kind = TREE_LESS;
    const Tree *bound = timing_bound(draft, condition, &kind);
    double time = bound ? inspect_value(draft, bound) : NAN;
    bool is_ahead = isfinite(time) && (time > 0 || (time == 0 && event->fires_at_start));
    if (!is_ahead || !(kind == TREE_EQUAL || (kind == TREE_AT_LEAST && is_whole))) {
        return false;
    }
    event->times = draft_grow(draft, (void *)event->times, event->time_count, sizeof(Tree *));
    event->times[event->time_count++] = bound;
    return true;
}

void timing_list(Draft *draft, Event *event) {
    if (!event->time_count && !list_times(draft, event, event->condition, true)) {
        event->time_count = 0;
    }
}
