//! `kiln lsp`.

use serde_json::{Value, json};

use super::assert_has;
use crate::command::Folder;
use crate::support::editor::Editor;
use crate::support::read;

const LIBRARY: &str =
    "\\ Add one.\n: bump ( n1 -- n2 )  1+ ; never-native\n: array  create cells allot does> swap cells + ;\n";
const MAIN: &str = "\
include lib.fs
4 array table
: twice  bump bump ;
wordlist constant mine  get-order mine swap 1+ set-order definitions
: bump  2 + ;
: other ( n -- )  bump 0 table ! ;
previous definitions
: last ( é😀 ) bump dup ;
";

fn project() -> (Folder, Editor) {
    let folder = Folder::new().with("a b/lib.fs", LIBRARY).with("a b/main.fs", "");
    let mut editor = Editor::start(&folder.path("a b"));
    editor.open("main.fs", MAIN);
    editor.await_reports(2);
    (folder, editor)
}

/// Each as the file's name, the line and the column.
fn places(reply: &Value) -> Vec<String> {
    let place = |location: &Value| {
        let (uri, start) = (location["uri"].as_str().unwrap(), &location["range"]["start"]);
        format!("{}:{}:{}", uri.rsplit('/').next().unwrap(), start["line"], start["character"])
    };
    reply.as_array().map_or_else(|| vec![place(reply)], |all| all.iter().map(place).collect())
}

fn each(reply: &Value, key: &str) -> Vec<String> {
    reply.as_array().unwrap().iter().map(|item| item[key].as_str().unwrap().into()).collect()
}

fn hover(editor: &mut Editor, position: (usize, usize)) -> String {
    editor.ask("hover", "main.fs", position)["contents"]["value"].as_str().unwrap().into()
}

#[test]
fn names_lead_where_the_build_has_found_them() {
    let (_folder, mut editor) = project();
    for (position, place) in [
        ((2, 10), "lib.fs:1:2"),
        ((5, 19), "main.fs:4:2"),
        ((7, 16), "lib.fs:1:2"),
        ((5, 26), "main.fs:1:8"),
        ((0, 9), "lib.fs:0:0"),
    ] {
        assert_eq!(places(&editor.ask("definition", "main.fs", position)), [place]);
    }
    let uses = places(&editor.ask("references", "main.fs", (2, 10)));
    assert_eq!(uses, ["lib.fs:1:2", "main.fs:2:9", "main.fs:2:14", "main.fs:7:15"]);

    let found = editor.ask("definition", "main.fs", (3, 1));
    let text = read(found["uri"].as_str().unwrap()["file://".len()..].replace("%20", " "));
    let line = text.lines().nth(found["range"]["start"]["line"].as_u64().unwrap() as usize).unwrap();
    assert!(line.starts_with(": wordlist "), "{line}");
    assert!(editor.quit());
}

#[test]
fn words_are_described_and_listed() {
    let (_folder, mut editor) = project();
    let pieces =
        ["bump ( n1 -- n2 )", "Add one.", "takes 1 cell and leaves 1", " bytes: colon, speed", "1 cell on"];
    assert_has(&hover(&mut editor, (2, 10)), &pieces);
    assert_has(&hover(&mut editor, (5, 31)), &["! ( x a-addr -- )", "In `other`: 2 cells on the stack"]);
    let signature = editor.ask("signatureHelp", "main.fs", (5, 33));
    assert_eq!(each(&signature["signatures"], "label"), ["other ( n -- ): 0 cells on the stack here"]);

    let hints = each(&editor.ask("inlayHint", "main.fs", (0, 0)), "label");
    assert!(
        hints.len() == 4 && hints[3].starts_with("( 1 -- 2 ) ") && hints[3].ends_with(" bytes"),
        "{hints:?}"
    );
    let symbols = each(&editor.ask("documentSymbol", "main.fs", (0, 0)), "name");
    assert_eq!(symbols, ["table", "twice", "mine", "bump", "other", "last"]);
    assert_eq!(each(&editor.request("workspace/symbol", json!({ "query": "ARR" })), "name"), ["array"]);
    let offered = editor.ask("completion", "main.fs", (2, 11));
    assert!(
        ["twice", "array", "um/mod"].iter().all(|name| each(&offered, "label").contains(&name.to_string()))
    );
    assert_eq!(offered[0]["textEdit"]["range"]["start"]["character"], 9);
}

