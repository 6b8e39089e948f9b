//! Running the user's program, a line at a time. The program is ended when rsalab ends.

use std::collections::VecDeque;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::Duration;

use super::interrupt::{self, Moment, OnSignal};

/// A longer line on standard error is read in parts.
const MAX_PRINTED_LINE: u64 = 1 << 16;

/// A runner writes this line to standard error before each answer, to end what that call printed.
pub(crate) const END_OF_CALL: &str = "\x1ersalab\x1e";
/// Of what one call prints, this many lines are kept, from the end.
const PRINTED_LINES: usize = 12;

pub(crate) struct Process {
    child: Arc<Mutex<Child>>,
    /// A thread serves each pipe, so that neither can block us.
    requests: Option<Sender<String>>,
    replies: Receiver<Vec<u8>>,
    max_line: u64,
    /// What each call printed, if its standard error is kept.
    printed: Option<Receiver<String>>,
    interrupted: Arc<AtomicBool>,
    watchdog: Option<Child>,
    _ending: OnSignal,
}

/// What came in place of a line.
pub(crate) enum NoLine {
    Silence,
    /// With how it exited, if it has.
    Closed(Option<ExitStatus>),
    /// With how it began.
    Endless(String),
}

/// What becomes of a program's standard error.
#[derive(Clone, Copy)]
pub(crate) enum Prints {
    Shown,
    /// For [`Process::printed`].
    Kept,
    Dropped,
}

impl Process {
    pub(crate) fn start(mut command: Command, prints: Prints, max_line: u64) -> io::Result<Self> {
        command.stdin(Stdio::piped()).stdout(Stdio::piped());
        command.stderr(match prints {
            Prints::Shown => Stdio::inherit(),
            Prints::Kept => Stdio::piped(),
            Prints::Dropped => Stdio::null(),
        });
        // In a group of its own, whatever it starts can be ended with it.
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);
        let mut child = interrupt::unblocked(|| command.spawn())?;
        let (Some(mut input), Some(output)) = (child.stdin.take(), child.stdout.take()) else {
            return Err(io::Error::other("it has no pipes"));
        };
        let watchdog = watch(&child);
        let printed = child.stderr.take().map(collect_prints).transpose()?;
        let child = Arc::new(Mutex::new(child));
        let interrupted = Arc::new(AtomicBool::new(false));
        let same_child = child.clone();
        let flag = interrupted.clone();
        let ending = OnSignal::new(move |moment| {
            if moment == Moment::Ending {
                flag.store(true, SeqCst);
                kill(&same_child);
            }
        });

