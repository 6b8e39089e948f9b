//! Running a plug-in's program, a line at a time. The program is ended when rsalab ends.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::Duration;

use super::interrupt::{self, Moment, OnSignal};

/// Three times what the longest answer needs.
const MAX_LINE: u64 = 1 << 16;

pub(crate) struct Process {
    child: Arc<Mutex<Child>>,
    /// A thread serves each pipe, so that neither can block us.
    requests: Option<Sender<String>>,
    replies: Receiver<Vec<u8>>,
    interrupted: Arc<AtomicBool>,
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

impl Process {
    pub(crate) fn start(mut command: Command) -> io::Result<Self> {
        command.stdin(Stdio::piped()).stdout(Stdio::piped());
        // In a group of its own, whatever it starts can be ended with it.
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);
        let mut child = interrupt::unblocked(|| command.spawn())?;
        let (Some(mut input), Some(output)) = (child.stdin.take(), child.stdout.take()) else {
            return Err(io::Error::other("it has no pipes"));
        };
        let (child, interrupted) = (Arc::new(Mutex::new(child)), Arc::new(AtomicBool::new(false)));
        let (same_child, flag) = (child.clone(), interrupted.clone());
        let ending = OnSignal::new(move |moment| {
            if moment == Moment::Ending {
                flag.store(true, SeqCst);
                kill(&same_child);
            }
        });

        let (requests, to_write) = mpsc::channel::<String>();
        let (read, replies) = mpsc::sync_channel(1);
        let process =
            Self { child, requests: Some(requests), replies, interrupted, _ending: ending };
        thread::Builder::new()
            .spawn(move || to_write.iter().try_for_each(|line| input.write_all(line.as_bytes())))?;
        thread::Builder::new().spawn(move || {
            let mut output = BufReader::new(output);
            loop {
                let mut line = Vec::new();
                if !matches!(output.by_ref().take(MAX_LINE).read_until(b'\n', &mut line), Ok(1..))
                    || read.send(line).is_err()
                {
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

    /// The end of its input is a program's cue to finish by itself.
    pub(crate) fn close_input(&mut self) {
        self.requests = None;
    }

    pub(crate) fn receive(&self, patience: Duration) -> Result<String, NoLine> {
        match self.replies.recv_timeout(patience) {
            Ok(line) if line.len() as u64 == MAX_LINE => {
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

    /// Whether it was ended for a signal. If we are still here, that signal was being ignored.
    pub(crate) fn was_interrupted(&self) -> bool {
        interrupt::deferred(|| self.interrupted.load(SeqCst))
    }

    fn await_exit(&self) -> Option<ExitStatus> {
        (0..100).find_map(|_| {
            let status = self.child.lock().ok()?.try_wait().ok()?;
            status.or_else(|| {
                thread::sleep(Duration::from_millis(3));
                None
            })
        })
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        self.close_input();
        self.await_exit();
        kill(&self.child);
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
