#include "model/syntax/token.h"

#include "base/text.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <utf8proc.h>

int32_t token_character(const char *text, size_t *size) {
    int32_t character = 0;
    utf8proc_ssize_t read = utf8proc_iterate((const uint8_t *)text, -1, &character);
    *size = read > 0 ? (size_t)read : 1;
    return read > 0 ? character : -1;
}

bool token_is_blank(int32_t character) {
    if (character < 0x80) {
        return character == ' ' || character == '\t' || character == '\n';
    }
    utf8proc_category_t category = utf8proc_category(character);
    return category == UTF8PROC_CATEGORY_ZS || category == UTF8PROC_CATEGORY_CF;
}

static char sign_of(int32_t character) {
    switch (character) {
    case U'−':
    case U'–':
    case U'—':
    case U'‐':
    case U'‑':
    case U'‒':
        return '-';
    case U'×':
    case U'·':
    case U'⋅':
    case U'∙':
    case U'•':
    case U'∗':
        return '*';
    case U'÷':
    case U'⁄':
    case U'∕':
        return '/';
    case U'ˆ':
        return '^';
    case U'≤':
    case U'⩽':
        return SIGN_AT_MOST;
    case U'≥':
    case U'⩾':
        return SIGN_AT_LEAST;
    case U'≠':
        return SIGN_UNEQUAL;
    default:
        return (char)(character > 0 && character < 0x80 && strchr("+-*/^<>,()[]{}", character)
                          ? character
                          : 0);
    }
}

static char sign_of_pair(const char *text) {
    static const struct {
        const char *pair;
        char sign;
    } pairs[] = {{"**", '^'},
                 {"<=", SIGN_AT_MOST},
                 {">=", SIGN_AT_LEAST},
                 {"==", SIGN_EQUAL},
                 {"!=", SIGN_UNEQUAL}};
    for (size_t place = 0; place < sizeof pairs / sizeof *pairs; place++) {
        if (text[0] == pairs[place].pair[0] && text[1] == pairs[place].pair[1]) {
            return pairs[place].sign;
        }
    }
    return 0;
}

static bool is_digit(int32_t character) {
    return character >= '0' && character <= '9';
}

static bool starts_name(int32_t character) {
    utf8proc_category_t category = utf8proc_category(character);
    return character == '_' || category == UTF8PROC_CATEGORY_LU ||
           category == UTF8PROC_CATEGORY_LL || category == UTF8PROC_CATEGORY_LT ||
           category == UTF8PROC_CATEGORY_LO;
}

static bool is_subscript(uint32_t character) {
    return (character >= U'₀' && character <= U'₉') || (character >= U'ₐ' && character <= U'ₜ') ||
           (character >= U'ᵢ' && character <= U'ᵪ') || character == U'ⱼ';
}

static bool continues_name(int32_t character) {
    utf8proc_category_t category = utf8proc_category(character);
    return starts_name(character) || is_digit(character) || is_subscript((uint32_t)character) ||
           category == UTF8PROC_CATEGORY_MN || category == UTF8PROC_CATEGORY_MC;
}

static size_t skip_while(const char *text, size_t offset, bool (*accepts)(int32_t)) {
    size_t size = 0;
    while (accepts(token_character(text + offset, &size))) {
        offset += size;
    }
    return offset;
}

/* Digits may be grouped, as in 2_000_000. */
static size_t copy_digits(const char *text, size_t offset, Text *plain) {
    for (;;) {
        size_t count = strspn(text + offset, "0123456789");
        text_append_bytes(plain, text + offset, count);
        offset += count;
        if (!count || text[offset] != '_' || !is_digit(text[offset + 1])) {
            return offset;
        }
        offset++;
    }
}

static void read_exponent(const char *text, bool has_point, Token *token, Text *plain) {
    char letter = text[token->end];
    if (!letter || !strchr("eEdD", letter)) {
        return;
    }
    size_t size = 0;
    char sign = sign_of(token_character(text + token->end + 1, &size));
    bool has_sign = sign == '+' || sign == '-';
    size_t digits = token->end + 1 + (has_sign ? size : 0);
    if (is_digit(text[digits])) {
        if (strchr("dD", letter) && !(has_sign && has_point)) {
            token->doubtful_exponent = token->end;
        }
        text_append_bytes(plain, sign == '-' ? "e-" : "e+", 2);
        token->end = copy_digits(text, digits, plain);
    }
}

