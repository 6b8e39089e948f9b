//! Words, formulas and tables in LaTeX. The output is ASCII, and needs no packages.

use super::{Align, Detail, Table};

/// A `tabular` cannot break across pages, so a long table is set in pieces.
const LINES_PER_PIECE: usize = 34;
/// How many digits fit across the page of a standard class: at the normal size, and at `\scriptsize`.
const DIGITS_ACROSS: [f64; 2] = [64.0, 80.0];
/// Where a cell may be broken across lines.
const BREAK: char = '\u{200b}';

pub(super) fn words(text: &str) -> String {
    let quote = |c: char| match (c, symbol(c)) {
        (_, Some(symbol)) => format!("${}$", symbol.trim_end()),
        ('#' | '$' | '%' | '&' | '_' | '{' | '}', _) => format!("\\{c}"),
        ('\\' | '^' | '~' | '"' | '`', _) => format!("\\texttt{{\\char{}}}", c as u32),
        ('<' | '>' | '|', _) => format!("${c}$"),
        // After the end of a row, these two would be read as its options.
        ('[' | '*', _) => format!("{{{c}}}"),
        ('ß', _) => r"\ss{}".to_owned(),
        ('“', _) => "``".to_owned(),
        ('”', _) => "''".to_owned(),
        ('␣', _) => r"\texttt{\char32}".to_owned(),
        (' '..='~', _) => c.to_string(),
        _ => accented(c).unwrap_or_else(|| format!("(U+{:04X})", c as u32)),
    };
    text.chars().map(quote).collect()
}

/// The letters of the alphabets that exercises commonly use.
fn accented(c: char) -> Option<String> {
    const ACCENTS: [(char, &str, &str); 7] = [
        ('\'', "ÁÉÍÓÚáéóú", "AEIOUaeou"),
        ('`', "ÀÈÌÒÙàèòù", "AEIOUaeou"),
        ('^', "ÂÊÎÔÛâêôû", "AEIOUaeou"),
        ('"', "ÄËÏÖÜäëöü", "AEIOUaeou"),
        ('~', "ÃÑÕãñõ", "ANOano"),
        ('c', "ÇŞçş", "CScs"),
        ('r', "Åå", "Aa"),
    ];
    ACCENTS.iter().find_map(|(accent, marked, plain)| {
        let (_, letter) = marked.chars().zip(plain.chars()).find(|(marked, _)| *marked == c)?;
        Some(format!("\\{accent}{{{letter}}}"))
    })
}

pub(super) fn maths(text: &str, detail: Detail) -> String {
    if text.is_empty() { String::new() } else { format!("${}$", formula(text, detail)) }
}

fn formula(mut text: &str, detail: Detail) -> String {
    let mut out = String::new();
    while let Some(first) = text.chars().next() {
        let (token, mut rest) = text.split_at(token_len(text));
        match first {
            '^' | '_' | '√' => {
                let operand;
                (operand, rest) = split_operand(rest);
                let command = if first == '√' { r"\sqrt" } else { token };
                // TeX refuses two scripts on one symbol.
                let base = if out.ends_with('}') && first != '√' { "{}" } else { "" };
                out += &format!("{base}{command}{{{}}}", formula(operand, detail));
            }
            '⁻' if rest.starts_with('¹') => {
                (out, rest) = (out + "{}^{-1}", &rest['¹'.len_utf8()..])
            }
            '(' if rest.starts_with("mod ") => {
                (out, rest) = (out + r"\;(\mathrm{mod}\ ", &rest[4..])
            }
            '0'..='9' => out += &number(token, detail),
            'a'..='z' | 'A'..='Z' => out += &name(token),
            // TeX drops spaces, which is right except between two words.
            ' ' if text_follows_text(&out, rest) => out += r"\ ",
            ' ' | '+' | '-' | '=' | '(' | ')' | '/' | ',' | '.' | '|' | '<' | '>' => {
                out.push(first)
            }
            _ => {
                out +=
                    &symbol(first).map_or_else(|| format!(r"\mbox{{{}}}", words(token)), Into::into)
            }
        }
        text = rest;
    }
    out
}

