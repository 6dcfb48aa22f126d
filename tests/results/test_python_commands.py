"""`ecosweep.run`, `trace` and `equilibria`, as a notebook calls them."""

import os
import signal
import subprocess
import sys
import tempfile
import time
import types
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from result_files import CODES, line, package

from support import PROGRAM, PROJECT, assert_same_data, environment, load, run_sweep

LOGISTIC = {"equations": {"N": "r*N*(1 - N/K)"}, "initial": {"N": 0.1}}


@pytest.fixture(autouse=True)
def _program(monkeypatch, tmp_path):
    monkeypatch.setenv("ECOSWEEP", str(PROGRAM))
    monkeypatch.setenv("ECOSWEEP_VECTOR", "evaluator")
    monkeypatch.setenv("OMP_NUM_THREADS", "1")
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))


def logistic(**parameters):
    return LOGISTIC | {"parameters": {"r": 1, "K": 2} | parameters}


def test_numpy_values_arrive_exactly_and_no_file_is_left():
    capacities = np.geomspace(1e-7, 3, 5)
    result = package.run(logistic(K=capacities, r=np.float32(0.5)), overrides={"initial.N": 1e-8})
    assert list(Path().iterdir()) == []
    np.testing.assert_array_equal(result["K"], capacities)
    np.testing.assert_allclose(result["state"].sel(species="N"), capacities, rtol=1e-6)
    assert result.attrs["parameter_r"] == 0.5
    again = package.run(logistic(), overrides={"K": range(1, 4), "r": line(1, 2, np.int64(2))})
    assert dict(again["outcome"].sizes) == {"r": 2, "K": 3}


def test_paths_and_tables_are_those_of_the_current_folder():
    Path("model.yaml").write_text(
        "{equations: {α: α*(K - α)}, initial: {α: 1}, parameters: {K: 1}}"
    )
    Path("draws.csv").write_text("K\n3\n0.1\n")
    for table in ("draws.csv", Path("draws.csv"), pd.DataFrame({"K": [3, 0.1]})):
        result = package.run({"model": "model.yaml", "sample": {"table": table}})
        np.testing.assert_allclose(result["state"].sel(species="α"), [3, 0.1], rtol=1e-6)


def test_elements_that_carry_names_are_matched_by_name():
    sweep = {"indices": {"i": ["ant", "bee"]}, "equations": {"N[i]": "K[i] - N[i]"}}
    sweep["initial"] = {"N[i]": 1}
    named = pd.Series({"bee": 3, "ant": 2})
    for values in (named, named.to_xarray(), pd.Series([2, 3], index=[7, 4])):
        result = package.run(sweep | {"parameters": {"K[i]": values}})
        assert result["state"].values == pytest.approx([2, 3])


def test_errors_and_warnings_carry_the_programs_message():
    with pytest.raises(package.InputError, match=r"^unknown name 'k'; did you mean 'K'") as caught:
        package.run(logistic() | {"equations": {"N": "r*N*(1 - N/k)"}})
    assert '"N": "r*N*(1 - N/k)"' in str(caught.value)
    with pytest.raises(package.InputError, match="rosenzweig-macarthur"):
        package.run("rosenzweig-macartur")
    with pytest.raises(package.InputError, match=r"parameters\.K: .* not a set"):
        package.run(logistic(K={1, 2}))
    with pytest.raises(package.InputError, match="name it as `output`"):
        package.run(logistic(), resume=True)
    with pytest.warns(UserWarning, match=r"^the list for 'K' has 1 more than once"):
        package.run(logistic(K=[1, 1]))
    assert list(Path().iterdir()) == []


def test_a_named_file_is_replaced_or_retried_only_when_asked():
    first = package.run(logistic(), "-a.h5", overrides={"solver.max_steps": 1})
    assert first["outcome"] == CODES["undecided"]
    with pytest.raises(package.InputError, match="overwrite=True"):
        package.run(logistic(), "-a.h5")
    retried = package.run(logistic(), "-a.h5", retry=True)
    assert (retried["outcome"], retried.attrs["retries"]) == (CODES["equilibrium"], 1)
    assert package.run(logistic(K=5), "-a.h5", overwrite=True)["state"] == pytest.approx(5)
    assert retried["state"] == pytest.approx(2)
    assert package.equilibria(retried)["N"].max() == pytest.approx(2)


