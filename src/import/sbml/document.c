#include "import/sbml/document.h"

#include "base/text.h"

#include <stdlib.h>
#include <string.h>

enum {
    /* libSBML reads elements by recursion. Real files nest a few dozen deep. */
    NESTING_LIMIT = 1000,
    LONGEST_MESSAGE = 400,
};

/* libSBML numbers its errors by subject. These subjects have no bearing on the dynamics. */
static bool is_harmless(const XMLError_t *error) {
    static const unsigned ranges[][2] = {
        {10307, 10309},     /* meta ids and ontology terms */
        {10311, 10313},     /* the names of units */
        {10401, 10599},     /* annotations and units */
        {10701, 10899},     /* ontology terms and notes */
        {20202, 20203},     /* lists that are out of order, or empty */
        {20401, 20499},     /* definitions of units */
        {21102, 21103},     /* the same lists, in a reaction */
        {21122, 21123},     /* and in a kinetic law */
        {99401, 99499},     /* the model's history */
        {1300000, 1399999}, /* the render package */
        {2000000, 2099999}, /* fbc */
        {4000000, 4099999}, /* groups */
        {6000000, 6099999}, /* layout */
    };
    unsigned number = libsbml.XMLError_getErrorId(error);
    for (size_t range = 0; range < sizeof ranges / sizeof *ranges; range++) {
        if (number >= ranges[range][0] && number <= ranges[range][1]) {
            return true;
        }
    }
    /* Many curated models of level 2 hold their diagram as level 3 would. */
    const char *message = libsbml.XMLError_getMessage(error);
    return (number == NotSchemaConformant || number == UnrecognizedElement) && message &&
           (strcasestr(message, "layout") || strcasestr(message, "render"));
}

/* libSBML quotes the rule that is broken, then its source, then what it found. */
static const char *detail_of(Draft *draft, const XMLError_t *error) {
    const char *message = libsbml.XMLError_getMessage(error);
    const char *source = message ? strstr(message, "Reference:") : NULL;
    const char *detail = source ? source + strcspn(source, "\n") : message;
    detail = detail ? detail + strspn(detail, " \n") : "";
    if (!*detail) {
        detail = libsbml.XMLError_getShortMessage(error);
    }
    detail = detail ? detail : "";
    size_t length = strnlen(detail, LONGEST_MESSAGE);
    while (length && strchr(" .\n", detail[length - 1])) {
        length--;
    }
    return arena_text(&draft->arena, detail, length);
}

static bool check_errors(Reading *reading, SBMLDocument_t *document) {
    for (unsigned place = 0; place < libsbml.SBMLDocument_getNumErrors(document); place++) {
        const XMLError_t *error = (const void *)libsbml.SBMLDocument_getError(document, place);
        if ((libsbml.XMLError_isError(error) || libsbml.XMLError_isFatal(error)) &&
            !is_harmless(error)) {
            return draft_refuse(reading->draft,
                                reading_line_offset(reading, libsbml.XMLError_getLine(error)),
                                "this is not valid SBML: %s", detail_of(reading->draft, error));
        }
    }
    return true;
}

static bool check_nesting(Draft *draft, const char *text) {
    int depth = 0;
    for (const char *tag = strchr(text, '<'); tag; tag = strchr(tag + 1, '<')) {
        const char *end = tag + 1 + strcspn(tag + 1, "<>");
        depth += tag[1] == '/' ? -1 : !strchr("?!", tag[1]) && end[-1] != '/';
        if (depth > NESTING_LIMIT) {
            return draft_refuse(draft, (size_t)(tag - text),
                                "elements are nested more than %d deep", NESTING_LIMIT);
        }
    }
    return true;
}

/* Both of these would have libSBML read other files. */
static bool check_stands_alone(Draft *draft, const char *text) {
    const char *entity = strstr(text, "<!ENTITY");
    if (entity) {
        return draft_refuse(draft, (size_t)(entity - text), "XML entities are not read");
    }
    const char *external = strstr(text, "externalModelDefinition");
    return !external ||
           draft_refuse(draft, (size_t)(external - text),
                        "a submodel in another file (externalModelDefinition, of the comp "
                        "package) is not read; flatten the model into one file first");
}

