"""The timings as Markdown tables, the targets as ratios, and one chart."""

import os
import platform
import re
import subprocess
from collections.abc import Iterator
from importlib.metadata import version
from pathlib import Path

from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter

from .entrants import HAND_LOOP, PROGRAM, Entrant, Peer
from .problems import ENRICHMENT

# By problem, and then by entrant.
Field = dict[str, dict[str, Entrant]]
# What is asked, what was measured, and whether that is enough.
Target = tuple[str, str, bool]

MARKS = {
    HAND_LOOP: ("*", "#000000"),
    "heyoka": ("o", "#d55e00"),
    "numba": ("s", "#009e73"),
    "odeint": ("D", "#0072b2"),
    "gsl": ("^", "#cc79a7"),
    "scipy": ("v", "#e69f00"),
}


def _number(value: float) -> str:
    return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"


def _share(share: float | None) -> str:
    return "" if share is None else f"{100 * share:.3g}%"


def table(header: list[str], rows: list[list[str]]) -> str:
    widths = [max(map(len, column)) for column in zip(header, *rows, strict=True)]
    lines = [header, ["-" * width for width in widths], *rows]
    return "".join(f"| {' | '.join(map(str.ljust, line, widths))} |\n" for line in lines)


def _row(entrant: Entrant, ours: Entrant | None) -> list[str]:
    problem = entrant.problem
    cost = entrant.seconds / problem.count * (1e9 / problem.steps if problem.steps else 1e6)
    row = [
        problem.name.partition("/")[2],
        entrant.name,
        f"{len(entrant.instances):,} of {problem.count:,}",
        _number(entrant.seconds),
        f"{(max(entrant.timings) - min(entrant.timings)) / entrant.seconds:.0%}",
        _number(cost),
        _number(entrant.seconds / ours.seconds) if ours else "",
    ]
    undecided = None if isinstance(entrant, Peer) else entrant.undecided
    return row if problem.steps else [*row, _share(entrant.wrong), _share(undecided)]


def _timings(field: Field, stepping: bool) -> str:
    cost = "ns an instance-step" if stepping else "µs an instance"
    header = ["Model", "Tool", "Instances timed", "Seconds", "Spread", cost, "× ecosweep's time"]
    rows = [
        _row(entrant, entrants.get("ecosweep"))
        for entrants in field.values()
        for entrant in entrants.values()
        if bool(entrant.problem.steps) == stepping
    ]
    return table(header if stepping else [*header, "Wrong", "Undecided"], rows) if rows else ""


def _speed_targets(field: Field) -> Iterator[Target]:
    for problem, fast, slow, least in [
        ("step/lorenz", "ecosweep", HAND_LOOP, 0.75),
        (ENRICHMENT.name, "ecosweep", "odeint", 30),
        (ENRICHMENT.name, "ecosweep", "heyoka", 5),
        (ENRICHMENT.name, "ecosweep, 2 threads", "ecosweep", 1.7),
        (ENRICHMENT.name, "ecosweep, 2 ranks", "ecosweep", 1.5),
    ]:
        entrants = field.get(problem, {})
        if fast in entrants and slow in entrants:
            ratio = entrants[slow].seconds / entrants[fast].seconds
            yield f"{problem}: {fast} ≥ {least} × {slow}", f"{_number(ratio)} ×", ratio >= least
    for name, most in [("ecosweep, warm cache", 0.5), ("ecosweep, cold cache", 2)]:
        if entrant := field.get("start/100x100", {}).get(name):
            seconds = entrant.seconds
            yield f"start/100x100: {name} < {most} s", f"{_number(seconds)} s", seconds < most


def _map_targets(name: str, entrants: dict[str, Entrant]) -> Iterator[Target]:
    ours = entrants["ecosweep"]
    peers = [entrant for entrant in entrants.values() if isinstance(entrant, Peer)]
    if name == ENRICHMENT.name:
        yield f"{name}: wrong ≤ 0.02%", _share(ours.wrong), (ours.wrong or 0) <= 2e-4
        yield f"{name}: undecided ≤ 0.05%", _share(ours.undecided), ours.undecided <= 5e-4
    elif peers:
        best = min(peers, key=lambda peer: peer.seconds)
        ratio = best.seconds / ours.seconds
        yield f"{name}: faster than the fastest, {best.name}", f"{_number(ratio)} ×", ratio > 1
        if ours.wrong is not None and best.wrong is not None:
            shares = f"{_share(ours.wrong)} against {_share(best.wrong)}"
            yield f"{name}: no more wrong labels", shares, ours.wrong <= best.wrong


def _targets(field: Field) -> str:
    targets = list(_speed_targets(field))
    for name, entrants in field.items():
        if name.startswith("map/") and "ecosweep" in entrants:
            targets += _map_targets(name, entrants)
    rows = [[asked, measured, "met" if met else "MISSED"] for asked, measured, met in targets]
    return table(["Target", "Measured", ""], rows) if rows else ""


def _machine() -> str:
    facts = Path("/proc/cpuinfo").read_text()
    name = re.search(r"model name\s*: (.*)", facts)
    level = next((flag for flag in ("avx512f", "avx2", "asimd") if f" {flag}" in facts), "baseline")
    tools = [
        subprocess.check_output([program, "--version"], text=True).splitlines()[0]
        for program in (str(PROGRAM), "cc")
    ]
    tools += [f"{package} {version(package)}" for package in ("heyoka", "numba", "scipy")]
    processor = name[1] if name else platform.machine()
    return f"{processor}, {len(os.sched_getaffinity(0))} cores, {level}; {', '.join(tools)}.\n"


def markdown(field: Field, repeats: int) -> str:
    method = (
        f"Medians of {repeats} interleaved runs of whole processes, on one core unless marked. A "
        "peer's time is its\nstart-up plus its integration of a random subsample, scaled to the "
        "whole. heyoka and SciPy have no\nfixed step: they cover the same time with steps of their "
        "own, and are counted by the RK4 steps.\n"
    )
    parts = [_machine(), method, _timings(field, True), _timings(field, False), _targets(field)]
    return "\n".join(filter(None, parts))


def save_chart(field: Field, path: Path) -> bool:
    """Each peer's time over ecosweep's. False if there is nothing to compare."""
    rows = {n: row for n, row in field.items() if "ecosweep" in row and row.keys() & MARKS.keys()}
    if not rows:
        return False
    figure = Figure(figsize=(9, 1.6 + 0.42 * len(rows)), layout="constrained")
    axes = figure.subplots()
    for peer, (marker, colour) in MARKS.items():
        points = [
            (row[peer].seconds / row["ecosweep"].seconds, height)
            for height, row in enumerate(rows.values())
            if peer in row
        ]
        if points:
            axes.plot(*zip(*points, strict=True), marker, color=colour, label=peer, markersize=8)
    axes.axvline(1, color="black", linewidth=1)
    axes.set_xscale("log")
    axes.xaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:,g}×"))
    axes.set_xlabel(
        "time on one core, relative to ecosweep (right of the line, ecosweep is faster)"
    )
    names = [name.replace("step/", "steps: ").replace("map/", "map: ") for name in rows]
    axes.set_yticks(range(len(rows)), names)
    axes.set_ylim(len(rows) - 0.5, -0.5)
    axes.grid(color="0.9")
    axes.spines[["top", "right"]].set_visible(False)
    figure.legend(loc="outside upper right", ncols=len(MARKS), frameon=False)
    figure.savefig(path, dpi=150)
    return True
