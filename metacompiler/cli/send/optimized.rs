//! `--optimize`: source compiled here for the image in the chip, and loaded into the board's RAM.

use std::time::Instant;

use clap::Parser;

use super::{Arguments, Connection, Saves};
use crate::build::Installed;
use crate::cli::build::Sources;
use crate::cli::streams;
use crate::foundations::text::Diagnostic;
use crate::stage1::{Input, Transcript};
use crate::target::board::Board;
use crate::tools::upload::Loader;

#[derive(Parser)]
#[command(name = "kiln send --optimize FILE... --", no_binary_name = true)]
struct Build {
    #[command(flatten)]
    sources: Sources,
}

pub struct Optimizer {
    image: Installed,
    files: Vec<Input>,
    /// The whole ROM is added up only the first time.
    is_checked: bool,
}

impl Optimizer {
    pub fn new(arguments: &Arguments) -> Result<Self, Diagnostic> {
        let build = Build::try_parse_from(&arguments.build).unwrap_or_else(|error| error.exit());
        let image = build.sources.rebuild(arguments.board.as_deref().unwrap_or(Board::DEFAULT_HARDWARE))?;
        Ok(Self {
            image,
            files: arguments.files.iter().cloned().map(Input::Path).collect(),
            is_checked: false,
        })
    }

    pub fn send(&mut self, connection: &mut Connection, saves: &mut Saves) -> Result<(), Diagnostic> {
        let mut transcript = Transcript::default();
        let compiled = self.image.overlay(&self.files, &mut transcript);
        streams::print(&transcript.output)?;
        streams::end_line_after(&transcript.output);
        transcript.warnings.iter().for_each(streams::report);
        let (overlay, files) = compiled?;
        saves.add(files.into_iter().map(Into::into));

        let loader = Loader::new(&self.image.tools.board, &self.image.symbols)?;
        let prompt = connection.ready()?;
        prompt.window = loader.window();
        loader.install(prompt)?;
        if !self.is_checked {
            loader.check_rom(prompt)?;
            self.is_checked = true;
        }
        loader.restart(prompt, &self.image.standing.ram)?;
        let began = Instant::now();
        let repeats = loader.load(prompt, &overlay.chunks)?;
        let (bytes, seconds) = (
            overlay.chunks.iter().map(|chunk| chunk.bytes.len()).sum::<usize>(),
            began.elapsed().as_secs_f64(),
        );
        let again = if repeats > 0 { format!(", with {repeats} blocks sent again") } else { String::new() };
        streams::say(format_args!("Loaded {bytes} bytes in {seconds:.2} s{again}"));
        streams::say(format_args!("  RAM  {} used by them, {} free", overlay.used, overlay.free));
        Ok(())
    }
}
