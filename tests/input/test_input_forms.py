"""A sweep file as people really write and save it gives the clean file's result."""

import json
import os
from pathlib import Path

import numpy as np
import pytest
import yaml

from support import PROJECT, assert_same_data, ecosweep, load, load_arrays, run_sweep, write_sweep

CLEAN = """\
description: Café
equations:
  x: r*x*(1 - x/K) - x^2*y
  y: y*(x - m)
parameters:
  K: {from: 0.5, to: 4, points: 3, scale: log}
  m: [0.5, 1]
  r: 0.5
initial:
  x: 0.5
  y: 0.001
solver:
  tolerance: 0.000001
"""


def edited(*pairs):
    text = CLEAN
    for old, new in zip(pairs[::2], pairs[1::2], strict=True):
        assert old in text
        text = text.replace(old, new)
    return text


FORMS = {
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16 from Windows": CLEAN.replace("\n", "\r\n").encode("utf-16"),
    "UTF-16 big-endian": ("\ufeff" + CLEAN).encode("utf-16-be"),
    "UTF-16 with no mark": CLEAN.encode("utf-16-le"),
    "UTF-32": CLEAN.encode("utf-32"),
    "Windows-1252": edited(" - ", " \N{EN DASH} ", "r*x", "r·x", "^2", "²").encode("cp1252"),
    "CRLF": edited("\n", "\r\n"),
    "CR": edited("\n", "\r"),
    "no last newline": CLEAN.rstrip(),
    "tabs": edited("  ", "\t", ": ", ":\t"),
    "a tab among spaces": edited("  r:", "\tr:"),
    "non-breaking spaces": edited(" ", "\N{NO-BREAK SPACE}"),
    "invisible characters": edited("  r:", "  r\N{ZERO WIDTH SPACE}:"),
    "signs from a paper": edited(
        " - ", " \N{MINUS SIGN} ", "r*x*", "r·x\N{MULTIPLICATION SIGN}", "^2", "²"
    ),
    "square brackets": edited("(1 - x/K)", "[1 - x/K]", "^", "**"),
    "curly quotes": edited("y*(x - m)", "“y*(x - m)”"),
    "Markdown fence": f"```yaml\n{CLEAN}```\n",
    "numbers": edited("0.001", "1e-3", "x: 0.5", "x: .5", "r: 0.5", "r: 5.d-1", "0.000001", "1E-6"),
    "quoted numbers": edited("r: 0.5", 'r: "0.5"', "points: 3", "points: '3'"),
    "constant expressions": edited("from: 0.5", "from: r", "[0.5, 1]", "[1/2, 2^0]"),
    "dx/dt": edited("x: r", "dx/dt: r", "y: y", "d y / d t: y"),
    "primes": edited("x: r", "x': r", "y: y", "y\N{PRIME}: y", "x: 0.5", "x(0): 0.5"),
    "letter case": edited("equations", "EQUATIONS", "from", "From", "log", "LOG", "tol", "Tol"),
    "Greek": edited("r*x", "\N{MICRO SIGN}*x", "  r:", "  \N{GREEK SMALL LETTER MU}:"),
    "subscripts": edited("r*x", "r₁*x", "  r:", "  r1:"),
    "folded lines": edited("x: r*x*(1 - x/K) ", "x: >-\n    r*x*(1 - x/K)\n    "),
    "aliases": edited(
        "r: 0.5", "r: &half 0.5", "x: 0.5", "x: *half", "{from", "{<<: {to: 9}, from"
    ),
    "document marks": f"---\n{CLEAN}...\n",
    "JSON": json.dumps(yaml.safe_load(CLEAN), indent="\t"),
}


@pytest.fixture(scope="module")
def clean(tmp_path_factory):
    folder = tmp_path_factory.mktemp("clean")
    return run_sweep(write_sweep(CLEAN, folder / "clean.yaml"), output=folder / "clean.h5")


@pytest.mark.parametrize("form", FORMS)
def test_form_gives_the_clean_result(form, clean):
    result = run_sweep(write_sweep(FORMS[form]))
    assert_same_data(clean, result)
    assert yaml.safe_load(load(result).attrs["sweep"])["description"] == "Café"


