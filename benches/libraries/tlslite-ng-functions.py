from tlslite.utils.python_rsakey import Python_RSAKey

load = lambda key: Python_RSAKey(key.n, key.e, key.d, key.p, key.q, key.dp, key.dq, key.qinv)


def keygen(bits):
    key = Python_RSAKey.generate(bits)
    return {name: getattr(key, name) for name in "nedpq"}


def decrypt_pkcs1(key, ciphertext):
    message = load(key).decrypt(bytearray(ciphertext))
    if message is None:
        raise ValueError("not a ciphertext")
    return message


encrypt_pkcs1 = lambda key, message: load(key).encrypt(bytearray(message))
sign_pkcs1 = lambda key, message: load(key).hashAndSign(message, "pkcs1", "sha256")
verify_pkcs1 = lambda key, message, signature: load(key).hashAndVerify(signature, message, "pkcs1", "sha256")
sign_pss = lambda key, message: load(key).hashAndSign(message, "pss", "sha256", 32)
verify_pss = lambda key, message, signature: load(key).hashAndVerify(signature, message, "pss", "sha256", 32)
