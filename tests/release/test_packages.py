"""The set-up scripts on machines that lack things, with stand-ins for dpkg, apt and sudo."""

import shutil
from pathlib import Path

import pytest

from support import PROJECT, execute

PLAIN_TOOLS = ["awk", "bash", "cat", "dirname", "env", "grep", "sed", "tr", "true"]


def stand_in(name, script):
    path = Path("bin", name)
    path.write_text(f"#!/bin/sh\n{script}\n")
    path.chmod(0o755)


@pytest.fixture(autouse=True)
def _machine_without_gsl_or_cmake():
    Path("bin").mkdir()
    for tool in PLAIN_TOOLS:
        Path("bin", tool).symlink_to(shutil.which(tool))
    stand_in("dpkg-query", 'case "$3" in libgsl-dev | cmake) exit 1 ;; *) echo installed ;; esac')
    stand_in("apt-get", 'echo "$*" >>apt.log')
    stand_in("id", "echo 0")


def script(name, *arguments, status=0):
    settings = {"PATH": str(Path("bin").absolute())}
    return execute([PROJECT / "scripts" / name, *arguments], env=settings, status=status).stderr


def test_root_installs_just_what_is_missing_and_says_so():
    assert "Installing: cmake libgsl-dev\n" in script("packages", "build")
    update, install = Path("apt.log").read_text().splitlines()
    assert update.startswith("update")
    assert [word for word in install.split() if word[0].islower()] == [
        "install",
        "cmake",
        "libgsl-dev",
    ]


def test_others_go_through_sudo():
    stand_in("id", "echo 1000")
    stand_in("sudo", '[ "$1" = -n ] || { echo "$*" >>sudo.log; exec "$@"; }')
    script("packages", "build")
    assert "apt-get install" in Path("sudo.log").read_text()


def test_what_a_module_provides_is_not_missing():
    stand_in("cmake", "")
    stand_in("pkg-config", "")
    assert script("packages", "build") == ""
    assert not Path("apt.log").exists()


@pytest.mark.parametrize("name", ["quickstart", "test"])
def test_without_root_it_says_what_is_missing(name):
    stand_in("id", "echo 1000")
    assert "apt-get install cmake libgsl-dev\n" in script(name, status=1)
    assert not Path("apt.log").exists()


@pytest.mark.parametrize("name", ["quickstart", "test"])
def test_without_apt_it_says_what_is_missing(name):
    Path("bin/apt-get").unlink()
    assert "Missing packages: cmake libgsl-dev\n" in script(name, status=1)


def test_a_failed_installation_shows_the_cause():
    stand_in("apt-get", "echo 'E: no such package'; exit 100")
    assert "E: no such package" in script("packages", "build", status=1)
