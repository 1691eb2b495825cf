//! Guile's modules may import each other. The one that closes the circle is expanded without the
//! names of the other, which then gives it the value of each that it uses.

use super::import::{Names, narrowed};
use super::{Libraries, Library};
use crate::diagnostic::Result;
use crate::expand::scope::Binding;
use crate::ir::core::{Expr, Letrec, Variable};
use crate::ir::{Var, primitive};
use crate::source::{LibraryId, Reference};
use schemite_runtime::syntax::{Position, Syntax};

/// An import of a module that is still being expanded.
pub struct LateImport {
    importer: LibraryId,
    exporter: LibraryId,
    set: Syntax,
}

impl Libraries {
    /// Puts off an import `set` of the module called `name` if it closes a circle, and says so.
    pub(crate) fn defer_import(&self, importer: &Library, name: &Syntax, set: &Syntax) -> bool {
        let Ok(name) = Reference::parse(name) else { return false };
        let exporter = LibraryId { name: name.name(), built_in: false };
        let is_late = importer.is_guile_module()
            && self.underway.borrow().contains(&exporter)
            && self.loaded.borrow().get(&exporter).is_some_and(|it| it.is_guile_module());
        if is_late {
            let (importer, set) = (importer.id.clone(), set.clone());
            self.late_imports.borrow_mut().push(LateImport { importer, exporter, set });
        }
        is_late
    }

    /// Whether names that `library` does not define may yet come from such an import.
    pub(crate) fn awaits_imports(&self, library: &Library) -> bool {
        self.late_imports.borrow().iter().any(|late| late.importer == library.id)
    }

    /// Has the `body` of `exporter` pass on each of its `exports` as soon as that has a value.
    pub(super) fn supply_late_imports(
        &self,
        exporter: &Library,
        exports: &Names,
        body: &mut Letrec,
    ) -> Result<()> {
        let is_due = |late: &mut LateImport| late.exporter == exporter.id;
        let due = Vec::from_iter(self.late_imports.borrow_mut().extract_if(.., is_due));
        for late in due.into_iter().filter(|late| late.importer != exporter.id) {
            let Some(importer) = self.ready(&late.importer) else { continue };
            for (name, binding) in narrowed(exports.clone(), &late.set, |_, _| ())? {
                let mut undefined = importer.undefined.borrow_mut();
                let missing = undefined.iter().position(|it| it.missing_name() == Some(&name));
                let (Some(missing), Some(Binding::Global(cell)), Binding::Global(value)) =
                    (missing, importer.scope.get(&name, 0), binding)
                else {
                    continue;
                };
                undefined.remove(missing);
                let defined = body.bindings.iter().position(|it| it.0.as_global() == Some(&value));
                let nowhere = Position::default();
                let operands =
                    [cell, value].map(|it| Expr::Reference(Variable::Global(it), nowhere));
                let define = Box::new(Expr::Primitive(primitive("%variable-define!")));
                let supply = Expr::Call(define, operands.into(), nowhere);
                let place = defined.map_or(0, |index| index + 1);
                body.bindings.insert(place, (Variable::Local(Var::temporary()), supply));
            }
        }
        Ok(())
    }
}
