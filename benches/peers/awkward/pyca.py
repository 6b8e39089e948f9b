"""The awkward keys in Python's `cryptography`."""

import json
import sys
from pathlib import Path

import cryptography
from cryptography.hazmat.primitives.asymmetric.padding import MGF1, OAEP, PSS, PKCS1v15
from cryptography.hazmat.primitives.hashes import SHA256
from cryptography.hazmat.primitives.serialization import load_pem_private_key

FOLDER = Path(sys.argv[1])
PADDINGS = {"oaep": OAEP(MGF1(SHA256()), SHA256(), None), "pss": PSS(MGF1(SHA256()), 32), "pkcs1": PKCS1v15()}


def check(vector):
    key = load_pem_private_key((FOLDER / vector["key"]).read_bytes(), None)
    message, given = bytes.fromhex(vector["message"]), bytes.fromhex(vector["output"])
    padding = PADDINGS[vector["padding"]]
    if vector["operation"] == "sign":
        for signature in [given, key.sign(message, padding, SHA256())]:
            key.public_key().verify(signature, message, padding, SHA256())
    else:
        for ciphertext in [given, key.public_key().encrypt(message, padding)]:
            assert key.decrypt(ciphertext, padding) == message, "wrong result"


print(f"cryptography {cryptography.__version__}")
for vector in json.loads((FOLDER / "vectors.json").read_text()):
    try:
        check(vector)
    except Exception as error:
        print(f"  {vector['key']}, {vector['operation']} {vector['padding']}: {error!r}")
