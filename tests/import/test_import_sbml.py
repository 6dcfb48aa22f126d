"""SBML models against their closed forms, and those that must be refused."""

import math as maths

import numpy as np
import pytest
from importing import (
    assert_path,
    assert_refused,
    compartment,
    converted,
    function,
    initially,
    math,
    parameters,
    reaction,
    reference,
    rule,
    run,
    sbml,
    species,
    tag,
)


def test_a_species_is_a_concentration_unless_it_has_only_substance_units():
    model = sbml(
        compartment("C", 2),
        species("A", initialAmount=6),
        species("B", initialConcentration=1, hasOnlySubstanceUnits=True),
        species("X", initialConcentration=0.5, boundaryCondition=True),
        reaction("R", ["A", "X"], [reference("B", 2)], "k*A*X*C", {"k": 2}),
    )
    expected = {"A": lambda t: 3 * np.exp(-t), "B": lambda t: 14 - 12 * np.exp(-t), "X": 0.5}
    assert_path(model, expected)


@pytest.mark.parametrize("size", [rule("rate", "C", 1), rule("assignment", "C", "2 + time")])
def test_amounts_stay_while_a_compartment_grows(size):
    model = sbml(
        compartment("C", 2),
        species("A", initialConcentration=3),
        species("X", initialAmount=4, boundaryCondition=True, constant=True),
        size,
        reaction("R", ["A"], [], "A*C"),
    )
    assert_path(model, {"A": lambda t: 6 * np.exp(-t) / (2 + t), "X": lambda t: 4 / (2 + t)})


def test_conversion_factors_and_a_stoichiometry_that_changes():
    model = sbml(
        compartment("C", 1),
        species("A", initialAmount=0),
        species("B", initialAmount=0, conversionFactor="own"),
        parameters(usual=3, own=5),
        rule("rate", "n", 2),
        reaction("R", [], [reference("A", 1, id="n"), "B"], 1),
        conversionFactor="usual",
    )
    assert_path(model, {"A": lambda t: 3 * (t + t**2), "B": lambda t: 5 * t})


def test_level_2_with_its_defaults_and_stoichiometry_math():
    product = tag("speciesReference", tag("stoichiometryMath", math("2*time")), species="A")
    own = tag("listOfParameters", tag("parameter", id="k", value=3))
    body = (
        tag("listOfCompartments", tag("compartment", id="C", spatialDimensions=0)),
        tag("listOfSpecies", tag("species", id="A", compartment="C", initialAmount=1)),
        tag("listOfParameters", tag("parameter", id="k", value=100)),
        tag(
            "listOfReactions",
            tag(
                "reaction",
                tag("listOfProducts", product),
                tag("kineticLaw", math("k"), own),
                id="R",
            ),
        ),
    )
    space = "http://www.sbml.org/sbml/level2/version4"
    diagram = {**package("layout"), "layout:required": False}
    model = tag("sbml", tag("model", *body), xmlns=space, level=2, version=4, **diagram)
    assert_path(model, {"A": lambda t: 1 + 3 * t**2, "k": 100, "R_k": 3})


@pytest.mark.sanitize
def test_initial_assignments_hold_at_the_start_and_follow_what_is_set():
    model = sbml(
        parameters(x=2, y=None, total=None, moving=None),
        initially("y", "moving + 1"),
        initially("total", "x + y + time"),
        rule("assignment", "moving", "x + 10*time"),
        rule("rate", "x", 1),
        rule("rate", "y", "total"),
    )
    assert_path(model, {"total": 5, "y": lambda t: 3 + 5 * t})
    assert_path(model, {"total": 7, "x": lambda t: 3 + t}, "--set", "x_start=3")


def test_rate_of_a_concentration_counts_its_dilution():
    model = sbml(
        compartment("C", 1),
        species("A", initialAmount=1),
        parameters(seen=None, k=1),
        rule("rate", "C", 1),
        rule("assignment", "seen", "rateOf(A) + rateOf(k)"),
        reaction("R", [], ["A"], 3),
    )
    assert_path(model, {"seen": lambda t: 2 / (1 + t) ** 2})


