"""Compiling a model's kernel, keeping it in the cache, and doing without."""

import os
import shlex
import shutil
import subprocess
from pathlib import Path
from types import SimpleNamespace

import pytest

from support import (
    assert_same_data,
    command_line,
    ecosweep,
    environment,
    load,
    outcome_names,
    write_sweep,
)

SWEEP = {
    "name": 'quagga */ "; #error',
    "description": "quagga\n#include <nothing>",
    "equations": {
        "quagga_prey": "quagga_prey*(1 - quagga_prey/quagga_room) - quagga_eaten",
        "quagga_α": "quagga_eaten - quagga_loss*quagga_α",
    },
    "define": {"quagga_eaten": "quagga_prey*quagga_α/(1 + quagga_prey)"},
    "parameters": {"quagga_loss": 0.5, "quagga_room": [0.5, 2, 5]},
    "initial": {"quagga_prey": 0.5, "quagga_α": 0.5},
}
# The predator invades where the room passes 1, and the cycle is born where it passes 3.
LABELS = ["equilibrium", "equilibrium", "cycle"]
NO_COMPILER = "/nonexistent/cc"


def write_script(path, body):
    path = Path(path).absolute()
    path.write_text(f"#!/bin/sh\n{body}\n")
    path.chmod(0o755)
    return path


def spying_compiler(folder):
    """A compiler that first copies its arguments and sources to a new file in `folder`."""
    folder.mkdir()
    return write_script(
        folder.with_suffix(".sh"),
        f"""for word; do
            case $word in *.[ch]) sources=$(dirname "$word");; esac
        done
        {{ echo "$@"; cat "$sources"/*.[ch]; }} >{shlex.quote(str(folder))}/$$
        exec cc "$@"
        """,
    )


def assert_right(path):
    result = load(path)
    assert list(outcome_names(result)) == LABELS


def run(cache, output="result.h5", **settings):
    """Runs the sweep, checks its labels, and returns the warnings."""
    env = {"ECOSWEEP_CACHE": cache, **settings}
    done = ecosweep("run", write_sweep(SWEEP), "-o", output, "--overwrite", env=env, threads=1)
    assert_right(output)
    return [line for line in done.stderr.splitlines() if "warning" in line]


@pytest.fixture(scope="module")
def first_run(tmp_path_factory):
    """Six processes that start at once on a cold cache, under a path that needs quoting."""
    folder = tmp_path_factory.mktemp("first") / "Zoë's données $HOME"
    folder.mkdir(mode=0o700)
    cache, seen = folder / "le cache", folder / "seen"
    sweep = write_sweep(SWEEP, folder / "quagga.yaml")
    env = environment(1, {"ECOSWEEP_CACHE": cache, "CC": spying_compiler(seen)})
    results = [folder / f"{number}.h5" for number in range(6)]
    processes = [
        subprocess.Popen(
            command_line("run", sweep, "-o", result, "--quiet"),
            env=env,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
        )
        for result in results
    ]
    endings = [(process.communicate(timeout=300)[0], process.returncode) for process in processes]
    return SimpleNamespace(cache=cache, seen=seen, results=results, endings=endings)


@pytest.fixture
def cache(first_run):
    return Path(shutil.copytree(first_run.cache, "cache")).absolute()


def test_processes_that_start_together_compile_once(first_run):
    assert set(first_run.endings) == {(b"", 0)}
    compilations = len(list(first_run.seen.iterdir()))
    assert [entry.suffix for entry in first_run.cache.iterdir()] == [".so"] * compilations
    assert first_run.cache.stat().st_mode & 0o077 == 0
    assert_right(first_run.results[0])
    for other in first_run.results[1:]:
        assert_same_data(first_run.results[0], other)


def test_no_word_of_the_users_reaches_the_compiler(first_run):
    text = "".join(path.read_text() for path in first_run.seen.iterdir())
    assert "results[0] =" in text
    assert "quagga" not in text


def test_a_warm_cache_needs_no_compiler(cache, first_run):
    assert run(cache, CC=NO_COMPILER) == []
    assert_same_data("result.h5", first_run.results[0])


@pytest.mark.parametrize(("place", "mode"), [("cache", 0o770), ("cache", 0o1777), (".", 0o777)])
def test_a_cache_that_others_can_write_to_is_refused(cache, place, mode):
    Path(place).chmod(mode)
    done = ecosweep(
        "run", write_sweep(SWEEP), "-o", "result.h5", env={"ECOSWEEP_CACHE": cache}, status=2
    )
    assert f"{cache} is refused" in done.stderr
    assert "chmod go-w" in done.stderr
    assert not Path("result.h5").exists()


def flip_a_bit(entry):
    data = bytearray(entry.read_bytes())
    data[len(data) // 2] ^= 1
    entry.write_bytes(data)


@pytest.mark.parametrize(
    "damages",
    [
        [flip_a_bit, lambda entry: os.truncate(entry, 5000), lambda entry: os.truncate(entry, 0)],
        [lambda entry: entry.chmod(0o777)],
    ],
    ids=["contents", "permissions"],
)
def test_damaged_entries_are_rebuilt(cache, first_run, tmp_path, damages):
    for entry, damage in zip(sorted(cache.iterdir()), damages, strict=False):
        damage(entry)
    assert run(cache, CC=spying_compiler(tmp_path / "seen")) == []
    assert len(list(Path("seen").iterdir())) == len(damages)
    assert_same_data("result.h5", first_run.results[0])
    assert run(cache, CC=NO_COMPILER) == []


def test_without_a_compiler_the_evaluator_runs_with_one_warning(tmp_path):
    (warning,) = run(tmp_path / "cache", CC=NO_COMPILER)
    assert NO_COMPILER in warning
    assert "plain evaluator" in warning
    assert not list(Path("cache").iterdir())


def test_a_failing_compiler_leaves_its_log(tmp_path):
    compiler = write_script("broken", "echo 'out of cheese' >&2; exit 1")
    (warning,) = run(tmp_path / "cache", CC=compiler)
    (kept,) = [folder for folder in (tmp_path / "cache").iterdir() if str(folder) in warning]
    assert (kept / "log").read_text() == "out of cheese\n"
    assert (kept / "model.h").exists()


def test_check_leaves_a_kernel_for_every_level(cache):
    sweep = write_sweep(SWEEP)
    refusal = ecosweep("check", sweep, env={"ECOSWEEP_VECTOR": "widest"}, status=2).stderr
    levels = refusal.split("runs only: ")[1].strip().split(", ")
    assert levels[-2:] == ["baseline", "evaluator"]
    assert "warning" not in ecosweep("check", sweep, env={"ECOSWEEP_CACHE": cache}).stderr
    for level in levels:
        assert run(cache, CC=NO_COMPILER, ECOSWEEP_VECTOR=level) == []
        assert level in load("result.h5").attrs.values()


@pytest.mark.skipif(not shutil.which("clang"), reason="needs clang")
def test_clang_with_arguments_gives_the_same_labels(tmp_path):
    assert run(tmp_path / "cache", CC="clang -g0") == []
