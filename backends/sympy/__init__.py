"""The native backend: each operation's own ``compute``, run in a worker process. It needs no engine."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from importlib.metadata import version
from typing import Any

import algbridge
from algbridge.problems.base import Problem, Solver
from algbridge.problems.result import Result
from algbridge.runtime.backend import Backend, Way
from algbridge.runtime.discovery import Installation
from algbridge.runtime.route import Composite, Limits


def _compute(problem: Problem[Result], solver: Solver) -> Result:
    return solver.compute(problem.compute)


class Native(Backend):
    def installations(self, source: str | None = None) -> Iterator[Installation]:
        return iter([] if source else [Installation(self.name, "builtin", sys.executable)])

    def version(self, installation: Installation) -> str:
        # The algorithms are algbridge's own, so a stored answer goes stale with its version too.
        if installation not in self._versions:
            self._versions[installation] = f"{version('sympy')}+algbridge.{algbridge.__version__}"
        return self._versions[installation]

    def ways(self, operation: type[Problem[Any]]) -> list[Way]:
        if not operation.defines("compute"):
            return []
        return [Composite(operation, _compute, refuse=operation.native_refusal)]


BACKEND = Native(name="sympy", limits=Limits(parameters=True), startup=0.15)
