"""Shows how far a long call has come, in a terminal or a notebook."""
from __future__ import annotations

import sys
import time
from typing import Callable

QUIET_SECONDS = 1.0  # a call that ends sooner shows nothing
REDRAW_SECONDS = 0.1


def _is_terminal(stream: object) -> bool:
    return bool(getattr(stream, "isatty", bool)())


def _duration(seconds: float) -> str:
    if seconds < 100:
        return f"{max(seconds, 1):.0f} s"
    return f"{seconds / 60:.0f} min" if seconds < 6000 else f"{seconds / 3600:.1f} h"


class Meter:
    """One line on standard error, or calls of the user's function. None chooses by where stderr goes."""

    def __init__(self, label: str, wanted: bool | Callable[[float], object] | None) -> None:
        self._label, self._wanted = label, wanted
        self._start = self._drawn_at = time.monotonic()
        self._line = self._shown = ""

    def update(self, fraction: float | None) -> None:
        """Note the part that is done, or None if the whole is unknown."""
        now = time.monotonic()
        if callable(self._wanted):
            self._wanted(fraction or 0.0)
        elif now - self._start >= QUIET_SECONDS and now - self._drawn_at >= REDRAW_SECONDS and self._visible():
            elapsed, self._drawn_at = now - self._start, now
            state = f"working, {_duration(elapsed)} so far"
            if fraction and fraction < 1:
                state = f"{int(100 * fraction)}% in {_duration(elapsed)}, about {_duration(elapsed / fraction - elapsed)} left"
            self._line = f"quadl {self._label}: {state}"
            self._show(self._line)

    def _visible(self) -> bool:
        if self._wanted is None:
            return _is_terminal(sys.stderr) or type(sys.stderr).__module__.startswith("ipykernel")
        return bool(self._wanted)

    def _show(self, line: str) -> None:
        if line != self._shown:  # notebooks know \r, but no code that erases
            width, self._shown = len(self._shown), line  # noted first: Ctrl-C may come as soon as the line is seen
            print("\r" + line.ljust(width), end="" if line else "\r", file=sys.stderr, flush=True)

    def step_aside(self) -> None:
        """Clear the line while the caller has its turn, if it may print on the same terminal."""
        if self._shown and _is_terminal(sys.stdout):
            self._show("")

    def come_back(self) -> None:
        self._show(self._line)

    def erase(self) -> None:
        if self._shown:
            self._show("")
