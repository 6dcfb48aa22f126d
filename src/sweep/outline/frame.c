#include "sweep/outline/frame.h"

#include "base/memory.h"
#include "model/graph/switches.h"
#include "sweep/text/limits.h"

#include <endian.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <xxhash.h>

static double known_term(const Realm *realm, Term term) {
    const Outline *outline = realm->outline;
    if (term.operation == OPERATION_PARAMETER) {
        term = outline->settings->graph->terms[outline->parameters[term.index].node];
    }
    return term.operation == OPERATION_CONSTANT ? term.value : NAN;
}

double realm_known(Realm *realm, Node node) {
    const Term *terms = realm->graph->terms;
    if (realm != realm->outline->equations || terms[node].depends != DEPENDS_ON_PARAMETER) {
        return terms[node].depends ? NAN : terms[node].value;
    }
    for (; realm->known_count <= node; realm->known_count++) {
        Term term = terms[realm->known_count];
        int arity = operation_facts[term.operation].arity;
        double operand[3] = {0};
        bool is_known = true;
        for (int side = 0; side < arity; side++) {
            operand[side] = realm->known[term.operand[side]];
            is_known = is_known && !isnan(operand[side]);
        }
        double value = arity ? NAN : known_term(realm, term);
        if (arity && is_known) {
            value = operation_apply(term.operation, operand[0], operand[1], operand[2]);
        }
        realm->known = memory_grow(realm->known, realm->known_count, sizeof(double));
        realm->known[realm->known_count] = value;
    }
    return realm->known[node];
}

static double host_known(ExpressionHost *host, Node node) {
    return realm_known(((Frame *)host)->realm, node);
}

static Node host_name(ExpressionHost *host, int mention, const Node *arguments, int count) {
    (void)count;
    const Frame *frame = (Frame *)host;
    Referent referent = frame->formula->referents[mention];
    Symbol *symbol = referent.symbol;
    if (!symbol) {
        return isnan(referent.number) ? graph_time(host->graph)
                                      : graph_constant(host->graph, referent.number);
    }
    if (symbol->kind == SYMBOL_INDEX) {
        return graph_constant(host->graph, symbol->size); /* as the size of another */
    }
    return symbol->kind == SYMBOL_FUNCTION ? frame_build(frame->realm, &symbol->setting, arguments)
                                           : frame->realm->symbol(frame->realm, symbol, arguments,
                                                                  (Use){frame->formula, mention});
}

/* The key is a hash of the seed, the entry's name and the draw's place in it. The counters are the
 * sample's number, and then the subscripts and the index of each open reduction, two at a time. */
static Node host_uniform(ExpressionHost *host, int draw) {
    const Frame *frame = (Frame *)host;
    const Outline *outline = frame->realm->outline;
    const char *name = frame->formula->drawn_as;
    const uint64_t words[] = {htole64(XXH64(name, strlen(name), 0)), htole64(outline->seed),
                              htole64(draw)};
    Graph *graph = host->graph;
    Node key = graph_constant(graph, (double)(XXH64(words, sizeof words, 0) >> 11U));
    int number = outline->draw_parameter;
    Node share = graph_apply(graph, OPERATION_RANDOM, key,
                             number < 0 ? NODE_ZERO : graph_parameter(graph, number), NODE_ZERO);
    for (int local = 0; local < frame->open_locals; local += 2) {
        Node second = local + 1 < frame->open_locals ? host->locals[local + 1] : NODE_ZERO;
        share = graph_apply(graph, OPERATION_RANDOM, share, host->locals[local], second);
    }
    return share;
}

static bool is_within_limits(const Frame *frame) {
    const Outline *outline = frame->realm->outline;
    Place place = frame->formula->value->place;
    if (outline->building_depth > LIMIT_BUILDING_DEPTH) {
        return report_error(
            outline->report, place,
            "functions, elements and reductions are nested deeper than the limit of %d",
            LIMIT_BUILDING_DEPTH);
    }
    /* What is typed out in full is limited by its length. */
    size_t typed = 2 * outline->expression_bytes + (size_t)outline->symbol_count;
    return ((size_t)frame->host.graph->count <= typed + (size_t)frame->realm->node_limit &&
            outline->building_steps <= LIMIT_BUILDING_STEPS) ||
           report_error(outline->report, place,
                        "written out, this passes the limit of %d operations%s",
                        frame->realm->node_limit,
                        outline->has_indices
                            ? "; a sum takes far fewer if each term is a coefficient, times a part "
                              "in the summed index alone, times a part without it"
                            : "");
}

