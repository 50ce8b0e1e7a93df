//! `kiln completions`: a shell's name in, its script out.

use clap::CommandFactory;
use clap_complete::Shell;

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

pub fn completions(arguments: &Arguments) -> Result<(), Diagnostic> {
    let mut script = Vec::new();
    clap_complete::generate(arguments.shell, &mut super::Arguments::command(), "kiln", &mut script);
    super::print(&script).map(drop)
}
