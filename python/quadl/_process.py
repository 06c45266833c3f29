"""Finds the query command, and starts and ends its process."""
from __future__ import annotations

import contextlib
import os
import shutil
import signal
import subprocess
import sys

from .errors import ServerError

PACKAGE = os.path.dirname(os.path.abspath(__file__))


def executable() -> str:
    packed = os.path.join(PACKAGE, "bin", "query")
    path = os.environ.get("QUADL_QUERY") or (packed if os.path.exists(packed) else shutil.which("query"))
    if not path:
        raise ServerError("cannot find the command query: install quadl's wheel, or set QUADL_QUERY to its path")
    return path


def package_version() -> str:
    """The version that the wheel was built as. A checkout has none."""
    try:
        with open(os.path.join(PACKAGE, "bin", "VERSION"), encoding="ascii") as file:
            return file.read()
    except FileNotFoundError:
        return "0+devel"


def installed_database() -> list[str]:
    """The flag for a database in a prefix where the wheel's query, which lies elsewhere, would not look."""
    prefixes = [sys.prefix, "/usr/local", "/usr"]
    command = shutil.which("query")
    if command:
        prefixes.insert(0, os.path.dirname(os.path.dirname(os.path.realpath(command))))
    paths = (os.path.join(prefix, "share", "quadl", "coeffs.db") for prefix in prefixes)
    return next((["--fallback-db", path] for path in paths if os.path.exists(path)), [])


class Process:
    """`query serve` in a session of its own, so that Ctrl-C reaches only Python.

    Popen only starts the process. Its poll, wait and kill take a lock that KeyboardInterrupt can leave held.
    """

    def __init__(self, flags: list[str]) -> None:
        command = [executable(), "serve", *flags]
        try:
            started = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0, start_new_session=True)
        except OSError as error:
            raise ServerError(f"cannot start {command[0]}: {error.strerror}") from error
        started.returncode = 0  # so that Popen never waits for the process
        assert started.stdin and started.stdout
        self.pid, self.input, self.output = started.pid, started.stdin, started.stdout
        self.status: int | None = None

    def ended(self, wait: bool = False) -> bool:
        if self.status is None:
            try:
                pid, status = os.waitpid(self.pid, 0 if wait else os.WNOHANG)
                if pid:
                    self.status = os.waitstatus_to_exitcode(status)
            except ChildProcessError:  # the status was collected elsewhere, or we are a fork and the process is our parent's
                self.status = self.status or 0
        return self.status is not None

    def kill(self) -> None:
        if not self.ended():
            with contextlib.suppress(ProcessLookupError):
                os.kill(self.pid, signal.SIGKILL)
            self.ended(wait=True)

    def close(self) -> None:
        """After a fork this closes the fork's copies of the pipes, and leaves the process alone."""
        self.input.close()
        self.output.close()
        self.kill()
