//! Lambda lifting: makes top-level procedures of the local ones that are to be plain functions.
//!
//! A loop stays where it is, unless the procedure around it is general or leaves for collections.
//! The general code then calls the loop, and so gets back into plain code. It does the same for
//! masked arithmetic, for which it would need bignums.

use super::constants::Constants;
use super::sequence::{Group, nest};
use super::survey::{Survey, Traits};
use super::variables::{free, free_in_group, mentions};
use crate::collections::Map;
use crate::compile::summaries::Summaries;
use crate::ir::core::Variable;
use crate::ir::tree::{Clause, Expr, Lambda, Statement, TopLevel};
use crate::ir::{Global, Var};
use crate::source::LibraryId;
use schemite_runtime::syntax::Name;

struct Outliner<'a> {
    library: &'a LibraryId,
    survey: &'a Survey,
    constants: &'a Constants,
    summaries: &'a mut Summaries,
    /// What each has become, and the variables that it takes after its arguments.
    lifted: Map<Var, (Global, Vec<Var>)>,
    done: Vec<TopLevel>,
}

/// The top-level procedure that the code at hand will be part of.
#[derive(Clone, Copy)]
struct Owner<'a> {
    name: &'a str,
    /// Its traits, if it is plain.
    plain: Option<&'a Traits>,
}

/// The most notable thing in an expression.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Content {
    Other,
    Mask,
    Call,
}

pub fn outline(
    library: &LibraryId,
    steps: Vec<TopLevel>,
    survey: &Survey,
    constants: &Constants,
    summaries: &mut Summaries,
) -> Vec<TopLevel> {
    let (lifted, done) = Default::default();
    let mut outliner = Outliner { library, survey, constants, summaries, lifted, done };
    for mut step in steps {
        match &mut step {
            TopLevel::Procedures(group) => {
                for (global, lambda) in group {
                    let plain = outliner.if_plain(&Variable::Global(global.clone()));
                    let owner = Owner { name: &global.name, plain };
                    lambda.bodies_mut().for_each(|body| outliner.top(body, owner));
                }
            }
            TopLevel::Constant(global, code) => {
                outliner.top(code, Owner { name: &global.name, plain: None })
            }
            TopLevel::Effect(code) => outliner.top(code, Owner { name: "main", plain: None }),
        }
        outliner.done.push(step);
    }
    outliner.done
}

