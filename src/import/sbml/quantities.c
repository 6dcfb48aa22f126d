#include "import/sbml/quantities.h"

#include "import/draft/inspect.h"
#include "import/sbml/mathml.h"
#include "import/sbml/notes.h"

#include <math.h>

static void declare_list(Reading *reading, Role role, ListOf_t *list) {
    for (unsigned place = 0; place < libsbml.ListOf_size(list); place++) {
        SBase_t *element = libsbml.ListOf_get(list, place);
        const char *id = libsbml.SBase_getIdAttribute(element);
        if (role == ROLE_STOICHIOMETRY && !(id && *id)) {
            continue;
        }
        Entry *entry = reading_declare(reading, role, element, id)->entry;
        entry->comment = notes_comment(reading, element, id);
        entry->kind = role == ROLE_FUNCTION ? ENTRY_OMITTED : entry->kind;
    }
}

/* The quantity that a rule or an assignment sets. NULL if refused. */
static Quantity *find_target(Reading *reading, const void *element, const char *id) {
    size_t offset = reading_visit(reading, element);
    Quantity *target = reading_find(reading, id);
    if (target && target->role >= ROLE_REACTION) {
        draft_refuse(reading->draft, offset, "the %s '%s' cannot be given a value",
                     reading_role_name(target->role), id);
        return NULL;
    }
    return target;
}

/* Here and below, an element with no formula has no effect (section 4.9.3). */
static void attach_rule(Reading *reading, const Rule_t *rule) {
    if (!libsbml.Rule_getMath(rule)) {
        return;
    }
    if (libsbml.Rule_isAlgebraic(rule)) {
        draft_refuse(reading->draft, reading_offset(reading, rule),
                     "this is an algebraic rule, and ecosweep solves no algebraic equations");
        return;
    }
    Quantity *target = find_target(reading, rule, libsbml.Rule_getVariable(rule));
    if (target && target->rule) {
        draft_refuse(reading->draft, reading->draft->offset, "'%s' has two rules", target->id);
    } else if (target) {
        target->rule = rule;
        target->entry->kind = libsbml.Rule_isRate(rule) ? ENTRY_VARIABLE : ENTRY_DEFINITION;
    }
}

static void attach_assignment(Reading *reading, const InitialAssignment_t *assignment) {
    Quantity *target =
        libsbml.InitialAssignment_getMath(assignment)
            ? find_target(reading, assignment, libsbml.InitialAssignment_getSymbol(assignment))
            : NULL;
    if (target && (target->assignment || target->entry->kind == ENTRY_DEFINITION)) {
        draft_refuse(reading->draft, reading->draft->offset, "'%s' is assigned twice at the start",
                     target->id);
    } else if (target) {
        target->assignment = assignment;
    }
}

static void attach_event(Reading *reading, Event_t *event) {
    for (unsigned place = 0; place < libsbml.Event_getNumEventAssignments(event); place++) {
        const EventAssignment_t *change = libsbml.Event_getEventAssignment(event, place);
        Quantity *target =
            libsbml.EventAssignment_getMath(change)
                ? find_target(reading, change, libsbml.EventAssignment_getVariable(change))
                : NULL;
        if (target && target->entry->kind == ENTRY_DEFINITION) {
            draft_refuse(reading->draft, reading->draft->offset,
                         "'%s' follows an assignment rule, so an event cannot set it", target->id);
        } else if (target) {
            target->entry->kind = ENTRY_VARIABLE;
        }
    }
}

bool quantities_declare(Reading *reading) {
    Model_t *model = reading->model;
    declare_list(reading, ROLE_FUNCTION, libsbml.Model_getListOfFunctionDefinitions(model));
    declare_list(reading, ROLE_SPECIES, libsbml.Model_getListOfSpecies(model));
    declare_list(reading, ROLE_PARAMETER, libsbml.Model_getListOfParameters(model));
    declare_list(reading, ROLE_COMPARTMENT, libsbml.Model_getListOfCompartments(model));
    declare_list(reading, ROLE_REACTION, libsbml.Model_getListOfReactions(model));
    for (unsigned place = 0; reading->level >= 3 && place < libsbml.Model_getNumReactions(model);
         place++) {
        Reaction_t *reaction = libsbml.Model_getReaction(model, place);
        declare_list(reading, ROLE_STOICHIOMETRY, libsbml.Reaction_getListOfReactants(reaction));
        declare_list(reading, ROLE_STOICHIOMETRY, libsbml.Reaction_getListOfProducts(reaction));
    }
    for (unsigned place = 0; place < libsbml.Model_getNumRules(model); place++) {
        attach_rule(reading, libsbml.Model_getRule(model, place));
    }
    for (unsigned place = 0; place < libsbml.Model_getNumInitialAssignments(model); place++) {
        attach_assignment(reading, libsbml.Model_getInitialAssignment(model, place));
    }
    for (unsigned place = 0; place < libsbml.Model_getNumEvents(model); place++) {
        attach_event(reading, libsbml.Model_getEvent(model, place));
    }
    if (libsbml.Model_getNumConstraints(model)) {
        draft_warn(reading->draft, reading_offset(reading, libsbml.Model_getConstraint(model, 0)),
                   "constraints do not change a model's path, and are not checked");
    }
    return !draft_is_refused(reading->draft);
}

