//! `kiln help`: a command's options, or a word's entry in the glossary.

use clap::Command;

use super::streams;
use crate::foundations::text::Diagnostic;
use crate::target::system::glossary::{self, Entry};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  kiln help build
  kiln help um/mod")]
pub struct Arguments {
    /// A command of Kiln's, or a Forth word
    #[arg(value_name = "COMMAND|WORD", allow_hyphen_values = true)]
    topic: Option<String>,
}

pub fn help(arguments: &Arguments, mut kiln: Command) -> Result<(), Diagnostic> {
    kiln.build();
    let Some(topic) = &arguments.topic else { return print(&kiln.render_long_help().to_string()) };
    let command = kiln.find_subcommand_mut(topic).map(|command| command.render_long_help().to_string());
    let texts =
        Vec::from_iter(command.into_iter().chain(glossary::find(topic).map(|entry| text(topic, entry))));
    if texts.is_empty() {
        let words = glossary::entries().iter().flat_map(|entry| &entry.names).map(String::as_str);
        let known = kiln.get_subcommands().map(Command::get_name).chain(words);
        let error = Diagnostic::error(format!("`{topic}` is neither a command nor a word in the glossary"));
        return Err(error.suggest(topic, known));
    }
    print(&texts.join("\n"))
}

fn text(name: &str, Entry { module, stack, summary, .. }: &Entry) -> String {
    let place = match glossary::ALWAYS_THERE.contains(module) {
        true => "It is in every image.".into(),
        false => format!("It is in the module `{module}`."),
    };
    format!("{} {stack}\n{summary}\n{place}\n", name.to_lowercase())
}

fn print(text: &str) -> Result<(), Diagnostic> {
    streams::print(text.as_bytes()).map(drop)
}
