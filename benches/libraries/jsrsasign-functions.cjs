// Release 11 removed RSA encryption, so only signatures are tested.
const { KEYUTIL, KJUR } = require("jsrsasign");

function start(alg, pem, message) {
  const signature = new KJUR.crypto.Signature({ alg });
  signature.init(pem);
  signature.updateHex(message.toString("hex"));
  return signature;
}

exports.keygen = (bits) => KEYUTIL.getPEM(KEYUTIL.generateKeypair("RSA", bits).prvKeyObj, "PKCS8PRV");
for (const [name, alg] of [["pkcs1", "SHA256withRSA"], ["pss", "SHA256withRSAandMGF1"]]) {
  exports[`sign_${name}`] = (key, message) => Buffer.from(start(alg, key.pem, message).sign(), "hex");
  exports[`verify_${name}`] = (key, message, signature) => Boolean(start(alg, key.public_pem, message).verify(signature.toString("hex")));
}