/* A compartment with no dimensions and no size holds amounts only. */
static bool is_point(const Quantity *compartment) {
    return libsbml.Compartment_getSpatialDimensionsAsDouble(compartment->element) == 0 &&
           !libsbml.Compartment_isSetSize(compartment->element) && !compartment->rule &&
           !compartment->assignment;
}

/* An id means a concentration, unless the species has only substance units (section 4.6.5). */
static void read_species(Reading *reading, Quantity *species) {
    Draft *draft = reading->draft;
    const Species_t *element = species->element;
    Quantity *compartment = reading_find(reading, libsbml.Species_getCompartment(element));
    if (!compartment || compartment->role != ROLE_COMPARTMENT) {
        draft_refuse(draft, draft->offset, "the species '%s' is in no compartment", species->id);
        return;
    }
    bool is_amount = libsbml.Species_getHasOnlySubstanceUnits(element) || is_point(compartment);
    species->compartment = is_amount ? NULL : compartment;
    if (species->assignment || species->entry->kind == ENTRY_DEFINITION) {
        return;
    }
    if (libsbml.Species_isSetInitialAmount(element)) {
        const Tree *amount = tree_number(draft, libsbml.Species_getInitialAmount(element));
        species->initial_amount = amount;
        species->initial =
            is_amount || tree_equals(amount, 0)
                ? amount
                : tree_binary(draft, TREE_DIVIDE, amount, reading_use(reading, compartment));
    } else if (libsbml.Species_isSetInitialConcentration(element)) {
        const Tree *level = tree_number(draft, libsbml.Species_getInitialConcentration(element));
        species->initial =
            is_amount && !tree_equals(level, 0)
                ? tree_binary(draft, TREE_MULTIPLY, level, reading_use(reading, compartment))
                : level;
    }
}

static void read_value(Reading *reading, Quantity *quantity) {
    Draft *draft = reading->draft;
    const void *element = quantity->element;
    if (quantity->role == ROLE_SPECIES) {
        read_species(reading, quantity);
    } else if (quantity->role == ROLE_PARAMETER && libsbml.Parameter_isSetValue(element)) {
        quantity->initial = tree_number(draft, libsbml.Parameter_getValue(element));
    } else if (quantity->role == ROLE_COMPARTMENT &&
               (libsbml.Compartment_isSetSize(element) || reading->level == 1)) {
        quantity->initial = tree_number(draft, libsbml.Compartment_getSize(element));
    } else if (quantity->role == ROLE_STOICHIOMETRY &&
               !isnan(libsbml.SpeciesReference_getStoichiometry(element))) {
        quantity->initial = tree_number(draft, libsbml.SpeciesReference_getStoichiometry(element));
    }
}

bool quantities_read(Reading *reading) {
    for (Quantity *quantity = reading->quantities; quantity; quantity = quantity->next) {
        reading_visit(reading, quantity->element);
        read_value(reading, quantity);
        if (quantity->assignment) {
            reading_visit(reading, quantity->assignment);
            quantity->initial =
                mathml_read(reading, libsbml.InitialAssignment_getMath(quantity->assignment), NULL);
        }
        if (quantity->rule) {
            quantity->entry->offset = reading_visit(reading, quantity->rule);
            quantity->entry->value =
                mathml_read(reading, libsbml.Rule_getMath(quantity->rule), NULL);
        }
    }
    return !draft_is_refused(reading->draft);
}

/* When a compartment's size changes it is the amount that stays, so the sweep follows that. */
static void hold_amount(Reading *reading, Quantity *species) {
    Draft *draft = reading->draft;
    Entry *entry = species->entry;
    const Tree *size = reading_use(reading, species->compartment);
    species->amount = draft_add_made_up(
        draft, entry->kind, draft_format(draft, "%s_amount", species->id), entry->offset);
    species->amount->comment =
        draft_format(draft, "held as an amount, since %s changes size", species->compartment->id);
    entry->kind = ENTRY_DEFINITION;
    entry->value = tree_binary(draft, TREE_DIVIDE, tree_entry(draft, species->amount), size);
    if (species->initial_amount) {
        species->initial = species->initial_amount;
    } else if (species->initial && !tree_equals(species->initial, 0)) {
        species->initial = tree_binary(draft, TREE_MULTIPLY, species->initial, size);
    }
}

