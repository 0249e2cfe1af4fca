"""Keeps processes warm between jobs. One job has a process to itself; after any fault it is thrown away."""

from __future__ import annotations

import os
import threading
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar

from ..control import cores, current
from .process import Child

# Interpreters keep a little of every job, so a process is replaced after this many.
MAX_JOBS = 1000
# Each side of a cross-check may need a Python worker at the same moment.
_MAX_IDLE = 10


class Warm:
    """A process that answers one job after another."""

    def __init__(self) -> None:
        self.child = Child()
        self.jobs = 0

    def start(self) -> None:
        raise NotImplementedError


W = TypeVar("W", bound=Warm)

_idle: dict[tuple[Hashable, int | None], list[Any]] = {}
_lock = threading.Lock()


@contextmanager
def borrow(key: Hashable, make: Callable[[], W]) -> Iterator[W]:
    full = (key, current().memory)
    warm: W | None = _take(full)
    try:
        if warm is None:
            warm = make()
            warm.start()
        yield warm
        warm.jobs += 1
        with _lock:
            if warm.jobs < MAX_JOBS and len(_idle.setdefault(full, [])) < max(cores(), _MAX_IDLE):
                _idle[full].append(warm)
                warm = None
    finally:
        if warm is not None:
            warm.child.close()


def shut_down(key: Hashable | None = None) -> None:
    """Stop the idle processes, or those under one key. The next job starts a new one."""
    with _lock:
        idle = [warm for full in list(_idle) if key in (None, full[0]) for warm in _idle.pop(full)]
    for warm in idle:
        warm.child.close()


def _take(key: tuple[Hashable, int | None]) -> Any:
    while True:
        with _lock:
            if not _idle.get(key):
                return None
            warm = _idle[key].pop()
        # While it was idle it may have been killed, or a cleaner may have removed its folder.
        if warm.child.process.poll() is None and warm.child.folder.is_dir():
            return warm
        warm.child.close()


def _forget() -> None:
    global _lock
    _lock = threading.Lock()
    _idle.clear()


os.register_at_fork(after_in_child=_forget)
