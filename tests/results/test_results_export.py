"""`export`, and --at as it picks slices and instances."""

import csv
import io
from pathlib import Path

import numpy as np
import pytest
from result_files import blank, fill, line, patchwork

from support import OUTCOMES, ecosweep, load, run_sweep

SAMPLED = {
    "initial": {"x": {"from": 1e-6, "to": 1, "scale": "log"}, "y": {"from": 0.1, "to": 1}},
    "sample": {"method": "latin", "points": 70},
}


def table(path, *options):
    return list(csv.DictReader(io.StringIO(ecosweep("export", path, *options).stdout)))


@pytest.mark.sanitize
def test_every_cell_reads_back_exactly():
    """The file takes two blocks."""
    path = blank({"a": line(0.1, 2, 13), "b": line(1, 100, 11, scale="log")}, **SAMPLED)
    random = np.random.default_rng(2)
    state = random.normal(size=(13, 11, 70, 2)) * 10.0 ** random.integers(
        -300, 300, (13, 11, 70, 2)
    )
    state[0, 0, :4, 0] = [np.inf, -np.inf, np.nan, 5e-324]
    fill(path, outcome=random.integers(1, 10, (13, 11, 70)), state=state, steps=2**40 + 1)
    rows = table(path)
    stored = load(path)
    assert [row["outcome"] for row in rows] == [OUTCOMES[c] for c in stored.outcome.values.ravel()]
    columns = {name: stored[name] for name in ("a", "b", "sample", "initial_x", "steps", "period")}
    columns |= {f"state_{name}": stored["state"].sel(species=name) for name in "xy"}
    for name, values in columns.items():
        expected = values.broadcast_like(stored["outcome"]).values.ravel()
        np.testing.assert_array_equal([float(row[name] or "nan") for row in rows], expected, name)
    assert rows[0]["a"] == "0.1"


def test_pending_rows_are_empty_and_codes_are_words():
    rows = table(patchwork())
    assert (rows[129]["outcome"], rows[129]["reason"]) == ("undecided", "still_oscillating")
    assert {name for name, cell in rows[-1].items() if cell} == {"a", "b", "outcome"}


def test_headings_are_distinct_and_text_stays_out():
    sweep = {
        "name": "=1+1",
        "description": "@SUM(A1)",
        "equations": {"α": "-state_α*period*α"},
        "parameters": {"state_α": [1, 2], "period": [3]},
        "initial": {"α": 1},
    }
    text = ecosweep("export", run_sweep(sweep, threads=1), "--variables", "state,period").stdout
    assert text.splitlines()[0] == "parameter_state_α,parameter_period,outcome,state_α,period"
    assert not set(text) & set("=@")


@pytest.mark.sanitize
def test_at_takes_the_nearest_on_the_axis_scale():
    path = patchwork()
    assert {row["b"] for row in table(path, "--at", "b=4")} == {"10"}
    assert [(row["a"], row["b"]) for row in table(path, "--at", " a = 99, b=0")] == [("20", "1")]


def test_at_finds_a_draw_by_number_or_by_value():
    path = blank({"a": [1, 2]}, **SAMPLED)
    (wanted,) = table(path, "--at", "a=2,sample=33")
    near = f"initial.x={float(wanted['initial_x']) * 1.01},y={wanted['initial_y']}"
    assert table(path, "--at", near, "--at", "a=1.9") == [wanted]
    for text, cause in [
        ("c=1", "choose among a, initial_x, initial_y, sample"),
        ("a", "not NAME=VALUE"),
        ("a=one", "needs a number"),
        ("a=nan", "needs a number"),
        ("a=1,a=2", "twice"),
        ("sample=70", "from 0 to 69"),
        ("sample=1,y=0.5", "not both"),
    ]:
        assert cause in ecosweep("export", path, "--at", text, status=2).stderr
    assert "--at sample=0" in ecosweep("trace", path, "--at", "a=1", status=2).stderr


def test_a_result_is_never_written_over():
    path = patchwork()
    before = path.read_bytes()
    Path("link.csv").symlink_to(path)
    Path("twin.csv").hardlink_to(path)
    for target in (path, "link.csv", "twin.csv"):
        ecosweep("export", path, "-o", target, status=2)
    with path.open("ab") as appending:
        ecosweep("export", path, stdout=appending, status=2)
    assert path.read_bytes() == before


def test_output_files_and_their_failures():
    path = patchwork()
    ecosweep("export", path, "-o", "table.csv")
    assert Path("table.csv").read_text() == ecosweep("export", path).stdout
    refusal = ecosweep("export", path, "-o", "table.csv", "--variables", "perod", status=2)
    assert "period" in refusal.stderr
    assert Path("table.csv").stat().st_size > 0
    assert "No space" in ecosweep("export", path, "-o", "/dev/full", status=1).stderr
    assert "No such" in ecosweep("export", path, "-o", "absent/table.csv", status=1).stderr
    ecosweep("export", fill(path, outcome=77), "-o", "part.csv", status=2)
    assert not Path("part.csv").exists()
