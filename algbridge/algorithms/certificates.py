"""Cheap checks on a claimed Gröbner basis."""

from __future__ import annotations

from ..control import checkpoint
from ..errors import WrongAnswerError, shorten
from ..objects import Ideal
from .division import Divider, divides


def check_reduced(basis: Ideal) -> None:
    """No term of an element may be divisible by the leading monomial of another."""
    leads = [polynomial.leading_exponents for polynomial in basis]
    tails = {monomial for polynomial in basis for monomial in polynomial.monomials()[1:]}
    for position, lead in enumerate(leads):
        checkpoint()
        for monomial in (*leads[:position], *leads[position + 1 :], *tails):
            if divides(lead, monomial):
                raise WrongAnswerError(
                    f"the basis is not reduced: the leading monomial {basis.ring.monomial(lead)} "
                    f"divides the term {basis.ring.monomial(monomial)}"
                )


def check_contains(basis: Ideal, generators: Ideal) -> None:
    """Each generator must reduce to zero."""
    if stranger := Divider(basis).first_outside(generators):
        raise WrongAnswerError(f"{shorten(stranger)} is in the given ideal but does not reduce to zero by the basis")
