"""The examples of the pages on results, pictures and Python run, and print what the pages show."""

import re
import shutil
import sys
from pathlib import Path

import h5py
import pytest
from result_files import summary

from support import OUTCOMES, PROGRAM, PROJECT, environment, execute, run_sweep

BLOCK = re.compile(r"```(sh|python|r)\n(.*?)```(?:\n\n```text\n(.*?)```)?", re.DOTALL)
RUNNERS = {"sh": ["bash", "-euc"], "python": [sys.executable, "-c"], "r": ["Rscript", "-e"]}


def page(name):
    return (PROJECT / "docs" / name).read_text()


def run_block(language, code, shown):
    path = f"{PROGRAM.parent}:{environment()['PATH']}"
    settings = environment(1, {"PATH": path, "ECOSWEEP": None, "PYTHONPATH": PROJECT / "scripts"})
    printed = execute([*RUNNERS[language], code], env=settings).stdout
    assert not shown or printed.split() == shown.split()
    return printed


@pytest.mark.parametrize(
    "block", BLOCK.findall(page("results.md"))[1:], ids=lambda block: "-".join(block[1].split()[:2])
)
def test_a_recipe(block):
    language, code, shown = block
    has_r = shutil.which("Rscript")
    if language == "r" and not (
        has_r and execute(["Rscript", "-e", "library(ncdf4)"], status=None).returncode == 0
    ):
        pytest.skip("R with ncdf4 is not installed")
    if code.startswith("ncdump") and not shutil.which("ncdump"):
        pytest.skip("ncdump is not installed")
    assert shown
    run_block(*BLOCK.findall(page("results.md"))[0])
    run_block(*block)


def test_the_examples_of_pictures():
    for block in BLOCK.findall(page("plots.md").replace("points: 100", "points: 24")):
        run_block(*block)
    starts = {".png": b"\x89PNG", ".pdf": b"%PDF", ".svg": b"<?xml"}
    for name in ("map.png", "period.pdf", "branches.svg", "cycle.png", "series.png"):
        assert Path(name).read_bytes().startswith(starts[Path(name).suffix])


def test_the_examples_of_python():
    for block in BLOCK.findall(page("python.md")):
        run_block(*block)
    assert Path("mine.pdf").read_bytes().startswith(b"%PDF")


def test_the_example_script_draws_boundaries_that_agree_with_theory():
    printed = run_block("python", page("examples/enrichment.py"), "")
    gaps = dict(re.findall(r"^(\w+): \d+ places, within (\S+) of theory", printed, re.M))
    assert gaps.keys() == {"hopf", "invasion"}
    assert max(map(float, gaps.values())) < 1e-6
    assert Path("enrichment.pdf").read_bytes().startswith(b"%PDF")


def test_the_reference_names_all_that_is_stored():
    path = run_sweep("prey-predator", threads=1)
    text = page("results.md")
    with h5py.File(path) as file:
        names = [*file, *(name for name in file.attrs if not name.startswith("parameter_"))]
    assert [name for name in [*names, *summary(path)] if f"`{name}`" not in text] == []
    assert all(f"| {code} | `{name}` |" in text for code, name in enumerate(OUTCOMES))
