//! The debugger's screen, in tmux.

use std::process::Command;
use std::time::{Duration, Instant};

use super::{assert_has, squares};
use crate::command::Folder;

const PATIENCE: Duration = Duration::from_secs(30);
const PANES: [&str; 7] = ["Source", "Code", "Data stack", "Calls", "Registers", "Console", "Memory"];

/// A server of its own, whose socket is in the folder.
struct Tmux(Folder);

impl Tmux {
    fn run(&self, arguments: &[&str]) -> String {
        let mut command = Command::new("tmux");
        command.args(["-u", "-f", "/dev/null", "-S"]).arg(self.0.path("socket")).args(arguments);
        let output = command.current_dir(self.0.path("")).output().expect("tmux must be installed");
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8_lossy(&output.stdout).into()
    }

    /// Sends keys, by tmux's names or as text, and gives the screen once it shows a text.
    #[track_caller]
    fn press(&self, keys: &[&str], awaited: &str) -> String {
        self.run(&[&["send-keys"], keys].concat());
        self.wait(|screen| screen.contains(awaited))
    }

    #[track_caller]
    fn wait(&self, is_ready: impl Fn(&str) -> bool) -> String {
        let (began, mut last) = (Instant::now(), String::new());
        loop {
            let screen = self.run(&["capture-pane", "-p"]);
            if is_ready(&screen) && screen == last {
                return screen;
            }
            assert!(began.elapsed() < PATIENCE, "the screen has stayed as it is:\n{screen}");
            std::thread::sleep(Duration::from_millis(30));
            last = screen;
        }
    }

    /// Waits for a screen that is filled from corner to corner.
    #[track_caller]
    fn assert_fills(&self, columns: usize, rows: usize) -> String {
        let screen = self.wait(|screen| {
            let lines: Vec<_> = screen.lines().collect();
            lines.len() == rows
                && lines[0].chars().count() == columns
                && lines[0].ends_with('─')
                && !lines[rows - 1].is_empty()
        });
        assert_has(&screen, &PANES);
        screen
    }

    fn resize(&self, columns: usize, rows: usize) {
        self.run(&["resize-window", "-x", &columns.to_string(), "-y", &rows.to_string()]);
    }
}

impl Drop for Tmux {
    fn drop(&mut self) {
        let _ = Command::new("tmux").arg("-S").arg(self.0.path("socket")).arg("kill-server").output();
    }
}

#[test]
#[ignore = "needs tmux"]
fn crosscheck_the_screen_in_tmux() {
    let script = format!(
        "echo before; stty -g > old; {} debug a.bin -b square; s=$?; stty -g > new; echo status $s; read x",
        env!("CARGO_BIN_EXE_kiln")
    );
    let tmux = Tmux(squares("size").with("debug.sh", script));
    tmux.run(&["new-session", "-d", "-x", "80", "-y", "24", "sh debug.sh"]);
    assert_has(&tmux.assert_fills(80, 24), &["at reset", "(kiln)", "F5 continue"]);

    tmux.press(&["End"], "breakpoint 1; in `square`");
    tmux.press(&["c", "Enter"], "1 $0001");
    tmux.press(&["Enter"], "2 $0002");
    let screen = tmux.press(&["F7"], "\nin `square` at a.fs:2");
    assert_has(
        &screen,
        &["Source: a.fs", "Code: threaded", "call dup", "square a.fs:2", "sum a.fs:8", "main a.fs:11"],
    );
    tmux.press(&["F6"], "breakpoint 1");
    tmux.press(&["back c", "Enter"], "1 $0001");
    tmux.press(&["nonsense", "Enter"], "there is no command `nonsense`");
    tmux.press(&["F1"], "one Forth word, into calls");
    tmux.press(&["d", "Enter", "F5"], "waiting for input");

    // Clear the screen, set the title, ring, switch character sets, and leave the second screen.
    let noise = ": e 27 emit ; e .( [2J) e .( ]0;x) 7 emit 14 emit e .( [?1049l) 155 emit .( do) .( ne)";
    tmux.press(&[noise, "Enter"], "done ok");
    tmux.assert_fills(80, 24);
    tmux.press(&[": f begin 1 drop again ; f", "Enter"], "running");
    tmux.press(&["C-c"], "interrupted; in `f` at prompt:");

    for (columns, rows) in [(132, 43), (60, 16)] {
        tmux.resize(columns, rows);
        assert_has(&tmux.assert_fills(columns, rows), &["Source: prompt", "interrupted"]);
    }
    tmux.resize(30, 5);
    tmux.wait(|screen| screen.contains("needs 40x12"));
    tmux.resize(80, 24);
    tmux.assert_fills(80, 24);
    assert!(tmux.press(&["quit", "Enter"], "status 0").starts_with("before"));
    assert_eq!(tmux.0.read("old"), tmux.0.read("new"));
}

#[test]
#[ignore = "needs tmux"]
fn crosscheck_source_opens_in_itself_and_the_display_is_shown() {
    let kiln = env!("CARGO_BIN_EXE_kiln");
    let options = "a.fs --board eater --entry main";
    let script =
        format!("{kiln} debug a.fs --board eater; {kiln} debug {options}; {kiln} run {options}; read x");
    let source = "require lcd\n: main  lcd-init s\" Hello\" lcd-type s\" , LCD\" lcd-type ;";
    let tmux = Tmux(Folder::new().with("a.fs", source).with("go.sh", script));
    tmux.run(&["new-session", "-d", "-x", "100", "-y", "30", "sh go.sh"]);
    assert_has(&tmux.wait(|screen| screen.contains("at reset")), &["Source: a.fs", ": main", "Display"]);
    tmux.press(&["quit", "Enter"], "in `main` at a.fs:2");
    tmux.press(&["F5"], "Hello, LCD");
    tmux.press(&["C-]"], "|Hello, LCD");
}
