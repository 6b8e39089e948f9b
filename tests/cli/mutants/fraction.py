"""The paper's Fraction-Integer method, in integers. It is a search that never answers `skip`."""


def invert(e, n):
    s, f = (n + 1) % e, n % e
    if s == 0:
        return (n + 1) // e
    i = 1
    while i <= f:
        if (i * e - s) % f == 0:
            r = (i * e - s) // f
            return (n * (r + 1) + 1) // e
        i = i + 1
    return "none"
