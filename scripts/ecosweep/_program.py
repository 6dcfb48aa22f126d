"""Calling the ecosweep program, which alone holds the solvers and the grammar of expressions."""

import os
import shutil
import subprocess
from collections.abc import Sequence
from dataclasses import dataclass

from ._errors import Error, InputError


@dataclass(frozen=True)
class Reply:
    output: bytes  # what there is of it, after a failure
    remarks: list[str]
    warnings: list[str]
    error: Error | None

    def checked(self) -> bytes:
        if self.error:
            raise self.error
        return self.output


def call(arguments: Sequence[str], given: bytes = b"") -> Reply:
    program = os.environ.get("ECOSWEEP") or shutil.which("ecosweep")
    if not program:
        raise Error("this picture needs the ecosweep program: put it on the PATH or in $ECOSWEEP")
    try:
        done = subprocess.run([program, *arguments], input=given, capture_output=True, check=False)
    except OSError as fault:
        raise Error(f"cannot start {program}: {fault.strerror}") from None
    before, _, message = ("\n" + done.stderr.decode(errors="replace")).partition("\nerror: ")
    lines = before.strip().splitlines()
    kind = InputError if done.returncode == InputError.status else Error
    return Reply(
        done.stdout,
        [line for line in lines if not line.startswith(("warning: ", " "))],
        [line.removeprefix("warning: ") for line in lines if line.startswith("warning: ")],
        kind(message.strip() or f"ecosweep {arguments[0]} failed") if done.returncode else None,
    )
