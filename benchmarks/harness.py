"""Timing, and the rows that a benchmark reports. Each area is a module with a generator ``rows()``."""

from __future__ import annotations

import os
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Cost:
    seconds: float
    # The peak resident memory of the largest process, where a whole command was measured.
    megabytes: float | None = None
    # False if it was stopped at ``seconds``.
    finished: bool = True


@dataclass(frozen=True)
class Row:
    """Our cost beside a peer's from the same run. ``met`` is None where there is no target."""

    case: str
    ours: Cost
    peer_name: str = ""
    peer: Cost | None = None
    target: str = ""
    met: bool | None = None
    remark: str = ""


def call(function: Callable[[], object], repeat: int = 3) -> Cost:
    """The best of several calls in this process."""
    times = []
    for _ in range(repeat):
        start = time.perf_counter()
        function()
        times.append(time.perf_counter() - start)
    return Cost(min(times))


def command(
    argv: Sequence[str | Path], cwd: Path | None = None, stdin: str = "", repeat: int = 3, limit: float = 60
) -> Cost:
    """The best of several runs of a whole command, which must succeed unless it is stopped at ``limit``."""
    costs = []
    for _ in range(repeat):
        start = time.perf_counter()
        child = subprocess.Popen(
            ["timeout", "-s", "KILL", str(limit), *argv],
            cwd=cwd,
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
        )
        assert child.stdin
        with child.stdin:
            child.stdin.write(stdin.encode())
        _, status, usage = os.wait4(child.pid, 0)
        child.returncode = os.waitstatus_to_exitcode(status)
        seconds = time.perf_counter() - start
        if seconds >= limit:
            return Cost(limit, finished=False)
        if child.returncode:
            raise subprocess.CalledProcessError(child.returncode, argv)
        costs.append(Cost(seconds, usage.ru_maxrss / 1024))
    return min(costs, key=lambda cost: cost.seconds)


def algbridge(*arguments: str | Path, repeat: int = 3, limit: float = 120) -> Cost:
    """The whole ``algbridge`` command, start-up included."""
    return command([Path(sys.executable).with_name("algbridge"), *arguments], repeat=repeat, limit=limit)
