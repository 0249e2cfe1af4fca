"""Decides how a problem is answered: on which backend, through which reductions, and whether answers agree."""
