"""Python's `cryptography` package:  rsalab interop examples/interop/pyca.py"""

from functools import cache

from cryptography.hazmat.primitives import serialization
from cryptography.hazmat.primitives.asymmetric import rsa
from cryptography.hazmat.primitives.asymmetric.padding import MGF1, OAEP, PSS, PKCS1v15
from cryptography.hazmat.primitives.hashes import SHA256

OAEP_SHA256 = OAEP(MGF1(SHA256()), SHA256(), None)
PSS_SHA256 = PSS(MGF1(SHA256()), 32)


# Loading a private key tests its primes, which takes far longer than using it.
@cache
def private(pem):
    return serialization.load_pem_private_key(pem.encode(), None)


def public(key):
    return serialization.load_pem_public_key(key.public_pem.encode())


def keygen(bits):
    pem, pkcs8 = serialization.Encoding.PEM, serialization.PrivateFormat.PKCS8
    return rsa.generate_private_key(65537, bits).private_bytes(pem, pkcs8, serialization.NoEncryption())


def encrypt_pkcs1(key, message):
    return public(key).encrypt(message, PKCS1v15())


def decrypt_pkcs1(key, ciphertext):
    return private(key.pem).decrypt(ciphertext, PKCS1v15())


def encrypt_oaep(key, message):
    return public(key).encrypt(message, OAEP_SHA256)


def decrypt_oaep(key, ciphertext):
    return private(key.pem).decrypt(ciphertext, OAEP_SHA256)


def sign_pkcs1(key, message):
    return private(key.pem).sign(message, PKCS1v15(), SHA256())


def sign_pss(key, message):
    return private(key.pem).sign(message, PSS_SHA256, SHA256())


# `verify` raises an exception for a bad signature, and returns nothing for a good one.
def verify_pkcs1(key, message, signature):
    public(key).verify(signature, message, PKCS1v15(), SHA256())
    return True


def verify_pss(key, message, signature):
    public(key).verify(signature, message, PSS_SHA256, SHA256())
    return True
