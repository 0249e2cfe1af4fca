"""The transport that starts a program for one job."""

from __future__ import annotations

import os
import subprocess
from collections.abc import Mapping, Sequence

from ..errors import DeadlineError, EngineError
from . import process
from .job import Job, Reply, complaint, excerpt
from .process import Child, ending


def run_once(command: Sequence[str], job: Job, environment: Mapping[str, str] | None = None) -> Reply:
    """Run ``command`` on the job's files. ``check`` judges the exit status and the files that came back."""
    with Child() as child:
        for name, content in job.files.items():
            child.write(name, content)
        # Input comes from a file, so that a large one cannot block against unread output.
        if job.stdin:
            child.write(".stdin", job.stdin)
        with open(child.folder / ".stdin" if job.stdin else os.devnull, "rb") as stdin:
            child.start(command, stdin=stdin, stderr=subprocess.PIPE, environment=environment)
        stdout, stderr = _drain(child)
        status = child.wait()
        files = {}
        for name in job.results + job.optional_results:
            path = child.folder / name
            if path.is_file():
                if path.stat().st_size > process.MAX_OUTPUT_BYTES:
                    raise too_much_output(b"")
                files[name] = path.read_text(errors="replace")
        return Reply(stdout, stderr, files, status)


def check(job: Job, reply: Reply) -> Reply:
    if reply.status not in job.statuses:
        raise EngineError(ending(reply.status) + complaint(reply.stderr or reply.stdout), output=reply.transcript())
    for name in job.results:
        if name not in reply.files:
            raise EngineError(
                f"did not write {name}" + complaint(reply.stderr or reply.stdout), output=reply.transcript()
            )
    return reply


def too_much_output(output: bytes | bytearray) -> EngineError:
    return EngineError(f"wrote more than the limit of {process.MAX_OUTPUT_BYTES // 2**20} MB", output=excerpt(output))


def _drain(child: Child) -> tuple[str, str]:
    assert child.process.stdout and child.process.stderr
    buffers = {child.process.stdout: bytearray(), child.process.stderr: bytearray()}
    streams = list(buffers)
    try:
        while streams and (ready := child.wait_readable(streams)):
            for stream in ready:
                if chunk := os.read(stream.fileno(), 1 << 16):
                    buffers[stream] += chunk
                else:
                    streams.remove(stream)
                if len(buffers[stream]) > process.MAX_OUTPUT_BYTES:
                    raise too_much_output(buffers[stream])
    except DeadlineError as error:
        error.output = "".join(map(excerpt, buffers.values()))
        raise
    stdout, stderr = (buffer.decode(errors="replace") for buffer in buffers.values())
    return stdout, stderr
