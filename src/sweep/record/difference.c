#include "sweep/record/difference.h"

#include "base/names.h"
#include "base/text.h"
#include "sweep/grid/values.h"

enum {
    MOST_DIFFERENCES_NAMED = 4
};

typedef struct {
    Text text;
    int count;
} Differences;

/* One of the two facts may be NULL. */
static void note(Differences *differences, const char *subject, const Fact *stored,
                 const Fact *given) {
    Text *text = &differences->text;
    if (++differences->count > MOST_DIFFERENCES_NAMED) {
        return;
    }
    text_append(text, "%s%s", text->length ? "; " : "", subject);
    if (!stored || !given) {
        text_append(text, " is %s", stored ? "now missing" : "new");
    } else if (stored->shown && given->shown) {
        text_append(text, " was %s and is now %s", stored->shown, given->shown);
    } else {
        text_append(text, " differs");
    }
}

static NameTable index_facts(const SweepValues *values) {
    NameTable table = {0};
    for (int place = 0; place < values->fact_count; place++) {
        name_table_set(&table, values->facts[place].subject, &values->facts[place]);
    }
    return table;
}

char *sweep_difference(const Sweep *stored, const Sweep *given, bool compare_solver) {
    NameTable stored_facts = index_facts(stored->values);
    NameTable given_facts = index_facts(given->values);
    Differences differences = {0};
    for (int place = 0; place < stored->values->fact_count; place++) {
        const Fact *fact = &stored->values->facts[place];
        const Fact *other = name_table_find(&given_facts, fact->subject);
        if ((!other || other->hash != fact->hash) && (compare_solver || !fact->is_solver)) {
            note(&differences, fact->subject, fact, other);
        }
    }
    for (int place = 0; place < given->values->fact_count; place++) {
        const Fact *fact = &given->values->facts[place];
        if (!name_table_find(&stored_facts, fact->subject)) {
            note(&differences, fact->subject, NULL, fact);
        }
    }
    if (differences.count > MOST_DIFFERENCES_NAMED) {
        text_append(&differences.text, "; and %d more", differences.count - MOST_DIFFERENCES_NAMED);
    }
    name_table_release(&stored_facts);
    name_table_release(&given_facts);
    return differences.text.bytes;
}
