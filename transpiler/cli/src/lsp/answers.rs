//! From an analysis to the protocol's JSON.

use super::protocol::{self, point, range};
use lsp_server::{ErrorCode, Request, Response};
use schemite_transpiler::editor::{Analysis, Kind, Location, Name, Point, Remark};
use serde_json::{Value, json};
use std::path::Path;

/// What the server tells the client that it can do.
pub fn capabilities() -> Value {
    const WHOLE_TEXT: u8 = 1;
    json!({
        "positionEncoding": "utf-16",
        "textDocumentSync": { "openClose": true, "change": WHOLE_TEXT, "save": true },
        "definitionProvider": true,
        "referencesProvider": true,
        "hoverProvider": true,
        "completionProvider": {},
        "documentSymbolProvider": true,
        "codeActionProvider": { "codeActionKinds": ["quickfix"] },
    })
}

pub struct Answers<'a> {
    pub analysis: &'a Analysis<'a>,
    /// The file that has been analysed.
    pub uri: &'a str,
    /// All that are open.
    pub open: Vec<&'a str>,
    pub remarks: Vec<Remark>,
}

impl Answers<'_> {
    pub fn respond(&self, Request { id, method, params }: Request) -> Response {
        let at = point(&params["position"]);
        let result = match method.trim_start_matches("textDocument/") {
            "definition" => {
                at.map(|at| json!(self.analysis.definition(at).map(|it| self.location(&it))))
            }
            "references" => {
                at.map(|at| self.references(at, params["context"]["includeDeclaration"] == true))
            }
            "hover" => at.map(|at| self.hover(at)),
            "completion" => at.map(|at| self.completion(at)),
            "documentSymbol" => Some(self.symbols()),
            "codeAction" => (point(&params["range"]["start"]).zip(point(&params["range"]["end"])))
                .map(|(start, end)| self.fixes(start, end)),
            _ => return unknown_method(id, &method),
        };
        match result {
            Some(result) => Response::new_ok(id, result),
            None => {
                Response::new_err(id, ErrorCode::InvalidParams as i32, "expected a position".into())
            }
        }
    }

    /// The client's own spelling for an open file.
    pub fn uri_of(&self, path: &Path) -> String {
        let identity = |path: &Path| path.canonicalize().unwrap_or_else(|_| path.to_owned());
        let wanted = identity(path);
        let open = self.open.iter().find(|uri| identity(&protocol::path(uri)) == wanted);
        open.map_or_else(|| protocol::uri(path), |&uri| uri.to_owned())
    }

    pub fn diagnostics(&self) -> Value {
        self.remarks.iter().map(|remark| self.diagnostic(remark)).collect()
    }

    fn diagnostic(&self, remark: &Remark) -> Value {
        let mut diagnostic = diagnostic(&remark.range, remark.is_warning, &remark.message);
        if let Some(origin) = &remark.origin {
            let related =
                json!({ "location": self.location(origin), "message": "the error is here" });
            diagnostic["relatedInformation"] = json!([related]);
        }
        diagnostic
    }

    fn location(&self, location: &Location) -> Value {
        json!({ "uri": self.uri_of(&location.path), "range": range(&location.range) })
    }

    fn references(&self, at: Point, with_definition: bool) -> Value {
        self.analysis.references(at, with_definition).iter().map(|it| self.location(it)).collect()
    }

    fn hover(&self, at: Point) -> Value {
        let Some((text, place)) = self.analysis.hover(at) else { return Value::Null };
        json!({ "contents": { "kind": "markdown", "value": text }, "range": range(&place) })
    }

    fn completion(&self, at: Point) -> Value {
        let (names, typed) = self.analysis.completions(at);
        let item = |(index, Name { name, kind }): (usize, Name)| {
            let kind = match kind {
                Kind::Procedure => 3,
                Kind::Variable => 6,
                Kind::Library => 9,
                Kind::Syntax => 14,
            };
            // An editor's own idea of a word would end at a hyphen.
            let edit = json!({ "range": range(&typed), "newText": name });
            json!({ "label": name, "kind": kind, "textEdit": edit, "sortText": format!("{index:05}") })
        };
        names.into_iter().enumerate().map(item).collect()
    }

    fn symbols(&self) -> Value {
        let symbol = |(Name { name, kind }, form)| {
            let kind = match kind {
                Kind::Library => 2,
                Kind::Procedure => 12,
                Kind::Variable => 13,
                Kind::Syntax => 25,
            };
            json!({ "name": name, "kind": kind, "location": { "uri": self.uri, "range": range(&form) } })
        };
        self.analysis.symbols().into_iter().map(symbol).collect()
    }

    fn fixes(&self, start: Point, end: Point) -> Value {
        let mut actions = Vec::<Value>::new();
        for remark in
            self.remarks.iter().filter(|it| it.range.start <= end && start <= it.range.end)
        {
            let Some(name) = &remark.unbound else { continue };
            for fix in self.analysis.imports_for(name, remark.range.start) {
                let edit = json!({ "range": range(&(fix.point..fix.point)), "newText": fix.text });
                if actions.iter().all(|known| known["title"] != fix.title) {
                    actions.push(json!({
                        "title": fix.title,
                        "kind": "quickfix",
                        "diagnostics": [self.diagnostic(remark)],
                        "edit": { "changes": { self.uri: [edit] } },
                    }));
                }
            }
        }
        actions.into()
    }
}

pub fn diagnostic(place: &std::ops::Range<Point>, is_warning: bool, message: &str) -> Value {
    let severity = if is_warning { 2 } else { 1 };
    json!({ "range": range(place), "severity": severity, "source": "schemite", "message": message })
}

pub fn unknown_method(id: lsp_server::RequestId, method: &str) -> Response {
    Response::new_err(id, ErrorCode::MethodNotFound as i32, format!("there is no method {method}"))
}
