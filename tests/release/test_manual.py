"""The README and the tutorial, done as they are written; and the links of every page."""

import re
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import manual
from support import (
    PROGRAM,
    PROJECT,
    assert_same_data,
    environment,
    execute,
    load,
    outcome_names,
)

# CI runs the first, which runs these tests. The others are run by the tests named.
RUN_ELSEWHERE = {
    "scripts/test": ".ci/run",
    "scripts/quickstart": "test_quickstart_ends_with_a_picture",
    "sbatch": "test_the_tutorial_job",
}
PAGES = ["README.md", *sorted(f"docs/{path.name}" for path in (PROJECT / "docs").glob("*.md"))]


def follow(page, **settings):
    """Runs the page's commands in one shell, and returns what they printed."""
    manual.save_files(page)
    lines = [line for line in manual.commands(page) if line.split()[0] not in RUN_ELSEWHERE]
    done = execute(["bash", "-ec", "\n".join(lines)], env=environment(env=settings))
    assert "warning" not in done.stderr.lower()
    return done.stdout


def assert_allee_map_follows_theory(path):
    result = load(path)
    names = outcome_names(result)
    A, m = np.meshgrid(result["A"], result["m"], indexing="ij")
    hopf = (1 + A) / 2
    assert set(names[m > hopf + 1e-3]) == {"equilibrium"}
    assert set(names[m < hopf - 1e-3]) - {"undecided"} == {"cycle", "extinct"}
    assert np.mean(names == "undecided") < 0.002
    # As m falls the cycle grows until it meets the saddles, so no extinction lies above a cycle.
    above_a_cycle = np.logical_or.accumulate(names == "cycle", axis=1)
    wrong = above_a_cycle & (names == "extinct")
    assert not wrong.any(), f"extinct at (A, m) = {np.column_stack([A[wrong], m[wrong]])[:5]}"


def test_the_readme():
    Path("build").mkdir()
    Path("build/release").symlink_to(PROGRAM.parent)
    printed = follow("README.md")
    assert_allee_map_follows_theory("allee.h5")
    assert "sbatch" in printed
    for name in ("allee.png", "allee.csv"):
        assert Path(name).stat().st_size > 1000


def test_the_tutorial():
    follow("docs/tutorial.md", PATH=f"{PROGRAM.parent}:{environment()['PATH']}")
    assert_allee_map_follows_theory("map.h5")
    assert_same_data("map.h5", "ranks.h5")
    pictures = {path.stem for path in Path().glob("*.png")}
    assert pictures == {"instance", "period", "slice", "basins", "harvest"}
    assert Path("figure.pdf").read_bytes().startswith(b"%PDF")
    places = pd.read_csv("boundaries.csv").set_index("kind")
    assert set(places.index) == {"invasion", "hopf", "global"}
    np.testing.assert_allclose(places.m["invasion"], 1, rtol=1e-6)
    np.testing.assert_allclose(places.m["hopf"], (1 + places.A["hopf"]) / 2, rtol=1e-6)
    assert np.genfromtxt("crash.csv", delimiter=",", names=True)["prey"][-1] < 1e-3
    (script,) = (text for kind, text, _ in manual.blocks("docs/tutorial.md") if kind == "python")
    period, trough = map(float, execute([sys.executable, "-c", script]).stdout.split())
    assert period > 20
    assert 0.2 < trough < 0.58


def test_quickstart_ends_with_a_picture():
    if PROGRAM != PROJECT / "build/release/ecosweep":
        pytest.skip("quickstart makes the release build, and another is under test")
    settings = {name: None for name in environment() if name.startswith(("OMPI_", "PRTE_"))}
    done = execute([PROJECT / "scripts/quickstart", "first map"], env=environment(env=settings))
    assert "cycle" in done.stdout
    assert load("first map/enrichment.h5").attrs["ranks"] == 2
    assert Path("first map/enrichment.png").read_bytes().startswith(b"\x89PNG")


def anchors(path):
    headings = re.findall(r"^#+ (.*)", path.read_text(), re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES)
def test_every_link_leads_somewhere(page):
    source = PROJECT / page
    prose = re.sub(r"```.*?```|`[^`\n]*`", "", source.read_text(), flags=re.S)
    for link in re.findall(r'(?:\]\(|src=")(?!https?:)([^)"]+)', prose):
        name, _, anchor = link.partition("#")
        target = source.parent / name if name else source
        assert target.exists(), link
        assert not anchor or anchor in anchors(target), link


def test_the_readme_lists_every_page():
    readme = (PROJECT / "README.md").read_text()
    assert [page for page in PAGES[1:] if f"]({page}) |" not in readme] == []
