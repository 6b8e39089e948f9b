//! Asking for a passphrase.

use std::io::{self, IsTerminal};

use rsalab::Zeroizing;
use rsalab::explain::escape;

use crate::failure::{Failure, Result};

/// Whether someone is there to answer.
pub(crate) fn is_possible() -> bool {
    io::stdin().is_terminal() || io::stderr().is_terminal()
}

pub(crate) fn passphrase(prompt: &str) -> Result<Zeroizing<Vec<u8>>> {
    read_unseen(&escape(prompt)).map_err(|error| {
        Failure::new(format!("cannot read a passphrase from the terminal: {error}"))
            .hint("give it in a file, with --passphrase-file or --new-passphrase-file")
    })
}

/// The terminal does the line editing, so the passphrase is exactly what OpenSSL would be given.
#[cfg(unix)]
fn read_unseen(prompt: &str) -> io::Result<Zeroizing<Vec<u8>>> {
    use std::io::{Read, Write};

    use nix::sys::termios::{LocalFlags, SetArg, Termios, tcgetattr, tcsetattr};

    use super::interrupt::{Moment, OnSignal};

    let mut tty = std::fs::File::options().read(true).write(true).open("/dev/tty")?;
    let usual = tcgetattr(&tty)?;
    let mut unseen = usual.clone();
    unseen.local_flags.remove(LocalFlags::ECHO);
    unseen.local_flags.insert(LocalFlags::ECHONL | LocalFlags::ICANON);
    let set = |tty: &std::fs::File, modes: &Termios| tcsetattr(tty, SetArg::TCSANOW, modes);

    let same_tty = tty.try_clone()?;
    let modes = [unseen.clone(), usual.clone()];
    let restoring = OnSignal::new(move |moment| {
        // A shell turns echo on when it takes the terminal back, and leaves it on after `fg`.
        let _ = set(&same_tty, &modes[usize::from(moment != Moment::Resumed)]);
    });
    set(&tty, &unseen)?;
    // One read gives one line, which no terminal lets grow past this.
    let mut line = Zeroizing::new(vec![0; 4096]);
    let read = tty.write_all(prompt.as_bytes()).and_then(|()| tty.read(&mut line));
    drop(restoring);
    set(&tty, &usual)?;
    line.truncate(read?);
    line.pop_if(|last| *last == b'\n')
        .ok_or_else(|| io::Error::other("the input ended before Enter"))?;
    Ok(line)
}

#[cfg(not(unix))]
fn read_unseen(prompt: &str) -> io::Result<Zeroizing<Vec<u8>>> {
    Ok(rpassword::prompt_password(prompt)?.into_bytes().into())
}
