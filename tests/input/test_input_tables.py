"""Tables of draws, as statistics programs and spreadsheets write them."""

from pathlib import Path

import pytest

from support import assert_same_data, ecosweep, load, run_sweep, write_sweep

SWEEP = {"model": "ratio-dependent", "sample": {"table": "draws.csv"}}
CLEAN = "b,initial_y\n0.5,0.125\n1.25,3\n"

FORMS = {
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "Excel's Unicode text": CLEAN.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
    "Windows-1252": "Tirées\r\nb;initial_y\r\n0,5;0,125\r\n1,25\xa0;3".encode("cp1252"),
    "no last newline": CLEAN.rstrip(),
    "CR": CLEAN.replace("\n", "\r"),
    "R write.csv": '"","b","initial_y"\n"1",0.5,0.125\n"2",1.25,3\n',
    "R write.csv2": '"";"b";"initial_y"\n"1";0,5;0,125\n"2";1,25;3\n',
    "R write.table": '"b" "initial_y"\n"1" 0.5 0.125\n"2" 1.25 3\n',
    "R write.table with tabs": "b\tinitial_y\n1\t0.5\t0.125\n2\t1.25\t3\n",
    "pandas": ",Unnamed: 0,b,initial_y\n0,0,0.5,0.125\n1,1,1.25,3.0\n",
    "NumPy": "# b initial_y\n5.000e-01 1.250e-01\n1.250e+00 3.000e+00\n",
    "comments": "# b = drawn\nb,initial_y\n# step size, b\n0.5,0.125\n1.25,3\n# done\n",
    "quotes": '"b","initial_y"\n"0,5","0,125"\n"1,25","3"\n',
    "blank rows": "\nb,initial_y\n\n0.5,0.125\n,\n  \n1.25,3\n\n",
    "title": "Draws of b, and starts,\nmade in 2024,\n,\n" + CLEAN,
    "separator hint": "sep=;\nb;initial_y;;\n0.5;0.125;;\n1.25;3;;\n",
    "aligned": "   b  initial_y\n 0.5      0.125\n1.25          3\n",
    "spaces around cells": "b , Initial_y\n .5 , 1.25d-1\n+1.25 , 3.\n",
    "labels that are names": "site,plot,kind,b,initial_y\nx,A,r,0.5,0.125\ny,e,c,1.25,3\n",
    "title of names": "b and y at fixed c\nb,initial_y\n0.5,0.125\n1.25,3\n",
    "upper case": CLEAN.upper(),
    "words": "B,Initial Y\n0.5,0.125\n1.25,3\n",
    "units in the header": "b (1/day),Initial y [g/m2]\n0.5,0.125\n1.25,3\n",
    "row of units": "site name,b,initial_y\n,1/day,g m-2\nA,0.5,0.125\nB,1.25,3\n",
    "units that are names": "site name,b,initial_y\n,-,c\nA,0.5,0.125\nB,1.25,3\n",
    "a pure number's unit": "b;initial_y\n1;[g/l]\n0,5;0,125\n1,25;3\n",
    "R's row numbers beside words": "X,B,Initial.Y\n4,0.5,0.125\n9,1.25,3\n",
    "an exact heading wins": "B,b,initial_y\nsome,0.5,0.125\nwords,1.25,3\n",
    "other columns": 'note,b,initial.y\n"a, ""b""\nc",0.5,0.125\n,1.25,3\nTotal,1.75,3.125\n',
}


def run_table(content, *arguments, sweep=SWEEP):
    write_sweep(content, "draws.csv")
    return run_sweep(sweep, *arguments)


@pytest.fixture(scope="module")
def clean(tmp_path_factory):
    written = {**SWEEP, "sample": {"table": {"b": [0.5, 1.25], "initial_y": [0.125, 3]}}}
    return run_sweep(written, output=tmp_path_factory.mktemp("clean") / "clean.h5")


@pytest.mark.parametrize("form", FORMS)
def test_form_gives_the_clean_result(form, clean):
    assert_same_data(clean, run_table(FORMS[form]))


@pytest.mark.parametrize("content", ["b\n0,5\n1,25\n", '"b"\n"1",0.5\n"2",1.25\n'])
def test_one_column(content):
    assert list(load(run_table(content)).b) == [0.5, 1.25]


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ('b,c\n"1,250.5",1\n"1,500,000",2\n', [1250.5, 1.5e6]),
        ('b,c\n"1,250",0.25\n870,2\n', [1250, 870]),
        ("b;c\n1.250,5;1\n-2.300;2\n", [1250.5, -2300]),
        ("b;c\n1.250;0,25\n23.000;2\n", [1250, 23000]),
        ("b;c\n1\u202f250,5;1\n23 000;2\n", [1250.5, 23000]),
        ("b;c\n1'250.5;1\n1\u2019500\u2019000;2\n", [1250.5, 1.5e6]),
        ("b;c\n1.250;1\n23.000;2\n", [1.25, 23]),
        ("b;c\n1,250;1\n23,000;2\n", [1.25, 23]),
    ],
)
def test_thousands_that_can_be_read_one_way(rows, expected):
    sweep = {"equations": {"x": "b - c*x"}, "initial": {"x": 1}, "sample": SWEEP["sample"]}
    assert list(load(run_table(rows, sweep=sweep)).b) == expected


