/* Says what was most likely meant where an expression breaks off. All of these return false. */
#ifndef ECOSWEEP_MODEL_SYNTAX_ADVICE_H
#define ECOSWEEP_MODEL_SYNTAX_ADVICE_H

#include "model/syntax/parser.h"

/* `name` is the present token, and is no function or array. */
bool advise_on_call(Parser *parser, const char *name, Token bracket);

/* `name`, at `offset`, opens a reduction and is no index. */
bool advise_on_index(Parser *parser, const Function *reduction, const char *name, size_t offset);

bool advise_on_operand(Parser *parser);
bool advise_on_operator(Parser *parser);
bool advise_on_character(Parser *parser);

#endif
