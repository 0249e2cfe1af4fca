"""The transport for engines with an interpreter: a warm process, spoken to over pipes."""

from __future__ import annotations

import os
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from ..errors import DeadlineError, EngineError
from ..objects import Polynomial, Ring
from ..objects.printing import read_engine_text
from . import pool, process
from .job import Job, Reply, complaint, excerpt
from .oneshot import too_much_output

DONE = "done"


@dataclass(frozen=True)
class Interpreter:
    """How to talk to an engine's interpreter.

    A job goes into a file and only a short command goes down the pipe. So a large job cannot block against
    unread output, and an unclosed bracket cannot swallow the end marker.
    """

    arguments: tuple[str, ...]
    # Definitions in the engine's language, loaded once. Its suffix is that of the job files.
    driver: Path
    # A statement that runs the file {file}.
    load: str
    # A statement that prints {first} and {second} joined, so that an echo of it is not taken for its output.
    say: str
    # The file that runs {body}, and prints "done" only if none of it failed.
    wrap: str
    comment: str
    echoes: bool = False
    read_polynomial: Callable[[Ring, str], Polynomial] = read_engine_text
    # For an exported script: statements after the driver, a last statement, and the command that runs it.
    export_prelude: str = ""
    export_ending: str = ""
    export_command: str = ""

    @cached_property
    def driver_text(self) -> str:
        return self.driver.read_text()

    def commands(self, stem: str, marker: str) -> list[str]:
        return [
            self.load.format(file=f"./{stem}{self.driver.suffix}"),
            self.say.format(first="@", second=marker),
        ]

    def program(self, body: str) -> str:
        return self.wrap.replace("{body}", body)

    def reply(self, output: str, commands: Sequence[str]) -> Reply:
        """What a job printed, given all that came before its end marker."""
        for command in commands if self.echoes else ():
            output = output.replace(command + "\n", "", 1)
        if not (output.endswith(f"\n{DONE}\n") or output == f"{DONE}\n"):
            raise EngineError("failed" + complaint(output), output=excerpt(output))
        return Reply(output[: -len(DONE) - 1], read_polynomial=self.read_polynomial)

    def run_once(self, body: str, transport: Callable[[Job], Reply]) -> Reply:
        """The same conversation as one job, for a transport that cannot keep a process."""
        first, second = self.commands("driver", "ready"), self.commands("job", "end")
        suffix = self.driver.suffix
        files = {f"driver{suffix}": self.driver_text, f"job{suffix}": self.program(body)}
        whole = transport(Job(self.arguments, files, "\n".join([*first, *second, ""])))
        output, ended, _ = whole.stdout.partition("@ready\n")[2].partition("@end\n")
        if not ended or whole.stderr.strip():
            raise EngineError("failed" + complaint(whole.stderr or whole.stdout), output=whole.transcript())
        return self.reply(output, second)


class Session(pool.Warm):
    def __init__(self, command: Sequence[str], interpreter: Interpreter, environment: Mapping[str, str]) -> None:
        super().__init__()
        self.command, self.interpreter, self.environment = command, interpreter, environment

    def start(self) -> None:
        from pexpect.fdpexpect import fdspawn

        self.child.start([*self.command, *self.interpreter.arguments], environment=self.environment)
        assert self.child.process.stdout
        self._pipe: Any = fdspawn(self.child.process.stdout.fileno(), use_poll=True)
        # Whatever a banner or a start-up warning says, the driver itself must load.
        self._load("driver", f"{self.interpreter.driver_text}\n{self.interpreter.program('')}")

    def run(self, body: str) -> Reply:
        return self._load("job", self.interpreter.program(body))

    def _load(self, stem: str, text: str) -> Reply:
        name = stem + self.interpreter.driver.suffix
        self.child.write(name, text)
        marker = os.urandom(8).hex()
        commands = self.interpreter.commands(stem, marker)
        assert self.child.process.stdin
        try:
            self.child.process.stdin.write("\n".join([*commands, ""]).encode())
        except BrokenPipeError:
            pass  # reading on tells how it ended
        output = self._read_until(f"@{marker}\n".encode())
        (self.child.folder / name).unlink(missing_ok=True)
        return self.interpreter.reply(output, commands)

    def _read_until(self, marker: bytes) -> str:
        from pexpect import EOF

        assert self.child.process.stdout
        output = bytearray()
        try:
            while self.child.wait_readable([self.child.process.stdout]):
                searched = max(0, len(output) - len(marker))
                output += self._pipe.read_nonblocking(1 << 16, timeout=None)
                if (end := output.find(marker, searched)) >= 0:
                    del output[end:]
                    return output.decode(errors="replace")
                if len(output) > process.MAX_OUTPUT_BYTES:
                    raise too_much_output(output)
        except EOF:
            pass
        except DeadlineError as error:
            error.output = excerpt(output)
            raise
        text = excerpt(output)
        raise EngineError(f"{process.ending(self.child.wait())} before it finished{complaint(text)}", output=text)
