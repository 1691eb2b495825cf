//! The transpiler's side of `eval`: it answers the runtime's requests.
//!
//! Any call of the expander may collect, so no value is kept out of its root across one.

mod conditions;
mod environment;

pub use environment::Environment;

use super::Session;
use super::interpreter::Interpreter;
use crate::diagnostic::{Place, Problem};
use crate::dialect::Rules;
use crate::expand::scope::Rib;
use crate::expand::{Expander, transformer};
use crate::source::{SearchPath, read_file};
use crate::{BuiltIns, Diagnostics, Dialect, interpret, stack};
use conditions::{misuse, violation};
use schemite_runtime::heap::Root;
use schemite_runtime::machine::{Access, CompiledLibrary, Unwind, Vm};
use schemite_runtime::primitives::control::{Evaluator, Request};
use schemite_runtime::primitives::dialects::InterpretedArities;
use schemite_runtime::printer;
use schemite_runtime::syntax::{Closed, Name, Syntax};
use schemite_runtime::value::Value;
use std::any::Any;
use std::cell::RefCell;
use std::path::PathBuf;
use std::rc::Rc;

/// Where a compiled program looks for libraries that it was not built with.
const PATH_VARIABLE: &str = "SCHEMITE_PATH";

/// How many environments are remembered, so that asking for one again costs nothing.
const REMEMBERED_ENVIRONMENTS: usize = 64;

#[derive(Default)]
struct State {
    session: RefCell<Option<Rc<Session>>>,
    /// Each by the written form of its imports, the latest first.
    environments: RefCell<Vec<(String, Root)>>,
}

/// Gives this thread an `eval` that knows the built-in libraries and those `linked` with it.
pub fn install_evaluator(vm: Vm, built_ins: BuiltIns, linked: &'static [CompiledLibrary]) {
    let installed = vm.extension::<State>().session.borrow().clone();
    let session = installed.unwrap_or_else(|| {
        let folders =
            std::env::var_os(PATH_VARIABLE).map(|path| std::env::split_paths(&path).collect());
        // SAFETY: the session is reached only by `serve`, whose callers treat it as a safepoint.
        let interpreter = unsafe { Interpreter::new(vm) };
        Session::new(interpreter, built_ins, Box::new(SearchPath::new(folders.unwrap_or_default())))
    });
    session.link(linked);
    serve_with(&session);
}

/// Has `session` answer the requests of its thread.
pub fn serve_with(session: &Rc<Session>) {
    let vm = session.vm();
    vm.extension::<State>().session.replace(Some(session.clone()));
    vm.extension::<Evaluator>().0.set(Some(serve));
    vm.extension::<InterpretedArities>().0.set(Some(interpret::arities));
}

/// # Safety
/// The caller must hold heap values only in roots.
unsafe fn serve(vm: Vm, request: Request) -> Result<Root, Unwind> {
    let session =
        vm.extension::<State>().session.borrow().clone().expect("it is set with the hook");
    session.libraries.failure.take();
    stack::guarded(|| Server { vm, session: &session }.answer(request))
}

struct Server<'a> {
    vm: Vm,
    session: &'a Session,
}

