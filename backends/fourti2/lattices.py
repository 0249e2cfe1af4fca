"""4ti2's tools. Each job is a project named ``job``, with the flags before that name, where 4ti2 heeds them."""

from __future__ import annotations

from collections.abc import Sequence
from math import isqrt, prod
from typing import Any

from algbridge.algorithms.lattices.kernels import kernel, triangular, unselect
from algbridge.algorithms.lattices.lawrence import find_lifting
from algbridge.objects import IntegerMatrix
from algbridge.objects.matrix import Vector
from algbridge.objects.matrix_files import fourti2_text, parse_fourti2
from algbridge.problems.lattices.basis import LatticeBasis
from algbridge.problems.lattices.graver import Circuits, GraverBasis, HilbertBasis
from algbridge.problems.lattices.markov import MarkovBasis
from algbridge.problems.lattices.toric import ToricIdeal
from algbridge.problems.result import Result
from algbridge.runtime.job import Job, Reply
from algbridge.runtime.route import Route


def _job(tool: str, flags: Sequence[str], output: str, **files: Sequence[Sequence[int]]) -> Job:
    texts = {f"job.{suffix}": fourti2_text(IntegerMatrix(rows)) for suffix, rows in files.items()}
    return Job((*flags, "job"), texts, tool=tool, results=(f"job.{output}",))


def _vectors(reply: Reply, size: int) -> list[Vector]:
    (text,) = reply.files.values()
    return parse_fourti2(text, size)


def parse_vectors(problem: Any, reply: Reply) -> Result:
    result: Result = problem.answer(_vectors(reply, problem.matrix.columns))
    return result


def _narrow_basis(matrix: IntegerMatrix) -> tuple[list[int], list[Vector]] | None:
    """The columns' order and a basis from which zsolve cannot overflow 64 bits, if there is one.

    From a basis that starts with an identity block, it only ever adds two minimal vectors of a projection. Each is a
    sum of at most n circuits, whose entries are minors of the matrix; Hadamard's inequality bounds those.
    """
    order, basis = triangular(kernel(matrix))
    if any(row[i] != 1 for i, row in enumerate(basis)):
        return None
    lengths = sorted(sum(entry * entry for entry in column) or 1 for column in matrix.transpose())
    minor = isqrt(prod(lengths[len(basis) :])) + 1
    return (order, basis) if 2 * matrix.columns**2 * minor < 2**60 else None


def graver_job(matrix: IntegerMatrix) -> Job:
    if narrow := _narrow_basis(matrix):
        return _job("zsolve", ("-G", "-p64", "-q"), "gra", lat=narrow[1])
    return _job("zsolve", ("-G", "-pgmp", "-q"), "gra", mat=matrix)


def graver_moves(matrix: IntegerMatrix, reply: Reply) -> list[Vector]:
    moves, narrow = _vectors(reply, matrix.columns), _narrow_basis(matrix)
    return unselect(moves, narrow[0]) if narrow else moves


def _not_a_lifting(problem: MarkovBasis | ToricIdeal) -> str | None:
    lifting = find_lifting(problem.matrix)
    return None if lifting and lifting.base else "the matrix is no Lawrence lifting"


def emit_lifted(problem: MarkovBasis | ToricIdeal) -> Job:
    lifting = find_lifting(problem.matrix)
    assert lifting
    return graver_job(lifting.base)


def parse_lifted(problem: MarkovBasis | ToricIdeal, reply: Reply) -> Result:
    lifting = find_lifting(problem.matrix)
    assert lifting
    return problem.answer(lifting.lift(graver_moves(lifting.base, reply)))


def emit_toric(problem: ToricIdeal) -> Job:
    # Without a whole matrix of costs, ties are broken in an order of 4ti2's own.
    return _job("groebner", ["-q"], "gro", mat=problem.matrix, cost=problem.ring.order.matrix)


# integer_program goes through groebner: minimize hangs or crashes on many small programs.
ROUTES = [
    Route(MarkovBasis, emit_lifted, parse_lifted, refuse=_not_a_lifting),
    Route(MarkovBasis, lambda problem: _job("markov", ["-q"], "mar", mat=problem.matrix), parse_vectors),
    Route(ToricIdeal, emit_lifted, parse_lifted, refuse=_not_a_lifting),
    Route(ToricIdeal, emit_toric, parse_vectors),
    Route(
        GraverBasis,
        lambda problem: graver_job(problem.matrix),
        lambda problem, reply: problem.answer(graver_moves(problem.matrix, reply)),
    ),
    Route(
        HilbertBasis, lambda problem: _job("zsolve", ("-H", "-pgmp", "-q"), "hil", mat=problem.matrix), parse_vectors
    ),
    Route(Circuits, lambda problem: _job("circuits", ["-q"], "cir", mat=problem.matrix), parse_vectors),
    Route(LatticeBasis, lambda problem: _job("zbasis", ["-q"], "lat", mat=problem.matrix), parse_vectors),
]
