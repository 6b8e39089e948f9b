"""The paper's method as a backend: rsalab compare --backend plugin --plugin examples/fraction.py:inverse"""

from math import gcd


def inverse(e, n):
    """The d with e·d mod n = 1, or None. The paper's fractions are s_f = s/e and d_f = f/e."""
    if gcd(e, n) != 1:
        return None
    s, f = (n + 1) % e, n % e
    if s == 0:
        return (n + 1) // e
    i = 1
    while (i * e - s) % f != 0:
        i += 1
    r = (i * e - s) // f
    return (n * (r + 1) + 1) // e