def test_retyped_headings_supply_what_the_file_leaves_out():
    sweep = {"equations": {"x": "birth_rate*x*(K - x)"}, "sample": SWEEP["sample"]}
    result = load(run_table("X,k,Birth Rate\n1,2,3\n2,4,5\n", sweep=sweep))
    assert [list(result[name]) for name in ("initial_x", "K", "birth_rate")] == [
        *([1, 2], [2, 4], [3, 5])
    ]


def test_a_heading_that_fits_two_names_is_refused():
    write_sweep("K 1\n2\n", "draws.csv")
    sweep = {"equations": {"x": "k1 - k_1*x"}, "parameters": {"k1": 1, "k_1": 1}}
    sweep |= {"initial": {"x": 1}, "sample": SWEEP["sample"]}
    message = ecosweep("run", write_sweep(sweep), status=2).stderr
    assert "the column 'K 1' could mean 'k1' or 'k_1'" in message


def test_result_stands_alone_and_rows_match_single_runs():
    first = run_table(CLEAN, "--set", "r=[0.1, 0.9]")
    Path("draws.csv").unlink()
    result = load(first)
    assert result.outcome.dims == ("r", "sample")
    assert list(result.initial_y) == [0.125, 3]
    assert_same_data(first, run_sweep(write_sweep(result.attrs["sweep"]), output="again.h5"))
    single = run_sweep("ratio-dependent", "--set", "b=1.25", "--set", "initial.y=3", output="1.h5")
    assert (load(single).state == result.state[1, 1]).all()
    assert load(single).steps == result.steps[1, 1]


def test_table_supplies_what_the_file_leaves_out():
    sweep = {"equations": {"x": "x*(k - x)"}, "sample": SWEEP["sample"]}
    result = load(run_table("k,initial_x\n2,1\n3,1\n", sweep=sweep))
    assert list(result.state.values.ravel()) == pytest.approx([2, 3])


def test_override_replaces_a_column():
    assert "b" not in load(run_table(CLEAN, "--set", "b=1")).coords


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("b,initial_y\n1,2\n3,x\n", "3:3: row 2, column 'initial_y': 'x' is not a finite"),
        ("b,initial_y\nNA,2\n", "2:1: row 1, column 'b': 'NA' is not"),
        ("b,initial_y\n1,2\n#N/A,2\n", "3:1: row 2, column 'b': '#N/A' is not"),
        ("b,initial_y,site\nNA,NA,x\n", "2:1: row 1, column 'b': 'NA' is not"),
        ("b,initial_y\n1,inf\n", "2:3: row 1, column 'initial_y': 'inf' is not"),
        ("b,initial_y\n,2\n", "2:1: row 1, column 'b': the cell is empty"),
        ("b,initial_y\n1,2\n3\n", "3:2: row 2, column 'initial_y': the cell is missing"),
        ("b,initial_y\n0,5,2\n", "2:5: row 1 has 3 cells"),
        ("b;initial_y\n0,5;1.23\n", "2:5: row 1, column 'initial_y': the table has numbers"),
        ("b;initial_y\n0,5;1.234\n", "2:5: row 1, column 'initial_y': the table has numbers"),
        ("b;initial_y\n1,234;1.234\n", "2:1: this comma may mark decimals or thousands"),
        ("b;initial_y\n1 23;2\n", "2:1: row 1, column 'b': '1 23' is not"),
        ("b,initial_y\nabout 3,0.5x\n1,2\n", "2:1: row 1, column 'b': 'about 3' is not"),
        ("b,initial_y\n1,x\n1,2\n", "2:3: row 1, column 'initial_y': 'x' is not"),
        ('b,initial_y\n"1,234",2\n', "2:1: this comma may mark decimals or thousands"),
        ('b,initial_y,note\n1,2,"a\n3,4,b\n', "2:1: a quote in this row is never closed"),
        ("b\n1\n", "1:1: missing column 'initial_y'"),
        ("bb,initial_y\n1,2\n", "1:1: unknown column 'bb': it names no parameter or start; did"),
        ("b,intial_y\n1,2\n", "did you mean 'initial_y'"),
        ("b,initial_y,b\n1,2,3\n", "1:13: duplicate column"),
        ("b,initial_y\n", "1:1: the table has a header but no rows"),
        ("1,2\n3,4\n", "1:1: the table has no header"),
        (b"PK\x03\x04", "spreadsheet"),
    ],
)
def test_mistake_has_its_row_column_and_cause(content, expected):
    write_sweep(content, "draws.csv")
    sweep = write_sweep({**SWEEP, "initial": {"y": {"from": 0.1, "to": 3}}})
    message = ecosweep("run", sweep, status=2).stderr
    assert "draws.csv" in message
    assert expected in message
    assert not Path("sweep.h5").exists()
