//! A process that analyses one version of one file, and answers questions about it.

use super::answers::Answers;
use super::protocol::{self, ANALYSED};
use crate::arguments::Options;
use lsp_server::{Message, Notification};
use schemite_stdlib::BUILT_INS;
use schemite_transpiler::editor::{Analysis, Workspace};
use serde_json::json;
use std::sync::mpsc;

/// Gives the exit status.
pub fn run(options: &Options) -> i32 {
    let (sender, messages) = mpsc::channel();
    std::thread::spawn(move || {
        let mut input = std::io::stdin().lock();
        while protocol::receive(&mut input).is_some_and(|it| sender.send(it).is_ok()) {}
        // The server has gone, and a macro that is still running need not finish.
        std::process::exit(0)
    });
    let Ok(Message::Notification(Notification { params: order, .. })) = messages.recv() else {
        return 1;
    };
    let open = order["open"].as_object().into_iter().flatten();
    let folders = order["folders"].as_array().into_iter().flatten().filter_map(|it| it.as_str());
    let workspace = Workspace {
        folders: options.library_path.iter().cloned().chain(folders.map(protocol::path)).collect(),
        dialect: options.dialect.unwrap_or_default(),
        encoding: options.encoding.unwrap_or_default(),
        open: (open.clone())
            .map(|(uri, text)| (protocol::path(uri), text.as_str().unwrap_or_default().to_owned()))
            .collect(),
    };
    let (uri, open) = (order["uri"].as_str().unwrap_or_default(), open.map(|it| &**it.0).collect());
    Analysis::run(BUILT_INS, workspace, &protocol::path(uri), move |analysis| {
        let answers = Answers { analysis, uri, open, remarks: analysis.remarks() };
        let files = Vec::from_iter(analysis.files_read().iter().map(|path| answers.uri_of(path)));
        let result = json!({ "diagnostics": answers.diagnostics(), "files": files });
        protocol::send(Notification { method: ANALYSED.into(), params: result });
        while let Ok(Message::Request(request)) = messages.recv() {
            protocol::send(answers.respond(request));
        }
    });
    0
}
