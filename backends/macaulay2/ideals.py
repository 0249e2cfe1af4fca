"""Macaulay2's own commands for ideals."""

from . import groebner

ROUTES = [*groebner.ROUTES]
