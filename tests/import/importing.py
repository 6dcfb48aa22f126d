"""Small SBML and XPP files, and the paths that ecosweep finds for them."""

import ast
import io
import os
from pathlib import Path

import numpy as np
import pytest
import yaml

from support import ecosweep

OPERATORS = {
    ast.Add: "plus",
    ast.Sub: "minus",
    ast.USub: "minus",
    ast.Mult: "times",
    ast.Div: "divide",
    ast.Pow: "power",
    ast.Lt: "lt",
    ast.LtE: "leq",
    ast.Gt: "gt",
    ast.GtE: "geq",
    ast.Eq: "eq",
    ast.NotEq: "neq",
    ast.And: "and",
    ast.Or: "or",
    ast.Not: "not",
}
SYMBOLS = ("time", "avogadro", "delay", "rateOf")
CONSTANTS = ("exponentiale", "infinity", "true", "false")
LISTS = {
    "functionDefinition": "FunctionDefinitions",
    "compartment": "Compartments",
    "species": "Species",
    "parameter": "Parameters",
    "initialAssignment": "InitialAssignments",
    "assignmentRule": "Rules",
    "rateRule": "Rules",
    "algebraicRule": "Rules",
    "reaction": "Reactions",
    "event": "Events",
}


def tag(element, *content, **attributes):
    words = "".join(
        f' {key}="{str(value).lower() if isinstance(value, bool) else value}"'
        for key, value in attributes.items()
        if value is not None
    )
    return f"<{element}{words}>{''.join(content)}</{element}>"


def name_markup(name):
    if name in SYMBOLS:
        return tag("csymbol", name, definitionURL=f"http://www.sbml.org/sbml/symbols/{name}")
    return f"<{name.lower()}/>" if name in (*CONSTANTS, "PI") else tag("ci", name)


def call_markup(name, parts):
    """MathML's own functions are written in capitals, as in PLUS(a, b, c)."""
    if name == "PIECEWISE":
        pieces = [tag("piece", *parts[i : i + 2]) for i in range(0, len(parts) - 1, 2)]
        return tag("piecewise", *pieces, tag("otherwise", parts[-1]) if len(parts) % 2 else "")
    if name in ("ROOT", "LOG") and len(parts) == 2:
        parts = [tag("degree" if name == "ROOT" else "logbase", parts[0]), parts[1]]
    return tag("apply", f"<{name.lower()}/>" if name.isupper() else name_markup(name), *parts)


def markup(node):
    match node:
        case ast.Constant(value):
            return tag("cn", repr(value))
        case ast.Name(name):
            return name_markup(name)
        case ast.Call(ast.Name(name), parts):
            return call_markup(name, [markup(part) for part in parts])
        case ast.Lambda(arguments, body):
            names = [tag("bvar", tag("ci", argument.arg)) for argument in arguments.args]
            return tag("lambda", *names, markup(body))
        case ast.BinOp(left, operator, right) | ast.Compare(left, [operator], [right]):
            parts = [left, right]
        case ast.UnaryOp(operator, part):
            parts = [part]
        case ast.BoolOp(operator, parts):
            pass
    return tag("apply", f"<{OPERATORS[type(operator)]}/>", *map(markup, parts))


def math(formula):
    """A formula in Python's syntax, as MathML."""
    body = markup(ast.parse(str(formula), mode="eval").body)
    return tag("math", body, xmlns="http://www.w3.org/1998/Math/MathML")


def compartment(name, size, **more):
    return tag("compartment", id=name, size=size, constant=False, **more)


def species(name, /, place="C", **more):
    usual = {"hasOnlySubstanceUnits": False, "boundaryCondition": False, "constant": False}
    return tag("species", id=name, compartment=place, **{**usual, **more})


def parameters(**values):
    return [tag("parameter", id=key, value=value, constant=False) for key, value in values.items()]


def rule(kind, variable, formula):
    return tag(f"{kind}Rule", math(formula), variable=variable)


def initially(symbol, formula):
    return tag("initialAssignment", math(formula), symbol=symbol)


