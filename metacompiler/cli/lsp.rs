//! `kiln lsp`: the language server.

use std::io::{self, Read};

use super::streams;
use crate::foundations::text::Diagnostic;
use crate::tools::language;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  kiln lsp    the command to give your editor")]
pub struct Arguments {
    /// Does nothing; some editors pass it
    #[arg(long)]
    stdio: bool,

    /// Do one build for the server
    #[arg(long, hide = true)]
    examine: bool,
}

pub fn lsp(arguments: &Arguments) -> Result<(), Diagnostic> {
    if !arguments.examine {
        return language::serve();
    }
    let mut task = Vec::new();
    io::stdin().read_to_end(&mut task).map_err(|cause| Diagnostic::unreadable("standard input", cause))?;
    language::examine(&task, |line| _ = streams::print((line + "\n").as_bytes()))
}
