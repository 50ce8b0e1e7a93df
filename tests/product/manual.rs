//! Runs the examples of the README and of docs/. Each page has an empty folder of its own.
//!
//! | A block marked | Is |
//! |---|---|
//! | `console` | run by `sh`, a `$ ` line at a time; the lines after each are what it must print |
//! | `sh` | not run, as it needs hardware, a terminal or a checkout; its flags and targets must exist |
//! | `forth` | saved, if its first line is `\ NAME.fs`; else built, and it prints each `\ prints TEXT` |
//! | `prompt` | typed, up to each `⏎`, at an image with the `forth` blocks before it |
//! | `toml` | built for, if it is a whole board |
//! | `text`, `rust`, `lua`, `elisp` | left alone |
//!
//! `<!-- with: FLAGS -->` starts a new image with those flags. In what is printed, `...` stands for any text.

use std::path::Path;
use std::process::{Command, Stdio};

use crate::command::Folder;
use crate::support::{self, read, root};

const KILN: &str = env!("CARGO_BIN_EXE_kiln");

fn pages() -> Vec<std::path::PathBuf> {
    [vec![root("README.md")], support::files("docs", "md")].concat()
}

#[test]
fn the_examples_do_what_the_pages_say() {
    std::thread::scope(|scope| {
        for path in pages() {
            scope.spawn(move || Page::new(&path).check(&read(&path)));
        }
    });
}

#[test]
fn each_link_leads_somewhere_and_each_page_is_in_the_readme() {
    let readme = read("README.md");
    for page in pages() {
        let (text, name) = (read(&page), page.file_name().unwrap().to_string_lossy());
        assert!(name == "README.md" || readme.contains(&format!("(docs/{name})")), "the README lacks {name}");
        let prose: String = text.split('`').step_by(2).collect();
        let targets = prose.split("](").skip(1).map(|rest| rest.split(')').next().unwrap());
        for target in targets.filter(|target| !target.starts_with("http")) {
            let (file, heading) = target.split_once('#').unwrap_or((target, ""));
            let file = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            assert!(file.exists(), "{name} links to {target}");
            assert!(heading.is_empty() || anchors(&read(file)).contains(&heading.into()), "{name}: {target}");
        }
    }
}

fn anchors(text: &str) -> Vec<String> {
    let headings = text.lines().filter(|line| line.starts_with('#'));
    let anchor = |line: &str| line.trim_start_matches(['#', ' ']).to_lowercase().replace(' ', "-");
    headings.map(|line| anchor(line).replace(|c: char| !c.is_alphanumeric() && c != '-', "")).collect()
}

struct Page {
    name: String,
    folder: Folder,
    flags: String,
    /// The `forth` blocks of the image, and whether they have been built.
    source: String,
    is_built: bool,
}

impl Page {
    fn new(path: &Path) -> Self {
        let name = path.display().to_string();
        Self { name, folder: Folder::new(), flags: String::new(), source: String::new(), is_built: true }
    }

    fn check(mut self, text: &str) {
        let mut lines = text.lines();
        while let Some(line) = lines.next() {
            if let Some(flags) = line.strip_prefix("<!-- with:") {
                self.finish_image();
                (self.flags, self.source) = (flags.trim_end_matches("-->").into(), String::new());
            } else if let Some(kind) = line.strip_prefix("```") {
                let block = lines.by_ref().take_while(|line| *line != "```");
                self.block(kind, &block.map(|line| format!("{line}\n")).collect::<String>());
            }
        }
        self.finish_image();
    }

    fn block(&mut self, kind: &str, text: &str) {
        let first = text.lines().next().unwrap_or_default();
        match (kind, first.strip_prefix("\\ ").filter(|name| name.ends_with(".fs") && !name.contains(' '))) {
            ("console", _) => self.console(text),
            ("sh", _) => text.lines().for_each(|line| self.check_usage(line)),
            ("forth", Some(name)) => self.save(name, text),
            ("forth", None) => (self.source, self.is_built) = (format!("{}{text}", self.source), false),
            ("prompt", _) => self.prompt(text),
            ("toml", _) if first == "format = 1" => {
                self.save("page.toml", text);
                self.shell("kiln build --bare --board page.toml");
            }
            ("toml" | "text" | "rust" | "lua" | "elisp", _) => {}
            _ => panic!("{}: a block is marked `{kind}`\n{text}", self.name),
        }
    }

