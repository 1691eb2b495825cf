//! Definitions and assignments that only a mutable top level allows.

use super::super::scope::{Binding, Local, Scope};
use super::super::{BodyKind, Expander, Form};
use super::identifier;
use crate::diagnostic::Result;
use crate::dialect::Rules;
use crate::ir::core::{Expr, Letrec, Variable};
use crate::ir::{Constant, Global, Var};
use schemite_runtime::syntax::{Datum, Identifier, Marker, Position, Syntax};
use schemite_runtime::value::Value;

/// Rewrites `(define ((f a) b) body)` as `(define (f a) (lambda (b) body))`, to any depth.
pub fn uncurried(expander: &Expander, mut form: Syntax) -> Syntax {
    while let Some([define, header, body @ ..]) = form.as_list()
        && let Datum::List(items, tail) = header.datum()
        && let Some((inner, formals)) = items.split_first()
        && let Datum::List(..) = inner.datum()
    {
        let position = form.position();
        let formals = Syntax::list(formals.to_vec(), tail.clone(), header.position());
        let procedure = [&[expander.core_keyword("lambda", position), formals], body].concat();
        let parts = vec![define.clone(), inner.clone(), Syntax::list(procedure, None, position)];
        form = Syntax::list(parts, None, position);
    }
    form
}

/// Makes an assignment of each definition in a body but the first of its variable.
pub fn assign_repeated_definitions(body: &mut Letrec) {
    let mut seen = Vec::new();
    for binding in &mut body.bindings {
        if seen.contains(&binding.0) {
            let (variable, value) = std::mem::replace(binding, super::effect(Expr::VOID));
            binding.1 = Expr::Assignment(variable, Box::new(value), Position::default());
        } else if matches!(&binding.0, Variable::Local(var) if var.is_assigned()) {
            seen.push(binding.0.clone());
        }
    }
}

