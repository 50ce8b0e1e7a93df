//! The entry word of a stripped image, which makes the programs' calls, and what it must print.

use kiln_forth::{Computer, Stop};

use super::model::Model;
use super::program::{Line, Program, text, tokens};

/// A word for each program, which ends a line after each call, and `main`.
pub fn entry(programs: &[Program]) -> String {
    let compiled =
        |token: &String| token.strip_prefix("'~").map_or(token.clone(), |name| format!("[']~{name}"));
    let mut source = String::new();
    for (number, program) in programs.iter().enumerate() {
        source += &format!(": _calls{number}  fresh\n");
        for call in &program.calls {
            source += &format!("  {} cr\n", text(&call.iter().map(compiled).collect::<Line>(), number));
        }
        source += "  survey cr ;\n";
    }
    let calls: String = (0..programs.len()).map(|number| format!("_calls{number} ")).collect();
    source + &format!(": main  {calls} .\" end\" ;\n")
}

/// The first program whose output differs from the model's, and how.
pub fn first_difference(
    mut computer: Computer,
    model: &Model,
    programs: &[Program],
    cycles_per_call: u64,
) -> Option<(usize, String)> {
    let calls: usize = programs.iter().map(|program| program.calls.len() + 1).sum();
    let stop = computer.run(cycles_per_call * calls as u64);
    let output = String::from_utf8_lossy(&computer.take_output()).into_owned();
    let mut lines = output.lines();
    for (number, program) in programs.iter().enumerate() {
        let mut program = program.clone();
        program.calls.push(tokens("survey"));
        let results = model.results(&program).expect("a program that the model has accepted");
        for (call, expected) in program.calls.iter().zip(results) {
            let (call, wanted, found) = (text(call, number), expected.output, lines.next());
            if found != Some(&wanted) {
                let found = found.unwrap_or("nothing");
                return Some((
                    number,
                    format!("`{call}` differs ({stop})\nmodel: {wanted}\nKiln:  {found:.400}"),
                ));
            }
        }
    }
    let has_ended = lines.eq(["end"]) && matches!(stop, Stop::Break { .. });
    (!has_ended).then(|| (programs.len() - 1, format!("the entry word does not end ({stop})")))
}
