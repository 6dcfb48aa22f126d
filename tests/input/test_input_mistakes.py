"""A mistake exits 2 with its place, its line and its cause, before any output is made."""

from pathlib import Path

import pytest

from support import ecosweep, write_sweep

REST = "\nparameters: {rate: 1, a: 2, d1: 3}\ninitial: {x: 1}"
MODEL = "model: ratio-dependent\n"
HERE = "§"

# The sign marks where the message must point.
MISTAKES = [
    ("equations:\n  x: x*(§raet - x)" + REST, "did you mean 'rate'"),
    ("equations:\n\tx: 'x·(1 - §Rate)'" + REST, "did you mean 'rate'"),
    ("equations:\n  x: >-\n    a*x\n    - §zzz" + REST, "unknown name 'zzz'"),
    ("equations:\n  x: §ax - 1" + REST, "'a*x'"),
    ("equations:\n  x: §e^x" + REST, "exp(x)"),
    ("equations:\n  x: §epx(x)" + REST, "did you mean 'exp'"),
    ("equations:\n  x: 2§x" + REST, "missing '*'"),
    ("equations:\n  x: a§(1-x)" + REST, "missing '*'"),
    ("equations:\n  x: x - 2§d1" + REST, "missing '*'"),
    ("equations: {x: §Sin(1 - x)}\nparameters: {Sin: 1}\ninitial: {x: 1}", "missing '*'"),
    ("equations:\n  x: x*§(1 - x" + REST, "unclosed bracket"),
    ("equations:\n  x: 0§,5*x" + REST, "0.5"),
    ("equations:\n  x: §- a*x" + REST, "drop the space"),
    ("equations:\n  §x' = a*x" + REST, "colon"),
    ("equations: {x: §min(a, x)}" + REST, "quotes"),
    ("equations:\n  §x:" + REST, "no expression"),
    ("equations:\n  x: a\n  §dx/dt: x" + REST, "duplicate key"),
    ("equations:\n  x: a\n  §y: x" + REST, "'y' has no start"),
    ("equations:\n  x: a\n  §t: 1" + REST, "is the time"),
    ("equations:\n  x: u\ndefine:\n  u: v + 1\n  v: 2*§u" + REST, "cycle u -> v -> u"),
    ("equations: {x: a}\ndefine: {a: 1}\nparameters: {§a: 2}", "already a definition"),
    ("§parameters: {a: 1}", "needs 'equations'"),
    ("model: §ratio-dependant", "did you mean 'ratio-dependent'"),
    ("model: §sweep.yaml", "cycle"),
    (MODEL + "§paramters: {b: 1}", "did you mean 'parameters'"),
    (MODEL + "solver: {§tolerence: 1e-9}", "did you mean 'tolerance'"),
    (MODEL + "solver: {tolerance: §-1}", "positive"),
    (MODEL + "solver: {max_steps: §1.5}", "whole number"),
    (MODEL + "solver: {}\n§Solver: {}", "duplicate key"),
    (MODEL + "output: {variables: [§survive]}", "did you mean 'survives'"),
    (MODEL + "parameters:\n  b: 1\n  §b: 2", "duplicate key 'b': it is already on line 3"),
    (MODEL + "parameters: {§bb: 1}", "did you mean 'b'"),
    (MODEL + "parameters: {§B: [1, 2]}", "did you mean 'b'"),
    (MODEL + "parameters: {§x: 1}", "is a variable"),
    (MODEL + "parameters: {§b_hopf: 1}", "would change nothing"),
    (MODEL + "parameters: {§a-b: 1}", "cannot be a name"),
    (MODEL + "parameters:\n  b: 0§,5", "0.5"),
    (MODEL + "parameters: {b: 0§,5}", "0.5"),
    (MODEL + "parameters: {b: [0§,5, 1,5]}", "decimal comma"),
    (MODEL + "parameters: {b: {from: 0§,5, to: 1, points: 3}}", "0.5"),
    (MODEL + "parameters: {b: [0.1, 0§,5, 0.9]}", "decimal comma"),
    (MODEL + "solver:\n  max_steps: 2§,000,000", "thousands"),
    (MODEL + "parameters:\n§b: 1", "belongs to 'parameters', indent it"),
    (MODEL + "parameters: {§q: 1}", "the choices are b, c, e and r"),
    (MODEL + "parameters: {b§:1}", "space after"),
    (MODEL + "parameters: §{b: 1\ninitial: {x: 1}", "unclosed bracket"),
    (MODEL + "parameters:\n  b: §[1, 2\n  c: 3", "unclosed bracket"),
    (MODEL + "parameters:\n  b: 1\n   c§: 2", "indent"),
    (MODEL + "parameters: {b: §1/0}", "not a finite number"),
    (MODEL + "parameters: {b: 2*§x}", "cannot depend on a variable"),
    (MODEL + "parameters: {b: c, c: §b}", "cycle"),
    (MODEL + "parameters: {b: {from: §-1, to: 1, points: 3, scale: log}}", "through zero"),
    (MODEL + "parameters: {b: {from: 1, to: §0, points: 3, scale: log}}", "through zero"),
    (MODEL + "parameters: {b: {from: 1, to: 2, points: 3, scale: §lg}}", "did you mean 'log'"),
    (MODEL + "parameters: {b: §[]}", "empty"),
    (MODEL + "parameters: {b: {from: 0, to: 1, points: §0}}", "empty"),
    (MODEL + "parameters: {b: {from: 0, to: 1, §step: 0.1}}", "from, to, points and scale"),
    (MODEL + "parameters: {b: §{from: 0, points: 3}}", "no 'to'"),
    (MODEL + "parameters: {b: §{from: 0, to: 1}}", "no 'points'"),
    (MODEL + "parameters: {c: [1, 2], b: {from: 0, to: §c, points: 3}}", "same in every"),
    (MODEL + "initial: {§X: 1}", "did you mean 'x'"),
    (MODEL + "initial: {x: §t}", "cannot depend on the time"),
    (MODEL + "sample: §{points: 8}", "nothing to draw"),
    (MODEL + "sample: {method: §sobel}", "did you mean 'sobol'"),
    (MODEL + "sample: {table: §absent.csv}", "cannot read"),
    (MODEL + "name: §!!python/name:os.getcwd x", "tag"),
    ("%YAML 1.1\n§%TAG ! x\n---\n" + MODEL, "tags"),
    (MODEL + "---\n§name: second", "second YAML document"),
]


