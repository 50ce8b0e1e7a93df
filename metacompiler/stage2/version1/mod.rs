//! An object of format version 1 and its board in, the image that it has always linked to out.
//!
//! Such an object has final addresses, and fits only the kernel that it was compiled against. It
//! holds that kernel's source and its board's file, so nothing here uses the system's own kernel.
//! The rules in this folder are part of the format, and must not follow changes elsewhere.

mod image;
mod kernel;
mod object;
mod target;

use sha2::{Digest, Sha256};

use self::kernel::Sources;
use self::object::{Object, VERSION};
use self::target::Target;
use crate::foundations::text::Diagnostic;
use crate::stage2::image::Image;
use crate::stage2::object::{Chunk, Symbols, object_version, other_board};
use crate::target::board::Board;

/// Whether a file says that it is an object of version 1.
pub fn is_version_1(file: &[u8]) -> bool {
    object_version(file) == Some(VERSION)
}

/// Links an object for `board`, which must be its own. `name` is what diagnostics call the file.
pub fn link(name: &str, file: &[u8], board: &Board) -> Result<(Image, Symbols), Diagnostic> {
    let object = Object::from_elf(name, file)?;
    let unusable = |error: Diagnostic| {
        error
            .note(format!("{name} is linked with the kernel and the board file that it holds"))
            .help("build it again with `kiln stage1`")
    };
    let target = Target::of(&object).map_err(unusable)?;
    let is_same_built_in = board.is_built_in() && target.is_built_in && board.name == object.board;
    if !is_same_built_in && board.fingerprint() != target.board.fingerprint() {
        return Err(other_board(&object.board, board));
    }
    let sources = Sources::of(&object, &target);
    let kernel = sources.assemble(board).map_err(unusable)?;
    if !is_same_built_in && !sources.has_driver_of(board, &kernel) {
        return Err(other_board(&object.board, board));
    }
    let image = image::lay_out(&object, &kernel, &target)?;
    let symbols = Symbols {
        board: board.name.clone(),
        cpu: object.cpu,
        image: Chunk { address: image.start, bytes: image.bytes.clone() },
        image_sha256: Sha256::digest(&image.bytes).into(),
        areas: image.areas.clone(),
        debug: object.debug,
    };
    Ok((image, symbols))
}
