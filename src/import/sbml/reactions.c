#include "import/sbml/reactions.h"

#include "base/number.h"
#include "base/text.h"
#include "import/sbml/mathml.h"
#include "import/sbml/notes.h"

#include <math.h>
#include <stdlib.h>

/* How much of one species a reaction makes; negative for a reactant. */
typedef struct {
    Quantity *species;
    const Tree *number;
} Share;

typedef struct {
    Share *shares;
    int count;
    Text scheme; /* such as "A + 2 B -> C" */
} Balance;

static ListOf_t *locals_of(const Reading *reading, KineticLaw_t *law) {
    return reading->level >= 3 ? libsbml.KineticLaw_getListOfLocalParameters(law)
                               : libsbml.KineticLaw_getListOfParameters(law);
}

/* Leads each local id to the one reaction that has it, or to `reading` if several do. */
static NameTable find_owners(Reading *reading) {
    NameTable owners = {0};
    for (Quantity *reaction = reading->quantities; reaction; reaction = reaction->next) {
        KineticLaw_t *law = reaction->role == ROLE_REACTION
                                ? libsbml.Reaction_getKineticLaw(reaction->element)
                                : NULL;
        ListOf_t *locals = law ? locals_of(reading, law) : NULL;
        for (unsigned place = 0; locals && place < libsbml.ListOf_size(locals); place++) {
            const char *id = libsbml.SBase_getIdAttribute(libsbml.ListOf_get(locals, place));
            if (id) {
                name_table_set(&owners, id,
                               name_table_find(&owners, id) ? (void *)reading : reaction);
            }
        }
    }
    return owners;
}

/* A local parameter keeps its id if nothing else has it, and otherwise follows its reaction's. */
static Entry *declare_local(Reading *reading, const Quantity *reaction, SBase_t *local,
                            const char *id, const NameTable *owners) {
    Draft *draft = reading->draft;
    bool is_alone = name_table_find(owners, id) == reaction && !name_table_find(&reading->ids, id);
    Entry *entry = draft_add_made_up(draft, ENTRY_PARAMETER,
                                     is_alone ? id : draft_format(draft, "%s_%s", reaction->id, id),
                                     reading_offset(reading, local));
    entry->comment = notes_join(draft, notes_comment(reading, local, id),
                                is_alone ? draft_format(draft, "of %s", reaction->id) : NULL);
    if (libsbml.Parameter_isSetValue((void *)local)) {
        entry->value = tree_number(draft, libsbml.Parameter_getValue((void *)local));
    } else {
        entry->kind = ENTRY_OMITTED;
    }
    return entry;
}

static void read_law(Reading *reading, Quantity *reaction, const NameTable *owners) {
    KineticLaw_t *law = libsbml.Reaction_getKineticLaw(reaction->element);
    const ASTNode_t *math = law ? libsbml.KineticLaw_getMath(law) : NULL;
    reaction->entry->kind = ENTRY_DEFINITION;
    if (!math) {
        return;
    }
    NameTable entries = {0};
    ListOf_t *locals = locals_of(reading, law);
    for (unsigned place = 0; place < libsbml.ListOf_size(locals); place++) {
        SBase_t *local = libsbml.ListOf_get(locals, place);
        const char *id = libsbml.SBase_getIdAttribute(local);
        if (!id || name_table_find(&entries, id)) {
            draft_refuse(reading->draft, reading_offset(reading, local),
                         "this local parameter needs an id of its own");
            break;
        }
        name_table_set(&entries, id, declare_local(reading, reaction, local, id, owners));
    }
    reading_visit(reading, law);
    reaction->entry->value = mathml_read(reading, math, &entries);
    name_table_release(&entries);
}

static const Tree *read_stoichiometry(Reading *reading, SpeciesReference_t *reference) {
    Draft *draft = reading->draft;
    const char *id = libsbml.SBase_getIdAttribute((void *)reference);
    Quantity *named = reading->level >= 3 && id && *id ? reading_find(reading, id) : NULL;
    if (named) {
        return reading_use(reading, named);
    }
    StoichiometryMath_t *formula = libsbml.SpeciesReference_getStoichiometryMath(reference);
    if (formula && libsbml.StoichiometryMath_getMath(formula)) {
        return mathml_read(reading, libsbml.StoichiometryMath_getMath(formula), NULL);
    }
    double number = libsbml.SpeciesReference_getStoichiometry(reference);
    if (isnan(number)) {
        draft_warn(draft, draft->offset, "this species has no stoichiometry, so it is given 1");
        number = 1;
    }
    return tree_binary(draft, TREE_DIVIDE, tree_number(draft, number),
                       tree_number(draft, libsbml.SpeciesReference_getDenominator(reference)));
}

