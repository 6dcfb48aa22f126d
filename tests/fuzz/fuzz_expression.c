/* Any bytes as an expression: a fault lies within the text, and anything else builds. */
#include "fuzz.h"

#include "base/memory.h"
#include "base/text.h"
#include "model/syntax/parse.h"

#include <string.h>

static void build(const Expression *expression, size_t length) {
    Graph *graph = graph_create();
    Node *named = memory_allocate(expression->mention_count, sizeof(Node));
    for (int place = 0; place < expression->mention_count; place++) {
        const Mention *mention = &expression->mentions[place];
        fuzz_refute(mention->offset < length ? NULL : "a name lies outside the text");
        named[place] = graph_variable(graph, (unsigned char)mention->key[0]);
    }
    Node root = expression_build(expression, graph, named);
    fuzz_refute(root >= 0 && root < graph->count ? NULL : "the result is no node");
    free(named);
    graph_destroy(graph);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    size_t length = strnlen((const char *)data, size);
    char *text = text_format("%.*s", (int)length, (const char *)data);
    text = memory_resize(text, length + 1, 1); /* so that a read past its end is caught */
    ExpressionFault fault = {0};
    Expression *expression = expression_parse(text, &fault);
    if (expression) {
        build(expression, length);
    } else {
        fuzz_refute(*fault.cause && fault.offset <= length ? NULL
                                                           : "a fault has no cause or place");
    }
    expression_destroy(expression);
    free(text);
    return 0;
}
