"""XPP files against closed forms, against xppaut itself, and those that must be refused."""

import shutil
from pathlib import Path

import numpy as np
import pytest
from importing import assert_path, assert_refused, converted, path_of, run

from support import execute

SPELLINGS = """\
# Three decays
PARAM Fast=2, slow=.5 unused
num one=1.e0 (1/day) % remark
!half=ONE/2
dA/dT = -fast*a
b' = -decay(B, \\
     Slow)
c'=-lost
lost = half*c
decay(t,rate)=rate*t
aux A=a
aux c=2*C
aux K.E.=a+b
i a=1,b=2
c(0)=3
b a-a'
set other {fast=9}
@ total=5, xp=a
d
this is past the end
"""

# Each value is xppaut's.
FORMULAS = {
    "2^3^2": 64,
    "-2**2": -4,
    "1+2>2": 1,
    "2*3>2": 2,
    "-1<0": 0,
    "not(0)+1": 2,
    "not(2)>3": 1,
    "2&3": 1,
    "1|0&0": 1,
    "1+1|0": 1,
    "(1<2)&(2<=2)&(pi!=4)&(5==5)": 1,
    "if(1>=2)then(3)else(4)*2": 8,
    "heav(0)+sign(0)+flr(-.5)": 0,
    "mod(-1,3)": 2,
    "log(exp(2))+log10(100)+erfc(0)": 5,
    "max(1,2)-min(1,2)+atan2(0,-1)/PI": 2,
    "sum(1,4)of(i'^2)": 30,
}
FORMULA_FILE = "x'=0\n" + "".join(f"aux f{i}={text}\n" for i, text in enumerate(FORMULAS))

RING = """\
par a=.5
next(i)=shift(u1,2*mod(i,3))
%[1..3]
u[j]'=next([j])-u[j]
v[j]'=a*[j*2]+sum(0,2)of(shift(u1,2*i'))
%
init u[1..2]=1
v[1..3](0)=a*[j-1]
"""

NETWORKS = """\
table w % 5 -2 2 exp(t/3)
table m % 12 0 11 sin(t)
special even=conv(even,4,2,w,u0)
special ring=conv(periodic,4,2,w,u0)
special cut=conv(0,4,2,w,u0)
special mix=mmult(4,3,m,u0)
u[0..3]'=(even([j])-2*ring([j]))/9-cut([j])/3
v[0..2]'=mix([j])+w(3*t-2.7)
u[0..3](0)=1+[j]^2/5
"""

EVENTS = """\
par p=1
x'=1
y'=0
z'=0
global 1 {x-.7} {x=x/7; y=x; p=p+1; z=p}
global -1 1.2345-t {y=y+10}
global 0 t {z=5}
"""

GENERATIONS = "x(t+1)=x+y+t\ny(t+1)=x\ninit x=1\n"


@pytest.mark.sanitize
def test_every_spelling_and_letter_case():
    assert converted(SPELLINGS) == {
        "equations": {"A": "-Fast*A", "b": "-decay(b, slow)", "c": "-lost"},
        "define": {"decay(t_, rate)": "rate*t_", "lost": "half*c", "c_": "2*c", "K_E_": "A + b"},
        "parameters": {"Fast": "2", "slow": "0.5", "unused": "0", "one": "1", "half": "one/2"},
        "initial": {"A": "1", "b": "2", "c": "3"},
    }
    assert_path(SPELLINGS, {"A": lambda t: np.exp(-2 * t), "c_": lambda t: 6 * np.exp(-t / 2)})


def test_precedence_and_functions_are_those_of_xpp():
    assert_path(FORMULA_FILE, {f"f{i}": value for i, value in enumerate(FORMULAS.values())})


@pytest.mark.sanitize
def test_arrays_sums_and_shifts():
    assert converted(RING)["equations"]["u3"] == "u1 - u3"
    assert_path(RING, {"v1": lambda t: 3 * t, "v3": lambda t: 1 + 5 * t})


@pytest.mark.sanitize
def test_an_event_sets_variables_in_turn_and_parameters_last():
    expected = {
        "x": [0, 0.5, 0.4, 0.3, 0.2],
        "y": [0, 0, 0.1, 0.1, 0.1],
        "z": [5, 5, 1, 2, 3],
        "p": [1, 1, 2, 3, 4],
    }
    assert_path(EVENTS, expected)


@pytest.mark.parametrize(
    "text", [GENERATIONS, GENERATIONS.replace("(t+1)", "'") + "@ meth=discrete, dt=.1\n"]
)
def test_maps(text):
    assert_path(text, {"x": [1, 1, 3, 6, 12]}, end=4, every=1)


def test_variables_that_start_on_their_switches_leave_them_together():
    text = "a'=heav(a)-2*heav(b)-.5\nb'=heav(b)-2*heav(a)-.5\n"
    assert_path(text, {"a": lambda t: -t / 2, "b": lambda t: -t / 2})


