#include "model/syntax/advice.h"

#include "base/names.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

static const char *nearest_word(const Parser *parser, const char *name, WordKind kind) {
    const Vocabulary *vocabulary = parser->vocabulary;
    return vocabulary->nearest ? vocabulary->nearest(vocabulary->context, name, kind) : NULL;
}

static const char *nearest_function(const Parser *parser, const char *name) {
    static const char *const foreign[][2] = {
        {"ifelse", "if"},    {"where", "if"},      {"piecewise", "if"}, {"heaviside", "step"},
        {"heav", "step"},    {"sgn", "sign"},      {"ceiling", "ceil"}, {"fmod", "mod"},
        {"arcsin", "asin"},  {"arccos", "acos"},   {"arctan", "atan"},  {"product", "prod"},
        {"rnorm", "normal"}, {"runif", "uniform"},
    };
    for (size_t place = 0; place < sizeof foreign / sizeof *foreign; place++) {
        if (strcasecmp(foreign[place][0], name) == 0) {
            return foreign[place][1];
        }
    }
    Nearest nearest = {.typed = name};
    const char *own = nearest_word(parser, name, WORD_FUNCTION);
    if (own) {
        return own;
    }
    for (const Function *function = functions; function->name; function++) {
        nearest_consider(&nearest, function->name);
    }
    return nearest.name;
}

static bool advise_on_array(Parser *parser, const char *name) {
    const char *nearest = nearest_word(parser, name, WORD_ARRAY);
    if (nearest) {
        return parser_fail(parser, parser->token.start, "unknown array '%s'; did you mean '%s'?",
                           name, nearest);
    }
    return parser_fail(parser, parser->token.start,
                       "'%s' has no subscripts: declare it with them, as '%s[i]', or write '%s*[' "
                       "for a product",
                       name, name, name);
}

bool advise_on_call(Parser *parser, const char *name, Token bracket) {
    Token argument = parser_after(parser, bracket);
    if (argument.end == argument.start + 1 && parser->text[argument.start] == 't' &&
        sign_closes(parser_after(parser, argument).sign)) {
        return parser_fail(parser, bracket.start,
                           "write '%s' without '(t)', or '%s*t' for a product", name, name);
    }
    if (bracket.sign == '[' && parser->vocabulary->has_indices) {
        return advise_on_array(parser, name);
    }
    const char *nearest = nearest_function(parser, name);
    if (nearest && strlen(name) > 2) {
        return parser_fail(parser, parser->token.start,
                           "unknown function '%s'; did you mean '%s'? For a product, write '%s*%c'",
                           name, nearest, name, bracket.sign);
    }
    return parser_fail(
        parser, bracket.start,
        "missing '*' after '%s', which is not a function: write '%s*%c' for a product", name, name,
        bracket.sign);
}

bool advise_on_index(Parser *parser, const Function *reduction, const char *name, size_t offset) {
    bool is_extreme = reduction->name[0] == 'm';
    return parser_fail(parser, offset,
                       "'%s' runs over an index, as in %s(j, N[j]), and '%s' is not under "
                       "'indices'%s%.*s%s",
                       reduction->name, reduction->name, name,
                       is_extreme ? "; for a few values, write " : "", is_extreme ? 3 : 0,
                       reduction->name, is_extreme ? "(a, b)" : "");
}

bool advise_on_operand(Parser *parser) {
    if (parser->token.kind != TOKEN_END) {
        return parser_fail(parser, parser->token.start,
                           "expected a number, a name or '(' before '%.*s'%s",
                           QUOTE(parser, parser->token),
                           parser->previous.sign == '<' && parser->token.sign == '>'
                               ? "; 'not equal' is written !="
                               : "");
    }
    if (parser->previous.kind == TOKEN_END) {
        return parser_fail(parser, 0, "the expression is empty");
    }
    return parser_fail(parser, parser->previous.start,
                       sign_opens(parser->previous.sign)
                           ? "unclosed bracket: nothing follows '%.*s'"
                           : "the expression ends after '%.*s'",
                       QUOTE(parser, parser->previous));
}

bool advise_on_operator(Parser *parser) {
    Token before = parser->previous;
    Token token = parser->token;
    char *name = token_key(parser->text + before.start, before.end - before.start);
    const Function *function = before.kind == TOKEN_NAME ? function_find(name) : NULL;
    free(name);
    if (function && function->kind == FUNCTION_CHOICE) {
        return parser_fail(parser, token.start, "'if' needs brackets: write if(condition, a, b)");
    }
    if (function) {
        return parser_fail(parser, token.start, "'%.*s' needs brackets: write %.*s(%.*s)",
                           QUOTE(parser, before), QUOTE(parser, before), QUOTE(parser, token));
    }
    if (before.kind == TOKEN_NUMBER && token.kind == TOKEN_NUMBER) {
        return parser_fail(
            parser, token.start,
            "two numbers in a row, '%.*s' and '%.*s': an operator such as '*' is missing",
            QUOTE(parser, before), QUOTE(parser, token));
    }
    bool is_subscript = before.sign == ']' && token.sign == '[' && parser->vocabulary->has_indices;
    return parser_fail(parser, token.start, "missing '*' between '%.*s' and '%.*s'%s",
                       QUOTE(parser, before), QUOTE(parser, token),
                       is_subscript ? "; subscripts share one bracket, as in a[i,j]" : "");
}

bool advise_on_character(Parser *parser) {
    static const char *const advice[][2] = {
        {"=<", "; write <="},
        {"=>", "; write >="},
        {"=", "; write == to compare, or give only the right-hand side"},
        {"\\", "; write LaTeX as plain text, such as a/(b + x)"},
        {"&", "; write 'and'"},
        {"||", "; write 'or'"},
        {"|", "; write abs(...), or 'or'"},
        {"!", "; write 'not'"},
        {"?", "; write if(condition, a, b)"},
        {"√", "; write sqrt(...)"},
        {"%", "; write a share as a plain number, or a remainder as mod(a, b)"},
        {".", "; a product takes '*'"},
        {":", "; a range is {from: 0, to: 1, points: 11}"},
    };
    Token token = parser->token;
    const char *hint = "";
    for (size_t place = 0; !*hint && place < sizeof advice / sizeof *advice; place++) {
        if (strncmp(parser->text + token.start, advice[place][0], strlen(advice[place][0])) == 0) {
            hint = advice[place][1];
        }
    }
    return parser_fail(parser, token.start, "'%.*s' has no meaning in an expression%s",
                       QUOTE(parser, token), hint);
}
