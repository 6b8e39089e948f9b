"""Your RSA code, for rsalab to test:  rsalab interop THIS_FILE.py

Fill in the functions that you have. One that returns nothing is left out.
To refuse an input, raise an exception. What you print is shown beside a case that fails.

key.n, key.e, key.d, key.p, key.q, key.dp, key.dq, key.qinv and key.bits are ints.
key.pem (PKCS #8), key.public_pem, key.pkcs1_pem and key.public_pkcs1_pem are strings.
Messages, ciphertexts and signatures are bytes. Use SHA-1, SHA-256, SHA-384 or SHA-512.
"""


def keygen(bits):
    """Return a PEM private key, or {"n": n, "e": e, "d": d, "p": p, "q": q}, where n has this many bits."""


def encrypt_int(key, m):
    """Textbook RSA. Return the int m^e mod n."""


def decrypt_int(key, c):
    """Textbook RSA. Return the int c^d mod n."""


def encrypt_pkcs1(key, message):
    """PKCS #1 v1.5. Return the ciphertext, with as many bytes as n."""


def decrypt_pkcs1(key, ciphertext):
    """PKCS #1 v1.5. Return the message."""


def encrypt_oaep(key, message):
    """OAEP, with an empty label. Return the ciphertext, with as many bytes as n."""


def decrypt_oaep(key, ciphertext):
    """OAEP, with an empty label. Return the message."""


def sign_pkcs1(key, message):
    """PKCS #1 v1.5. Hash the message, and return the signature, with as many bytes as n."""


def verify_pkcs1(key, message, signature):
    """PKCS #1 v1.5. Return True or False."""


def sign_pss(key, message):
    """PSS. Hash the message, and return the signature, with as many bytes as n."""


def verify_pss(key, message, signature):
    """PSS. Return True or False."""
