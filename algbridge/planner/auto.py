"""The planner behind ``auto``: follows a problem's advice, races where told to, and moves on after a failure."""

from __future__ import annotations

import threading
import time
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any, TypeVar

from .. import control
from ..errors import AlgbridgeError, EngineError, MissingEngineError, UnsupportedError, WrongAnswerError
from ..problems.base import Choice, Problem, Solver
from ..problems.result import Result
from ..runtime import registry
from ..runtime.backend import Backend
from .solver import BackendSolver, BaseSolver, Trace
from .support import choose_way, support

R = TypeVar("R", bound=Result)

# A racer waits this long before it joins, so that a small problem starts one engine only.
HEAD_START = 0.25
SLOW_STARTUP = 0.5
_FAILURES = (EngineError, WrongAnswerError, UnsupportedError, MissingEngineError)


@dataclass(frozen=True)
class _Option:
    name: str
    solve: Callable[[Trace], Any]


class AutoSolver(BaseSolver):
    def __init__(self, trace: Trace, *, proof: bool = False, exclude: Collection[str] = ()) -> None:
        super().__init__(trace, proof=proof)
        self.exclude = exclude

    def solve(self, problem: Problem[R]) -> R:
        control.checkpoint()
        if (trivial := problem.trivial()) is not None:
            self.trace.steps[f"{problem.name} (trivial)"] = None
            return self.finish(problem, trivial, registry.NATIVE)
        failures: list[AlgbridgeError] = []
        tried: set[object] = set()
        for choice in self._choices(problem):
            options = self._options(problem, choice, tried, failures)
            for first in options:
                second = next(options, None) if choice.race else None
                runners = [first, second] if second else [first]
                self._explain(
                    f"{problem.name}: {' races '.join(runner.name for runner in runners)}, because {choice.why}"
                )
                if winner := self._race(problem, runners, failures):
                    self.trace.merge(winner[1])
                    return winner[0]  # type: ignore[no-any-return]
        raise _verdict(problem, failures)

    def _choices(self, problem: Problem[Any]) -> Iterator[Choice]:
        yield from problem.choices()
        backends = sorted(registry.backends(), key=lambda backend: backend.startup)
        own = [backend for backend in backends if backend.ways(type(problem))]
        quick = [
            backend.name
            for backend in own
            if backend.startup < SLOW_STARTUP
            and all(way.certainty(problem) != "probabilistic" for way in backend.ways(type(problem)))
        ]
        yield Choice("it is the quickest to start of those that can", tuple(quick))
        if problem.needs() is not None:
            yield Choice("each part can then go to the best backend for it", (problem.reduce,))
        yield Choice("nothing else at hand can", tuple(backend.name for backend in own))

    def _options(
        self, problem: Problem[Any], choice: Choice, tried: set[object], failures: list[AlgbridgeError]
    ) -> Iterator[_Option]:
        for option in choice.options:
            if option in tried or option in self.exclude:
                continue
            tried.add(option)
            if not isinstance(option, str):
                name = getattr(option, "__name__", "a reduction").strip("_").replace("_", " ")
                yield _Option("its reduction" if name == "reduce" else name, partial(self._through, problem, option))
                continue
            try:
                backend, installation = registry.locate(option)
                choose_way(backend, problem, proof=self.proof)
            except (MissingEngineError, UnsupportedError) as error:
                failures.append(error)
                continue
            yield _Option(option, partial(self._on, problem, backend, installation))

    def _on(self, problem: Problem[R], backend: Backend, installation: Any, trace: Trace) -> R:
        backend.version(installation)
        return BackendSolver(backend, installation, trace, proof=self.proof).solve(problem)

    def _through(self, problem: Problem[R], way: Callable[[Solver], R], trace: Trace) -> R:
        trace.steps[problem.name] = None
        solver = AutoSolver(trace, proof=self.proof, exclude=self.exclude)
        result = way(solver)
        return solver.finish(problem, result, main_engine(trace)[0].name)

    def _race(
        self, problem: Problem[Any], runners: list[_Option], failures: list[AlgbridgeError]
    ) -> tuple[Any, Trace] | None:
        won, fell = threading.Event(), threading.Event()
        finishers: list[tuple[Any, Trace]] = []

        def run(runner: _Option, delay: float) -> None:
            trace = Trace(explanation=self.trace.explanation)
            try:
                with control.scope(stop=won):
                    start = time.monotonic()
                    while time.monotonic() - start < delay and not fell.wait(0.005):
                        control.checkpoint()
                    control.checkpoint()
                    finishers.append((runner.solve(trace), trace))
                won.set()
                if len(runners) > 1:
                    self._explain(f"{problem.name}: {runner.name} answered first")
            except control.Cancelled:
                control.checkpoint()  # passes the cancellation on if it came from outside this race
            except _FAILURES as error:
                failures.append(error)
                self._explain(f"{problem.name}: {runner.name} gave no answer ({error})")
                if isinstance(error, EngineError | WrongAnswerError):
                    control.note(f"{runner.name} failed and was passed over: {error}")
            finally:
                fell.set()

        control.in_parallel([partial(run, runner, i * HEAD_START) for i, runner in enumerate(runners)])
        return finishers[0] if finishers else None

    def _explain(self, line: str) -> None:
        if line not in self.trace.explanation:
            self.trace.explanation.append(line)


def main_engine(trace: Trace) -> tuple[Backend, Any]:
    """The backend and installation that did most of a run's work."""
    return max(trace.engines, key=trace.engines.__getitem__) if trace.engines else registry.locate(registry.NATIVE)


def _verdict(problem: Problem[Any], failures: list[AlgbridgeError]) -> AlgbridgeError:
    for kind in (WrongAnswerError, EngineError):
        for failure in failures:
            if isinstance(failure, kind):
                return failure
    reasons = "; ".join(dict.fromkeys(map(str, failures)))
    if any(isinstance(failure, MissingEngineError) for failure in failures):
        return MissingEngineError(f"no backend at hand can do this {problem.name}: {reasons}")
    able = ", ".join(backend.name for backend in registry.backends() if support(backend, type(problem)))
    return UnsupportedError(f"no backend at hand can do this {problem.name}: {reasons or f'only {able} can'}")
