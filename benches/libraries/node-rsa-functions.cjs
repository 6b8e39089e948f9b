const library = require("node-rsa");
const NodeRSA = library.NodeRSA ?? library.default ?? library;

// "browser" chooses the library's own arithmetic. Otherwise it calls Node's `crypto`.
const load = (pem, encryptionScheme, signingScheme) => new NodeRSA(pem, undefined, { environment: "browser", encryptionScheme, signingScheme });

exports.keygen = (bits) => new NodeRSA({ b: bits }).exportKey("pkcs1-private-pem");
for (const [name, scheme] of [["pkcs1", "pkcs1"], ["oaep", "pkcs1_oaep"]]) {
  exports[`encrypt_${name}`] = (key, message) => load(key.public_pem, scheme).encrypt(message);
  exports[`decrypt_${name}`] = (key, ciphertext) => load(key.pkcs1_pem, scheme).decrypt(ciphertext);
}
for (const name of ["pkcs1", "pss"]) {
  exports[`sign_${name}`] = (key, message) => load(key.pkcs1_pem, "pkcs1", `${name}-sha256`).sign(message);
  exports[`verify_${name}`] = (key, message, signature) => load(key.public_pem, "pkcs1", `${name}-sha256`).verify(message, signature);
}
