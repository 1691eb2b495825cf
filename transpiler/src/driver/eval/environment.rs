//! The environments in which `eval` and the prompt expand code, while the program runs.

use crate::collections::Map;
use crate::dialect::Rules;
use crate::driver::Session;
use crate::expand::library::Library;
use crate::expand::scope::Binding;
use crate::expand::{BodyKind, Expander, Libraries, definition, identifier, names_module};
use crate::ir::core::Letrec;
use crate::ir::tree::Expr;
use crate::source::{self, keyword_form};
use crate::{Diagnostic, Diagnostics, Dialect, normalize};
use schemite_runtime::heap::Root;
use schemite_runtime::machine::Unwind;
use schemite_runtime::primitives::variables::SharedVariables;
use schemite_runtime::syntax::{Closed, Name, Syntax};
use schemite_runtime::value::Value;
use std::cell::RefCell;
use std::path::Path;
use std::rc::Rc;

/// About what an environment takes for each name that it imports.
const BYTES_PER_NAME: usize = 160;

/// What `environment` gives.
#[derive(Clone)]
pub struct Environment(pub Rc<Library>);

#[derive(Default)]
struct TopLevels(RefCell<Map<Dialect, Rc<Library>>>);

impl Environment {
    /// The one environment of `dialect` that takes definitions. It has the variables that the
    /// thread's programs share with `eval`.
    pub fn top_level(session: &Session, dialect: Dialect) -> Result<Environment, Diagnostics> {
        let (state, libraries) = (session.vm().extension::<TopLevels>(), &session.libraries);
        let known = state.0.borrow().get(&dialect).cloned();
        let library = known.map(Ok).unwrap_or_else(|| {
            let imports = libraries.sources.check(source::read(dialect.imports(), 0))?;
            libraries.environment(&imports, Rules::Interactive, dialect)
        })?;
        state.0.borrow_mut().insert(dialect, library.clone());
        for (name, cell) in session.vm().extension::<SharedVariables>().0.take() {
            let global = library.add_global(Name::new(&name));
            library.variable(global.index).cell.get_or_init(|| cell);
            library.scope.insert((global.name.clone(), 0, Binding::Global(global)));
        }
        Ok(Environment(library))
    }

    /// About how many bytes it takes outside the heap.
    pub fn size(&self) -> usize {
        self.0.scope.entries().len() * BYTES_PER_NAME
    }

    /// The cell of the variable `name`. It is `#t` if the name is imported, and `#f` if it is a
    /// macro of the environment's own.
    pub fn variable(&self, session: &Session, name: Name) -> Root {
        let Environment(library) = self;
        session.libraries.take_from_reserve(library, &name);
        let global = match library.scope.get(&name, 0) {
            Some(Binding::Global(global)) if global.library == library.id => global,
            Some(Binding::GlobalMacro(home, _)) if home == library.id => {
                return Root::new(session.vm(), Value::FALSE);
            }
            Some(_) => return Root::new(session.vm(), Value::TRUE),
            None => library.add_global(name.clone()),
        };
        library.scope.insert((name, 0, Binding::Global(global.clone())));
        session.libraries.cell(&global)
    }

    /// A list of the forms of the file at `path`, as syntax objects in this scope.
    pub fn forms_of(&self, session: &Session, path: &Path) -> Result<Root, Diagnostics> {
        let (vm, sources) = (session.vm(), &session.libraries.sources);
        let mut forms =
            sources.check(sources.read_in(self.0.dialect, source::read_file(path, path)?))?;
        if !self.0.dialect.is_historical() {
            forms = source::guile_modules::gathered(forms);
            sources.check(session.libraries.declare_loaded_libraries(&mut forms))?;
            let takeovers =
                Vec::from_iter(forms.iter().filter_map(|it| self.takeover(session, it)));
            forms.splice(..0, takeovers);
        }
        let closed = |syntax| Closed { syntax, scope: self.0.scope.clone(), is_input: true };
        let forms = Vec::from_iter(forms.into_iter().map(|form| closed(form).into_value(vm)));
        Ok(Root::new(vm, vm.list(&forms)))
    }

    /// If `form` defines the name of an imported variable, a form that does so ahead of it and
    /// keeps the value. Then the procedures between the two see the new definition.
    fn takeover(&self, session: &Session, form: &Syntax) -> Option<Syntax> {
        let ((name, _), position) = (definition(form)?, form.position());
        session.libraries.take_from_reserve(&self.0, name);
        let binding = self.0.scope.get(name, 0).filter(|binding| !self.0.is_home_of(binding))?;
        let words = ["define", name, name].map(|word| identifier(word, position));
        let is_variable = matches!(binding, Binding::Global(_) | Binding::Primitive(_));
        Some(Syntax::list(words[..2 + usize::from(is_variable)].to_vec(), None, position))
    }

    /// A procedure of no arguments that evaluates `forms`. The outer error is in them, and the
    /// inner one comes from the body of a library that they need.
    pub fn prepare(
        &self,
        session: &Session,
        forms: &[Syntax],
    ) -> Result<Result<Root, Unwind>, Diagnostics> {
        let _entry = self.0.open_entry();
        let code = self.expand(&session.libraries, forms)?;
        Ok(self.link(session, &code))
    }

    /// A procedure of no arguments that evaluates `code`, once the libraries that it needs have run.
    pub fn link(
        &self,
        Session { libraries, interpreter }: &Session,
        code: &Expr,
    ) -> Result<Root, Unwind> {
        self.0.invoked.take().iter().try_for_each(|id| interpreter.instantiate(libraries, id))?;
        interpreter.prepare(libraries, code)
    }

    /// Expands an expression or, in an interactive environment, any forms.
    fn expand(&self, libraries: &Libraries, forms: &[Syntax]) -> Result<Expr, Diagnostics> {
        match (self.0.is_interactive(), forms) {
            (true, _) => Ok(normalize::sequence(libraries, &self.expand_entry(libraries, forms)?)),
            (false, [expression]) => {
                let expression =
                    Expander::new(libraries, self.0.clone()).sole_expression(expression);
                Ok(normalize::expression(
                    libraries,
                    &expression.map_err(|it| libraries.sources.diagnose(it))?,
                ))
            }
            (false, _) => Err(Diagnostic::general("this environment takes no definitions").into()),
        }
    }

    /// Expands libraries, imports, definitions and expressions, in an interactive environment.
    pub fn expand_entry(
        &self,
        libraries: &Libraries,
        forms: &[Syntax],
    ) -> Result<Letrec, Diagnostics> {
        let Environment(library) = self;
        let expander = Expander::new(libraries, library.clone());
        let (mut forms, mut body) = (forms.to_vec(), Vec::new());
        libraries.renew_libraries(&mut forms)?;
        for form in forms {
            match keyword_form(&form) {
                Some(("import", specs)) if !specs.iter().any(names_module) => {
                    specs.iter().try_for_each(|spec| libraries.import(library, spec))?
                }
                _ => body.push(form),
            }
        }
        let body = if library.dialect.is_classic() {
            expander.classic_entry(&body)
        } else {
            expander.top_level(&body, BodyKind::Program)
        };
        body.map_err(|problems| libraries.sources.diagnose(problems))
    }
}
