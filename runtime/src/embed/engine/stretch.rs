//! Running a task from one pause to the next.

use super::Handle;
use crate::embed::call::idle_machine;
use crate::embed::{Error, Value};
use crate::heap::Root;
use crate::machine::task::{Kind, Pause, Progress, Task};
use crate::primitives::objects::one_value;

/// A task that is not running.
pub enum Suspended {
    /// The procedure that it is to call, and then the arguments.
    New(Vec<Handle>),
    Paused {
        task: Task,
        context: Handle,
    },
}

/// How a stretch has ended.
pub enum Outcome {
    Finished(Value),
    Paused(Pause, Value, Suspended),
}

/// What the call that paused a task is to give.
pub enum Answer {
    Value(Value),
    /// Whatever this procedure of no arguments returns or raises.
    Thunk(Value),
}

impl Suspended {
    /// A value of its engine.
    pub fn anchor(&self) -> &Handle {
        match self {
            Suspended::New(call) => &call[0],
            Suspended::Paused { context, .. } => context,
        }
    }

    /// Runs it until it pauses or ends. Its engine must be the current one.
    pub fn resume(self, kind: Kind, answer: Answer) -> Result<Outcome, Error> {
        let vm = idle_machine()?;
        let (mut task, context, call) = match self {
            Suspended::New(call) => {
                let call = call.iter().map(|part| part.to_root(vm)).collect::<Result<_, _>>()?;
                (Task::new(vm, kind), None, call)
            }
            Suspended::Paused { task, context } => {
                let call = match answer {
                    Answer::Thunk(thunk) => vec![thunk.to_root(vm)?],
                    Answer::Value(value) => {
                        vec![Root::new(vm, one_value::PRIMITIVE.value()), value.to_root(vm)?]
                    }
                };
                (task, Some(context.to_root(vm)?), call)
            }
        };
        // SAFETY: no raw value is held, and the handles have shown that the machine is the task's.
        let progress = unsafe { task.run(vm, context, &call) };
        crate::port::flush_standard(vm);
        Ok(match progress.map_err(|unwind| Error::from_unwind(vm, &unwind))? {
            Progress::Finished(result) => Outcome::Finished(Value::of_root(vm, &result)),
            Progress::Paused { why, value, context } => {
                let suspended = Suspended::Paused { task, context: Handle::of(vm, &context) };
                Outcome::Paused(why, Value::of_root(vm, &value), suspended)
            }
        })
    }
}