def refusal(*arguments):
    done = ecosweep("run", *arguments, "-o", "result.h5", status=2)
    assert not done.stdout
    assert not list(Path().glob("*.h5*"))
    return done.stderr


@pytest.mark.parametrize(("marked", "cause"), MISTAKES)
def test_mistake_has_its_place_line_and_cause(marked, cause):
    text = marked.replace(HERE, "")
    before = marked[: marked.index(HERE)].split("\n")
    write_sweep(text)
    first, shown, pointer = refusal("sweep.yaml").splitlines()
    assert f"sweep.yaml:{len(before)}:{len(before[-1]) + 1}: " in first
    assert cause in first
    assert shown == "    " + text.split("\n")[len(before) - 1].replace("\t", " ")
    assert pointer.index("^") == 4 + len(before[-1])


@pytest.mark.parametrize(
    ("override", "cause"),
    [
        ("b", "KEY=VALUE"),
        ("bb=1", "did you mean 'b'"),
        ("zzz=[1, 2]", "unknown parameter"),
        ("b=0,5", "0.5"),
        ("b=", "no value"),
        ("x=1", "initial.x"),
        ("tolerance=1e-9", "solver.tolerance"),
        ("solvr.step=1", "did you mean 'solver'"),
        ("b.points=3", "not a range"),
        ("b={from: 0, to: 1", "unclosed bracket"),
        ("net_growth=1", "would change nothing"),
    ],
)
def test_mistaken_override(override, cause):
    message = refusal("ratio-dependent", "--set", override)
    assert "--set:1:" in message
    assert cause in message


def test_mistake_in_a_model_file_names_that_file():
    write_sweep("model: b.yaml", "a.yaml")
    write_sweep("# a loop\nmodel: ./a.yaml", "b.yaml")
    assert "b.yaml:2:8: the model files form a cycle" in refusal("a.yaml")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "needs 'equations'"),
        (b"\x89HDF\r\n\x1a\n", "HDF5"),
        (b"model: \x00\x01", "not text"),
        ("model: prey-cover".encode("utf-16")[:-1], "not text"),
    ],
)
def test_file_that_is_no_sweep(content, cause):
    assert cause in refusal(write_sweep(content))


OWN = "equations: {x: x*(a - x), v: -v - x}\ndefine: {spare: 2*b}\n"


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("parameters: {a: 1, b: [1, 2]}\ninitial: {x: 1, v: 1}", "3:20: no equation uses 'b'"),
        ("parameters: {a: 1, b: 1}\ninitial: {x: -1, v: 1}", "4:11: the population 'x' starts"),
        ("parameters: {a: 1, b: 1}\ninitial: {x: [1, -1], v: 1}", "'x' starts below zero"),
        ("parameters: {a: [1, 3], b: 1}\ninitial: {x: 2 - a, v: 1}", "'x' starts below zero"),
        ("parameters: {a: [0,5,1,5], b: 1}\ninitial: {x: 1, v: 1}", "has 5 more than once"),
        ("parameters: {a: 1, b: [1,2, 3]}\ninitial: {x: b, v: -1}", None),
    ],
)
def test_warning_does_not_stop_the_run(text, warning):
    done = ecosweep("run", write_sweep(OWN + text))
    assert Path("sweep.h5").exists()
    assert done.stderr.count(warning) == 1 if warning else "sweep.yaml:" not in done.stderr


@pytest.mark.parametrize(
    ("text", "status"),
    [
        (MODEL + 'name: "\\e]0;title\\a"\ndescription: "\\e[2J \\x9b31m \\u202e"', 0),
        (MODEL + '"\\e[2J": 1', 2),
        (MODEL + "# \x1b[2J", 2),
        (MODEL + "parameters: {b: \x9b31m}", 2),
        ('model: "\\e[2J"', 2),
    ],
)
def test_no_control_code_reaches_the_terminal(text, status):
    done = ecosweep("run", write_sweep(text), status=status)
    assert all(line.isprintable() for line in (done.stdout + done.stderr).split("\n"))
