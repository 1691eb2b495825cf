//! Backtraces, read from the return points on the stack.

use super::{ReturnPoint, SourceFile, Sp, Vm, stack};
use std::fmt;

/// A backtrace shows this many of the innermost frames.
const SHOWN_FRAMES: usize = 20;

/// A backtrace looks at no more frames than this.
const VISITED_FRAMES: usize = 100_000;

/// A call that was under way, or a run of them from one place.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Frame {
    /// The file.
    pub path: &'static str,
    /// The line, from 1.
    pub line: u32,
    /// The procedure that the line is in.
    pub procedure: Option<&'static str>,
    /// How many frames in a row are this one.
    pub count: usize,
}

/// The calls that were under way when an exception went unhandled, innermost first.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Backtrace {
    /// The innermost frames.
    pub frames: Vec<Frame>,
    /// Whether there were more.
    pub is_cut: bool,
}

impl Backtrace {
    /// # Safety
    /// The convention must hold.
    pub(super) unsafe fn capture(vm: Vm, sp: Sp) -> Backtrace {
        let mut backtrace = Backtrace::default();
        let mut words = vm.stack.base().slots(vm.stack.depth(sp));
        let mut link = vm.link();
        for _ in 0..VISITED_FRAMES {
            if words.is_empty() {
                let Some(next) = stack::follow(link) else { return backtrace };
                (words, link) = next;
            }
            let (below, slots, point) = ReturnPoint::split_top(words);
            words = below;
            let lines = point.site(slots).into_iter().flat_map(|site| site.lines());
            let mut shown = lines.filter(|&(file, line)| !file.path.is_empty() && line > 0);
            if !shown.all(|(file, line)| backtrace.add(file, line)) {
                break;
            }
        }
        Backtrace { is_cut: true, ..backtrace }
    }

    /// Adds a frame, if there is room.
    fn add(&mut self, file: &SourceFile, line: u32) -> bool {
        if let Some(last) = self.frames.last_mut().filter(|f| f.line == line && f.path == file.path)
        {
            last.count += 1;
        } else if self.frames.len() < SHOWN_FRAMES {
            let procedure = file.procedure_at(line);
            self.frames.push(Frame { path: file.path, line, procedure, count: 1 });
        } else {
            return false;
        }
        true
    }
}

impl fmt::Display for Backtrace {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for Frame { path, line, procedure, count } in &self.frames {
            write!(f, "  at {path}:{line}")?;
            if let Some(procedure) = procedure {
                write!(f, ", in {procedure}")?;
            }
            if *count > 1 {
                write!(f, " ({count} frames)")?;
            }
            writeln!(f)?;
        }
        if self.is_cut { writeln!(f, "  ...") } else { Ok(()) }
    }
}
