//! Words, formulas and tables in LaTeX. The output is ASCII, and needs no packages.

use super::{Align, Detail, Table};

/// A `tabular` cannot break across pages, so a long table is set in pieces.
const ROWS_PER_PIECE: usize = 34;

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
    let columns = &table.columns;
    let line = |cells: &mut dyn Iterator<Item = &String>| {
        let set = |(cell, (_, align)): (&String, &(_, Align))| match align {
            Align::Left => words(&detail.text(cell)),
            Align::Right => maths(cell, detail),
        };
        cells.zip(columns).map(set).collect::<Vec<_>>().join(" & ") + " \\\\\n"
    };
    let layout: String =
        columns.iter().map(|(_, align)| if *align == Align::Left { 'l' } else { 'r' }).collect();
    let header = line(&mut columns.iter().map(|(name, _)| name)) + "\\hline\n";
    tabular(table, &layout, &header, |row| line(&mut row.iter()))
}

/// The right side is a paragraph, so that a long one wraps.
pub(super) fn equations(table: &Table, detail: Detail) -> String {
    tabular(table, r"r@{${}={}$}p{0.7\linewidth}", "", |row| {
        format!(
            "{} & \\raggedright {} \\tabularnewline\n",
            maths(&row[0], detail),
            maths(&row[1], detail)
        )
    })
}

fn tabular(
    table: &Table,
    layout: &str,
    header: &str,
    line: impl Fn(&Vec<String>) -> String,
) -> String {
    let mut rows: Vec<_> = table.rows.iter().map(line).collect();
    if let Some((place, gap)) = table.gap() {
        let span = table.columns.len();
        rows.insert(place, format!("\\multicolumn{{{span}}}{{c}}{{{}}} \\\\\n", words(&gap)));
    }
    let piece = |rows: &[String]| {
        format!(
            "\\begin{{center}}\n\\begin{{tabular}}{{{layout}}}\n{header}{}\
             \\end{{tabular}}\n\\end{{center}}",
            rows.concat()
        )
    };
    rows.chunks(ROWS_PER_PIECE).map(piece).collect::<Vec<_>>().join("\n")
}