fn token_len(text: &str) -> usize {
    let run = |belongs: fn(&u8) -> bool| text.bytes().take_while(belongs).count();
    match text.chars().next() {
        Some('0'..='9') => run(u8::is_ascii_digit),
        Some('a'..='z' | 'A'..='Z') => run(u8::is_ascii_alphanumeric),
        other => other.map_or(0, char::len_utf8),
    }
}

/// The first token, or what is inside the first brackets, and the rest.
fn split_operand(text: &str) -> (&str, &str) {
    let mut depth = 0;
    let closes = |c: char| {
        depth += i32::from(c == '(') - i32::from(c == ')');
        depth == 0
    };
    match text.starts_with('(').then(|| text.find(closes)).flatten() {
        Some(end) => (&text[1..end], &text[end + 1..]),
        None => text.split_at(token_len(text)),
    }
}

fn text_follows_text(before: &str, after: &str) -> bool {
    let operator = before.ends_with(r"\bmod") || after.starts_with("mod ");
    !operator
        && before.ends_with(|c: char| c.is_ascii_alphanumeric() || c == '}' || c == ',')
        && after.starts_with(char::is_alphanumeric)
}

fn number(digits: &str, detail: Detail) -> String {
    let shown = detail.text(digits);
    if shown != digits {
        return formula(&shown, Detail::Full);
    }
    let groups: Vec<_> = digits.as_bytes().chunks(10).map(String::from_utf8_lossy).collect();
    groups.join(if groups.len() > 3 { r"\allowbreak " } else { "" })
}

/// `m1` is m with a subscript, and a longer name is set upright.
fn name(token: &str) -> String {
    match token.split_at(1) {
        ("m", "od") => r"\bmod".to_owned(),
        (letter, "") => letter.to_owned(),
        (letter, index) if index.parse::<u8>().is_ok() => format!("{letter}_{{{index}}}"),
        _ => format!(r"\mathrm{{{token}}}"),
    }
}

fn symbol(c: char) -> Option<&'static str> {
    Some(match c {
        '·' => r"\cdot ",
        '−' => "-",
        BREAK => r"\allowbreak ",
        '…' => r"\ldots ",
        'φ' => r"\varphi ",
        'λ' => r"\lambda ",
        'δ' => r"\delta ",
        '²' => "{}^{2}",
        '≡' => r"\equiv ",
        '≠' => r"\neq ",
        '±' => r"\pm ",
        '⌈' => r"\lceil ",
        '⌉' => r"\rceil ",
        _ => return None,
    })
}

pub(super) fn table(table: &Table, detail: Detail) -> String {
    let names: Vec<_> = table.columns.iter().map(|(name, _)| name.clone()).collect();
    let natural: Vec<_> = (0..names.len())
        .map(|i| widest(table.rows.iter().chain([&names]).filter_map(|row| row.get(i)), detail))
        .collect();
    let fit = Fit::new(&natural);
    let set = |((cell, (_, align)), width): ((&String, &(_, Align)), &f64)| {
        let text = detail.text(cell);
        let is_left = *align == Align::Left;
        let text = if *width > fit.cap { breakable(&text) } else { text };
        let text = if is_left { words(&text) } else { maths(&text, Detail::Full) };
        if *width > fit.cap && !is_left { format!("\\raggedleft {text}") } else { text }
    };
    let line = |row: &Vec<String>| {
        Vec::from_iter(row.iter().zip(&table.columns).zip(&natural).map(set)).join(" & ")
            + END_OF_ROW
    };
    let column = |((_, align), &width): (&(_, Align), &f64)| match align {
        _ if width > fit.cap => format!("p{{{:.3}\\linewidth}}", fit.cap / DIGITS_ACROSS[1]),
        Align::Left => "l".into(),
        Align::Right => "r".into(),
    };
    let layout: String = table.columns.iter().zip(&natural).map(column).collect();
    // A broken line is seldom full, so allow for one line more.
    let lines = natural
        .iter()
        .map(|width| (width / fit.cap).ceil() as usize + usize::from(*width > fit.cap));
    let size = if fit.is_small { "\\scriptsize\\setlength{\\tabcolsep}{2pt}\n" } else { "" };
    let opening = format!("{size}\\begin{{tabular}}{{{layout}}}\n{}\\hline\n", line(&names));
    tabular(table, &opening, lines.max().unwrap_or(1), line)
}

