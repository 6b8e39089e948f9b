"""A correct RSA in plain Python, after RFC 8017. `score_interop.py` changes it, one token at a time."""

import hashlib
import math
import os
import secrets


def _is_prime(n):
    if math.gcd(n, 3 * 5 * 7 * 11 * 13 * 17 * 19 * 23) != 1:
        return False
    odd, twos = n - 1, 0
    while odd % 2 == 0:
        odd, twos = odd // 2, twos + 1
    for _ in range(16):
        x = pow(secrets.randbelow(n - 3) + 2, odd, n)
        if x != 1 and all(pow(x, 2**i, n) != n - 1 for i in range(twos)):
            return False
    return True


def _prime(bits):
    while True:
        p = secrets.randbits(bits) | 3 << bits - 2 | 1
        if _is_prime(p):
            return p


def keygen(bits):
    p, q, e = _prime(bits // 2), _prime(bits // 2), 65537
    totient = (p - 1) * (q - 1)
    if p == q or math.gcd(e, totient) != 1:
        return keygen(bits)
    return {"n": p * q, "e": e, "d": pow(e, -1, totient), "p": p, "q": q}


def encrypt_int(key, m):
    result, rest = 1, key.e
    while rest > 0:
        if rest % 2 == 1:
            result = result * m % key.n
        m, rest = m * m % key.n, rest // 2
    return result


def decrypt_int(key, c):
    mp, mq = pow(c, key.dp, key.p), pow(c, key.dq, key.q)
    return mq + (mp - mq) * key.qinv % key.p * key.q


def _size(key):
    return (key.bits + 7) // 8


def _apply(power, key, block):
    number = int.from_bytes(block, "big")
    if len(block) != _size(key) or number >= key.n:
        raise ValueError("not a block of this key")
    return power(key, number).to_bytes(_size(key), "big")


def _hash(data):
    return hashlib.sha256(data).digest()


def _masked(data, seed):
    mask = b"".join(_hash(seed + i.to_bytes(4, "big")) for i in range(len(data) // 32 + 1))
    return bytes(a ^ b for a, b in zip(data, mask))


def encrypt_pkcs1(key, message):
    room = _size(key) - len(message) - 3
    if room < 8:
        raise ValueError("the message is too long")
    filler = bytes(secrets.randbelow(255) + 1 for _ in range(room))
    return _apply(encrypt_int, key, bytes([0, 2]) + filler + bytes([0]) + message)


def decrypt_pkcs1(key, ciphertext):
    block = _apply(decrypt_int, key, ciphertext)
    end = block.index(0, 2)
    if block[0] != 0 or block[1] != 2 or end < 10:
        raise ValueError("bad padding")
    return block[end + 1 :]


def encrypt_oaep(key, message):
    room = _size(key) - len(message) - 66
    if room < 0:
        raise ValueError("the message is too long")
    seed = os.urandom(32)
    data = _masked(_hash(b"") + bytes(room) + bytes([1]) + message, seed)
    return _apply(encrypt_int, key, bytes([0]) + _masked(seed, data) + data)


def decrypt_oaep(key, ciphertext):
    block = _apply(decrypt_int, key, ciphertext)
    data = _masked(block[33:], _masked(block[1:33], block[33:]))
    rest = data[32:].lstrip(bytes([0]))
    if block[0] != 0 or data[:32] != _hash(b"") or rest[0] != 1:
        raise ValueError("bad padding")
    return rest[1:]


def _signed_block(key, message):
    info = bytes.fromhex("3031300d060960864801650304020105000420") + _hash(message)
    return bytes([0, 1]) + bytes([255]) * (_size(key) - len(info) - 3) + bytes([0]) + info


def sign_pkcs1(key, message):
    return _apply(decrypt_int, key, _signed_block(key, message))


def verify_pkcs1(key, message, signature):
    return _apply(encrypt_int, key, signature) == _signed_block(key, message)


def _pss_block(key, message, salt):
    size = (key.bits + 6) // 8
    h = _hash(bytes(8) + _hash(message) + salt)
    encoded = _masked(bytes(size - 66) + bytes([1]) + salt, h) + h + bytes([188])
    return (int.from_bytes(encoded, "big") % 2 ** (key.bits - 1)).to_bytes(_size(key), "big")


def sign_pss(key, message):
    return _apply(decrypt_int, key, _pss_block(key, message, os.urandom(32)))


def verify_pss(key, message, signature):
    block = _apply(encrypt_int, key, signature)
    encoded = block[-((key.bits + 6) // 8) :]
    salt = _masked(encoded[:-33], encoded[-33:-1])[-32:]
    return block == _pss_block(key, message, salt)