@pytest.mark.parametrize(
    ("names", "axes"),
    [
        ("int double lambda gamma E", ("lambda", "gamma")),
        ("n y on no true", ("on", "no")),
        ("ξ η κ μ pi", ("κ", "μ")),
        ("state outcome period mean exp", ("parameter_period", "parameter_mean")),
        ("a b sample species null_", ("parameter_sample", "parameter_species")),
        ("x y initial_x _FillValue e", ("parameter_initial_x", "parameter__FillValue")),
        ("x y steps parameter_steps e", ("parameter_steps", "parameter_parameter_steps")),
    ],
)
def test_any_names_give_the_same_numbers(names, axes, clean):
    x, y, capacity, death, rate = names.split()
    sweep = f"""
        equations:
          {x}: {rate}*{x}*(1 - {x}/{capacity}) - {x}^2*{y}
          {y}: {y}*({x} - {death})
        parameters:
          {capacity}: {{from: 0.5, to: 4, points: 3, scale: log}}
          {death}: [0.5, 1]
          {rate}: 0.5
        initial: {{{x}: 0.5, {y}: 0.001}}
        solver: {{tolerance: 1e-6}}
    """
    path = run_sweep(write_sweep(sweep))
    for engine in ("h5netcdf", "netcdf4"):
        result = load(path, engine)
        assert result.state.dims == (*axes, "species")
        assert list(result.species.values) == [x, y]
        np.testing.assert_array_equal(result.state, load_arrays(clean)["state"])
    assert list(yaml.safe_load(result.attrs["sweep"])["equations"]) == [x, y]


@pytest.mark.parametrize("folder", ["my files", "modèles", "a:b", "/".join(["long" * 25] * 3)])
def test_paths_are_relative_to_the_file_that_names_them(folder, clean):
    Path(folder, "parts").mkdir(parents=True)
    write_sweep(CLEAN, f"{folder}/parts/é: 1.yaml")
    write_sweep({"model": "é: 1.yaml"}, f"{folder}/parts/middle.yaml")
    sweep = write_sweep({"model": "parts\\middle.yaml"}, f"{folder}/outer.yaml")
    assert_same_data(clean, run_sweep(os.path.relpath(sweep)))


def test_overrides_reach_every_kind_of_entry(clean):
    other = edited("points: 3", "points: 9", "[0.5, 1]", "7", "y: 0.001", "y: 2", "0.000001", "0.1")
    overrides = ["K.points=3", "m=[0.5, 1]", "initial.y=1e-3", "solver.tolerance = 1e-6"]
    arguments = [word for override in overrides for word in ("--set", override)]
    assert_same_data(clean, run_sweep(write_sweep(other), *arguments))


def test_the_stored_sweep_runs_as_it_is():
    first = run_sweep(
        {
            "model": "food-chain",
            "initial": {"N3": [0.5, 1]},
            "parameters": {"sigma": [-0.3, -0.1], "r": "(sigma + d3*a12)/a32"},
        }
    )
    assert load(first).outcome.dims == ("initial_N3", "sigma")
    stored = write_sweep(load(first).attrs["sweep"], "stored.yaml")
    assert_same_data(first, run_sweep(stored, output="again.h5"))


def test_a_name_with_a_subscript_can_be_typed_plainly():
    result = run_sweep(write_sweep(edited("- m", "- m₁", "  m:", "  m₁:")), "--set", "m1=[1, 2]")
    assert list(load(result)["m₁"]) == [1, 2]
    assert '"x": 2' in ecosweep("equilibria", result, "--at", "K=1,m1=2", "--json", "--all").stdout


def test_a_printed_model_is_a_sweep_file():
    listed = ecosweep("models").stdout.splitlines()
    files = (PROJECT / "configs/models").iterdir()
    assert sorted(line.split()[0] for line in listed) == sorted(path.stem for path in files)
    printed = write_sweep(ecosweep("models", "prey-cover").stdout)
    assert_same_data(run_sweep("prey-cover"), run_sweep(printed, output="printed.h5"))
    assert "'prey-cover'" in ecosweep("models", "prey-covr", status=2).stderr
