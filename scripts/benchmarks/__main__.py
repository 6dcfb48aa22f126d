"""Times ecosweep and its peers, interleaved and repeated, and writes a table and a chart."""

import argparse
import sys
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

from . import report
from .entrants import HAND_LOOP, PEERS, Ecosweep, Entrant, Peer
from .problems import ENRICHMENT, MAPS, PROJECT, STEPPING, Problem

WORK = PROJECT / "build/benchmark"
SMALL_MAP = replace(ENRICHMENT, name="start/100x100", side=100)
PROBLEMS = [*STEPPING, *MAPS, SMALL_MAP]
TOOLS = ["ecosweep", "threads", "ranks", *PEERS]


def read_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="scripts/benchmark",
        description=__doc__,
        epilog=f"Problems: {', '.join(problem.name for problem in PROBLEMS)}. Each one's sweep "
        "file stays in build/benchmark/PROBLEM, for profiling. $ECOSWEEP names another build.",
    )
    add = parser.add_argument
    add("parts", nargs="*", metavar="PART", help="only the problems whose names contain a PART")
    add("--tools", nargs="+", choices=TOOLS, default=TOOLS, metavar="TOOL", help=", ".join(TOOLS))
    add("--repeats", type=int, default=3, help="timings of each (3)")
    add("--scale", type=float, default=1, help="multiplies the points along each axis (1)")
    add("--budget", type=float, default=0.5, help="seconds that a peer's subsample takes (0.5)")
    add("--output", type=Path, default=WORK, help="folder for results.md and benchmark.png")
    options = parser.parse_args()
    if min(options.repeats, options.scale, options.budget) <= 0:
        parser.error("--repeats, --scale and --budget must be above 0")
    return options


def entrants_for(problem: Problem, tools: list[str], budget: float) -> Iterator[Entrant]:
    if problem.name == SMALL_MAP.name:
        if "ecosweep" in tools:
            yield Ecosweep(problem, WORK, "warm cache")
            yield Ecosweep(problem, WORK, "cold cache", cold=True)
        return
    if "ecosweep" in tools:
        yield Ecosweep(problem, WORK)
    for tool, layout in [("threads", (1, 2)), ("ranks", (2, 1))]:
        if tool in tools and problem.name == ENRICHMENT.name:
            yield Ecosweep(problem, WORK, f"2 {tool}", layout)
    for name in PEERS:
        if name in tools and (name != HAND_LOOP or problem.name == "step/lorenz"):
            yield Peer(name, problem, WORK, budget * (5 if name == HAND_LOOP else 1))


def choose_field(options: argparse.Namespace) -> report.Field:
    field = {}
    for problem in PROBLEMS:
        if any(part in problem.name for part in options.parts or [""]):
            scale = 1 if problem is SMALL_MAP else options.scale
            sized = replace(problem, side=max(2, round(problem.side * scale)))
            entrants = entrants_for(sized, options.tools, options.budget)
            field[problem.name] = {entrant.name: entrant for entrant in entrants}
    return field


def check_same_work(ours: Entrant, other: Entrant) -> None:
    """Fixed steps must end where the peer does. Chaotic instances need not, so some will do."""
    expected = ours.states[other.instances]
    gap = np.linalg.norm(other.states - expected, axis=1) / np.linalg.norm(expected, axis=1)
    if not np.mean(gap < 1e-3) >= 0.1:
        raise RuntimeError(f"{other.name} and ecosweep end apart on {ours.problem.name}")


def race(field: report.Field, repeats: int) -> None:
    everyone = [entrant for entrants in field.values() for entrant in entrants.values()]
    if not everyone:
        raise RuntimeError("nothing matches; --help lists the problems")
    for entrant in everyone:
        print(f"preparing {entrant.problem.name}, {entrant.name}", file=sys.stderr)
        entrant.prepare()
    for repeat in range(1, repeats + 1):
        for entrant in everyone:
            entrant.timings.append(entrant.measure())
            line = f"{entrant.problem.name}, {entrant.name}: {entrant.timings[-1]:.3g} s"
            print(f"round {repeat}: {line}", file=sys.stderr)
            ours = field[entrant.problem.name].get("ecosweep")
            if ours and entrant.problem.steps:
                check_same_work(ours, entrant)


def main() -> None:
    options = read_options()
    field = choose_field(options)
    try:
        race(field, options.repeats)
    except RuntimeError as error:
        sys.exit(f"error: {error}")
    text = report.markdown(field, options.repeats)
    print(text)
    options.output.mkdir(parents=True, exist_ok=True)
    (options.output / "results.md").write_text(text)
    chart = " and benchmark.png" * report.save_chart(field, options.output / "benchmark.png")
    print(f"Wrote results.md{chart} in {options.output}", file=sys.stderr)


if __name__ == "__main__":
    main()
