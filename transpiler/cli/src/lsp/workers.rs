//! The server's hold on a worker.

use super::protocol;
use lsp_server::{ErrorCode, Message, RequestId, Response};
use std::io::{self, BufReader};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::Sender;

/// What the server waits for. Nothing in place of a message is the end of the sender's output.
pub enum Event {
    FromClient(Option<Message>),
    FromWorker(u64, Option<Message>),
}

pub struct Worker {
    /// Counts the workers in the order of their starts.
    pub number: u64,
    /// Whether it has yet to give its diagnostics.
    pub is_busy: bool,
    /// The client's requests that it has yet to answer.
    pub owed: Vec<RequestId>,
    process: Child,
}

impl Worker {
    /// Starts this command again, with the same options. It waits for its order.
    pub fn start(number: u64, events: Sender<Event>) -> io::Result<Worker> {
        // On Linux this name stays good when the command is installed anew.
        let command = if cfg!(target_os = "linux") {
            "/proc/self/exe".into()
        } else {
            std::env::current_exe()?
        };
        let mut process = (Command::new(command).args(std::env::args_os().skip(1)).arg("--worker"))
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()?;
        let mut output = BufReader::new(process.stdout.take().ok_or(io::ErrorKind::BrokenPipe)?);
        std::thread::Builder::new().spawn(move || {
            while let Some(message) = protocol::receive(&mut output) {
                let _ = events.send(Event::FromWorker(number, Some(message)));
            }
            events.send(Event::FromWorker(number, None))
        })?;
        Ok(Worker { number, is_busy: true, owed: Vec::new(), process })
    }

    /// A worker that cannot be written to has ended, and an event says so.
    pub fn send(&mut self, message: impl Into<Message>) {
        let _ = self.process.stdin.as_mut().map(|input| message.into().write(input));
    }

    /// Answers with an error what it still owes.
    pub fn refuse_owed(&mut self, code: ErrorCode, message: &str) {
        let refusal = |id| Response::new_err(id, code as i32, message.to_owned());
        self.owed.drain(..).map(refusal).for_each(protocol::send);
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        self.refuse_owed(ErrorCode::ContentModified, "the text has changed");
        let _ = self.process.kill().and_then(|()| self.process.wait());
    }
}
