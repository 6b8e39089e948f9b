// WebCrypto, which has no PKCS #1 v1.5 encryption:  rsalab interop examples/interop/webcrypto.mjs
import { subtle } from "node:crypto";

const oaep = { name: "RSA-OAEP", hash: "SHA-256" };
const pkcs1 = { name: "RSASSA-PKCS1-v1_5", hash: "SHA-256" };
const pss = { name: "RSA-PSS", hash: "SHA-256", saltLength: 32 };

async function run(operation, algorithm, key, ...inputs) {
  const isPrivate = operation === "decrypt" || operation === "sign";
  const der = Buffer.from((isPrivate ? key.pem : key.public_pem).replace(/-.*-/g, ""), "base64");
  const imported = await subtle.importKey(isPrivate ? "pkcs8" : "spki", der, algorithm, false, [operation]);
  return subtle[operation](algorithm, imported, ...inputs);
}

export async function keygen(bits) {
  const options = { ...pss, modulusLength: bits, publicExponent: new Uint8Array([1, 0, 1]) };
  const { privateKey } = await subtle.generateKey(options, true, ["sign"]);
  const jwk = await subtle.exportKey("jwk", privateKey);
  const number = (name) => [name, BigInt(`0x${Buffer.from(jwk[name], "base64url").toString("hex")}`)];
  return Object.fromEntries(["n", "e", "d", "p", "q"].map(number));
}

export const encrypt_oaep = (key, message) => run("encrypt", oaep, key, message);
export const decrypt_oaep = (key, ciphertext) => run("decrypt", oaep, key, ciphertext);
export const sign_pkcs1 = (key, message) => run("sign", pkcs1, key, message);
export const verify_pkcs1 = (key, message, signature) => run("verify", pkcs1, key, signature, message);
export const sign_pss = (key, message) => run("sign", pss, key, message);
export const verify_pss = (key, message, signature) => run("verify", pss, key, signature, message);
