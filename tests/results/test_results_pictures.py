"""The pictures: what stands where on the page, and that nothing on it collides."""

from pathlib import Path

import numpy as np
import pytest
from pictures import assert_nothing_collides, colours_at, legend
from result_files import CODES, blank, fill, line, package, patchwork

from support import PROGRAM, run_sweep

SAMPLED = {
    "initial": {"x": {"from": 0.1, "to": 1}, "y": {"from": 1e-3, "to": 1, "scale": "log"}},
    "sample": {"method": "sobol", "points": 16},
}


@pytest.fixture(autouse=True)
def _program(monkeypatch):
    monkeypatch.setenv("ECOSWEEP", str(PROGRAM))


def overlay_points(figure):
    paths = [path for drawn in figure.axes[0].collections for path in drawn.get_paths()]
    return np.concatenate([path.vertices for path in paths])


def test_a_map_has_each_region_at_its_place():
    path = patchwork()
    figure = package.plot(path)
    names = [
        "extinct",
        "equilibrium: x, y",
        "equilibrium: x",
        "cycle: x, y",
        "undecided",
        "pending",
    ]
    assert legend(figure) == names
    panel = figure.axes[0]
    assert (panel.get_xlabel(), panel.get_ylabel(), panel.get_yscale()) == ("a", "b", "log")
    regions = package.regions(path)
    palette = dict(zip(regions.attrs["names"], regions.attrs["colours"], strict=True))
    points = [(4.3, 1e4), (4.7, 1e4), (8.7, 1), (13, 2.5e8)]
    expected = [palette[name] for name in (names[0], names[2], names[1], names[3])]
    assert colours_at(figure, *points) == expected
    assert len({patch.get_hatch() for patch in panel.patches}) == 2
    turned = package.plot(path, axes=["b", "a"])
    assert colours_at(turned, *[(b, a) for a, b in points]) == expected


def test_falling_and_unsorted_axes_are_drawn_rising():
    path = blank({"a": line(10, 1, 10), "b": [5, 0.5, 70]})
    outcome = np.full((10, 3), CODES["chaos"])
    outcome[0, 1] = CODES["extinct"]
    figure = package.plot(fill(path, outcome=outcome, survives=1))
    extinct, chaos = package.regions(path).attrs["colours"]
    assert [label.get_text() for label in figure.axes[0].get_yticklabels()] == ["0.5", "5", "70"]
    assert colours_at(figure, (10, 0), (1, 0), (10, 1)) == [extinct, chaos, chaos]


def test_datasets_as_notebooks_cut_them():
    with package.open(fill(patchwork(), mean=[3, 4])) as result:
        assert legend(package.plot(result.where(result["a"] < 5))) == ["extinct", "pending"]
        figure = package.plot(result.sel(species="y", b=1), variable="mean")
        assert np.nanmax(figure.axes[1].lines[0].get_ydata()) == 4
        with pytest.raises(package.InputError, match="empty"):
            package.plot(result.sel(a=slice(50, 60)))


def test_a_thinned_map_keeps_its_boundary():
    path = blank({"a": line(0, 1, 1001), "b": line(0, 1, 10)}, output={"variables": ["outcome"]})
    fill(path, outcome=np.where(np.arange(1001) < 300, 1, 2)[:, None])
    figure = package.plot(path, dpi=40)
    assert figure.axes[0].images[0].get_array().shape[1] <= 240
    assert colours_at(figure, (0.29, 0.5), (0.31, 0.5)) == package.regions(path).attrs["colours"]


def test_a_variable_ignores_pending_values():
    figure = package.plot(patchwork(), variable="period")
    assert figure.axes[1].get_ylim() == (1, 10)
    assert legend(figure) == ["does not apply", "pending", "undecided"]


def test_a_bifurcation_diagram_follows_the_closed_form():
    path = run_sweep("rosenzweig-macarthur", "--set", "K={from: 0.3, to: 5.9, points: 29}")
    figure = package.plot(path)
    curves = [drawn.get_xydata() for drawn in figure.axes[1].lines]
    capacity, x = np.concatenate(curves).T
    capacity, x = capacity[np.isfinite(x)], x[np.isfinite(x)]
    np.testing.assert_allclose(x[capacity < 3], np.minimum(capacity[capacity < 3], 1), rtol=1e-6)
    assert all(
        x[capacity == at].min() < 1 < x[capacity == at].max() for at in capacity[capacity > 3]
    )
    assert [panel.get_ylabel() for panel in figure.axes] == ["", "x", "y"]


def test_an_overlay_follows_derived_parameters_and_defines():
    parameters = {"a": line(1, 4, 10), "b": line(1, 100, 10, scale="log"), "c": "a^2"}
    path = blank(parameters, define={"limit": "2*c", "crowd": "x*a"})
    a, b = overlay_points(package.plot(path, overlay="b = limit + initial_x")).T
    np.testing.assert_allclose(b, 2 * a**2 + 0.5, rtol=1e-3)
    a, _ = overlay_points(package.plot(path, overlay="(a - 3.1)/(a - 2.02)")).T
    np.testing.assert_allclose(a, 3.1, rtol=1e-3)
    assert legend(package.plot(path, overlay="a"))[-1] == "a = 0 (nowhere in view)"
    for text, cause in [
        ("limt", "did you mean 'limit'"),
        ("crowd", "changes along a path"),
        ("__import__('os').mkdir('ran')", "--overlay"),
    ]:
        with pytest.raises(package.InputError, match=cause):
            package.plot(path, overlay=text)
    assert not Path("ran").exists()


