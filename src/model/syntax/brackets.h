/* Brackets, and the calls, subscripts and reductions that they hold. Each function takes the
 * present token, and returns false on a fault. */
#ifndef ECOSWEEP_MODEL_SYNTAX_BRACKETS_H
#define ECOSWEEP_MODEL_SYNTAX_BRACKETS_H

#include "model/syntax/parser.h"

bool brackets_open(Parser *parser);
bool brackets_open_call(Parser *parser); /* at a name that a bracket follows */
bool brackets_take_comma(Parser *parser);
bool brackets_close(Parser *parser);

#endif
