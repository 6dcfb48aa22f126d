"""From a clone to an installation that needs neither the source nor the build."""

import os
import shutil
import sys
import tarfile
import tempfile
from pathlib import Path

import pytest

from support import PROJECT, environment, execute, load

NOBODY = 65534
# pip would choose the one that built Python.
SAME_COMPILER = {"CC": os.environ.get("CC", "cc")}
MAP_FROM_PYTHON = """
import ecosweep
result = ecosweep.run("rosenzweig-macarthur", overrides={"K": [0.5, 2, 4], "m": [0.5, 0.51]})
print(*ecosweep.regions(result).sel(m=0.5).values, sep="\\n")
"""


def install_by_pip(source, build, place):
    """With the objects in `build`, which would take as long again to compile."""
    execute([sys.executable, "-m", "venv", "--system-site-packages", place])
    settings = [f"build-dir={build}", "cmake.build-type=None"]
    options = ["--no-deps", *(f"--config-settings={setting}" for setting in settings)]
    execute([place / "bin/pip", "install", *options, source], env=environment(env=SAME_COMPILER))


@pytest.fixture(scope="module")
def shelf():
    """A folder that everyone may read, with the installed trees and the archives."""
    if not (PROJECT / ".git").exists():
        pytest.skip("this is no git checkout")
    with tempfile.TemporaryDirectory(dir="/tmp") as name:
        folder = Path(name)
        folder.chmod(0o755)
        source, build = folder / "source (c++)", folder / "source (c++)/work"
        execute(["git", "clone", "--depth=1", PROJECT.as_uri(), source])
        (folder / "tracked").write_text(execute(["git", "ls-files"], cwd=source).stdout)
        # Unoptimised, since it is the installation that is tested.
        options = ["-GNinja", "-DBUILD_TESTING=OFF", "-DCMAKE_BUILD_TYPE=None"]
        execute(["cmake", "-S", source, "-B", build, *options])
        execute(["cmake", "--build", build])
        execute(["cmake", "--install", build, "--prefix", folder / "first place"])
        (folder / "first place").rename(folder / "moved")
        execute(["cpack", "--config", "CPackSourceConfig.cmake", "-B", folder], cwd=build)
        if shutil.which("dpkg-shlibdeps"):
            execute(["cpack", "-B", folder], cwd=build)
            execute(["dpkg-deb", "--extract", *folder.glob("*.deb"), folder])
        if os.environ.get("CI"):
            install_by_pip(source, build, folder / "environment")
        shutil.rmtree(source)
        shutil.rmtree(folder / "_CPack_Packages")
        yield folder


@pytest.fixture(params=["moved", "usr"], ids=["cmake --install", "Debian package"])
def prefix(request, shelf):
    if request.param == "usr" and not shutil.which("dpkg-shlibdeps"):
        pytest.skip("a Debian package needs dpkg-dev")
    return shelf / request.param


def test_an_ordinary_user_runs_two_ranks_and_plots(prefix, shelf):
    home = Path(tempfile.mkdtemp(dir=shelf))
    settings = dict.fromkeys(["ECOSWEEP_CACHE", "XDG_CACHE_HOME", "XDG_CONFIG_HOME", "PYTHONPATH"])
    settings |= {"HOME": home, "TMPDIR": home, "PATH": f"{prefix}/bin:{os.environ['PATH']}"}
    options = {"cwd": home, "env": environment(env=settings)}
    if os.geteuid() == 0:
        os.chown(home, NOBODY, NOBODY)
        options |= {"user": NOBODY, "group": NOBODY, "extra_groups": []}
    else:
        options["env"]["ECOSWEEP_PYTHON"] = sys.executable
    sweep = [prefix / "share/ecosweep/configs/enrichment.yaml", "--set=K.points=24"]
    done = execute(["mpirun", "-n", "2", "ecosweep", "run", *sweep], **options)
    assert "warning" not in done.stderr
    result = load(home / "enrichment.h5")
    assert result.attrs["ranks"] == 2
    assert result["outcome"].all()
    execute(["ecosweep", "plot", "enrichment.h5"], **options)
    assert (home / "enrichment.png").read_bytes().startswith(b"\x89PNG")


def assert_python_makes_a_map(python, **settings):
    settings = {"ECOSWEEP": None, "PYTHONPATH": None, "ECOSWEEP_VECTOR": "evaluator"} | settings
    printed = execute([python, "-c", MAP_FROM_PYTHON], env=environment(1, settings)).stdout
    assert printed.splitlines() == ["equilibrium: x", "equilibrium: x, y", "cycle: x, y"]


def test_python_finds_the_program_that_came_with_it(prefix):
    assert_python_makes_a_map(sys.executable, PYTHONPATH=prefix / "lib/python3/dist-packages")


@pytest.mark.skipif(not os.environ.get("CI"), reason="it needs PyPI, so only CI does it")
def test_pip_installs_the_program_too(shelf):
    Path("environment").symlink_to(shelf / "environment")
    assert_python_makes_a_map("environment/bin/python")
    settings = environment(env={"PYTHONPATH": None, "ECOSWEEP_PYTHON": None})
    execute(["environment/bin/ecosweep", "plot", "prey-predator"], env=settings)
    assert "/environment/" in execute(["environment/bin/ecosweep", "check", "prey-predator"]).stdout


@pytest.mark.parametrize(
    "name",
    [
        "bash-completion/completions/ecosweep",
        "doc/ecosweep/LICENSE",
        "doc/ecosweep/docs/tutorial.md",
        "ecosweep/configs/sweep.schema.json",
        "ecosweep/slurm/sweep.sbatch",
        "man/man1/ecosweep.1",
    ],
)
def test_the_manual_and_the_scripts_come_along(prefix, name):
    assert (prefix / "share" / name).stat().st_size > 0


def test_the_package_asks_for_what_it_needs(shelf):
    if not shutil.which("dpkg-shlibdeps"):
        pytest.skip("a Debian package needs dpkg-dev")
    needs = execute(["dpkg-deb", "--field", *shelf.glob("*.deb"), "Depends"]).stdout
    for name in ("libgsl", "libhdf5-openmpi", "openmpi-bin", "gcc"):
        assert name in needs


def test_the_source_archive_holds_just_the_source(shelf):
    with tarfile.open(*shelf.glob("*.tar.gz")) as archive:
        names = {member.name.partition("/")[2] for member in archive if member.isfile()}
    assert names == set((shelf / "tracked").read_text().splitlines())