const END_OF_ROW: &str = " \\tabularnewline\n";

/// How a table is made to fit the page: first by smaller type, and then by wrapping its widest columns.
struct Fit {
    is_small: bool,
    /// The width, in digits, above which a column is wrapped.
    cap: f64,
}

impl Fit {
    fn new(widths: &[f64]) -> Self {
        let total =
            |cap: f64, gap: f64| widths.iter().map(|width| width.min(cap) + gap).sum::<f64>();
        if total(f64::MAX, 2.4) <= DIGITS_ACROSS[0] {
            return Self { is_small: false, cap: f64::MAX };
        }
        let mut caps = (4..=DIGITS_ACROSS[1] as u8).rev().map(f64::from);
        let cap = caps.find(|&cap| total(cap, 1.0) <= DIGITS_ACROSS[1] - 2.0);
        Self { is_small: true, cap: cap.unwrap_or(4.0) }
    }
}

/// The width of the widest cell, in digits. Other characters are counted as wider.
fn widest<'a>(cells: impl Iterator<Item = &'a String>, detail: Detail) -> f64 {
    let of_character = |c: char| if c.is_ascii_digit() || c == ' ' { 1.0 } else { 1.6 };
    cells.map(|cell| detail.text(cell).chars().map(of_character).sum()).fold(0.0, f64::max)
}

/// With a place to break after every few digits or capitals.
fn breakable(text: &str) -> String {
    let mut broken = String::new();
    let mut run = 0;
    for c in text.chars() {
        run = if c.is_ascii_digit() || c.is_uppercase() { run + 1 } else { 0 };
        if run > 1 && run % 3 == 1 {
            broken.push(BREAK);
        }
        broken.push(c);
    }
    broken
}

/// The right side is a paragraph, so that a long one wraps.
pub(super) fn equations(table: &Table, detail: Detail) -> String {
    let [left, right] = [0, 1].map(|i| widest(table.rows.iter().map(|row| &row[i]), detail));
    let share = (0.88 - left / DIGITS_ACROSS[0]).clamp(0.3, 0.7);
    let opening = format!("\\begin{{tabular}}{{r@{{${{}}={{}}$}}p{{{share:.2}\\linewidth}}}}\n");
    let lines = (1.5 * right / (share * DIGITS_ACROSS[0])).ceil() as usize;
    tabular(table, &opening, lines, |row| {
        format!("{} & \\raggedright {}{END_OF_ROW}", maths(&row[0], detail), maths(&row[1], detail))
    })
}

fn tabular(
    table: &Table,
    opening: &str,
    lines_per_row: usize,
    line: impl Fn(&Vec<String>) -> String,
) -> String {
    let mut rows: Vec<_> = table.rows.iter().map(line).collect();
    if let Some((place, gap)) = table.gap() {
        let span = table.columns.len();
        rows.insert(place, format!("\\multicolumn{{{span}}}{{c}}{{{}}}{END_OF_ROW}", words(&gap)));
    }
    let piece = |rows: &[String]| {
        format!("\\begin{{center}}\n{opening}{}\\end{{tabular}}\n\\end{{center}}", rows.concat())
    };
    let rows_per_piece = (LINES_PER_PIECE / lines_per_row.max(1)).max(1);
    rows.chunks(rows_per_piece).map(piece).collect::<Vec<_>>().join("\n")
}
