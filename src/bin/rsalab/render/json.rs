//! JSON that is safe to show on a terminal.

use crate::io::terminal::is_safe;

/// JSON itself escapes only the ASCII controls. The other unsafe characters can occur only
/// inside strings, where a `\u` escape means the same.
pub(crate) fn pretty(value: &serde_json::Value) -> String {
    let escape = |c: char| {
        if c != '\n' && !is_safe(c.encode_utf8(&mut [0; 4])) {
            format!("\\u{:04x}", c as u32)
        } else {
            c.to_string()
        }
    };
    format!("{value:#}").chars().map(escape).collect()
}
