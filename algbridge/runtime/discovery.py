"""Finds an engine: by its environment variable, then in an installed wheel, then on PATH."""

from __future__ import annotations

import os
import shutil
import sys
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from ..errors import MissingEngineError
from .job import Job, Reply

SOURCES = ("environment", "wheel", "system", "docker")


@dataclass(frozen=True)
class Installation:
    """One copy of an engine."""

    backend: str
    source: str
    program: str
    # Runs a command on a job's files somewhere else, such as in a container. None is this machine.
    transport: Callable[[Sequence[str], Job], Reply] | None = field(default=None, compare=False, repr=False)


def variable_name(backend: str) -> str:
    return "ALGBRIDGE_" + backend.upper().replace("-", "_")


def settings(backend: str) -> tuple[str | None, ...]:
    """All that a search depends on, apart from the files themselves."""
    return os.environ.get(variable_name(backend)), os.environ.get("PATH"), *sys.path


def search(backend: str, programs: Sequence[str], source: str | None = None) -> Iterator[Installation]:
    """The installations from one source, or from all local ones in order of preference."""
    if source in (None, "environment") and (given := os.environ.get(variable_name(backend))):
        path = os.path.expanduser(given)
        program = _first(programs, path) if os.path.isdir(path) else shutil.which(path)
        if not program:
            # The user chose this copy, so quietly using another would be wrong.
            raise MissingEngineError(
                f"{variable_name(backend)} is set to {given}, but no {programs[0]} can be run there"
            )
        yield Installation(backend, "environment", os.path.abspath(program))
    if source in (None, "wheel"):
        folders = (os.path.join(entry, "sage_wheels", "bin") for entry in sys.path if entry)
        if program := _first(programs, os.pathsep.join(filter(os.path.isdir, folders))):
            yield Installation(backend, "wheel", os.path.abspath(program))
    if source in (None, "system"):
        folders = (entry for entry in os.get_exec_path() if entry and Path(entry).parent.name != "sage_wheels")
        if program := _first(programs, os.pathsep.join(folders)):
            yield Installation(backend, "system", os.path.abspath(program))


def _first(programs: Sequence[str], path: str) -> str | None:
    return next(filter(None, (shutil.which(program, path=path) for program in programs)), None)
