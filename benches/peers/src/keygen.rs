//! Key generation, taking turns key by key.

use std::io::{BufRead, BufReader, Lines, Write};
use std::process::{Child, ChildStdout, Command, Stdio};

use crate::{Result, worker};

pub fn run(args: &[String]) -> Result<()> {
    let default = ["2048:300", "3072:100", "4096:50"].map(String::from);
    for plan in if args.is_empty() { &default[..] } else { args } {
        let (bits, keys) =
            plan.split_once(':').ok_or("arguments are BITS:KEYS, such as 2048:200")?;
        against_peers(bits.parse()?, keys.parse()?)?;
    }
    let mut batches = [Contender::own("batch", "")?, Contender::own("batch-two-threads", "")?];
    race(&mut batches, 2048, 15)?;
    println!(
        "\nbatches of {} keys of 2048 bits: two threads are {:.2}× one",
        worker::BATCH,
        batches[0].mean() / batches[1].mean()
    );
    Ok(())
}

fn against_peers(bits: u32, keys: u32) -> Result<()> {
    let python = std::env::var("PYTHON").unwrap_or("python3".into());
    let mut all = vec![Contender::start(Command::new(python).arg("openssl_worker.py"))?];
    for peer in ["graviola", "aws-lc-rs", "rsa", "num-prime"] {
        all.push(Contender::own(peer, "")?);
    }
    let peers = all.len();
    let without_ifma = (rsalab::kernel()? == "ifma").then_some("avx2");
    for kernel in ["portable"].into_iter().chain(without_ifma).chain([""]) {
        all.push(Contender::own("single", kernel)?);
    }
    all.push(Contender::own("single-two-threads", "")?);
    race(&mut all, bits, keys)?;

    let (two_threads, one_thread) = all.split_last().ok_or("no contenders")?;
    let fastest = all[..peers].iter().map(Contender::mean).fold(f64::INFINITY, f64::min);
    println!(
        "\n{bits} bits, one thread, {keys} keys each: mean ± standard error, and speed against the fastest peer"
    );
    one_thread.iter().for_each(|contender| contender.print(fastest));
    println!(
        "two threads on one key are {:.2}× one",
        one_thread[one_thread.len() - 1].mean() / two_threads.mean()
    );
    Ok(())
}

/// The peers that a Rust test might use, against each kernel.
pub fn against_crates(keys: u32) -> Result<()> {
    let entrants =
        [("graviola", ""), ("aws-lc-rs", ""), ("rsa", ""), ("single", "portable"), ("single", "")];
    let mut all = entrants
        .map(|(name, kernel)| Contender::own(name, kernel))
        .into_iter()
        .collect::<Result<Vec<_>>>()?;
    race(&mut all, 2048, keys)?;
    println!(
        "2048 bits, one thread, {keys} keys each: mean ± standard error, and speed against Graviola"
    );
    all.iter().for_each(|contender| contender.print(all[0].mean()));
    Ok(())
}

fn race(contenders: &mut [Contender], bits: u32, rounds: u32) -> Result<()> {
    (0..rounds).try_for_each(|round| {
        contenders.iter_mut().try_for_each(|contender| contender.run(bits, round))
    })
}

struct Contender {
    name: String,
    process: Child,
    replies: Lines<BufReader<ChildStdout>>,
    seconds: Vec<f64>,
}

impl Contender {
    /// A worker of this program. An empty `kernel` leaves the choice to rsalab.
    fn own(contender: &str, kernel: &str) -> Result<Self> {
        Self::start(
            Command::new(std::env::current_exe()?)
                .args(["--worker", contender])
                .env("RSALAB_KERNEL", kernel),
        )
    }

    fn start(command: &mut Command) -> Result<Self> {
        let mut process = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
        let mut replies = BufReader::new(process.stdout.take().ok_or("no pipe")?).lines();
        let name = replies.next().ok_or("a worker did not start")??;
        Ok(Self { name, process, replies, seconds: Vec::new() })
    }

    fn run(&mut self, bits: u32, round: u32) -> Result<()> {
        writeln!(self.process.stdin.as_ref().ok_or("no pipe")?, "{bits} {round}")?;
        self.seconds.push(self.replies.next().ok_or("a worker stopped")??.parse()?);
        Ok(())
    }

    fn print(&self, peer_seconds: f64) {
        let (name, mean, error) = (&self.name, self.mean(), self.standard_error());
        let ratio = peer_seconds / mean;
        println!("{name:<18}{:>8.1} ± {:>5.1} ms{ratio:>8.2}×", 1e3 * mean, 1e3 * error);
    }

    fn mean(&self) -> f64 {
        self.seconds.iter().sum::<f64>() / self.seconds.len() as f64
    }

    fn standard_error(&self) -> f64 {
        let (mean, count) = (self.mean(), self.seconds.len() as f64);
        (self.seconds.iter().map(|time| (time - mean).powi(2)).sum::<f64>() / (count - 1.0) / count)
            .sqrt()
    }
}