def test_two_ranks_give_the_same_data_and_one_clean_error():
    sweep = logistic(K=line(1, 2, 300))
    assert package.run(sweep, "ranks.h5", ranks=2).attrs["ranks"] == 2
    assert_same_data("ranks.h5", run_sweep(sweep, threads=1))
    with pytest.raises(package.InputError, match="did you mean") as caught:
        package.run(sweep, ranks=2, overrides={"k": 1})
    assert "mpirun" not in str(caught.value)


def finished(path):
    return np.count_nonzero(load(path)["outcome"]) if Path(path).exists() else 0


@pytest.mark.parametrize("ranks", [None, 2])
def test_ctrl_c_stops_a_run_in_good_order(ranks):
    overrides = {"K": line(4, 6, 1_000_000), "output.variables": ["outcome"]}
    call = f"ecosweep.run('rosenzweig-macarthur', 'long.h5', {overrides=}, {ranks=})"
    with subprocess.Popen(
        [sys.executable, "-c", f"import ecosweep; {call}"],
        env=environment(1, {"PYTHONPATH": PROJECT / "scripts"}),
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # noqa: PLW1509
    ) as notebook:
        while notebook.poll() is None and not finished("long.h5"):
            time.sleep(0.1)
        os.killpg(notebook.pid, signal.SIGINT)  # as a terminal and Jupyter do
        assert "KeyboardInterrupt: long.h5 holds what is finished" in notebook.stderr.read()
    assert not Path(".long.h5.lock").exists()
    assert 0 < finished("long.h5") < 1_000_000


def test_a_notebook_shows_a_bar_and_keeps_the_last_line(monkeypatch):
    shown = []

    def display(forms, **_):
        shown.append(forms)
        return types.SimpleNamespace(update=display)

    shell = types.SimpleNamespace(kernel=True)
    monkeypatch.setitem(sys.modules, "IPython", types.SimpleNamespace(get_ipython=lambda: shell))
    monkeypatch.setitem(sys.modules, "IPython.display", types.SimpleNamespace(display=display))
    Path("slow").write_text(f'#!/bin/sh\necho " 40%  2 of 5" >&2\nexec "{PROGRAM}" "$@"\n')
    Path("slow").chmod(0o755)
    monkeypatch.setenv("ECOSWEEP", "./slow")
    package.run(logistic(), quiet=True)
    assert shown == []
    package.run(logistic())
    assert '<progress max="100" value="40">' in shown[0]["text/html"]
    assert shown[-1]["text/plain"].startswith("computed 1 instance")


def test_a_trace_follows_the_closed_form_from_any_source():
    sweep = logistic(K=[2, 3]) | {"define": {"half": "N/2"}}
    path = run_sweep(sweep, threads=1)
    sliced = package.run(sweep).sel(K=3)
    for source, at in [(sweep, {"K": 3}), (path, {"K": 2.9}), (sliced, None)]:
        rows = package.trace(source, at=at, end=4, every=1, show="half")
        assert rows["t"].tolist() == [0, 1, 2, 3, 4]
        np.testing.assert_allclose(rows["N"], 3 / (1 + 29 * np.exp(-rows["t"])), rtol=1e-6)
        np.testing.assert_array_equal(rows["half"], rows["N"] / 2)
    with pytest.raises(package.InputError, match="2 instances"):
        package.trace(sweep)


def test_a_path_that_breaks_off_comes_with_its_error():
    with pytest.raises(package.Error) as caught:
        package.trace({"equations": {"x": "x^2"}, "initial": {"x": 1}}, end=2, every=0.5)
    assert caught.value.rows["x"][1] == pytest.approx(2, rel=1e-5)


def test_equilibria_are_rows_with_complex_eigenvalues():
    table = package.equilibria("rosenzweig-macarthur")
    assert table[["x", "y"]].values == pytest.approx(np.array([[0, 0], [4, 0], [1, 1.5]]))
    assert table.loc[3, "eigenvalues"][0] == pytest.approx((1 + 47**0.5 * 1j) / 16)
    assert (table.loc[3, "stability"], table.loc[3, "type"]) == ("unstable", "spiral")
    clash = package.equilibria({"equations": {"type": "1 - type"}, "initial": {"type": 0}})
    assert clash.loc[1, "type"] == 1
    assert "result_type" in clash
    assert package.equilibria({"equations": {"x": "1 + x^2"}, "initial": {"x": 0}}).empty


def test_a_missing_program_is_explained(monkeypatch):
    monkeypatch.delenv("ECOSWEEP")
    monkeypatch.setenv("PATH", str(Path.cwd()))
    with pytest.raises(package.Error, match="needs the ecosweep program"):
        package.run(logistic())
