"""Euclid's algorithm, on a long division that guesses each 32-bit digit of the quotient."""


def divide(a, b):
    shift = -b.bit_length() % 32
    a, b = a << shift, b << shift
    top = b.bit_length() - 32
    quotient = 0
    place = (a.bit_length() - b.bit_length()) // 32 * 32
    while place >= 0:
        digit = min((a >> (top + place)) // (b >> top), 0xFFFFFFFF)
        a = a - (digit * b << place)
        for _ in range(2):  # The guess is too large by 2 at most.
            if a < 0:
                digit, a = digit - 1, a + (b << place)
        quotient = (quotient << 32) + digit
        place = place - 32
    return quotient, a >> shift


def invert(e, n):
    g, u, i, v = n, e, 0, 1
    while u != 0:
        q, rest = divide(g, u)
        g, u, i, v = u, rest, v, i - q * v
    if g != 1:
        return "none"
    return i + n if i < 0 else i
