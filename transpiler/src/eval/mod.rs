//! The transpiler's side of `eval`: it expands at run time, and reports errors as conditions.

mod prompt;
mod top_level;

pub use prompt::{Prompt, Stop};

use crate::diagnostic::{Missing, Place, Problem};
use crate::dialect::Rules;
use crate::expand::{BodyKind, Expander};
use crate::ir::plain::{Expr, TopLevel};
use crate::library::Library;
use crate::source::{SearchPath, Source, keyword_form};
use crate::{BuiltIns, Diagnostic, Diagnostics, Dialect, Session, passes, stack};
use schemite_runtime::condition::ConditionType;
use schemite_runtime::heap::Root;
use schemite_runtime::machine::{Backtrace, CompiledLibrary, Unwind, Vm};
use schemite_runtime::object::Str;
use schemite_runtime::primitives::control::{Evaluator, Request};
use schemite_runtime::primitives::dialects::InterpretedArities;
use schemite_runtime::syntax::{Closed, Name, Syntax};
use schemite_runtime::value::Value;
use std::cell::RefCell;
use std::path::Path;
use std::rc::Rc;

/// Where a compiled program looks for libraries that it was not built with.
const PATH_VARIABLE: &str = "SCHEMITE_PATH";

/// How many environments are remembered, so that asking for one again costs nothing.
const REMEMBERED_ENVIRONMENTS: usize = 64;

/// About what an environment takes for each name that it imports.
const BYTES_PER_NAME: usize = 160;

#[derive(Default)]
struct State {
    session: RefCell<Option<Rc<Session>>>,
    environments: RefCell<Vec<(String, Root)>>,
}

/// What `environment` gives.
struct Environment(Rc<Library>);

/// Gives this thread an `eval` that knows the built-in libraries and those `linked` with it.
pub fn install_evaluator(vm: Vm, built_ins: BuiltIns, linked: &'static [CompiledLibrary]) {
    let installed = vm.extension::<State>().session.borrow().clone();
    let session = installed.unwrap_or_else(|| {
        let folders =
            std::env::var_os(PATH_VARIABLE).map(|path| std::env::split_paths(&path).collect());
        Session::new(vm, built_ins, Box::new(SearchPath::new(folders.unwrap_or_default())))
    });
    session.link(linked);
    evaluate_with(&session);
}

pub fn evaluate_with(session: &Rc<Session>) {
    session.vm.extension::<State>().session.replace(Some(session.clone()));
    session.vm.extension::<Evaluator>().0.set(Some(serve));
    session.vm.extension::<InterpretedArities>().0.set(Some(crate::interpret::arities));
}

fn serve(vm: Vm, request: Request) -> Result<Value, Unwind> {
    let session =
        vm.extension::<State>().session.borrow().clone().expect("it is set with the hook");
    session.failure.take();
    let result = stack::guarded(|| match request {
        Request::Environment(imports) => session.remembered_environment(imports),
        Request::Interaction(imports) => session.environment_value(imports, Rules::Interactive),
        Request::Expression(expression, within) => {
            let library = session.library_in(within)?;
            session.thunk(&library, &[session.syntax(expression)?], Some(Root::new(vm, expression)))
        }
        Request::Transformer(keyword) => {
            Ok(session.transformer_named(keyword)?.unwrap_or_else(|| Root::new(vm, Value::FALSE)))
        }
        Request::Location(syntax) => {
            Ok(Root::new(vm, session.location(syntax).unwrap_or(Value::FALSE)))
        }
        Request::TopLevel(name) => {
            let dialect = schemite_runtime::printer::display(name).parse::<Dialect>();
            let library = dialect.map_err(Diagnostics::from).and_then(|d| session.top_level(d));
            let library = library.map_err(|errors| session.violation(&errors, None))?;
            Ok(Root::new(vm, vm.native(Environment(library))))
        }
        Request::Variable(name, within) => {
            let name = Name::new(&schemite_runtime::printer::display(name));
            Ok(session.variable_in(&*session.library_in(within)?, name))
        }
        Request::Expansion(form, within) => {
            let library = session.library_in(within)?;
            let form = session.syntax(form)?;
            let step = session.check(Expander::new(&session, library).step(&form));
            let step = step.map_err(|errors| session.violation(&errors, None))?;
            Ok(Root::new(vm, step.map_or(Value::FALSE, |step| step.to_value(vm))))
        }
        Request::Frames(identifier) => Ok(Root::new(vm, top_level::frames_around(vm, identifier))),
        Request::Forms(path, within) => {
            let forms = session
                .forms_of(&schemite_runtime::printer::display(path), &*session.library_in(within)?);
            forms.map_err(|errors| session.violation(&errors, None))
        }
        Request::File(path, within) => {
            let library = session.library_in(within)?;
            let path = Str::of(path).map(|path| path.to_string());
            let path = path.unwrap_or_default();
            let source = crate::source::read_file(Path::new(&path), Path::new(&path))
                .map_err(Diagnostics::from);
            let forms =
                source.and_then(|source: Source| session.check(session.read(source, false)));
            session.thunk(
                &library,
                &forms.map_err(|errors| session.violation(&errors, None))?,
                None,
            )
        }
    });
    result.map(|root| root.get(vm))
}