static Token read_number(const char *text, Token token) {
    Text plain = {0};
    token.end = copy_digits(text, token.start, &plain);
    bool has_point = text[token.end] == '.';
    if (has_point) {
        text_append_bytes(&plain, ".", 1);
        token.end = copy_digits(text, token.end + 1, &plain);
    }
    bool is_zero = !strpbrk(plain.bytes, "123456789");
    read_exponent(text, has_point, &token, &plain);
    token.number = strtod(plain.bytes, NULL);
    bool fits = isfinite(token.number) && (token.number != 0 || is_zero);
    token.kind = fits ? TOKEN_NUMBER : TOKEN_OUT_OF_RANGE;
    free(plain.bytes);
    return token;
}

static int superscript_digit(int32_t character) {
    static const int32_t digits[] = {U'⁰', U'¹', U'²', U'³', U'⁴', U'⁵', U'⁶', U'⁷', U'⁸', U'⁹'};
    for (int digit = 0; digit < 10; digit++) {
        if (digits[digit] == character) {
            return digit;
        }
    }
    return -1;
}

/* Leaves the token as it is where there is no superscript. */
static Token read_superscript(const char *text, Token token) {
    size_t size = 0;
    int32_t first = token_character(text + token.start, &size);
    size_t offset = token.start + (first == U'⁻' || first == U'⁺' ? size : 0);
    for (int digit = 0; (digit = superscript_digit(token_character(text + offset, &size))) >= 0;) {
        offset += size;
        token.number = 10 * token.number + (first == U'⁻' ? -digit : digit);
        token.kind = isfinite(token.number) ? TOKEN_SUPERSCRIPT : TOKEN_OUT_OF_RANGE;
        token.end = offset;
    }
    return token;
}

Token token_read(const char *text, size_t offset) {
    size_t start = skip_while(text, offset, token_is_blank);
    size_t size = 0;
    int32_t first = token_character(text + start, &size);
    Token token = {.kind = TOKEN_UNKNOWN, .start = start, .end = start + size};
    if (!first) {
        return (Token){.kind = TOKEN_END, .start = start, .end = start};
    }
    if (is_digit(first) || (first == '.' && is_digit(text[start + 1]))) {
        return read_number(text, token);
    }
    if (starts_name(first)) {
        token.kind = TOKEN_NAME;
        token.end = skip_while(text, start, continues_name);
    } else if (sign_of_pair(text + start)) {
        token = (Token){.kind = TOKEN_SIGN, .start = start, .end = start + 2};
        token.sign = sign_of_pair(text + start);
    } else if (sign_of(first)) {
        token.kind = TOKEN_SIGN;
        token.sign = sign_of(first);
    } else {
        token = read_superscript(text, token);
    }
    return token;
}

bool token_read_number(const char *text, double *number) {
    Token token = token_read(text, 0);
    bool negative = token.sign == '-';
    if (negative || token.sign == '+') {
        token = token_read(text, token.end);
    }
    if (token.kind != TOKEN_NUMBER || token_read(text, token.end).kind != TOKEN_END) {
        return false;
    }
    *number = negative ? 0 - token.number : token.number;
    return true;
}

static char *normalise(const char *bytes, size_t length, utf8proc_option_t options) {
    uint8_t *mapped = NULL;
    utf8proc_ssize_t size = utf8proc_map((const uint8_t *)bytes, (utf8proc_ssize_t)length, &mapped,
                                         options | UTF8PROC_STABLE | UTF8PROC_COMPOSE);
    return size >= 0 ? (char *)mapped : text_format("%.*s", (int)length, bytes);
}

char *token_spelling(const char *bytes, size_t length) {
    return normalise(bytes, length, UTF8PROC_STABLE);
}

char *token_key(const char *bytes, size_t length) {
    return normalise(bytes, length, UTF8PROC_COMPAT);
}

bool token_same_name(const char *first, const char *second) {
    char *first_key = token_key(first, strlen(first));
    char *second_key = token_key(second, strlen(second));
    bool is_same = strcmp(first_key, second_key) == 0;
    free(first_key);
    free(second_key);
    return is_same;
}
