"""Single instances that each defeat a plausible shortcut in the evidence."""

from math import pi

import pytest

from labelling import (
    CHAOS,
    CYCLE,
    EXTINCT,
    HETEROCLINIC,
    TORUS,
    UNBOUNDED,
    UNDECIDED,
    check,
    cycles,
    settles,
)

UPTAKE = "2*N*P/(1 + N)"
BREAK_EVEN = 1 / 19  # the nutrient at which uptake balances a loss of 0.1
SEASON = "(1 + 0.1*cos(2*pi*t))"

# Each case gives every variable's equation and start, and then the label.
CASES = {
    "closed nutrient loop keeps its mass": (
        {"N": (f"0.1*P - {UPTAKE}", 1), "P": (f"{UPTAKE} - 0.1*P", 0.01)},
        settles(BREAK_EVEN, 1.01 - BREAK_EVEN, degenerate=True),
    ),
    "phase locked on a fold": ({"x": ("1 - sin(x)", 0)}, settles(pi / 2, degenerate=True)),
    "epidemic with births on its threshold": (
        {
            "S": ("0.001 - 1.001*S*I - 0.001*S", 0.9),
            "I": ("1.001*S*I - I - 0.001*I", 0.001),
            "R": ("I - 0.001*R", 0),
        },
        settles(1, 0, 0, degenerate=True),
    ),
    "seasonal epidemic on its threshold": (
        {"S": (f"0.02 - 50*{SEASON}*S*I - 0.02*S", 0.99), "I": (f"50*{SEASON}*S*I - 50*I", 0.001)},
        settles(1, 0, degenerate=True),
    ),
    "ever wider spiral round a saturating predator": (
        {"x": ("x - x*y/(1 + x/2)", 1), "y": ("x*y/(1 + x/2) - y/2", 1)},
        UNBOUNDED,
    ),
    "turns with vast troughs": (
        {
            "x": ("x*(1 - x^2 - 10*y^2 - z^2/2)", 0.1),
            "y": ("y*(1 - y^2 - 10*z^2 - x^2/2)", 0.2),
            "z": ("z*(1 - z^2 - 10*x^2 - y^2/2)", 0.3),
        },
        HETEROCLINIC.having(survives=[1, 1, 1]),
    ),
    "turns that outrun the digits of time": (
        {
            "x": ("x*(1 - x - 2*y - 0.999*z)", 0.3),
            "y": ("y*(1 - y - 2*z - 0.999*x)", 0.2),
            "z": ("z*(1 - z - 2*x - 0.999*y)", 0.1),
        },
        HETEROCLINIC.having(survives=[1, 1, 1]),
    ),
    "wide spiral that shrinks past its section": (
        {"x": ("x*(1 - x/1e7) - x*y", 30), "y": ("y*(x - 1)", 1)},
        settles(1, 1 - 1e-7),
    ),
    "latent and infectious share a trough": (
        {
            "S": (f"0.02 - 500*{SEASON}*S*I - 0.02*S", 0.99),
            "E": (f"500*{SEASON}*S*I - 200*E", 0),
            "I": ("200*E - 200*I", 0.001),
        },
        [label.having(survives=[1, 1, 1]) for label in (CYCLE, CHAOS)],
    ),
    "mutualists that just outrun their crowding": (
        {"x": ("x*(1 - x + y)", 0.1), "y": ("y*(1 - y + x)", 0.2)},
        UNBOUNDED,
    ),
    "identical prey stay on their symmetric cycle": (
        {
            "x": ("x*(1 - x/8 - 1.5*u/8) - x*y/(1 + x + u)", 1),
            "u": ("u*(1 - u/8 - 1.5*x/8) - u*y/(1 + x + u)", 1),
            "y": ("y*((x + u)/(1 + x + u) - 0.5)", 1),
        },
        [CYCLE, UNDECIDED],
    ),
    "decay into a singular origin": ({"a": ("a^2/h - a", 1.2), "h": ("(a^2 - h)/1.5", 1)}, EXTINCT),
    "weakly damped resonance": (
        {"x": ("v", 0), "v": ("cos(t) - x - 0.0001*v", 0)},
        cycles(2 * pi).having(maximum=[1e4, 1e4]),
    ),
    "small neutral cycle": (
        {"v": ("v*(0.1 - 0.12*u)", 0.9), "u": ("u*(v - 0.9)", 0.8333)},
        cycles(2 * pi / 0.3),
    ),
    "forced neutral cycle": (
        {"x": ("x*(1 + 0.05*sin(2.3*t) - y)", 1.5), "y": ("y*(x - 1)", 1)},
        TORUS,
    ),
    "invasion threshold on a cycle": (
        {"x": ("x*(1 + 0.5*sin(t) - x - y)", 0.5), "y": ("y*(x - 1)", 0.2)},
        cycles(2 * pi).having(survives=[1, 0]),
    ),
}


@pytest.mark.parametrize("name", CASES)
def test_instance(name, monkeypatch, tmp_path):
    # For one instance, compiling a kernel takes far longer than the plain evaluator does.
    monkeypatch.setenv("CC", str(tmp_path / "no-compiler"))
    variables, label = CASES[name]
    sweep = {
        "equations": {variable: equation for variable, (equation, _) in variables.items()},
        "initial": {variable: start for variable, (_, start) in variables.items()},
    }
    check(sweep, label)
