//! Compiling changed code, and handing the watch over to the new program.

use std::env;
use std::io;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use serde::Deserialize;

use super::Job;

/// Set for a program that an earlier one started.
const RESTARTED: &str = "SLOW_MANIFOLD_RESTARTED";

/// The line of Cargo's messages that tells where the program is.
#[derive(Debug, Deserialize)]
struct Artifact {
    executable: PathBuf,
    fresh: bool,
}

/// Returns only if it fails. `is_first_try` says that no file has been saved since this program
/// started.
pub(super) fn with_new_code(job: &Job, is_first_try: bool) -> Result<()> {
    let output = Command::new(env::var_os("CARGO").unwrap_or("cargo".into()))
        .args(["build", "--bin", "slow-manifold", "--message-format=json-render-diagnostics"])
        .current_dir(job.root)
        .stderr(Stdio::inherit())
        .output()
        .context("the code has changed, and cargo cannot be run to compile it")?;
    ensure!(output.status.success(), "the code does not compile");
    let mut messages = output.stdout.rsplit(|&byte| byte == b'\n');
    let program: Artifact = messages
        .find_map(|line| serde_json::from_slice(line).ok())
        .context("cargo did not say where the new program is")?;
    // Cargo goes by dates. Were it to miss the change, each program would start another for ever.
    ensure!(
        !(program.fresh && is_first_try && env::var_os(RESTARTED).is_some()),
        "the code has changed, but its files are older than the last build; save them again"
    );

    let mut command = Command::new(&program.executable);
    command.args(["book", "--watch"]).args(job.open.then_some("--open")).env(RESTARTED, "1");
    if let Some(out) = job.out {
        command.arg("--out").arg(out);
    }
    Err(hand_over(command.arg("--").arg(job.root)))
        .with_context(|| format!("cannot start {}", program.executable.display()))
}

#[cfg(unix)]
fn hand_over(command: &mut Command) -> io::Error {
    std::os::unix::process::CommandExt::exec(command)
}

#[cfg(not(unix))]
fn hand_over(command: &mut Command) -> io::Error {
    match command.status() {
        Ok(status) => std::process::exit(status.code().unwrap_or(1)),
        Err(cause) => cause,
    }
}
