//! The language server, driven over its protocol.

mod diagnostics;
mod navigation;
mod robustness;
mod writing;

use crate::Desk;
use lsp_server::{Message, Notification, Request};
use serde_json::{Value, json};
use std::collections::HashMap;
use std::io::BufReader;
use std::process::{Child, ChildStdout, Stdio};

/// An editor with a server, and with its desk as the workspace.
struct Editor {
    desk: Desk,
    server: Child,
    output: BufReader<ChildStdout>,
    /// Numbers both the requests and the versions of files.
    count: i32,
    /// The text and the version of each open file.
    open: HashMap<String, (String, i32)>,
    /// The diagnostics that have come and have not been looked at.
    published: Vec<Value>,
}

impl Editor {
    fn new(name: &str, files: &[(&str, &str)]) -> Editor {
        Editor::with_options(name, "", files)
    }

    fn with_options(name: &str, options: &str, files: &[(&str, &str)]) -> Editor {
        let desk = Desk::new(&format!("editing é {name}"));
        files.iter().for_each(|(path, text)| _ = desk.write(path, text));
        let mut command = desk.command(&format!("exec schemite lsp {options}"));
        let mut server = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let output = BufReader::new(server.stdout.take().unwrap());
        let (count, open, published) = Default::default();
        let mut editor = Editor { desk, server, output, count, open, published };
        let answer =
            editor.request("initialize", json!({ "rootUri": editor.uri(""), "capabilities": {} }));
        assert_eq!(answer.unwrap()["capabilities"]["hoverProvider"], true);
        editor.notify("initialized", json!({}));
        editor
    }

    fn uri(&self, path: &str) -> String {
        format!("file://{}/{path}", self.desk.0.display())
            .replace(' ', "%20")
            .replace('é', "%C3%A9")
    }

    fn notify(&mut self, method: &str, params: Value) {
        let message = Message::from(Notification { method: method.into(), params });
        message.write(self.server.stdin.as_mut().unwrap()).unwrap();
    }

    /// The result, or the code of the error.
    fn request(&mut self, method: &str, params: Value) -> Result<Value, i32> {
        self.count += 1;
        let message =
            Message::from(Request { id: self.count.into(), method: method.into(), params });
        message.write(self.server.stdin.as_mut().unwrap()).unwrap();
        loop {
            if let Message::Response(response) = self.receive() {
                assert_eq!(response.id, self.count.into());
                return response.response_result.map_err(|error| error.code);
            }
        }
    }

    fn receive(&mut self) -> Message {
        let message = Message::read(&mut self.output).unwrap().unwrap();
        if let Message::Notification(notification) = &message {
            self.published.push(notification.params.clone());
        }
        message
    }

    /// Opens or changes a file, and does not wait.
    fn type_in(&mut self, path: &str, text: &str) {
        self.count += 1;
        let about = json!({ "uri": self.uri(path), "version": self.count, "text": text });
        match self.open.insert(path.into(), (text.into(), self.count)) {
            None => self.notify("textDocument/didOpen", json!({ "textDocument": about })),
            Some(_) => {
                let params = json!({ "textDocument": about, "contentChanges": [{ "text": text }] });
                self.notify("textDocument/didChange", params)
            }
        }
    }

    /// Gives a file this `text`, and gives its diagnostics.
    fn edit(&mut self, path: &str, text: &str) -> Vec<String> {
        self.type_in(path, text);
        self.diagnostics(path)
    }

    /// The next diagnostics for the file as it stands, each as what it marks and its first line.
    fn diagnostics(&mut self, path: &str) -> Vec<String> {
        let (uri, version) = (self.uri(path), self.open[path].1);
        loop {
            let is_it = |it: &Value| it["uri"] == uri && it["version"] == version;
            if let Some(index) = self.published.iter().position(is_it) {
                let all = self.published.remove(index);
                let show = |it: &Value| {
                    let level = if it["severity"] == 1 { "" } else { "warning: " };
                    let message = it["message"].as_str().unwrap().lines().next().unwrap();
                    let message = message.replace(&format!("{}/", self.desk.0.display()), "");
                    format!("{}: {level}{message}", self.marked(path, &it["range"]))
                };
                return all["diagnostics"].as_array().unwrap().iter().map(show).collect();
            }
            self.receive();
        }
    }

    fn text(&self, path: &str) -> String {
        self.open.get(path).map_or_else(|| self.desk.read(path), |(text, _)| text.clone())
    }

    fn offset(&self, path: &str, position: &Value) -> usize {
        let [line, character] =
            ["line", "character"].map(|it| position[it].as_u64().unwrap() as usize);
        let text = self.text(path);
        let start: usize = text.split_inclusive('\n').take(line).map(str::len).sum();
        let before = Vec::from_iter(text[start..].encode_utf16().take(character));
        start + String::from_utf16(&before).unwrap().len()
    }

    /// The number of the first line of `range`, and the text that it has there.
    fn marked(&self, path: &str, range: &Value) -> String {
        let [start, end] = ["start", "end"].map(|it| self.offset(path, &range[it]));
        let line = range["start"]["line"].as_u64().unwrap() + 1;
        format!("{line} {}", self.text(path)[start..end].lines().next().unwrap_or_default())
    }

    fn located(&self, location: &Value) -> String {
        let path = location["uri"].as_str().unwrap().strip_prefix(&self.uri("")).unwrap();
        format!("{path}:{}", self.marked(path, &location["range"]))
    }

    /// Asks about the place of the `|` in `context`, which is otherwise a part of the file.
    fn ask(&mut self, method: &str, path: &str, context: &str) -> Value {
        if !self.open.contains_key(path) {
            self.edit(path, &self.text(path));
        }
        let text = self.text(path);
        let before =
            &text[..text.find(&context.replace('|', "")).unwrap() + context.find('|').unwrap()];
        let character = before.rsplit('\n').next().unwrap().encode_utf16().count();
        let position = json!({ "line": before.matches('\n').count(), "character": character });
        let params = json!({
            "textDocument": { "uri": self.uri(path) },
            "position": position,
            "range": { "start": position, "end": position },
            "context": { "includeDeclaration": true, "diagnostics": [] },
        });
        self.request(&format!("textDocument/{method}"), params).unwrap()
    }

    fn definition(&mut self, path: &str, context: &str) -> String {
        let location = self.ask("definition", path, context);
        if location.is_null() { "none".into() } else { self.located(&location) }
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        self.server.stdin.take();
        self.server.wait().unwrap();
    }
}

const SHAPES: (&str, &str) = (
    "lib/acme/shapes.sls",
    ";; Plane figures.
(library (acme shapes)
  (export area twice (rename (area surface)) make-point point-x)
  (import (rnrs))
  (define-record-type point (fields x y))
  ;; The area of a rectangle, in m².
  (define (area width height) (fl* width height))
  (define (double n) (* 2 n))
  ;; Doubles a value.
  (define-syntax twice
    (syntax-rules () ((_ value) (let ((it value)) (double it)))))
  (define-syntax unused (syntax-rules () ((_ double) (area double double)))))
",
);
