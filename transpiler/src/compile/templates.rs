//! Turns a large nest of constructors, such as a table of records, into a literal and one operation
//! that builds new data from that. rustc spends almost no time on a literal.

use super::summaries::Summaries;
use crate::collections::Map;
use crate::ir::tree::{Expr, Operator, Statement, TopLevel};
use crate::ir::{Constant, Global, Var, primitive};
use schemite_runtime::primitives::Intrinsic;
use schemite_runtime::printer;
use schemite_runtime::reader::Atom;
use schemite_runtime::syntax::{Datum, Position, Syntax};
use schemite_runtime::value::Value;

/// The fewest steps that are worth a template, in a body and in a procedure. A template is slower.
const LEAST_IN_BODY: usize = 32;
const LEAST_IN_PROCEDURE: usize = 256;

struct Rewriter<'a> {
    summaries: &'a Summaries,
    /// How often the library mentions each literal, by its identity. One that is shared is a hole.
    mentions: Map<usize, usize>,
}

/// What `%fill-template` is given.
#[derive(Default)]
struct Template {
    steps: Vec<String>,
    holes: Vec<Expr>,
    /// The hole for each global that is never assigned.
    globals: Map<Global, usize>,
}

/// Leaves alone each procedure that `is_plain`.
pub fn use_templates(
    steps: &mut [TopLevel],
    summaries: &Summaries,
    is_plain: impl Fn(&Global) -> bool,
) {
    let mut mentions = Map::default();
    for step in &*steps {
        step.walk(&mut |code| {
            if let Expr::Constant(Constant::Datum(datum)) = code {
                *mentions.entry(datum.identity()).or_default() += 1;
            }
        });
    }
    let rewriter = Rewriter { summaries, mentions };
    for step in steps {
        match step {
            TopLevel::Procedures(group) => {
                let general = group.iter_mut().filter(|(global, _)| !is_plain(global));
                let bodies = general.flat_map(|(_, lambda)| lambda.bodies_mut());
                bodies.for_each(|body| rewriter.rewrite(body, LEAST_IN_PROCEDURE));
            }
            TopLevel::Constant(_, code) | TopLevel::Effect(code) => {
                rewriter.rewrite(code, LEAST_IN_BODY)
            }
        }
    }
}

/// The name of the step that does what `code` does, and its operands.
fn construction(code: &Expr) -> Option<(&'static str, &[Expr])> {
    let (intrinsic, _, operands) = code.intrinsic()?;
    let name = match intrinsic {
        Intrinsic::Cons => "cons",
        Intrinsic::List => "list",
        Intrinsic::Vector => "vector",
        Intrinsic::MakeRecord => "record",
        _ => return None,
    };
    Some((name, operands))
}

/// The number of constructors and constants at the top of `code`.
fn size(code: &Expr) -> usize {
    match construction(code) {
        Some((_, operands)) => 1 + operands.iter().map(size).sum::<usize>(),
        None => usize::from(matches!(code, Expr::Constant(_))),
    }
}

impl Rewriter<'_> {
    fn rewrite(&self, code: &mut Expr, least: usize) {
        if construction(code).is_none() {
            let is_repeated = match code {
                Expr::Block(statements, _) => {
                    statements.iter().any(|it| matches!(it, Statement::Fix(_)))
                }
                _ => matches!(code, Expr::Lambda(_)),
            };
            let least = if is_repeated { LEAST_IN_PROCEDURE } else { least };
            return code.children_mut().into_iter().for_each(|child| self.rewrite(child, least));
        }
        self.nest(code);
        if let Expr::Operation(_, _, site) = &*code
            && size(code) >= least
        {
            let (site, mut template) = (site.clone(), Template::default());
            self.add(code.take(), &mut template);
            let text = Atom::Circular(format!("#({})", template.steps.join(" ")));
            let literal = Constant::Datum(Syntax::new(Datum::Atom(text), Position::default()));
            let operands = [Expr::Constant(literal)].into_iter().chain(template.holes).collect();
            *code =
                Expr::Operation(Operator::Primitive(primitive("%fill-template")), operands, site);
        }
        self.rewrite_holes(code, least);
    }

    fn rewrite_holes(&self, code: &mut Expr, least: usize) {
        for child in code.children_mut() {
            match construction(child) {
                Some(_) => self.rewrite_holes(child, least),
                None => self.rewrite(child, least),
            }
        }
    }

    /// Puts back among the operands of a constructor those that inlining it has given names.
    fn nest(&self, code: &mut Expr) {
        if let Expr::Block(statements, result) = code
            && construction(result).is_some()
        {
            while let Some(Statement::Let(var, value)) = statements.last_mut()
                && self.is_timeless(value)
                && let Some(operand) = only_use(var, result)
            {
                *operand = value.take();
                statements.pop();
            }
            *code = Expr::block(std::mem::take(statements), result.take());
        }
        if construction(code).is_some() {
            code.children_mut().into_iter().for_each(|operand| self.nest(operand));
        }
    }

    /// Whether `code` gives the same, and does nothing else, whenever it is evaluated.
    fn is_timeless(&self, code: &Expr) -> bool {
        match (code, construction(code)) {
            (_, Some((_, operands))) => operands.iter().all(|operand| self.is_timeless(operand)),
            (Expr::Global(global), _) => !self.summaries[global].is_assigned,
            _ => matches!(code, Expr::Constant(_) | Expr::Local(_) | Expr::Primitive(_)),
        }
    }

    fn add(&self, mut code: Expr, template: &mut Template) {
        let step = if let Some((name, operands)) = construction(&code) {
            let count = operands.len();
            code.children_mut().into_iter().for_each(|operand| self.add(operand.take(), template));
            format!("({name} . {count})")
        } else if let Some(text) = self.written(&code) {
            text
        } else {
            let next = template.holes.len();
            let hole = match &code {
                Expr::Global(global) if self.is_timeless(&code) => {
                    *template.globals.entry(global.clone()).or_insert(next)
                }
                _ => next,
            };
            template.holes.extend((hole == next).then_some(code));
            format!("(hole . {hole})")
        };
        template.steps.push(step);
    }

    /// The step for `code`, if that is a constant which a copy can stand for.
    fn written(&self, code: &Expr) -> Option<String> {
        let Expr::Constant(constant) = code else { return None };
        match constant {
            Constant::Immediate(value) => {
                let is_readable = value.is_fixnum()
                    || value.as_char().is_some()
                    || value.as_immediate_flonum().is_some()
                    || [Value::TRUE, Value::FALSE, Value::NULL].contains(value);
                is_readable.then(|| printer::write(*value))
            }
            Constant::Datum(datum)
                if datum.is_writable()
                    && (constant.is_canonical() || self.mentions[&datum.identity()] == 1) =>
            {
                let (text, is_pair) = (datum.to_text(), matches!(datum.datum(), Datum::List(..)));
                Some(if is_pair { format!("(quote . {text})") } else { text })
            }
            _ => None,
        }
    }
}

/// The operand of `code` that is `var`, if nothing else in it uses that.
fn only_use<'a>(var: &Var, code: &'a mut Expr) -> Option<&'a mut Expr> {
    let is_use = |part: &Expr| matches!(part, Expr::Local(used) if used == var);
    let mut count = 0;
    code.walk(&mut |part| count += usize::from(is_use(part)));
    code.children_mut().into_iter().find(|operand| count == 1 && is_use(operand))
}
