# Python's pow(e, -1, n) as a backend that times itself. From the top of the repository:
#   rsalab check --backend python --plugin 'python=python3 examples/plugins/python.py'

import os
import sys
from time import perf_counter_ns

# One inversion is too quick for the clock. So, when times are wanted, double the work until it is long enough.
ENOUGH = 50_000 if "RSALAB_TIMING" in os.environ else 0


def answer(e: int, n: int, repeats: int = 1) -> str:
    start = perf_counter_ns()
    try:
        for _ in range(repeats):
            d = pow(e, -1, n)
    except ValueError:
        return "none"
    took = perf_counter_ns() - start
    return f"{d} ns={took / repeats:.1f}" if took >= ENOUGH else answer(e, n, 2 * repeats)


for line in sys.stdin:
    print(answer(*map(int, line.split())), flush=True)
