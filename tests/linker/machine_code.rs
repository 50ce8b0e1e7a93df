//! Assembly files on the command line.

use super::assert_says;
use crate::command::{Folder, LEVELS};

const ASSEMBLY: &str = r#"
        .export twice, digits, BASE_DIGIT
        .import show_it, counter, lo, hi
BASE_DIGIT = 3
        .proc twice
        asl lo,x
        rol hi,x
        inc counter
        bne done
        inc counter+1
done:   jmp show_it
        .endproc
        .segment "RODATA"
digits: .byte "0123456789"
"#;

const FORTH: &str = "variable counter  0 counter !  : show-it . ;
    : main  21 twice execute  counter ?  digits base_digit + c@ emit ;";

#[test]
fn assembly_and_forth_call_each_other() {
    let folder = Folder::new().with("twice.s", ASSEMBLY).with("main.fs", FORTH);
    for level in LEVELS {
        for strip in ["", "--strip"] {
            folder
                .succeed(&format!("build twice.s main.fs --entry main --optimize {level} {strip} -o a.bin"));
            assert_says(&folder.succeed("run a.bin").stdout, &["42 1 3"]);
        }
    }
}

#[test]
fn the_two_stages_give_what_one_build_does() {
    let folder = Folder::new().with("twice.s", ASSEMBLY).with("main.fs", FORTH).with("logo.bin", [5; 40]);
    for flags in ["", "--strip"] {
        let inputs = format!("twice.s main.fs --place logo.bin@9000 --entry main {flags}");
        folder.succeed(&format!("build {inputs} -o a.bin"));
        folder.succeed(&format!("stage1 {inputs} -o b.o"));
        folder.succeed("link b.o -o b.bin");
        assert!(folder.read("a.bin") == folder.read("b.bin"));
    }
}

#[test]
fn an_import_that_nothing_defines_is_an_error() {
    let folder = Folder::new().with("twice.s", ASSEMBLY).with("main.fs", "variable counter");
    assert_says(&folder.kiln("build twice.s main.fs").stderr, &["`show_it`", "twice.s:3:"]);
}
