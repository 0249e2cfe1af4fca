import pytest
from engines import need
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=50, database=None)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def _installation_is_present(request):
    """A test that is parametrised by ``backend`` needs that installation."""
    label = getattr(request.node, "callspec", None) and request.node.callspec.params.get("backend")
    if label and label != "auto":
        need(label)
