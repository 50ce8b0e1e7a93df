//! Finds each public word's comments.
//!
//! In the kernel they are `; ( stack ) Summary.` above the `word` line. In Forth, `\ Summary.` is
//! above the definition and the stack comment follows the name. The words that indented
//! lines define make a table, and share the two comments of the line that heads it.

use std::sync::LazyLock;

use crate::build::Tools;
use crate::stage1::{Options, Transcript};
use crate::stage2::debuginfo::Word;
use crate::target::system::System;

/// The words in this folder belong to the module `float`.
const FLOAT_KERNEL: &str = "kernel/float";
const WIRED_BOARD: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/boards/wired.toml");

pub struct Module {
    pub name: String,
    pub summary: String,
    pub entries: Vec<Entry>,
}

pub struct Entry {
    pub names: Vec<String>,
    pub stack: String,
    pub summary: String,
    /// The file and line.
    pub place: String,
}

pub struct KernelWord {
    pub entry: Entry,
    pub takes: usize,
    pub leaves: usize,
    private: bool,
}

pub static MODULES: LazyLock<Vec<Module>> = LazyLock::new(|| {
    let system = System::embedded();
    let boards = ["hb6502", "c65", "c64", "atari", WIRED_BOARD].map(|board| Tools::new(board, None).unwrap());
    let mut paths =
        ["bootstrap", "bootstrap/lib", "bootstrap/dialects"].map(|folder| system.list(folder)).concat();
    paths.retain(|path| path != "bootstrap/default.fs");
    let mut modules: Vec<_> = paths.iter().map(|path| module(&system, &boards, path, &paths)).collect();
    modules
        .sort_by(|a, b| (!a.name.starts_with("core"), &a.name).cmp(&(!b.name.starts_with("core"), &b.name)));
    modules.retain(|module| !module.entries.is_empty());
    modules.insert(0, kernel());
    modules
});

fn kernel() -> Module {
    let public = kernel_words()
        .into_iter()
        .filter(|word| !word.private && !word.entry.place.starts_with(FLOAT_KERNEL));
    let mut entries: Vec<_> = public.map(|word| word.entry).collect();
    entries.sort_by(|a, b| a.names.cmp(&b.names));
    Module { name: "kernel".into(), summary: "The words that are written in assembly.".into(), entries }
}

pub fn kernel_words() -> Vec<KernelWord> {
    let system = System::embedded();
    let mut words = Vec::new();
    for path in [system.list("kernel"), system.list(FLOAT_KERNEL)].concat() {
        let source = system.source(&path).unwrap();
        let lines: Vec<_> = source.text().lines().collect();
        for (index, line) in lines.iter().enumerate() {
            let declaration = line.strip_prefix("word \"").and_then(|rest| rest.split_once("\", "));
            let Some((name, arguments)) = declaration else { continue };
            let arguments: Vec<_> = arguments.split(", ").collect();
            let comment = comment_above(&lines, index, "; ");
            let (stack, summary) = split_stack_comments(&comment);
            let place = format!("{path}:{}", index + 1);
            words.push(KernelWord {
                entry: Entry { names: vec![name.into()], stack, summary: summary.into(), place },
                takes: arguments[1].parse().unwrap(),
                leaves: arguments[2].parse().unwrap(),
                private: arguments.get(4).is_some_and(|flags| flags.contains("PRIVATE")),
            });
        }
    }
    words
}

/// Whether a file is a module's own: the module itself, or one in the folder of the same name.
fn owns(module: &str, file: &str) -> bool {
    file == module || file.starts_with(&module.replace(".fs", "/"))
}

/// The words that a module's own files define, and those of any file that it shares with others.
fn module(system: &System, boards: &[Tools], path: &str, modules: &[String]) -> Module {
    let stem = path.strip_suffix(".fs").unwrap();
    let name = stem.rsplit('/').next().unwrap().to_owned();
    let options =
        Options { modules: vec![name.clone(), "everyday".into()], bare: true, ..Options::default() };
    // The first board that has the devices it needs.
    let built = boards.iter().find_map(|tools| tools.build(&options, None, &mut Transcript::default()).ok());
    let object = built.unwrap_or_else(|| panic!("{name} builds for none of the boards")).1.symbols;
    let is_shared = |file: &str| file.ends_with(".fs") && !modules.iter().any(|module| owns(module, file));
    let file = |word: &Word| object.debug.files[word.place.unwrap().file].name.as_str();
    let is_own = |word: &&Word| owns(path, file(word)) || is_shared(file(word));
    let words =
        object.debug.words.iter().filter(is_own).filter(|word| !word.private && word.name != ":noname");
    let mut entries: Vec<_> = words.map(|word| forth_entry(system, file(word), word)).collect();
    let in_kernel = kernel_words().into_iter().filter(|word| !word.private).map(|word| word.entry);
    entries.extend(in_kernel.filter(|entry| entry.place.starts_with(&format!("kernel/{name}/"))));
    entries.dedup_by(|next, table| {
        let same = next.place == table.place;
        table.names.extend(next.names.iter().filter(|_| same).cloned());
        same
    });
    entries.iter_mut().for_each(|entry| entry.names.sort());
    entries.sort_by_key(|entry| (entry.names.len() > 1, entry.names.clone()));

    let source = system.source(path).unwrap();
    let opening = source.text().lines().map_while(|line| line.strip_prefix("\\ "));
    Module { name, summary: opening.collect::<Vec<_>>().join(" "), entries }
}

fn forth_entry(system: &System, file: &str, word: &Word) -> Entry {
    let source = system.source(file).unwrap();
    let lines: Vec<_> = source.text().lines().collect();
    let line = word.place.unwrap().line - 1;
    let head = lines[..=line].iter().rposition(|line| !line.starts_with(' ')).unwrap();
    let opening = if head == line { format!(" {} (", word.name) } else { " (".into() };
    let comments = lines[head].split_once(&opening);
    Entry {
        names: vec![word.name.clone()],
        stack: comments.map(|(_, rest)| split_stack_comments(&format!("({rest}")).0).unwrap_or_default(),
        summary: comment_above(&lines, head, "\\ "),
        place: format!("{file}:{}", head + 1),
    }
}

/// The comment lines just above a line, joined.
fn comment_above(lines: &[&str], index: usize, mark: &str) -> String {
    let mut comment: Vec<_> = lines[..index].iter().rev().map_while(|line| line.strip_prefix(mark)).collect();
    comment.reverse();
    comment.join(" ")
}

/// The stack comments that a text begins with, and the rest of it.
fn split_stack_comments(text: &str) -> (String, &str) {
    let (mut comments, mut rest) = (Vec::new(), text);
    while let Some(end) = rest.find(" )").filter(|_| rest.starts_with("( ")) {
        comments.push(&rest[..end + 2]);
        rest = rest[end + 2..].trim_start();
    }
    (comments.join(" "), rest)
}
