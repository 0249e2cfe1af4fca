"""Which installations the tests run on. In CI every installable one must be there."""

import os

import pytest

from algbridge import catalog
from algbridge.errors import MissingEngineError
from algbridge.planner.support import support
from algbridge.runtime import registry

INSTALLATIONS = {
    "4ti2": ["4ti2@wheel", "4ti2@system"],
    "singular": ["singular@wheel", "singular@system"],
    "macaulay2": ["macaulay2@wheel", "macaulay2@system"],
    "cocoa": ["cocoa"],
    "sympy": ["sympy"],
    "msolve": ["msolve@wheel"],
    "gfan": ["gfan@wheel", "gfan@system"],
    "latte": ["latte@wheel"],
    "normaliz": ["normaliz@wheel", "normaliz@system"],
}


def installed(label):
    try:
        registry.locate(label)
    except MissingEngineError:
        return False
    return True


def need(label):
    """Return the label; skip the test if that installation is absent, or fail it in CI. CoCoA is never required."""
    if not installed(label):
        if os.environ.get("CI") and label != "cocoa":
            pytest.fail(f"{label} is not installed")
        pytest.skip(f"{label} is not installed")
    return label


def labels(*backends):
    """Every installation of these backends, for parametrising a test's ``backend`` argument."""
    return [label for name in backends for label in INSTALLATIONS[name]]


def able(op):
    """Every installation that has an operation."""
    operation = catalog.operation(op)
    return labels(*(b.name for b in registry.backends() if b.name in INSTALLATIONS and support(b, operation)))
