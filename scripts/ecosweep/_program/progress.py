"""The program's progress: a bar in a notebook, one line in a terminal, and nothing in a log."""

import html
import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any


def _notebook_display() -> Any:
    """IPython's `display`, if this is a notebook's kernel."""
    ipython = sys.modules.get("IPython")
    is_kernel = ipython is not None and hasattr(ipython.get_ipython(), "kernel")
    return sys.modules["IPython.display"].display if is_kernel else None


class Progress:
    def __init__(self, quiet: bool) -> None:
        self._display = None if quiet else _notebook_display()
        self._is_on_terminal = not quiet and sys.stderr is not None and sys.stderr.isatty()
        self._handle: Any = None

    def _put(self, text: str, bar: str = "") -> None:
        if self._display:
            forms = {"text/plain": text, "text/html": f"{bar}<code>{html.escape(text)}</code>"}
            if self._handle is None:
                self._handle = self._display(forms, raw=True, display_id=True)
            else:
                self._handle.update(forms, raw=True)
        elif self._is_on_terminal:
            width = shutil.get_terminal_size().columns - 1
            print(f"\r\033[K{text[:width]}", end="", file=sys.stderr, flush=True)

    def show(self, line: str) -> None:
        """`line` starts with a percentage."""
        self._put(line, f'<progress max="100" value="{line.partition("%")[0]}"></progress> ')

    def conclude(self, text: str) -> None:
        """What a notebook keeps in place of the bar."""
        if self._display:
            self._put(text)

    def clear(self) -> None:
        if self._handle is not None or self._is_on_terminal:
            self._put("")


@contextmanager
def showing_progress(quiet: bool) -> Iterator[Progress]:
    progress = Progress(quiet)
    try:
        yield progress
    finally:
        progress.clear()