impl Server<'_> {
    fn answer(&self, request: Request) -> Result<Root, Unwind> {
        let (vm, session, libraries) = (self.vm, self.session, &self.session.libraries);
        let invalid = |errors: Diagnostics| violation(session, &errors, None);
        let or_false = |value: Option<Value>| Root::new(vm, value.unwrap_or(Value::FALSE));
        match request {
            Request::File(..) | Request::Forms(..) if vm.access() == Access::None => {
                Err(misuse(vm, "the sandbox does not allow access to the system", &[]))
            }
            Request::Environment(imports) => self.remembered_environment(imports),
            Request::Interaction(imports) => self.new_environment(imports, Rules::Interactive),
            Request::TopLevel(name) => {
                let dialect = Dialect::of_top_level(&self.text(&name)).map_err(Diagnostics::from);
                let top_level = dialect.and_then(|it| Environment::top_level(session, it));
                Ok(Root::new(vm, vm.native(top_level.map_err(invalid)?)))
            }
            Request::Expression(expression, within) => self.thunk(
                &self.environment(&within)?,
                &[self.syntax(&expression)?],
                Some(expression),
            ),
            Request::File(path, within) => {
                let (environment, path) =
                    (self.environment(&within)?, PathBuf::from(self.text(&path)));
                let source = read_file(&path, &path).map_err(|error| invalid(error.into()))?;
                let forms = libraries.sources.check(libraries.sources.read(source, false));
                self.thunk(&environment, &forms.map_err(invalid)?, None)
            }
            Request::Forms(path, within) => self
                .environment(&within)?
                .forms_of(session, self.text(&path).as_ref())
                .map_err(invalid),
            Request::Variable(name, within) => {
                Ok(self.environment(&within)?.variable(session, Name::new(&self.text(&name))))
            }
            Request::Expansion(form, within) => {
                let (Environment(library), form) =
                    (self.environment(&within)?, self.syntax(&form)?);
                let step = libraries.sources.check(Expander::new(libraries, library).step(&form));
                Ok(or_false(step.map_err(invalid)?.map(|step| step.to_value(vm))))
            }
            Request::Transformer(keyword) => {
                let found = self.closed(&keyword).map(|it| transformer::bound_to(libraries, &it));
                Ok(found.transpose()?.flatten().map_or_else(|| or_false(None), |it| it.procedure))
            }
            Request::Location(syntax) => Ok(or_false(self.location(&syntax))),
            Request::Frames(identifier) => Ok(Root::new(vm, self.frames_around(&identifier))),
        }
    }

    fn text(&self, string: &Root) -> String {
        printer::display(string.get(self.vm))
    }

    fn closed(&self, syntax_object: &Root) -> Option<Closed> {
        syntax_object.get(self.vm).as_native::<Closed>().cloned()
    }

    fn syntax(&self, datum: &Root) -> Result<Syntax, Unwind> {
        let syntax = Syntax::from_expression(self.vm, datum.get(self.vm));
        syntax.map_err(|_| misuse(self.vm, "the code is circular or too large", &[]))
    }

    fn environment(&self, root: &Root) -> Result<Environment, Unwind> {
        let value = root.get(self.vm);
        let environment = value.as_native::<Environment>().cloned();
        environment.ok_or_else(|| misuse(self.vm, "expected an environment", &[value]))
    }

    fn location(&self, syntax: &Root) -> Option<Value> {
        let (position, map) =
            (self.closed(syntax)?.syntax.position(), &self.session.libraries.sources.map);
        let label = self.vm.string(&map.file(position.file)?.source.label);
        let Place { line, column, .. } = *map.diagnose(*Problem::new(position, "")).place?;
        Some(self.vm.list(&[label, Value::index(line), Value::index(column)]))
    }

    /// A list of the local variables of each binding form around `identifier`, innermost first.
    fn frames_around(&self, identifier: &Root) -> Value {
        let (vm, closed) = (self.vm, self.closed(identifier));
        let scope = closed.as_ref().and_then(|closed| (&*closed.scope as &dyn Any).downcast_ref());
        let ribs = scope.into_iter().flat_map(Rib::outwards).filter(|rib| rib.library.is_none());
        let names =
            |rib: &Rib| rib.entries().iter().map(|entry| vm.symbol(&entry.0)).collect::<Vec<_>>();
        let frames = ribs.map(names).filter(|names| !names.is_empty());
        vm.list(&frames.map(|names| vm.list(&names)).collect::<Vec<_>>())
    }

    fn remembered_environment(&self, imports: Root) -> Result<Root, Unwind> {
        let state = self.vm.extension::<State>();
        let key = printer::write(imports.get(self.vm));
        if let Some((_, known)) =
            state.environments.borrow().iter().find(|(other, _)| *other == key)
        {
            return Ok(known.clone());
        }
        let environment = self.new_environment(imports, Rules::Strict)?;
        let mut environments = state.environments.borrow_mut();
        environments.truncate(REMEMBERED_ENVIRONMENTS);
        environments.insert(0, (key, environment.clone()));
        Ok(environment)
    }

    fn new_environment(&self, imports: Root, rules: Rules) -> Result<Root, Unwind> {
        let specs = self.syntax(&imports)?;
        let specs = specs.as_list().unwrap_or_default();
        let library = self.session.libraries.environment(specs, rules, Dialect::default());
        let library = library.map_err(|errors| violation(self.session, &errors, Some(imports)))?;
        let environment = Environment(library);
        let bytes = environment.size();
        Ok(Root::new(self.vm, self.vm.native_of_size(environment, bytes)))
    }

    /// A procedure that evaluates `forms`. An error in them is blamed on `whole`.
    fn thunk(
        &self,
        environment: &Environment,
        forms: &[Syntax],
        whole: Option<Root>,
    ) -> Result<Root, Unwind> {
        let prepared = environment.prepare(self.session, forms);
        prepared.map_err(|errors| violation(self.session, &errors, whole))?
    }
}
