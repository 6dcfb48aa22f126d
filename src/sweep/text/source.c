#include "sweep/text/source.h"

#include "base/memory.h"
#include "base/text.h"
#include "model/syntax/token.h"
#include "sweep/text/limits.h"

#include <errno.h>
#include <iconv.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    READ_SIZE = 16384,
    DOS_END_OF_FILE = 0x1a,
    BYTE_ORDER_MARK = 0xfeff,
};

typedef struct {
    const char *bytes;
    size_t length;
    const char *meaning;
} Signature;

static const Signature byte_order_marks[] = {
    {"\xff\xfe\0\0", 4, "UTF-32LE"}, {"\0\0\xfe\xff", 4, "UTF-32BE"}, {"\xff\xfe", 2, "UTF-16LE"},
    {"\xfe\xff", 2, "UTF-16BE"},     {"\xef\xbb\xbf", 3, "UTF-8"},    {0},
};

static const Signature other_formats[] = {
    {"\x89HDF", 4, "an HDF5 file, such as a result, where a text file is needed"},
    {"PK\3\4", 4, "a spreadsheet or ZIP archive; save it as CSV or plain text"},
    {"\xd0\xcf\x11\xe0", 4, "an Office document; save it as CSV or plain text"},
    {"\x1f\x8b", 2, "compressed; unpack it first"},
    {"{\\rtf", 5, "rich text; save it as plain text"},
    {0},
};

static const char *recognise(const Signature *signatures, const char *bytes, size_t length) {
    for (; signatures->bytes; signatures++) {
        if (length >= signatures->length &&
            memcmp(bytes, signatures->bytes, signatures->length) == 0) {
            return signatures->meaning;
        }
    }
    return NULL;
}

/* False at the first byte that does not fit the encoding; `text` then holds what came before. */
static bool convert(const char *encoding, const char *bytes, size_t length, Text *text) {
    text->length = 0;
    text_append_bytes(text, "", 0);
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1) {
        return false;
    }
    char *input = (char *)bytes;
    bool fits = true;
    while (length && fits) {
        char buffer[READ_SIZE];
        char *output = buffer;
        size_t room = sizeof buffer;
        fits = iconv(converter, &input, &length, &output, &room) != (size_t)-1 || errno == E2BIG;
        text_append_bytes(text, buffer, sizeof buffer - room);
    }
    iconv_close(converter);
    return fits;
}

static bool decode(const char *bytes, size_t length, Text *text) {
    const char *encoding = recognise(byte_order_marks, bytes, length);
    if (!encoding && length >= 2 && !bytes[0] != !bytes[1]) {
        encoding = bytes[0] ? "UTF-16LE" : "UTF-16BE";
    }
    return encoding ? convert(encoding, bytes, length, text)
                    : convert("UTF-8", bytes, length, text) ||
                          convert("WINDOWS-1252", bytes, length, text);
}

/* Drops byte-order marks and mends line ends, in place. False at a character that no text file
 * holds, where it cuts the text short. */
static bool tidy(Text *text) {
    size_t kept = 0;
    size_t size = 0;
    bool is_text = true;
    for (size_t offset = 0; offset < text->length && is_text; offset += size) {
        const char *here = text->bytes + offset;
        int32_t character = token_character(here, &size);
        if (character == '\r') {
            size_t returns = strspn(here, "\r");
            size = here[returns] == '\n' ? returns + 1 : returns;
            size_t lines = here[returns] == '\n' ? 1 : returns;
            memset(text->bytes + kept, '\n', lines);
            kept += lines;
        } else if (character == 0x85 || character == 0x2028 || character == 0x2029) {
            text->bytes[kept++] = '\n';
        } else if (character <= 0) {
            is_text = false;
        } else if (character != BYTE_ORDER_MARK &&
                   !(character == DOS_END_OF_FILE && offset + 1 == text->length)) {
            memmove(text->bytes + kept, here, size);
            kept += size;
        }
    }
    text->length = kept;
    text->bytes[kept] = '\0';
    return is_text;
}

