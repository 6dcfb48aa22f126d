#include "model/syntax/expression.h"

#include "base/memory.h"

#include <math.h>
#include <stdlib.h>

void expression_destroy(Expression *expression) {
    if (expression) {
        for (int place = 0; place < expression->mention_count; place++) {
            free(expression->mentions[place].key);
        }
        free(expression->mentions);
        free(expression->reductions);
        free(expression->steps);
        free(expression);
    }
}

/* Whether the branch of an `if` that starts here can never be taken. A condition that is known
 * becomes a constant, so that the `if` itself goes too. */
static bool is_dropped(ExpressionHost *host, Node *condition, int branch) {
    double value = host->known ? host->known(host, *condition) : NAN;
    if (isnan(value)) {
        return false;
    }
    *condition = value != 0 ? NODE_ONE : NODE_ZERO;
    return (value != 0) != (branch == 1);
}

static Node apply(ExpressionHost *host, ExpressionStep step, Node *arguments) {
    if (step.function->kind == FUNCTION_DRAW) {
        arguments[step.count] = host->uniform ? host->uniform(host, step.index) : NODE_NONE;
        if (arguments[step.count++] == NODE_NONE) {
            return NODE_NONE;
        }
    }
    return function_build(step.function, host->graph, arguments, step.count);
}

static Node value_of(ExpressionHost *host, ExpressionStep step, Node *arguments) {
    switch (step.kind) {
    case STEP_NUMBER:
        return graph_constant(host->graph, step.number);
    case STEP_NAME:
        return host->name(host, step.index, arguments, step.count);
    case STEP_LOCAL:
        return host->locals ? host->locals[step.index] : NODE_NONE;
    case STEP_REDUCTION:
        return host->reduce ? host->reduce(host, step.index) : NODE_NONE;
    default:
        return apply(host, step, arguments);
    }
}

Node expression_run(const Expression *expression, Span span, ExpressionHost *host) {
    Node *stack = memory_allocate((size_t)(span.end - span.first) + 1, sizeof(Node));
    int depth = 0;
    Node result = NODE_ZERO;
    for (int place = span.first; place < span.end && result != NODE_NONE;) {
        ExpressionStep step = expression->steps[place++];
        if (step.kind != STEP_BRANCH) {
            depth -= step.count;
            result = value_of(host, step, &stack[depth]);
            stack[depth++] = result;
            place =
                step.kind == STEP_REDUCTION ? expression->reductions[step.index].body.end : place;
        } else if (is_dropped(host, &stack[depth - step.count], step.count)) {
            stack[depth++] = NODE_ZERO;
            place = step.index;
        }
    }
    free(stack);
    return result;
}

typedef struct {
    ExpressionHost host;
    const Node *named;
} ListHost;

static Node listed_name(ExpressionHost *host, int mention, const Node *arguments, int count) {
    (void)arguments;
    (void)count;
    return ((ListHost *)host)->named[mention];
}

Node expression_build(const Expression *expression, Graph *graph, const Node *named) {
    ListHost list = {{.name = listed_name, .graph = graph}, named};
    return expression_run(expression, (Span){0, expression->step_count}, &list.host);
}