def function(name, formula):
    return tag("functionDefinition", math(formula), id=name)


def reference(name, stoichiometry=1, **more):
    return tag(
        "speciesReference", species=name, stoichiometry=stoichiometry, constant=False, **more
    )


def reaction(name, reactants, products, law, local=None, **more):
    """A reactant or product is a species' id, or a `reference`."""
    sides = [
        tag(f"listOf{title}", *(item if "<" in item else reference(item) for item in items))
        for title, items in (("Reactants", reactants), ("Products", products))
        if items
    ]
    own = [tag("localParameter", id=key, value=value) for key, value in (local or {}).items()]
    own_list = tag("listOfLocalParameters", *own) if own else ""
    kinetics = tag("kineticLaw", math(law), own_list) if law else ""
    return tag("reaction", *sides, kinetics, id=name, reversible=False, **more)


def event(trigger, changes, *, priority=None, delay=None, late=False, **choices):
    """`late` reads the values when the event runs; `choices` are the trigger's attributes."""
    assignments = [tag("eventAssignment", math(new), variable=key) for key, new in changes.items()]
    return tag(
        "event",
        tag("trigger", math(trigger), **{"initialValue": True, "persistent": True, **choices}),
        "" if priority is None else tag("priority", math(priority)),
        "" if delay is None else tag("delay", math(delay)),
        tag("listOfEventAssignments", *assignments),
        useValuesFromTriggerTime=not late,
    )


def sbml(*items, version=2, root=None, **attributes):
    """Level 3, with each element on a line of its own."""
    lists = {title: [] for title in LISTS.values()}
    for item in items:
        for element in [item] if isinstance(item, str) else item:
            lists[LISTS[element[1:].split(">")[0].split()[0]]].append(f"\n{element}\n")
    model = tag("model", *(tag(f"listOf{k}", *v) for k, v in lists.items() if v), **attributes)
    space = f"http://www.sbml.org/sbml/level3/version{version}/core"
    return tag("sbml", model, xmlns=space, level=3, version=version, **(root or {}))


def save(text):
    path = Path("model.xml" if "<sbml" in text else "model.ode")
    path.write_text(text)
    return path


def run(command, text, *arguments, **options):
    """A build without libSBML skips the tests that need it."""
    # The leak checker can crash on the thread-local storage of a library that is loaded late.
    checker = os.environ.get("ASAN_OPTIONS", "") + ":intercept_tls_get_addr=0"
    env = {"ECOSWEEP_VECTOR": "evaluator", "ASAN_OPTIONS": checker}
    status = options.pop("status", 0)
    done = ecosweep(command, save(text), *arguments, env=env, status=None, **options)
    if "built without libSBML" in done.stderr:
        pytest.skip("this build has no libSBML")
    assert done.returncode == status, done.stderr
    return done


def converted(text):
    return yaml.load(run("convert", text).stdout, Loader=yaml.BaseLoader)


def path_of(text, *arguments, show=(), end=2, every=0.5):
    """The columns of `trace`, by name."""
    options = ["--end", end, "--every", every, "--set", "solver.tolerance=1e-10", *arguments]
    done = run("trace", text, *options, *(word for name in show for word in ("--show", name)))
    header, rows = done.stdout.split("\n", 1)
    table = np.genfromtxt(io.StringIO(rows), delimiter=",", ndmin=2)
    return dict(zip(header.split(","), table.T, strict=True))


def assert_path(text, expected, *arguments, **options):
    """`expected` has a function of t, or the values in each row, for each name."""
    path = path_of(text, *arguments, show=expected, **options)
    for name, right in expected.items():
        values = right(path["t"]) if callable(right) else right
        np.testing.assert_allclose(path[name], values, rtol=1e-7, atol=1e-8, err_msg=name)


def assert_refused(text, culprit, cause):
    """The message gives the cause, and the line that holds `culprit`."""
    line = text[: text.index(culprit)].count("\n") + 1
    done = run("convert", text, status=2)
    assert f"{save(text)}:{line}:" in done.stderr
    assert cause in done.stderr
    assert done.stdout == ""
