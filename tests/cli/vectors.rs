//! C2SP's det-keygen vectors.

use base64::prelude::{BASE64_STANDARD, Engine};
use serde_json::Value;

use crate::sandbox::{Sandbox, repository};

#[test]
#[ignore = "needs ../shared/vectors"]
fn det_keygen_with_every_backend_that_can_finish() {
    let s = Sandbox::empty();
    let vectors: Vec<Value> = serde_json::from_slice(
        &std::fs::read(repository("../shared/vectors/det-keygen.json")).unwrap(),
    )
    .unwrap();
    assert_eq!(vectors.len(), 11);
    for vector in vectors {
        let [seed, expected] = ["seed", "private_key_pkcs8"]
            .map(|name| BASE64_STANDARD.decode(vector[name].as_str().unwrap()).unwrap());
        let keygen = format!(
            "rsalab keygen --der -e 65537 --bits {} --seed-hex {}",
            vector["bits"],
            hex::encode(seed)
        );
        for backend in rsalab::inverse::backends()
            .iter()
            .map(|backend| backend.name())
            .filter(|&name| name != "naive")
        {
            assert!(
                s.ok(&format!("{keygen} --backend {backend}")).bytes() == expected,
                "{keygen} --backend {backend}"
            );
        }
    }
}
