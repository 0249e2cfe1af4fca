"""Normaliz's input file, and the files in which it leaves matrices and numbers."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from math import prod

from algbridge.errors import UnsupportedError, shorten
from algbridge.objects.matrix import Vector
from algbridge.objects.numbers import number_text, parse_integer
from algbridge.runtime.job import Job, Reply


def job(size: int, matrices: Mapping[str, Sequence[Vector]], goals: Sequence[str], *suffixes: str) -> Job:
    """Compute ``goals`` for the matrices, each under its input type, and read back the files with these suffixes."""
    lines = [f"amb_space {size}"]
    for kind, rows in matrices.items():
        if rows:
            lines += [f"{kind} {len(rows)}", *(" ".join(map(number_text, row)) for row in rows)]
    names = tuple(f"job.{suffix}" for suffix in suffixes)
    # Version 3.11 can overflow 64 bits unnoticed, so machine integers are left to it only where no product of two
    # minors can be that large, by Hadamard's bound.
    lengths = sorted((sum(entry * entry for entry in row) for rows in matrices.values() for row in rows), reverse=True)
    precision = ("--BigInt",) if prod(filter(None, lengths[:size])) >= 2**56 else ()
    # One thread, since its threads spin while they wait, and a cross-check runs other engines beside it.
    return Job(
        ("-x=1", *precision, *(f"--{suffix}" for suffix in suffixes), "job"),
        {"job.in": "\n".join([*lines, *goals, ""])},
        results=tuple(name for name in names if name != "job.msp"),
        # It is written only for a cone that contains a line.
        optional_results=tuple(name for name in names if name == "job.msp"),
    )


def result(reply: Reply, suffix: str) -> Reply:
    """One of the files, to be read line by line."""
    # It exits with 0 after "Could not compute", and prints nothing when all is well.
    if reply.stdout.strip() or reply.stderr.strip():
        raise ValueError(shorten(" ".join((reply.stdout + reply.stderr).split())))
    return Reply(reply.files[f"job.{suffix}"])


def read_matrix(file: Reply, width: int, label: str | None = None) -> list[Vector]:
    """The next matrix of a file: its height, its width, its rows, and in some files a label."""
    height = file.integer()
    if file.integer() != width and height:
        raise ValueError(f"expected a matrix with {width} columns")
    rows = [file.integers() for _ in range(height)]
    if any(len(row) != width for row in rows):
        raise ValueError(f"expected rows of {width} entries")
    if label:
        file.match(label)
    return rows


def read_count(reply: Reply) -> int:
    """The number of lattice points in a polytope."""
    if "Could not compute: NumberLatticePoints" in reply.stdout + reply.stderr:
        # Version 3.9 says so where the polytope's affine hull has no lattice point.
        raise UnsupportedError("this version of normaliz could not count the points")
    if match := re.search(r"^integer number_module_generators = ([0-9]+)\n", result(reply, "inv").stdout, re.M):
        return parse_integer(match[1])
    raise ValueError("the number of lattice points is missing")
