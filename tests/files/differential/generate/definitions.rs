//! Whole definitions: plain words, recursive words, words of varying effect, and DOES> children.

use super::kinds::LOCALS;
use super::{Callee, Held, Writer};
use crate::differential::program::{Line, tokens};

impl Writer {
    pub fn definitions(&mut self) -> Vec<Line> {
        (0..self.rng.usize(2..6)).flat_map(|_| self.definition()).collect()
    }

    /// The lines that define one more word.
    fn definition(&mut self) -> Vec<Line> {
        // The letters keep the names apart, and give each word its settings when levels are mixed.
        let name = format!("_{}{}{}@@", self.callees.len(), self.rng.lowercase(), self.rng.lowercase());
        let (takes, leaves) = (self.one_of(&[0, 1, 1, 2, 2, 3, 4, 6]), self.one_of(&[0, 1, 1, 1, 2, 3]));
        let filters = ["drop 5", "drop 256", "7 and", "255 and", "0<", "-4 or"];
        let filter = if takes > 0 && self.one_in(4) { self.one_of(&filters) } else { "" };
        let mut callee = Callee { name: name.clone(), takes, leaves, filter, ..Callee::default() };
        self.begin(&callee);
        let mut child = None;
        match self.rng.u8(..16) {
            0 | 1 if takes > 0 => self.recursive(takes, leaves),
            2 => {
                callee.optional = true;
                self.optional(leaves)
            }
            3 => {
                self.line = tokens(&format!(":~make{name}~create~, does>"));
                child = Some(tokens(&format!("{}~make{name}~{name}", self.number())));
                self.say_one_of(&["@", "c@", "dup @ 3 rot +!"], 0, 1);
                self.body(leaves)
            }
            4..8 => self.statements(1).and_then(|()| self.fit(leaves)),
            8 if takes > 0 => self.recursive_in_a_loop(takes, leaves),
            9..12 if !self.phrases.is_empty() => {
                let pointers = if self.has_records() {
                    ["<r>", "<r> <r>", "<r> <c>"]
                } else {
                    ["<c>", "<c> <c>", "<b>"]
                };
                callee.pointers = self.one_of(&pointers);
                self.through_pointers(callee.pointers, leaves)
            }
            _ => self.body(leaves),
        };
        self.say(";", 0, 0);
        self.callees.push(callee);
        [std::mem::take(&mut self.line)].into_iter().chain(child).collect()
    }

    /// The line that defines this word with a statement or two.
    pub fn short_definition(&mut self, callee: &Callee) -> Line {
        self.begin(callee);
        // A small word has few control structures.
        self.structures = 2;
        self.statements(2);
        self.fit(callee.leaves);
        self.structures = 0;
        self.say(";", 0, 0);
        std::mem::take(&mut self.line)
    }

    fn begin(&mut self, callee: &Callee) {
        (self.depth, self.floor, self.locals, self.leaves) = (callee.takes, 0, 0, Some(callee.leaves));
        self.line = tokens(&format!(":~{}", callee.name));
        self.look_around();
    }

    fn body(&mut self, leaves: usize) -> Option<()> {
        if self.one_in(5) && self.line.len() == 1 {
            self.declare_locals(&[]);
        }
        let most = self.one_of(&[2, 3, 4, 7]);
        self.statements(most);
        self.fit(leaves)
    }

    /// The top cells, which `depth` does not count, go to the locals that are named here.
    fn declare_locals(&mut self, special: &[&str]) {
        let most = self.one_of(&[3, 3, 8]);
        let given = self.rng.usize(..=self.depth);
        self.locals = given + self.rng.usize(usize::from(given == 0)..most);
        let mut names: Vec<String> = (0..self.locals).map(|local| format!("l{local}")).collect();
        names.splice(given..given, special.iter().chain(&["|"]).map(ToString::to_string));
        self.say(format!("{{:~{}~:}}", names.join("~")), given, 0);
    }

    /// Takes pointers into locals, and favours the phrases that use them.
    fn through_pointers(&mut self, holes: &str, leaves: usize) -> Option<()> {
        let names = &["ptr0", "ptr1"][..holes.split(' ').count()];
        self.declare_locals(names);
        self.visible.retain(|_| self.rng.bool());
        for (hole, name) in holes.split(' ').zip(names) {
            let phrases = LOCALS.iter().filter(|phrase| phrase.0 == hole);
            self.visible.extend(phrases.map(|(_, role, text)| (*role, text.replace('#', name))));
        }
        self.own_read();
        self.own_write();
        self.statements(3);
        self.own_read();
        self.fit(leaves)
    }

    /// Its top input says how deep to go, and its locals and its loop must outlast each call.
    fn recursive_in_a_loop(&mut self, takes: usize, leaves: usize) -> Option<()> {
        self.say("3 and", 1, 0);
        self.declare_locals(&["levels"]);
        self.say_one_of(&["levels 0", "levels 0<> 2 and 0", "levels 1+ 1"], 0, 2);
        let round = |w: &mut Self| {
            let depth = w.depth;
            w.values(takes - 1);
            w.say("levels 1- recurse", takes - 1, leaves);
            w.block_to(depth)
        };
        self.structures = 1;
        self.counted("?do", round, "loop");
        self.structures = 0;
        self.statements(1);
        self.fit(leaves)
    }

    /// Its top input says how deep to go.
    fn recursive(&mut self, takes: usize, leaves: usize) -> Option<()> {
        self.say("3 and dup 0= if", 0, 0);
        self.exit(leaves);
        self.say("then >r", 1, 0);
        let is_tail = self.one_in(3);
        self.holding(&[Held::Cell], |w| {
            w.block_to(takes - 1);
            for _ in 0..if is_tail { 0 } else { w.rng.u8(1..=2) } {
                w.values((takes - 1).saturating_sub(w.depth));
                w.say("r@ 1- recurse", takes - 1, leaves);
                w.statements(1);
            }
            Some(())
        });
        self.say("r>", 0, 1);
        if is_tail { self.say("1- recurse", takes, leaves) } else { self.fit(leaves) }
    }

    fn optional(&mut self, leaves: usize) -> Option<()> {
        self.leaves = None;
        self.body(leaves);
        self.flag();
        self.say("if", 1, 0);
        self.value();
        self.say_one_of(&["true else false then", "true exit then false"], 0, 0)
    }
}
