"""Pictures of boundaries, attractors and communities, on models whose answers are known."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from pictures import assert_nothing_collides, colours_at, legend
from result_files import line, package, patchwork

from support import PROGRAM, ecosweep

# Two stable states between the folds at a = ±2 (b/3)^1.5.
CUSP = {
    "equations": {"x": "a + b*x - x^3"},
    "parameters": {"a": line(-3, 3, 14), "b": line(1, 3, 14)},
    "initial": {"x": {"from": -4, "to": 4}},
    "sample": {"points": 8},
}


@pytest.fixture(autouse=True)
def _program(monkeypatch):
    monkeypatch.setenv("ECOSWEEP", str(PROGRAM))
    monkeypatch.setenv("ECOSWEEP_VECTOR", "evaluator")
    monkeypatch.setenv("OMP_NUM_THREADS", "1")


def texts(figure):
    return [text.get_text() for panel in figure.axes for text in panel.texts]


def curves(figure, name):
    return [drawn for drawn in figure.axes[0].lines if drawn.get_label() == f"_{name}"]


def upright(a, kind, curve, points=10):
    """A boundary of `patchwork` at one value of `a`."""
    heights = 10.0 ** np.arange(points)
    return pd.DataFrame({"a": a, "b": heights, "kind": kind, "species": "y", "curve": curve})


def test_folds_are_found_drawn_and_named_from_a_result_in_memory():
    result = package.run(CUSP)
    places = package.boundaries(result)
    assert set(places["kind"]) == {"fold"}
    np.testing.assert_allclose(places["a"].abs(), 2 * (places["b"] / 3) ** 1.5, rtol=1e-6)
    figure = package.plot(result, boundaries=places)
    assert legend(figure) == ["equilibrium: x", "2\xa0×\xa0equilibrium: x", "fold"]
    assert texts(figure) == ["fold", "fold"]
    a, b = np.vstack([drawn.get_xydata() for drawn in curves(figure, "fold")]).T
    np.testing.assert_allclose(np.abs(a), 2 * (b / 3) ** 1.5, atol=0.03)
    assert_nothing_collides(figure)
    assert "number of attractors" in [panel.get_title() for panel in package.plot(result).axes]


def test_a_diagram_has_the_unstable_branch_between_the_folds():
    result = package.run(CUSP, overrides={"b": 3})
    figure = package.plot(result, boundaries=True)
    assert {"stable", "unstable equilibrium", "fold"} <= set(legend(figure))
    broken = [drawn for drawn in figure.axes[1].lines if drawn.is_dashed()]
    a, x = np.vstack([drawn.get_xydata() for drawn in broken]).T
    assert (np.nanmin(x), np.nanmax(x)) == pytest.approx((-1, 1), abs=1e-3)
    assert np.nanmax(np.abs(a + 3 * x - x**3)) < 0.02


@pytest.mark.parametrize("place", [12.7, 12 - 1e-9, 12 + 1e-9])
def test_a_strip_changes_colour_at_the_boundary(place):
    figure = package.plot(patchwork(), at={"b": 1}, boundaries=upright(place, "hopf", 1, points=1))
    rest, before, after, cycle = colours_at(
        figure, *((a, 0.5) for a in (10, place - 0.2, place + 0.2, 14))
    )
    assert rest == before != after == cycle


def test_colours_end_at_a_boundary_that_a_spreadsheet_saved():
    path = patchwork()
    upright(8.1, "invasion", 1).to_csv("saved.csv", sep=";", decimal=",", index=False)
    figure = package.plot(path, boundaries_from="saved.csv")
    assert "invasion of y" in texts(figure)
    uncut = colours_at(package.plot(path), (8.4, 3), (10, 3))
    assert uncut[0] != uncut[1]
    assert colours_at(figure, (8.4, 3), (10, 3)) == [uncut[1]] * 2
    Path("other.csv").write_text("q,kind,species,curve\n1,fold,,1\n")
    with pytest.raises(package.InputError, match=r"other\.csv has no column 'a'"):
        package.plot(path, boundaries_from="other.csv")


@pytest.mark.parametrize(("count", "is_faint"), [(3, False), (30, True)])
def test_short_curves_are_faint_only_on_a_crowded_map(count, is_faint):
    short = [upright(1 + n % 10, "doubling", n).iloc[[n // 10 * 3]] for n in range(count)]
    figure = package.plot(patchwork(), boundaries=pd.concat([*short, upright(12.5, "hopf", 99)]))
    assert ("period doubling" in legend(figure)) != is_faint
    assert len(curves(figure, "short boundary")) == count * is_faint
    assert "Hopf" in texts(figure)


def test_labels_are_reworded_and_stay_text():
    path = patchwork()
    words = ["--variable", "period", "--label", "a=Cost in $ = $2", "--label", "period = Years"]
    ecosweep("plot", path, "-o", "map.svg", "--title", "", *words)
    drawn = Path("map.svg").read_text()
    assert ">Cost in $ = $2<" in drawn
    assert ">Years<" in drawn
    assert ">result<" not in drawn
    with pytest.raises(package.InputError, match="no label 'c' here; choose among a, b"):
        package.plot(path, labels={"c": "Cost"})


def test_a_community_is_drawn_by_its_richness():
    sweep = {
        "indices": {"i": 12},
        "equations": {"N[i]": "N[i]*(s - i - N[i])"},
        "parameters": {"s": line(0.5, 12.5, 13)},
        "initial": {"N[i]": 1},
    }
    result = package.run(sweep)
    (panel,) = (panel for panel in package.plot(result).axes if "richness" in panel.get_ylabel())
    assert list(panel.lines[0].get_ydata()) == list(range(13))
    one = package.plot(result, at={"s": 3.5})
    assert legend(one) == ["N: 3 of 12 survive", "lost"]
    assert one.axes[1].lines[0].get_ydata() == pytest.approx([2.5, 1.5, 0.5], rel=1e-5)
