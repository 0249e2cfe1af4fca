import math
from fractions import Fraction

import numpy as np
import pytest

from algbridge.runtime import worker


@pytest.fixture
def in_process(monkeypatch):
    """Runs the workers' calls here, which is quicker for many small ones and lets a test patch what they use."""
    monkeypatch.setattr(worker, "call", lambda function, *arguments: function(*arguments))


@pytest.fixture(scope="session")
def brute_force():
    """The fiber of a table under a non-negative matrix, each point with its exact probability, by plain recursion."""

    def fiber(matrix, counts, weights=None, uniform=False):
        matrix = np.array(matrix)

        def extend(start, left):
            if len(start) == matrix.shape[1]:
                yield from [] if left.any() else [start]
            elif not left[~matrix[:, len(start) :].any(axis=1)].any():
                column, value = matrix[:, len(start)], 0
                while (left - value * column).min() >= 0:
                    yield from extend((*start, value), left - value * column)
                    value += 1

        def weight(point):
            cells = zip(point, weights or [1] * len(point), strict=True)
            return math.prod(Fraction(w) ** n / (1 if uniform else math.factorial(n)) for n, w in cells)

        found = {point: weight(point) for point in extend((), matrix @ np.ravel(counts))}
        total = sum(found.values())
        return {point: value / total for point, value in found.items()}

    return fiber
