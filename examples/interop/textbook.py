"""A first RSA program, with one usual bug:  rsalab interop examples/interop/textbook.py"""

import math
import random

PRIMES = [x for x in range(400, 600) if all(x % k for k in range(2, x))]


def keygen():
    p, q = random.choice(PRIMES), random.choice(PRIMES)  # The bug: p may equal q.
    phi = (p - 1) * (q - 1)
    e = 3
    while math.gcd(e, phi) != 1:
        e += 2
    return (e, p * q), (pow(e, -1, phi), p * q)


def encrypt_text(key, text):
    e, n = key[0]
    return [pow(ord(character), e, n) for character in text]


def decrypt_text(key, ciphertext):
    d, n = key[1]
    return "".join(chr(pow(number, d, n)) for number in ciphertext)
