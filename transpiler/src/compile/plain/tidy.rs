//! Leaves out of a plain function what it turned out not to need, and says the rest as a person would.

use crate::collections::Map;
use crate::ir::plain::{
    Block, Callee, Checkpoint, Declaration, Expr, Function, Head, Label, Part, Statement, Variable,
};

pub fn tidy(function: &mut Function) {
    drop_idle_checkpoints(&mut function.body, &mut Map::default(), false);
    number_checkpoints(function);
    let mut uses = vec![0; function.variables.len()];
    count_uses(Part::Block(&mut function.body), &mut uses, 1);
    let mut tidier = Tidier { variables: &function.variables, uses };
    Part::Block(&mut function.body).walk(&mut |part| match part {
        Part::Block(block) => tidier.block(block),
        Part::Expr(expression) => unwrap_block(expression),
    });
}

/// Calls `change` on each path through `block` that makes a call, with the innermost block that has
/// the first call, and the index of its statement.
fn at_first_calls(block: &mut Block, change: &dyn Fn(&mut Block, usize)) {
    let calls =
        |part: Part| part.any(|it| matches!(it, Part::Expr(Expr::Call(Callee::Function(_), _))));
    let Some(first) = block.iter_mut().position(|it| it.parts().into_iter().any(calls)) else {
        return;
    };
    if let Statement::If(test, yes, no) = &mut block[first]
        && !calls(Part::Expr(test))
    {
        return [yes, no].into_iter().for_each(|arm| at_first_calls(arm, change));
    }
    change(block, first);
}

/// Has a function look at the depth of the stack before it makes a call.
pub fn enter_before_calls(Function { body, checkpoints, .. }: &mut Function) {
    let awaits = |statement: &Statement| match *statement {
        Statement::Save(number, _) => {
            number.is_none_or(|number| checkpoints[number].awaited.is_some())
        }
        _ => false,
    };
    at_first_calls(body, &|block, first| {
        let place = first - usize::from(block[..first].last().is_some_and(awaits));
        block.insert(place, Statement::Do(Expr::Context.method("enter", []).tried()));
    });
}

/// The same for a recursive function with no checkpoints, whose base cases can then be inlined.
pub fn recur_before_calls(function: &mut Function) {
    at_first_calls(&mut function.body, &|block, first| {
        let rest = Expr::Closure(block.split_off(first));
        block.push(Statement::Return(Expr::Context.method("recur", [rest]).tried()));
    });
}

/// Drops the checkpoints after which nothing can leave before the next. Says whether `block` needs
/// one before it, given that of each label and of what it falls through to.
fn drop_idle_checkpoints(
    block: &mut Block,
    needs: &mut Map<Label, bool>,
    mut is_needed: bool,
) -> bool {
    for index in (0..block.len()).rev() {
        is_needed = match &mut block[index] {
            Statement::Save(..) => {
                if !is_needed {
                    block.remove(index);
                }
                false
            }
            Statement::Let(_, Expr::Block(label, inner))
            | Statement::Do(Expr::Block(label, inner)) => {
                needs.insert(*label, is_needed);
                drop_idle_checkpoints(inner, needs, false)
            }
            Statement::If(test, yes, no) => {
                test.may_leave()
                    | drop_idle_checkpoints(yes, needs, false)
                    | drop_idle_checkpoints(no, needs, false)
            }
            Statement::Loop(label, head, body) => {
                let (is_head_risky, may_end) = match head {
                    Head::Always => (false, false),
                    Head::While(code) | Head::For(_, code) => (code.may_leave(), true),
                };
                let is_saved = matches!(body.first(), Some(Statement::Save(..)));
                let at_head = may_end && is_needed || !is_saved;
                needs.insert(*label, at_head);
                drop_idle_checkpoints(body, needs, false) | at_head | is_head_risky
            }
            Statement::Machine(label, _, start, states) => {
                needs.insert(*label, false);
                let at_head = states
                    .iter_mut()
                    .fold(false, |any, it| any | drop_idle_checkpoints(&mut it.body, needs, false));
                match start {
                    Expr::Block(label, inner) => {
                        needs.insert(*label, at_head);
                        drop_idle_checkpoints(inner, needs, false)
                    }
                    _ => true,
                }
            }
            Statement::Break(label, value) => value.may_leave() || needs[label],
            Statement::Continue(label) => needs[label],
            Statement::Leave => true,
            other => other.parts().into_iter().any(Part::may_leave) || is_needed,
        };
    }
    is_needed
}

