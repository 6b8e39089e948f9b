// The awkward keys in Node's WebCrypto, which has no PKCS #1 v1.5 encryption.
import { readFileSync } from "node:fs";

const folder = process.argv[2];
const names = { "encrypt oaep": "RSA-OAEP", "sign pss": "RSA-PSS", "sign pkcs1": "RSASSA-PKCS1-v1_5" };

async function check({ key, operation, padding, message, output }) {
  const algorithm = { name: names[`${operation} ${padding}`], hash: "SHA-256", saltLength: 32 };
  if (!algorithm.name) return;
  const der = Buffer.from(readFileSync(`${folder}/${key}`, "utf8").replace(/-.*-/g, ""), "base64");
  const [privateUse, publicUse] = operation === "sign" ? ["sign", "verify"] : ["decrypt", "encrypt"];
  const secret = await crypto.subtle.importKey("pkcs8", der, algorithm, true, [privateUse]);
  const { kty, n, e } = await crypto.subtle.exportKey("jwk", secret);
  const open = await crypto.subtle.importKey("jwk", { kty, n, e }, algorithm, true, [publicUse]);
  const [plain, given] = [message, output].map((hex) => Buffer.from(hex, "hex"));
  const own = await crypto.subtle[operation](algorithm, operation === "sign" ? secret : open, plain);
  for (const block of [given, own]) {
    const holds =
      operation === "sign"
        ? await crypto.subtle.verify(algorithm, open, block, plain)
        : plain.equals(Buffer.from(await crypto.subtle.decrypt(algorithm, secret, block)));
    if (!holds) throw new Error("wrong result");
  }
}

console.log(`Node ${process.versions.node}, WebCrypto`);
for (const vector of JSON.parse(readFileSync(`${folder}/vectors.json`, "utf8")))
  await check(vector).catch((error) => console.log(`  ${vector.key}, ${vector.operation} ${vector.padding}: ${error}`));
