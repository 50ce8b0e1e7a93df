//! An editor's end of `kiln lsp`.

use std::collections::HashMap;
use std::io::BufReader;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use lsp_server::{Message, Notification, Request};
use serde_json::{Value, json};

/// Only a server that has hung takes this long.
const PATIENCE: Duration = Duration::from_secs(120);

pub struct Editor {
    folder: PathBuf,
    server: Child,
    messages: Receiver<Message>,
    diagnostics: HashMap<String, Vec<Value>>,
    /// The reports that builds have made since the last change.
    reports: usize,
}

impl Editor {
    pub fn start(folder: &Path) -> Self {
        let mut command = Command::new(env!("CARGO_BIN_EXE_kiln"));
        command.arg("lsp").env("XDG_CACHE_HOME", folder.join("cache"));
        let mut server =
            command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
        let (mut output, (sender, messages)) =
            (BufReader::new(server.stdout.take().unwrap()), mpsc::channel());
        std::thread::spawn(move || {
            std::iter::from_fn(|| Message::read(&mut output).ok()?)
                .try_for_each(|message| sender.send(message).ok())
        });
        let folder = folder.canonicalize().unwrap();
        let mut editor = Self { folder, server, messages, diagnostics: HashMap::new(), reports: 0 };
        editor.request(
            "initialize",
            json!({ "capabilities": { "workspace": { "inlayHint": { "refreshSupport": true } } } }),
        );
        editor.notify("initialized", json!({}));
        editor
    }

    pub fn uri(&self, name: &str) -> String {
        format!("file://{}", self.folder.join(name).display()).replace(' ', "%20")
    }

    fn send(&mut self, message: Message) {
        message.write(self.server.stdin.as_mut().unwrap()).unwrap();
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.reports = 0;
        self.send(Notification::new(method.into(), params).into());
    }

    /// Gives the message if it is a reply.
    fn receive(&mut self) -> Option<Value> {
        match self
            .messages
            .recv_timeout(PATIENCE)
            .unwrap_or_else(|_| panic!("silence after {:?}", self.diagnostics))
        {
            Message::Response(reply) => {
                return Some(reply.response_result.unwrap_or_else(|error| error.code.into()));
            }
            Message::Request(_) => self.reports += 1,
            Message::Notification(Notification { params, .. }) => {
                let list = params["diagnostics"].as_array().unwrap().clone();
                self.diagnostics.insert(params["uri"].as_str().unwrap().into(), list);
            }
        }
        None
    }

    /// Gives the result, or the code of the error.
    pub fn request(&mut self, method: &str, params: Value) -> Value {
        self.send(Request::new(1.into(), method.into(), params).into());
        std::iter::repeat_with(|| self.receive()).flatten().next().unwrap()
    }

    pub fn open(&mut self, name: &str, text: &str) {
        self.notify(
            "textDocument/didOpen",
            json!({ "textDocument": { "uri": self.uri(name), "text": text } }),
        );
    }

    pub fn change(&mut self, name: &str, text: &str) {
        let params =
            json!({ "textDocument": { "uri": self.uri(name) }, "contentChanges": [{ "text": text }] });
        self.notify("textDocument/didChange", params);
    }

    /// A build reports once when it has read the source, and again when it has linked it.
    pub fn await_reports(&mut self, count: usize) -> &mut Self {
        while self.reports < count {
            self.receive();
        }
        self
    }

    /// Waits until a file's diagnostics are these, each as its line, its column and the start of its message.
    pub fn await_diagnostics(&mut self, name: &str, wanted: &[&str]) {
        let text = |found: &Value| {
            let start = &found["range"]["start"];
            format!("{}:{} {}", start["line"], start["character"], found["message"].as_str().unwrap())
        };
        let is_wanted = |found: &Vec<Value>| {
            found.len() == wanted.len()
                && found.iter().zip(wanted).all(|(one, start)| text(one).starts_with(start))
        };
        while !self.diagnostics.get(&self.uri(name)).is_some_and(is_wanted) {
            self.receive();
        }
    }

    /// Asks about a line and a column, which count from 0.
    pub fn ask(&mut self, what: &str, name: &str, (line, character): (usize, usize)) -> Value {
        let params = json!({
            "textDocument": { "uri": self.uri(name) },
            "position": { "line": line, "character": character },
            "range": { "start": { "line": 0 }, "end": { "line": 9999 } },
            "context": { "includeDeclaration": true },
        });
        self.request(&format!("textDocument/{what}"), params)
    }

    /// Gives whether the server has ended well.
    pub fn quit(mut self) -> bool {
        self.request("shutdown", Value::Null);
        self.notify("exit", Value::Null);
        self.server.wait().unwrap().success()
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        // This closes its input, at which it ends its builds and itself.
        self.server.wait().ok();
    }
}
