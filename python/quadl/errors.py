"""The kinds of failure. None of them ever comes with a value."""


class Error(Exception):
    """Any failure of quadl."""


class InputError(Error, ValueError):
    """A request that is malformed, beyond a limit, or for a method that does not apply."""


class TooLongError(Error, ValueError):
    """A job estimated at over an hour, without force=True."""


class DatabaseError(Error):
    """A database that is missing, foreign, damaged or of a newer format."""


class CheckError(Error, ArithmeticError):
    """A result that failed its verification, and so was withheld."""


class ServerError(Error, RuntimeError):
    """The child process could not start, or ended before it had answered."""
