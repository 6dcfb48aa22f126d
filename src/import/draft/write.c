#include "import/draft/write.h"

#include "import/draft/naming.h"
#include "import/draft/page.h"
#include "import/draft/print.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    Draft *draft;
    Text page;
    const char *pi;
    const char *title; /* of the section, until its first line is written */
} Writer;

static void append_tree(Writer *writer, Text *text, const Tree *tree,
                        const char *const *arguments) {
    text_append_bytes(text, "", 0);
    print_tree(&(Printer){writer->draft, text, writer->pi, arguments}, tree);
}

static void write_title(Writer *writer) {
    if (writer->title) {
        text_append(&writer->page, "\n%s:\n", writer->title);
    }
    writer->title = NULL;
}

static void write_line(Writer *writer, const char *lead, const char *key, const Tree *tree,
                       const char *comment) {
    Text formula = {0};
    append_tree(writer, &formula, tree, NULL);
    write_title(writer);
    page_formula(&writer->page, lead, key, formula.bytes, comment);
    free(formula.bytes);
}

static void write_function(Writer *writer, const Entry *function) {
    Text head = {0};
    text_append(&head, "%s(", function->name);
    for (int place = 0; place < function->argument_count; place++) {
        text_append(&head, "%s%s", place ? ", " : "", function->arguments[place]);
    }
    text_append(&head, ")");
    Text body = {0};
    if (function->value) {
        append_tree(writer, &body, function->value, function->arguments);
    }
    page_formula(&writer->page, "  ", head.bytes, body.bytes ? body.bytes : function->formula,
                 function->comment);
    free(body.bytes);
    free(head.bytes);
}

static void write_entries(Writer *writer, EntryKind kind) {
    for (const Entry *entry = writer->draft->entries; entry; entry = entry->next) {
        if (entry->kind != kind) {
            continue;
        }
        writer->draft->offset = entry->offset;
        write_title(writer);
        page_comment(&writer->page, 2, entry->heading);
        if (kind == ENTRY_FUNCTION) {
            write_function(writer, entry);
        } else {
            write_line(writer, "  ", entry->name, entry->value, entry->comment);
        }
    }
}

static void write_variables(Writer *writer, const char *title, bool of_periods) {
    writer->title = title;
    for (const Entry *entry = writer->draft->entries; entry; entry = entry->next) {
        const Tree *tree = of_periods ? entry->period : entry->start;
        if (entry->kind == ENTRY_VARIABLE && tree) {
            write_line(writer, "  ", entry->name, tree, NULL);
        }
    }
}

static void write_times(Writer *writer, const Event *event) {
    if (event->time_count == 1) {
        write_line(writer, "  - ", "at", event->times[0], event->comment);
        return;
    }
    page_comment(&writer->page, 2, event->comment);
    text_append(&writer->page, "  - at:\n");
    for (int place = 0; place < event->time_count; place++) {
        text_append(&writer->page, "      - ");
        append_tree(writer, &writer->page, event->times[place], NULL);
        text_append(&writer->page, "\n");
    }
}

static void write_events(Writer *writer) {
    writer->title = "events";
    for (const Event *event = writer->draft->events; event; event = event->next) {
        write_title(writer);
        if (event->time_count) {
            write_times(writer, event);
        } else {
            write_line(writer, "  - ", "when", event->condition, event->comment);
            text_append(&writer->page, "%s", event->fires_at_start ? "" : "    at_start: false\n");
        }
        text_append(&writer->page, "    set:\n");
        for (int place = 0; place < event->assignment_count; place++) {
            Assignment assignment = event->assignments[place];
            write_line(writer, "      ", assignment.variable->name, assignment.value, NULL);
        }
    }
}

static bool is_not_finite(const Tree *tree) {
    double number = 0;
    return tree_is_number(tree, &number) && !isfinite(number);
}

/* A sweep needs a variable, and only a definition may be infinite. */
static void fit_the_language(Draft *draft) {
    bool has_variable = false;
    for (Entry *entry = draft->entries; entry; entry = entry->next) {
        has_variable |= entry->kind == ENTRY_VARIABLE;
        if (entry->kind == ENTRY_PARAMETER && is_not_finite(entry->value)) {
            entry->kind = ENTRY_DEFINITION;
        } else if (entry->kind == ENTRY_VARIABLE && is_not_finite(entry->start)) {
            draft_refuse(draft, entry->offset, "the start of '%s' is not a finite number",
                         entry->name);
        }
    }
    if (!has_variable) {
        Entry *entry = draft_add_made_up(draft, ENTRY_VARIABLE, "placeholder", 0);
        entry->value = entry->start = tree_number(draft, 0);
        entry->comment = "the model has no variable, and a sweep needs one";
    }
}

const char *write_sweep(Draft *draft) {
    fit_the_language(draft);
    naming_settle(draft);
    Writer writer = {.draft = draft, .pi = "pi"};
    for (const Entry *entry = draft->entries; entry; entry = entry->next) {
        writer.pi = strcmp(entry->name, "pi") == 0 ? "π" : writer.pi;
    }
    page_comment(&writer.page, 0, draft_format(draft, "Converted from %s.", draft->file_name));
    if (draft->notes && *draft->notes) {
        page_comment(&writer.page, 0, draft_format(draft, "\n%s", draft->notes));
    }
    if (draft->description) {
        text_append(&writer.page, "\n");
        page_quoted(&writer.page, "description", draft->description);
    }
    writer.title = draft->is_map ? "next" : "equations";
    write_entries(&writer, ENTRY_VARIABLE);
    writer.title = "define";
    write_entries(&writer, ENTRY_FUNCTION);
    write_entries(&writer, ENTRY_DEFINITION);
    writer.title = "parameters";
    write_entries(&writer, ENTRY_PARAMETER);
    write_variables(&writer, "initial", false);
    write_variables(&writer, "phases", true);
    write_events(&writer);
    return arena_adopt(&draft->arena, writer.page.bytes);
}
