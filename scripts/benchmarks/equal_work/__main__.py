"""Times ecosweep against peers that do the same work, in processor time on one core."""

import argparse
from importlib import import_module
from pathlib import Path

from ..problems import PROJECT
from ..report import table
from .timing import Settings

CONTESTS = ["builds", "chaos", "end_time", "stiff"]


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/benchmark equal-work", description=__doc__)
    add = parser.add_argument
    add("--only", nargs="+", choices=CONTESTS, default=CONTESTS, help="these contests")
    add("--baseline", type=Path, metavar="PROGRAM", help="another build of ecosweep, to race")
    add("--repeats", type=int, default=3, help="timings of each, of which the least counts (3)")
    add("--scale", type=float, default=1, help="multiplies the points along each axis (1)")
    options = parser.parse_args()
    if min(options.repeats, options.scale) <= 0:
        parser.error("--repeats and --scale must be above 0")
    folder = PROJECT / "build/benchmark/equal-work"
    folder.mkdir(parents=True, exist_ok=True)
    settings = Settings(folder, options.repeats, options.scale, options.baseline)
    for name in options.only:
        found = import_module(f"{__package__}.{name}").contest(settings)
        if found.rows:
            print(f"{found.title}\n\n{table(found.header, found.rows)}", flush=True)


if __name__ == "__main__":
    main()
