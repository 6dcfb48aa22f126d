"""`summary`: its counts, its map, and the files that it refuses."""

import os
import pty
import re
import subprocess
from pathlib import Path

import h5py
import numpy as np
import pytest
from result_files import CODES, blank, fill, line, package, patchwork, summary

from support import command_line, ecosweep, environment, run_sweep

SAMPLE = {"initial": {"x": 0.5, "y": {"from": 0.1, "to": 1}}}
NAMES = [f"n{number}" for number in range(18)]
CROWD = {
    "equations": {name: f"-a*{name}" for name in NAMES},
    "initial": dict.fromkeys(NAMES, 1),
    "output": {"variables": ["survives"]},
}


def map_rows(text):
    return re.findall(r"^.{11}[|+](?![-+])(.*)$", text, re.MULTILINE)


def on_terminal(*arguments, env):
    leader, follower = pty.openpty()
    child = subprocess.Popen(command_line(*arguments), stdout=follower, env=environment(env=env))
    os.close(follower)
    shown = b""
    with os.fdopen(leader, "rb", buffering=0) as screen, pytest.raises(OSError, match="Errno 5"):  # noqa: PT012
        while True:
            shown += screen.read(65536)
    assert child.wait() == 0
    return shown.decode()


@pytest.mark.sanitize
def test_counts_leave_out_what_is_pending():
    gaps = np.full((20, 10), 1e-9)
    gaps[5, 3], gaps[19, 0], gaps[0, 0] = 1e-4, 1.0, np.nan
    path = fill(patchwork(), hpm_gap=gaps, recursive_horizon=1 / gaps, stiff=1)
    found = summary(path)
    assert (found["instances"], found["finished"], found["complete"]) == (200, 160, False)
    assert [(region["name"], region["count"]) for region in found["regions"]] == [
        ("extinct", 40),
        ("equilibrium: x, y", 40),
        ("equilibrium: x", 40),
        ("cycle: x, y", 39),
        ("undecided", 1),
    ]
    assert found["outcomes"]["equilibrium"] == {"count": 80, "share": 0.5}
    assert found["worst"]["hpm_gap"] == {"value": 1e-4, "at": {"a": 6, "b": pytest.approx(1e3)}}
    assert found["worst"]["recursive_horizon"]["value"] == pytest.approx(1e4)
    assert "hpm_residual" not in found["worst"]
    assert found["stiff"] == 160
    assert found["reasons"]["still_oscillating"]["count"] == 1
    text = ecosweep("summary", path).stdout
    assert "160 of 200 instances finished (80.00%)" in text
    assert found["reasons"]["still_oscillating"]["advice"] in text
    assert "160 instances (100.00%) turned stiff" in text


@pytest.mark.sanitize
def test_the_map_reads_without_colour():
    text = ecosweep("summary", patchwork()).stdout
    rows = map_rows(text)
    assert rows[-1] == "".join(key * 12 for key in ".BAC ")
    assert rows[0][36:39] == "???"
    assert re.search(r" B +equilibrium: x +40 +25.00%", text)
    assert "\033" not in text
    assert re.search(r"1e\+09 \+", text)


def test_a_terminal_gets_the_colours_of_the_pictures():
    path = patchwork()
    settings = {"TERM": "xterm", "COLORTERM": "truecolor"}
    shown = on_terminal("summary", path, env=settings)
    for colour in package.regions(path).attrs["colours"]:
        assert "[48;2;{};{};{}m".format(*bytes.fromhex(colour[1:])) in shown
    assert "[48;5;" in on_terminal("summary", path, env={**settings, "COLORTERM": None})
    assert "\033" not in on_terminal("summary", path, env={**settings, "NO_COLOR": 1})


def test_a_narrow_terminal_gets_a_narrow_map():
    path = fill(blank({"a": line(1, 2, 100), "b": line(1, 2, 100)}), outcome=1)
    rows = map_rows(ecosweep("summary", path, env={"COLUMNS": 50}).stdout)
    assert set(rows) == {"." * 37}