/* The text is UTF-8 by now, whatever its declaration says. Line numbers are kept. */
static SBMLDocument_t *parse(const char *text) {
    const char *start = text + strspn(text, " \t\n");
    const char *end = strncmp(start, "<?xml ", 6) == 0 ? strstr(start, "?>") : NULL;
    const char *body = end ? end + 2 : text;
    Text whole = {0};
    text_append(&whole, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>");
    for (const char *letter = text; letter < body; letter++) {
        text_append_bytes(&whole, "\n", *letter == '\n');
    }
    text_append_bytes(&whole, body, strlen(body));
    SBMLDocument_t *document = libsbml.readSBMLFromString(whole.bytes);
    free(whole.bytes);
    return document;
}

/* The "comp" of .../sbml/level3/version1/comp/version1, or NULL for what is no package. */
static const char *package_of(Draft *draft, const char *uri) {
    static const char prefix[] = "http://www.sbml.org/sbml/level3/version";
    const char *slash =
        uri && strncmp(uri, prefix, strlen(prefix)) == 0 ? strchr(uri + strlen(prefix), '/') : NULL;
    return slash && strcmp(slash, "/core") != 0
               ? arena_text(&draft->arena, slash + 1, strcspn(slash + 1, "/"))
               : NULL;
}

static bool check_packages(Reading *reading, SBMLDocument_t *document, bool *has_submodels) {
    Draft *draft = reading->draft;
    const XMLNamespaces_t *spaces = libsbml.SBMLDocument_getNamespaces(document);
    for (int place = 0; spaces && place < libsbml.XMLNamespaces_getLength(spaces); place++) {
        char *uri = arena_adopt(&draft->arena, libsbml.XMLNamespaces_getURI(spaces, place));
        const char *package = package_of(draft, uri);
        if (package && strcmp(package, "comp") == 0) {
            *has_submodels = true;
        } else if (package && libsbml.SBMLDocument_getPackageRequired(document, uri)) {
            return draft_refuse(draft, reading_offset(reading, document),
                                "the model needs SBML's '%s' package, which ecosweep cannot run",
                                package);
        }
    }
    return true;
}

static bool flatten(Reading *reading, SBMLDocument_t *document) {
    ConversionProperties_t *request = libsbml.ConversionProperties_create();
    libsbml.ConversionProperties_addOptionWithKey(request, "flatten comp");
    libsbml.ConversionProperties_setBoolValue(request, "flatten comp", true);
    /* The converter validates first. Doubts about units or style should not stop it. */
    libsbml.SBMLDocument_setConsistencyChecks(document, LIBSBML_CAT_UNITS_CONSISTENCY, false);
    libsbml.SBMLDocument_setConsistencyChecks(document, LIBSBML_CAT_MODELING_PRACTICE, false);
    int status = libsbml.SBMLDocument_convert(document, request);
    libsbml.ConversionProperties_free(request);
    return status == LIBSBML_OPERATION_SUCCESS ||
           (check_errors(reading, document) &&
            draft_refuse(reading->draft, reading_offset(reading, document),
                         "libSBML cannot flatten this model's submodels (the comp package)"));
}

SBMLDocument_t *sbml_document_open(Reading *reading, const char *text) {
    Draft *draft = reading->draft;
    if (!strstr(text, "<sbml") && !strstr(text, ":sbml>")) {
        draft_refuse(draft, 0, "this is not SBML: it has no <sbml> element");
        return NULL;
    }
    if (!check_stands_alone(draft, text) || !check_nesting(draft, text)) {
        return NULL;
    }
    SBMLDocument_t *document = parse(text);
    bool has_submodels = false;
    if (check_packages(reading, document, &has_submodels) && check_errors(reading, document) &&
        (libsbml.SBMLDocument_getModel(document) ||
         draft_refuse(draft, 0, "this SBML file holds no model")) &&
        (!has_submodels || flatten(reading, document))) {
        return document;
    }
    libsbml.SBMLDocument_free(document);
    return NULL;
}
