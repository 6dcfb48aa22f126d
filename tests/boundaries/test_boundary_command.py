"""Whole maps: curves, branches, layouts, and input that `boundaries` cannot use."""

import shutil
from pathlib import Path

import h5py
import numpy as np
import pytest
from locating import BUDWORM, PLAIN, WIDE_STARTS, axis, locate, table

from support import PROJECT, ecosweep, run_sweep


def budworm(**parameters):
    return {
        "equations": BUDWORM,
        "initial": WIDE_STARTS,
        "sample": {"points": 8},
        "parameters": parameters,
    }


def enrichment(**entries):
    parameters = {"K": axis(0.2, 6, 12), "m": axis(0.1, 0.8, 9)}
    return {"model": "rosenzweig-macarthur", "parameters": parameters, **entries}


@pytest.mark.sanitize
def test_curves_follow_their_closed_forms_in_order():
    rows = locate(enrichment())
    assert rows.groupby("curve")["kind"].unique().map(tuple).tolist() in (
        [("invasion",), ("hopf",)],
        [("hopf",), ("invasion",)],
    )
    for (kind, _), curve in rows.groupby(["kind", "curve"]):
        m = curve["m"]
        np.testing.assert_allclose(curve["K"], (m + (kind == "hopf")) / (1 - m), rtol=1e-6)
        assert m.is_monotonic_increasing or m.is_monotonic_decreasing
        assert set(curve["along"]) == {"K", "m"}
    assert set(rows["species"][rows["kind"] == "invasion"]) == {"y"}


def test_the_budworm_has_a_cusp():
    rows = locate(budworm(r=axis(0.1, 0.8, 15), K=axis(3, 20, 12)))
    assert set(rows["kind"]) == {"fold"}
    for r, capacity in zip(rows["r"], rows["K"], strict=True):
        roots = np.sort(np.roots([1, -capacity, 1 + capacity / r, -capacity]))
        assert np.abs(np.diff(roots)).min() < 1e-3
    assert (rows[rows["along"] == "r"].groupby("K").size() == 2).sum() >= 9


def test_three_axes_give_a_surface():
    parameters = {"a": axis(0.3, 2, 4), "b": axis(0.4, 2.1, 4), "c": axis(0.5, 2.3, 4)}
    rows = locate(
        {"equations": {"x": "x*(a*b - c - x)"}, "initial": {"x": 1}, "parameters": parameters}
    )
    np.testing.assert_allclose(rows["a"] * rows["b"], rows["c"], rtol=1e-6)
    assert (set(rows["kind"]), set(rows["curve"]), set(rows["along"])) == (
        {"invasion"},
        {1},
        {*"abc"},
    )


@pytest.mark.sanitize
def test_branches_hold_the_unstable_threshold():
    locate(budworm(r=axis(0.05, 0.8), K=10), "--branches", "branches.csv")
    rows = table(Path("branches.csv").read_text())
    rows = rows[rows["maximum_N"] > 0]
    n = rows["maximum_N"]
    np.testing.assert_allclose(rows["r"], n / (1 + n**2) / (1 - n / 10), rtol=1e-6)
    low, high = sorted(n[rows["point"] == "fold"])
    assert list(rows["stable"] == 0) == list((low < n) & (n < high))
    assert (rows["stable"] == 0).sum() > 10


def test_rows_are_the_same_on_any_layout():
    parameters = {"b1": axis(2.01, 2.45, 6), "d2": axis(0.009, 0.011, 3)}
    result = run_sweep({"model": "hastings-powell", "parameters": parameters})
    words = ["boundaries", result, "--halvings", 2]
    alone = ecosweep(*words, threads=1).stdout
    assert {"hopf", "doubling"} <= set(table(alone)["kind"])
    assert ecosweep(*words, threads=3).stdout == alone
    assert ecosweep(*words, ranks=2, threads=2).stdout == alone


def test_a_file_of_the_first_release():
    shutil.copy(PROJECT / "tests/fixtures/format-1.h5", "old.h5")
    rows = table(ecosweep("boundaries", "old.h5", "--at", "m=0.45", env=PLAIN).stdout)
    assert list(rows["kind"]) == ["invasion", "hopf"]
    np.testing.assert_allclose(rows["K"], [9 / 11, 29 / 11], rtol=1e-6)


def test_a_column_gives_way_to_an_axis():
    sweep = {"equations": {"x": "x*(width - 1 - x)"}, "initial": {"x": 1}}
    rows = locate(sweep | {"parameters": {"width": [0.5, 2]}})
    assert rows["width"][0] == pytest.approx(1)
    assert rows["result_width"][0] < 1e-6


def refusal(sweep, *arguments, spoil=None):
    result = run_sweep(sweep, threads=1, env=PLAIN)
    if spoil:
        with h5py.File(result, "r+") as file:
            spoil(file)
    before = result.read_bytes()
    done = ecosweep("boundaries", result, *arguments, status=2, env=PLAIN)
    assert (done.stdout, result.read_bytes()) == ("", before)
    return done.stderr


def test_refusals_name_their_cause():
    def unfinish(file):
        file["outcome"][3, 4] = 0

    assert "no parameter axis" in refusal(budworm(r=0.45, K=10))
    assert "--resume" in refusal(enrichment(), spoil=unfinish)
    assert "add: survives, state" in refusal(enrichment(output={"variables": ["outcome"]}))
    assert "--at m=" in refusal(enrichment(), "--branches", "branches.csv")
    assert "never takes the place of a result" in refusal(enrichment(), "-o", "result.h5")
