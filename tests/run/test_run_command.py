"""What `run` and `check` say, and which files they touch."""

import os
import pty
import re
import shlex
import signal
import subprocess
from pathlib import Path

import pytest
from running import STOPPED, endless_sweep, enrichment_map, files_in, oscillators

from support import assert_same_data, command_line, ecosweep, execute, load, run_sweep, write_sweep


@pytest.fixture
def sweep():
    return write_sweep(enrichment_map(8), "my.map.yaml").name


@pytest.mark.sanitize
def test_default_name_and_what_is_printed_once(sweep):
    done = ecosweep("run", sweep, ranks=2, threads=1)
    assert files_in() == ["my.map.h5", sweep]
    assert done.stdout == ecosweep("summary", "my.map.h5").stdout
    assert done.stderr.count("64 instances on 2 ranks × 1 thread") == 1


def test_quiet_is_silent():
    done = ecosweep("run", "rosenzweig-macarthur", "--quiet")
    assert (done.stdout, done.stderr) == ("", "")
    assert files_in() == ["rosenzweig-macarthur.h5"]


def test_a_run_on_its_own_needs_no_shared_temporary_folder(sweep):
    """Runs side by side would remove OpenMPI's from under each other."""
    Path("plain file").touch()
    run_sweep(sweep, env={"OMPI_MCA_orte_tmpdir_base": Path("plain file").absolute()})
    assert load("result.h5").outcome.all()


def test_a_file_is_replaced_only_on_request(sweep):
    Path("old.h5").write_text("precious")
    assert "--overwrite" in ecosweep("run", sweep, "-o", "old.h5", status=2).stderr
    assert "not an HDF5" in ecosweep("run", sweep, "-o", "old.h5", "--resume", status=2).stderr
    ecosweep("run", sweep, "-o", "old.h5", "--overwrite", "--set", "nonsense=1", status=2)
    assert Path("old.h5").read_text() == "precious"
    ecosweep("run", sweep, "-o", "old.h5", "--overwrite")
    assert load("old.h5").outcome.all()


def test_overwriting_follows_a_link(sweep):
    Path("real.h5").touch()
    Path("link.h5").symlink_to("real.h5")
    run_sweep(sweep, output="link.h5")
    assert Path("link.h5").is_symlink()
    assert load("real.h5").outcome.all()


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["--resume", "--overwrite"], "not both"),
        (["--retry"], "goes with --resume"),
        (["--max-time", "soon"], "--max-time"),
        (["--max-time", "0"], "--max-time"),
        (["--max-time", "1:30h"], "--max-time"),
        (["-o", ".", "--overwrite"], "folder"),
        (["-o", "my.map.yaml", "--overwrite"], "the sweep file itself"),
        (["-o", ""], "-o"),
    ],
)
def test_bad_usage_makes_no_output(sweep, arguments, words):
    assert words in ecosweep("run", sweep, *arguments, status=2).stderr
    assert files_in() == [sweep]


def test_bad_input_is_reported_once_by_many_ranks():
    sweep = write_sweep("equations: {x: -rate*x}\ninitial: {x: 1}\n")
    assert ecosweep("run", sweep, ranks=3, status=2).stderr.count("sweep.yaml:1:") == 1
    assert files_in() == ["sweep.yaml"]


def test_ranks_with_different_sweeps_are_refused(sweep):
    if execute(["mpirun", "-n", "1", "true", ":", "-n", "1", "true"], status=None).returncode:
        pytest.skip("this mpirun cannot start two different command lines")
    second = ["-n", "1", *command_line("run", sweep, "--set", "m=0.5")]
    done = execute([*command_line("run", sweep, ranks=1), ":", *second], status=2)
    assert done.stderr.count("rank 1 has read a different sweep") == 1
    assert files_in() == [sweep]


@pytest.mark.parametrize(
    "name",
    ["a b/résultat à 12:30.h5", "d" * 150 + "/" + "n" * 150 + ".h5", "x/" + "n" * 252 + ".h5"],
    ids=["odd", "long", "longest name"],
)
def test_awkward_paths(sweep, name):
    Path(name).parent.mkdir()
    ecosweep("run", sweep, "-o", name, ranks=2, env={"OMPI_MCA_sharedfp": "^lockedfile"})
    ecosweep("run", sweep, "-o", name, "--resume", "--retry")
    assert files_in(Path(name).parent) == [Path(name).name]
    assert_same_data(name, run_sweep(sweep))


def test_progress_in_a_log_is_plain_lines():
    done = ecosweep("run", write_sweep(endless_sweep()), "--max-time", "0:03", status=STOPPED)
    assert re.search(r"^ 95%  40 of 42  [\d.]+/s  [\d.]+ s left$", done.stderr, re.MULTILINE)
    assert not re.search("[\033█]", done.stderr)


@pytest.mark.parametrize("ranks", [None, 2])
def test_progress_on_a_terminal_is_a_bar(ranks):
    if ranks and "PRTE_LAUNCHED" in execute(["mpirun", "-n", "1", "env"]).stdout:
        pytest.skip("OpenMPI 5 passes on only whole lines, so progress is in lines")
    screen, terminal = pty.openpty()
    words = command_line("run", write_sweep(endless_sweep()), "--max-time", "1m", ranks=ranks)
    shown = b""
    with subprocess.Popen(words, stdin=subprocess.DEVNULL, stderr=terminal) as process:
        os.close(terminal)
        while not re.search("\r█+░+  95%", shown.decode(errors="ignore")):
            shown += os.read(screen, 4096)
        process.send_signal(signal.SIGUSR1)
    os.close(screen)
    assert process.returncode == STOPPED


class TestCheck:
    @staticmethod
    def rows(*arguments):
        lines = ecosweep("check", *arguments).stdout.splitlines()
        return {line[:10].strip(): line[11:] for line in lines}

    @pytest.mark.sanitize
    def test_size_and_shares_match_the_run(self):
        sweep = write_sweep(enrichment_map(90))
        rows = self.rows(sweep)
        assert files_in() == [sweep.name]
        path = run_sweep(sweep)
        assert rows["instances"] == "8,100 = 90 K × 90 m"
        assert rows["file size"] == f"{path.stat().st_size / 1e6:.1f} MB"
        cycles = float(re.search(r"([\d.]+)% cycle", rows["trial"])[1])
        assert cycles == pytest.approx(100 * float((load(path).outcome == 3).mean()), abs=3)

    def test_a_huge_sweep_gets_many_ranks_and_a_line_that_can_be_pasted(self, sweep):
        axis = "K={from: 1, to: 2, points: 1000000}"
        rows = self.rows(sweep, "--set", axis, "--set", axis.replace("K", "m"))
        assert rows["instances"].startswith("1,000,000,000,000 ")
        assert "core-hours" in rows["cost"]
        words = shlex.split(rows["submit"])
        assert words[:2] == ["sbatch", "-n"]
        assert int(words[2]) > 1
        assert Path(words[7]).is_file()
        assert words[8:12] == [sweep, "my.map.h5", "--set", axis]

    def test_slow_instances_give_a_lower_bound(self):
        assert self.rows(write_sweep(oscillators({"w": [1e9, 2e9]})))["cost"].startswith("at least")
