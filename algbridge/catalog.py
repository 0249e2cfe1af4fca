"""Finds operations by name. Each family lists its own, so that only the module in use is imported."""

from __future__ import annotations

from functools import cache
from importlib import import_module
from typing import TYPE_CHECKING, Any

from .errors import InputError, suggest

if TYPE_CHECKING:
    from .problems.base import Problem

FAMILIES = ("problems.ideals", "problems.solving", "problems.lattices", "stats", "designs", "geometry", "holonomic")


@cache
def families() -> dict[str, dict[str, str]]:
    """For each family's title, the module that declares each of its operations."""
    found = {}
    for family in FAMILIES:
        package = import_module(f"{__package__}.{family}")
        title = (package.__doc__ or family).splitlines()[0].rstrip(".")
        found[title] = {
            name: f"{package.__name__}.{module}" for module, names in package.OPERATIONS.items() for name in names
        }
    return found


def names() -> list[str]:
    return [name for family in families().values() for name in family]


@cache
def operation(name: str) -> type[Problem[Any]]:
    for family in families().values():
        if name in family:
            members = vars(import_module(family[name])).values()
            return next(member for member in members if isinstance(member, type) and vars(member).get("name") == name)
    raise InputError(f"unknown operation '{name}'{suggest(name, names())}")
