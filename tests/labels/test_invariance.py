"""Labels depend on the dynamics alone: not on units, names, order, spelling or tolerance."""

import ast
import functools
import random
import re

import pytest

import support
from labelling import MODELS, Label, assert_few, fault, parse, run_points, table

DRAWS = 24
NUDGE = 1.002  # a point is away from boundaries if it keeps its label when moved by this factor

# Boxes of parameters that between them hold every outcome.
BOXES = {
    "rosenzweig-macarthur": {"K": (0.2, 6), "m": (0.1, 0.9)},
    "ratio-dependent": {"b": (0.2, 2), "c": (0.2, 1.2), "r": (0.05, 1.1)},
    "food-chain": {"r": (0.3, 2), "d3": (0.3, 2)},
    "may-leonard": {"a": (0.2, 1.6), "b": (0.4, 2)},
    "seasonal-prey-predator": {"b0": (0.2, 0.45), "eps": (0.01, 0.6)},
    "hopf": {"mu": (-0.5, 0.5), "s": (-1, 1)},
    "lorenz": {"rho": (25, 60)},  # above the range in which chaos is a long transient
}
NAME = re.compile(r"(?<![\w.])[^\W\d]\w*")
ODD_NAMES = ["lambda", "gamma", "int", "E", "n", "on", "α", "β", "double", "y", "x", "NULL", "j0"]


def substitute(model, replacements):
    """The model with names replaced in every expression."""

    def replace(text):
        return NAME.sub(lambda name: replacements.get(name[0], name[0]), str(text))

    return map_expressions(model, replace)


def map_expressions(model, change):
    return model | {
        key: {name: change(text) for name, text in model[key].items()}
        for key in ("equations", "define")
    }


def rescaled(model, rows, chance):
    """Time and each variable get their own unit, which differs from point to point."""
    units = {name: f"unit_{name}" for name in [*model["equations"], "t"]}
    model = substitute(model, {name: f"({name}/{unit})" for name, unit in units.items()})
    model["equations"] = {
        name: f"{units[name]}/unit_t*({text})" for name, text in model["equations"].items()
    }
    model["parameters"] = model["parameters"] | dict.fromkeys(units.values(), 1)
    scaled_rows = []
    for row in rows:
        sizes = {
            unit: 10 ** chance.choice([-12, 12, chance.uniform(-12, 12)]) for unit in units.values()
        }
        starts = {
            f"initial_{name}": float(start) * sizes[units[name]]
            for name, start in model["initial"].items()
        }
        scaled_rows.append(row | sizes | starts)
    return model, scaled_rows


def renamed(model, rows, chance):
    old = [name for key in ("equations", "define", "parameters") for name in model[key]]
    spare = [f"name_{number}" for number in range(len(old) - len(ODD_NAMES))]
    new = dict(zip(old, chance.sample(ODD_NAMES + spare, len(old)), strict=True))
    model = {
        key: {new[name]: value for name, value in entries.items()}
        for key, entries in substitute(model, new).items()
    }
    return model, [{new[name]: value for name, value in row.items()} for row in rows]


def reordered(model, rows, _):
    return {key: dict(reversed(entries.items())) for key, entries in model.items()}, rows


def respell(node, chance):
    """The same value, with products multiplied out, operands swapped and quotients as powers."""
    if not isinstance(node, ast.BinOp):
        return f"({ast.unparse(node)})"
    left, right = respell(node.left, chance), respell(node.right, chance)
    match node:
        case ast.BinOp(op=ast.Mult(), right=ast.BinOp(op=ast.Add() | ast.Sub()) as total):
            parts = [ast.BinOp(node.left, ast.Mult(), part) for part in (total.left, total.right)]
            return respell(ast.BinOp(parts[0], total.op, parts[1]), chance)
        case ast.BinOp(op=ast.Mult()):
            return f"({right}*{left})"
        case ast.BinOp(op=ast.Add()):
            return f"({right} + {left})"
        case ast.BinOp(op=ast.Sub()):
            return chance.choice([f"(-{right} + {left})", f"(-({right} - {left}))"])
        case ast.BinOp(op=ast.Div()):
            return chance.choice([f"({left}*{right}^(-1))", f"(1/{right}*{left})"])
    return f"({left}**{right})"


def rewritten(model, rows, chance):
    def change(text):
        return respell(ast.parse(str(text).replace("^", "**"), mode="eval").body, chance)

    return map_expressions(model, change), rows


def tightened(model, rows, _):
    return model | {"solver": {"tolerance": 1e-9, "max_steps": 10_000_000}}, rows


def read_model(name):
    path = MODELS / f"{name}.yaml"
    text = path.read_text("utf-8") if path.exists() else support.ecosweep("models", name).stdout
    model = parse(text)
    return {key: model.get(key, {}) for key in ("equations", "define", "parameters", "initial")}


def run_rows(model, rows):
    return run_points(model | {"sample": table(rows)})


def verdict(point):
    return point.outcome, *point.stored["survives"]


@functools.cache
def baseline(name):
    """The model, its draws that are away from boundaries, and their results."""
    model, chance = read_model(name), random.Random(name)
    rows = [{key: chance.uniform(*ends) for key, ends in BOXES[name].items()} for _ in range(DRAWS)]
    moved = [
        {key: value * factor for key, value in row.items()}
        for row in rows
        for factor in (1, NUDGE, 1 / NUDGE)
    ]
    points = run_rows(model, moved)
    kept = [
        index
        for index in range(DRAWS)
        if len({verdict(point) for point in points[3 * index : 3 * index + 3]}) == 1
        and points[3 * index].outcome not in ("undecided", "failed")
    ]
    assert len(kept) >= 0.75 * DRAWS, "\n".join(map(str, points))
    return model, [rows[index] for index in kept], [points[3 * index] for index in kept]


def label_after(change, original, row):
    """The original's label, in the changed model's order and units."""
    values = {"survives": original.stored["survives"][:: -1 if change is reordered else 1]}
    if original.outcome == "cycle":
        values["period"] = original.stored["period"] * row.get("unit_t", 1)
    return Label(original.outcome, values)


@pytest.mark.parametrize("change", [rescaled, renamed, reordered, rewritten, tightened])
@pytest.mark.parametrize("name", BOXES)
def test_labels_do_not_change(name, change):
    model, rows, originals = baseline(name)
    model, rows = change(model, rows, random.Random(name))
    reports = [
        fault(point, label_after(change, original, row))
        for point, original, row in zip(run_rows(model, rows), originals, rows, strict=True)
    ]
    assert_few([report for report in reports if report], len(rows))
