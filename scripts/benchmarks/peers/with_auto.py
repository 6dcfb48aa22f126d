"""Follows one attractor with AUTO-07p, and says how it ends. It needs gfortran and SciPy."""

import os
import re
import subprocess
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy.integrate import odeint
from scipy.optimize import fsolve

Array = NDArray[np.float64]
LIBRARY = Path(os.environ.get("AUTO_DIR", "/usr/lib/auto-07p")) / "lib"
YEAR = "cos(2*pi*t)"
KINDS = {1: "branch", 2: "fold", 3: "hopf", 5: "cycle_fold", 6: "branch", 7: "doubling", 8: "torus"}
SETTLING_LAPS = 20
LONGEST_PERIOD = 12  # times the first; such a cycle stands for its homoclinic loop

SETTINGS = """
IRS = 0, ILP = 1, ISP = 2, JAC = 1, NTST = 150, NCOL = 4, NMX = 600, MXBF = 0, IID = 0, NPR = 10000
EPSL = 1e-9, EPSU = 1e-9, EPSS = 1e-7, ITMX = 20, ITNW = 8, NWTN = 5, DSMIN = 1e-10, IAD = 1
"""

# The derivatives are taken by a complex step, which is exact to rounding.
SOURCE = """
subroutine rates(u_, p_, f_)
  implicit complex(8) (a-z)
  dimension u_(*), p_(*), f_(*)
  pi = acos(-1d0)
{body}
end
subroutine func(n, u, icp, par, ijac, f, dfdu, dfdp)
  integer n, icp(*), ijac, k
  double precision u(n), par(*), f(n), dfdu(n, n), dfdp(n, *)
  complex(8) z(n + 2), g(n)
  z = [u, par(1:2)]
  call rates(z, z(n + 1), g)
  f = real(g)
  do k = 1, merge(0, n + 2*(ijac - 1), ijac == 0)
    z = [u, par(1:2)]
    z(k) = z(k) + (0d0, 1d-30)
    call rates(z, z(n + 1), g)
    if (k <= n) dfdu(:, k) = aimag(g)*1d30
    if (k > n) dfdp(:, k - n) = aimag(g)*1d30
  end do
end
""" + "".join(f"subroutine {name}\nend\n" for name in ("stpnt", "bcnd", "icnd", "fopt", "pvls"))


@dataclass(frozen=True)
class Ending:
    kind: str
    place: float
    period: float = np.nan


