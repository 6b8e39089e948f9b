//! Writing signed JSON Web Tokens, in the compact form of RFC 7515.

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use serde_json::json;
use serde_json::value::RawValue;

use super::write::jwk;
use super::{KeyFile, jwt};
use crate::error::{Error, Result};
use crate::key::PrivateKey;

/// Options for signing a token. The default is RS256, with no `kid`.
///
/// ```
/// use rsalab::format::JwtWriter;
///
/// let writer = JwtWriter::new().algorithm("PS256").kid("test-1");
/// let token = writer.sign(rsalab::demo::key(), r#"{"sub":"alice"}"#)?;
/// assert_eq!(token.split('.').nth(1), Some("eyJzdWIiOiJhbGljZSJ9"));
/// # Ok::<(), rsalab::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct JwtWriter {
    algorithm: Option<String>,
    kid: Option<String>,
    thumbprint: bool,
}

impl JwtWriter {
    /// The default options.
    pub fn new() -> Self {
        Self::default()
    }

    /// One of `RS256`, `RS384`, `RS512`, `PS256`, `PS384` and `PS512`.
    #[must_use]
    pub fn algorithm(mut self, algorithm: &str) -> Self {
        self.algorithm = Some(algorithm.into());
        self
    }

    /// The name of the key, which a verifier looks for in its key set.
    #[must_use]
    pub fn kid(mut self, kid: &str) -> Self {
        self.kid = Some(kid.into());
        self
    }

    /// Makes the `kid` the key's RFC 7638 thumbprint.
    #[must_use]
    pub fn thumbprint(mut self) -> Self {
        self.thumbprint = true;
        self
    }

    /// Takes the `alg` and the `kid` of a JWK, where no option here says otherwise.
    #[must_use]
    pub fn keeping(mut self, file: &KeyFile) -> Self {
        self.algorithm = self.algorithm.or(file.member("alg"));
        self.kid = self.kid.or(file.member("kid"));
        self
    }

    pub(crate) fn algorithm_name(&self) -> &str {
        self.algorithm.as_deref().unwrap_or("RS256")
    }

    /// The token. `claims` must be a JSON object. They are signed exactly as given, and nothing,
    /// such as an expiry time, is added.
    pub fn sign(&self, key: &PrivateKey, claims: &str) -> Result<String> {
        let alg = self.algorithm_name();
        let (padding, hash) = jwt::scheme(alg).ok_or_else(|| {
            Error::Token(format!(
                "the algorithm \"{alg:.20}\" does not sign a token with RSA; choose from {}",
                jwt::ALGORITHMS.map(|(name, ..)| name).join(", ")
            ))
        })?;
        let fault = match serde_json::from_str::<&RawValue>(claims) {
            Ok(value) if value.get().starts_with('{') => None,
            Ok(_) => Some("these are JSON of another kind".into()),
            Err(error) => Some(format!("these are not JSON ({error})")),
        };
        if let Some(fault) = fault {
            return Err(Error::Token(format!(
                "the claims must be a JSON object, such as {{\"sub\": \"alice\"}}, but {fault}"
            )));
        }
        let mut header = json!({ "alg": alg, "typ": "JWT" });
        let thumbprint = self.thumbprint.then(|| jwk::thumbprint(key.public_key()));
        if let Some(kid) = thumbprint.or(self.kid.clone()) {
            header["kid"] = kid.into();
        }
        let signed =
            [&header.to_string(), claims].map(|part| URL_SAFE_NO_PAD.encode(part)).join(".");
        let signature = key.sign(padding, hash, signed.as_bytes())?;
        Ok(format!("{signed}.{}", URL_SAFE_NO_PAD.encode(signature)))
    }
}
