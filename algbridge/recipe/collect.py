"""Recipes as pytest items, one for each step and backend."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import closing
from pathlib import Path
from typing import Any

import pytest

from ..errors import InputError
from .form import split_names
from .load import load
from .lock import Locks
from .model import Step, with_needs
from .plan import Settings
from .runner import Runner
from .wording import evidence


class RecipeFile(pytest.File):
    runner: Runner

    def collect(self) -> Iterator[StepItem]:
        option = self.config.getoption
        allowed = [Path(folder) for folder in option("algbridge_allow")]
        try:
            backends, require = (tuple(split_names(option(f"algbridge_{name}"))) for name in ("backends", "require"))
            settings = Settings(backends, require, option("algbridge_timeout"))
        except InputError as error:
            raise self.CollectError(str(error)) from None
        recipe = load(self.path, allowed)
        locks = Locks([recipe], allowed, needed=True) if option("algbridge_locked") else None
        if recipe.mistakes:
            raise self.CollectError("\n".join(map(str, recipe.mistakes)))
        self.runner = Runner(settings, review=locks.review if locks else None)
        self.positions = {step: position for position, step in enumerate(recipe.steps)}
        for step in recipe.steps:
            for label in self.runner.plan(step).cases:
                yield StepItem.from_parent(self, name=f"{step.id}[{label}]", step=step, label=label)


class StepItem(pytest.Item):
    """The first of a step's items runs all its backends, since each is judged against the others."""

    def __init__(self, *, step: Step, label: str, **arguments: Any) -> None:
        super().__init__(**arguments)
        self.step, self.label = step, label
        self.extra_keyword_matches.update([*step.form.tags, step.operation.name])

    def runtest(self) -> None:
        assert isinstance(self.parent, RecipeFile)
        runner = self.parent.runner
        if self.step not in runner.outcomes:
            with closing(runner.run(sorted(with_needs([self.step]), key=self.parent.positions.__getitem__))) as work:
                list(work)
        outcome = runner.outcomes[self.step]
        status, message = outcome.verdict(self.label)
        if outcome.skipped and not outcome.attempts:
            # The step at fault may have been deselected, and then nothing else would tell.
            needed = sorted(with_needs([self.step]), key=self.parent.positions.__getitem__)
            for failure in (failure for step in needed for failure in runner.outcomes[step].failures):
                pytest.fail(f"{message}: {failure.message}", pytrace=False)
        if status == "skipped":
            pytest.skip(message)
        if status != "passed":
            run = outcome.run(self.label)
            pytest.fail(f"{self.path}:{self.step.line()}: {message}{evidence(run) if run else ''}", pytrace=False)

    def reportinfo(self) -> tuple[Path, int, str]:
        return self.path, self.step.line() - 1, self.name