        let (requests, to_write) = mpsc::channel::<String>();
        let (read, replies) = mpsc::sync_channel(1);
        let process = Self {
            child,
            requests: Some(requests),
            replies,
            max_line,
            printed,
            interrupted,
            watchdog,
            _ending: ending,
        };
        thread::Builder::new().spawn(move || {
            for line in to_write {
                if input.write_all(line.as_bytes()).is_err() {
                    break;
                }
            }
        })?;
        thread::Builder::new().spawn(move || {
            let mut output = BufReader::new(output);
            while let Some(line) = read_line(&mut output, max_line) {
                if read.send(line).is_err() {
                    break;
                }
            }
        })?;
        Ok(process)
    }

    pub(crate) fn send(&self, line: String) {
        // If it has stopped reading, that shows in what it writes.
        let _ = self.requests.as_ref().map(|requests| requests.send(line + "\n"));
    }

    /// A program should finish by itself when its input ends.
    pub(crate) fn close_input(&mut self) {
        self.requests = None;
    }

    pub(crate) fn receive(&self, patience: Duration) -> Result<String, NoLine> {
        match self.replies.recv_timeout(patience) {
            Ok(line) if line.len() as u64 == self.max_line => {
                Err(NoLine::Endless(String::from_utf8_lossy(&line).into()))
            }
            Ok(line) => Ok(String::from_utf8_lossy(&line)
                .trim_matches(|c: char| c.is_whitespace() || c == '\u{feff}')
                .into()),
            Err(RecvTimeoutError::Timeout) => Err(NoLine::Silence),
            Err(RecvTimeoutError::Disconnected) if patience.is_zero() => Err(NoLine::Closed(None)),
            Err(RecvTimeoutError::Disconnected) => Err(NoLine::Closed(self.await_exit())),
        }
    }

    /// What the program printed during the last call. If that call gave no answer, the program is ended first.
    pub(crate) fn printed(&mut self, has_answered: bool) -> String {
        let Some(printed) = &self.printed else { return String::new() };
        if !has_answered {
            kill(&self.child);
        }
        printed.recv_timeout(Duration::from_secs(1)).unwrap_or_default()
    }

    pub(crate) fn kill(&self) {
        kill(&self.child);
    }

    /// Whether it was ended for a signal. If we are still here, that signal was being ignored.
    pub(crate) fn was_interrupted(&self) -> bool {
        interrupt::deferred(|| self.interrupted.load(SeqCst))
    }

    fn await_exit(&self) -> Option<ExitStatus> {
        for _ in 0..100 {
            if let Some(status) = self.child.lock().ok()?.try_wait().ok()? {
                return Some(status);
            }
            thread::sleep(Duration::from_millis(3));
        }
        None
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        self.close_input();
        self.await_exit();
        kill(&self.child);
        let _ = self.watchdog.take().map(|mut watchdog| watchdog.wait());
    }
}

/// Starts a shell that ends the child's process group when its own input ends. We hold that input
/// open, so this works even if rsalab is killed by a signal that cannot be caught.
#[cfg(unix)]
fn watch(child: &Child) -> Option<Child> {
    let mut shell = Command::new("/bin/sh");
    shell.args(["-c", "read -r _; kill -s KILL 0"]);
    shell.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null());
    std::os::unix::process::CommandExt::process_group(&mut shell, child.id() as i32).spawn().ok()
}

#[cfg(not(unix))]
fn watch(_: &Child) -> Option<Child> {
    None
}

/// Gives the last lines that come before each [`END_OF_CALL`], and before the end of the stream.
fn collect_prints(stream: impl Read + Send + 'static) -> io::Result<Receiver<String>> {
    let (sender, printed) = mpsc::channel();
    thread::Builder::new().spawn(move || {
        let mut stream = BufReader::new(stream);
        let mut lines = VecDeque::new();
        loop {
            let line = read_line(&mut stream, MAX_PRINTED_LINE);
            let text = String::from_utf8_lossy(line.as_deref().unwrap_or_default());
            let before_end = text.trim_end().strip_suffix(END_OF_CALL);
            let text = before_end.unwrap_or(text.trim_end());
            if !text.is_empty() {
                lines.push_back(format!("{text:.300}\n"));
            }
            lines.drain(..lines.len().saturating_sub(PRINTED_LINES));
            let is_whole = before_end.is_some() || line.is_none();
            if (is_whole && sender.send(lines.drain(..).collect()).is_err()) || line.is_none() {
                break;
            }
        }
    })?;
    Ok(printed)
}

/// A line, or as much of it as `max_len` allows. `None` at the end of the stream.
fn read_line(stream: &mut impl BufRead, max_len: u64) -> Option<Vec<u8>> {
    let mut line = Vec::new();
    if matches!(stream.take(max_len).read_until(b'\n', &mut line), Ok(1..)) {
        Some(line)
    } else {
        None
    }
}

fn kill(child: &Mutex<Child>) {
    let Ok(mut child) = child.lock() else { return };
    #[cfg(unix)]
    let _ = nix::sys::signal::killpg(
        nix::unistd::Pid::from_raw(child.id() as i32),
        nix::sys::signal::SIGKILL,
    );
    let _ = child.kill().and_then(|()| child.wait());
}
