//! Keeps the open files, and passes the client's questions to the worker for each.

use super::answers::{capabilities, diagnostic, unknown_method};
use super::protocol::{self, ANALYSE, send};
use super::workers::{Event, Worker};
use crate::report::{Result, failure};
use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use serde_json::{Map, Value, json};
use std::collections::BTreeMap;
use std::sync::mpsc::{self, Sender};

/// How many workers are kept while they have nothing to do. Another is started when it is needed.
const IDLE_WORKERS: usize = 4;

#[derive(Default)]
struct Document {
    text: String,
    version: Value,
    worker: Option<Worker>,
    /// Whether its diagnostics may be out of date, and no worker is seeing to that.
    is_stale: bool,
    /// The files that it depends on, if it has been analysed and has no diagnostics. An error could
    /// be put right by any file.
    files: Option<Vec<Value>>,
}

#[derive(PartialEq)]
enum Phase {
    Starting,
    Serving,
    ShutDown,
}

struct Server {
    phase: Phase,
    events: Sender<Event>,
    /// The URIs of the workspace's folders.
    folders: Vec<Value>,
    /// By their URIs.
    documents: BTreeMap<String, Document>,
    /// A worker that has been started ahead of the next edit.
    spare: Option<Worker>,
    workers_started: u64,
}

/// Gives the exit status.
pub fn run() -> Result<i32> {
    let (events, queue) = mpsc::channel();
    let from_client = events.clone();
    let listen = move || {
        let mut input = std::io::stdin().lock();
        while let Some(message) = protocol::receive(&mut input) {
            let _ = from_client.send(Event::FromClient(Some(message)));
        }
        from_client.send(Event::FromClient(None))
    };
    std::thread::Builder::new().spawn(listen).map_err(|error| failure(error.to_string()))?;
    let (folders, documents, spare, workers_started) = Default::default();
    let mut server =
        Server { phase: Phase::Starting, events, folders, documents, spare, workers_started };
    while let Ok(event) = queue.recv() {
        match event {
            Event::FromClient(Some(Message::Request(request))) => server.request(request),
            Event::FromClient(Some(Message::Notification(it))) if it.method != "exit" => {
                server.notification(&it.method, it.params)
            }
            Event::FromClient(Some(Message::Response(_))) => {}
            Event::FromClient(_) => break,
            Event::FromWorker(number, message) => server.hear_from(number, message),
        }
        server.catch_up();
    }
    Ok(i32::from(server.phase != Phase::ShutDown))
}

impl Server {
    fn request(&mut self, request: Request) {
        let Request { id, method, params } = &request;
        let refuse = |code: ErrorCode, why: &str| {
            send(Response::new_err(id.clone(), code as i32, why.into()))
        };
        match (&self.phase, &**method) {
            (Phase::Starting, "initialize") => {
                let folders = params["workspaceFolders"].as_array().into_iter().flatten();
                self.folders = folders.map(|folder| folder["uri"].clone()).collect();
                self.folders.extend(self.folders.is_empty().then(|| params["rootUri"].clone()));
                self.phase = Phase::Serving;
                let about = json!({ "name": "schemite", "version": env!("CARGO_PKG_VERSION") });
                send(Response::new_ok(
                    id.clone(),
                    json!({ "capabilities": capabilities(), "serverInfo": about }),
                ));
            }
            (Phase::Starting, _) => {
                refuse(ErrorCode::ServerNotInitialized, "expected `initialize`")
            }
            (Phase::ShutDown, _) => refuse(ErrorCode::InvalidRequest, "the server has shut down"),
            (_, "shutdown") => {
                (self.phase, self.spare) = (Phase::ShutDown, None);
                self.documents.clear();
                send(Response::new_ok(id.clone(), ()));
            }
            _ if let Some(uri) = params["textDocument"]["uri"].as_str() => {
                if self.documents.get(uri).is_some_and(|document| document.worker.is_none()) {
                    self.analyse(uri);
                }
                match self.documents.get_mut(uri).and_then(|document| document.worker.as_mut()) {
                    Some(worker) => {
                        worker.owed.push(id.clone());
                        worker.send(request);
                    }
                    None => send(Response::new_ok(id.clone(), ())),
                }
            }
            _ => send(unknown_method(id.clone(), method)),
        }
    }

