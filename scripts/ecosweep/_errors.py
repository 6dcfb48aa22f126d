"""Errors whose message is all that a user needs."""

import difflib
from collections.abc import Iterable

import pandas as pd


class Error(Exception):
    """Something failed on the way. `status` is the exit code of `ecosweep plot`."""

    status = 1
    rows: pd.DataFrame | None = None  # of a trace, as far as it got


class InputError(Error, ValueError):
    """A file or an option cannot be used."""

    status = 2


def unknown_name(what: str, name: str, known: Iterable[str]) -> InputError:
    """The error for a name that is not among `known`, with the nearest or else all of them."""
    names = list(known)
    nearest = difflib.get_close_matches(name, names, n=1)
    advice = f"did you mean '{nearest[0]}'?" if nearest else f"choose among {', '.join(names)}"
    return InputError(f"there is no {what} '{name}' here" + (f"; {advice}" if names else ""))
