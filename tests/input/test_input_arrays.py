"""Indices, arrays and draws: what they are read as, and their mistakes."""

from pathlib import Path

import numpy as np
import pytest
import yaml
from scipy import stats

from support import ecosweep, write_sweep

HERE = "§"
HEAD = "indices: {i: 3, j: 3, k: [oak, ash]}\ninitial: {'N[i]': 1}\n"
PLAIN = HEAD + "equations:\n  N[i]: -N[i]*sum(k, c[i,k])\nparameters:\n  c[i,k]: "


def equation(text):
    return f"{HEAD}equations:\n  N[i]: {text}\n"


def written_out(text, *arguments):
    sweep = yaml.safe_load(ecosweep("instance", write_sweep(text), *arguments).stdout)
    return {name: np.array(value) for name, value in sweep["parameters"].items()}


@pytest.mark.parametrize(
    ("marked", "cause"),
    [
        (equation("§N[i + 1] - N[i]"), "comes to 4, out of its range of 1 to 3"),
        (equation("§N[i/2]"), "no whole number"),
        (equation("N[§j] - N[i]"), "the index 'j' is unbound"),
        (equation("N[§m]"), "unknown name 'm'"),
        (equation("-§N"), "needs its subscripts"),
        (equation("-N§[i,i]"), "takes 1 subscript, not 2"),
        (equation("§N[N[1]]"), "only indices, numbers and fixed parameters"),
        (equation("§normal(0, 1) - N[i]"), "belongs in the value of a parameter"),
        (PLAIN + "§[[1, 2], [3, 4]]", "this list has 2 items, but 'c' needs 3"),
        (PLAIN + "[[1, 2], §[3], [5, 6]]", "needs 2, one for each k"),
        (PLAIN + "§{from: 0, to: 1, points: 3}", "a range is for one value"),
        (PLAIN + "1\n  c[§4,oak]: 2", "out of range"),
        (equation("-N[i]").replace("i: 3", "i: §2.5"), "whole number"),
        (equation("-N[i]").replace("i: 3", "i: §S") + "parameters: {S: [2, 3]}", "the same in"),
        (equation("-N[i]").replace("i: 3", "i: §1e6"), "limit of 100000"),
        (HEAD.replace("i: 3", "i: 20000") + "equations:\n  §N[i]: -N[i]", "limit of 10000"),
    ],
)
def test_mistake_has_its_place_and_cause(marked, cause):
    before = marked[: marked.index(HERE)].split("\n")
    message = ecosweep("check", write_sweep(marked.replace(HERE, "")), status=2).stderr
    assert f"sweep.yaml:{len(before)}:{len(before[-1]) + 1}: " in message
    assert cause in message


@pytest.mark.parametrize(
    "table",
    [
        "1,2\n3,4\n5,6\n",
        "ash,oak\n2,1\n4,3\n6,5\n",
        ",0,1\n0,1,2\n1,3,4\n2,5,6\n",
        '"oak" "ash"\n"1" 1 2\n"2" 3 4\n"3" 5 6\n',
        "species;oak;ash\nmoth;1,0;2\nwasp;3;4\nmite;5;6\n",
        "sep=,\nUptake,,\n,,\nspecies,OAK,Ash\n,g/day,-\nmoth,1,2\nwasp,3,4\nmite,5,6\nTotal,9,12\n",
        "species,oak,notes,ash\nmoth,1,,2\nwasp,3,seen twice,4\nmite,5,,6\n",
        "ash,oak,species\n2,1,moth\n4,3,wasp\n6,5,mite\n",
        ",species,oak,ash\n0,moth,1,2\n1,wasp,3,4\n2,mite,5,6\n",
    ],
)
def test_a_matrix_from_a_table(table):
    Path("c.csv").write_text(table)
    assert written_out(PLAIN + "{table: c.csv}")["c[i,k]"].tolist() == [[1, 2], [3, 4], [5, 6]]


@pytest.mark.parametrize("table", ['"1,250.5",2\n3,4\n"5,000",6\n', "1.250,5;2\n3;4\n5.000;6\n"])
def test_the_whole_matrix_decides_what_marks_its_thousands(table):
    Path("c.csv").write_text(table)
    assert written_out(PLAIN + "{table: c.csv}")["c[i,k]"][:, 0].tolist() == [1250.5, 3, 5000]


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("1,2\n3,4\n", "c.csv:1:1: the table has 2 rows of numbers, but 'c' needs 3"),
        ("oak,ahs\n1,2\n3,4\n5,6\n", "c.csv:1:5: unknown name 'ahs'"),
        ("1,2\n3,NA\n5,6\n", "c.csv:2:3: row 2, column 2: 'NA' is not a finite number"),
        ("1,250\t2\n3\t4\n5\t6\n", "c.csv:1:1: this comma may mark decimals or thousands"),
    ],
)
def test_a_mistaken_table(table, message):
    Path("c.csv").write_text(table)
    assert message in ecosweep("check", write_sweep(PLAIN + "{table: c.csv}"), status=2).stderr


def test_draws_follow_their_laws_and_depend_on_their_own_entry():
    laws = {
        "a[i]": ("normal(1, 2)", stats.norm(1, 2)),
        "b[i]": ("uniform(-1, 3)", stats.uniform(-1, 4)),
        "c[i]": ("lognormal(1, 0.5)", stats.lognorm(0.5, scale=np.e)),
        "d[i]": ("exponential(3)", stats.expon(scale=3)),
        "e[i]": ("normal(0, 1) - normal(0, 1)", stats.norm(0, 2**0.5)),
    }
    parameters = {name: text for name, (text, _) in laws.items()} | {"f[i]": "bernoulli(0.2)"}
    sweep = {
        "indices": {"i": 1000},
        "equations": {"x": f"sum(i, {' + '.join(parameters)}) - x"},
        "parameters": parameters,
        "initial": {"x": 0},
    }
    values = written_out(sweep)
    for name, (_, law) in laws.items():
        assert stats.kstest(values[name], law.cdf).pvalue > 1e-3, name
    assert stats.binomtest(int(values["f[i]"].sum()), 1000, 0.2).pvalue > 1e-3
    assert np.abs(np.corrcoef(list(values.values())) - np.eye(6)).max() < 0.12
    fewer = {**sweep, "indices": {"i": 10}, "parameters": dict(reversed(parameters.items()))}
    assert written_out(fewer)["c[i]"].tolist() == values["c[i]"][:10].tolist()
    assert not np.isin(written_out(fewer, "--set", "sample.seed=2")["c[i]"], values["c[i]"]).any()