    fn notification(&mut self, method: &str, params: Value) {
        let about = &params["textDocument"];
        let uri = about["uri"].as_str().unwrap_or_default();
        let change = params["contentChanges"].as_array().and_then(|changes| changes.last());
        let text = change.unwrap_or(about)["text"].as_str();
        match (method, text) {
            _ if self.phase != Phase::Serving => {}
            ("textDocument/didOpen" | "textDocument/didChange", Some(text)) => {
                let (text, version) = (text.to_owned(), about["version"].clone());
                let edited = Document { text, version, ..Document::default() };
                let outdated = self.documents.insert(uri.to_owned(), edited);
                // The new analysis need not wait for the old workers to end.
                self.analyse(uri);
                drop(outdated);
                self.outdate_others(uri, false);
            }
            ("textDocument/didClose", _) => {
                self.documents.remove(uri);
                publish(uri, &Value::Null, json!([]));
                self.outdate_others(uri, false);
            }
            ("textDocument/didSave" | "workspace/didChangeWatchedFiles", _) => {
                self.outdate_others(uri, true)
            }
            _ => {}
        }
    }

    /// Lets go of all that is known of the other files, now that the one at `uri` has changed. Even
    /// one that does not import it may have looked at it in a search.
    fn outdate_others(&mut self, uri: &str, has_disk_changed: bool) {
        for (_, document) in self.documents.iter_mut().filter(|(other, _)| *other != uri) {
            let depends =
                document.files.as_ref().is_none_or(|files| files.iter().any(|it| it == uri));
            let is_at_work =
                document.worker.as_ref().is_some_and(|it| it.is_busy || !it.owed.is_empty());
            document.is_stale |= depends || has_disk_changed || is_at_work;
            document.worker.take_if(|worker| worker.owed.is_empty());
        }
    }

    fn analyse(&mut self, uri: &str) {
        let texts =
            self.documents.iter().map(|(uri, document)| (uri.clone(), json!(document.text)));
        let order = json!({ "uri": uri, "folders": self.folders, "open": Map::from_iter(texts) });
        let worker = self.spare.take().map_or_else(|| self.start_worker(), Ok);
        let Some(document) = self.documents.get_mut(uri) else { return };
        document.is_stale = false;
        match worker {
            Ok(worker) => document
                .worker
                .insert(worker)
                .send(Notification { method: ANALYSE.into(), params: order }),
            Err(error) => {
                publish_failure(uri, document, &format!("cannot start the analysis: {error}"))
            }
        }
    }

    fn start_worker(&mut self) -> std::io::Result<Worker> {
        self.workers_started += 1;
        Worker::start(self.workers_started, self.events.clone())
    }

    fn hear_from(&mut self, number: u64, message: Option<Message>) {
        let is_its =
            |document: &Document| document.worker.as_ref().is_some_and(|it| it.number == number);
        let Some((uri, document)) = self.documents.iter_mut().find(|(_, it)| is_its(it)) else {
            return;
        };
        let Some(worker) = &mut document.worker else { return };
        match message {
            Some(Message::Response(response)) => {
                worker.owed.retain(|id| *id != response.id);
                send(response);
            }
            Some(Message::Notification(Notification { mut params, .. })) => {
                let is_clean = params["diagnostics"].as_array().is_some_and(Vec::is_empty);
                worker.is_busy = false;
                document.files = params["files"].as_array().filter(|_| is_clean).cloned();
                publish(uri, &document.version, params["diagnostics"].take());
            }
            _ => {
                let why = "the analysis ended early; `schemite check` may tell why";
                worker.refuse_owed(ErrorCode::RequestFailed, why);
                if document.worker.take().is_some_and(|worker| worker.is_busy) {
                    publish_failure(uri, document, why);
                }
            }
        }
    }

    /// Once no analysis is under way, sees to one stale file, or else gets ready for the next edit.
    fn catch_up(&mut self) {
        let workers = || self.documents.values().filter_map(|document| document.worker.as_ref());
        if self.phase != Phase::Serving || workers().any(|worker| worker.is_busy) {
            return;
        }
        let is_idle = |worker: &Worker| worker.owed.is_empty();
        if workers().filter(|it| is_idle(it)).count() > IDLE_WORKERS {
            let oldest = workers().filter(|it| is_idle(it)).map(|worker| worker.number).min();
            for document in self.documents.values_mut() {
                document.worker.take_if(|worker| Some(worker.number) == oldest);
            }
        }
        let is_due =
            |document: &Document| document.is_stale && document.worker.as_ref().is_none_or(is_idle);
        match self.documents.iter().find(|(_, document)| is_due(document)) {
            Some((uri, _)) => self.analyse(&uri.clone()),
            None if self.spare.is_none() => self.spare = self.start_worker().ok(),
            None => {}
        }
    }
}

fn publish(uri: &str, version: &Value, diagnostics: Value) {
    let mut params = json!({ "uri": uri, "diagnostics": diagnostics });
    if version.is_number() {
        params["version"] = version.clone();
    }
    send(Notification { method: "textDocument/publishDiagnostics".into(), params });
}

fn publish_failure(uri: &str, document: &Document, message: &str) {
    publish(uri, &document.version, json!([diagnostic(&Default::default(), false, message)]));
}
