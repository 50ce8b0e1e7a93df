//! Random programs with branches, loops and calls, so that floats pass between registers and the stack.

use fastrand::Rng;
use kiln_forth::Optimize;

use super::build;
use super::calculator::is_same;
use crate::support::{NMOS, built, turnkey_output};

/// Code that works on the float stack and four variables, and what it does to them.
enum Step {
    Word(&'static str),
    Literal(f32),
    Fetch(usize),
    Store(usize),
    /// Runs the first if the top is less than the next, which both stay.
    Choice([Vec<Step>; 2]),
    Loop(usize, Vec<Step>),
}

/// Each word, and the floats that it takes and leaves.
const WORDS: [(&str, usize, usize); 14] = [
    ("f+", 2, 1),
    ("f-", 2, 1),
    ("f*", 2, 1),
    ("f/", 2, 1),
    ("fdup f*", 1, 1),
    ("fabs fsqrt", 1, 1),
    ("fnegate", 1, 1),
    ("fdup", 1, 2),
    ("fdrop", 1, 0),
    ("fswap", 2, 2),
    ("fover", 2, 3),
    ("frot", 3, 3),
    ("opaque", 2, 2),
    ("fdepth s>f", 0, 1),
];

/// Steps that take the stack from one depth to another.
fn steps(rng: &mut Rng, (mut depth, goal): (usize, usize), nesting: u8) -> Vec<Step> {
    let mut all = Vec::new();
    for _ in 0..rng.usize(2..9) {
        let (word, takes, leaves) = WORDS[rng.usize(..WORDS.len())];
        let (step, after) = match rng.u8(..10) {
            0 if nesting > 0 && depth >= 2 => {
                let after = rng.usize(1..5);
                (Step::Choice([(); 2].map(|()| steps(rng, (depth, after), nesting - 1))), after)
            }
            1 | 2 if nesting > 0 => {
                (Step::Loop(rng.usize(1..4), steps(rng, (depth, depth), nesting - 1)), depth)
            }
            3 if depth > 0 => (Step::Store(rng.usize(..4)), depth - 1),
            4.. if depth >= takes => (Step::Word(word), depth - takes + leaves),
            _ if rng.bool() => (Step::Fetch(rng.usize(..4)), depth + 1),
            _ => (Step::Literal(rng.i8(..) as f32 / [1.0, 7.0][rng.usize(..2)]), depth + 1),
        };
        all.push(step);
        depth = after;
    }
    all.extend((depth..goal).map(|index| Step::Fetch(index % 4)));
    all.extend((goal..depth).rev().map(|left| if left == 0 { Step::Store(0) } else { Step::Word("f-") }));
    all
}

fn text(steps: &[Step]) -> String {
    let text = |step: &Step| match step {
        Step::Word(word) => word.to_string(),
        Step::Literal(number) => format!("{number:e}"),
        Step::Fetch(index) => format!("v{index} f@"),
        Step::Store(index) => format!("v{index} f!"),
        Step::Choice([one, other]) => format!("fover fover f> if {} else {} then\n", text(one), text(other)),
        Step::Loop(count, body) => format!("{count} 0 do {} loop\n", text(body)),
    };
    Vec::from_iter(steps.iter().map(text)).join(" ")
}

fn run(steps: &[Step], stack: &mut Vec<f32>, variables: &mut [f32; 4]) {
    for step in steps {
        let depth = stack.len();
        match step {
            Step::Literal(number) => stack.push(*number),
            Step::Fetch(index) => stack.push(variables[*index]),
            Step::Store(index) => variables[*index] = stack.pop().unwrap(),
            Step::Choice(arms) => {
                run(&arms[usize::from(!stack[depth - 2].gt(&stack[depth - 1]))], stack, variables)
            }
            Step::Loop(count, body) => (0..*count).for_each(|_| run(body, stack, variables)),
            Step::Word(word) => {
                let (_, takes, _) = WORDS.iter().find(|(own, ..)| own == word).unwrap();
                let taken = stack.split_off(depth - takes);
                stack.extend(match (*word, &taken[..]) {
                    ("f+", &[a, b]) => vec![a + b],
                    ("f-", &[a, b]) => vec![a - b],
                    ("f*", &[a, b]) => vec![a * b],
                    ("f/", &[a, b]) => vec![a / b],
                    ("fdup f*", &[a]) => vec![a * a],
                    ("fabs fsqrt", &[a]) => vec![a.abs().sqrt()],
                    ("fnegate", &[a]) => vec![-a],
                    ("fdup", &[a]) => vec![a, a],
                    ("fswap" | "opaque", &[a, b]) => vec![b, a],
                    ("fover", &[a, b]) => vec![a, b, a],
                    ("frot", &[a, b, c]) => vec![b, c, a],
                    ("fdepth s>f", _) => vec![depth as f32],
                    _ => vec![],
                });
            }
        }
    }
}

const PRELUDE: &str = "fvariable v0 fvariable v1 fvariable v2 fvariable v3  create shown 4 allot
    defer opaque  ' fswap is opaque  : show  shown f! shown 2@ u. u. ;\n";

#[test]
fn random_programs_give_what_rust_gives() {
    let programs = std::env::var("KILN_FLOAT_PROGRAMS").map_or(4, |count| count.parse().unwrap());
    let builds = [
        ("py65mon", Optimize::Speed, true),
        ("c64", Optimize::Speed, true),
        (NMOS, Optimize::Speed, false),
        ("py65mon", Optimize::Size, true),
    ];
    for (seed, &(board, level, strips)) in (0..programs).zip(builds.iter().cycle()) {
        let mut rng = Rng::with_seed(seed);
        let (mut source, mut main) = (PRELUDE.to_owned(), String::new());
        let (mut expected, mut variables) = (Vec::new(), [0.0; 4]);
        for word in 0..6 {
            let (takes, leaves) = (rng.usize(..4), rng.usize(1..4));
            let mut stack: Vec<f32> = (0..takes).map(|_| rng.f32() * 9.0 - 3.0).collect();
            let body = steps(&mut rng, (takes, leaves), 2);
            source += &format!(": w{word} {} ;\n", text(&body));
            main.extend(stack.iter().map(|number| format!("{number:e} ")));
            main += &format!("w{word} {}\n", "show ".repeat(leaves));
            run(&body, &mut stack, &mut variables);
            expected.extend(stack.into_iter().rev());
        }
        source += &format!(": main {main} bye ;");
        let build = build(board, &source).optimize(level).entry("main");
        let output = turnkey_output(board, &built(&if strips { build.strip() } else { build }));
        let cells: Vec<u32> = output.split_whitespace().map(|cell| cell.parse().unwrap()).collect();
        let found: Vec<f32> =
            cells.chunks(2).map(|cells| f32::from_bits(cells[0] | cells[1] << 16)).collect();
        let agrees =
            found.len() == expected.len() && found.iter().zip(&expected).all(|(&a, &b)| is_same(a, b));
        assert!(agrees, "seed {seed} gives {found:?}, not {expected:?}:\n{source}");
    }
}
