"""Options and messages that all commands share, and what is made from the table of commands."""

import os
import pty
import re
from pathlib import Path

import pytest

from support import PROGRAM, PROJECT, ecosweep, execute

COMMANDS = [
    "run",
    "check",
    "summary",
    "plot",
    "boundaries",
    "export",
    "trace",
    "equilibria",
    "instance",
    "convert",
    "models",
]


def options_of(command):
    return set(re.findall(r"^  (?:-., |    )(--[a-z-]+)", ecosweep(command, "--help").stdout, re.M))


def test_the_overview_lists_every_command():
    overview = ecosweep("--help").stdout
    assert re.findall(r"^  (\w+)  +[A-Z]", overview, re.M) == COMMANDS
    assert ecosweep("help").stdout == overview
    assert ecosweep(status=2).stderr == overview


@pytest.mark.parametrize("command", COMMANDS)
def test_help_wins_over_mistakes(command):
    text = ecosweep(command, "--help").stdout
    assert text.startswith(f"Usage: ecosweep {command} ")
    assert ecosweep(command, "--nonsense", "-h").stdout == text
    assert ecosweep("help", command).stdout == text


def test_the_version_names_the_libraries():
    pattern = r"ecosweep \d+\.\d+\.\d+\nMPI: .*\d\.\d.*\nHDF5: \d+\.\d+.*\nGSL: +\d\.\d.*\n"
    assert re.fullmatch(pattern, ecosweep("--version").stdout)


@pytest.mark.sanitize
@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("sumary", "did you mean 'summary'"),
        ("--verison", "did you mean '--version'"),
        ("frobnicate", "see 'ecosweep --help'"),
        ("run a --overwirte", "did you mean '--overwrite'"),
        ("run a -overwrite", "did you mean '--overwrite'"),
        ("run a -z", "no option '-z'"),
        ("run a -o", "--output needs a value"),
        ("run a -o --resume", "--output needs a value"),
        ("run a --output=", "--output needs a value"),
        ("run a --resume=yes", "--resume takes no value"),
        ("run", "run needs SWEEP"),
        ("run a b.h5", "name the output with -o"),
        ("run a --set b=1 c=2", "put --set before each"),
        ("trace prey-predator --end 0,5", "--end needs a number above 0, not '0,5'"),
        ("trace prey-predator --end -1", "--end needs a number above 0"),
        ("trace prey-predator --end inf", "--end needs a number above 0"),
        ("trace prey-predator --method hpm --terms 2.5", "--terms needs a whole number"),
        ("trace prey-predator --method hpm --terms 1e99", "--terms needs a whole number"),
    ],
)
def test_a_mistake_is_named(words, message):
    done = ecosweep(*words.split(), status=2)
    assert message in done.stderr
    assert not done.stdout


def test_every_way_to_give_a_value_is_the_same():
    spaced = ecosweep("equilibria", "prey-predator", "--set", "a1=3").stdout
    assert spaced != ecosweep("equilibria", "prey-predator").stdout
    assert ecosweep("equilibria", "--set=a1=3", "--", "prey-predator").stdout == spaced
    for attached in ("-oa.h5", "-o=b.h5", "--output=c.h5"):
        ecosweep("run", "prey-predator", attached)
    assert sorted(map(str, Path().iterdir())) == ["a.h5", "b.h5", "c.h5"]


@pytest.mark.sanitize
def test_control_codes_are_shown_and_not_sent():
    message = ecosweep(os.fsdecode(b"\x1b[2J\xc2\x9b\xff\xe2\x80\xae\xce\xb1"), status=2).stderr
    assert r"'\x1b[2J\u009b\xff\u202eα'" in message


@pytest.mark.parametrize(("refusal", "coloured"), [(None, True), ("1", False)])
def test_colour_needs_a_terminal_and_no_refusal(refusal, coloured):
    screen, terminal = pty.openpty()
    ecosweep("frobnicate", status=2, stderr=terminal, env={"NO_COLOR": refusal, "TERM": "xterm"})
    assert (b"\x1b[" in os.read(screen, 1000)) == coloured
    os.close(screen)
    os.close(terminal)


def test_under_mpirun_colour_follows_where_the_output_really_goes():
    words = ("run", "prey-predator", "--set=a1=[1, 2]", "--overwrite")
    options = {"ranks": 2, "env": {"TERM": "xterm"}}
    assert "\x1b" not in ecosweep(*words, **options).stdout
    screen, terminal = pty.openpty()
    ecosweep(*words, stdout=terminal, **options)
    assert b"\x1b[" in os.read(screen, 4000)
    os.close(screen)
    os.close(terminal)


def test_a_full_disk_under_standard_output_is_a_failure():
    with Path("/dev/full").open("w") as full:
        assert "No space left" in ecosweep("models", stdout=full, status=1).stderr


def test_ranks_speak_once():
    assert ecosweep("models", ranks=2).stdout == ecosweep("models").stdout
    assert ecosweep("run", "a", "--overwirte", ranks=2, status=2).stderr.count("did you mean") == 1


@pytest.mark.parametrize("command", COMMANDS)
def test_the_reference_has_just_the_options_that_exist(command):
    page = (PROJECT / "docs/commands.md").read_text()
    section = page.split(f"\n## {command}\n")[1].split("\n## ")[0]
    listed = re.findall(r"^\| (?:`-.`, )?`(--[a-z-]+)", section, re.M)
    assert {*listed, "--help"} == options_of(command)


def test_the_man_page_is_sound_and_complete():
    words = ["groff", "-man", "-ww", "-Tascii", "-P-cbou"]
    done = execute(words, input=ecosweep("--man-page").stdout)
    assert not done.stderr
    for command in COMMANDS:
        assert f"ecosweep {command} " in done.stdout
        assert options_of(command) <= set(re.findall(r"--[a-z-]+", done.stdout))


def completions(line):
    script = """source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1))
        _ecosweep "$1" "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"; echo "${COMPREPLY[*]}" """
    words = ["bash", "-c", script, PROJECT / "scripts/completion.bash", PROGRAM, *line.split(" ")]
    return set(execute(words).stdout.split())


@pytest.mark.parametrize("command", COMMANDS)
def test_completion_offers_each_option(command):
    assert command in completions("")
    assert completions(f"{command} --") == options_of(command)


def test_completion_offers_what_fits_the_place():
    for name in ("rose.yaml", "rose.h5", "rose.txt"):
        Path(name).touch()
    models = {path.stem for path in (PROJECT / "configs/models").iterdir()}
    assert completions("models ") == models
    assert completions("run ros") == {"rosenzweig-macarthur", "rose.yaml"}
    assert completions("run --resume ros") == {"rosenzweig-macarthur", "rose.yaml"}
    assert completions("summary ") == completions("run a -o ") == {"rose.h5"}
    assert completions("trace a --method hp") == {"hpm", "hpm-single"}
    assert completions("plot a --scale = l") == {"linear", "log"}
    assert completions("run a --set ") == set()
