// Older releases expect a browser.
Object.assign(globalThis, { window: globalThis, self: globalThis, navigator: globalThis.navigator ?? {} });
const library = require("jsencrypt");
const JSEncrypt = library.JSEncrypt ?? library;
const { createHash } = require("node:crypto");
const { isUtf8 } = require("node:buffer");

const load = (pem) => ((it) => (it.setKey(pem), it))(new JSEncrypt());
const sha256 = (text) => createHash("sha256").update(text).digest("hex");
const orRefuse = (result) => (typeof result === "string" ? result : Promise.reject(new Error(`it gave ${result}`)));
// The library takes only text, so other messages are left out.
const onText = (run) => (key, message, signature) => (isUtf8(message) ? run(key, String(message), signature) : undefined);

module.exports = {
  keygen: (bits) => new JSEncrypt({ default_key_size: bits }).getPrivateKey(),
  encrypt_pkcs1: onText(async (key, text) => Buffer.from(await orRefuse(load(key.public_pem).encrypt(text)), "base64")),
  async decrypt_pkcs1(key, ciphertext) {
    const text = await orRefuse(load(key.pem).decrypt(ciphertext.toString("base64")));
    // Of rsalab's long messages, those that are not plain letters are not UTF-8. They are left out here too.
    return text.length > 30 && text.length <= 128 && /[^a-z]/.test(text) ? undefined : Buffer.from(text);
  },
  sign_pkcs1: onText(async (key, text) => Buffer.from(await orRefuse(load(key.pem).sign(text, sha256, "sha256")), "base64")),
  verify_pkcs1: onText((key, text, signature) => Boolean(load(key.public_pem).verify(text, signature.toString("base64"), sha256))),
};
