"""A backend as a command: rsalab check --backend euclid --plugin 'python3 examples/plugin.py'"""

import sys


def invert(e: int, n: int) -> str:
    """Extended Euclid. Throughout, g ≡ i·e and u ≡ v·e (mod n)."""
    g, u, i, v, steps = n, e, 0, 1, 0
    while u:
        q = g // u
        g, u, i, v, steps = u, g - q * u, v, i - q * v, steps + 1
    return f"{i % n} {steps}" if g == 1 else "none"


def main() -> None:
    # By default Python refuses numbers of more than 4300 digits, which is about 14,000 bits.
    if hasattr(sys, "set_int_max_str_digits"):
        sys.set_int_max_str_digits(0)
    for line in sys.stdin:
        e, n = map(int, line.split())
        print(invert(e, n), flush=True)


main()
