"""The Python side of the benchmark's section "languages": `bench.py TASK ARGUMENTS...`."""
from __future__ import annotations

import json
import statistics
import sys
import time
from typing import Callable

import quadl


def seconds(call: Callable[[], object]) -> float:
    start = time.perf_counter()
    call()
    return time.perf_counter() - start


def small(D: str, k: str) -> None:
    """Print the mean time of a call: the median over rounds, of which the first starts the child."""
    d, weight, count = int(D), int(k), 1000
    print(statistics.median(seconds(lambda: [quadl.L(d, weight) for _ in range(count)]) / count for _ in range(9)))


def many(path: str) -> None:
    """Print the time of many on the lines [D, k], which includes the start of the child, and then the values."""
    with open(path) as lines:
        pairs = json.loads(f"[{','.join(lines)}]")
    values: list[object] = []
    print(seconds(lambda: values.extend(quadl.many(pairs))))
    print("\n".join(map(str, values)))


def arrays(k: str, stop: str) -> None:
    """Print the time of arrays, which includes the start of the child, and then the number of rows and the last D."""
    columns: dict[str, quadl.Column] = {}
    print(seconds(lambda: columns.update(quadl.arrays(k, 1, stop))))
    print(len(columns["value"]), columns["D"][-1])


def sage(D: str, k: str) -> None:
    """Print the times of Sage's own function and of a first call of quadl's, which starts the child."""
    from sage.all import ZZ, quadratic_L_function__exact

    import quadl.sage

    d, weight, values = ZZ(D), ZZ(k), []
    print(seconds(lambda: values.append(quadratic_L_function__exact(1 - weight, d))),
          seconds(lambda: values.append(quadl.sage.L(d, weight))))
    if values[0] != values[1]:
        sys.exit(f"the values differ: {values}")


if __name__ == "__main__":
    tasks: dict[str, Callable[..., None]] = {"small": small, "many": many, "arrays": arrays, "sage": sage}
    tasks[sys.argv[1]](*sys.argv[2:])
