//! The manifest: the SHA-256 of all that went into a build and all that came out, as JSON.

use std::path::PathBuf;

use serde::Serialize;
use sha2::{Digest, Sha256};

use super::hexadecimal;
use crate::stage2::image::Image;
use crate::stage2::object::Symbols;

const FORMAT: u32 = 1;

#[derive(Serialize)]
struct Manifest<'a> {
    format: u32,
    kiln: &'a str,
    board: &'a str,
    image_sha256: String,
    rom: Use,
    ram: Use,
    inputs: Vec<Entry>,
    system: Vec<Entry>,
    outputs: Vec<Entry>,
}

#[derive(Serialize)]
struct Use {
    used: u32,
    free: u32,
}

#[derive(Serialize)]
struct Entry {
    path: String,
    sha256: String,
}

type File = (PathBuf, Vec<u8>);

/// `object` is the file that was linked, if there was one.
pub fn manifest(image: &Image, symbols: &Symbols, object: Option<&File>, outputs: &[File]) -> Vec<u8> {
    let entry = |(path, bytes): &File| Entry {
        path: path.display().to_string(),
        sha256: hexadecimal(&Sha256::digest(bytes)),
    };
    let sources = |system| {
        let files = symbols.debug.files.iter().filter(move |file| file.system == system);
        files.map(|file| Entry { path: file.name.clone(), sha256: hexadecimal(&file.sha256) })
    };
    let manifest = Manifest {
        format: FORMAT,
        kiln: env!("CARGO_PKG_VERSION"),
        board: &symbols.board,
        image_sha256: image.sha256_hex(),
        rom: Use { used: image.rom_used, free: image.rom_free },
        ram: Use { used: image.ram_used, free: image.ram_free },
        inputs: sources(false).chain(object.map(entry)).collect(),
        system: sources(true).collect(),
        outputs: outputs.iter().map(entry).collect(),
    };
    (serde_json::to_string_pretty(&manifest).expect("plain data can be encoded") + "\n").into()
}
