//! The top level of an engine, into which a host loads scripts.

mod definitions;

use super::Session;
use super::eval::{self, Environment};
use super::interpreter::Interpreter;
use crate::dialect::Rules;
use crate::expand::scope::Binding;
use crate::ir::tree::Expr;
use crate::source::{self, NoFiles, Source};
use crate::{BuiltIns, Diagnostics, Dialect, normalize, stack};
use definitions::{Attempt, Definitions};
use schemite_runtime::compiled as rt;
use schemite_runtime::embed::{Error, Export, Value, as_one_call};
use schemite_runtime::heap::Root;
use schemite_runtime::machine::{Unwind, Vm};
use schemite_runtime::primitives::control::Interaction;
use schemite_runtime::syntax::Name;
use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

/// The fuel that expansion has at least. A limit is chosen for a host's calls, not for our macros.
const EXPANSION_FUEL: u64 = 20_000_000;

/// A compiled library of the host's: its name, and its variables.
type HostLibrary = (&'static str, &'static [(&'static str, &'static Export)]);

/// The state of scripts in the current machine.
pub struct Scripts {
    session: Rc<Session>,
    environment: Environment,
    definitions: RefCell<Definitions>,
}

#[derive(Default)]
struct Installed(OnceCell<Rc<Scripts>>);

fn machine() -> Result<Vm, Error> {
    // SAFETY: what keeps the handle is itself kept by the machine, and holds values only in roots.
    unsafe { Vm::current() }.ok_or_else(|| Error::new("there is no Scheme heap"))
}

/// Puts `value` in the `cell` of a variable.
fn fill(vm: Vm, cell: Root, value: &Value) -> Result<Root, Error> {
    // SAFETY: the cell of a variable is a box.
    unsafe { rt::set_box(vm, cell.get(vm), value.to_root(vm)?.get(vm)) };
    Ok(cell)
}

/// Runs the expander, under the host's limits.
fn expanding<R>(
    session: &Session,
    job: impl FnOnce() -> Result<R, Diagnostics>,
) -> Result<R, Error> {
    as_one_call(EXPANSION_FUEL, || {
        session.libraries.failure.take();
        stack::guarded(job).map_err(|Diagnostics(errors)| match session.libraries.failure.take() {
            Some(unwind) if !matches!(unwind, Unwind::Raised(..)) => {
                Error::from_unwind(session.vm(), &unwind)
            }
            _ => {
                let summaries = Vec::from_iter(errors.iter().map(|error| error.summary()));
                let place = errors.first().and_then(|error| error.place.as_deref());
                Error::in_source(&summaries.join("\n"), place.map(|it| (&*it.path, it.line as u32)))
            }
        })
    })
}

impl Scripts {
    /// Gives the current machine a top level that has these `imports`. Scripts can import no more than
    /// those, and the host's `libraries`.
    pub fn install(
        built_ins: BuiltIns,
        imports: &[String],
        libraries: &[HostLibrary],
    ) -> Result<(), Error> {
        let vm = machine()?;
        // SAFETY: the session is reached only by `serve` and by this module, which keep to roots.
        let session = Session::new(unsafe { Interpreter::new(vm) }, built_ins, Box::new(NoFiles));
        eval::serve_with(&session);
        for (name, exports) in libraries {
            let variable = |&(name, export): &(&str, &Export)| {
                Ok((
                    Name::new(name),
                    fill(vm, session.libraries.evaluator.new_cell(), &export.get()?)?,
                ))
            };
            session.libraries.add_library_of_variables(
                name,
                exports.iter().map(variable).collect::<Result<_, Error>>()?,
            );
        }
        let environment = Environment(expanding(&session, || {
            let sources = &session.libraries.sources;
            let text = imports.join("\n");
            let specs = sources.check(source::read(
                &text,
                sources.map.add(Source::unfiled("import", &text), false),
            ))?;
            session.libraries.confine_to(|| {
                session.libraries.environment(&specs, Rules::Interactive, Dialect::default())
            })
        })?);
        vm.extension::<Interaction>()
            .0
            .replace(Some(Root::new(vm, vm.native(environment.clone()))));
        let scripts = Rc::new(Scripts { session, environment, definitions: RefCell::default() });
        vm.extension::<Installed>()
            .0
            .set(scripts)
            .map_err(|_| Error::new("the heap has scripts already"))
    }

