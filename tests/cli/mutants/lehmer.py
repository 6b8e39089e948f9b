"""Lehmer's method: Euclid's algorithm on the leading 32 bits, for as long as that is sure to be right."""


def invert(e, n):
    g, u, i, v = n, e, 0, 1
    while u != 0:
        shift = max(g.bit_length() - 32, 0)
        x, y, a, b, c, d = g >> shift, u >> shift, 1, 0, 0, 1
        while y + c != 0 and y + d != 0:
            q = (x + a) // (y + c)
            if q != (x + b) // (y + d):
                break
            x, y, a, b, c, d = y, x - q * y, c, d, a - q * c, b - q * d
        if b == 0:
            a, b, c, d = 0, 1, 1, 0 - g // u
        g, u, i, v = a * g + b * u, c * g + d * u, a * i + b * v, c * i + d * v
    if g != 1:
        return "none"
    return i + n if i < 0 else i
