//! First-class environments.
//!
//! A body that uses `the-environment`, and each body around it, makes a frame: an object that has
//! a procedure to read and assign each of its variables. `eval` can add variables to the frame,
//! so the body looks there before it uses a variable from further out. Other bodies are as usual.
#![allow(clippy::mutable_key_type, reason = "a variable is hashed by its address")]

use super::super::scope::{Binding, Local, Phase, Rib, Scope};
use super::super::{Expander, Form};
use super::symbol;
use crate::collections::Set;
use crate::diagnostic::Result;
use crate::ir::Var;
use crate::ir::core::{Clause, Expr, Lambda, Variable};
use schemite_runtime::syntax::{Position, Syntax};

const FRAMES: &str = "(schemite internal mit frames)";

/// A body that is being expanded.
pub(super) struct Frame {
    rib: Scope,
    phase: Phase,
    /// What holds the frame, if one is to be made.
    variable: Option<Var>,
    /// Whether the program can get at this frame itself, and not only at one inside it.
    is_captured: bool,
}

/// `(case-lambda (() var) ((value) (set! var value)))`.
fn accessor(var: &Var) -> Expr {
    var.note_assignment();
    let (value, position) = (Var::temporary(), Position::default());
    let assignment =
        Expr::Assignment(Variable::Local(var.clone()), Box::new(Expr::local(&value)), position);
    let clauses = [(vec![], Expr::local(var)), (vec![value], assignment)]
        .map(|(parameters, body)| Clause { parameters, has_rest: false, body });
    Expr::Lambda(Lambda { name: None, clauses: clauses.into(), position })
}

/// The local variables that are bound anywhere in `code`.
fn bound_in(code: &Expr) -> Set<Variable> {
    let mut bound = Set::default();
    code.walk(&mut |expression| match expression {
        Expr::Lambda(lambda) => {
            let parameters = lambda.clauses.iter().flat_map(|clause| &clause.parameters);
            bound.extend(parameters.cloned().map(Variable::Local));
        }
        Expr::Let(bindings, _) => {
            bound.extend(bindings.iter().map(|b| Variable::Local(b.0.clone())))
        }
        Expr::Letrec(letrec, _) => bound.extend(letrec.bindings.iter().map(|b| b.0.clone())),
        _ => {}
    });
    bound
}

