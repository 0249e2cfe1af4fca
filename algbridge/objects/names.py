"""The names of variables: which are valid, which spellings mean the same, and how they are typeset."""

from __future__ import annotations

import re
import unicodedata

from ..errors import InputError
from .limits import MAX_VARIABLES
from .numbers import describe, items

SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹"
WORD = rf"[^\W\d{SUPERSCRIPTS}](?:[^\W{SUPERSCRIPTS}]|[\u0300-\u036f])*+'*+"
_INDICES = r"\s*[0-9]{1,9}(?:\s*,\s*[0-9]{1,9})*\s*"
INDEX = rf"(?:\[{_INDICES}\]|\({_INDICES}\)|(?<=_)\{{{_INDICES}\}})++"
_NAME = re.compile(rf"{WORD}(?:{INDEX})?")
_INDEXED = re.compile(r"(.+?)(?:_?[\[({]|_(?=[0-9]+$))([0-9,\[\](){}]+)")
_RANGE = re.compile(r"(\D+?)([0-9]{1,9})(\]?)\s*(?:\.\.\.?|…)\s*(?:\1)?([0-9]{1,9})\3")
_GREEK = re.compile(
    "alpha|beta|gamma|delta|epsilon|zeta|eta|theta|iota|kappa|lambda|mu|nu|xi|pi|rho|sigma|tau|phi|chi|psi|omega"
)


def normalise(name: str) -> str:
    return unicodedata.normalize("NFC", "".join(name.split()))


def index_key(name: str) -> tuple[str, tuple[int, ...]] | None:
    """What ``x[1,2]``, ``x_(1,2)``, ``x(1)(2)`` and ``x_{1,2}`` have in common."""
    match = _INDEXED.fullmatch(name)
    return (match[1], tuple(int(i[:18]) for i in re.findall("[0-9]+", match[2]))) if match else None


def read_names(value: object) -> tuple[str, ...]:
    """Distinct names from a list, or from text such as ``x, y``, ``x y`` or ``x1..x4``.

    >>> read_names("t, x[1,2], y1..y3")
    ('t', 'x[1,2]', 'y1', 'y2', 'y3')
    """
    if isinstance(value, str):
        text = value.strip()
        text = text[1:-1] if text[:1] + text[-1:] in ("[]", "()", "{}") else text
        value = re.findall(r"(?:[\[({][^\])}]*[\])}]|[^\s,;])+", text)
    names: list[str] = []
    for item in items(value, "a list of names"):
        text = str(item).strip() if isinstance(item, str) or hasattr(item, "free_symbols") else ""
        if (span := _RANGE.fullmatch(text)) and int(span[2]) <= int(span[4]):
            numbers = range(int(span[2]), int(span[4]) + 1)[: MAX_VARIABLES + 1]
            found = [f"{span[1]}{i}{span[3]}" for i in numbers]
        else:
            found = [text]
        if not _NAME.fullmatch(found[0]):
            raise InputError(f"{describe(item)} is not a name; a name looks like x, x1, x_1, alpha or x[1,2]")
        names += map(normalise, found)
        if len(names) > MAX_VARIABLES:
            raise InputError(f"there are more names than the limit of {MAX_VARIABLES}")
    if len(set(names)) < len(names):
        raise InputError(f"the name {next(name for name in names if names.count(name) > 1)} appears twice")
    return tuple(names)


def name_latex(name: str) -> str:
    if key := index_key(name):
        base, index = key[0], ",".join(map(str, key[1]))
    else:
        base = name.rstrip("0123456789")
        index = name[len(base) :]
    if _GREEK.fullmatch(base):
        base = "\\" + base
    elif len(base) > 1:
        base = "\\mathit{" + base.replace("_", "\\_") + "}"
    elif base == "_":
        base = "\\_"
    return f"{base}_{{{index}}}" if index else base
