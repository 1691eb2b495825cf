//! Finds the local procedures that always return to the same place, and so can be jumped to.

use crate::collections::{Map, Set};
use crate::ir::Var;
use crate::ir::tree::{Expr, Lambda, Statement};

/// Stands for the place that an expression returns to.
type Context = usize;

struct Candidate {
    parameters: usize,
    body: Context,
    /// The contexts of its calls.
    calls: Vec<Context>,
}

#[derive(Default)]
struct Finder {
    /// For each context, one that it has turned out to be, or itself.
    same_as: Vec<Context>,
    /// The procedures that have so far only been called.
    candidates: Map<Var, Candidate>,
    loops: Set<Var>,
}

pub fn find_loops<'a>(bodies: impl IntoIterator<Item = &'a Expr>) -> Set<Var> {
    let mut finder = Finder::default();
    bodies.into_iter().for_each(|body| finder.apart(body));
    finder.loops
}

impl Finder {
    fn fresh(&mut self) -> Context {
        self.same_as.push(self.same_as.len());
        self.same_as.len() - 1
    }

    fn settled(&self, mut context: Context) -> Context {
        while self.same_as[context] != context {
            context = self.same_as[context];
        }
        context
    }

    fn apart(&mut self, expression: &Expr) {
        let context = self.fresh();
        self.visit(expression, context);
    }

    fn visit(&mut self, expression: &Expr, context: Context) {
        match expression {
            Expr::Local(var) => _ = self.candidates.remove(var),
            Expr::Call(callee, arguments, _)
                if let Expr::Local(var) = &**callee
                    && let Some(candidate) = self.candidates.get_mut(var)
                    && candidate.parameters == arguments.len() =>
            {
                candidate.calls.push(context);
                arguments.iter().for_each(|argument| self.apart(argument));
            }
            Expr::If(parts) => {
                self.apart(&parts[0]);
                parts[1..].iter().for_each(|arm| self.visit(arm, context));
            }
            Expr::Block(statements, result) => {
                for statement in statements {
                    match statement {
                        Statement::Fix(group) => self.propose(group),
                        _ => statement.for_each_child(&mut |child| self.apart(child)),
                    }
                }
                self.visit(result, context);
                // The calls of a group may be inside later ones, so those are decided first.
                for statement in statements.iter().rev() {
                    if let Statement::Fix(group) = statement {
                        self.decide(group);
                    }
                }
            }
            _ => expression.for_each_child(&mut |child| self.apart(child)),
        }
    }

    fn propose(&mut self, group: &[(Var, Lambda)]) {
        let contexts: Vec<Context> = group.iter().map(|_| self.fresh()).collect();
        for ((var, lambda), &body) in group.iter().zip(&contexts) {
            if let [clause] = &lambda.clauses[..]
                && !clause.has_rest
            {
                self.candidates.insert(
                    var.clone(),
                    Candidate { parameters: clause.parameters.len(), body, calls: Vec::new() },
                );
            }
        }
        for ((_, lambda), &context) in group.iter().zip(&contexts) {
            match &lambda.clauses[..] {
                [clause] => self.visit(&clause.body, context),
                _ => lambda.bodies().for_each(|body| self.apart(body)),
            }
        }
    }

    fn decide(&mut self, group: &[(Var, Lambda)]) -> Option<()> {
        let members =
            group.iter().map(|(var, _)| self.candidates.remove(var)).collect::<Option<Vec<_>>>()?;
        let bodies: Set<Context> = members.iter().map(|member| member.body).collect();
        let calls = members.iter().flat_map(|member| &member.calls).map(|&call| self.settled(call));
        let outside: Vec<Context> = calls.filter(|call| !bodies.contains(call)).collect();
        let only = *outside.first().filter(|&first| outside.iter().all(|other| other == first))?;
        bodies.into_iter().for_each(|body| self.same_as[body] = only);
        self.loops.extend(group.iter().map(|(var, _)| var.clone()));
        Some(())
    }
}
