"""Input past a limit is refused, and large input within them is read, in little memory and time."""

import os
import sys

import pytest

from support import command_line, execute, write_sweep

MODEL = "model: ratio-dependent\n"
ONE = "initial: {x: 1}\nequations:\n  x: "

# The caps are far above what is needed, and far below what quadratic work would take. The address
# sanitizer reserves terabytes, so the memory cap is on what is really used.
PEAK = (
    "import resource, subprocess, sys;"
    "resource.setrlimit(resource.RLIMIT_CPU, (30, 30));"
    "subprocess.run(sys.argv[1:]);"
    "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
)
MOST_KILOBYTES = 1_000_000


def capped_refusal(*arguments):
    done = execute([sys.executable, "-c", PEAK, *command_line("check", *arguments)])
    assert int(done.stdout) < MOST_KILOBYTES
    assert len(done.stderr) < 1000
    return done.stderr


def lines(pattern, count):
    return "".join(pattern.format(n=n, next=n + 1) + "\n" for n in range(count))


def axes(count, points):
    return (
        MODEL
        + "parameters:\n"
        + lines(f"  p{{n}}: {{{{from: 0, to: 1, points: {points}}}}}", count)
    )


PAST_A_LIMIT = {
    "limit of 1000": lambda: ONE + "(" * 100_000 + "x" + ")" * 100_000,
    "deeper than the limit of 32": lambda: "name: " + "[" * 100_000 + "]" * 100_000,
    "maps are nested": lambda: "name: " + "{a: " * 100_000,
    "aliases written out": lambda: (
        "a: &a0 [1]\n" + lines("a{n}: &a{next} [*a{n}, *a{n}, *a{n}]", 40)
    ),
    "10000 aliases": lambda: "a: &a 1\nb: [" + "*a, " * 20_000 + "]",
    "10000000 values": lambda: "a: &a [" + "1, " * 2000 + "]\nb: [" + "*a, " * 6000 + "]",
    "1000000 values": lambda: MODEL + "parameters: {b: [" + "1.5, " * 1_000_001 + "]}",
    "4 MiB": lambda: ONE + "x + " * 2_000_000 + "x",
    "200 bytes": lambda: ONE + "x" * 100_000,
    "1024 variables": lambda: "equations:\n" + lines("  x{n}: 1", 5000),
    "100000 names": lambda: MODEL + "parameters:\n" + lines("  p{n}: 1", 100_001),
    "30 axes": lambda: axes(31, 2),
    "1000000000": lambda: axes(1, "1e30"),
    "instances, more than": lambda: axes(4, 100_000),
    "50000 operations": lambda: (
        MODEL + "parameters:\n  p0: [1, 2]\n" + lines("  p{next}: sin(p{n})", 30_000)
    ),
}


@pytest.mark.parametrize("cause", PAST_A_LIMIT)
def test_input_past_a_limit_is_refused(cause):
    message = capped_refusal(write_sweep(PAST_A_LIMIT[cause]()))
    assert cause in message
    assert "limit" in message


def test_huge_file_is_refused_unread():
    os.truncate(write_sweep(MODEL), 1 << 36)
    assert "limit of 256 MiB" in capped_refusal("sweep.yaml")


def test_long_chain_of_model_files_is_refused():
    for number in range(20):
        write_sweep(f"model: {number + 1}.yaml", f"{number}.yaml")
    assert "limit of 16 model files" in capped_refusal("0.yaml")


@pytest.mark.parametrize("entry", ["model: pipe", MODEL + "sample: {table: pipe}"])
def test_a_file_cannot_make_the_reader_wait_on_a_pipe(entry):
    os.mkfifo("pipe")
    assert "not a regular file" in capped_refusal(write_sweep(entry))


def test_table_past_its_limit_is_refused():
    write_sweep("b,c\n" + "1,2\n" * 500_001, "draws.csv")
    message = capped_refusal("ratio-dependent", "--set", "sample.table=draws.csv")
    assert "limit of 1000000 values" in message


WITHIN_THE_LIMITS = {
    "long sum": lambda: ONE + " + ".join(f"{n}*x" for n in range(200_000)),
    "deep brackets": lambda: ONE + "(" * 1000 + "x" + ")" * 1000,
    "chain of definitions": lambda: (
        ONE + "d0\ndefine:\n" + lines("  d{n}: d{next}*d{next} + 1", 90_000) + "  d90000: x"
    ),
    "many parameters": lambda: ONE + "x\nparameters: {" + lines("  p{n}: 1,", 90_000) + " }",
    "long list": lambda: MODEL + "parameters: {b: [" + "1.5, " * 300_000 + "]}",
    "many blank lines": lambda: MODEL + "\t\r\n" * 1_000_000,
}


@pytest.mark.parametrize("kind", WITHIN_THE_LIMITS)
def test_large_input_is_read_to_its_end(kind):
    """The mistake is one that is found only after all else is read and linked."""
    sweep = write_sweep(WITHIN_THE_LIMITS[kind]())
    assert "nothing to draw" in capped_refusal(sweep, "--set", "sample.points=2")
