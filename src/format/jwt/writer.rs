//! Writing signed JSON Web Tokens, in the compact form of RFC 7515.

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use serde_json::Value;
use serde_json::value::RawValue;

use crate::error::{Error, Result};
use crate::format::json::{self, Members};
use crate::format::write::jwk;
use crate::format::{KeyFile, jwt};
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
    /// The key's own `kid`, which any other outranks.
    kept_kid: Option<String>,
    header: Option<String>,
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

    /// Adds the members of this JSON object to the header, such as `{"typ":"at+jwt"}`. It may replace
    /// `typ`. Signing fails if it repeats a name, contradicts the algorithm or a chosen `kid`, holds
    /// a private key, or has a `crit` or a `b64` that RFC 7515 or RFC 7797 forbids.
    #[must_use]
    pub fn header(mut self, json: &str) -> Self {
        self.header = Some(json.into());
        self
    }

    /// Takes the `alg` and the `kid` of a JWK, where no option here says otherwise.
    #[must_use]
    pub fn keeping(mut self, file: &KeyFile) -> Self {
        self.algorithm = self.algorithm.or(file.member("alg"));
        self.kept_kid = self.kept_kid.or(file.member("kid"));
        self
    }

    pub(crate) fn algorithm_name(&self) -> &str {
        self.algorithm.as_deref().unwrap_or("RS256")
    }

    /// The token. `claims` must be a JSON object. They are signed exactly as given, and nothing,
    /// such as an expiry time, is added.
    ///
    /// # Errors
    /// [`Error::Token`] if the algorithm is unknown, if the claims are not a JSON object, or if the
    /// [header](Self::header) is refused. [`Error::KeyTooSmall`] if the signature does not fit the key.
    pub fn sign(&self, key: &PrivateKey, claims: &str) -> Result<String> {
        let alg = self.algorithm_name();
        let (padding, hash) = jwt::scheme(alg).ok_or_else(|| {
            Error::Token(format!(
                "the algorithm \"{alg:.20}\" does not sign a token with RSA; choose from {}",
                jwt::ALGORITHMS.map(|(name, ..)| name).join(", ")
            ))
        })?;
        check_object("the claims", claims, r#"{"sub": "alice"}"#)?;
        let signed =
            [&self.header_for(key)?, claims].map(|part| URL_SAFE_NO_PAD.encode(part)).join(".");
        let signature = key.sign(padding, hash, signed.as_bytes())?;
        Ok(format!("{signed}.{}", URL_SAFE_NO_PAD.encode(signature)))
    }

    fn header_for(&self, key: &PrivateKey) -> Result<String> {
        let alg = self.algorithm_name();
        let kid = self.thumbprint.then(|| jwk::thumbprint(key.public_key())).or(self.kid.clone());
        let mut header = Members::default();
        header.set("alg", alg);
        header.set("typ", "JWT");
        if let Some(kid) = kid.as_ref().or(self.kept_kid.as_ref()) {
            header.set("kid", kid);
        }

        let added = self.header.as_deref().unwrap_or("{}");
        check_object("the header", added, r#"{"typ": "at+jwt"}"#)?;
        if let Some(name) = json::repeated_name(added) {
            return Err(Error::Token(format!(
                "the header has \"{name:.40}\" twice; give each name once"
            )));
        }
        let members = json::object(added)
            .ok_or_else(|| Error::Token("a name in the header is not Unicode text".into()))?;
        for (name, value) in members {
            let chosen = [("alg", Some(alg)), ("kid", kid.as_deref())]
                .into_iter()
                .find(|(own, _)| *own == name);
            if let Some((_, Some(chosen))) = chosen
                && json::string(value).is_none_or(|value| *value != chosen)
            {
                return Err(Error::Token(format!(
                    "the header's \"{name}\" is {value:.40}, but the token's is \"{chosen:.60}\"; leave it \
                     out of the header, or choose the same {name} for the token"
                )));
            }
            header.set_json(&name, value.into());
        }
        let members = header.iter().map(|(name, json)| format!("{}:{json}", Value::from(name)));
        let header = format!("{{{}}}", Vec::from_iter(members).join(","));
        jwt::header::check(&header, key).map(|()| header)
    }
}

fn check_object(what: &str, json: &str, example: &str) -> Result<()> {
    let fault = match serde_json::from_str::<&RawValue>(json) {
        Ok(value) if value.get().starts_with('{') => return Ok(()),
        Ok(_) => "JSON of another kind".into(),
        Err(error) => format!("not JSON ({error})"),
    };
    Err(Error::Token(format!(
        "{what} must be a JSON object, such as {example}, but this is {fault}"
    )))
}