static void add_share(Draft *draft, Balance *balance, Quantity *species, const Tree *number) {
    for (int place = 0; place < balance->count && draft_work(draft, 1); place++) {
        Share *share = &balance->shares[place];
        double before = 0;
        double added = 0;
        if (share->species == species && tree_is_number(share->number, &before) &&
            tree_is_number(number, &added)) {
            share->number = tree_number(draft, before + added);
            return;
        }
    }
    balance->shares = draft_grow(draft, balance->shares, balance->count, sizeof(Share));
    balance->shares[balance->count++] = (Share){species, number};
}

static void read_side(Reading *reading, ListOf_t *side, bool is_made, Balance *balance) {
    Draft *draft = reading->draft;
    for (unsigned place = 0; place < libsbml.ListOf_size(side); place++) {
        SpeciesReference_t *reference = (void *)libsbml.ListOf_get(side, place);
        reading_visit(reading, reference);
        Quantity *species = reading_find(reading, libsbml.SpeciesReference_getSpecies(reference));
        if (!species || species->role != ROLE_SPECIES) {
            draft_refuse(draft, draft->offset, "only a species can take part in a reaction");
            return;
        }
        const Tree *number = read_stoichiometry(reading, reference);
        double plain = 1;
        tree_is_number(number, &plain);
        text_append(&balance->scheme, "%s%s%s%s", place ? " + " : " ",
                    plain == 1 ? "" : number_text(plain).text, plain == 1 ? "" : " ", species->id);
        if (!libsbml.Species_getBoundaryCondition(species->element) &&
            !libsbml.Species_getConstant(species->element)) {
            add_share(draft, balance, species,
                      is_made ? number : tree_unary(draft, TREE_NEGATE, number));
        }
    }
}

static void apply_share(Reading *reading, Quantity *reaction, Share share) {
    Draft *draft = reading->draft;
    Quantity *species = share.species;
    if (species->rule) {
        draft_refuse(draft, species->entry->offset,
                     "both a rule and the reaction '%s' change '%s', which is no boundary species",
                     reaction->id, species->id);
    }
    if (!species->gains) {
        species->gains = species->losses = tree_number(draft, 0);
        species->entry->kind = ENTRY_VARIABLE;
    }
    bool is_loss = share.number->kind == TREE_NEGATE;
    const Tree *term =
        tree_binary(draft, TREE_MULTIPLY, share.number, reading_use(reading, reaction));
    const Tree **total = is_loss ? &species->losses : &species->gains;
    *total = tree_binary(draft, TREE_ADD, *total, term);
}

static void read_reaction(Reading *reading, Quantity *reaction, const NameTable *owners) {
    Draft *draft = reading->draft;
    if (libsbml.Reaction_getFast(reaction->element)) {
        draft_refuse(draft, reaction->entry->offset,
                     "'%s' is a fast reaction, held at equilibrium by an algebraic equation, "
                     "which ecosweep does not solve",
                     reaction->id);
    }
    read_law(reading, reaction, owners);
    Balance balance = {0};
    read_side(reading, libsbml.Reaction_getListOfReactants(reaction->element), false, &balance);
    text_append(&balance.scheme, " %s",
                libsbml.Reaction_getReversible(reaction->element) ? "<->" : "->");
    read_side(reading, libsbml.Reaction_getListOfProducts(reaction->element), true, &balance);
    for (int place = 0; place < balance.count; place++) {
        if (!tree_equals(balance.shares[place].number, 0)) {
            apply_share(reading, reaction, balance.shares[place]);
        }
    }
    reaction->entry->comment = notes_join(
        draft, draft_format(draft, "%s", balance.scheme.bytes + 1), reaction->entry->comment);
    free(balance.scheme.bytes);
}

bool reactions_read(Reading *reading) {
    NameTable owners = find_owners(reading);
    for (Quantity *reaction = reading->quantities; reaction && !draft_is_refused(reading->draft);
         reaction = reaction->next) {
        if (reaction->role == ROLE_REACTION) {
            read_reaction(reading, reaction, &owners);
        }
    }
    name_table_release(&owners);
    return !draft_is_refused(reading->draft);
}
