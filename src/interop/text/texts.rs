//! The texts that are sent through the code, from the simplest up.

use crate::prime::Drbg;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Kind {
    Capitals,
    SmallLetters,
    Sentence,
    Accents,
    OtherScripts,
    Emoji,
    Long,
}

impl Kind {
    pub(crate) const ALL: [Self; 7] = [
        Self::Capitals,
        Self::SmallLetters,
        Self::Sentence,
        Self::Accents,
        Self::OtherScripts,
        Self::Emoji,
        Self::Long,
    ];

    /// The name of its case.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Capitals => "capitals",
            Self::SmallLetters => "small-letters",
            Self::Sentence => "sentence",
            Self::Accents => "accents",
            Self::OtherScripts => "other-scripts",
            Self::Emoji => "emoji",
            Self::Long => "long",
        }
    }

    pub(super) fn words(self) -> &'static str {
        match self {
            Self::Capitals => "capitals",
            Self::SmallLetters => "small letters",
            Self::Sentence => "a sentence",
            Self::Accents => "accents",
            Self::OtherScripts => "other scripts",
            Self::Emoji => "an emoji",
            Self::Long => "a long text",
        }
    }

    pub(super) fn is_letters(self) -> bool {
        matches!(self, Self::Capitals | Self::SmallLetters)
    }
}

/// The texts for one key. Two are random words, so that each key also gets texts that are new.
pub(super) fn ladder(chance: &mut Drbg) -> Vec<(Kind, String)> {
    let word = random_word(chance);
    let texts = [
        (Kind::Capitals, "H"),
        (Kind::SmallLetters, "h"),
        (Kind::Capitals, "HELLO"),
        (Kind::SmallLetters, "hello"),
        // It starts with A, which some programs turn into the number 0.
        (Kind::Capitals, "AMAZED"),
        (Kind::Capitals, &word.to_uppercase()),
        (Kind::SmallLetters, &word),
        (Kind::Sentence, "Meet me at 10:45, by the gate!"),
        (Kind::Accents, "été"),
        (Kind::OtherScripts, "Мир"),
        (Kind::OtherScripts, "世界"),
        (Kind::Emoji, "ok🙂"),
        // As one number, it has over 4096 bits.
        (Kind::Long, &"THEQUICKBROWNFOXJUMPSOVERTHELAZYDOG".repeat(16)),
    ];
    texts.into_iter().map(|(kind, text)| (kind, text.to_owned())).collect()
}

/// Two to nine small letters.
fn random_word(chance: &mut Drbg) -> String {
    let mut bytes = [0; 10];
    chance.generate(&mut bytes);
    let len = 2 + usize::from(bytes[9] % 8);
    bytes[..len].iter().map(|byte| char::from(b'a' + byte % 26)).collect()
}

/// Parts of a text that failed, the shortest first: its characters, and then its beginnings.
pub(super) fn parts(text: &str) -> Vec<String> {
    let mut parts = Vec::new();
    for character in text.chars().map(String::from) {
        if !parts.contains(&character) {
            parts.push(character);
        }
    }
    for (end, _) in text.char_indices().skip(2) {
        parts.push(text[..end].to_owned());
    }
    parts
}
