/* From the text of an expression to its steps, so that the caller can look the names up and order
 * its expressions before it builds them. It takes linear time and never recurses. */
#ifndef ECOSWEEP_MODEL_SYNTAX_PARSE_H
#define ECOSWEEP_MODEL_SYNTAX_PARSE_H

#include "model/syntax/expression.h"
#include "model/syntax/vocabulary.h"

/* NULL, with `fault` filled, if the text is no expression. */
Expression *expression_parse_with(const char *text, const Vocabulary *vocabulary,
                                  ExpressionFault *fault);

/* For a model with no functions or arrays of its own. */
Expression *expression_parse(const char *text, ExpressionFault *fault);

#endif