def test_further_axes_are_held_at_their_middle():
    path = blank({"c": [1, 2, 3], "a": line(1, 2, 8), "b": line(1, 2, 6)})
    fill(path, outcome=np.array([1, 9, 8])[:, None, None])
    text = ecosweep("summary", path).stdout
    assert set("".join(map_rows(text))) == {"!"}
    assert "slice at c=2." in text


@pytest.mark.sanitize
def test_basin_shares_and_mixed_points():
    path = blank({"a": [1, 2, 3, 4]}, sample={"method": "random", "points": 100}, **SAMPLE)
    outcome = np.full((4, 100), CODES["equilibrium"])
    outcome[1, :20] = CODES["extinct"]
    outcome[2, :50] = CODES["undecided"]
    survives = np.ones((4, 100, 2))
    survives[3, :10, 0] = 0
    found = summary(fill(path, outcome=outcome, survives=survives))
    assert found["sample"]["mixed_points"] == 2
    assert found["regions"][0]["share"] == 0.05
    assert found["regions"][0]["standard_error"] == pytest.approx(0.04 / 4)
    assert found["outcomes"]["equilibrium"]["standard_error"] == pytest.approx((0.04 + 0.05) / 4)
    text = ecosweep("summary", path).stdout
    assert "at 2 of 4 points" in text
    assert [row[15] for row in map_rows(text)] == list("AAAAAAAA..")

    shares = package.basin_shares(path)
    assert shares["mixed"].values.tolist() == [False, True, False, True]
    assert shares["share"].sel(a=4, region="equilibrium: y") == 0.1
    assert shares["standard_error"].sel(a=2, region="extinct") == pytest.approx(0.04)
    by_outcome = package.basin_shares(path, by="outcome")
    assert by_outcome["mixed"].values.tolist() == [False, True, False, False]


def test_shares_are_of_the_finished_draws():
    path = blank({"a": [1, 2], "b": [1, 2]}, sample={"method": "sobol", "points": 8}, **SAMPLE)
    fill(path, outcome=[[[1, 2, 2, 2, 0, 0, 0, 0], [2] * 8], [[0] * 8] * 2], survives=1)
    shares = package.basin_shares(path)
    assert shares["share"].values[0, 0].tolist() == [0.25, 0.75]
    assert np.isnan(shares["share"].values[1]).all()
    rows = map_rows(ecosweep("summary", path).stdout)
    assert (rows[-1], rows[0]) == ("*" * 10 + " " * 10, "A" * 10 + " " * 10)


@pytest.mark.sanitize
def test_one_instance_gets_its_answer():
    path = run_sweep("prey-predator", threads=1)
    answer = summary(path)["instance"]
    assert answer["outcome"] == "equilibrium"
    assert answer["state"] == pytest.approx({"N1": 0.25, "N2": 0.75})
    assert answer["period"] is None
    text = ecosweep("summary", path).stdout
    assert re.search(r"equilibrium: N1, N2\n.*state.*\n +N1 +0.25 ", text, re.DOTALL)
    assert "period" not in text


def test_the_outcome_alone_is_enough():
    path = fill(blank({"a": [1, 2, 3]}, output={"variables": ["outcome"]}), outcome=[2, 2, 8])
    found = summary(path)
    assert [(r["name"], r["survivors"]) for r in found["regions"]] == [
        ("equilibrium", None),
        ("undecided", None),
    ]
    assert (found["stiff"], found["worst"], found["reasons"]) == (None, {}, {})
    assert "add `reason`" in ecosweep("summary", path).stdout


def test_a_retry_is_reported():
    path = blank({"a": [1, 2]})
    fill(path, outcome=CODES["undecided"])
    sweep = path.with_suffix(".yaml")
    ecosweep("run", sweep, "-o", path, "--resume", "--retry", "--set", "solver.max_steps=54321")
    assert summary(path)["retries"] == 1
    assert re.search("retried 1 time.*54321", ecosweep("summary", path).stdout)


