"""Files of rows and cells (CSV, TSV, whitespace text, xlsx), before any meaning is given to the cells."""

from __future__ import annotations

import csv
import re
import unicodedata
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from pathlib import Path

from ..control import note
from ..errors import InputError
from .files import read_text
from .limits import MAX_CELLS
from .numbers import rational
from .workbook import read_sheet

_WORDS = re.compile(r'"((?:[^"]|"")*)"|(\S+)')
# A comment, but not a column named # or a spreadsheet's #DIV/0!; and the fences and rules of a Markdown table.
_IGNORED = re.compile(r"\s*+(?:#(?![,;\t]|N/A|[A-Z]+(?:/0)?[!?])|```|(?=.*---)[-=+|: ]++$)")
_FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}
_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u2060\ufeff"))


@dataclass(frozen=True)
class Row:
    line: int
    cells: tuple[str, ...]


def read_grid(path: Path, encoding: str | None = None, sheet: str | None = None) -> list[Row]:
    """The rows that hold anything, with their line numbers. Cells are trimmed; empty columns are dropped."""
    if path.suffix.lower() in (".xlsx", ".xlsm"):
        return tidy([Row(line, cells) for line, cells in enumerate(read_sheet(path, sheet), 1)])
    if path.suffix.lower() in (".xls", ".xlsb", ".ods", ".numbers"):
        raise InputError("this kind of spreadsheet cannot be read; save it as .xlsx or .csv", file=path)
    try:
        return split_rows(read_text(path, encoding))
    except InputError as error:
        error.file = str(path)
        raise


def split_rows(text: str) -> list[Row]:
    if sum(map(text.count, "\n\t;|, ")) > MAX_CELLS:
        raise InputError(f"the file has more cells than the limit of {MAX_CELLS:,}")
    lines = ["" if _IGNORED.match(line) else line for line in text.translate(_INVISIBLE).split("\n")]
    if declared := re.fullmatch(r'"?sep=(.)"?', lines[0].strip(" ")):
        lines[0], delimiter = "", declared[1]
    else:
        # The last rows decide, since a title above the header may hold any punctuation.
        sample = [re.sub(r'"[^"]*"', "", line.strip(" ")) for line in [line for line in lines if line.strip()][-20:]]
        delimiter = next((d for d in "\t;|," if sum(d in line for line in sample) * 2 >= max(len(sample), 1)), "")
    if not delimiter:
        words = (_WORDS.findall(line.partition(" #")[0]) for line in lines)
        return tidy([Row(n, tuple(quoted or bare for quoted, bare in row)) for n, row in enumerate(words, 1)])
    reader = csv.reader([line + "\n" for line in lines], delimiter=delimiter, skipinitialspace=True)
    rows, start = [], 1
    try:
        for cells in reader:
            if reader.line_num > start and reader.line_num == len(lines):
                raise InputError("a quotation mark on this line is never closed", line=start)
            rows.append(Row(start, tuple(cell.strip() for cell in cells)))
            start = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"cannot split the line into cells: {error}", line=start) from None
    return tidy(rows)


def numbers_of(rows: list[Row], path: Path) -> tuple[tuple[str, ...], list[tuple[int, list[Fraction]]]]:
    """The column names (empty if there are none) and the numbered rows of a grid of exact numbers.

    A title, a header and a first column of row names are recognised and left out.
    """
    start = next((i for i, row in enumerate(rows) if _is_data(row)), len(rows))
    header, body = rows[start - 1].cells if start else (), rows[start:]
    if not body:
        raise InputError("the file has no rows of numbers", file=path)
    width = len(body[0].cells)
    for i, row in enumerate(rows[:start]):
        # Numbers after an empty cell are column labels only if they count up, and nothing above names the columns.
        if len(row.cells) > 1 and not row.cells[0] and all(map(is_number, row.cells[1:])):
            labels = [rational(cell) for cell in row.cells[1:]]
            counting = labels[0] in (0, 1) and all(b == a + 1 for a, b in pairwise(labels))
            names = [other.cells[0] for other in body]
            named = any(len(above.cells) == width for above in rows[:i])
            if (
                i < start - 1
                or named
                or (any(map(is_number, names)) and (not counting or len(set(names)) < len(names)))
            ):
                raise InputError("expected a number in the first cell, not nothing", file=path, line=row.line)
    labelled = width > 1 and not any(is_number(row.cells[0]) for row in body)
    counted = [row.cells[0] for row in body] == [str(i + 1) for i in range(len(body))]
    # R writes its row names 1, 2, ... under an empty heading, or under none.
    if labelled or (header and (not header[0] or (counted and 1 < len(header) == width - 1))):
        note(f"{path.name}: the first column was read as row names")
        body = [Row(row.line, row.cells[1:]) for row in body]
        header = header[1:] if len(header) == width else header
        width -= 1
    numbers = []
    for row in body:
        if len(row.cells) != width:
            raise InputError(
                f"this row has {len(row.cells)} entries, but the first has {width}", file=path, line=row.line
            )
        try:
            numbers.append((row.line, [rational(cell) for cell in row.cells]))
        except InputError as error:
            raise InputError(error.message, file=path, line=row.line) from None
    return (header if len(header) == width else ()), numbers


def is_number(cell: str) -> bool:
    try:
        rational(cell)
    except InputError:
        return False
    return True


def _is_data(row: Row) -> bool:
    """A row that is mostly numbers is data, so that one mistyped cell is reported and not taken for a header."""
    if not row.cells[0] and len(row.cells) > 1:
        return False
    numbers = sum(map(is_number, row.cells))
    return numbers * 2 >= len(row.cells) or is_number(row.cells[0])


def tidy(rows: list[Row]) -> list[Row]:
    """Without empty rows and columns, and without the empty cells that end a row."""
    rows = [row for row in rows if any(row.cells)]
    used = {j for row in rows for j, cell in enumerate(row.cells) if cell}
    kept = []
    for row in rows:
        cells = [cell if cell.isascii() else _plain(cell) for j, cell in enumerate(row.cells) if j in used]
        while not cells[-1]:
            cells.pop()
        kept.append(Row(row.line, tuple(cells)))
    return kept


def _plain(cell: str) -> str:
    return unicodedata.normalize("NFC", cell).translate(_FULL_WIDTH)
