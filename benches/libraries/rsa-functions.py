import rsa


def public(key):
    return rsa.PublicKey.load_pkcs1(key.public_pkcs1_pem.encode())


def private(key):
    return rsa.PrivateKey.load_pkcs1(key.pkcs1_pem.encode())


keygen = lambda bits: rsa.newkeys(bits)[1].save_pkcs1()
encrypt_pkcs1 = lambda key, message: rsa.encrypt(message, public(key))
decrypt_pkcs1 = lambda key, ciphertext: rsa.decrypt(ciphertext, private(key))
sign_pkcs1 = lambda key, message: rsa.sign(message, private(key), "SHA-256")
verify_pkcs1 = lambda key, message, signature: bool(rsa.verify(message, signature, public(key)))