def test_a_map_that_turns_an_angle():
    text = "x(t+1)=3*tanh(x)*cos(a)\na(t+1)=mod(a+.75,1)\ninit x=.1\n"
    assert_path(text, {"a": [0, 0.75, 0.5, 0.25, 0]}, end=4, every=1)


def test_an_event_on_the_time_is_listed():
    events = converted("x'=-x\npar dose=50\nglobal 1 t-dose {x=x+1}\n")["events"]
    assert events == [{"at": "dose", "set": {"x": "x + 1"}}]


def test_a_later_start_time_and_an_angle():
    assert_path("x'=t\n@ t0=2\n", {"x": lambda t: 2 * t + t**2 / 2})
    assert converted("a'=2-sin(a)\n@ fold=a,tor_per=6.2832\n")["phases"] == {"a": "2*pi"}


@pytest.mark.skipif(not shutil.which("xppaut"), reason="needs xppaut")
@pytest.mark.parametrize(
    "text", [SPELLINGS.split("\nb a")[0] + "\n", FORMULA_FILE, RING, NETWORKS, EVENTS], ids=len
)
def test_paths_match_those_of_xppaut(text):
    Path("reference.ode").write_text(text + "@ total=2,dt=.00025,nout=2000\ndone\n")
    execute(["xppaut", "-silent", "reference.ode"])
    reference = np.loadtxt("output.dat").T
    shown = [f"f{i}" for i in range(len(FORMULAS))] if text == FORMULA_FILE else []
    names = [name for name in converted(text)["equations"] if name != "p"] + shown
    path = path_of(text, show=shown)
    for name, column in zip(names, reference[1:], strict=False):
        np.testing.assert_allclose(path[name], column, rtol=1e-5, atol=1e-6, err_msg=name)


def test_a_file_as_people_save_it():
    saved = "\ufeff" + SPELLINGS.replace("\n", " \r\n").replace("\\ ", "\\").replace(" = ", "\t=\t")
    assert converted(saved.rstrip()) == converted(SPELLINGS)


def test_comments_are_kept():
    text = run("convert", "# Title\n\n# how fast\npar r=1\nx'=-r*x # the stock\n").stdout
    assert "\n# Title\n" in text
    assert "  # how fast\n  r: 1\n" in text
    assert text.index("x: -r*x") < text.index("# the stock")


WARNINGS = [
    ("x'=a\npar a=1/2", "2:8", "'1/2' is read as 1"),
    ("x'=1\npar a=3\nx(0)=a", "3:6", "'a' is read as 0"),
    ("x'=1\nx(0)=2 # remark", "2:6", "'2 # ...' is read as 0"),
    ("x'=1\n @ meth=discrete", "2:2", "indented"),
    ("x'=if(t>1+2)then(1)else(0)", "1:8", "binds more tightly"),
    ("x'=a\na=b\nb=t", "2:1", "'a' uses 'b' before its line"),
    ("x'=1\n# a \\\ny'=2", "2:5", "the next line a comment"),
    ("x'=sum(1,n)of(i')\npar n=3", "1:10", "will not follow it"),
]


@pytest.mark.parametrize(("text", "place", "cause"), WARNINGS, ids=[row[2] for row in WARNINGS])
def test_warnings(text, place, cause):
    message = run("convert", text).stderr
    assert f"model.ode:{place}:" in message
    assert cause in message


REFUSALS = {
    "y'=-delay(y,1)": "delay",
    "wiener w": "noise",
    "y'=ran(1)": "noise",
    "markov z 2": "noise",
    "y(t)=int{exp(-t)#y}": "Volterra",
    "0=x+1": "algebraic",
    "a=a+1": "'a' depends on itself",
    "export {x} {y}": "compiled code",
    "#include other.ode": "#include",
    "table w w.tab\ny'=w(t)": "another file",
    "y'=besselj(0,x)": "'besselj'",
    "y'=rate*y": "unknown name 'rate'",
    "par X=1": "declared twice",
    "init y=1": "no equation",
    "y'=(x+1": "expected ')'",
    "y[1..2]'=[2*j]": "subscript",
    "y'=shift(x,x)": "constant number",
    "global 0 x-1 {x=0}": "exactly on zero",
    "global 1 x-1 {x=0}\n@ meth=discrete": "between two generations",
    "a=b\nb=x\n@ meth=discrete": "last generation",
    "f(u)=f(u)\ny'=f(1)": "calls itself",
    "y'=" + "(" * 2000: "nested too deeply",
}


@pytest.mark.parametrize("lines", REFUSALS, ids=lambda lines: lines[:20])
def test_refusals(lines):
    assert_refused(f"x'=-x\n{lines}\n", lines, REFUSALS[lines])
