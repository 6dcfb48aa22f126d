"""A problem's equations as the C and Python that a user of each peer would have typed.

Parameters that are not swept become constants, which the peers' compilers can fold.
"""

import ast
import math
from collections.abc import Callable
from pathlib import Path
from types import ModuleType
from typing import Any

from .problems import Problem

NUMBA_LANES = 64


def _rates(problem: Problem, variable: str, parameter: str) -> list[str]:
    """Each right-hand side. `variable` and `parameter` are formats for the nth of each."""
    model = problem.model
    meanings = {**model.get("define", {}), **model.get("parameters", {}), **problem.fixed}
    symbols = {name: variable.format(i) for i, name in enumerate(model["equations"])}
    symbols |= {name: parameter.format(i) for i, name in enumerate(problem.axes)}

    class Expand(ast.NodeTransformer):
        def visit_Constant(self, node: ast.Constant) -> ast.AST:
            return ast.Constant(float(str(node.value)))

        def visit_Name(self, node: ast.Name) -> ast.AST:
            if node.id in symbols:
                return ast.Name(symbols[node.id])
            return expand(meanings[node.id]) if node.id in meanings else node

    def expand(text: object) -> ast.expr:
        tree: ast.expr = Expand().visit(ast.parse(str(text), mode="eval").body)
        return tree

    return [ast.unparse(expand(text)) for text in model["equations"].values()]


def rates_function(problem: Problem, functions: ModuleType) -> Callable[..., list[Any]]:
    """From the variables, the two swept parameters and t, in the algebra of that module."""
    text = f"lambda x, p, t: [{', '.join(_rates(problem, 'x[{}]', 'p[{}]'))}]"
    rates: Callable[..., list[Any]] = eval(text, vars(functions) | {"pi": math.pi})
    return rates


def _c_source(problem: Problem) -> list[str]:
    rates = _rates(problem, "x[{}]", "p[{}]")
    return [
        "#include <math.h>",
        f"#define SPECIES {len(rates)}",
        "static inline void rates(const double *__restrict x, const double *__restrict p,",
        "                         double *__restrict slope) {",
        *(f"    slope[{i}] = {rate};" for i, rate in enumerate(rates)),
        "}",
    ]


def _python_source(problem: Problem) -> list[str]:
    return ["def rates(x, p, log):", f"    return [{', '.join(_rates(problem, 'x[{}]', 'p[{}]'))}]"]


def _numba_source(problem: Problem) -> list[str]:
    """One flat array holds a row of lanes for each variable and then for each parameter."""
    rates = _rates(problem, "y{}", "p{}")
    species = range(len(rates))
    body = [f"p{j} = rows[{len(rates) + j} * LANES + lane]" for j in range(2)]
    body += [f"x{i} = y{i} = sum{i} = rows[{i} * LANES + lane]" for i in species]
    for reach, weight in [(1 / 2, 1 / 6), (1 / 2, 1 / 3), (1, 1 / 3), (0, 1 / 6)]:
        body += [f"k{i} = {rates[i]}" for i in species]
        body += [f"sum{i} += {weight} * h * k{i}" for i in species]
        body += [f"y{i} = x{i} + {reach} * h * k{i}" for i in species if reach]
    body += [f"rows[{i} * LANES + lane] = sum{i}" for i in species]
    return [
        "from math import log",
        "from numba import njit",
        "from numpy import empty",
        f"LANES = {NUMBA_LANES}",
        "@njit('void(f8[::1], f8, i8)', fastmath=True, error_model='numpy', cache=True)",
        "def advance(rows, h, steps):",
        "    for _ in range(steps):",
        "        for lane in range(LANES):",
        *(f"            {line}" for line in body),
        "@njit('f8[:, :, ::1](f8[::1], f8, i8[::1])', cache=True)",
        "def watch(rows, h, steps):",
        f"    path = empty((len(steps), {len(rates)}, LANES))",
        "    for look in range(len(steps)):",
        "        advance(rows, h, steps[look])",
        f"        for i in range({len(rates)} * LANES):",
        "            path[look, i // LANES, i % LANES] = rows[i]",
        "    return path",
    ]


def write(problem: Problem, folder: Path) -> None:
    """Leaves unchanged files alone, so that what was compiled from them stays valid."""
    for name, lines in [
        ("model.h", _c_source(problem)),
        ("model.py", _python_source(problem)),
        ("numba_model.py", _numba_source(problem)),
    ]:
        path, text = folder / name, "\n".join(lines) + "\n"
        if not path.exists() or path.read_text() != text:
            path.write_text(text)
