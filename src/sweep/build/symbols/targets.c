#include "sweep/build/symbols/targets.h"

#include "base/memory.h"
#include "sweep/outline/formula.h"
#include "sweep/outline/frame.h"
#include "sweep/outline/indices.h"
#include "sweep/outline/symbols.h"
#include "sweep/text/fields.h"
#include "sweep/text/limits.h"

#include <stdlib.h>
#include <string.h>

static Heading joined(Report *report, Heading heading, const Heading *outer) {
    if (!outer || !outer->count) {
        return heading;
    }
    const Value **parts =
        arena_allocate(&report->arena, heading.count + outer->count, sizeof(Value *));
    for (int part = 0; part < heading.count + outer->count; part++) {
        parts[part] =
            part < heading.count ? heading.parts[part] : outer->parts[part - heading.count];
    }
    return (Heading){heading.name, parts, heading.count + outer->count, true};
}

static bool find_symbol(Outline *outline, const Value *key, const char *what, SymbolKind kind,
                        Target *target) {
    Report *report = outline->report;
    Heading heading = heading_read(report, key, key->text);
    heading = heading.is_square ? heading : (Heading){.name = key->text};
    Symbol *symbol = target->symbol = symbols_find(outline, heading.name);
    const char *wanted = kind == SYMBOL_VARIABLE ? "variables" : "entries of 'define'";
    if (!symbol) {
        return report_error(report, key->place, "unknown name '%.80s': %s takes %s%s", heading.name,
                            what, wanted, symbols_advice(outline, heading.name, kind));
    }
    if (symbol->kind != kind) {
        return report_error(report, key->place, "'%s' is %s, and %s takes %s", symbol->name,
                            symbol_kind_name(symbol->kind), what, wanted);
    }
    if (!heading.count) {
        heading = kind == SYMBOL_VARIABLE ? symbol->equation.heading : symbol->setting.heading;
    }
    target->formula.heading = heading;
    return heading.count == symbol->arity ||
           report_error(report, key->place, "'%s' takes %d subscript%s, not %d", symbol->name,
                        symbol->arity, symbol->arity == 1 ? "" : "s", heading.count);
}

static bool parse_target(Outline *outline, const Value *key, const Heading *outer, NameTable *seen,
                         Target *target) {
    Report *report = outline->report;
    const Value *value = target->formula.value;
    const char *name = heading_text(report, &target->formula.heading);
    const Value *first = name_table_find(seen, name);
    if (first) {
        return fields_fail_duplicate(report, key, first->place);
    }
    name_table_set(seen, name, (void *)key);
    if (value && (value->kind != VALUE_TEXT || value->is_null)) {
        return report_error(report, value->is_null ? key->place : value->place,
                            "'%.80s' needs an expression here; to sweep it, use a parameter",
                            key->text);
    }
    target->formula.heading = joined(report, target->formula.heading, outer);
    return formula_parse(outline, &target->formula);
}

bool targets_parse(Outline *outline, const Value *entry, const char *what, SymbolKind kind,
                   const Heading *outer, Targets *targets) {
    bool is_map = entry && entry->kind == VALUE_MAP;
    size_t count = is_map ? entry->count / 2 : fields_item_count(entry);
    *targets = (Targets){arena_allocate(&outline->report->arena, count, sizeof(Target)), 0};
    NameTable seen = {0};
    bool is_good = !is_map || fields_check_map(outline->report, entry, what, "N: 0.5");
    for (size_t item = 0; is_good && item < count; item++) {
        const Value *key = is_map ? entry->items[2 * item] : fields_item(entry, item);
        Target *target = &targets->targets[targets->count++];
        target->formula.value = is_map ? entry->items[2 * item + 1] : NULL;
        is_good = find_symbol(outline, key, what, kind, target) &&
                  parse_target(outline, key, outer, &seen, target);
    }
    name_table_release(&seen);
    return is_good;
}

bool targets_prepare(Order *order, const Targets *targets) {
    bool is_good = true;
    for (int place = 0; is_good && place < targets->count; place++) {
        Target *target = &targets->targets[place];
        is_good = formula_bind(order->outline, &target->formula, target->symbol) &&
                  order_build(order, target->symbol) && order_prepare(order, &target->formula) &&
                  formula_fix_subscripts(order->outline, &target->formula, target->symbol);
    }
    return is_good;
}

int target_size(const Target *target) {
    return target->symbol->arity ? target->symbol->array.size : 1;
}

bool target_covers(const Target *target, int offset, int *subscripts) {
    array_subscripts(target->symbol, offset, subscripts);
    return key_covers(&target->formula, subscripts);
}

static int count_free(const Target *target) {
    int count = 0;
    for (int part = 0; part < target->symbol->arity; part++) {
        count += target->formula.subscripts[part].index &&
                 key_first_alike(&target->formula, part) == part;
    }
    return count;
}

static bool covers_within(const Target *target, int offset, const int *outer, int *subscripts) {
    for (int part = target->symbol->arity; outer && part < target->formula.heading.count; part++) {
        subscripts[part] = outer[part - target->symbol->arity];
    }
    return target_covers(target, offset, subscripts);
}

const Target **targets_by_variable(Outline *outline, const Targets *targets, const int *outer,
                                   Node *values) {
    int count = outline->model->variable_count;
    const Target **chosen = memory_allocate(count, sizeof(Target *));
    int subscripts[2 * LIMIT_SUBSCRIPTS] = {0};
    for (int place = 0; place < targets->count; place++) {
        const Target *target = &targets->targets[place];
        for (int offset = 0; offset < target_size(target); offset++) {
            const Target **holder = &chosen[target->symbol->index + offset];
            if (covers_within(target, offset, outer, subscripts) &&
                (!*holder || count_free(target) <= count_free(*holder))) {
                *holder = target;
            }
        }
    }
    for (int variable = 0; values && variable < count; variable++) {
        const Target *target = chosen[variable];
        values[variable] = NODE_NONE;
        if (target && target->formula.value) {
            covers_within(target, variable - target->symbol->index, outer, subscripts);
            values[variable] = frame_build_at(outline->equations, &target->formula, subscripts);
            if (values[variable] == NODE_NONE) {
                free((void *)chosen);
                return NULL;
            }
        }
    }
    return chosen;
}
