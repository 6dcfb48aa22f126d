#include "import/draft/page.h"

#include "base/names.h"

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <utf8proc.h>

enum {
    PAGE_WIDTH = 100,
    COMMENT_COLUMN = 40,
    CONTINUATION_INDENT = 4,
    LONGEST_PLAIN_KEY = 1000, /* YAML allows 1024 characters before a colon */
};

static bool is_visible(int32_t character) {
    utf8proc_category_t category = utf8proc_category(character);
    return category != UTF8PROC_CATEGORY_CN && category < UTF8PROC_CATEGORY_ZS;
}

/* The words of `length` bytes, with one space between them. Free it. */
static char *words_of(const char *text, size_t length) {
    Text words = {0};
    text_append_bytes(&words, "", 0);
    bool has_gap = false;
    for (size_t offset = 0; offset < length;) {
        int32_t character = 0;
        utf8proc_ssize_t size = utf8proc_iterate((const uint8_t *)text + offset,
                                                 (utf8proc_ssize_t)(length - offset), &character);
        bool is_kept = size > 0 && is_visible(character);
        if (is_kept) {
            text_append_bytes(&words, " ", has_gap && words.length);
            text_append_bytes(&words, text + offset, (size_t)size);
        }
        has_gap = !is_kept;
        offset += size > 0 ? (size_t)size : 1;
    }
    return words.bytes;
}

/* A line ends only at a space, and never just before a lone operator. */
static size_t unbroken_length(const char *text) {
    size_t length = strcspn(text, " ");
    while (text[length] && strchr("+-<>=!/", text[length + 1]) && text[length + 1]) {
        length += 1 + strcspn(text + length + 1, " ");
    }
    return length;
}

/* Goes on from `column`, and starts each further line with `indent` spaces and `mark`. */
static void append_wrapped(Text *page, const char *words, size_t column, int indent,
                           const char *mark) {
    for (const char *word = words; *word;) {
        size_t length = unbroken_length(word);
        if (word != words && column + 1 + length > PAGE_WIDTH) {
            text_append(page, "\n%*s%s", indent, "", mark);
            column = (size_t)indent + strlen(mark);
        }
        text_append(page, " ");
        text_append_bytes(page, word, length);
        column += 1 + length;
        word += length + (word[length] == ' ');
    }
}

void page_comment(Text *page, int indent, const char *comment) {
    for (const char *line = comment; line && *line;) {
        size_t length = strcspn(line, "\n");
        char *words = words_of(line, length);
        text_append(page, "%*s#", indent, "");
        append_wrapped(page, words, (size_t)indent + 1, indent, "#");
        text_append(page, "\n");
        free(words);
        line += length + (line[length] == '\n');
    }
}

void page_quoted(Text *page, const char *key, const char *text) {
    char *words = words_of(text, strlen(text));
    text_append(page, "%s: \"", key);
    for (const char *letter = words; *letter; letter++) {
        text_append_bytes(page, "\\", *letter == '"' || *letter == '\\');
        text_append_bytes(page, letter, 1);
    }
    text_append(page, "\"\n");
    free(words);
}

static const char *quote_for(const char *scalar) {
    static const char *const typed[] = {"yes", "no", "on", "off", "true", "false", "null", NULL};
    return names_find_any_case(typed, scalar) >= 0 ? "'" : "";
}

void page_formula(Text *page, const char *lead, const char *key, const char *formula,
                  const char *comment) {
    int indent = (int)strlen(lead);
    char *words = comment ? words_of(comment, strlen(comment)) : text_format("%s", "");
    char *head = strlen(key) > LONGEST_PLAIN_KEY
                     ? text_format("%s? %s\n%*s:", lead, key, indent, "")
                     : text_format("%s%s%s%s:", lead, quote_for(key), key, quote_for(key));
    char *value = text_format("%s%s%s", quote_for(formula), formula, quote_for(formula));
    size_t width = strlen(head) + 1 + strlen(value);
    size_t gap = width + 2 < COMMENT_COLUMN ? COMMENT_COLUMN - width : 2;
    bool is_beside = *words && width + gap + 2 + strlen(words) <= PAGE_WIDTH;
    page_comment(page, (int)strspn(lead, " "), is_beside ? NULL : words);
    text_append(page, "%s", head);
    append_wrapped(page, value, strlen(head), indent + CONTINUATION_INDENT - 1, "");
    if (is_beside) {
        text_append(page, "%*s# %s", (int)gap, "", words);
    }
    text_append(page, "\n");
    free(value);
    free(head);
    free(words);
}
