#include "import/sbml/notes.h"

#include "base/text.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum {
    /* Enough for a title, a citation and the start of an abstract. */
    MODEL_NOTES_BYTES = 1200,
    ELEMENT_NOTES_BYTES = 160,
};

static void end_paragraph(Text *text) {
    while (text->length && text->bytes[text->length - 1] == ' ') {
        text->bytes[--text->length] = '\0';
    }
    text_append_bytes(text, "\n", text->length && text->bytes[text->length - 1] != '\n');
}

static void append_words(Text *text, const char *words) {
    for (; words && *words; words++) {
        if (!isspace((unsigned char)*words)) {
            text_append_bytes(text, words, 1);
        } else if (text->length && !strchr(" \n", text->bytes[text->length - 1])) {
            text_append_bytes(text, " ", 1);
        }
    }
}

/* The words of some XHTML, with a line for each paragraph. */
static void append_prose(Text *text, const XMLNode_t *node) {
    static const char *const unseen[] = {"head", "style", "script", NULL};
    static const char *const blocks[] = {"p",  "div", "br", "li",  "tr",
                                         "h1", "h2",  "h3", "pre", NULL};
    const char *name = libsbml.XMLNode_getName(node);
    if (name && names_find_any_case(unseen, name) >= 0) {
        return;
    }
    append_words(text, libsbml.XMLNode_getCharacters(node));
    for (unsigned child = 0; child < libsbml.XMLNode_getNumChildren(node); child++) {
        append_prose(text, libsbml.XMLNode_getChild(node, (int)child));
    }
    if (name && names_find_any_case(blocks, name) >= 0) {
        end_paragraph(text);
    }
}

/* At most about `limit` bytes of an element's notes, or NULL. */
static const char *prose_of(Draft *draft, void *element, size_t limit) {
    const XMLNode_t *notes = libsbml.SBase_getNotes(element);
    Text text = {0};
    if (notes) {
        append_prose(&text, notes);
    }
    size_t length = text.length;
    if (length > limit) {
        for (length = limit; length && !strchr(" \n", text.bytes[length]);) {
            length--;
        }
    }
    while (length && strchr(" \n", text.bytes[length - 1])) {
        length--;
    }
    const char *prose = length ? draft_format(draft, "%.*s%s", (int)length, text.bytes,
                                              text.length > limit ? " ..." : "")
                               : NULL;
    free(text.bytes);
    return prose;
}

void notes_describe_model(Reading *reading) {
    const char *name = libsbml.Model_getName(reading->model);
    reading->draft->description = name && *name ? draft_format(reading->draft, "%s", name) : NULL;
    reading->draft->notes = prose_of(reading->draft, reading->model, MODEL_NOTES_BYTES);
}

const char *notes_join(Draft *draft, const char *first, const char *second) {
    if (first && second) {
        return draft_format(draft, "%s; %s", first, second);
    }
    return first ? first : second;
}

const char *notes_comment(Reading *reading, void *element, const char *id) {
    Draft *draft = reading->draft;
    const char *name = libsbml.SBase_getName(element);
    bool says_more = name && *name && !(id && strcmp(name, id) == 0);
    return notes_join(draft, says_more ? draft_format(draft, "%s", name) : NULL,
                      prose_of(draft, element, ELEMENT_NOTES_BYTES));
}
