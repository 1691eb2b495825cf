//! Backtraces, read from the return points on the stack.

use super::{Bounce, ReturnPoint, SourceFile, Sp, Vm, ret, stack};
use crate::value::Value;
use std::fmt;

/// A backtrace shows this many of the innermost frames.
const SHOWN_FRAMES: usize = 20;

/// A backtrace looks at no more frames than this.
const VISITED_FRAMES: usize = 100_000;

/// A call that was under way, or a run of them from one place.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Frame {
    /// The file, or the name that a script was loaded by.
    pub file: String,
    /// The line, from 1.
    pub line: u32,
    /// The procedure that the line is in.
    pub procedure: Option<String>,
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

/// Its slot has the backtrace of an error that has come through a Rust function.
static CROSSING: ReturnPoint = ReturnPoint::hidden(pass_on, 1);

unsafe fn pass_on(vm: Vm, sp: Sp, result: Value) -> Bounce {
    ret(vm, sp.pop(1), result)
}

impl Backtrace {
    /// The backtrace of an error in the text of a `file`.
    pub(crate) fn at(file: &str, line: u32) -> Backtrace {
        let frame = Frame { file: file.to_owned(), line, procedure: None, count: 1 };
        Backtrace { frames: vec![frame], is_cut: false }
    }

    /// Pushes a frame that stands for these calls in later backtraces.
    ///
    /// # Safety
    /// The convention must hold.
    pub(super) unsafe fn push(self, vm: Vm, sp: Sp) -> Sp {
        vm.make_room(sp, 0, 2).push_frame(&[vm.native(self)], &CROSSING)
    }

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
            let has_room = if std::ptr::eq(point, &CROSSING) {
                slots[0].as_native().is_none_or(|inner| backtrace.append(inner))
            } else {
                let site = point.site(slots);
                let lines = site.iter().flat_map(|site| site.lines());
                let mut shown = lines.filter(|&(file, line)| !file.path.is_empty() && line > 0);
                shown.all(|(file, line)| backtrace.add(file, line))
            };
            if !has_room {
                break;
            }
        }
        Backtrace { is_cut: true, ..backtrace }
    }

    /// Adds the frames of `inner`, and says whether those were all and there was room for them.
    fn append(&mut self, inner: &Backtrace) -> bool {
        let room = SHOWN_FRAMES - self.frames.len();
        self.frames.extend(inner.frames.iter().take(room).cloned());
        inner.frames.len() <= room && !inner.is_cut
    }

    /// Adds a frame, if there is room.
    fn add(&mut self, file: SourceFile, line: u32) -> bool {
        if let Some(last) = self.frames.last_mut().filter(|f| f.line == line && f.file == file.path)
        {
            last.count += 1;
        } else if self.frames.len() < SHOWN_FRAMES {
            let procedure = file.procedure_at(line).map(str::to_owned);
            self.frames.push(Frame { file: file.path.to_owned(), line, procedure, count: 1 });
        } else {
            return false;
        }
        true
    }
}

impl fmt::Display for Backtrace {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for Frame { file, line, procedure, count } in &self.frames {
            write!(f, "  at {file}:{line}")?;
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
