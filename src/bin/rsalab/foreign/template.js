// Your RSA code, for rsalab to test:  rsalab interop THIS_FILE.js
//
// Fill in the functions that you have. One that returns nothing is left out, and any may be async.
// To refuse an input, throw an error. What you print is shown beside a case that fails.
// In an ES module, which is a file that uses `import`, write `export` before each function.
//
// key.n, key.e, key.d, key.p, key.q, key.dp, key.dq and key.qinv are BigInts. key.bits is a Number.
// key.pem (PKCS #8), key.public_pem, key.pkcs1_pem and key.public_pkcs1_pem are strings.
// Messages, ciphertexts and signatures are Buffers. Use SHA-1, SHA-256, SHA-384 or SHA-512.

// Return a PEM private key, or { n, e, d, p, q }, where n has this many bits.
function keygen(bits) {}

// Textbook RSA. Return the BigInt m^e mod n.
function encrypt_int(key, m) {}

// Textbook RSA. Return the BigInt c^d mod n.
function decrypt_int(key, c) {}

// PKCS #1 v1.5. Return the ciphertext, with as many bytes as n.
function encrypt_pkcs1(key, message) {}

// PKCS #1 v1.5. Return the message.
function decrypt_pkcs1(key, ciphertext) {}

// OAEP, with an empty label. Return the ciphertext, with as many bytes as n.
function encrypt_oaep(key, message) {}

// OAEP, with an empty label. Return the message.
function decrypt_oaep(key, ciphertext) {}

// PKCS #1 v1.5. Hash the message, and return the signature, with as many bytes as n.
function sign_pkcs1(key, message) {}

// PKCS #1 v1.5. Return true or false.
function verify_pkcs1(key, message, signature) {}

// PSS. Hash the message, and return the signature, with as many bytes as n.
function sign_pss(key, message) {}

// PSS. Return true or false.
function verify_pss(key, message, signature) {}
