"""The errors that algbridge raises: one root, and one class for each thing that can go wrong."""

from __future__ import annotations

from collections.abc import Iterable


class AlgbridgeError(Exception):
    """The root of all of algbridge's errors. ``exit_status`` is what the command exits with."""

    exit_status = 3
    # What the engine was given and what it printed, where one was involved.
    script = ""
    output = ""


class InputError(AlgbridgeError, ValueError):
    """The problem, or a file that it names, is not valid."""

    exit_status = 2

    def __init__(self, message: str, *, file: object = None, line: int | None = None) -> None:
        super().__init__(message)
        self.message = message
        self.file = None if file is None else str(file)
        self.line = line
        self.column: int | None = None
        # The argument at fault and the positions within it, from which a recipe finds the line.
        self.path: tuple[str | int, ...] = ()

    def within(self, key: str | int) -> InputError:
        """Record that the fault lies under ``key`` of an enclosing list or mapping."""
        self.path = (key, *self.path)
        return self

    def __str__(self) -> str:
        place = [f"{self.file}:{self.line}" if self.line else self.file] if self.file else []
        if self.line and not self.file:
            place.append(f"line {self.line}")
        if self.path:
            place.append(", ".join(k if isinstance(k, str) else f"item {k + 1}" for k in self.path))
        return ": ".join([*place, self.message])


class MissingEngineError(AlgbridgeError):
    """An engine, or an optional package, is not installed."""


class UnsupportedError(AlgbridgeError):
    """A backend refuses this problem; the message says why."""


class EngineError(AlgbridgeError):
    """An engine crashed, or printed something that is not an answer."""

    def __init__(self, message: str, *, script: str = "", output: str = "") -> None:
        super().__init__(message)
        self.script = script
        self.output = output


class DeadlineError(AlgbridgeError, TimeoutError):
    """The time allowed ran out. Whatever was running has been stopped."""


class WrongAnswerError(AlgbridgeError):
    """An answer failed its certificate, or differs from another. The message holds the witness."""

    exit_status = 1


def suggest(word: object, choices: Iterable[str]) -> str:
    """A clause to end a message with: the nearest of ``choices``, or else all of them if they are few."""
    import difflib

    options = list(choices)
    folded = {option.lower(): option for option in options}
    near = difflib.get_close_matches(str(word).lower(), folded, n=1)
    if near:
        return f"; did you mean '{folded[near[0]]}'?"
    return f"; choose from {', '.join(options)}" if 0 < len(options) <= 16 else ""


def shorten(value: object, width: int = 200) -> str:
    """``value`` as text that fits in a message."""
    try:
        text = str(value)
    except ValueError:  # Python will not write an integer of over 4300 digits
        text = "(a number too long to show)"
    return text if len(text) <= width else f"{text[: width * 3 // 4]} … {text[-width // 5 :]}"