impl Expander<'_> {
    /// Whether the form at hand is in no body.
    pub(in crate::expand) fn is_outside_bodies(&self) -> bool {
        self.classic.frames.is_empty() && self.phase == self.top_level_phase
    }

    /// Expands a body, whose definitions go in `rib`.
    pub(in crate::expand) fn framed(
        &mut self,
        rib: &Scope,
        expand: impl FnOnce(&mut Self) -> Result<Expr>,
    ) -> Result<Expr> {
        let frame =
            Frame { rib: rib.clone(), phase: self.phase, variable: None, is_captured: false };
        self.classic.frames.push(frame);
        let code = expand(self);
        match self.classic.frames.pop() {
            Some(Frame { variable: Some(variable), is_captured, .. }) => {
                self.with_frame(code?, rib, variable, is_captured)
            }
            _ => code,
        }
    }

    /// The frame of the innermost body, or `#f` for the top level.
    fn innermost_frame(&mut self, is_captured: bool) -> Expr {
        let frame = self.classic.frames.last_mut().filter(|frame| frame.phase == self.phase);
        frame.map_or(Expr::immediate(schemite_runtime::value::Value::FALSE), |frame| {
            frame.is_captured |= is_captured;
            Expr::local(frame.variable.get_or_insert_with(Var::temporary))
        })
    }

    /// `(%the-environment)`.
    pub(in crate::expand) fn the_environment(&mut self) -> Expr {
        self.innermost_frame(true)
    }

    /// `(%in-frame frame expression)`, which looks for every free variable in the frame first.
    pub(in crate::expand) fn in_frame(
        &mut self,
        form: Form,
        frame: &Syntax,
        body: &Syntax,
    ) -> Result<Expr> {
        let holder = Var::temporary();
        let frame = self.expression(frame, form.scope);
        let (rib, variable) = (form.scope.clone(), Some(holder.clone()));
        self.classic.frames.push(Frame { rib, phase: self.phase, variable, is_captured: true });
        let mut code = self.expression(body, form.scope);
        self.classic.frames.pop();
        let mut inside = bound_in(&code);
        inside.insert(Variable::Local(holder.clone()));
        self.consult(&mut code, &inside, &holder, "frame-lookup")?;
        Ok(Expr::bind(holder, frame, code))
    }

    fn with_frame(
        &mut self,
        mut code: Expr,
        rib: &Scope,
        holder: Var,
        is_captured: bool,
    ) -> Result<Expr> {
        let outer = self.classic.frames.last().map(|frame| frame.rib.clone());
        let is_own = |rib: &&Rib| !outer.as_ref().is_some_and(|outer| std::ptr::eq(*rib, &**outer));
        let ribs = rib.outwards().take_while(is_own).filter(|rib| rib.library.is_none());
        let own = ribs.flat_map(Rib::entries).filter_map(|entry| match entry {
            (_, 0, Binding::Local(_, Local::Variable(var, phase))) if phase == self.phase => {
                Some(var)
            }
            _ => None,
        });
        let own: Vec<Var> = own.collect();
        if is_captured {
            let mut inside = bound_in(&code);
            inside.extend(own.iter().chain([&holder]).cloned().map(Variable::Local));
            self.consult(&mut code, &inside, &holder, "frame-addition")?;
        }
        let variables = own.iter().flat_map(|var| [symbol(var.name()), accessor(var)]);
        let operands = [self.innermost_frame(false)].into_iter().chain(variables).collect();
        let frame = self.call_built_in(FRAMES, "make-frame", operands)?;
        match &mut code {
            Expr::Letrec(definitions, _) if !definitions.is_simultaneous => {
                definitions.bindings.insert(0, (Variable::Local(holder), frame));
                Ok(code)
            }
            _ => Ok(Expr::bind(holder, frame, code)),
        }
    }

    /// Makes `code` ask the procedure `finder` about each variable that is not bound `inside`.
    fn consult(
        &self,
        code: &mut Expr,
        inside: &Set<Variable>,
        frame: &Var,
        finder: &str,
    ) -> Result<()> {
        let mut result = Ok(());
        code.for_each_child_mut(&mut |child| {
            if result.is_ok() {
                result = self.consult(child, inside, frame, finder);
            }
        });
        let (name, position) = match &*code {
            Expr::Reference(variable, position) | Expr::Assignment(variable, _, position) => {
                match variable {
                    Variable::Local(var) if !inside.contains(variable) => {
                        (symbol(var.name()), *position)
                    }
                    Variable::Global(global) if global.library == self.library.id => {
                        (symbol(&global.name), *position)
                    }
                    _ => return result,
                }
            }
            _ => return result,
        };
        let (found, new) = (Var::temporary(), Var::temporary());
        let mut bindings = Vec::new();
        if let Expr::Assignment(_, value, _) = code {
            bindings.push((new.clone(), std::mem::replace(&mut **value, Expr::local(&new))));
        }
        let operands = bindings.iter().map(|(var, _)| Expr::local(var)).collect();
        bindings.push((
            found.clone(),
            self.call_built_in(FRAMES, finder, vec![Expr::local(frame), name])?,
        ));
        let access = Expr::Call(Box::new(Expr::local(&found)), operands, position);
        let otherwise = std::mem::replace(code, Expr::VOID);
        *code = Expr::Let(
            bindings,
            Box::new(Expr::conditional(Expr::local(&found), access, otherwise)),
        );
        result
    }
}
