//! Items whose hidden address is an execution token.

use super::{Place, Probe, Secret, Writer};

/// A word of the system, and what it makes of a cell.
type SystemWord = (&'static str, fn(u16) -> u16);

const SYSTEM_WORDS: [SystemWord; 8] = [
    ("negate", u16::wrapping_neg),
    ("invert", |x| !x),
    ("abs", |x| x.cast_signed().unsigned_abs()),
    ("2*", |x| x << 1),
    ("2/", |x| (x.cast_signed() >> 1).cast_unsigned()),
    ("cell+", |x| x.wrapping_add(2)),
    ("char+", |x| x.wrapping_add(1)),
    ("0<>", |x| if x == 0 { 0 } else { u16::MAX }),
];

/// A word that takes a cell and leaves one: what it prints and leaves when it is given the input.
struct Action {
    token: Secret,
    output: String,
    result: u16,
}

impl Action {
    fn printed(&self) -> String {
        format!("{}{} ", self.output, self.result)
    }
}

impl Writer {
    /// The inside of a definition, what it prints, and what it leaves.
    fn body(&mut self, input: u16, is_simple: bool) -> (String, String, u16) {
        let operand = self.rng.u16(..);
        let (operator, result) = self.one_of(&[
            ("+", input.wrapping_add(operand)),
            ("xor", input ^ operand),
            ("*", input.wrapping_mul(operand)),
        ]);
        let mut probe = if self.is_dead || self.one_in(3) { self.label() } else { Probe::default() };
        if !is_simple && self.one_in(4) {
            probe = probe.and(self.table());
        }
        (format!("{} {operand} {operator}", probe.phrase), probe.output, result)
    }

    fn action(&mut self, input: u16) -> Action {
        match self.rng.u8(..12) {
            0 | 1 => {
                let (name, model) = self.one_of(&SYSTEM_WORDS);
                let token = Secret::new(self.look_up(name), Place::Apart);
                Action { token, output: String::new(), result: model(input) }
            }
            2 | 3 => self.mixer(input),
            4 => {
                let inner = self.action(input);
                let name = self.define(format!("defer NAME  {} is NAME", inner.token.phrase));
                if self.rng.bool() {
                    return Action {
                        token: Secret::new(format!("' {name} defer@"), inner.token.place),
                        ..inner
                    };
                }
                Action { token: Secret::new(self.look_up(&name), Place::Rom), ..inner }
            }
            _ => self.colon(input),
        }
    }

    /// A word in machine code, or a child of DOES>, that flips some bits.
    fn mixer(&mut self, input: u16) -> Action {
        let mask = self.rng.u16(..256);
        let text = if self.is_dead { format!("s\" {}\" text,", self.text()) } else { String::new() };
        let name = if self.rng.bool() {
            self.define(format!("code NAME  lsb lda,x {mask} eor,# lsb sta,x rts, {text} end-code"))
        } else {
            let place = self.memory();
            self.define_in(place, format!("{mask} mixer NAME {text}"))
        };
        Action {
            token: Secret::new(self.look_up(&name), Place::Rom),
            output: String::new(),
            result: input ^ mask,
        }
    }

    fn colon(&mut self, input: u16) -> Action {
        let (body, output, result) = self.body(input, false);
        let phrase = match self.rng.u8(..8) {
            0 => format!("' {}", self.define(format!("private : NAME {body} ; public"))),
            1 | 2 => self.define(format!(":noname {body} ; constant NAME")),
            3 => self.define(format!(": NAME-word {body} ;  latestxt constant NAME")),
            4 => self.define(format!(": NAME-word {body} ;  : NAME ['] NAME-word ;")),
            5 => {
                let list = self.define(format!(
                    "wordlist constant NAME  NAME set-current  : hidden {body} ;  forth-wordlist set-current"
                ));
                format!("s\" hidden\" {list} search-wordlist drop")
            }
            _ => {
                let name = self.define(format!(": NAME {body} ;"));
                self.look_up(&name)
            }
        };
        Action { token: Secret::new(phrase, Place::Rom), output, result }
    }

    pub(super) fn call(&mut self) -> Probe {
        let input = self.rng.u16(..);
        let action = self.action(input);
        let (token, before) = (&action.token.phrase, action.token.then("1-"));
        let run = match self.rng.u8(..12) {
            0 => self.hide(&before) + " leap",
            1 => self.define(format!("code NAME  {token} jsr, ;code")),
            2 => self.define(format!("code NAME  {token} jmp, end-code")),
            3 => self.define(format!(
                "code NAME  {0} 8 rshift lda,# pha,\n  {0} 255 and lda,# pha, ;code",
                before.phrase
            )),
            4 => self.define(format!(": NAME  [ {token} compile, ] ;")),
            5 => format!(
                "{} {}",
                self.hide(&action.token),
                self.define("defer NAME-hook  : NAME  is NAME-hook NAME-hook ;")
            ),
            6 => self.hide(&action.token) + " catch throw",
            _ => self.hide(&action.token) + " execute",
        };
        Probe { phrase: format!("{input} {run} u."), output: action.printed() }
    }

    /// A loop that runs each word of a table.
    pub(super) fn token_table(&mut self) -> Probe {
        let (input, count) = (self.rng.u16(..), self.rng.usize(2..6));
        let (run, output) = if self.one_in(4) {
            self.table_around_definitions(input, count)
        } else {
            let actions: Vec<Action> = (0..count).map(|_| self.action(input)).collect();
            (self.dispatch(&actions), actions.iter().map(Action::printed).collect())
        };
        Probe { phrase: format!("{count} 0 do  {input} {run} u.  loop"), output }
    }

    /// A table in RAM that goes on after each :NONAME. Gives what `dispatch` does, and the output.
    fn table_around_definitions(&mut self, input: u16, count: usize) -> (String, String) {
        let table = self.define_in(Place::Ram, "create NAME");
        let mut printed = String::new();
        for _ in 0..count {
            let (body, output, result) = self.body(input, true);
            self.say(format!("  :noname {body} ; ,"));
            printed += &format!("{output}{result} ");
        }
        (self.hide(&Secret::new(table, Place::Ram)) + " i cells + @ execute", printed)
    }

    /// Lays down the tokens, and gives a phrase that runs the one with the loop's index.
    fn dispatch(&mut self, actions: &[Action]) -> String {
        let place = self.memory();
        let is_near = place == Place::Rom && actions.iter().all(|action| action.token.place == Place::Rom);
        let may_subtract = is_near || self.rules.far_differences;
        let form = self.rng.u8(..7);
        let mut column = |lay: &str| {
            let rows: String =
                actions.iter().map(|action| format!("\n  {} {lay}", action.token.phrase)).collect();
            let table = self.define_in(place, format!("create NAME{rows}"));
            self.hide(&Secret::new(table, place))
        };
        match form {
            0 => column("1- ,") + " i cells + @ leap",
            1 | 2 => format!("{} i + c@ {} i + c@ 256 * + execute", column("c,"), column("8 rshift c,")),
            3 if may_subtract => column("here - ,") + " i cells + dup @ + execute",
            4 if may_subtract => column("NAME - ,") + " dup i cells + @ + execute",
            5 => column("0 c, invert ,") + " i 3 * + 1+ @ invert execute",
            _ => column(",") + " i cells + @ execute",
        }
    }
}
