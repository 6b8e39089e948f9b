"""OpenSSL, as the `cryptography` package bundles it. src/worker.rs describes the protocol."""

import sys
import time

from cryptography.hazmat.backends.openssl import backend
from cryptography.hazmat.primitives.asymmetric import rsa


def main() -> None:
    print(" ".join(backend.openssl_version_text().split()[:2]), flush=True)
    for request in sys.stdin:
        bits = int(request.split()[0])
        start = time.perf_counter()
        rsa.generate_private_key(65537, bits)
        print(time.perf_counter() - start, flush=True)


main()
