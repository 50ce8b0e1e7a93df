//! More source for a board that has an image in its chip: it is read after the image's own, and linked into RAM.

use super::readings::{MOST_READINGS, unsettled};
use super::tools::Tools;
use crate::foundations::text::Diagnostic;
use crate::stage1::program::{Plan, Program};
use crate::stage1::{Input, Options, Platform, Reader, Transcript};
use crate::stage2::object::Symbols;
use crate::stage2::{self, Overlay, OverlayLinker, Standing};
use crate::target::board::Additions;

/// An image with a prompt, built again so that all is known of it.
pub struct Installed {
    pub tools: Tools,
    pub symbols: Symbols,
    pub standing: Standing,
    options: Options,
    program: Program,
}

impl Installed {
    pub fn build(tools: Tools, options: Options) -> Result<Self, Diagnostic> {
        let (object, linked) = tools.build(&options, None, &mut Transcript::default())?;
        let additions =
            Additions::of_kernel(|name| object.program.symbol(name).is_some_and(|flag| flag.offset != 0));
        let tools = if additions == tools.board.additions { tools } else { tools.with(additions)? };
        if options.strip {
            return Err(Diagnostic::error("that image has no prompt on a serial line"));
        } else if tools.board.is_loaded() {
            let error =
                Diagnostic::error(format!("board `{}` has no ROM to compile against", tools.board.name));
            return Err(error.help("build the whole program with `kiln build`, and load that"));
        }
        Ok(Self {
            tools,
            symbols: linked.symbols,
            standing: linked.standing,
            options,
            program: object.program,
        })
    }

    /// Also gives the user's files that it has read.
    pub fn overlay(
        &self,
        more: &[Input],
        transcript: &mut Transcript,
    ) -> Result<(Overlay, Vec<String>), Diagnostic> {
        let Tools { system, board, kernel, .. } = &self.tools;
        if more.iter().any(Input::is_assembly) {
            return Err(Diagnostic::error("an assembly file can only be built into an image"));
        }
        let mut options = self.options.clone();
        options.later = more.iter().map(Input::repeatable).collect::<Result<_, _>>()?;
        let (mut reader, mut plan) = (Reader::new(system, &options)?, Plan::default());
        let mut linker = OverlayLinker::new(&self.program, &self.standing, board);
        for _ in 0..MOST_READINGS {
            let mut program = reader.read(Platform { system, board, kernel }, &plan, transcript)?;
            match linker.link(&mut program)? {
                Ok(overlay) => {
                    let known: Vec<String> =
                        stage2::check_effects(&self.program).iter().map(ToString::to_string).collect();
                    let effects = stage2::check_effects(&program).into_iter();
                    transcript
                        .warnings
                        .extend(effects.filter(|warning| !known.contains(&warning.to_string())));
                    let files = program.files.iter().filter(|file| !file.system);
                    return Ok((overlay, files.map(|file| file.source.name().to_owned()).collect()));
                }
                Err(next) => plan = next,
            }
        }
        Err(unsettled())
    }
}
