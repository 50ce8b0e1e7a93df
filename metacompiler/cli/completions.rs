//! `kiln completions`: a shell's name in, its script out.

use clap_complete::Shell;

use super::streams;
use crate::foundations::text::Diagnostic;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  kiln completions bash > ~/.local/share/bash-completion/completions/kiln
  kiln completions fish > ~/.config/fish/completions/kiln.fish
  kiln completions zsh > ~/.zfunc/_kiln")]
pub struct Arguments {
    /// The shell that will read the script
    shell: Shell,
}

/// `command` is the whole of `kiln`.
pub fn completions(arguments: &Arguments, mut command: clap::Command) -> Result<(), Diagnostic> {
    let mut script = Vec::new();
    clap_complete::generate(arguments.shell, &mut command, "kiln", &mut script);
    streams::print(&script).map(drop)
}