    fn save(&self, name: &str, text: &str) {
        std::fs::write(self.folder.path(name), text).unwrap();
    }

    /// What a command prints, on both streams. It must succeed.
    fn shell(&self, line: &str) -> String {
        let path = format!("{}:{}", Path::new(KILN).parent().unwrap().display(), env!("PATH"));
        let mut command = Command::new("sh");
        command.args(["-c", &format!("exec 2>&1; {line}")]).current_dir(self.folder.path(""));
        let output = command.env("PATH", path).env("NO_COLOR", "1").stdin(Stdio::null()).output().unwrap();
        let printed = String::from_utf8_lossy(&output.stdout).into_owned();
        assert!(output.status.success(), "{}: {line}\n{printed}", self.name);
        printed
    }

    fn expect(&self, printed: &str, expected: &str) {
        assert!(matches(printed, expected), "{} says\n{expected}\nbut it prints\n{printed}", self.name);
    }

    fn console(&self, text: &str) {
        if text.contains("examples/") && !self.folder.path("examples").exists() {
            std::os::unix::fs::symlink(root("examples"), self.folder.path("examples")).unwrap();
        }
        for step in format!("\n{text}").split("\n$ ").skip(1) {
            let (line, expected) = step.split_once('\n').unwrap_or((step, ""));
            self.expect(&self.shell(line), expected);
        }
    }

    fn check_usage(&self, line: &str) {
        let mut commands = line.split(" #").next().unwrap().split(['|', '>', '<']).map(str::trim);
        match commands.find(|command| command.starts_with("kiln ") || command.starts_with("make ")) {
            // The flags before --help are read first.
            Some(command) if command.starts_with("kiln") => drop(self.shell(&format!("{command} --help"))),
            Some(command) => {
                let target = command.split(' ').nth(1).unwrap();
                assert!(read("Makefile").contains(&format!("\n{target}:")), "{}: {line}", self.name);
            }
            None => {}
        }
    }

    fn finish_image(&mut self) {
        if !self.is_built {
            self.build();
        }
    }

    fn build(&mut self) {
        self.save("page.fs", &self.source);
        let printed = self.shell(&format!("kiln build page.fs {} -o page", self.flags));
        assert!(!printed.contains("warning"), "{}: {printed}", self.name);
        let promised: Vec<_> =
            self.source.lines().filter_map(|line| line.split("\\ prints ").nth(1)).collect();
        self.expect(&printed, &format!("...{}...", promised.join("...")));
        self.is_built = true;
    }

    fn prompt(&mut self, text: &str) {
        self.build();
        let typed = text.lines().filter_map(|line| Some(format!("{}\n", line.split_once(" ⏎")?.0)));
        self.save("typed", &typed.collect::<String>());
        let board = self.flags.split("--board ").nth(1).and_then(|rest| rest.split(' ').next());
        let printed = self.shell(&format!("kiln run page --board {} < typed", board.unwrap_or("py65mon")));
        self.expect(&printed, &format!("Kiln Forth\n{}", text.replace(" ⏎", "")));
    }
}

/// Spaces at the ends of lines do not count.
fn matches(printed: &str, expected: &str) -> bool {
    let tidy = |text: &str| text.trim_end().lines().map(str::trim_end).collect::<Vec<_>>().join("\n");
    let (printed, expected) = (tidy(printed), tidy(expected).replace("...\n", "...").replace("\n...", "..."));
    let mut pieces = expected.split("...").collect::<Vec<_>>().into_iter();
    let (first, last) = (pieces.next().unwrap(), pieces.next_back());
    let Some(last) = last else { return printed == first };
    let middle = printed.strip_prefix(first).and_then(|rest| rest.strip_suffix(last));
    middle.and_then(|middle| pieces.try_fold(middle, |rest, piece| Some(rest.split_once(piece)?.1))).is_some()
}

#[test]
fn an_example_that_is_wrong_is_noticed() {
    assert!(matches("a 1 b\nc  \nd", "a ... b\n...\nd"));
    for expected in ["a 1 b", "a ... c\nb", "...e...", "b..."] {
        assert!(!matches("a 1 b\nc\nd", expected), "{expected}");
    }
}
