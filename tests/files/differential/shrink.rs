//! Makes a failing program smaller, by cutting out lines and runs of tokens for as long as the
//! model accepts what is left and Kiln still fails on it in the same way.

use std::mem::discriminant;

use super::BATCH;
use super::model::Model;
use super::program::{Line, Program, tokens};
use super::target::{Census, Failure, Target};

/// The longest run of tokens that is cut at once.
const LONGEST: usize = 80;
/// What may take the place of a run.
const FILLERS: [&str; 3] = ["", "1", "drop"];

struct Shrinker<'a> {
    target: &'a Target,
    model: &'a Model,
    program: Program,
    failure: Failure,
}

pub fn shrink(target: &Target, model: &Model, program: Program, failure: Failure) -> (Program, Failure) {
    let mut shrinker = Shrinker { target, model, program, failure };
    loop {
        let before = size(&shrinker.program);
        shrinker.apply(without_a_line);
        (1..=LONGEST).rev().for_each(|length| shrinker.apply(|program| without_a_run(program, length)));
        shrinker.apply(without_a_pair);
        if size(&shrinker.program) == before {
            break;
        }
    }
    // The report should use the names that the program has when it is built alone.
    let Shrinker { program, failure, .. } = shrinker;
    let alone = target.first_failure(model, std::slice::from_ref(&program), &mut Census::default());
    (program, alone.map_or(failure, |(_, failure)| failure))
}

fn size(program: &Program) -> usize {
    program.definitions.iter().chain(&program.calls).map(Vec::len).sum()
}

impl Shrinker<'_> {
    /// Goes once through the candidates of one kind, and keeps each that still fails.
    fn apply(&mut self, candidates: impl Fn(&Program) -> Vec<Program>) {
        let mut done = 0;
        loop {
            let rest = candidates(&self.program).into_iter().enumerate().skip(done);
            let valid = rest.filter(|(_, program)| self.model.results(program).is_some());
            // In a stripped image, each program changes the code of the others.
            let together = if self.target.stripped { 1 } else { BATCH };
            let (places, programs): (Vec<usize>, Vec<Program>) = valid.take(together).unzip();
            let Some(last) = places.last() else { return };
            done = match self.target.first_failure(self.model, &programs, &mut Census::default()) {
                Some((at, failure)) if discriminant(&failure) == discriminant(&self.failure) => {
                    (self.program, self.failure) = (programs[at].clone(), failure);
                    places[at]
                }
                Some((at, _)) => places[at] + 1,
                None => last + 1,
            };
        }
    }
}

fn without_a_line(program: &Program) -> Vec<Program> {
    let calls = program.calls.len();
    let cut = |at: usize| {
        let mut smaller = program.clone();
        match at.checked_sub(calls) {
            None => smaller.calls.remove(calls - 1 - at),
            Some(at) => smaller.definitions.remove(program.definitions.len() - 1 - at),
        };
        smaller
    };
    (0..calls + program.definitions.len()).map(cut).collect()
}

/// Each program that has one of the variants of one definition's body in its place.
fn with_bodies(program: &Program, variants: impl Fn(&[String]) -> Vec<Line>) -> Vec<Program> {
    let mut programs = Vec::new();
    for (index, line) in program.definitions.iter().enumerate().rev() {
        let [first, body @ .., last] = &line[..] else { continue };
        for body in variants(body) {
            let mut smaller = program.clone();
            smaller.definitions[index] = [vec![first.clone()], body, vec![last.clone()]].concat();
            programs.push(smaller);
        }
    }
    programs
}

fn without_a_run(program: &Program, length: usize) -> Vec<Program> {
    with_bodies(program, |body| {
        // A long run is tried at fewer places.
        let starts = (0..(body.len() + 1).saturating_sub(length)).step_by(1 + length / 4);
        let fillers = FILLERS.map(tokens).into_iter().filter(|filler| filler.len() < length);
        let cuts = starts.flat_map(|start| fillers.clone().map(move |filler| (start, filler)));
        cuts.map(|(start, filler)| [&body[..start], &filler, &body[start + length..]].concat()).collect()
    })
}

/// Takes away the two ends of a structure, and leaves what was between them.
fn without_a_pair(program: &Program) -> Vec<Program> {
    const PAIRS: [(&str, &str, &str); 5] = [
        ("if", "then", "drop"),
        (">r", "r>", ""),
        ("do", "loop", "2drop"),
        ("?do", "loop", "2drop"),
        ("else", "then", "then"),
    ];
    with_bodies(program, |body| {
        let mut bodies = Vec::new();
        for (open, close, filler) in PAIRS {
            let places = |name| (0..body.len()).filter(move |&at| body[at] == name);
            for start in places(open) {
                for end in places(close).filter(|&end| end > start) {
                    let parts = [&body[..start], &tokens(filler), &body[start + 1..end], &body[end + 1..]];
                    bodies.push(parts.concat());
                }
            }
        }
        bodies
    })
}
