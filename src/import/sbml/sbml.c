/* The stages of reading SBML, in order. Sections named in this folder are those of "SBML Level 3
 * Version 2 Core", Hucka and others 2019. A build without libSBML has this file alone. */
#include "import/sbml/sbml.h"

#ifdef ECOSWEEP_SBML_LIBRARY

#include "import/draft/inspect.h"
#include "import/draft/rewrite.h"
#include "import/sbml/document.h"
#include "import/sbml/events.h"
#include "import/sbml/notes.h"
#include "import/sbml/quantities.h"
#include "import/sbml/reactions.h"

static void read_model(Reading *reading) {
    Draft *draft = reading->draft;
    notes_describe_model(reading);
    if (quantities_declare(reading) && quantities_read(reading) && reactions_read(reading) &&
        inspect_check_cycles(draft, false) && quantities_settle(reading) &&
        sbml_events_read(reading) && quantities_finish(reading) &&
        inspect_check_cycles(draft, true)) {
        rewrite_at_start(draft);
        sbml_events_add(reading);
    }
}

void sbml_read(Draft *draft, const char *text) {
    const char *problem = library_load();
    if (problem) {
        draft_refuse(draft, 0,
                     "reading SBML needs libSBML (Debian's libsbml5, conda-forge's libsbml), "
                     "which cannot be loaded: %s",
                     problem);
        return;
    }
    Reading reading = reading_begin(draft, text);
    SBMLDocument_t *document = sbml_document_open(&reading, text);
    if (document) {
        reading.model = libsbml.SBMLDocument_getModel(document);
        reading.level = libsbml.SBMLDocument_getLevel(document);
        read_model(&reading);
        libsbml.SBMLDocument_free(document);
    }
    reading_release(&reading);
}

#else

void sbml_read(Draft *draft, const char *text) {
    (void)text;
    draft_refuse(draft, 0,
                 "this ecosweep was built without libSBML, so it cannot read SBML; install "
                 "Debian's libsbml5-dev or conda-forge's libsbml, and build it again");
}

#endif
