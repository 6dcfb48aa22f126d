"""The files and commands that a page of the manual shows."""

import re
from pathlib import Path

from support import PROJECT


def blocks(page):
    """Each fenced block as its language, its text, and the prose before it."""
    parts = re.split(r"^```(\w*)\n(.*?)^```\n", (PROJECT / page).read_text(), flags=re.M | re.S)
    return list(zip(parts[1::3], parts[2::3], parts[::3], strict=False))


def save_files(page):
    """Does what "Save this as `NAME`" asks."""
    for language, text, prose in blocks(page):
        if language == "yaml":
            Path(re.findall(r"Save[^`]* as\s+`([^`]+)`", prose)[-1]).write_text(text)


def commands(page):
    shell = "".join(text for language, text, _ in blocks(page) if language == "sh")
    return shell.replace("\\\n", "").splitlines()
