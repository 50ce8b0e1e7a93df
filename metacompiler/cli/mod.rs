//! The `kiln` command: arguments in, an exit status out.
//!
//! What the target prints goes to standard output, and Kiln's own messages to standard error.
//! The status is 0 for success, 1 for an error in the user's input and 2 for a wrong command line.

mod boards;
mod build;
mod choice;
mod completions;
mod debug;
mod escapes;
mod flash;
mod fullscreen;
mod help;
mod host;
mod image;
mod ingredients;
mod input;
mod inspect;
mod keys;
mod lsp;
mod new;
mod output;
mod pace;
mod panel;
mod products;
mod profile;
#[cfg(unix)]
mod pty;
mod recipe;
mod record;
mod run;
mod screenshot;
mod send;
mod session;
mod storage;
mod streams;
mod subject;
mod terminal;
mod test;
mod typist;
mod windows;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

/// Turns Forth source into a ROM for a 65C02 computer.
#[derive(Parser)]
#[command(name = "kiln", version, disable_help_subcommand = true)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Make a small project, in which the other commands need no arguments
    New(new::Arguments),
    /// Compile Forth source into a ROM image
    Build(build::BuildArguments),
    /// Compile Forth source into an object: the first half of `build`
    Stage1(build::Stage1Arguments),
    /// Link an object and the kernel into a ROM image: the second half of `build`
    Link(build::LinkArguments),
    /// Run source or a ROM image on a simulated board
    #[command(after_help = run::EXAMPLES)]
    Run(run::Arguments),
    /// Step through a program, forwards and backwards, beside its source
    #[command(after_help = debug::EXAMPLES)]
    Debug(debug::Arguments),
    /// Count the cycles and calls of each word, and draw a flame graph
    #[command(after_help = profile::EXAMPLES)]
    Profile(profile::Arguments),
    /// Show an image's memory map, sizes and code, or how two builds differ
    #[command(after_help = inspect::EXAMPLES)]
    Inspect(inspect::Arguments),
    /// Run T{ -> }T tests on a simulated board
    #[command(after_help = test::EXAMPLES)]
    Test(test::Arguments),
    /// List the built-in boards, or print one's file
    Boards(boards::Arguments),
    /// Write an image into the board's ROM chip, with minipro
    Flash(flash::Arguments),
    /// Type source at the prompt of a running board, over a serial port
    Send(send::Arguments),
    /// Print a script that makes a shell complete the commands and flags
    Completions(completions::Arguments),
    /// Be the language server for an editor, on standard input and output
    Lsp(lsp::Arguments),
    /// Describe a command, or a Forth word
    Help(help::Arguments),
}

/// Runs the command that the process's arguments ask for.
pub fn main() -> ExitCode {
    let result = match Arguments::parse().command {
        Command::New(arguments) => new::new(&arguments),
        Command::Lsp(arguments) => lsp::lsp(&arguments),
        Command::Help(arguments) => help::help(&arguments, Arguments::command()),
        Command::Build(arguments) => build::build(&arguments),
        Command::Stage1(arguments) => build::stage1(&arguments),
        Command::Link(arguments) => build::link(&arguments),
        Command::Run(arguments) => run::run(&arguments),
        Command::Debug(arguments) => debug::debug(&arguments),
        Command::Profile(arguments) => profile::profile(&arguments),
        Command::Inspect(arguments) => inspect::inspect(&arguments),
        Command::Test(arguments) => match test::test(&arguments) {
            Ok(false) => return ExitCode::FAILURE,
            result => result.map(drop),
        },
        Command::Boards(arguments) => boards::boards(&arguments),
        Command::Flash(arguments) => flash::flash(&arguments),
        Command::Send(arguments) => send::send(&arguments),
        Command::Completions(arguments) => completions::completions(&arguments, Arguments::command()),
    };
    match result {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            streams::report(&error);
            ExitCode::FAILURE
        }
    }
}
