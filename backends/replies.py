"""Parsers for the replies that Singular's, Macaulay2's and CoCoA's drivers print alike."""

from __future__ import annotations

from algbridge.problems.ideals.groebner import Basis, BasisProblem, NormalForm, Remainder
from algbridge.runtime.job import Reply


def parse_basis(problem: BasisProblem, reply: Reply) -> Basis:
    return Basis(reply.polynomials(problem.ring))


def parse_normal_form(problem: NormalForm, reply: Reply) -> Remainder:
    basis = reply.polynomials(problem.ring)
    (remainder,) = reply.polynomials(problem.ring)
    return Remainder(remainder, basis)
