//! A build in a process of its own. Dropping it ends the process.

use std::io::{self, BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};
use std::thread;
use std::time::{Duration, Instant};

use super::findings::{Findings, Task};

/// A build gives up by itself after so many cycles. This is for whatever else may go on for ever.
pub const PATIENCE: Duration = Duration::from_secs(60);

pub struct Job {
    pub number: u64,
    pub deadline: Instant,
    process: Child,
}

impl Job {
    /// `tell` is given each report, and then `None`.
    pub fn start(
        number: u64,
        task: &Task,
        tell: impl Fn(Option<Findings>) + Send + 'static,
    ) -> io::Result<Self> {
        let task = serde_json::to_vec(task)?;
        let mut command = Command::new(std::env::current_exe()?);
        let mut process =
            command.args(["lsp", "--examine"]).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
        let pipes = process.stdin.take().zip(process.stdout.take());
        let job = Self { number, deadline: Instant::now() + PATIENCE, process };
        let (mut input, output) = pipes.ok_or(io::ErrorKind::BrokenPipe)?;
        thread::Builder::new().spawn(move || {
            _ = input.write_all(&task);
            drop(input);
            let lines = BufReader::new(output).lines().map_while(Result::ok);
            lines
                .filter_map(|line| serde_json::from_str(&line).ok())
                .for_each(|findings| tell(Some(findings)));
            tell(None);
        })?;
        Ok(job)
    }

    /// For one that has no more to say.
    pub fn has_succeeded(&mut self) -> bool {
        self.process.wait().is_ok_and(|status| status.success())
    }
}

impl Drop for Job {
    fn drop(&mut self) {
        _ = self.process.kill();
        _ = self.process.wait();
    }
}
