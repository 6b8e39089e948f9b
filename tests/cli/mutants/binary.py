"""The extended binary gcd. Throughout, u = a·e + b·n and v = c·e + d·n."""


def halve(x, a, b, e, n):
    while x % 2 == 0:
        if a % 2 == 1 or b % 2 == 1:
            a, b = a + n, b - e
        x, a, b = x // 2, a // 2, b // 2
    return x, a, b


def invert(e, n):
    if e % 2 == 0 and n % 2 == 0:
        return "none"
    u, a, b, v, c, d = e, 1, 0, n, 0, 1
    while u != 0:
        u, a, b = halve(u, a, b, e, n)
        v, c, d = halve(v, c, d, e, n)
        if u >= v:
            u, a, b = u - v, a - c, b - d
        else:
            v, c, d = v - u, c - a, d - b
    if v != 1:
        return "none"
    while c < 0:
        c = c + n
    while c >= n:
        c = c - n
    return c
