"""``algbridge run``."""

from __future__ import annotations

import time
from contextlib import ExitStack, closing
from pathlib import Path
from typing import Any

import click

from ..api import read_options
from ..errors import InputError
from ..recipe.cache import Cache
from ..recipe.form import split_names
from ..recipe.load import check_labels
from ..recipe.outcome import TROUBLE, Report
from ..recipe.plan import Settings, select
from ..recipe.runner import Runner
from . import display
from .grid import Grid, show_mistakes
from .validate import load_all, recipe_parameters

_PATH = click.Path(path_type=Path)


def _names(context: click.Context, parameter: click.Parameter, values: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(name for value in values for name in split_names(value)))


def _list_option(flag: str, help: str) -> Any:
    return click.option(flag, multiple=True, callback=_names, metavar="A,B", help=help)


@click.command("run")
@recipe_parameters
@_list_option("--backends", "run these, or auto for one  [default: what the recipe names, or all at hand that can]")
@_list_option("--require", "fail if one of these is absent or times out")
@click.option("--slow", is_flag=True, help="also run the backends that a recipe marks as slow")
@click.option("--step", "steps", multiple=True, metavar="ID", help="run this step and those it needs; * is a wildcard")
@_list_option("--tag", "run the steps with one of these tags")
@_list_option("--skip-tag", "leave out the steps with one of these tags")
@click.option("--timeout", metavar="SECONDS", help="for each run, in place of the recipe's; inf for none")
@click.option("--memory", metavar="SIZE", help="for each process, such as 2G")
@click.option("--proof", is_flag=True, help="leave out routes whose answers are only probably right")
@click.option("--verify", is_flag=True, help="add the full certificate, checked without the backend that answered")
@click.option("--jobs", "-j", type=click.IntRange(1, 1024), metavar="N", help="runs at once  [default: the cores]")
@click.option("--cache", type=_PATH, metavar="FOLDER", help="keep answers here, and reuse those that are there")
@click.option("--verbose", "-v", is_flag=True, help="show each step's text and its whole answer")
@click.option("--explain", is_flag=True, help="say which route each backend took, or why it refused")
@click.option("--json", "as_json", is_flag=True, help="write JSON to standard output")
def command(**given: Any) -> int:
    """Run recipes on the engines and check that they agree. PATH is a recipe, or a folder to search."""
    start = time.perf_counter()
    settings = Settings(
        *(given[name] for name in ("backends", "require", "timeout", "memory", "proof", "verify", "slow"))
    )
    read_options(settings.timeout, settings.memory)
    try:
        check_labels([*settings.backends, *settings.require])
    except InputError as error:
        raise InputError(error.message) from None
    recipes = load_all(given["given"], given["tutorials"], given["allow"])
    show_mistakes(recipes)
    steps = select(recipes, given["steps"], given["tag"], given["skip_tag"])
    report = Report(recipes)
    runner = Runner(settings, jobs=given["jobs"], cache=given["cache"] and Cache(given["cache"]))
    report.errors += [(TROUBLE, reason) for label in settings.require if (reason := runner.machine.absence(label))]
    grid = Grid(runner, steps, err=given["as_json"], verbose=given["verbose"], explain=given["explain"])
    with ExitStack() as stack:
        stack.enter_context(grid.progress())
        for outcome in stack.enter_context(closing(runner.run(steps))):
            report.outcomes[outcome.step.recipe].append(outcome)
            grid.show(outcome)
    report.seconds = time.perf_counter() - start
    grid.close(report)
    if given["as_json"]:
        display.show_json(report.to_json())
    return report.exit_status
