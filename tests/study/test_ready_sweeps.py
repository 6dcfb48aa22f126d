"""Every sweep in configs/ runs, at a small size."""

import pytest
import yaml

from support import PROJECT, load, outcome_names, run_sweep

SWEEPS = sorted((PROJECT / "configs").glob("*.yaml"))


@pytest.mark.parametrize("path", SWEEPS, ids=lambda path: path.stem)
def test_ready_sweep_asks_a_question_and_shows_a_contrast(path):
    text = path.read_text()
    assert text.startswith("# ")
    assert text.splitlines()[0].endswith("?")
    assert f"`{path.name}`" in (PROJECT / "docs/models.md").read_text()

    sweep = yaml.safe_load(text)
    for entry in [*sweep["parameters"].values(), sweep.get("sample")]:
        if isinstance(entry, dict):
            entry["points"] = 6
    result = load(run_sweep(sweep))
    outcomes = outcome_names(result).ravel()
    survivors = result["survives"].values.reshape(len(outcomes), -1)
    assert not {"pending", "undecided", "failed"} & set(outcomes)
    regions = {(name, *alive) for name, alive in zip(outcomes, survivors, strict=True)}
    assert len(regions) > 1 or result["attractors"].max() > 1
