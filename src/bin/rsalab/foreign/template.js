// Your RSA program, for rsalab to test:  rsalab interop THIS_FILE.js
//
// Paste your program above these three functions, and make them call it. Any of them may be async.
// To refuse an input, throw an error. What you print is shown beside a case that fails.
// In an ES module, which is a file that uses `import`, write `export` before each function.

// Return a new key, of any size and in any form, such as [[e, n], [d, n]].
function keygen() {}

// Return the ciphertext, in any form. `key` is what keygen returned, and `text` is a string.
function encrypt_text(key, text) {}

// Return the string again.
function decrypt_text(key, ciphertext) {}

// A library can also be tested against rsalab's own RSA. For that, write any of the functions below.
//
// Their `key` comes from rsalab. key.n, key.e, key.d, key.p, key.q, key.dp, key.dq and key.qinv are BigInts,
// and key.bits is a Number. key.pem (PKCS #8), key.public_pem, key.pkcs1_pem and key.public_pkcs1_pem are strings.
// Messages, ciphertexts and signatures are Buffers. A ciphertext or a signature has as many bytes as n.
//
// function keygen(bits)                           a key whose n has this many bits, in place of keygen()
// function encrypt_int(key, m)                    textbook RSA: the BigInt m^e mod n
// function decrypt_int(key, c)                    textbook RSA: the BigInt c^d mod n
// function encrypt_pkcs1(key, message)            PKCS #1 v1.5: the ciphertext
// function decrypt_pkcs1(key, ciphertext)         PKCS #1 v1.5: the message
// function encrypt_oaep(key, message)             OAEP with an empty label: the ciphertext
// function decrypt_oaep(key, ciphertext)          OAEP with an empty label: the message
// function sign_pkcs1(key, message)               PKCS #1 v1.5: hash the message, and return the signature
// function verify_pkcs1(key, message, signature)  PKCS #1 v1.5: true or false
// function sign_pss(key, message)                 PSS: hash the message, and return the signature
// function verify_pss(key, message, signature)    PSS: true or false
