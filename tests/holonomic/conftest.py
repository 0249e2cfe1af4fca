import pytest

from algbridge import control


@pytest.fixture(autouse=True)
def _deadline():
    """A computation that goes astray fails its test soon."""
    with control.scope(timeout=30):
        yield
