// Node's `crypto` module:  rsalab interop examples/interop/node.cjs
const crypto = require("node:crypto");

const pkcs1 = { padding: crypto.constants.RSA_PKCS1_PADDING };
const oaep = { padding: crypto.constants.RSA_PKCS1_OAEP_PADDING, oaepHash: "sha256" };
const pss = { padding: crypto.constants.RSA_PKCS1_PSS_PADDING, saltLength: 32 };

module.exports = {
  keygen: (bits) =>
    crypto.generateKeyPairSync("rsa", { modulusLength: bits }).privateKey.export({ type: "pkcs8", format: "pem" }),
  encrypt_pkcs1: (key, message) => crypto.publicEncrypt({ key: key.public_pem, ...pkcs1 }, message),
  decrypt_pkcs1(key, ciphertext) {
    try {
      return crypto.privateDecrypt({ key: key.pem, ...pkcs1 }, ciphertext);
    } catch (error) {
      // Node turns this padding off if its OpenSSL is older than 3.2. The case is then left out.
      if (error.code !== "ERR_INVALID_ARG_VALUE") throw error;
    }
  },
  encrypt_oaep: (key, message) => crypto.publicEncrypt({ key: key.public_pem, ...oaep }, message),
  decrypt_oaep: (key, ciphertext) => crypto.privateDecrypt({ key: key.pem, ...oaep }, ciphertext),
  sign_pkcs1: (key, message) => crypto.sign("sha256", message, key.pem),
  verify_pkcs1: (key, message, signature) => crypto.verify("sha256", message, key.public_pem, signature),
  sign_pss: (key, message) => crypto.sign("sha256", message, { key: key.pem, ...pss }),
  verify_pss: (key, message, signature) => crypto.verify("sha256", message, { key: key.public_pem, ...pss }, signature),
};