#[test]
fn an_error_in_an_unsaved_file_is_shown_and_what_was_known_stays() {
    let (_folder, mut editor) = project();
    editor.open("lib.fs", &format!("\n: é dupe ;\n{LIBRARY}"));
    editor.await_diagnostics("lib.fs", &["1:4 undefined word `dupe`\nincluded from"]);
    editor.change("main.fs", &format!("\n\n{MAIN}: new twice"));
    assert_eq!(places(&editor.ask("definition", "main.fs", (4, 10))), ["lib.fs:3:2"]);
    assert_eq!(places(&editor.ask("definition", "main.fs", (7, 19))), ["main.fs:6:2"]);
    assert_has(&hover(&mut editor, (10, 7)), &["twice", "takes 1 cell"]);

    editor.change("main.fs", MAIN);
    editor.change("lib.fs", &LIBRARY.replace("1+", "dup"));
    editor.await_diagnostics("lib.fs", &["1:7 `bump` takes 1 cell and leaves 2"]);
    editor.notify("textDocument/didClose", json!({ "textDocument": { "uri": editor.uri("lib.fs") } }));
    editor.await_diagnostics("lib.fs", &[]);
}

#[test]
fn a_project_gives_the_board_and_serves_each_of_its_files() {
    let settings =
        "format = 1\nboard = 'eater'\nsources = ['a.fs', 'b.fs']\nmodules = ['lcd']\ntests = ['t.fs']\n";
    let folder = Folder::new()
        .with("kiln.toml", settings)
        .with("a.fs", ": a lcd-init ;")
        .with("b.fs", "")
        .with("t.fs", "");
    let mut editor = Editor::start(&folder.path(""));
    editor.open("b.fs", ": b a c ;");
    editor.await_diagnostics("b.fs", &["0:6 undefined word `c`"]);
    editor.change("b.fs", ": b a ;  >rom 30000 allot");
    editor.await_diagnostics("b.fs", &["0:2 ROM is full"]);
    editor.change("b.fs", ": b a ;");
    editor.open("t.fs", "t{ ' b c -> }t");
    editor.await_diagnostics("t.fs", &["0:7 undefined word `c`"]);
    // It uses the display, which only a build cannot.
    editor.change("t.fs", "t{ b -> }t");
    editor.await_diagnostics("t.fs", &[]);
}

#[test]
fn a_runaway_build_holds_nothing_up_and_is_cut_off() {
    let (_folder, mut editor) = project();
    editor.change("main.fs", &format!("{MAIN}: spin begin 1 drop again ;      spin"));
    assert_has(&hover(&mut editor, (2, 10)), &["Add one."]);
    assert_eq!(editor.request("textDocument/hover", json!({ "position": 7 })), Value::Null);
    assert_eq!(editor.ask("hover", "main.fs", (usize::MAX, usize::MAX)), Value::Null);
    assert_eq!(editor.request("no/such", Value::Null), -32601);
    editor.await_diagnostics("main.fs", &["8:33 `spin` was still running"]);
}

#[test]
#[ignore = "needs Neovim"]
fn crosscheck_neovim_works_with_the_settings_in_the_manual() {
    let page = read("docs/language-server.md");
    let settings = page.split("```lua\n").nth(1).and_then(|rest| rest.split("```").next()).unwrap();
    let script = "
        local function say(text) io.stdout:write(text, '\\n') end
        vim.cmd('edit main.fs')
        vim.api.nvim_buf_set_lines(0, 0, -1, false, { 'include lib.fs', ': a bump dupe ;' })
        vim.wait(60000, function() return #vim.diagnostic.get(0) > 0 end)
        say(vim.diagnostic.get(0)[1].message)
        vim.api.nvim_buf_set_text(0, 1, 12, 1, 13, { '' })
        say(tostring(vim.wait(60000, function() return #vim.diagnostic.get(0) == 0 end)))
        vim.api.nvim_win_set_cursor(0, { 2, 5 })
        local position = vim.lsp.util.make_position_params(0, 'utf-16')
        say(vim.lsp.buf_request_sync(0, 'textDocument/hover', position, 60000)[1].result.contents.value)
        vim.lsp.buf.definition()
        vim.wait(60000, function() return vim.fn.expand('%:t') == 'lib.fs' end)
        say(vim.api.nvim_get_current_line())";
    let folder = Folder::new().with("lib.fs", LIBRARY).with("init.lua", settings).with("script.lua", script);
    let programs = std::path::Path::new(env!("CARGO_BIN_EXE_kiln")).parent().unwrap().display();
    let mut neovim = folder.command("nvim", "--headless -n -i NONE -u init.lua -S script.lua -c qall!");
    neovim.env("PATH", format!("{programs}:{}", std::env::var("PATH").unwrap())).env("HOME", folder.path(""));
    let output = neovim.output().expect("nvim must be installed");
    let printed = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    assert_has(&printed, &["undefined word `dupe`", "\ntrue\n", "Add one.", ": bump ( n1 -- n2 )  1+ ;"]);
}
