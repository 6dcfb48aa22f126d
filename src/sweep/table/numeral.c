#include "sweep/table/numeral.h"

#include "base/text.h"
#include "model/syntax/token.h"

#include <stdlib.h>
#include <string.h>

static const char DIGITS[] = "0123456789";
static const char MARKS[MARK_COUNT] = {'.', ','};

enum {
    TYPOGRAPHIC_APOSTROPHE = 0x2019
};

static DecimalMark other_mark(DecimalMark mark) {
    return mark == MARK_POINT ? MARK_COMMA : MARK_POINT;
}

/* The size of a separator of thousands at `text`, or 0. */
static size_t separator_size(const char *text, DecimalMark mark) {
    size_t size = 0;
    int32_t character = *text ? token_character(text, &size) : 0;
    bool is_separator = character == MARKS[other_mark(mark)] || character == '\'' ||
                        character == TYPOGRAPHIC_APOSTROPHE || (size && token_is_blank(character));
    return is_separator ? size : 0;
}

/* Copies the whole part of a number without its separators, and returns what follows; or NULL if
 * the groups are wrong. The last has three digits, and others may have two, as in India. */
static const char *copy_whole_part(Text *plain, const char *text, DecimalMark mark,
                                   bool *is_grouped) {
    size_t length = strspn(text, DIGITS);
    bool may_go_on = length >= 1 && length <= 3 && *text != '0';
    text_append_bytes(plain, text, length);
    text += length;
    for (size_t size = 0; may_go_on && (size = separator_size(text, mark)) > 0;) {
        length = strspn(text + size, DIGITS);
        may_go_on = length == 2 || length == 3;
        *is_grouped = true;
        text_append_bytes(plain, text + size, length);
        text += size + length;
    }
    return *is_grouped && length != 3 ? NULL : text;
}

static bool read_with_mark(const char *text, DecimalMark mark, double *value, bool *is_grouped) {
    Text plain = {0};
    size_t sign = strcspn(text, "0123456789.,");
    text_append_bytes(&plain, text, sign);
    const char *rest = copy_whole_part(&plain, text + sign, mark, is_grouped);
    bool is_number =
        rest && !strchr(rest, MARKS[other_mark(mark)]) && !(*is_grouped && strpbrk(rest, "eEdD"));
    if (is_number) {
        bool has_mark = *rest == MARKS[mark];
        text_append(&plain, "%s%s", has_mark ? "." : "", rest + has_mark);
        is_number = token_read_number(plain.bytes, value);
    }
    free(plain.bytes);
    return is_number;
}

bool numeral_is_number(const char *text) {
    double value = 0;
    bool is_grouped[MARK_COUNT] = {false, false};
    return read_with_mark(text, MARK_POINT, &value, &is_grouped[MARK_POINT]) ||
           read_with_mark(text, MARK_COMMA, &value, &is_grouped[MARK_COMMA]);
}

static void note_first(CellPlace *first, CellPlace cell) {
    *first = first->place.source ? *first : cell;
}

static bool refuse_mixture(Report *report, CellPlace cell, CellPlace with_point,
                           CellPlace with_comma) {
    return report_error(report, cell.place,
                        "row %zu, column '%s': the table has numbers with a point (line %zu) and "
                        "with a comma (line %zu) that may both mark decimals; use one decimal mark "
                        "and no thousands separator",
                        cell.row, cell.column, place_line(with_point.place),
                        place_line(with_comma.place));
}

bool numerals_read(Numerals *numerals, Report *report, const char *text, CellPlace cell,
                   double values[MARK_COUNT]) {
    bool fits[MARK_COUNT];
    bool is_grouped[MARK_COUNT] = {false, false};
    for (int mark = 0; mark < MARK_COUNT; mark++) {
        fits[mark] = read_with_mark(text, (DecimalMark)mark, &values[mark], &is_grouped[mark]);
    }
    for (int mark = 0; mark < MARK_COUNT; mark++) {
        DecimalMark other = other_mark((DecimalMark)mark);
        if (fits[mark] && !fits[other]) {
            note_first(&numerals->needs[mark], cell);
            numerals->has_groups |= is_grouped[mark];
        } else if (fits[mark] && is_grouped[other] && !is_grouped[mark]) {
            note_first(&numerals->doubted[mark], cell);
            numerals->doubted_count[mark]++;
        }
    }
    if (!fits[MARK_POINT] && !fits[MARK_COMMA]) {
        return report_error(report, cell.place,
                            "row %zu, column '%s': '%.40s' is not a finite number", cell.row,
                            cell.column, text);
    }
    const CellPlace *needs = numerals->needs;
    return !needs[MARK_POINT].place.source || !needs[MARK_COMMA].place.source ||
           refuse_mixture(report, cell, needs[MARK_POINT], needs[MARK_COMMA]);
}

bool numerals_choose_mark(const Numerals *numerals, Report *report, bool has_semicolons,
                          DecimalMark *mark) {
    const size_t *doubts = numerals->doubted_count;
    if (!numerals->needs[MARK_POINT].place.source && !numerals->needs[MARK_COMMA].place.source) {
        *mark = doubts[MARK_COMMA] ? MARK_COMMA : MARK_POINT;
        return !doubts[MARK_COMMA] || (has_semicolons && !doubts[MARK_POINT]) ||
               report_error(report, numerals->doubted[MARK_COMMA].place,
                            "this comma may mark decimals or thousands; write the numbers with a "
                            "decimal point and no thousands separator");
    }
    *mark = numerals->needs[MARK_COMMA].place.source ? MARK_COMMA : MARK_POINT;
    /* A lone 1.234 among decimal commas may as well be a slip of the hand. */
    DecimalMark other = other_mark(*mark);
    bool may_be_slip = doubts[other] == 1 && !numerals->has_groups;
    CellPlace first[MARK_COUNT];
    first[*mark] = numerals->needs[*mark];
    first[other] = numerals->doubted[other];
    return !may_be_slip || (other == MARK_COMMA && !has_semicolons) ||
           refuse_mixture(report, first[other], first[MARK_POINT], first[MARK_COMMA]);
}
