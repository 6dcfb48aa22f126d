"""The Python half of `ecosweep plot`, which gets its request as KEY=VALUE words."""

import re
import sys
import warnings
from collections import defaultdict
from pathlib import Path
from typing import Any

from ._errors import Error, InputError
from ._pictures.plot import plot

TEXTS = ("variable", "scale", "title", "method", "compare", "boundaries-from")
NAME = re.compile(r"(?:[^,\s[]|\[[^]]*\]?)+")  # the comma of N[2,3] parts nothing
NUMBERS = {"dpi": int, "terms": int, "about": int, "end": float, "step": float}


def _pairs(words: list[str]) -> list[tuple[str, str]]:
    return [(word.partition("=")[0], word.partition("=")[2]) for word in words]


def _options(given: dict[str, list[str]]) -> dict[str, Any]:
    options: dict[str, Any] = {
        name.replace("-", "_"): given[name][-1] for name in TEXTS if given[name]
    }
    options["boundaries"] = bool(given["boundaries"])
    for name, kind in NUMBERS.items():
        try:
            options[name] = kind(given[name][-1]) if given[name] else None
        except ValueError:
            noun = "a whole number" if kind is int else "a number"
            raise InputError(f"--{name} needs {noun}, not '{given[name][-1]}'") from None
    for name in ("axes", "species"):
        options[name] = [word.replace(" ", "") for word in NAME.findall(",".join(given[name]))]
    options["overlay"] = given["overlay"]
    for word in given["label"]:
        if "=" not in word:
            raise InputError(f"--label needs OLD=NEW, such as 'K=Carrying capacity', not '{word}'")
    options["labels"] = {old.strip(): new.strip() for old, new in _pairs(given["label"])}
    options["at"] = {name: float(value) for name, value in _pairs(given["at"])}
    options["overrides"] = dict(_pairs(given["set"]))
    return {name: value for name, value in options.items() if value is not None}


def _visible(text: object) -> str:
    return "".join(c if c.isprintable() or c == "\n" else repr(c)[1:-1] for c in str(text))


def main(words: list[str]) -> int:
    """Returns the exit status."""
    given: dict[str, list[str]] = defaultdict(list)
    for key, value in _pairs(words):
        given[key].append(value)
    source = given["source"][0]
    output = given["output"][-1] if given["output"] else f"{Path(source).stem}.png"
    try:
        with warnings.catch_warnings(record=True) as caught:
            plot(source, output, **_options(given))
    except Error as error:
        print(f"error: {_visible(error)}", file=sys.stderr)
        return error.status
    for message in dict.fromkeys(_visible(warning.message) for warning in caught):
        print(f"warning: {message}", file=sys.stderr)
    print(f"Saved {_visible(output)}")
    return 0
