from Crypto.Cipher import PKCS1_OAEP, PKCS1_v1_5
from Crypto.Hash import SHA256
from Crypto.PublicKey import RSA
from Crypto.Signature import pkcs1_15, pss

public = lambda key: RSA.import_key(key.public_pem)
private = lambda key: RSA.import_key(key.pem)

keygen = lambda bits: RSA.generate(bits).export_key()
encrypt_pkcs1 = lambda key, message: PKCS1_v1_5.new(public(key)).encrypt(message)
decrypt_pkcs1 = lambda key, ciphertext: PKCS1_v1_5.new(private(key)).decrypt(ciphertext, b"bad padding")
encrypt_oaep = lambda key, message: PKCS1_OAEP.new(public(key)).encrypt(message)
decrypt_oaep = lambda key, ciphertext: PKCS1_OAEP.new(private(key)).decrypt(ciphertext)
sign_pkcs1 = lambda key, message: pkcs1_15.new(private(key)).sign(SHA256.new(message))
verify_pkcs1 = lambda key, message, signature: not pkcs1_15.new(public(key)).verify(SHA256.new(message), signature)
sign_pss = lambda key, message: pss.new(private(key)).sign(SHA256.new(message))
verify_pss = lambda key, message, signature: not pss.new(public(key)).verify(SHA256.new(message), signature)
