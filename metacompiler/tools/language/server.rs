//! The protocol: messages from the editor and reports from builds in, replies and diagnostics out.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::time::{Duration, Instant};

use lsp_server::{Connection, ErrorCode, Message, Notification, Request, RequestId, Response};
use serde_json::{Value, json};

use super::answers::{self, Question};
use super::findings::{Findings, Task};
use super::job::{Job, PATIENCE};
use super::units::Units;
use super::uri;
use super::view::{Document, Documents, View};
use crate::foundations::text::Diagnostic;

/// A build waits this long for the next key.
const PAUSE: Duration = Duration::from_millis(80);

enum Event {
    /// With `None`, the editor has gone.
    Editor(Option<Message>),
    /// From the job of this number. With `None`, it has ended.
    Build(u64, Option<Findings>),
}

struct Server {
    connection: Connection,
    events: Sender<Event>,
    documents: Documents,
    units: Units,
    /// The diagnostics that the editor has.
    published: BTreeMap<PathBuf, Vec<Value>>,
    /// Of a job, or of a request to the editor.
    last_number: u64,
    refreshes_hints: bool,
    is_shut_down: bool,
}

fn capabilities() -> Value {
    json!({
        "textDocumentSync": { "openClose": true, "change": 1, "save": true },
        "hoverProvider": true,
        "definitionProvider": true,
        "referencesProvider": true,
        "documentSymbolProvider": true,
        "workspaceSymbolProvider": true,
        "inlayHintProvider": true,
        "completionProvider": {},
        "signatureHelpProvider": { "triggerCharacters": [" "] },
    })
}

fn broken(cause: impl std::fmt::Display) -> Diagnostic {
    Diagnostic::error(format!("cannot talk to the editor: {cause}"))
}

/// Serves on standard input and output until the editor says `exit`.
pub fn serve() -> Result<(), Diagnostic> {
    let (connection, _threads) = Connection::stdio();
    let (id, client) = connection.initialize_start().map_err(broken)?;
    let about = json!({ "name": "kiln", "version": env!("CARGO_PKG_VERSION") });
    connection
        .initialize_finish(id, json!({ "capabilities": capabilities(), "serverInfo": about }))
        .map_err(broken)?;

    let ((events, inbox), messages) = (mpsc::channel(), connection.receiver.clone());
    let forward = events.clone();
    let forward = move || {
        messages.iter().map(Some).chain([None]).try_for_each(|own| forward.send(Event::Editor(own)).ok())
    };
    std::thread::Builder::new().spawn(forward).map_err(broken)?;
    let refreshes_hints = client["capabilities"]["workspace"]["inlayHint"]["refreshSupport"] == true;
    let (documents, units, published, last_number, is_shut_down) = Default::default();
    let mut server = Server {
        connection,
        events,
        documents,
        units,
        published,
        last_number,
        refreshes_hints,
        is_shut_down,
    };
    loop {
        match inbox.recv_timeout(server.tend_jobs()) {
            Ok(Event::Editor(Some(Message::Request(request)))) => server.reply(request),
            Ok(Event::Editor(Some(Message::Notification(note)))) if note.method != "exit" => {
                _ = server.heed(&note)
            }
            Ok(Event::Build(number, findings)) => server.hear(number, findings),
            Ok(Event::Editor(Some(Message::Response(_)))) | Err(RecvTimeoutError::Timeout) => {}
            _ if server.is_shut_down => return Ok(()),
            _ => return Err(broken("it has gone without asking for a shutdown")),
        }
    }
}

impl Server {
    fn send(&self, message: impl Into<Message>) {
        // If the editor has gone, its end of the input says so.
        _ = self.connection.sender.send(message.into());
    }

    fn heed(&mut self, Notification { method, params }: &Notification) -> Option<()> {
        let uri = params["textDocument"]["uri"].as_str()?;
        let path = uri::path_of(uri)?;
        let text = match method.strip_prefix("textDocument/")? {
            "didOpen" => params["textDocument"]["text"].as_str(),
            "didChange" => params["contentChanges"].as_array()?.last()?["text"].as_str(),
            "didClose" => self.documents.remove(&path).and(None),
            "didSave" => None,
            _ => return None,
        };
        if let Some(text) = text {
            let text = text.replace("\r\n", "\n").replace('\r', "\n");
            self.documents.insert(path.clone(), Document { uri: uri.into(), text });
        }
        // A save builds everything again, since a file that is not open may have changed too.
        self.units.touch((!method.ends_with("didSave")).then_some(path.as_path()), Instant::now() + PAUSE);
        self.units.cover(&self.documents);
        Some(())
    }

