"""`quadl` and `python -m quadl` are the query command that the wheel holds."""
import os
import signal
import sys

from ._process import executable
from .errors import ServerError


def main() -> None:
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)  # Python ignores it, and query would inherit that
    try:
        os.execvp(executable(), ["query", *sys.argv[1:]])
    except (OSError, ServerError) as error:
        sys.exit(f"quadl: cannot run query: {error}")


if __name__ == "__main__":
    main()