impl<'a> Outliner<'a> {
    fn traits(&self, var: &Var) -> Option<&'a Traits> {
        self.survey.of(&Variable::Local(var.clone()))
    }

    fn if_plain(&self, variable: &Variable) -> Option<&'a Traits> {
        self.survey.of(variable).filter(|traits| traits.obstacle.is_none())
    }

    fn is_loop(&self, var: &Var) -> bool {
        self.traits(var).is_some_and(|traits| traits.is_loop)
    }

    fn top(&mut self, code: &mut Expr, owner: Owner) {
        self.rewrite(code, owner);
        if owner.plain.is_none() && self.lift_masks(code, owner) == Content::Mask {
            self.lift_expression(code, owner);
        }
    }

    /// Lifts the largest expressions inside `code` that have a wide mask and no call.
    fn lift_masks(&mut self, code: &mut Expr, owner: Owner) -> Content {
        let own = match &*code {
            Expr::Call(..) | Expr::Lambda(_) => Content::Call,
            Expr::Block(statements, _)
                if statements.iter().any(|it| matches!(it, Statement::Fix(_))) =>
            {
                Content::Call
            }
            _ if self.constants.is_wide_mask(code) => Content::Mask,
            _ => Content::Other,
        };
        let children = code.children_mut().into_iter();
        let children = Vec::from_iter(children.map(|child| (self.lift_masks(child, owner), child)));
        let content = children.iter().fold(own, |all, child| all.max(child.0));
        for (inner, child) in children {
            if (content, inner) == (Content::Call, Content::Mask) {
                self.lift_expression(child, owner);
            }
        }
        content
    }

    fn lift_expression(&mut self, code: &mut Expr, owner: Owner) {
        let (free, mut body, mut position) = (free([&*code]), code.take(), None);
        body.walk(&mut |part| {
            if let Expr::Operation(_, _, site) = part {
                position = position.take().or(site.clone());
            }
        });
        let parameters = rename_apart(&mut body, &free);
        let clauses = vec![Clause { parameters, has_rest: false, body }];
        let lambda = Lambda { name: None, clauses, position };
        let name = Name::new(&format!("{}-masked", owner.name));
        let global = self.summaries.add_global(self.library, name);
        self.summaries.note_procedure(&global, &lambda);
        let arguments = free.into_iter().map(Expr::Local).collect();
        *code = Expr::Call(Box::new(Expr::Global(global.clone())), arguments, None);
        self.done.push(TopLevel::Procedures(vec![(global, lambda)]));
    }

    fn rewrite(&mut self, code: &mut Expr, owner: Owner) {
        match code {
            Expr::Call(callee, arguments, site)
                if let Expr::Local(var) = &**callee
                    && let Some((global, free)) = self.lifted.get(var) =>
            {
                // A loop has no frame in a backtrace.
                site.take_if(|_| self.is_loop(var));
                arguments.extend(free.iter().cloned().map(Expr::Local));
                **callee = Expr::Global(global.clone());
            }
            Expr::Block(statements, result) => {
                let mut rest = std::mem::take(statements).into_iter();
                while let Some(mut statement) = rest.next() {
                    if let Statement::Fix(group) = &mut statement {
                        if self.is_to_be_lifted(group, owner)
                            && self.has_one_way_in(group, rest.as_slice(), result)
                        {
                            self.lift(std::mem::take(group), owner);
                            continue;
                        } else if owner.plain.is_some_and(|traits| traits.is_loop) {
                            self.keep_frames_of(group);
                        }
                    }
                    statement
                        .children_mut()
                        .into_iter()
                        .for_each(|child| self.rewrite(child, owner));
                    statements.push(statement);
                }
                self.rewrite(result, owner);
                return *code = Expr::block(std::mem::take(statements), result.take());
            }
            _ => {}
        }
        code.children_mut().into_iter().for_each(|child| self.rewrite(child, owner));
    }

    fn is_to_be_lifted(&self, group: &Group, owner: Owner) -> bool {
        group.iter().all(|(var, _)| match (self.traits(var), owner.plain) {
            (None, _) => false,
            (Some(traits), _) if traits.is_loop && !traits.is_self_contained => false,
            (Some(traits), Some(owner)) => !traits.is_loop || owner.collects,
            (Some(traits), None) => traits.is_wanted,
        })
    }

    /// Whether the group is procedures, or else can be made one loop with the others inside it.
    fn has_one_way_in(&self, group: &mut Group, rest: &[Statement], result: &Expr) -> bool {
        if !self.is_loop(&group[0].0) {
            return true;
        }
        nest(group, |member| {
            let mut found = mentions(result, member);
            rest.iter()
                .for_each(|it| it.for_each_child(&mut |code| found |= mentions(code, member)));
            found
        });
        group.len() == 1
    }

    fn lift(&mut self, mut group: Group, owner: Owner) {
        let mut free = Vec::new();
        for used in free_in_group(&group) {
            let needed = self.lifted.get(&used).map_or(vec![used], |(_, free)| free.clone());
            free.extend(needed.into_iter().filter(|var| !free.contains(var)).collect::<Vec<_>>());
        }
        for (var, _) in &group {
            let name = match self.is_loop(var) {
                true => Name::new(&format!("{}-{}", owner.name, var.name())),
                false => var.name().clone(),
            };
            let global = self.summaries.add_global(self.library, name);
            self.lifted.insert(var.clone(), (global, free.clone()));
        }
        self.keep_frames_of(&mut group);
        let procedures = Vec::from_iter(group.into_iter().map(|(var, mut lambda)| {
            let global = self.lifted[&var].0.clone();
            let clause = &mut lambda.clauses[0];
            let name = if self.is_loop(&var) { owner.name } else { var.name() };
            self.rewrite(
                &mut clause.body,
                Owner { name, plain: self.if_plain(&Variable::Local(var.clone())) },
            );
            clause.parameters.extend(rename_apart(&mut clause.body, &free));
            self.summaries.note_procedure(&global, &lambda);
            (global, lambda)
        }));
        self.done.push(TopLevel::Procedures(procedures));
    }

    /// Keeps the calls by which loops end from becoming tail calls, which backtraces do not show.
    fn keep_frames_of(&self, group: &mut Group) {
        for (var, lambda) in group {
            if self.traits(var).is_some_and(|traits| traits.returns_within) {
                self.keep_frames(&mut lambda.clauses[0].body);
            }
        }
    }

    fn keep_frames(&self, code: &mut Expr) {
        match code {
            Expr::If(parts) => parts[1..].iter_mut().for_each(|arm| self.keep_frames(arm)),
            Expr::Block(_, result) => self.keep_frames(result),
            Expr::Call(callee, ..) if !matches!(&**callee, Expr::Local(var) if self.is_loop(var)) =>
            {
                let result = Var::temporary();
                let call = Statement::Let(result.clone(), code.take());
                *code = Expr::block(vec![call], Expr::Local(result));
            }
            _ => {}
        }
    }
}

/// Gives `code` new variables in place of the `free` ones.
fn rename_apart(code: &mut Expr, free: &[Var]) -> Vec<Var> {
    let own = Vec::from_iter(free.iter().map(|var| Var::new(var.name().clone())));
    rename(code, &free.iter().zip(&own).collect());
    own
}

fn rename(code: &mut Expr, names: &Map<&Var, &Var>) {
    match code {
        Expr::Local(var) if let Some(&new) = names.get(var) => *var = new.clone(),
        _ => code.children_mut().into_iter().for_each(|child| rename(child, names)),
    }
}
