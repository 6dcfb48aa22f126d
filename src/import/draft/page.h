/* Lines of YAML, laid out for a person. Nothing that is passed in can break out of its place. */
#ifndef ECOSWEEP_IMPORT_DRAFT_PAGE_H
#define ECOSWEEP_IMPORT_DRAFT_PAGE_H

#include "base/text.h"

/* Any text, as whole lines of comment. NULL writes nothing. */
void page_comment(Text *page, int indent, const char *comment);

/* `key: "text"` at the margin. */
void page_quoted(Text *page, const char *key, const char *text);

/* `lead` is the indentation, with the dash of a list's item if need be. The key is a name or a
 * function's head, and the formula is in the sweep language. The comment may be NULL. */
void page_formula(Text *page, const char *lead, const char *key, const char *formula,
                  const char *comment);

#endif
