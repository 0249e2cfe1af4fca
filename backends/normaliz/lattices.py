"""Normaliz for Hilbert bases."""

from __future__ import annotations

from algbridge.problems.lattices.graver import Generators, HilbertBasis
from algbridge.runtime.job import Job, Reply
from algbridge.runtime.route import Route

from .syntax import job, read_matrix, result


def emit_hilbert_basis(problem: HilbertBasis) -> Job:
    # With equations alone, Normaliz takes all variables to be non-negative.
    return job(problem.matrix.columns, {"equations": problem.matrix.rows}, ["HilbertBasis"], "gen")


def parse_hilbert_basis(problem: HilbertBasis, reply: Reply) -> Generators:
    return problem.answer(read_matrix(result(reply, "gen"), problem.matrix.columns))


ROUTES = [Route(HilbertBasis, emit_hilbert_basis, parse_hilbert_basis)]
