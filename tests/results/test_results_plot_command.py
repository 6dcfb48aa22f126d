"""`ecosweep plot` as it finds Python and hands over to it."""

import shutil
import sys
from pathlib import Path

from result_files import package, patchwork

from support import PROGRAM, PROJECT, ecosweep, environment, execute


def script(path, text):
    path = Path(path).absolute()
    path.parent.mkdir(exist_ok=True)
    path.write_text(f"#!/bin/sh\n{text}\n")
    path.chmod(0o755)
    return path


def test_it_passes_unfit_pythons_and_ignores_the_current_folder():
    path = patchwork().rename("a b; $(touch ran).h5")
    shim = script("shim/python3", "exit 127")
    bare = script("bare/python3", f'exec "{sys.executable}" -S "$@"')
    good = script("good/python3", f': > used; exec "{sys.executable}" "$@"')
    script("python3", ": > ran")
    for module in ("xarray", "ecosweep", "sitecustomize", "fnmatch"):
        Path(f"{module}.py").write_text("open('ran', 'w')")
    search = f".::{shim.parent}:{bare.parent}:{good.parent}"
    done = ecosweep("plot", path, env={"PATH": search, "PYTHONPATH": ":.", "ECOSWEEP_PYTHON": None})
    assert (done.stdout, done.stderr) == ("Saved a b; $(touch ran).png\n", "")
    assert path.with_suffix(".png").read_bytes().startswith(b"\x89PNG")
    assert Path("used").exists()
    assert not Path("ran").exists()


def test_an_unfit_choice_of_python_gets_advice():
    path = patchwork()
    for python in ("/absent/python", script("bare", f'exec "{sys.executable}" -S "$@"')):
        done = ecosweep("plot", path, env={"ECOSWEEP_PYTHON": python}, status=1)
        assert f"ECOSWEEP_PYTHON is '{python}'" in done.stderr
        assert "pip install xarray" in done.stderr


def test_a_program_without_its_package_says_so():
    alone = shutil.copy(PROGRAM, "alone")
    done = execute([f"./{alone}", "plot", "prey-predator"], env=environment(), status=1)
    assert "cmake --install" in done.stderr


def test_mistakes_exit_2_with_one_line():
    path = patchwork().rename("result.png")
    before = path.read_bytes()
    for options, cause in [
        (["--overlay", "a +"], "--overlay 'a +'"),
        (["--at", "q=1"], "choose among a, b"),
        (["--dpi", "0"], "--dpi"),
        ([], "would replace it"),
    ]:
        message = ecosweep("plot", path, *options, status=2).stderr
        assert cause in message
        assert message.count("\n") == 1
    assert path.read_bytes() == before
    assert "`ecosweep run` it" in ecosweep("plot", "result.yaml", status=2).stderr


def test_the_package_has_the_programs_version():
    assert f"ecosweep {package.__version__}" in ecosweep("--version").stdout
    assert f'version = "{package.__version__}"' in (PROJECT / "pyproject.toml").read_text()