X = 0.3
FORMULAS = {
    "SEC(x) + 2*CSC(x) + 3*COT(x)": 1 / np.cos(X) + 2 / np.sin(X) + 3 / np.tan(X),
    "SECH(x) + 2*CSCH(x) + 3*COTH(x)": 1 / np.cosh(X) + 2 / np.sinh(X) + 3 / np.tanh(X),
    "ARCSEC(1/x) + 2*ARCCSC(1/x)": np.arccos(X) + 2 * np.arcsin(X),
    "ARCCOT(-x)": np.arctan(-1 / X),
    "ARCSINH(-1e9*x)": np.arcsinh(-1e9 * X),
    "ARCCOSH(1/x) + 2*ARCTANH(x)": np.arccosh(1 / X) + 2 * np.arctanh(X),
    "ARCSECH(x) + 2*ARCCSCH(-x)": np.arccosh(1 / X) + 2 * np.arcsinh(-1 / X),
    "ARCCOTH(1/x)": np.arctanh(X),
    "FACTORIAL(FLOOR(x)) + FACTORIAL(CEILING(20*x + 0.5))": 1 + maths.factorial(7),
    "FACTORIAL(12) - 479001600": 0,
    "QUOTIENT(-7, 2) + 10*REM(-7, 2)": -13,
    "ROOT(3, 8) + ROOT(9) + LOG(2, 32) + LOG(100) + LN(exponentiale)": 13,
    "PLUS() + TIMES() + PLUS(x) + TIMES(2, 3, 4) + MAX(1, 5, 2) + MIN(7)": 37 + X,
    "LT(0, x, 1) + 2*LT(0, 1, x) + 4*EQ(x, x, x) + 8*GEQ(1, 1, x)": 13,
    "AND() + 2*OR() + 4*XOR(true, true, x < 1) + 8*IMPLIES(x > 1, false) + 16*(not x)": 13,
    "PIECEWISE(1, x > 1, 2, x > 0) + PIECEWISE(10, x > infinity, 20)": 22,
    "(-x)**2 - -x**2 + (2**x)**3 + 2**x**3": 2 * X**2 + 8**X + 2 ** (X**3),
    "x - (1 - x) + 1/(x/(2*x)) - x*(2/x)": 2 * X - 1,
    "avogadro/1e23 + PI + exponentiale**x": 6.02214179 + np.pi + np.exp(X),
    "twice(x + 1, 3) + constant()": 2 * (X + 1) - 3 + 7,
}


@pytest.mark.sanitize
def test_every_mathml_function():
    names = [f"f{number}" for number in range(len(FORMULAS))]
    model = sbml(
        function("twice", "lambda y, x: 2*y - x"),
        function("constant", "lambda: 7"),
        parameters(x=X, **dict.fromkeys(names)),
        rule("rate", "x", 0),
        map(rule, ["assignment"] * len(names), names, FORMULAS),
    )
    assert_path(model, dict(zip(names, FORMULAS.values(), strict=True)))


def test_ids_that_clash_with_the_language():
    model = sbml(
        function("max", "lambda t, mod: t*mod"),
        parameters(t=1, t_=2, pi=3, null=4, step=5, y=None),
        rule("rate", "t", "t_"),
        rule("assignment", "y", "max(t, time) + pi + PI + null + step + MAX(0, 1)"),
    )
    expected = {"t__": lambda t: 1 + 2 * t, "y": lambda t: (1 + 2 * t) * t + 13 + np.pi}
    assert_path(model, expected)


def test_a_model_with_no_variable():
    model = sbml(parameters(p=None, unused=None, far="INF"), rule("assignment", "p", "time/2"))
    assert_path(model, {"p": lambda t: t / 2})