/* Text copied from a web page may keep its Markdown fences. They become comments. */
static void mute_fences(Text *text) {
    for (size_t offset = 0; offset < text->length; offset++) {
        char *here = text->bytes + offset;
        if ((!offset || here[-1] == '\n') && strncmp(here, "```", 3) == 0) {
            *here = '#';
        }
    }
}

static bool fail_size(Report *report, const char *label, Place named_at) {
    return report_error(report, named_at, "%s is larger than the limit of %d MiB", label,
                        LIMIT_FILE_BYTES / MEBIBYTE);
}

Source *source_decode(Report *report, const char *bytes, size_t length, const char *label) {
    Source *source = arena_allocate(&report->arena, 1, sizeof *source);
    *source = (Source){.label = arena_text(&report->arena, label, strlen(label))};
    const char *format = recognise(other_formats, bytes, length);
    if (format) {
        report_error(report, (Place){0}, "%s is %s", label, format);
        return NULL;
    }
    if (length > LIMIT_FILE_BYTES) {
        fail_size(report, label, (Place){0});
        return NULL;
    }
    Text text = {0};
    bool decoded = decode(bytes, length, &text);
    bool is_text = tidy(&text);
    mute_fences(&text);
    source->text = arena_adopt(&report->arena, text.bytes);
    source->length = text.length;
    if (!decoded || !is_text) {
        report_error(report, (Place){source, source->length},
                     "this is not text in UTF-8, UTF-16 or Windows-1252; save the file as UTF-8");
        return NULL;
    }
    return source;
}

static bool read_bytes(Report *report, const char *path, Place named_at, struct stat *facts,
                       Text *bytes) {
    if (stat(path, facts) != 0) {
        return report_error(report, named_at, "cannot read %s: %s", path, strerror(errno));
    }
    if (S_ISDIR(facts->st_mode) || (named_at.source && !S_ISREG(facts->st_mode))) {
        return report_error(report, named_at, "cannot read %s: it is %s", path,
                            S_ISDIR(facts->st_mode) ? "a folder" : "not a regular file");
    }
    if (facts->st_size > LIMIT_FILE_BYTES) {
        return fail_size(report, path, named_at);
    }
    FILE *file = fopen(path, "rbe");
    if (!file) {
        return report_error(report, named_at, "cannot read %s: %s", path, strerror(errno));
    }
    do {
        char buffer[READ_SIZE];
        text_append_bytes(bytes, buffer, fread(buffer, 1, sizeof buffer, file));
    } while (!feof(file) && !ferror(file) && bytes->length <= LIMIT_FILE_BYTES);
    int cause = ferror(file) ? errno : 0;
    fclose(file);
    return !cause || report_error(report, named_at, "cannot read %s: %s", path, strerror(cause));
}

const Source *source_read(Report *report, const char *path, Place named_at) {
    Text bytes = {0};
    struct stat facts;
    Source *source = read_bytes(report, path, named_at, &facts, &bytes) && bytes.bytes
                         ? source_decode(report, bytes.bytes, bytes.length, path)
                         : NULL;
    if (source) {
        source->device = facts.st_dev;
        source->inode = facts.st_ino;
    }
    free(bytes.bytes);
    return source;
}

const char *source_path_beside(Report *report, const Source *source, const char *path) {
    const char *slash = path[0] == '/' ? NULL : strrchr(source->label, '/');
    int folder = slash ? (int)(slash - source->label) + 1 : 0;
    char *joined = arena_adopt(&report->arena, text_format("%.*s%s", folder, source->label, path));
    if (access(joined, F_OK) != 0) {
        /* It may have been written on Windows. */
        for (char *mark = joined + folder; (mark = strchr(mark, '\\'));) {
            *mark = '/';
        }
    }
    return joined;
}
