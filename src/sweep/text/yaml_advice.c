#include "sweep/text/yaml_advice.h"

#include "sweep/text/spacing.h"

#include <string.h>

typedef struct {
    const char *problem; /* part of libyaml's message */
    const char *context; /* likewise */
    bool at_context;     /* the cause is where the construct began, not where reading stopped */
    const char *cause;
} Advice;

static const Advice advice[] = {
    {"expected ',' or '}'", "", true,
     "unclosed bracket: this '{' needs a '}', or a ',' between its entries"},
    {"expected ',' or ']'", "", true,
     "unclosed bracket: this '[' needs a ']', or a ',' between its values"},
    {"unexpected end of stream", "quoted", true, "this quote is never closed"},
    {"unknown escape", "", false, "unknown escape after '\\'; put a path in single quotes"},
    {"expected ':'", "", true, "expected 'name: value' here, with a space after the colon"},
    {"mapping values are not allowed", "", false,
     "unexpected ':'; indent the entries of a section alike, give each its own line and a colon, "
     "and quote any text that holds ': '"},
    {"sequence entries are not allowed", "", false,
     "YAML takes '- ' for the start of a list; drop the space after the minus sign"},
    {"expected key", "", false,
     "expected a new entry here; indent the entries of a section alike, and quote a value that "
     "starts with a bracket or a quote and goes on after it"},
    {"node content", "flow", false, "a value is missing here, or a bracket before it is unclosed"},
    {"cannot start any token", "", false, "a value that starts with this character needs quotes"},
    {"", "alias", true, "a value cannot start with '*'"},
};

static Place place_of(Place start, yaml_mark_t mark) {
    Spacing spacing = spacing_start(start);
    return spacing_find(&spacing, mark.line, mark.column);
}

/* True where the parser stopped at the bracket of N[i], inside {...} or [...]. */
static bool is_at_subscript(Place place) {
    const char *here = place.source->text + place.offset;
    return *here == '[' && place.offset && !strchr(" \t\n,:[]{}", here[-1]);
}

bool yaml_advice_report(Report *report, Place start, const yaml_parser_t *parser) {
    const char *problem = parser->problem ? parser->problem : "it cannot be read";
    const char *context = parser->context ? parser->context : "";
    Place stop = place_of(start, parser->problem_mark);
    if (strstr(context, "flow") && is_at_subscript(stop)) {
        return report_error(report, stop,
                            "inside {...} or [...], YAML needs quotes around all that has a "
                            "subscript, as in {'N[i]': 1}");
    }
    for (size_t place = 0; place < sizeof advice / sizeof *advice; place++) {
        const Advice *known = &advice[place];
        if (strstr(problem, known->problem) && strstr(context, known->context)) {
            yaml_mark_t mark = known->at_context ? parser->context_mark : parser->problem_mark;
            return report_error(report, place_of(start, mark), "%s", known->cause);
        }
    }
    return report_error(report, place_of(start, parser->problem_mark), "not valid YAML: %s%s%s",
                        problem, *context ? " " : "", context);
}