static Node run(Frame *frame, Span span) {
    Outline *outline = frame->realm->outline;
    outline->building_depth++;
    outline->building_steps += (size_t)(span.end - span.first);
    Node node = is_within_limits(frame)
                    ? expression_run(frame->formula->expression, span, &frame->host)
                    : NODE_NONE;
    outline->building_depth--;
    return node;
}

/* Takes one more value of the index into `total`, which is NODE_NONE before the first. */
static bool accumulate(Frame *frame, const Reduction *reduction, Node *total) {
    Graph *graph = frame->host.graph;
    Span condition = reduction->condition;
    Node test = condition.first < condition.end ? run(frame, condition) : NODE_ONE;
    double known = test == NODE_NONE ? 0 : realm_known(frame->realm, test);
    if (known == 0) {
        return test != NODE_NONE;
    }
    Node term = run(frame, reduction->body);
    if (term == NODE_NONE) {
        return false;
    }
    if (isnan(known)) {
        term = switch_if(graph, test, term, graph_constant(graph, reduction->function->identity));
    }
    *total = *total == NODE_NONE ? term : reduction->function->binary(graph, *total, term);
    return true;
}

static Node write_out(Frame *frame, const Reduction *reduction) {
    Graph *graph = frame->host.graph;
    int size = frame->formula->referents[reduction->mention].symbol->size;
    Node total = NODE_NONE;
    bool is_good = true;
    frame->open_locals++;
    for (int subscript = 1; is_good && subscript <= size; subscript++) {
        frame->host.locals[reduction->local] = graph_constant(graph, subscript);
        is_good = accumulate(frame, reduction, &total);
    }
    frame->open_locals--;
    if (!is_good) {
        return NODE_NONE;
    }
    return total == NODE_NONE ? graph_constant(graph, reduction->function->identity) : total;
}

ReductionMemo *frame_memo(const Frame *frame, int reduction) {
    const Expression *expression = frame->formula->expression;
    const Reduction *own = &expression->reductions[reduction];
    ReductionMemo *memo = &frame->formula->memos[reduction];
    if (memo->is_used) {
        return memo;
    }
    Arena *arena = &frame->realm->outline->report->arena;
    memo->is_used = arena_allocate(arena, expression->local_count, sizeof(bool));
    memo->locals = arena_allocate(arena, expression->local_count, sizeof(Node));
    for (int place = own->condition.first; place < own->body.end; place++) {
        ExpressionStep step = expression->steps[place];
        if (step.kind == STEP_LOCAL) {
            memo->is_used[step.index] = true;
        } else if (step.kind == STEP_FUNCTION && step.function->kind == FUNCTION_DRAW) {
            memset(memo->is_used, true, (size_t)own->local);
        }
    }
    return memo;
}

/* A total that every species shares is written out once. */
static Node host_reduce(ExpressionHost *host, int reduction) {
    Frame *frame = (Frame *)host;
    Node result = NODE_NONE;
    if (frame->realm->reduce && frame->realm->reduce(frame, reduction, &result)) {
        return result;
    }
    const Reduction *own = &frame->formula->expression->reductions[reduction];
    ReductionMemo *memo = frame_memo(frame, reduction);
    bool is_same = memo->realm == frame->realm && memo->result != NODE_NONE;
    for (int local = 0; is_same && local < own->local; local++) {
        is_same = !memo->is_used[local] || memo->locals[local] == host->locals[local];
    }
    if (!is_same) {
        memo->result = write_out(frame, own);
        memo->realm = frame->realm;
        memcpy(memo->locals, host->locals, (size_t)own->local * sizeof(Node));
    }
    return memo->result;
}

Node frame_build_span(Realm *realm, const SweepFormula *formula, Span span, const Node *locals,
                      int count) {
    Node *own = memory_allocate(formula->expression->local_count, sizeof(Node));
    for (int local = 0; local < count; local++) {
        own[local] = locals[local];
    }
    Frame frame = {{host_name, host_reduce, host_uniform, host_known, realm->graph, own},
                   realm,
                   formula,
                   count};
    Node node = run(&frame, span);
    free(own);
    return node;
}

Node frame_build(Realm *realm, const SweepFormula *formula, const Node *locals) {
    if (!formula->expression) {
        return graph_constant(realm->graph, formula->number);
    }
    return frame_build_span(realm, formula, (Span){0, formula->expression->step_count}, locals,
                            formula->heading.count);
}

Node frame_build_at(Realm *realm, const SweepFormula *formula, const int *subscripts) {
    Node locals[2 * LIMIT_SUBSCRIPTS] = {0}; /* an event adds its own to those of a key */
    for (int part = 0; part < formula->heading.count; part++) {
        locals[part] = graph_constant(realm->graph, subscripts[part]);
    }
    return frame_build(realm, formula, locals);
}