@pytest.mark.sanitize
def test_the_program_and_the_package_name_and_colour_alike():
    path = blank({"a": line(1, 2, 3000)}, **CROWD)
    random = np.random.default_rng(1)
    survives = random.random((3000, 18)) < np.linspace(-0.1, 1.1, 3000)[:, None]
    fill(path, outcome=random.integers(1, 10, 3000), survives=survives)
    listed = summary(path)["regions"]
    regions = package.regions(path)
    assert [region["name"] for region in listed] == regions.attrs["names"]
    assert [region["colour"] for region in listed] == regions.attrs["colours"]
    assert all((regions.values == region["name"]).sum() == region["count"] for region in listed)
    text = ecosweep("summary", path).stdout
    assert "cycle: all 18" in text
    assert "cycle, rarer sets" in text
    assert len(text.splitlines()) < 70


def test_counts_hold_across_blocks_and_past_the_limit_on_regions():
    path = blank({"a": line(1, 2, 2**16)}, **CROWD)
    fill(path, outcome=2, survives=np.arange(2**16)[:, None] % 2**13 >> np.arange(18) & 1)
    *named, rest = summary(path)["regions"]
    assert [region["count"] for region in named] == [8] * 4086
    assert (rest["name"], rest["count"]) == ("equilibrium", 2**16 - 8 * 4086)


def test_a_name_cannot_command_the_terminal():
    path = run_sweep({"model": "prey-predator", "name": 'a"\\\x1b[2J\x9b'}, threads=1)
    for options in ([], ["--json"]):
        assert not set(ecosweep("summary", path, *options).stdout) & set("\x1b\x9b")
    assert summary(path)["name"].startswith('a"\\')


def spoil(path, how):
    whole = path.read_bytes()
    contents = {"half": whole[: len(whole) // 2], "stub": whole[:5], "empty": b"", "text": b"a,b\n"}
    if how in contents:
        path.write_bytes(contents[how])
        return
    with h5py.File(path, "w" if how == "foreign" else "r+") as file:
        if how == "later":
            file.attrs["format_version"] = 2
        elif how == "sweep":
            file.attrs["sweep"] = "equations: {x: 1 +}"
        elif how == "shape":
            file.attrs["sweep"] = file.attrs["sweep"].replace("points: 20", "points: 21")
        else:
            file["outcome"] = [1, 2, 3]


@pytest.mark.sanitize
@pytest.mark.parametrize(
    ("how", "cause"),
    [
        ("half", "truncated"),
        ("stub", "truncated"),
        ("empty", "empty"),
        ("text", "not an HDF5 file"),
        ("foreign", "not one that ecosweep wrote"),
        ("later", "format version 2"),
        ("sweep", "stored sweep"),
        ("shape", "does not fit"),
    ],
)
def test_a_bad_file_gets_one_line_from_every_command(how, cause):
    path = patchwork()
    spoil(path, how)
    for command in ("summary", "export", "plot", "trace", "equilibria"):
        done = ecosweep(command, path.name, status=2)
        assert done.stdout == ""
        assert re.fullmatch(f"error: result.h5.*{cause}.*\n", done.stderr), command
    if how not in ("sweep", "shape"):
        with pytest.raises(package.InputError, match=r"result\.h5"):
            package.open(path)


def test_an_unknown_outcome_is_refused():
    path = fill(patchwork(), outcome=77)
    for command in ("summary", "export"):
        assert "unknown code 77" in ecosweep(command, path, status=2).stderr
    with pytest.raises(package.InputError, match="unknown code"):
        package.regions(path)


def test_any_path_and_a_repacked_copy():
    path = patchwork()
    expected = summary(path)
    folder = Path("é: a b", "d" * 200, "e" * 200)
    folder.mkdir(parents=True)
    with package.open(path) as result:
        packing = {"outcome": {"zlib": True}}
        result.drop_vars("period").to_netcdf(folder / "-c", engine="h5netcdf", encoding=packing)
    assert summary(folder / "-c") == expected