/// Keeps one of each checkpoint that is still passed.
fn number_checkpoints(function: &mut Function) {
    let mut kept: Vec<Checkpoint> = Vec::new();
    let mut saves = Vec::new();
    Part::Block(&mut function.body).walk(&mut |part| {
        let Part::Block(block) = part else { return };
        saves.extend(
            block
                .iter()
                .filter_map(|it| if let Statement::Save(number, ..) = it { *number } else { None }),
        );
    });
    saves.sort_unstable();
    let mut numbers = Map::default();
    for old in saves {
        let checkpoint = &function.checkpoints[old];
        let new = kept.iter().position(|other| other.is_like(checkpoint)).unwrap_or(kept.len());
        kept.extend((new == kept.len()).then(|| checkpoint.clone()));
        numbers.insert(old, new);
    }
    Part::Block(&mut function.body).walk(&mut |part| {
        let Part::Block(block) = part else { return };
        block.retain_mut(|statement| match statement {
            Statement::Save(number, ..) => {
                *number = number.map(|old| numbers[&old]);
                !kept.is_empty()
            }
            _ => true,
        });
    });
    function.checkpoints = kept;
}

fn count_uses(part: Part, uses: &mut [isize], change: isize) {
    part.walk(&mut |part| {
        if let Part::Expr(Expr::Variable(variable)) = part {
            uses[*variable] += change;
        }
    });
}

fn reads(code: &mut Expr, variable: Variable) -> bool {
    Part::Expr(code).any(|it| matches!(it, Part::Expr(Expr::Variable(read)) if *read == variable))
}

/// Whether leaving `code` out changes nothing.
fn is_inert(code: &mut Expr) -> bool {
    !Part::Expr(code).any(|it| {
        matches!(
            it,
            Part::Block(_)
                | Part::Expr(
                    Expr::Try(_)
                        | Expr::Context
                        | Expr::Machine
                        | Expr::Call(Callee::Function(_) | Callee::Method("write"), _)
                )
        )
    })
}

/// A block that does nothing but give a value is that value.
fn unwrap_block(expression: &mut Expr) {
    if let Expr::Block(own, block) = expression
        && let [Statement::Break(label, value)] = &mut block[..]
        && label == own
    {
        *expression = std::mem::replace(value, Expr::UNIT);
    }
}

struct Tidier<'a> {
    variables: &'a [Declaration],
    uses: Vec<isize>,
}

