const { pki, md, mgf, pss } = require("node-forge");

const [text, bytes] = [(it) => it.toString("binary"), (it) => Buffer.from(it, "binary")];
const [publicKey, privateKey] = [(key) => pki.publicKeyFromPem(key.public_pem), (key) => pki.privateKeyFromPem(key.pem)];
const hash = (message) => md.sha256.create().update(text(message));

exports.keygen = (bits) => pki.privateKeyToPem(pki.rsa.generateKeyPair(bits).privateKey);
for (const [name, scheme] of [["pkcs1", "RSAES-PKCS1-V1_5"], ["oaep", "RSA-OAEP"]]) {
  exports[`encrypt_${name}`] = (key, message) => bytes(publicKey(key).encrypt(text(message), scheme));
  exports[`decrypt_${name}`] = (key, ciphertext) => bytes(privateKey(key).decrypt(text(ciphertext), scheme));
}
const withPss = () => pss.create(md.sha256.create(), mgf.mgf1.create(md.sha256.create()), 32);
for (const [name, scheme] of [["pkcs1", () => undefined], ["pss", withPss]]) {
  exports[`sign_${name}`] = (key, message) => bytes(privateKey(key).sign(hash(message), scheme()));
  exports[`verify_${name}`] = (key, message, signature) => publicKey(key).verify(hash(message).digest().bytes(), text(signature), scheme());
}
