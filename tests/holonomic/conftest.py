import pytest

from algbridge import control


@pytest.fixture(autouse=True)
def _deadline():
    """A computation that goes astray fails its test."""
    with control.scope(timeout=120):
        yield
