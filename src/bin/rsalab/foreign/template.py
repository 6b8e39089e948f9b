"""Your RSA program, for rsalab to test:  rsalab interop THIS_FILE.py

Paste your program above these three functions, and make them call it.
To refuse an input, raise an exception. What you print is shown beside a case that fails.
"""


def keygen():
    """Return a new key, of any size and in any form, such as ((e, n), (d, n))."""


def encrypt_text(key, text):
    """Return the ciphertext, in any form. `key` is what keygen returned, and `text` is a str."""


def decrypt_text(key, ciphertext):
    """Return the str again."""


# A library can also be tested against rsalab's own RSA. For that, write any of the functions below.
#
# Their `key` comes from rsalab. key.n, key.e, key.d, key.p, key.q, key.dp, key.dq, key.qinv and key.bits
# are ints. key.pem (PKCS #8), key.public_pem, key.pkcs1_pem and key.public_pkcs1_pem are strs.
# Messages, ciphertexts and signatures are bytes. A ciphertext or a signature has as many bytes as n.
#
# def keygen(bits):                           a key whose n has this many bits, in place of keygen()
# def encrypt_int(key, m):                    textbook RSA: the int m^e mod n
# def decrypt_int(key, c):                    textbook RSA: the int c^d mod n
# def encrypt_pkcs1(key, message):            PKCS #1 v1.5: the ciphertext
# def decrypt_pkcs1(key, ciphertext):         PKCS #1 v1.5: the message
# def encrypt_oaep(key, message):             OAEP with an empty label: the ciphertext
# def decrypt_oaep(key, ciphertext):          OAEP with an empty label: the message
# def sign_pkcs1(key, message):               PKCS #1 v1.5: hash the message, and return the signature
# def verify_pkcs1(key, message, signature):  PKCS #1 v1.5: True or False
# def sign_pss(key, message):                 PSS: hash the message, and return the signature
# def verify_pss(key, message, signature):    PSS: True or False
