//! A temporary directory to run commands in.

use std::path::{Path, PathBuf};
use std::process::Output;
use std::time::Duration;

use serde_json::Value;
use tempfile::TempDir;

/// Under emulation, `RSALAB_BINARY` names a script that starts it.
pub(crate) const BINARY: &str = match option_env!("RSALAB_BINARY") {
    Some(script) => script,
    None => env!("CARGO_BIN_EXE_rsalab"),
};

pub(crate) fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

pub(crate) struct Sandbox(TempDir);

impl Sandbox {
    pub(crate) fn empty() -> Self {
        // Started in the background, the tests ignore these, and would hand that on. A signal
        // that is caught reaches a child with its default action.
        #[cfg(unix)]
        for signal in [signal_hook::consts::SIGINT, signal_hook::consts::SIGHUP] {
            signal_hook::flag::register_conditional_default(
                signal,
                std::sync::Arc::new(true.into()),
            )
            .unwrap();
        }
        Self(TempDir::new().unwrap())
    }

    /// With `key`, `other` and `toy`, each as `.pem` and `.pub.pem`, a `message` and a `pass`.
    pub(crate) fn new() -> Self {
        let sandbox = Self::empty();
        for (name, source) in
            [("key", "demo-2048-e65537"), ("other", "demo-2048"), ("toy", "classroom")]
        {
            for ending in [".pem", ".pub.pem"] {
                let bytes = std::fs::read(repository(&format!("keys/{source}{ending}"))).unwrap();
                sandbox.write(&format!("{name}{ending}"), bytes);
            }
        }
        sandbox.write("message", "\0\0naïve λ\r\n");
        sandbox.write("pass", "open sesame\n");
        sandbox
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        std::fs::write(self.path(name), bytes).unwrap();
    }

    pub(crate) fn read(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap()
    }

    pub(crate) fn list(&self, directory: &str) -> Vec<String> {
        let entries = std::fs::read_dir(self.path(directory)).unwrap();
        let mut names: Vec<_> =
            entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    /// Runs a program with `rsalab` on the path. The timeout only turns a hang into a failure.
    pub(crate) fn spawn(&self, program: &str, args: &[&str], stdin: &[u8]) -> Run {
        let inherited = std::env::var_os("PATH").unwrap_or_default();
        let ours = Path::new(BINARY).parent().unwrap().to_owned();
        let path =
            std::env::join_paths([ours].into_iter().chain(std::env::split_paths(&inherited)))
                .unwrap();
        let mut command =
            std::process::Command::new(if program == "rsalab" { BINARY } else { program });
        match program {
            // It has its own rules for quotes.
            #[cfg(windows)]
            "cmd" => std::os::windows::process::CommandExt::raw_arg(&mut command, args.join(" ")),
            _ => command.args(args),
        };
        let mut command = assert_cmd::Command::from_std(command);
        command
            .current_dir(self.0.path())
            .env("PATH", path)
            .write_stdin(stdin)
            .timeout(Duration::from_secs(600));
        let output =
            command.output().unwrap_or_else(|error| panic!("cannot run {program}: {error}"));
        Run { line: format!("{program} {}", args.join(" ")), output }
    }

    /// Runs a line of plain words, with no shell.
    pub(crate) fn pipe(&self, stdin: &[u8], line: &str) -> Run {
        let words: Vec<_> = line.split_whitespace().collect();
        self.spawn(words[0], &words[1..], stdin)
    }

    pub(crate) fn run(&self, line: &str) -> Run {
        self.pipe(b"", line)
    }

    #[track_caller]
    pub(crate) fn ok(&self, line: &str) -> Run {
        self.run(line).exits(0, "")
    }

    /// Asserts that `file` is refused for this cause, and runs the command that the refusal gives.
    #[track_caller]
    pub(crate) fn follow_advice(&self, file: &str, cause: &str, flags: &str) {
        let refusal = self.run(&format!("rsalab inspect {file}")).exits(1, cause).stderr();
        let command = refusal.rsplit_once("with: ").unwrap().1.trim_end().replace("FILE", file);
        self.shell(&format!("rm -f new.pem new.p12; {command} {flags}")).exits(0, "");
    }

    pub(crate) fn shell(&self, script: &str) -> Run {
        let (shell, flag) = if cfg!(windows) { ("cmd", "/c") } else { ("sh", "-ec") };
        self.spawn(shell, &[flag, script], b"")
    }
}

pub(crate) struct Run {
    line: String,
    pub(crate) output: Output,
}

impl Run {
    /// Asserts the exit code, and that standard error has this text in it.
    #[track_caller]
    pub(crate) fn exits(self, code: i32, text: &str) -> Self {
        let (line, status, stderr) = (&self.line, self.output.status, self.stderr());
        assert!(
            status.code() == Some(code) && stderr.contains(text),
            "`{line}`: wanted {code} and {text:?}, got {status}:\n{stderr}"
        );
        self
    }

    pub(crate) fn bytes(&self) -> &[u8] {
        &self.output.stdout
    }

    pub(crate) fn stdout(&self) -> String {
        String::from_utf8_lossy(&self.output.stdout).into_owned()
    }

    pub(crate) fn stderr(&self) -> String {
        String::from_utf8_lossy(&self.output.stderr).into_owned()
    }

    pub(crate) fn json(&self) -> Value {
        serde_json::from_slice(&self.output.stdout).unwrap()
    }
}

/// Asserts that `parts` occur in `text`, in this order.
#[track_caller]
pub(crate) fn assert_in_order(text: &str, parts: &[&str]) {
    let mut rest = text;
    for part in parts {
        rest = rest
            .split_once(part)
            .unwrap_or_else(|| panic!("no {part:?} at its place in:\n{text}"))
            .1;
    }
}
