//! The applications' bytes at `size`, stripped, beside oscar64's.

use kiln_forth::{Build, Optimize, Rom};

use crate::programs::Program;
use crate::report::{Targets, cells, geometric_mean, print_table, ratios};
use crate::support::{built, turnkey_output};

/// The twin of the `main` that oscar64's figures include. It prints the checksum in hex.
const GO: &str =
    ": go  bench 4 0 do  dup 12 rshift s\" 0123456789abcdef\" drop + c@ emit  4 lshift  loop drop ;";

pub fn add_targets(targets: &mut Targets) {
    let programs = Program::all_in("benches/apps");
    let start_up = small(&[": go ;"]).rom_used();
    let images: Vec<Rom> = programs.iter().map(|program| small(&[&program.text, GO])).collect();
    let whole: Vec<u32> = images.iter().map(Rom::rom_used).collect();
    let own: Vec<u32> = whole.iter().map(|bytes| bytes - start_up).collect();
    let peer: Vec<u64> =
        programs.iter().map(|program| program.peer("oscar64_bytes").expect("oscar64's bytes")).collect();
    let [whole_shares, own_shares] = [&whole, &own].map(|bytes| -> Vec<f64> {
        bytes.iter().zip(&peer).map(|(&bytes, &peer)| f64::from(bytes) / peer as f64).collect()
    });
    let runs: Vec<bool> = programs.iter().zip(&images).map(|(program, rom)| runs(program, rom)).collect();

    let columns = [
        cells("", programs.iter().map(|program| Some(&program.name))),
        cells("ROM", whole.iter().map(Some)),
        cells("less start-up", own.iter().map(Some)),
        cells("oscar64_bytes", peer.iter().map(Some)),
        ratios("times that", own_shares.iter().copied().map(Some)),
        cells("", runs.iter().map(|&runs| Some(if runs { "runs" } else { "OVERFLOWS THE RETURN STACK" }))),
    ];
    print_table(&format!("benches/apps: bytes at `size`, stripped, of which {start_up} start up"), &columns);
    let with_start_up = format!("{:.2} with start-up", geometric_mean(&whole_shares));
    targets.at_most("Apps at size, times oscar64_bytes", geometric_mean(&own_shares), 1.25, &with_start_up);
    let failures = runs.iter().filter(|&&runs| !runs).count();
    targets.at_most("Apps at size that overflow the return stack", failures as f64, 0.0, "");
}

fn small(sources: &[&str]) -> Rom {
    built(&Build::new().source("main.fs", &sources.join("\n")).optimize(Optimize::Size).entry("go").strip())
}

/// False if the program needs more return stack than there is. Any other wrong result stops the run.
fn runs(program: &Program, rom: &Rom) -> bool {
    let is_right = output(rom) == format!("{:04x}", program.checksum());
    if !is_right {
        let checked = output(&small(&["false uf-strip !", &program.text, GO]));
        assert_eq!(checked, "error -5", "the checksum of {} is wrong at size", program.name);
    }
    is_right
}

fn output(rom: &Rom) -> String {
    turnkey_output("py65mon", rom).trim().into()
}
