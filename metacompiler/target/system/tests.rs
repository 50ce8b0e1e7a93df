//! Finding the system's files, and placing the kernel.

use std::fs;

use super::{Kernel, System};
use crate::target::board::Board;

/// A checkout with these files in it.
pub fn system_of(files: &[(&str, &str)]) -> System {
    let root = tempfile::tempdir().unwrap();
    for folder in ["kernel/drivers", "bootstrap/lib"] {
        fs::create_dir_all(root.path().join(folder)).unwrap();
    }
    for (path, text) in files {
        fs::write(root.path().join(path), text).unwrap();
    }
    System::from_dir(root.path()).unwrap()
}

/// Three bytes of code and the vectors, for the default board.
pub fn tiny_kernel(operand: u8) -> Kernel {
    let text = format!(
        ".include \"board.inc\"\nreset: lda #{operand}\n.include \"driver.inc\"\n\
         .segment \"VECTORS\"\nvectors: .word reset, reset, reset\n\
         .segment \"BSS\"\n.res 2\n.segment \"DATA\"\ncell: .word 1\n"
    );
    let system = system_of(&[("kernel/kernel.s", &text), ("kernel/drivers/py65mon.s", "rts")]);
    Kernel::assemble(&system, &Board::load("py65mon").unwrap()).unwrap()
}

#[test]
fn the_embedded_files_are_those_of_the_checkout() {
    let embedded = System::embedded();
    let checkout = System::from_dir(env!("CARGO_MANIFEST_DIR").as_ref()).unwrap();
    assert!(embedded.files.keys().eq(checkout.files.keys()));
    assert!(embedded.list("kernel/boards").contains(&"kernel/boards/py65mon.toml".to_owned()));
    for path in checkout.files.keys() {
        assert_eq!(embedded.source(path).unwrap().text(), checkout.source(path).unwrap().text());
    }
}

#[test]
fn files_are_named_from_the_root() {
    let paths = ["bootstrap/lib/b.fs", "bootstrap/lib/a.fs", "bootstrap/lib/a.fs~", "bootstrap/core.fs"];
    let system = system_of(&paths.map(|path| (path, "")));
    assert_eq!(system.list("bootstrap/lib"), ["bootstrap/lib/a.fs", "bootstrap/lib/b.fs"]);
    assert_eq!(system.list("bootstrap/"), ["bootstrap/core.fs"]);
    assert_eq!(system.source("bootstrap/lib/../core.fs").unwrap().name(), "bootstrap/core.fs");
    assert!(system.source("../bootstrap/core.fs").is_none());
}

#[test]
fn a_folder_that_is_no_checkout_is_refused() {
    let empty = tempfile::tempdir().unwrap();
    assert!(System::from_dir(empty.path()).unwrap_err().to_string().contains("has no kernel/ folder"));
    let error = Kernel::assemble(&system_of(&[]), &Board::load("py65mon").unwrap()).unwrap_err();
    assert!(error.to_string().contains("has no kernel/kernel.s"));
}

#[test]
fn the_board_places_the_kernel() {
    let kernel = tiny_kernel(1);
    let addresses = ["reset", "vectors", "cell", "CLOCK_HZ"].map(|name| kernel.symbol(name));
    assert_eq!(addresses, [Some(0x8000), Some(0xfffa), Some(0x0202), None]);
    assert_eq!(kernel.segment("CODE").unwrap().bytes, [0xa9, 1, 0x60]);
}

#[test]
fn the_hash_covers_the_bytes_and_the_board() {
    assert_eq!(tiny_kernel(1).hash, tiny_kernel(1).hash);
    assert_ne!(tiny_kernel(1).hash, tiny_kernel(2).hash);
    let system = system_of(&[("kernel/kernel.s", "nop")]);
    let board = Board::load("py65mon").unwrap();
    let mut other = board.clone();
    other.stack_cells += 1;
    assert_ne!(
        Kernel::assemble(&system, &board).unwrap().hash,
        Kernel::assemble(&system, &other).unwrap().hash
    );
}
