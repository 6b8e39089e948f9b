//! The commands in the documentation do what it says.

use crate::sandbox::{Sandbox, repository};

fn read(path: &str) -> String {
    std::fs::read_to_string(repository(path)).unwrap()
}

/// Both streams, as a terminal would show them.
fn shown_by(s: &Sandbox, command: &str) -> String {
    s.shell(&format!("{command} 2>&1")).exits(0, "").stdout()
}

#[test]
fn the_demo_keys_regenerate_byte_for_byte() {
    let s = Sandbox::empty();
    read("keys/README.md")
        .lines()
        .filter(|line| line.starts_with("rsalab "))
        .for_each(|line| drop(s.ok(line)));
    // The folder also has its README and the awkward keys.
    assert_eq!(s.list(".").len() + 2, std::fs::read_dir(repository("keys")).unwrap().count());
    for name in s.list(".") {
        assert_eq!(s.read(&name), read(&format!("keys/{name}")).as_bytes(), "{name}");
    }
}

/// Runs each `$ ` line of the README's console blocks, in one directory, and holds it to the
/// output shown. Timings differ from run to run, so `compare` is held to its first columns.
#[test]
fn the_readme_tour_is_real() {
    let (s, readme) = (Sandbox::empty(), read("README.md"));
    let blocks = readme.split("```console").skip(1).map(|rest| rest.split("```").next().unwrap());
    let examples: Vec<_> = blocks.flat_map(|block| block.split("\n$ ").skip(1)).collect();
    assert!(examples.len() > 5);
    for example in examples {
        let (command, shown) = example.split_once('\n').unwrap_or((example, ""));
        let actual = shown_by(&s, command);
        let width = if command.contains("compare") { 6 } else { usize::MAX };
        let words = |text: &str| -> Vec<String> {
            let varies = |line: &str| {
                ["Fastest", "The paper's", "Finding the"].iter().any(|it| line.starts_with(it))
            };
            let lines = text
                .lines()
                .filter(|line| !line.is_empty() && !line.contains('─') && !varies(line));
            lines
                .map(|line| line.split_whitespace().take(width).collect::<Vec<_>>().join(" "))
                .collect()
        };
        assert_eq!(words(&actual), words(shown), "{command}");
    }
}

#[test]
fn the_readme_main_command_prints_a_key() {
    let (s, readme) = (Sandbox::empty(), read("README.md"));
    let arguments =
        readme.lines().find_map(|line| line.strip_prefix("cargo run --release -- ")).unwrap();
    let key = s.ok(&format!("rsalab {}", arguments));
    assert_eq!(s.pipe(key.bytes(), "rsalab inspect - --json").json()["bits"], 2048);
}

/// Runs each row of the table of exercises, and looks for what the row says that it shows.
#[test]
fn the_homework_table_is_real() {
    let (s, page) = (Sandbox::empty(), read("docs/homework.md"));
    let rows: Vec<_> = page.lines().filter(|line| line.contains("| `rsalab ")).collect();
    assert!(rows.len() > 15);
    for row in rows {
        let [_, command, _, shown, _] = row.split('`').collect::<Vec<_>>()[..] else {
            panic!("{row}")
        };
        let actual = shown_by(&s, command);
        assert!(actual.contains(shown), "{command}\n{actual}");
    }
}

/// The text of each Rust file in `path`, without its comments and its tests.
fn code_in(path: &std::path::Path) -> String {
    if path.is_dir() {
        return path.read_dir().unwrap().map(|entry| code_in(&entry.unwrap().path())).collect();
    }
    let text = std::fs::read_to_string(path).unwrap();
    let lines = text.lines().take_while(|line| *line != "#[cfg(test)]");
    lines.filter(|line| !line.trim_start().starts_with("//")).collect::<Vec<_>>().join("\n")
}

#[test]
fn each_row_of_the_layout_imports_only_from_the_rows_above_it() {
    let architecture = read("docs/architecture.md");
    let table =
        architecture.split_once("| `src/` | job |").unwrap().1.split("\n\n").next().unwrap();
    let first_cells = table.lines().skip(2).map(|row| row.split('|').nth(1).unwrap());
    let rows: Vec<Vec<&str>> =
        first_cells.map(|cell| cell.split('`').skip(1).step_by(2).collect()).collect();
    assert!(rows.len() > 10);
    for (place, row) in rows.iter().enumerate() {
        for own in row {
            let code = code_in(&repository("src").join(own));
            for other in rows[place..].iter().flatten().filter(|other| *other != own) {
                let module = other.trim_end_matches(".rs").trim_end_matches('/');
                let is_imported = code.contains(&format!("crate::{module}::"));
                assert!(!is_imported || own.starts_with("bin/"), "{own} imports {other}");
            }
        }
    }
}
