"""Foreign files in the commands: in place of a sweep, as a `model`, and through `convert`."""

from pathlib import Path

import pytest
from importing import parameters, rule, run, sbml

from support import assert_same_data, ecosweep, load, outcome_names, run_sweep

EVALUATOR = {"ECOSWEEP_VECTOR": "evaluator"}
LOGISTIC = {
    "xpp": "x'=x*(r-x)\npar r=1\ninit x=.5\n",
    "sbml": sbml(parameters(x=0.5, r=1), rule("rate", "x", "x*(r - x)")),
}


@pytest.mark.parametrize("form", LOGISTIC)
def test_a_foreign_file_is_a_sweep_and_a_model_and_its_result_stands_alone(form):
    run("run", LOGISTIC[form], "--set", "r=[-1, 2]")
    (source,) = (path for path in Path().glob("model.*") if path.suffix != ".h5")
    built_on = run_sweep({"model": source.name, "parameters": {"r": [-1, 2]}}, env=EVALUATOR)
    source.unlink()
    result = load("model.h5")
    assert list(outcome_names(result)) == ["extinct", "equilibrium"]
    assert result["state"].values[1] == pytest.approx([2])
    assert_same_data("model.h5", built_on)
    assert "x*(r - x)" in result.attrs["sweep"]
    ecosweep("trace", "model.h5", "--at", "r=2", "--end", 1)


def test_convert_never_replaces_a_file_unless_told_to():
    text = run("convert", LOGISTIC["xpp"]).stdout
    Path("mine.yaml").write_text("edited")
    assert "--overwrite" in run("convert", LOGISTIC["xpp"], "-o", "mine.yaml", status=2).stderr
    run("convert", "x'=ran(1)", "-o", "mine.yaml", "--overwrite", status=2)
    assert Path("mine.yaml").read_text() == "edited"
    run("convert", LOGISTIC["xpp"], "-o", "model.ode", "--overwrite", status=2)
    assert Path("model.ode").read_text() == LOGISTIC["xpp"]
    run("convert", LOGISTIC["xpp"], "-o", "mine.yaml", "--overwrite")
    assert Path("mine.yaml").read_text() == text


def test_convert_says_what_it_takes():
    assert ".sbml" in ecosweep("convert", "model.txt", status=2).stderr
    assert "there is no file" in ecosweep("convert", "absent.xml", status=2).stderr


def test_other_commands_do_not_load_libsbml():
    loaded = ecosweep("models", env={"LD_DEBUG": "files"}).stderr
    assert "libgsl" in loaded
    assert "libsbml" not in loaded