    /// Starts the builds that are due, and ends those that have run too long. Gives the time until there is more to do.
    fn tend_jobs(&mut self) -> Duration {
        let now = Instant::now();
        for (file, unit) in &mut self.units.0 {
            if unit.job.as_ref().is_some_and(|job| job.deadline <= now) {
                unit.fail(file, format!("the build was cut off after {} seconds", PATIENCE.as_secs()));
            }
            if unit.due.take_if(|due| *due <= now).is_some() {
                self.last_number += 1;
                let drafts =
                    self.documents.iter().map(|(path, own)| (path.clone(), own.text.clone())).collect();
                let (number, events) = (self.last_number, self.events.clone());
                let tell = move |findings| _ = events.send(Event::Build(number, findings));
                match Job::start(number, &Task { file: file.clone(), drafts }, tell) {
                    Ok(job) => unit.job = Some(job),
                    Err(cause) => unit.fail(file, format!("cannot start a build: {cause}")),
                }
            }
        }
        self.publish();
        let moments =
            self.units.0.values().filter_map(|unit| unit.due.or(unit.job.as_ref().map(|job| job.deadline)));
        moments.min().map_or(Duration::MAX, |moment| moment.saturating_duration_since(now))
    }

    fn hear(&mut self, number: u64, findings: Option<Findings>) {
        let mut units = self.units.0.iter_mut();
        let Some((file, unit)) =
            units.find(|(_, unit)| unit.job.as_ref().is_some_and(|job| job.number == number))
        else {
            return;
        };
        let Some(findings) = findings else {
            if unit.job.take().is_some_and(|mut job| !job.has_succeeded()) {
                unit.fail(file, "the build has crashed; `kiln build` may say why".into());
            }
            return;
        };
        let file = file.clone();
        unit.take(findings);
        self.units.absorb_into(&file);
        self.units.cover(&self.documents);
        if self.refreshes_hints {
            self.last_number += 1;
            let id = RequestId::from(format!("hints {}", self.last_number));
            self.send(Request::new(id, "workspace/inlayHint/refresh".into(), ()));
        }
    }

    fn publish(&mut self) {
        let mut all: BTreeMap<PathBuf, Vec<Value>> =
            self.published.keys().map(|file| (file.clone(), vec![])).collect();
        for problem in self.units.0.values().flat_map(|unit| &unit.newest.problems) {
            let (range, severity) = (answers::range(problem.at), if problem.is_error { 1 } else { 2 });
            let diagnostic =
                json!({ "range": range, "severity": severity, "source": "kiln", "message": problem.message });
            let list = all.entry(problem.file.clone()).or_default();
            list.extend(Some(diagnostic).filter(|diagnostic| !list.contains(diagnostic)));
        }
        // A file with no problems is told so once.
        let built = self
            .documents
            .keys()
            .filter(|path| self.units.serving(path).is_some_and(|unit| unit.newest.is_whole));
        built.for_each(|path| _ = all.entry(path.clone()).or_default());
        for (file, diagnostics) in all.iter().filter(|&(file, list)| self.published.get(file) != Some(list)) {
            let uri = self.documents.get(file).map_or_else(|| uri::of(file), |own| own.uri.clone());
            let params = json!({ "uri": uri, "diagnostics": diagnostics });
            self.send(Notification::new("textDocument/publishDiagnostics".into(), params));
        }
        self.published = all;
    }

    fn reply(&mut self, Request { id, method, params }: Request) {
        let number = |value: &Value| value.as_u64().map(|number| number as usize);
        let path = params["textDocument"]["uri"].as_str().and_then(uri::path_of);
        let question = path.as_deref().and_then(|path| {
            let findings = self.units.serving(path)?.findings();
            Some(Question {
                views: findings.map(|findings| View::new(findings, &self.documents)).collect(),
                path,
                document: self.documents.get(path)?,
                line: number(&params["position"]["line"]).unwrap_or(0),
                column: number(&params["position"]["character"]).unwrap_or(0),
            })
        });
        let ask = |answer: &dyn Fn(&Question) -> Option<Value>| question.as_ref().and_then(answer);
        let answer = match method.as_str() {
            "textDocument/hover" => ask(&|it| it.hover()),
            "textDocument/signatureHelp" => ask(&|it| it.signature()),
            "textDocument/definition" => ask(&|it| it.definition()),
            "textDocument/references" => {
                ask(&|it| it.references(params["context"]["includeDeclaration"] == true))
            }
            "textDocument/completion" => ask(&|it| it.completion()),
            "textDocument/documentSymbol" => ask(&|it| it.symbols()),
            "textDocument/inlayHint" => {
                let line = |end: &str| number(&params["range"][end]["line"]);
                ask(&|it| it.hints(line("start")?..=line("end")?))
            }
            "workspace/symbol" => Some(self.search(params["query"].as_str().unwrap_or_default()).into()),
            "shutdown" => None,
            _ => {
                return self.send(Response::new_err(
                    id,
                    ErrorCode::MethodNotFound as i32,
                    format!("no method {method}"),
                ));
            }
        };
        self.send(Response::new_ok(id, answer));
        self.is_shut_down |= method == "shutdown";
    }

    fn search(&self, text: &str) -> Vec<Value> {
        let fullest = self.units.0.values().filter_map(|unit| unit.findings().last());
        let mut found =
            Vec::from_iter(fullest.flat_map(|own| answers::search(&View::new(own, &self.documents), text)));
        found.sort_by_cached_key(Value::to_string);
        found.dedup();
        found
    }
}