impl Expander<'_> {
    /// The variable that a body has already defined as `name`, if it may define it again.
    pub(in crate::expand) fn redefined(&self, name: &Syntax, rib: &Scope) -> Option<Var> {
        let identifier = name.as_identifier().filter(|_| self.library.dialect.is_classic())?;
        let Binding::Local(_, Local::Variable(var, _)) =
            rib.get(&identifier.name, identifier.marks())?
        else {
            return None;
        };
        var.note_assignment();
        Some(var)
    }

    /// An identifier for one of the expander's own forms, whatever the program has bound.
    pub(in crate::expand) fn core_keyword(&self, name: &str, position: Position) -> Syntax {
        let scope: std::rc::Rc<dyn schemite_runtime::syntax::Scope> =
            self.libraries.keyword_scope();
        let mut marker = Marker::fresh();
        identifier(name, position).map_identifiers(|id| marker.introduce(id, &scope), |at| at)
    }

    /// Whether `global` is a built-in library's variable that programs are meant to set.
    fn is_setting(&self, global: &Global) -> bool {
        let home = self.libraries.library(&global.library);
        home.id.built_in
            && home.rules == Rules::Relaxed
            && home.variable(global.index).is_assigned()
    }

    /// The library's setting that a top-level definition of `identifier` is to assign.
    pub(in crate::expand) fn setting(&self, identifier: &Identifier) -> Option<Global> {
        match self.library.scope.get(&identifier.name, identifier.marks())? {
            Binding::Global(global) if self.library.dialect.is_classic() => {
                Some(global).filter(|global| self.is_setting(global))
            }
            _ => None,
        }
    }

    /// Whether `(set! identifier ...)` reaches another library's `global` itself.
    pub(in crate::expand) fn may_assign_import(
        &self,
        identifier: &Identifier,
        global: &Global,
    ) -> bool {
        let home = self.libraries.library(&global.library);
        self.is_setting(global)
            || home.is_guile_module()
            || identifier.context.is_some() && home.lends(global)
    }

    /// What `(set! identifier ...)` assigns: in place of an import, a variable of the program's.
    pub(in crate::expand) fn assignable(
        &mut self,
        identifier: &Identifier,
        binding: Option<Binding>,
    ) -> Option<Binding> {
        let is_import = match &binding {
            Some(Binding::Primitive(_)) => true,
            Some(Binding::Global(global)) => {
                global.library != self.library.id && !self.may_assign_import(identifier, global)
            }
            _ => false,
        };
        let (name, scope) = (&identifier.name, &self.library.scope);
        let is_at_top_level =
            || scope.get(name, 0).map(|b| b.label()) == binding.as_ref().map(Binding::label);
        let is_allowed = self.library.dialect.is_classic() || self.library.is_interactive();
        if !(is_import && is_allowed && is_at_top_level()) {
            return binding;
        }
        let own = Binding::Global(self.library.add_global(name.clone()));
        let import = scope.insert((name.clone(), 0, own.clone()))?;
        self.note_redefinition(identifier, import, &own);
        Some(own)
    }

    /// `(set! (getter operand ...) value)`, as SRFI 17 has it.
    pub(in crate::expand) fn assignment_by_setter(
        &mut self,
        form: Form,
        getter: &Syntax,
        operands: &[Syntax],
        value: &Syntax,
    ) -> Result<Expr> {
        let getter = self.expression(getter, form.scope);
        let setter = self.call_built_in("(srfi 17)", "setter", vec![getter])?;
        let operands = operands.iter().chain([value]).map(|it| self.expression(it, form.scope));
        Ok(Expr::Call(Box::new(setter), operands.collect(), form.position))
    }

    /// A `define` inside a top-level expression, as in `(if test (define name value))`.
    pub(in crate::expand) fn conditional_definition(&mut self, form: Form) -> Result<Expr> {
        let syntax = uncurried(self, form.whole.clone());
        let form = Form::new(form.keyword, &syntax, form.scope)?;
        let variable = self.declare(form, &self.library.scope.clone(), BodyKind::Program)?;
        let value = self.defined_value(form)?;
        Ok(self.as_statement((variable, value)))
    }

    /// Makes an assignment of a definition, if what it defines is a library's setting.
    pub(super) fn assign_if_setting(&self, binding: &mut (Variable, Expr)) {
        if binding.0.as_global().is_some_and(|global| global.library != self.library.id) {
            binding.1 = self.as_statement(std::mem::replace(binding, super::effect(Expr::VOID)));
        }
    }

    /// A definition as an expression.
    pub(super) fn as_statement(&self, (variable, value): (Variable, Expr)) -> Expr {
        let position = Position::default();
        match variable {
            Variable::Local(_) => value,
            Variable::Global(ref global) if global.library != self.library.id => {
                Expr::Assignment(variable, Box::new(value), position)
            }
            Variable::Global(global) => {
                self.call_primitive("%variable-define!", vec![self.cell(global), value], position)
            }
        }
    }

    /// `(%defined? name)`.
    pub(in crate::expand) fn is_defined(&mut self, form: Form, name: &Syntax) -> Result<Expr> {
        let (identifier, position) = (form.identifier(name)?, form.position);
        let binding = self.resolve_use(identifier, form.scope);
        let own = &self.library.id;
        let is_own = |binding: &Binding| matches!(binding, Binding::Global(g) if g.library == *own);
        let can_change = self.library.dialect.is_classic() && binding.as_ref().is_none_or(is_own);
        if can_change
            && let Variable::Global(global) =
                self.variable(identifier, binding.clone(), form.scope, position)?
        {
            return Ok(self.call_primitive("%variable-bound?", vec![self.cell(global)], position));
        }
        Ok(Expr::immediate(Value::boolean(binding.is_some())))
    }

    /// The first operand of a primitive on variables. In a program that is a reference, which
    /// [`Expander::place_variables`] leaves alone.
    fn cell(&self, global: Global) -> Expr {
        if !self.library.is_interactive() {
            return Expr::Reference(Variable::Global(global), Position::default());
        }
        let cell = self.libraries.cell(&global);
        Expr::Constant(Constant::Datum(Syntax::new(Datum::Opaque(cell), Position::default())))
    }
}
