"""The JSON Schema and the reference page agree with the program."""

import json
import re

import jsonschema
import pytest
import yaml

from support import PROJECT, ecosweep, load, run_sweep, write_sweep

SCHEMA = json.loads((PROJECT / "configs/sweep.schema.json").read_text())
VALIDATOR = jsonschema.Draft7Validator(SCHEMA)
EXAMPLES = re.findall(r"```yaml\n(.*?)```", (PROJECT / "docs/sweep-files.md").read_text(), re.S)


def test_schema_accepts_every_shipped_file():
    VALIDATOR.check_schema(SCHEMA)
    files = list((PROJECT / "configs").rglob("*.yaml"))
    assert len(files) >= 15
    for file in files:
        VALIDATOR.validate(yaml.safe_load(file.read_text()))


@pytest.mark.parametrize("example", EXAMPLES)
def test_example_of_the_reference_runs(example):
    VALIDATOR.validate(yaml.safe_load(example))
    write_sweep("b,initial_y\n0.5,0.1\n", "draws.csv")
    result = run_sweep(write_sweep(re.sub(r"points: \d+", "points: 2", example)))
    VALIDATOR.validate(yaml.safe_load(load(result).attrs["sweep"]))


@pytest.mark.parametrize(
    "entry",
    [
        {"paramters": {}},
        {"parameters": {"b": []}},
        {"parameters": {"b": {"from": 0, "points": 3}}},
        {"parameters": {"b": {"from": 1, "to": 2, "points": 0}}},
        {"sample": {"table": "draws.csv", "points": 3}},
        {"solver": {"tolerance": 0}},
        {"output": {"variables": ["colour"]}},
    ],
)
def test_schema_and_program_refuse_the_same(entry):
    sweep = {"model": "ratio-dependent", **entry}
    assert not VALIDATOR.is_valid(sweep)
    ecosweep("check", write_sweep(sweep), status=2)


@pytest.mark.parametrize(
    ("entry", "known"),
    [
        ({"qqqqq": 1}, SCHEMA["properties"]),
        ({"solver": {"qqqqq": 1}}, SCHEMA["properties"]["solver"]["properties"]),
        ({"sample": {"qqqqq": 1}}, SCHEMA["properties"]["sample"]["properties"]),
        ({"output": {"variables": ["qqqqq"]}}, SCHEMA["definitions"]["result"]["enum"]),
    ],
)
def test_schema_knows_the_choices_of_the_program(entry, known):
    message = ecosweep("check", write_sweep({"model": "prey-cover", **entry}), status=2).stderr
    choices = re.search("the choices are (.*)", message)[1]
    assert set(re.split(", | and ", choices)) == set(known)
