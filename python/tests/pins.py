"""What test_released.py and test_sage_released.py share. Like them, this file never changes."""
import inspect
from collections.abc import Iterator


def parameters(function):
    """The signature without its annotations, as a list."""
    return [str(p.replace(annotation=p.empty)) for p in inspect.signature(function).parameters.values()]


def still_takes(function, released):
    """Whether each call that fitted the released parameters fits now. Only parameters with a default may be added, last."""
    now, then = parameters(function), [p for p in released.split(", ") if p]
    if "**options" in then:
        then.remove("**options")
        if "**options" not in now:
            return False
    return now[:len(then)] == then and all("=" in p or p.startswith("*") for p in now[len(then):])


def rows(stream):
    assert isinstance(stream, Iterator)
    return list(stream)