/* A size may follow a concentration in another compartment, so this goes on until all is still. */
static void hold_amounts(Reading *reading) {
    Draft *draft = reading->draft;
    for (bool has_changed = true; has_changed && !draft_is_refused(draft);) {
        has_changed = false;
        for (Quantity *species = reading->quantities; species; species = species->next) {
            if (species->compartment && !species->rule && !species->amount &&
                inspect_varies(draft, tree_entry(draft, species->compartment->entry))) {
                hold_amount(reading, species);
                has_changed = true;
            }
        }
    }
}

/* What the reactions do to a species (section 4.11.7), or 0 for anything else. */
static const Tree *change_of(Reading *reading, const Quantity *species) {
    Draft *draft = reading->draft;
    if (!species->gains) {
        return tree_number(draft, 0);
    }
    const Tree *change = tree_binary(draft, TREE_ADD, species->gains, species->losses);
    const char *id = libsbml.Species_isSetConversionFactor(species->element)
                         ? libsbml.Species_getConversionFactor(species->element)
                         : libsbml.Model_getConversionFactor(reading->model);
    Quantity *factor = id && *id ? reading_find(reading, id) : NULL;
    if (factor) {
        change = tree_binary(draft, TREE_MULTIPLY, reading_use(reading, factor), change);
    }
    return species->compartment && !species->amount
               ? tree_binary(draft, TREE_DIVIDE, change, reading_use(reading, species->compartment))
               : change;
}

static Entry *holder_of(const Quantity *quantity) {
    return quantity->amount ? quantity->amount : quantity->entry;
}

bool quantities_settle(Reading *reading) {
    hold_amounts(reading);
    for (Quantity *quantity = reading->quantities; quantity; quantity = quantity->next) {
        Entry *holder = holder_of(quantity);
        reading_visit(reading, quantity->element);
        if (holder->kind == ENTRY_PARAMETER) {
            holder->value = quantity->initial;
        } else if (holder->kind == ENTRY_VARIABLE) {
            holder->start = quantity->initial;
            holder->value = quantity->rule ? holder->value : change_of(reading, quantity);
        }
    }
    return !draft_is_refused(reading->draft);
}

static const Tree *rate_of(Draft *draft, const Entry *entry, size_t offset) {
    if (entry->kind == ENTRY_DEFINITION && inspect_varies(draft, entry->value)) {
        draft_refuse(draft, offset, "rateOf needs the rate of '%s', which an assignment gives",
                     entry->name);
    }
    return entry->kind == ENTRY_VARIABLE ? entry->value : tree_number(draft, 0);
}

/* A concentration S = A/V has the rate (A' - S V')/V. */
static void fill_rate(Reading *reading, Quantity *quantity) {
    Draft *draft = reading->draft;
    size_t offset = quantity->rate->offset;
    const Tree *rate = rate_of(draft, holder_of(quantity), offset);
    if (quantity->amount) {
        const Tree *dilution = tree_binary(draft, TREE_MULTIPLY, reading_use(reading, quantity),
                                           rate_of(draft, quantity->compartment->entry, offset));
        rate = tree_binary(draft, TREE_DIVIDE, tree_binary(draft, TREE_SUBTRACT, rate, dilution),
                           reading_use(reading, quantity->compartment));
    }
    quantity->rate->value = rate;
}

static void mend_missing_value(Draft *draft, const Quantity *quantity) {
    Entry *holder = holder_of(quantity);
    const Tree **value = holder->kind == ENTRY_VARIABLE ? &holder->start : &holder->value;
    if (*value || holder->kind == ENTRY_OMITTED) {
        return;
    }
    if (!quantity->is_used && holder->kind != ENTRY_VARIABLE) {
        holder->kind = quantity->entry->kind = ENTRY_OMITTED;
    } else if (quantity->role == ROLE_COMPARTMENT) {
        *value = tree_number(draft, 1);
        holder->comment = notes_join(draft, holder->comment, "the SBML file gives no size");
        draft_warn(draft, holder->offset, "the compartment '%s' has no size, so it is given 1",
                   quantity->id);
    } else {
        draft_refuse(draft, holder->offset, "the %s '%s' has no %s",
                     reading_role_name(quantity->role), quantity->id,
                     quantity->role == ROLE_REACTION
                         ? "kinetic law, as in a flux-balance (fbc) model, so its rate is unknown"
                         : "value at the start");
    }
}

bool quantities_finish(Reading *reading) {
    Draft *draft = reading->draft;
    for (Quantity *quantity = reading->quantities; quantity; quantity = quantity->next) {
        quantity->is_used |= quantity->rate != NULL;
        mend_missing_value(draft, quantity);
    }
    for (Quantity *quantity = reading->quantities; quantity && !draft_is_refused(draft);
         quantity = quantity->next) {
        if (quantity->rate) {
            fill_rate(reading, quantity);
        }
    }
    return !draft_is_refused(draft);
}
