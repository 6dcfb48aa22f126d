"""The file that `run` writes, as other programs see it."""

import shutil

import h5py
import numpy as np
import pytest
import yaml
from running import enrichment_map

from support import (
    OUTCOMES,
    PROJECT,
    assert_same_data,
    ecosweep,
    execute,
    load,
    load_arrays,
    run_sweep,
)

ENGINES = ["netcdf4", "h5netcdf"]
FOR_EACH_SPECIES = {"survives", "state", "minimum", "maximum", "mean", "growth_rate", "mean_error"}
FOR_EACH_INSTANCE = {
    *("outcome", "reason", "eigenvalue_real", "eigenvalue_imag", "period", "lyapunov", "stiff"),
    *("decision_time", "steps", "hpm_gap", "hpm_residual", "recursive_residual"),
    *("recursive_horizon", "attractor"),
}

# Each limit tells which instance it came from.
EVERY_KIND_OF_AXIS = {
    "description": "Größen",
    "equations": {"β": "α + 100*period - β", "räuber": "c*drawn - räuber", "z": "0"},
    "parameters": {
        "period": [3, 1, 2],
        "α": {"from": 0.1, "to": 10, "points": 5, "scale": "log"},
        "drawn": {"from": 1, "to": 2},
        "c": 0.25,
    },
    "initial": {"β": 1, "räuber": {"from": 1, "to": 2}, "z": {"from": 1, "to": 2, "points": 2}},
    "sample": {"method": "sobol", "points": 7},
}


@pytest.fixture(scope="module")
def result_path(tmp_path_factory):
    return run_sweep(EVERY_KIND_OF_AXIS, output=tmp_path_factory.mktemp("axes") / "r.h5", ranks=2)


@pytest.mark.sanitize
@pytest.mark.parametrize("engine", ENGINES)
def test_every_value_lies_at_its_coordinates(result_path, engine):
    result = load(result_path, engine)
    grid = ("parameter_period", "α", "initial_z", "sample")
    assert set(result.data_vars) == FOR_EACH_SPECIES | FOR_EACH_INSTANCE | {"attractors"}
    assert set(result.coords) == {*grid, "species", "drawn", "initial_räuber"}
    assert result.attractors.dims == ("parameter_period", "α", "sample")
    for name, variable in result.drop_vars("attractors").data_vars.items():
        assert variable.dims == grid + ("species",) * (name in FOR_EACH_SPECIES)
        assert variable.attrs["long_name"]
    assert list(result.species.values) == ["β", "räuber", "z"]
    np.testing.assert_allclose(result["α"], np.geomspace(0.1, 10, 5))
    limits = {
        "β": result["α"] + 100 * result.parameter_period,
        "räuber": result.drawn / 4,
        "z": result.initial_z,
    }
    for species, limit in limits.items():
        np.testing.assert_allclose(result.state.sel(species=species) / limit, 1, rtol=1e-6)


@pytest.mark.parametrize("engine", ENGINES)
def test_attributes(result_path, engine):
    result = load(result_path, engine)
    assert result.outcome.dtype == result.reason.dtype == result.survives.dtype == np.uint8
    assert result.outcome.flag_meanings.split() == list(OUTCOMES)
    assert list(result.outcome.flag_values) == list(range(len(OUTCOMES)))
    assert len(result.reason.flag_values) == len(result.reason.flag_meanings.split())
    assert (result["α"].scale, result.drawn.scale) == ("log", "linear")
    expected = {"format_version": 1, "parameter_c": 0.25, "ranks": 2, "description": "Größen"}
    assert {name: result.attrs[name] for name in expected} == expected
    assert result.attrs["ecosweep_version"] in ecosweep("--version").stdout
    assert all(result.attrs[name] for name in ("host", "threads", "vector_width"))
    assert list(yaml.safe_load(result.attrs["sweep"])["equations"]) == ["β", "räuber", "z"]


def test_the_stored_sweep_runs_as_it_is(result_path, tmp_path):
    (tmp_path / "stored.yaml").write_text(load(result_path).attrs["sweep"], encoding="utf-8")
    assert_same_data(result_path, run_sweep("stored.yaml"))


def test_ncdump_reads_it(result_path):
    if not shutil.which("ncdump"):
        pytest.skip("ncdump is not installed")
    text = execute(["ncdump", result_path]).stdout
    assert "double state(parameter_period, α, initial_z, sample, species)" in text
    assert 'species = "β", "räuber", "z"' in text
    assert "phony" not in text


def test_r_reads_it(result_path):
    if not shutil.which("Rscript"):
        pytest.skip("R is not installed")
    script = (
        "file <- ncdf4::nc_open(commandArgs(TRUE)); "
        "cat(dim(ncdf4::ncvar_get(file, 'state')), file$dim$species$vals[3])"
    )
    assert execute(["Rscript", "-e", script, result_path]).stdout == "3 7 2 5 3 z"


@pytest.mark.sanitize
@pytest.mark.parametrize("engine", ENGINES)
def test_a_single_instance(engine):
    result = load(run_sweep("rosenzweig-macarthur"), engine)
    assert (result.outcome.dims, result.state.dims) == ((), ("species",))
    assert result.outcome != 0


def test_chosen_variables_have_the_same_values():
    everything = load_arrays(run_sweep(enrichment_map(12), output="all.h5"))
    chosen = load_arrays(run_sweep(enrichment_map(12, output={"variables": ["period", "mean"]})))
    assert set(chosen) == {"K", "m", "species", "outcome", "period", "mean"}
    for name, values in chosen.items():
        np.testing.assert_array_equal(values, everything[name])


def test_a_long_sweep_text_and_a_long_axis():
    values = [1 + place / 7 for place in range(9000)]
    sweep = {"equations": {"x": "a - x"}, "parameters": {"a": values}, "initial": {"x": 1}}
    result = load(run_sweep(sweep), "netcdf4")
    assert len(result.attrs["sweep"]) > 65536
    assert list(result.a) == values


class TestFormatVersion1:
    """A file from the first release, which every later one must read and continue."""

    FOLDER = PROJECT / "tests/fixtures"

    def test_it_is_read(self):
        summary = ecosweep("summary", self.FOLDER / "format-1.h5").stdout
        assert "cycle: x, y" in summary
        rows = ecosweep("export", self.FOLDER / "format-1.h5").stdout.splitlines()
        assert len(rows) == 1 + 3 * 2 * 4

    def test_it_is_continued(self):
        shutil.copy(self.FOLDER / "format-1.h5", "old.h5")
        with h5py.File("old.h5", "r+") as file:
            file["outcome"][1:] = 0
        ecosweep("run", self.FOLDER / "format-1.yaml", "-o", "old.h5", "--resume", "--quiet")
        before, after = load(self.FOLDER / "format-1.h5"), load("old.h5")
        assert after.outcome.equals(before.outcome)
        assert after.survives.equals(before.survives)
        np.testing.assert_allclose(after["maximum"], before["maximum"], rtol=2e-3)

    def test_new_files_keep_its_layout(self):
        old = load(self.FOLDER / "format-1.h5")
        new = load(run_sweep(self.FOLDER / "format-1.yaml"))
        assert set(old.attrs) <= set(new.attrs)
        for name, variable in old.variables.items():
            assert (new[name].dims, new[name].dtype) == (variable.dims, variable.dtype)
            assert set(variable.attrs) <= set(new[name].attrs)
        for name in ("outcome", "reason"):
            assert new[name].flag_meanings.startswith(old[name].flag_meanings)
        assert new.coords.to_dataset().equals(old.coords.to_dataset())