def test_submodels_are_flattened():
    decay = sbml(parameters(x=2), rule("rate", "x", "-x")).split("<model>")[1].split("</model>")[0]
    parts = tag("comp:listOfSubmodels", '<comp:submodel comp:id="a" comp:modelRef="decay"/>')
    definitions = tag("comp:listOfModelDefinitions", tag("comp:modelDefinition", decay, id="decay"))
    model = sbml(root=package("comp"), version=1, id="whole").replace(
        "</model>", f"{parts}</model>{definitions}"
    )
    assert_path(model, {"a__x": lambda t: 2 * np.exp(-t)})


def package(name):
    space = f"http://www.sbml.org/sbml/level3/version1/{name}/version1"
    return {f"xmlns:{name}": space, f"{name}:required": True}


@pytest.mark.sanitize
def test_the_converted_file_reads_as_a_person_would_write_it():
    model = sbml(
        compartment("C", 1),
        species("S", initialConcentration=1, name="the substrate"),
        species("E", initialConcentration=0.1),
        species("P", initialConcentration=0),
        reaction("made", [], ["S"], "1*k", {"k": 1e-5}),
        reaction(
            "used",
            ["S", "E"],
            ["E", reference("P", 2)],
            "(k*(E*S))/(half + S)",
            {"k": 2, "half": 3},
        ),
        name="A &quot;simple&quot; enzyme",
    )
    assert converted(model) == {
        "description": 'A "simple" enzyme',
        "equations": {"S": "(made - used)/C", "P": "2*used/C"},
        "define": {"made": "made_k", "used": "used_k*E*S/(half + S)"},
        "parameters": {"E": "0.1", "C": "1", "made_k": "1e-5", "used_k": "2", "half": "3"},
        "initial": {"S": "1", "P": "0"},
    }
    text = run("convert", model).stdout
    assert "# the substrate" in text
    assert "# S + E -> E + 2 P" in text


def test_names_and_notes_stay_comments():
    breakout = "x&#10;parameters: {k: 9}&#x2028;k: 9&#x85;"
    notes = tag("notes", tag("p", breakout, xmlns="http://www.w3.org/1999/xhtml"))
    model = sbml(
        tag("parameter", notes, id="k", name=breakout, value=1, constant=True), name=breakout
    )
    assert converted(model)["parameters"] == {"k": "1"}


def test_a_declared_encoding_gives_way_to_the_real_one():
    model = '<?xml version="1.0" encoding="ISO-8859-1"?>\n' + sbml(parameters(k=1), name="Müller")
    assert converted(model)["description"] == "Müller"


POOL = (compartment("C", 1), species("A", initialAmount=1))
REFUSALS = [
    (sbml(parameters(x=1), rule("rate", "x", "delay(x, 1)")), "<rateRule", "delay"),
    (sbml(parameters(x=1), tag("algebraicRule", math("x - 1"))), "<algebraic", "algebraic rule"),
    (sbml(*POOL, reaction("R", ["A"], [], 1, fast=True), version=1), "<reaction", "'R' is a fast"),
    (sbml(*POOL, reaction("R", ["A"], [], None)), "<reaction", "'R' has no kinetic law"),
    (sbml(*POOL, rule("rate", "A", 1), reaction("R", ["A"], [], 1)), "<rateRule", "both a rule"),
    (sbml(parameters(x=1, k=None), rule("rate", "x", "k")), 'id="k"', "'k' has no value"),
    (sbml(parameters(x=1), rule("rate", "x", "k")), "<rateRule", "the id 'k'"),
    (sbml(parameters(x=1), rule("assignment", "x", "x/2")), "<assignment", "depends on itself"),
    (sbml(parameters(x=1), root=package("qual"), version=1), "<sbml", "'qual' package"),
    (sbml(parameters(x=1, y="one")), 'id="y"', "not valid SBML"),
    ('<!DOCTYPE sbml [\n<!ENTITY a "b">]>' + sbml(), "<!ENTITY", "entities"),
    (sbml(parameters(x=1)).replace("</parameter>", "</p>"), "</p>", "not valid SBML"),
]


@pytest.mark.parametrize(("model", "culprit", "cause"), REFUSALS, ids=[row[2] for row in REFUSALS])
def test_refusals(model, culprit, cause):
    assert_refused(model, culprit, cause)
