#include "cli/output/terminal.h"

#include "base/text.h"
#include "cli/output/launcher.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>
#include <utf8proc.h>

enum {
    DEFAULT_COLUMNS = 80,
    MOST_COLUMNS = 10000,
    ESCAPE_SIZE = 16,
};

/* One character of text, or one byte that is not UTF-8. */
typedef struct {
    size_t length;
    int width;
    char escape[ESCAPE_SIZE]; /* what is shown in its place, or empty */
} Glyph;

/* The marks that reorder text count too, since they can make a message say something else. */
static bool is_control(utf8proc_int32_t code) {
    bool reorders = (code >= 0x202A && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069);
    return reorders || (code != '\n' && utf8proc_category(code) == UTF8PROC_CATEGORY_CC);
}

static Glyph read_glyph(const char *text) {
    Glyph glyph = {.length = 1};
    utf8proc_int32_t code = 0;
    utf8proc_ssize_t length =
        utf8proc_iterate((const utf8proc_uint8_t *)text, (utf8proc_ssize_t)strnlen(text, 4), &code);
    if (length <= 0 || (length == 1 && is_control(code))) {
        glyph.width = snprintf(glyph.escape, ESCAPE_SIZE, "\\x%02x", (unsigned char)*text);
        return glyph;
    }
    glyph.length = (size_t)length;
    glyph.width = is_control(code) ? snprintf(glyph.escape, ESCAPE_SIZE, "\\u%04x", (unsigned)code)
                                   : utf8proc_charwidth(code);
    return glyph;
}

static void append_visible(Text *visible, const char *text) {
    while (*text) {
        Glyph glyph = read_glyph(text);
        if (glyph.escape[0]) {
            text_append(visible, "%s", glyph.escape);
        } else {
            text_append_bytes(visible, text, glyph.length);
        }
        text += glyph.length;
    }
}

/* In one write, so that the lines of several processes do not mix. */
__attribute__((format(printf, 4, 0))) static void print_between(FILE *stream, const char *before,
                                                                const char *after,
                                                                const char *format,
                                                                va_list arguments) {
    char *raw = NULL;
    if (vasprintf(&raw, format, arguments) < 0) {
        return;
    }
    Text visible = {0};
    text_append(&visible, "%s", before);
    append_visible(&visible, raw);
    text_append(&visible, "%s", after);
    fputs(visible.bytes, stream);
    free(raw);
    free(visible.bytes);
}

void terminal_print(FILE *stream, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    print_between(stream, "", "", format, arguments);
    va_end(arguments);
}

void terminal_warn(const char *format, ...) {
    if (!terminal_is_first_rank()) {
        return;
    }
    const char *label = terminal_has_colour(stderr) ? "\033[1;33mwarning:\033[0m " : "warning: ";
    va_list arguments;
    va_start(arguments, format);
    print_between(stderr, label, "\n", format, arguments);
    va_end(arguments);
}

void terminal_report(const Error *error) {
    if (!error->message[0] || !terminal_is_first_rank()) {
        return;
    }
    if (error->status != STATUS_STOPPED) {
        fputs(terminal_has_colour(stderr) ? "\033[1;31merror:\033[0m " : "error: ", stderr);
    }
    terminal_print(stderr, "%s\n", error->message);
}

/* What an MPI launcher numbered this process, or NULL. */
static const char *mpi_rank(void) {
    const char *rank = getenv("OMPI_COMM_WORLD_RANK");
    rank = rank ? rank : getenv("PMIX_RANK");
    return rank ? rank : getenv("PMI_RANK");
}

static bool is_later(const char *rank) {
    return rank && strtol(rank, NULL, 10) > 0;
}

bool terminal_is_later_mpi_rank(void) {
    return is_later(mpi_rank());
}

bool terminal_is_first_rank(void) {
    /* Slurm's number comes last: ranks that mpirun starts on one node all inherit the same. */
    return !is_later(mpi_rank() ? mpi_rank() : getenv("SLURM_PROCID"));
}

bool terminal_has_colour(FILE *stream) {
    const char *refusal = getenv("NO_COLOR");
    const char *kind = getenv("TERM");
    return launcher_reaches_terminal(fileno(stream)) && !(refusal && *refusal) &&
           !(kind && strcmp(kind, "dumb") == 0);
}

int terminal_columns(FILE *stream) {
    const char *setting = getenv("COLUMNS");
    long columns = setting ? strtol(setting, NULL, 10) : 0;
    struct winsize size = {0};
    if (columns <= 0 && ioctl(fileno(stream), TIOCGWINSZ, &size) == 0) {
        columns = size.ws_col;
    }
    return columns > 0 && columns <= MOST_COLUMNS ? (int)columns : DEFAULT_COLUMNS;
}

int terminal_text_width(const char *text) {
    int width = 0;
    while (*text) {
        Glyph glyph = read_glyph(text);
        width += glyph.width;
        text += glyph.length;
    }
    return width;
}
