"""Finding the program, running it to its end, and reading what it says."""

import os
import re
import shutil
import signal
import subprocess
import tempfile
import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import IO

from .._errors import Error, InputError

# A launcher drops a signal that comes before its ranks have started, so it is sent again.
SECONDS_BETWEEN_SIGNALS = 1
PROGRESS = re.compile(r" *\d+%")
LAUNCHER_BANNER = "\n" + 20 * "-"
SCHEDULER_VARIABLES = ("SLURM_JOB_ID", "PBS_JOBID", "LSB_JOBID")


@dataclass(frozen=True)
class Reply:
    output: bytes  # what there is of it, after a failure
    remarks: list[str]
    warnings: list[str]
    error: Error | None

    def checked(self) -> bytes:
        """The output, with the program's warnings as Python's and its failure as an exception."""
        for warning in self.warnings:
            warnings.warn(warning, stacklevel=3)
        if self.error:
            raise self.error
        return self.output


def find_program() -> Path:
    """$ECOSWEEP; else the one that was built or installed with this package; else the PATH's."""
    package = Path(__file__).absolute().parents[1]
    # The package is BUILD/python/ecosweep, or PREFIX/lib/PYTHON/PACKAGES/ecosweep.
    beside = [package.parents[1] / "ecosweep"] if package.parent.name == "python" else []
    if len(package.parents) > 3 and package.parents[2].name in ("lib", "lib64"):
        beside.append(package.parents[3] / "bin/ecosweep")
    chosen = os.environ.get("ECOSWEEP")
    for name in [chosen] if chosen else [*map(str, beside), "ecosweep"]:
        if found := shutil.which(name):
            return Path(found).absolute()
    if chosen:
        raise Error(f"ECOSWEEP is '{chosen}', which is not a program")
    raise Error(
        "this needs the ecosweep program, and only the Python package is here: "
        "install it (see docs/install.md), and put it on the PATH or in $ECOSWEEP"
    )


def is_in_job() -> bool:
    """Whether a batch scheduler has given us nodes, over which ranks may be spread."""
    return any(name in os.environ for name in SCHEDULER_VARIABLES)


def _environment(program: Path) -> dict[str, str]:
    settings = os.environ | {"ECOSWEEP_PROGRESS": "lines", "NO_COLOR": "1"}
    # A notebook's conda environment is often not activated, yet its compiler and MPI are needed.
    if (program.parent / "mpirun").exists():
        settings["PATH"] = os.pathsep.join([str(program.parent), *os.get_exec_path()])
    return settings


def _launcher(ranks: int, settings: dict[str, str]) -> list[str]:
    """The words before the program's. Adds what they need to `settings`."""
    mpirun = shutil.which("mpirun", path=settings.get("PATH"))
    if not mpirun:
        raise Error(f"ranks={ranks} needs OpenMPI's mpirun, which is not on the PATH")
    if not is_in_job():
        settings.setdefault("OMPI_MCA_oob_tcp_if_include", "lo")  # it then needs no network
    as_root = ["--allow-run-as-root"] if os.geteuid() == 0 else []  # as in many containers
    return [mpirun, *as_root, "-n", str(ranks), "--oversubscribe", "--bind-to", "none"]


def _stop(child: "subprocess.Popen[bytes]", request: signal.Signals) -> None:
    """Waits while the program stores what it has. A second Ctrl-C ends it at once."""
    try:
        while child.poll() is None:
            child.send_signal(request)
            try:
                child.communicate(timeout=SECONDS_BETWEEN_SIGNALS)
            except subprocess.TimeoutExpired:
                continue
    finally:
        if child.poll() is None:
            child.kill()  # ranks stop by themselves once their launcher is gone


def _listen(stream: IO[bytes], on_progress: Callable[[str], None] | None) -> str:
    """All that is not progress."""
    kept = []
    for line in (raw.decode(errors="replace") for raw in stream):
        if not PROGRESS.match(line):
            kept.append(line)
        elif on_progress:
            on_progress(line.strip())
    return "".join(kept)


def _reply(command: str, status: int, output: bytes, said: str) -> Reply:
    before, _, message = f"\n{said}".partition("\nerror: ")
    lines = before.strip().splitlines()
    error = None
    if status:
        ending = f"was ended: {signal.strsignal(-status)}" if status < 0 else "failed"
        message = message.partition(LAUNCHER_BANNER)[0].rstrip()
        kind = InputError if status == InputError.status else Error
        error = kind(message or f"ecosweep {command} {ending}\n{said}".strip())
    return Reply(
        output,
        [line for line in lines if not line.startswith(("warning: ", " "))],
        [line.removeprefix("warning: ") for line in lines if line.startswith("warning: ")],
        error,
    )


def call(
    arguments: Sequence[str],
    given: bytes = b"",
    *,
    ranks: int | None = None,
    on_progress: Callable[[str], None] | None = None,
) -> Reply:
    """Runs one command with `given` as its input. Ctrl-C stops it, and is then raised again."""
    if ranks is not None and (ranks != int(ranks) or ranks < 1):
        raise InputError(f"`ranks` is a whole number from 1, not {ranks!r}")
    program = find_program()
    settings = _environment(program)
    launcher = _launcher(int(ranks), settings) if ranks and ranks > 1 else []
    with tempfile.TemporaryFile() as source, tempfile.TemporaryFile() as output:
        source.write(given)
        source.seek(0)
        try:
            # mpirun gets a session of its own, since it answers Ctrl-C by killing its ranks.
            child = subprocess.Popen(
                [*launcher, str(program), *arguments],
                stdin=source,
                stdout=output,
                stderr=subprocess.PIPE,
                env=settings,
                start_new_session=bool(launcher),
            )
        except OSError as fault:
            raise Error(f"cannot start {program}: {fault.strerror}") from None
        with child:
            try:
                said = _listen(child.stderr, on_progress) if child.stderr else ""
                status = child.wait()
            finally:
                # USR1 is the one signal that mpirun passes on, and `run` stops in good order at it.
                _stop(child, signal.SIGUSR1 if arguments[0] == "run" else signal.SIGTERM)
        output.seek(0)
        return _reply(arguments[0], status, output.read(), said)
