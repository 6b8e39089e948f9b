//! How a test was run. An export has this, so that its reader can run the test again.

use serde_json::{Map, Value, json};

use crate::error::Result;
use crate::prime::Seed;

#[derive(Clone)]
pub enum SeedSource {
    Text(String),
    Hex(String),
}

impl SeedSource {
    /// A seed that is short enough to type.
    pub fn random() -> Result<Self> {
        Ok(Self::Text(Seed::random_text()?))
    }

    pub fn seed(&self) -> Result<Seed> {
        match self {
            Self::Text(text) => Ok(Seed::from_text(text)),
            Self::Hex(digits) => Seed::from_bytes(&hex::decode(digits).unwrap_or_default()),
        }
    }
}

#[derive(Default)]
pub struct Setup {
    /// `None` if the key came from a file.
    pub seed: Option<SeedSource>,
    pub max_steps: Option<u64>,
    pub plugins: Vec<PluginSetup>,
}

pub struct PluginSetup {
    pub name: String,
    /// Its function or its command.
    pub source: String,
    /// The name of Euclid's algorithm in its language, if it is a function.
    pub euclid: Option<String>,
    /// The time that its pipe costs, if that was measured.
    pub pipe_ns: Option<f64>,
}

fn platform() -> String {
    format!("{} {}", std::env::consts::ARCH, std::env::consts::OS).trim().to_owned()
}

fn build() -> &'static str {
    if cfg!(debug_assertions) { "debug" } else { "release" }
}

impl Setup {
    /// Adds the fields `seed`, `seed_hex` and `setup` to an export.
    pub(super) fn add_to(&self, export: &mut Value) {
        let (text, digits) = match &self.seed {
            Some(SeedSource::Text(text)) => (Some(text), None),
            Some(SeedSource::Hex(digits)) => (None, Some(digits)),
            None => (None, None),
        };
        let plugins = self.plugins.iter().map(|plugin| (plugin.name.clone(), json!(plugin.source)));
        export["seed"] = json!(text);
        export["seed_hex"] = json!(digits);
        export["setup"] = json!({
            "version": env!("CARGO_PKG_VERSION"),
            "build": build(),
            "platform": platform(),
            "kernel": crate::kernel().ok(),
            "max_steps": self.max_steps,
            "plugins": Map::from_iter(plugins),
        });
    }

    pub(super) fn describe(&self) -> String {
        let version = env!("CARGO_PKG_VERSION");
        let kernel = crate::kernel().unwrap_or("unknown");
        let mut text = format!(
            "Run with rsalab {version} ({} build) on {}, with the {kernel} kernel.",
            build(),
            platform()
        );
        match &self.seed {
            Some(SeedSource::Text(seed)) => text += &format!(" The seed is \"{seed}\"."),
            Some(SeedSource::Hex(digits)) => text += &format!(" The seed is {digits}, in hex."),
            None => {}
        }
        if let Some(steps) = self.max_steps {
            text += &format!(" A search may take {steps} steps.");
        }
        for PluginSetup { name, source, .. } in &self.plugins {
            text += &format!(" The backend {name} is {source}.");
        }
        text
    }
}
