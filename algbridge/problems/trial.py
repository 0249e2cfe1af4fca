"""Advice to the planner that holds for a moment only."""

from __future__ import annotations

from dataclasses import dataclass

from .base import Choice


@dataclass(frozen=True, kw_only=True)
class Trial(Choice):
    """The first option at hand gets ``seconds`` once it has started, and may be chosen again later.

    It keeps a problem that turns out to be easy away from the backend named by ``before``. Where that
    backend would not be used anyway, there is no trial.
    """

    seconds: float
    before: str