impl Tidier<'_> {
    fn block(&mut self, block: &mut Block) {
        let mut done: Block = Vec::new();
        for mut statement in std::mem::take(block).into_iter().rev() {
            self.connect(&mut statement);
            if let Statement::Do(effect) = &mut statement
                && is_inert(effect)
            {
                count_uses(Part::Expr(effect), &mut self.uses, -1);
                continue;
            } else if let Statement::Let(variables, value) = &mut statement
                && let [variable] = variables[..]
                && self.is_spared(variable, value, &mut done)
            {
                continue;
            }
            match statement {
                Statement::Assign(changes) => done.extend(in_turn(changes).into_iter().rev()),
                statement => done.push(statement),
            }
        }
        block.extend(done.into_iter().rev());
    }

    /// Does without a binding, if it has no use, or if the source has none and the next statement
    /// can take its value. `later` are the statements after it, last first.
    fn is_spared(&mut self, variable: Variable, value: &mut Expr, later: &mut Block) -> bool {
        let Declaration { is_mutable, is_introduced, .. } = self.variables[variable];
        if is_mutable {
            return false;
        } else if self.uses[variable] == 0 && is_inert(value) {
            count_uses(Part::Expr(value), &mut self.uses, -1);
            return true;
        } else if !is_introduced {
            return false;
        } else if matches!(value, Expr::Variable(other) if !self.variables[*other].is_mutable) {
            let more = self.uses[variable] - 1;
            count_uses(Part::Expr(value), &mut self.uses, more);
            Part::Block(later).walk(&mut |part| {
                if let Part::Expr(code) = part
                    && matches!(code, Expr::Variable(read) if *read == variable)
                {
                    *code = value.clone();
                }
            });
            return true;
        }
        let next = match later.last_mut() {
            _ if self.uses[variable] != 1
                || Part::Expr(value).any(|it| matches!(it, Part::Block(_))) =>
            {
                None
            }
            Some(Statement::Loop(_, Head::While(_), _) | Statement::Save(..)) | None => None,
            Some(next) => next.parts().into_iter().find_map(|part| sure_use(part, variable)),
        };
        next.map(|place| std::mem::swap(place, value)).is_some()
    }

    /// Writes a conditional of which one arm is just a truth value as `&&` or `||`.
    fn connect(&mut self, statement: &mut Statement) {
        let Statement::If(test, yes, no) = statement else { return };
        let (label, a, b) = match (&mut yes[..], &mut no[..]) {
            ([Statement::Return(a)], [Statement::Return(b)]) => (None, a, b),
            ([Statement::Break(x, a)], [Statement::Break(y, b)]) if x == y => (Some(*x), a, b),
            _ => return,
        };
        let take = |code: &mut Expr| std::mem::replace(code, Expr::UNIT);
        let is_bool =
            |variable: Variable| self.variables[variable].declared == crate::ir::plain::Type::Bool;
        let value = match (&*test, &*a, &*b) {
            (_, Expr::Bool(true), Expr::Bool(false)) => take(test),
            (_, Expr::Bool(false), Expr::Bool(true)) => take(test).negated(),
            (Expr::Variable(x), Expr::Variable(y), _) if x == y && is_bool(*x) => {
                self.uses[*x] -= 1;
                Expr::binary("||", take(test), take(b))
            }
            (_, Expr::Bool(true), _) => Expr::binary("||", take(test), take(b)),
            (_, Expr::Bool(false), _) => Expr::binary("&&", take(test).negated(), take(b)),
            (_, _, Expr::Bool(true)) => Expr::binary("||", take(test).negated(), take(a)),
            (_, _, Expr::Bool(false)) => Expr::binary("&&", take(test), take(a)),
            _ => return,
        };
        *statement = match label {
            Some(label) => Statement::Break(label, value),
            None => Statement::Return(value),
        };
    }
}

/// The use of `variable` in `part`, if that is sure to be evaluated.
fn sure_use(part: Part<'_>, variable: Variable) -> Option<&mut Expr> {
    let Part::Expr(code) = part else { return None };
    if matches!(code, Expr::Variable(read) if *read == variable) {
        return Some(code);
    }
    let sure = if matches!(code, Expr::Binary("&&" | "||", _)) { 1 } else { usize::MAX };
    code.parts().into_iter().take(sure).find_map(|part| sure_use(part, variable))
}

/// Assignments that are to be made at once, one at a time as far as they can be.
fn in_turn(mut changes: Vec<(Variable, Expr)>) -> Block {
    let mut block = Block::new();
    while let Some(free) = (0..changes.len()).find(|&index| {
        let variable = changes[index].0;
        !changes.iter_mut().any(|(other, value)| *other != variable && reads(value, variable))
    }) {
        block.push(Statement::Assign(vec![changes.remove(free)]));
    }
    block.extend((!changes.is_empty()).then_some(Statement::Assign(changes)));
    block
}
