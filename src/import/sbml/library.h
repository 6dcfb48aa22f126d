/* libSBML, loaded when the first SBML file is read. Linked in the usual way, it and the libraries
 * that it needs would slow the start of every command, on every rank. */
#ifndef ECOSWEEP_IMPORT_SBML_LIBRARY_H
#define ECOSWEEP_IMPORT_SBML_LIBRARY_H

#include <sbml/SBMLTypes.h>
#include <sbml/conversion/ConversionProperties.h>

/* clang-format off */
#define LIBRARY_FUNCTIONS(EACH) \
    EACH(ASTNode_getChild) EACH(ASTNode_getDenominator) EACH(ASTNode_getExponent) \
    EACH(ASTNode_getInteger) EACH(ASTNode_getMantissa) EACH(ASTNode_getName) \
    EACH(ASTNode_getNumChildren) EACH(ASTNode_getNumerator) EACH(ASTNode_getReal) \
    EACH(ASTNode_getType) EACH(Compartment_getSize) \
    EACH(Compartment_getSpatialDimensionsAsDouble) EACH(Compartment_isSetSize) \
    EACH(ConversionProperties_addOptionWithKey) EACH(ConversionProperties_create) \
    EACH(ConversionProperties_free) EACH(ConversionProperties_setBoolValue) EACH(Delay_getMath) \
    EACH(EventAssignment_getMath) EACH(EventAssignment_getVariable) EACH(Event_getDelay) \
    EACH(Event_getEventAssignment) EACH(Event_getId) EACH(Event_getNumEventAssignments) \
    EACH(Event_getPriority) EACH(Event_getTrigger) EACH(Event_getUseValuesFromTriggerTime) \
    EACH(FunctionDefinition_getArgument) EACH(FunctionDefinition_getBody) \
    EACH(FunctionDefinition_getNumArguments) EACH(InitialAssignment_getMath) \
    EACH(InitialAssignment_getSymbol) EACH(KineticLaw_getListOfLocalParameters) \
    EACH(KineticLaw_getListOfParameters) EACH(KineticLaw_getMath) EACH(ListOf_get) \
    EACH(ListOf_size) EACH(Model_getConstraint) EACH(Model_getConversionFactor) \
    EACH(Model_getEvent) EACH(Model_getInitialAssignment) EACH(Model_getListOfCompartments) \
    EACH(Model_getListOfFunctionDefinitions) EACH(Model_getListOfParameters) \
    EACH(Model_getListOfReactions) EACH(Model_getListOfSpecies) EACH(Model_getName) \
    EACH(Model_getNumConstraints) EACH(Model_getNumEvents) EACH(Model_getNumInitialAssignments) \
    EACH(Model_getNumReactions) EACH(Model_getNumRules) EACH(Model_getReaction) \
    EACH(Model_getRule) EACH(Parameter_getValue) EACH(Parameter_isSetValue) \
    EACH(Priority_getMath) EACH(Reaction_getFast) EACH(Reaction_getKineticLaw) \
    EACH(Reaction_getListOfProducts) EACH(Reaction_getListOfReactants) \
    EACH(Reaction_getReversible) EACH(Rule_getMath) EACH(Rule_getVariable) EACH(Rule_isAlgebraic) \
    EACH(Rule_isRate) EACH(SBMLDocument_convert) EACH(SBMLDocument_free) \
    EACH(SBMLDocument_getError) EACH(SBMLDocument_getLevel) EACH(SBMLDocument_getModel) \
    EACH(SBMLDocument_getNamespaces) EACH(SBMLDocument_getNumErrors) \
    EACH(SBMLDocument_getPackageRequired) EACH(SBMLDocument_setConsistencyChecks) \
    EACH(SBase_getAnnotationString) EACH(SBase_getIdAttribute) EACH(SBase_getLine) \
    EACH(SBase_getName) EACH(SBase_getNotes) EACH(SpeciesReference_getDenominator) \
    EACH(SpeciesReference_getSpecies) EACH(SpeciesReference_getStoichiometry) \
    EACH(SpeciesReference_getStoichiometryMath) EACH(Species_getBoundaryCondition) \
    EACH(Species_getCompartment) EACH(Species_getConstant) EACH(Species_getConversionFactor) \
    EACH(Species_getHasOnlySubstanceUnits) EACH(Species_getInitialAmount) \
    EACH(Species_getInitialConcentration) EACH(Species_isSetConversionFactor) \
    EACH(Species_isSetInitialAmount) EACH(Species_isSetInitialConcentration) \
    EACH(StoichiometryMath_getMath) EACH(Trigger_getInitialValue) EACH(Trigger_getMath) \
    EACH(Trigger_getPersistent) EACH(XMLError_getErrorId) EACH(XMLError_getLine) \
    EACH(XMLError_getMessage) EACH(XMLError_getShortMessage) EACH(XMLError_isError) \
    EACH(XMLError_isFatal) EACH(XMLNamespaces_getLength) EACH(XMLNamespaces_getURI) \
    EACH(XMLNode_getCharacters) EACH(XMLNode_getChild) EACH(XMLNode_getName) \
    EACH(XMLNode_getNumChildren) EACH(readSBMLFromString)
/* clang-format on */

#define LIBRARY_MEMBER(name) __typeof__(name) *(name);

/* Each of libSBML's functions, under its own name. */
typedef struct {
    LIBRARY_FUNCTIONS(LIBRARY_MEMBER)
} Library;

extern Library libsbml;

/* Fills `libsbml`. Returns NULL, or else why it cannot. */
const char *library_load(void);

#endif
