//! A dialect's top level as `eval` and the prompt see it, while the program runs.

use crate::collections::Map;
use crate::dialect::Rules;
use crate::expand::scope::{Binding, Rib};
use crate::library::Library;
use crate::{Diagnostics, Dialect, Session};
use schemite_runtime::heap::Root;
use schemite_runtime::machine::Vm;
use schemite_runtime::primitives::variables::SharedVariables;
use schemite_runtime::syntax::{Closed, Name};
use schemite_runtime::value::Value;
use std::cell::RefCell;
use std::path::Path;
use std::rc::Rc;

#[derive(Default)]
struct TopLevels(RefCell<Map<Dialect, Rc<Library>>>);

/// A list of the local variables of each binding form around `identifier`, innermost first.
pub fn frames_around(vm: Vm, identifier: Value) -> Value {
    let scope = identifier.as_native::<Closed>().map(|closed| &*closed.scope as &dyn std::any::Any);
    let ribs = scope.and_then(|scope| scope.downcast_ref()).into_iter().flat_map(Rib::outwards);
    let names =
        |rib: &Rib| rib.entries().iter().map(|entry| vm.symbol(&entry.0)).collect::<Vec<_>>();
    let frames = ribs.filter(|rib| rib.library.is_none()).map(names).filter(|f| !f.is_empty());
    vm.list(&frames.map(|names| vm.list(&names)).collect::<Vec<_>>())
}

impl Session {
    /// The one environment of `dialect` that takes definitions. It has the variables that the
    /// thread's programs share with `eval`.
    pub(crate) fn top_level(&self, dialect: Dialect) -> Result<Rc<Library>, Diagnostics> {
        let state = self.vm.extension::<TopLevels>();
        let known = state.0.borrow().get(&dialect).cloned();
        let library = known.map(Ok).unwrap_or_else(|| {
            let imports = self.check(crate::source::read(dialect.imports(), 0))?;
            self.environment(&imports, Rules::Interactive, dialect)
        })?;
        state.0.borrow_mut().insert(dialect, library.clone());
        for (name, cell) in self.vm.extension::<SharedVariables>().0.take() {
            let global = library.add_global(Name::new(&name));
            library.variable(global.index).cell.get_or_init(|| cell);
            library.scope.insert((global.name.clone(), 0, Binding::Global(global)));
        }
        Ok(library)
    }

    /// The cell of the variable `name` of an environment. It is `#t` if the name is imported, and
    /// `#f` if it is a macro of the environment's own.
    pub(crate) fn variable_in(&self, library: &Library, name: Name) -> Root {
        let global = match library.scope.get(&name, 0) {
            Some(Binding::Global(global)) if global.library == library.id => global,
            Some(Binding::GlobalMacro(home, _)) if home == library.id => {
                return Root::new(self.vm, Value::FALSE);
            }
            Some(_) => return Root::new(self.vm, Value::TRUE),
            None => library.add_global(name.clone()),
        };
        library.scope.insert((name, 0, Binding::Global(global.clone())));
        library.variable(global.index).cell(self.vm).clone()
    }

    /// A list of the forms of the file at `path`, as syntax objects in the scope of `library`.
    pub(crate) fn forms_of(&self, path: &str, library: &Library) -> Result<Root, Diagnostics> {
        let source = crate::source::read_file(Path::new(path), Path::new(path))?;
        let forms = self.check(self.read_in(library.dialect, source))?.into_iter();
        let closed = |syntax| Closed { syntax, scope: library.scope.clone(), is_input: true };
        let forms: Vec<Value> = forms.map(|form| closed(form).into_value(self.vm)).collect();
        Ok(Root::new(self.vm, self.vm.list(&forms)))
    }
}