def test_an_overlay_takes_the_values_of_its_slice():
    path = blank({"a": line(0, 10, 11), "b": [2, 7]}, **SAMPLED)
    for b in (2, 7):
        strip = package.plot(path, at={"b": b}, overlay="a - b").axes[0]
        assert [drawn.get_xdata()[0] for drawn in strip.lines] == [pytest.approx(b)]
    with pytest.raises(package.InputError, match="sampled quantity"):
        package.plot(path, overlay="a - max(1, 10*initial_x)")


def test_panels_for_further_axes():
    path = fill(blank({"c": line(1, 30, 30), "a": line(1, 2, 31), "b": line(1, 2, 32)}), outcome=1)
    figure = package.plot(path)
    titles = [panel.get_title().split()[-1] for panel in figure.axes]
    assert (len(titles), titles[0], titles[-1]) == (12, "1", "30")
    assert any("12 of the 30 values of c" in text.get_text() for text in figure.texts)
    assert_nothing_collides(figure)


@pytest.mark.parametrize(
    ("at", "variable"),
    [
        ({}, None),
        ({}, "mean"),
        ({"a": 1}, None),
        ({"a": 1}, "mean"),
        ({"a": 1, "b": 1}, None),
        ({"a": 1, "b": 1}, "mean"),
        ({"a": 1, "sample": 3}, None),
    ],
    ids=str,
)
def test_every_kind_of_picture_is_laid_out_cleanly(at, variable):
    path = blank({"a": line(1, 2, 9), "b": line(1, 10, 9, scale="log")}, **SAMPLED)
    random = np.random.default_rng(3)
    values = random.random((9, 9, 16, 2))
    outcome = random.choice([0, 1, 2, 7, 8], (9, 9, 16))
    fill(path, outcome=outcome, survives=1, mean=values, state=values)
    figure = package.plot(path, at=at, variable=variable)
    assert_nothing_collides(figure)
    assert any(panel.images or panel.lines or panel.collections for panel in figure.axes)


@pytest.mark.parametrize("at", [{}, {"a": 1}, {"a": 1, "b": 1}, {"a": 1, "sample": 0}], ids=str)
def test_a_file_with_nothing_finished_can_be_drawn(at):
    path = blank({"a": [1, 2], "b": [1, 2, 3]}, **SAMPLED)
    for variable in (None, "hpm_gap"):
        assert "pending" in legend(package.plot(path, at=at, variable=variable))


def test_names_are_plain_text():
    sweep = {"name": r"$\oops$ at 5$ <b>", "equations": {"_α": "-a*_α"}, "initial": {"_α": 1}}
    package.plot(run_sweep(sweep | {"parameters": {"a": [1, 2]}}), "map.svg")
    assert r"$\oops$ at 5$ &lt;b&gt;" in Path("map.svg").read_text()
    assert "_α" in legend(package.plot("result.yaml", overrides={"a": 1}))


def test_one_instance_shows_its_path_and_equilibria():
    figure = package.plot("prey-predator", overrides={"a2": 0.2})
    series, portrait = figure.axes
    assert [drawn.get_ydata()[-1] for drawn in series.lines] == pytest.approx([0.4, 0.6], abs=1e-3)
    assert portrait.lines[-1].get_xydata().tolist() == [pytest.approx([0.4, 0.6])]
    assert legend(figure) == ["N1", "N2", "start", "stable equilibrium", "unstable equilibrium"]


def test_one_instance_of_a_result():
    path = blank({"a": [1, 2, 3]}, solver={}, **SAMPLED)
    with package.open(path) as result:
        x = package.plot(result.sel(a=3), at={"sample": 5}).axes[0].lines[0].get_ydata()
        assert (x[0], x[-1]) == (result["initial_x"][5].item(), pytest.approx(3, rel=1e-2))


def test_a_comparison_shows_both_residuals():
    figure = package.plot("ratio-dependent", compare="hpm-single", end=5, terms=5)
    residuals = figure.axes[1].lines[1].get_ydata()
    assert residuals[-1] == pytest.approx(788.39, rel=1e-5)
    assert figure.axes[0].get_ylim()[1] < 2
    assert_nothing_collides(figure)


def test_a_blow_up_is_drawn_as_far_as_it_goes():
    Path("burst.yaml").write_text("{equations: {x: x^2}, initial: {x: 1}}")
    with pytest.warns(UserWarning, match="stopped early"):
        t, x = package.plot("burst.yaml").axes[0].lines[0].get_data()
    assert np.interp(0.5, t, x) == pytest.approx(2, rel=1e-4)


def test_options_that_do_not_fit_are_refused():
    path = patchwork()
    for options, cause in [
        ({"variable": "perod"}, "did you mean 'period'"),
        ({"axes": ["a", "a"]}, "two that differ"),
        ({"at": {"q": 1}}, "choose among a, b"),
        ({"species": "z"}, "no species 'z'"),
        ({"compare": "gsl"}, "for one instance"),
        ({"at": {"a": 1, "b": 1}, "variable": "period"}, "many instances"),
        ({"output": "map.jpg"}, r"\.png, \.svg or \.pdf"),
    ]:
        with pytest.raises(package.InputError, match=cause):
            package.plot(path, **options)
    with pytest.raises(package.InputError, match="sample"):
        package.basin_shares(path)
