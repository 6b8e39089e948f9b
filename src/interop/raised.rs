//! An error that the code under test raised, and what its type and its message show.

use std::fmt;

#[doc(hidden)]
#[derive(Clone, Default)]
pub struct Raised {
    /// The exception's type, such as `ValueError`. It is empty if that is not known.
    pub kind: String,
    pub message: String,
    /// The file, the line's number and the line. It is only shown, and is never used as evidence.
    pub place: Option<String>,
}

impl Raised {
    pub fn message(message: impl fmt::Display) -> Self {
        Self { message: message.to_string(), ..Self::default() }
    }

    /// Whether a floating-point number caused it.
    pub fn is_from_floating_point(&self) -> bool {
        self.says(&[
            "float",
            "math range",
            "result out of range",
            "result too large",
            "infinity",
            "nan",
        ])
    }

    /// Whether a whole number became too large for the memory.
    pub(super) fn is_from_huge_number(&self) -> bool {
        self.kind == "MemoryError"
            || self.says(&["memory", "bigint size", "bigint too big", "too many digits"])
    }

    /// Whether the language raised it because it ran out of room. The code did not choose to refuse.
    pub(super) fn is_overflow(&self) -> bool {
        let kinds = ["OverflowError", "MemoryError"];
        kinds.contains(&&*self.kind) || self.says(&["overflow"]) || self.is_from_deep_recursion()
    }

    pub fn is_from_deep_recursion(&self) -> bool {
        self.kind == "RecursionError" || (self.kind == "RangeError" && self.says(&["call stack"]))
    }

    /// Such as `it raised ValueError: too small`.
    pub fn as_sentence(&self) -> String {
        match self.message.parse::<i32>() {
            Ok(status) if self.kind == "SystemExit" => {
                format!("it tried to end the program (exit status: {status})")
            }
            _ => format!("it raised {self}"),
        }
    }

    /// Whether the code tried to read from the keyboard.
    pub fn is_from_input(&self) -> bool {
        self.kind == "EOFError"
    }

    /// Whether its message has one of these phrases, as whole words.
    fn says(&self, phrases: &[&str]) -> bool {
        // These quote a name from the code, and a name proves nothing.
        let about_a_name =
            ["NameError", "AttributeError", "KeyError", "ReferenceError", "ImportError"];
        if about_a_name.contains(&&*self.kind) {
            return false;
        }
        let is_in_word = |c: char| c.is_alphanumeric() || c == '_';
        let words = self.message.to_lowercase().replace(|c| !is_in_word(c), " ");
        phrases.iter().any(|phrase| format!(" {words} ").contains(&format!(" {phrase} ")))
    }
}

impl fmt::Display for Raised {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { kind, message, place } = self;
        let colon = if kind.is_empty() || message.is_empty() { "" } else { ": " };
        write!(f, "{kind}{colon}{message}")?;
        match place {
            Some(place) => write!(f, " ({place})"),
            None => Ok(()),
        }
    }
}
