//! Chains of tests, each of which goes on to the next if it does not decide: what the clauses of
//! `cond`, `case` and `syntax-case`, and the operands of `and` and `or`, come to.

use super::Expander;
use crate::diagnostic::Result;
use crate::ir::Var;
use crate::ir::core::{Expr, Letrec, Variable};
use crate::stack;
use schemite_runtime::syntax::Position;
use schemite_runtime::value::Value;

/// On a borrowed stack, a chain is cut into procedures of this many links. The code is then no
/// deeper for being long.
const LINKS_PER_PROCEDURE: usize = 16;

/// One step of a chain.
pub(super) enum Link {
    /// `(if test consequent rest)`.
    Branch(Expr, Expr),
    /// `(let ((var value)) (if test consequent rest))`.
    Bound { var: Var, value: Expr, test: Expr, consequent: Expr },
    /// `(or test rest)`.
    Or(Expr),
    /// `(and test rest)`.
    And(Expr),
    /// What is left when no test has decided.
    End(Expr),
}

impl Link {
    /// A branch on `value`, which the consequent finds in `var`.
    pub fn passing(var: Var, value: Expr, consequent: Expr) -> Link {
        Link::Bound { test: Expr::local(&var), var, value, consequent }
    }

    fn before(self, rest: Expr) -> Expr {
        match self {
            Link::Branch(test, consequent) => Expr::conditional(test, consequent, rest),
            Link::Bound { var, value, test, consequent } => {
                Expr::bind(var, value, Expr::conditional(test, consequent, rest))
            }
            Link::Or(value) => {
                let var = Var::temporary();
                Link::passing(var.clone(), value, Expr::local(&var)).before(rest)
            }
            Link::And(test) => Expr::conditional(test, rest, Expr::immediate(Value::FALSE)),
            Link::End(result) => result,
        }
    }
}

impl Expander<'_> {
    /// The code for a link for each of `parts`. `link` is also told whether its part is the last.
    pub(super) fn chain<T>(
        &mut self,
        parts: &[T],
        position: Position,
        mut link: impl FnMut(&mut Self, &T, bool) -> Result<Link>,
    ) -> Result<Expr> {
        let run = if stack::is_borrowed() { LINKS_PER_PROCEDURE } else { usize::MAX };
        let outer = self.work.links;
        let links = parts.iter().enumerate().map(|(index, part)| {
            self.work.links = outer + index % run;
            self.check_depth(position)?;
            link(self, part, index + 1 == parts.len())
        });
        let links = links.collect::<Result<Vec<_>>>();
        self.work.links = outer;

        let (mut code, mut procedures) = (Expr::VOID, Vec::new());
        for (index, link) in links?.into_iter().enumerate().rev() {
            code = link.before(code);
            if index > 0 && index % run == 0 {
                let var = Var::temporary();
                let call = Expr::Call(Box::new(Expr::local(&var)), Vec::new(), position);
                let rest = std::mem::replace(&mut code, call);
                procedures
                    .push((Variable::Local(var), Expr::lambda(Vec::new(), false, rest, position)));
            }
        }
        Ok(match procedures.is_empty() {
            true => code,
            false => Expr::Letrec(
                Letrec { bindings: procedures, is_simultaneous: false },
                Box::new(code),
            ),
        })
    }
}
