//! Engines, as a host uses them and misuses them.

mod awaiting;
mod coroutines;
mod errors;
mod hosting;
mod loading;
mod misuse;
mod sandbox;

use schemite::{Engine, EngineBuilder};
use std::pin::Pin;
use std::task::{Context, Poll, Waker};

fn builder() -> EngineBuilder {
    Engine::builder().import("(scheme base)").import("(schemite coroutines)")
}

fn engine() -> Engine {
    builder().build().unwrap()
}

fn engine_with(script: &str) -> Engine {
    let engine = engine();
    engine.load("test.scm", script).unwrap();
    engine
}

fn poll<F: Future + Unpin>(future: &mut F) -> Poll<F::Output> {
    Pin::new(future).poll(&mut Context::from_waker(Waker::noop()))
}

fn finish<F: Future + Unpin>(mut future: F) -> F::Output {
    loop {
        if let Poll::Ready(output) = poll(&mut future) {
            return output;
        }
    }
}

/// Gives `value` the second time that it is polled.
async fn later<T>(value: T) -> T {
    let mut has_waited = false;
    std::future::poll_fn(|_| {
        if std::mem::replace(&mut has_waited, true) { Poll::Ready(()) } else { Poll::Pending }
    })
    .await;
    value
}