    /// Those of the current machine.
    pub fn current() -> Result<Rc<Scripts>, Error> {
        machine()?
            .extension::<Installed>()
            .0
            .get()
            .cloned()
            .ok_or_else(|| Error::new("this is not an engine"))
    }

    /// The machine, unless these scripts have been taken to where another is current.
    fn vm(&self) -> Result<Vm, Error> {
        let is_current = std::ptr::eq(&*Scripts::current()?, self);
        is_current
            .then(|| self.session.vm())
            .ok_or_else(|| Error::new("the scripts are another engine's"))
    }

    /// Gives the variable `name` a value, in place of any other meaning.
    pub fn define(&self, name: &str, value: &Value) -> Result<(), Error> {
        let (vm, Environment(top_level), name) = (self.vm()?, &self.environment, Name::new(name));
        let global = match top_level.scope.get(&name, 0) {
            Some(Binding::Global(global)) if global.library == top_level.id => global,
            _ => top_level.add_global(name.clone()),
        };
        fill(vm, self.session.libraries.cell(&global), value)?;
        self.definitions.borrow_mut().disown(&name);
        top_level.scope.insert((name, 0, Binding::Global(global)));
        Ok(())
    }

    /// The value of the variable `name`.
    pub fn get(&self, name: &str) -> Result<Value, Error> {
        let (vm, Environment(top_level)) = (self.vm()?, &self.environment);
        let unbound = || Error::new(format_args!("`{name}` is not defined as a variable"));
        let content = match top_level.scope.get(&Name::new(name), 0) {
            Some(Binding::Global(global)) if global.library == top_level.id => {
                // SAFETY: the cell of a variable is a box.
                Root::new(vm, unsafe { rt::field(self.session.libraries.cell(&global).get(vm), 0) })
            }
            Some(Binding::Global(global)) => {
                let evaluate = || self.session.libraries.evaluate(&Expr::Global(global));
                as_one_call(EXPANSION_FUEL, || {
                    evaluate().map_err(|unwind| Error::from_unwind(vm, &unwind))
                })?
            }
            Some(Binding::Primitive(primitive)) => Root::new(vm, primitive.value()),
            _ => return Err(unbound()),
        };
        (content.get(vm) != rt::Value::UNDEFINED)
            .then(|| Value::of_root(vm, &content))
            .ok_or_else(unbound)
    }

    /// A procedure of no arguments that runs `text`. If that is the script called `name`, its
    /// definitions replace those that it had. If it cannot be expanded, nothing changes.
    pub fn prepare(&self, name: Option<&str>, text: &str) -> Result<Value, Error> {
        let (vm, libraries) = (self.vm()?, &self.session.libraries);
        let thunk = expanding(&self.session, || {
            let Environment(top_level) = &self.environment;
            let _entry = top_level.open_entry();
            let forms = libraries
                .sources
                .read_in(top_level.dialect, Source::of_host(name.unwrap_or("eval"), text));
            let mut attempt = Attempt::new(libraries, top_level, libraries.sources.map.latest());
            let forms = libraries.sources.check(forms)?;
            self.definitions.borrow().withdraw(name, &mut attempt);
            let body = self.environment.expand_entry(libraries, &forms)?;
            self.definitions.borrow_mut().record(name, &body, &mut attempt);
            Ok(self.environment.link(&self.session, &normalize::sequence(libraries, &body)))
        })?;
        thunk
            .map(|thunk| Value::of_root(vm, &thunk))
            .map_err(|unwind| Error::from_unwind(vm, &unwind))
    }
}