impl Session {
    fn raise(&self, kinds: &[Value], message: &str, irritants: &[Value]) -> Unwind {
        let vm = self.vm;
        let mut description = vec![
            ConditionType::Who.make(vm, &[vm.symbol("eval")]),
            ConditionType::Message.make(vm, &[vm.string(message)]),
        ];
        if !irritants.is_empty() {
            description.push(ConditionType::Irritants.make(vm, &[vm.list(irritants)]));
        }
        Unwind::Raised(
            Root::new(vm, vm.compound_condition(&[kinds, &description].concat())),
            Backtrace::default(),
        )
    }

    fn misuse(&self, message: &str, irritants: &[Value]) -> Unwind {
        self.raise(&[ConditionType::Assertion.make(self.vm, &[])], message, irritants)
    }

    /// What `eval` raises for errors in `form`: what a transformer raised, or else `&syntax`.
    fn violation(&self, errors: &Diagnostics, form: Option<Root>) -> Unwind {
        let (vm, error): (_, &Diagnostic) = (self.vm, &errors.0[0]);
        self.failure.take().unwrap_or_else(|| {
            let form = form.map_or(Value::FALSE, |form| form.get(vm));
            let mut kinds = vec![ConditionType::Syntax.make(vm, &[form, Value::FALSE])];
            if let Some(Missing::Name(_)) = error.missing {
                kinds.push(ConditionType::Undefined.make(vm, &[]));
            }
            self.raise(&kinds, &error.summary(), &[])
        })
    }

    fn syntax(&self, datum: Value) -> Result<Syntax, Unwind> {
        let syntax = Syntax::from_expression(self.vm, datum);
        syntax.map_err(|_| self.misuse("the code is circular or too large", &[]))
    }

    fn location(&self, syntax: Value) -> Option<Value> {
        let position = syntax.as_native::<Closed>()?.syntax.position();
        let file = self.sources.file(position.file)?;
        let Place { line, column, .. } =
            *self.sources.diagnose(*Problem::new(position, "")).place?;
        let label = self.vm.string(&file.source.label);
        Some(self.vm.list(&[label, Value::index(line), Value::index(column)]))
    }

    fn library_in(&self, value: Value) -> Result<Rc<Library>, Unwind> {
        let library = value.as_native::<Environment>().map(|environment| environment.0.clone());
        library.ok_or_else(|| self.misuse("expected an environment", &[value]))
    }

    fn remembered_environment(&self, imports: Value) -> Result<Root, Unwind> {
        let state = self.vm.extension::<State>();
        let key = schemite_runtime::printer::write(imports);
        if let Some((_, known)) =
            state.environments.borrow().iter().find(|(other, _)| *other == key)
        {
            return Ok(known.clone());
        }
        let environment = self.environment_value(imports, Rules::Strict)?;
        let mut environments = state.environments.borrow_mut();
        environments.truncate(REMEMBERED_ENVIRONMENTS);
        environments.insert(0, (key, environment.clone()));
        Ok(environment)
    }

    fn environment_value(&self, imports: Value, rules: Rules) -> Result<Root, Unwind> {
        let specs = self.syntax(imports)?;
        let form = Root::new(self.vm, imports);
        let library =
            self.environment(specs.as_list().unwrap_or_default(), rules, Dialect::default());
        let library = library.map_err(|errors| self.violation(&errors, Some(form)))?;
        let bytes = library.scope.entries().len() * BYTES_PER_NAME;
        Ok(Root::new(self.vm, self.vm.native_of_size(Environment(library), bytes)))
    }

    fn thunk(
        &self,
        library: &Rc<Library>,
        forms: &[Syntax],
        whole: Option<Root>,
    ) -> Result<Root, Unwind> {
        let _entry = library.open_entry();
        let code =
            self.expand_in(library, forms).map_err(|errors| self.violation(&errors, whole))?;
        self.prepare_in(library, &code)
    }

    /// Like [`Session::prepare`], once the libraries that `environment` imports have run.
    pub(crate) fn prepare_in(&self, environment: &Library, code: &Expr) -> Result<Root, Unwind> {
        environment.invoked.take().iter().try_for_each(|id| self.instantiate(id))?;
        self.prepare(code)
    }

    /// Expands an expression or, in an interactive environment, any forms.
    pub(crate) fn expand_in(
        &self,
        library: &Rc<Library>,
        forms: &[Syntax],
    ) -> Result<Expr, Diagnostics> {
        let expander = Expander::new(self, library.clone());
        if let (false, [expression]) = (library.is_interactive(), forms) {
            let expression =
                expander.sole_expression(expression).map_err(|problems| self.diagnose(problems))?;
            return Ok(passes::resolve_expression(self, &expression));
        } else if !library.is_interactive() {
            return Err(Diagnostic::general("this environment takes no definitions").into());
        }
        let (mut forms, mut body) = (forms.to_vec(), Vec::new());
        self.renew_libraries(&mut forms)?;
        for form in forms {
            match keyword_form(&form) {
                Some(("import", specs)) => {
                    specs.iter().try_for_each(|spec| self.import(library, spec))?
                }
                _ => body.push(form),
            }
        }
        let body = if library.dialect.is_classic() {
            expander.classic_entry(&body)
        } else {
            expander.top_level(&body, BodyKind::Program)
        };
        let body = body.map_err(|problems| self.diagnose(problems))?;
        Ok(TopLevel::sequence(passes::resolve_top_level(
            self,
            library,
            &body,
            passes::Target::Interpreter,
        )))
    }
}