class Auto:
    """For equations with two parameters. A yearly forcing becomes an oscillator of its own."""

    def __init__(self, equations: dict[str, str], parameters: list[str], folder: Path) -> None:
        self.folder = folder
        self.is_forced = any(YEAR in rate for rate in equations.values())
        rates = {
            name: rate.replace("^", "**").replace(YEAR, "cosine")
            for name, rate in equations.items()
        }
        if self.is_forced:
            pull = "(1 - cosine**2 - sine**2)"
            rates |= {"cosine": f"cosine*{pull} - 2*pi*sine", "sine": f"sine*{pull} + 2*pi*cosine"}
        self.size = len(rates)
        names = ", ".join([*rates, *parameters])
        self._rates: Callable[..., list[float]] = eval(
            f"lambda {names}: [{', '.join(rates.values())}]", {"pi": np.pi}
        )
        lines = [f"{name} = u_({k})" for k, name in enumerate(rates, 1)]
        lines += [f"{name} = p_({k})" for k, name in enumerate(parameters, 1)]
        lines += [f"f_({k}) = {rate}" for k, rate in enumerate(rates.values(), 1)]
        body = re.sub(r"(\d\.\d+)", r"\1d0", "\n".join(lines))
        (folder / "model.f90").write_text(SOURCE.format(body=body))
        options = ["-O1", "-fopenmp", "-ffree-line-length-none", "-w", "-fallow-argument-mismatch"]
        words = ["gfortran", *options, "model.f90", *LIBRARY.glob("*.o"), "-o", "model"]
        subprocess.run(list(map(str, words)), cwd=folder, check=True)

    def path(self, state: Array, time: float, values: list[float], times: Array) -> Array:
        """By SciPy, as [time, variable], at `times` after `time`."""
        if self.is_forced:
            state = np.append(state, [np.cos(2 * np.pi * time), np.sin(2 * np.pi * time)])
        return np.asarray(
            odeint(
                lambda u, _: self._rates(*u.tolist(), *values),
                state,
                times,
                rtol=1e-10,
                atol=1e-14,
                mxstep=10**7,
            )
        )

    def _close_cycle(
        self, state: Array, time: float, period: float, values: list[float]
    ) -> tuple[Array, float]:
        """By shooting, since a stored state may still be on its way to the cycle."""
        size = len(state)
        state = self.path(state, time, values, np.array([0, SETTLING_LAPS * period]))[-1, :size]

        def gap(guess: Array) -> Array:
            end = self.path(guess[:-1], time, values, np.array([0, guess[-1]]))[-1, :size]
            phase = (
                guess[-1] - period
                if self.is_forced
                else np.dot(self._rates(*state, *values), guess[:-1] - state)
            )
            return np.append(end - guess[:-1], phase)

        found = fsolve(gap, np.append(state, period), epsfcn=1e-12, xtol=1e-7, full_output=True)[0]
        return found[:-1], float(found[-1])

    def _run(self, constants: dict[str, object]) -> Array:
        text = "\n".join(f"{name} = {value!r}" for name, value in constants.items())
        (self.folder / "fort.2").write_text(f"{SETTINGS}{text}\n")
        subprocess.run(["./model"], cwd=self.folder, check=True, capture_output=True)
        lines = (self.folder / "fort.7").read_text().splitlines()
        rows = [line.split() for line in lines if line.split()[0] != "0"]
        return np.array([[float(re.sub(r"(\d)([-+]\d)", r"\1e\2", x)) for x in r] for r in rows])

    def follow(
        self, state: Array, time: float, period: float, values: list[float], axis: int, to: float
    ) -> Ending | None:
        """The first special point on the way to `to`. The period is NaN for an equilibrium."""
        reach = to - values[axis]
        is_cycle = period > 0
        longest = 0.005 * max(
            np.abs(state).max(), 4 * period if is_cycle and not self.is_forced else 1
        )
        constants: dict[str, object] = {
            "NDIM": self.size,
            "IPS": 2 if is_cycle else 1,
            "DS": reach / 100,
            "DSMAX": longest,
            "ICP": [axis + 1, 11] if is_cycle else [axis + 1],
            "PAR": dict(enumerate(values, 1)),
            "RL0": min(to + reach, values[axis] - 3 * reach),
            "RL1": max(to + reach, values[axis] - 3 * reach),
            "STOP": ["HB1", "BP1", "PD1", "TR1", "LP2"],
        }
        if is_cycle:
            state, period = self._close_cycle(state, time, period, values)
            times = np.linspace(0, period, 2001)
            lap = self.path(state, time, values, times)
            np.savetxt(self.folder / "cycle.dat", np.column_stack([times, lap]))
            constants["dat"] = "cycle"
            constants["UZSTOP"] = {11: [LONGEST_PERIOD * period]}
        else:
            constants["U"] = dict(enumerate(map(float, state), 1))
        # It is sent further than asked, since a step that crosses a bound looks for nothing else.
        ending = self._first_ending(self._run(constants), period)
        if ending and ending.kind == "branch" and is_cycle and self.size > 2 and not self.is_forced:
            # A doubled cycle branches from its parent, which then has just half its period.
            there = [ending.place if k == axis else value for k, value in enumerate(values)]
            half = self._close_cycle(state, time, ending.period / 2, there)[1]
            if np.isclose(2 * half, ending.period, 1e-4, 0):
                ending = Ending("doubling", ending.place)
        return ending if ending and (to - ending.place) * reach >= 0 else None

    def _first_ending(self, rows: Array, period: float) -> Ending | None:
        """The columns are branch, point, type, label, parameter, norm, variables and period."""
        special = rows[np.isin(rows[:, 2] % 10, list(KINDS)) & (rows[:, 2] > 0)]
        last = rows[-1]
        # Beside a saddle the parameter stands still, and rounding makes folds.
        has_diverged = last[-1] > 2 * period and np.allclose(rows[-3:, 4], last[4], 1e-4, 0)
        if has_diverged and (not len(special) or np.isclose(special[0, 4], last[4], 1e-5, 0)):
            return Ending("global", last[4])
        if not len(special):
            return None
        kind = KINDS[int(special[0, 2] % 10)]
        is_lost = np.abs(special[0, 6 : 6 + self.size]).min() < 1e-5
        return Ending("invasion" if kind == "branch" and is_lost else kind, *special[0, [4, -1]])
