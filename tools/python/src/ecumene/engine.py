"""Runs the engine."""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np
import tomli_w

from .results import Results, open_results

Study = str | os.PathLike[str] | Mapping[str, Any]
LOG_LINE = re.compile(r"\d\d:\d\d:\d\d (\w+): ")
SOLVED_YEAR = re.compile(r"info: (.*) \((\d+)/(\d+)\): residual")


class RunError(RuntimeError):
    """The engine failed. The text is its own message; `status` is its exit status and `log` all that it logged."""

    def __init__(self, message: str, status: int | None = None, log: str = "") -> None:
        super().__init__(message)
        self.status, self.log = status, log


def _program(given: str | os.PathLike[str] | None) -> str:
    named = given or os.environ.get("ECUMENE_PROGRAM")
    for candidate in [named] if named else ["ecumene", "build/ecumene"]:
        if found := shutil.which(candidate):
            return str(Path(found).absolute())
    raise RunError(f"There is no program {named or 'ecumene'}. Put it on PATH, or give `program=` or ECUMENE_PROGRAM.")


def _plain(value: Any) -> Any:
    if isinstance(value, Mapping):
        return {key: _plain(each) for key, each in value.items()}
    if isinstance(value, list | tuple | range | np.ndarray):
        return [_plain(each) for each in value]
    if isinstance(value, np.generic):
        return value.item()
    return os.fspath(value) if isinstance(value, os.PathLike) else value


@contextmanager
def _study_file(study: Study) -> Iterator[Path]:
    if not isinstance(study, Mapping):
        yield Path(study).expanduser().absolute()
        return
    text = tomli_w.dumps(_plain(study))
    # The engine reads paths from the study's folder, and those in a dict are meant from the working directory.
    with tempfile.NamedTemporaryFile("w", encoding="utf-8", dir=".", prefix=".study-", suffix=".toml") as file:
        file.write(text)
        file.flush()
        yield Path(file.name).absolute()


def _show(line: str) -> None:
    if solved := SOLVED_YEAR.search(line):
        what, done, total = solved[1], int(solved[2]), int(solved[3])
        bar = "#" * (30 * done // total)
        print(f"\r{what:<28} [{bar:<30}] {done}/{total}", end="\n" * (done == total), file=sys.stderr, flush=True)
    else:
        _show_warning(line)


def _show_warning(line: str) -> None:
    if (logged := LOG_LINE.match(line)) and logged[1] == "warning":
        print(line, file=sys.stderr)


def _message(log: list[str], status: int) -> str:
    """The engine's errors with their further lines, without the notice that mpirun adds."""
    errors, in_error = [], False
    for line in log:
        if logged := LOG_LINE.match(line):
            in_error = logged[1] in ("error", "critical")
        elif line.startswith("-----"):
            in_error = False
        if in_error:
            errors.append(line[logged.end() :] if logged else line)
    return "\n".join(errors or [f"The engine ended with status {status}.", *log[-20:]])


def run(
    study: Study,
    output: str | os.PathLike[str] = "out",
    *,
    ranks: int = 1,
    options: Sequence[str] = (),
    progress: bool | Callable[[str], None] = True,
    program: str | os.PathLike[str] | None = None,
) -> Results:
    """Solves a study, given as its file or as a dict with the same keys, and opens the results.

    `options` go to `ecumene run`. `progress` shows a bar for each scenario, or is called with each line of the log.
    """
    if ranks < 1:
        raise ValueError(f"ranks must be at least 1, not {ranks}.")
    if ranks > 1 and not shutil.which("mpirun"):
        raise RunError(f"{ranks} ranks need mpirun, which is not on PATH.")
    launcher = ["mpirun", "-n", str(ranks)] if ranks > 1 else []
    folder = Path(output).expanduser().absolute()
    tell = progress if callable(progress) else _show if progress else _show_warning
    log = []
    with _study_file(study) as path:
        command = [*launcher, _program(program), "run", str(path), "-o", str(folder), *options]
        with subprocess.Popen(
            command,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.PIPE,
            encoding="utf-8",
            errors="replace",
        ) as process:
            try:
                for line in process.stderr or ():
                    log.append(line.rstrip("\n"))
                    tell(log[-1])
            except BaseException:
                process.terminate()  # an interrupted notebook must not leave the ranks running
                process.communicate()
                raise
    if process.returncode != 0:
        raise RunError(_message(log, process.returncode), process.returncode, "\n".join(log))
    return open_results(folder)
