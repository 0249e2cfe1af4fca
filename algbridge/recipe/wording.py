"""Values and times as short text, for every kind of report."""

from __future__ import annotations

import json
import re
from typing import Any

from ..errors import shorten
from ..objects.numbers import number_text
from ..problems.result import Run
from ..runtime.job import excerpt
from .outcome import WRONG, Outcome

# Controls, marks that reverse the direction of text, and what XML forbids.
_UNSAFE = re.compile("[\0-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")
_SHORT = 32


def printable(text: str) -> str:
    return _UNSAFE.sub("\ufffd", text)


def plain(data: Any, digits: int = 12) -> str:
    """JSON data as a person would write it in a recipe."""
    if isinstance(data, list):
        return f"[{', '.join(plain(entry, digits) for entry in data)}]"
    if isinstance(data, dict):
        return "{" + ", ".join(f"{key}: {plain(value, digits)}" for key, value in data.items()) + "}"
    if isinstance(data, float):
        return f"{data:.{digits}g}"
    return data if isinstance(data, str) else number_text(data) if type(data) is int else json.dumps(data)


def duration(seconds: float) -> str:
    """
    >>> [duration(seconds) for seconds in (0.0002, 0.0123, 0.9996, 12.3, 4000)]
    ['<1ms', '12ms', '1.0s', '12s', '67min']
    """
    if seconds < 0.9995:
        return "<1ms" if seconds < 0.001 else f"{seconds * 1000:.0f}ms"
    return f"{seconds:.1f}s" if seconds < 9.95 else f"{seconds:.0f}s" if seconds < 999.5 else f"{seconds / 60:.0f}min"


def cell(outcome: Outcome, label: str) -> tuple[str, str]:
    """One backend's entry in the grid, and its tone: good, bad, warn or quiet."""
    run = outcome.run(label)
    if run is None:
        return "slow" if label in outcome.plan.slow else "", "quiet"
    blamed = [failure for failure in outcome.failures if label in failure.labels]
    if any(failure.exit_status == WRONG for failure in blamed):
        return "WRONG", "bad"
    if run.status == "ok":
        word = "kept" if label in outcome.cached else duration(run.seconds)
        return f"{run.backend} {word}" if run.backend != label else word, "good"
    word = {"unsupported": "-", "missing": "none", "timeout": "late", "error": "ERROR"}[run.status]
    return word, "bad" if blamed else "warn" if run.status == "timeout" else "quiet"


MARKS = {"passed": "✓", "failed": "✗", "error": "!", "skipped": "·"}
TONES = {"passed": "good", "failed": "bad", "error": "bad", "skipped": "quiet"}
LEGEND = {
    "-": "cannot do this step",
    "none": "not installed",
    "late": "timed out",
    "slow": "left out as slow (--slow runs it)",
    "kept": "from the cache",
}


def gist(outcome: Outcome, width: int) -> str:
    """As many of the answer's short fields as fit, the expected ones first."""
    result, parts = outcome.result, list[str]()
    if result is None:
        return ""
    for name in dict.fromkeys([*outcome.step.expect, *result.outputs]):
        value = getattr(result, name)
        if isinstance(value, int | float | str) or (value is not None and not hasattr(value, "__len__")):
            part = f"{name} {plain(result.outputs[name].dump(value), 4)}"
            if len(part) > _SHORT:
                continue
            if len(", ".join([*parts, part])) > width:
                break
            parts.append(part)
    return ", ".join(parts)


def evidence(run: Run, size: int = 20_000) -> str:
    """The script and the output of a run, as the end of a message."""
    parts = (("script", run.script), ("output", run.output))
    return "".join(f"\n--- {run.backend}'s {title}\n{excerpt(text, size).rstrip()}" for title, text in parts if text)


def printed_lines(outcome: Outcome) -> list[str]:
    lines = [
        f"{name}: the source prints {shorten(plain(theirs))}"
        + (f"; computed {shorten(plain(ours, 6))}" if outcome.result else "")
        for name, theirs, ours in outcome.printed()
    ]
    note = outcome.step.printed.get("note")
    return [*lines, *([plain(note).strip()] if note else [])]
