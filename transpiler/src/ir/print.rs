//! Prints the core language as Scheme.

use super::core::{Expr, Lambda, Letrec, Variable};
use super::{Constant, Var};
use crate::collections::Map;
use crate::source::LibraryId;
use schemite_runtime::machine::Vm;
use schemite_runtime::printer;

const WIDTH: usize = 80;

/// Indentation stops growing here, so that deep code takes space in proportion to its size.
const MAX_INDENT: usize = 60;

/// Text, or a list with its width on one line and how many items follow its head there anyway.
enum Form {
    Word(String),
    List(Vec<Form>, usize, usize),
}

impl Form {
    fn width(&self) -> usize {
        match self {
            Form::Word(text) => text.chars().count(),
            Form::List(_, width, _) => *width,
        }
    }

    fn list(items: impl IntoIterator<Item = Form>, beside_head: usize) -> Form {
        let items: Vec<Form> = items.into_iter().collect();
        let width = 1 + items.iter().map(|item| 1 + item.width()).sum::<usize>();
        Form::List(items, width, beside_head)
    }

    fn special(keyword: &str, beside_head: usize, items: impl IntoIterator<Item = Form>) -> Form {
        Form::list([Form::Word(keyword.into())].into_iter().chain(items), beside_head)
    }

    fn print(&self, column: usize, text: &mut String) {
        let (items, width, beside_head) = match self {
            Form::Word(word) => return text.push_str(word),
            Form::List(items, width, beside_head) => (items, *width, *beside_head),
        };
        let indent =
            MAX_INDENT.min(column + if let Some(Form::Word(_)) = items.first() { 2 } else { 1 });
        let mut at = column + 1;
        text.push('(');
        for (index, item) in items.iter().enumerate() {
            if index > beside_head && column + width > WIDTH {
                text.push('\n');
                text.push_str(&" ".repeat(indent));
                at = indent;
            } else if index > 0 {
                text.push(' ');
                at += 1;
            }
            item.print(at, text);
            at += item.width();
        }
        text.push(')');
    }
}

struct Printer {
    vm: Vm,
    names: Map<Variable, String>,
    /// How many variables have each name so far.
    counts: Map<String, usize>,
}

/// The body of a library or program, with a suffix on each variable whose name another has.
pub fn print_library(vm: Vm, id: &LibraryId, body: &Letrec) -> String {
    let mut printer = Printer { vm, names: Map::default(), counts: Map::default() };
    let mut text = format!(";;; {}\n", id.name);
    for (variable, _) in body.bindings.iter().filter(|(v, _)| matches!(v, Variable::Global(_))) {
        printer.variable(variable);
    }
    for (variable, value) in &body.bindings {
        let form = match variable {
            Variable::Local(_) => printer.expression(value),
            global => {
                Form::special("define", 1, [printer.variable(global), printer.expression(value)])
            }
        };
        form.print(0, &mut text);
        text.push('\n');
    }
    text
}

impl Printer {
    fn variable(&mut self, variable: &Variable) -> Form {
        let name = self.names.entry(variable.clone()).or_insert_with(|| {
            let mut text = String::new();
            match variable {
                Variable::Local(var) => printer::write_symbol(var.name(), &mut text),
                Variable::Global(global) => printer::write_symbol(&global.name, &mut text),
            }
            let count = self.counts.entry(text.clone()).or_default();
            *count += 1;
            if *count == 1 { text } else { format!("{text}.{count}") }
        });
        Form::Word(name.clone())
    }

    fn local(&mut self, var: &Var) -> Form {
        self.variable(&Variable::Local(var.clone()))
    }

    fn all(&mut self, expressions: &[Expr]) -> Vec<Form> {
        expressions.iter().map(|expression| self.expression(expression)).collect()
    }

    fn expression(&mut self, expression: &Expr) -> Form {
        match expression {
            Expr::Constant(constant) => Form::Word(self.constant(constant)),
            Expr::Primitive(primitive) => {
                self.counts.entry(primitive.name.into()).or_insert(1);
                Form::Word(primitive.name.into())
            }
            Expr::Reference(variable, _) => self.variable(variable),
            Expr::Assignment(variable, value, _) => {
                Form::special("set!", 1, [self.variable(variable), self.expression(value)])
            }
            Expr::If(parts) => Form::special("if", 1, self.all(&parts[..])),
            Expr::Lambda(lambda) => self.lambda(lambda),
            Expr::Call(callee, arguments, _) => {
                Form::list([self.expression(callee)].into_iter().chain(self.all(arguments)), 0)
            }
            Expr::Sequence(expressions) => Form::special("begin", 0, self.all(expressions)),
            Expr::Let(bindings, body) => {
                let bindings = bindings.iter().map(|(var, e)| (Variable::Local(var.clone()), e));
                self.bindings("let*", bindings, body)
            }
            Expr::Letrec(Letrec { bindings, is_simultaneous }, body) => {
                let keyword = if *is_simultaneous { "letrec" } else { "letrec*" };
                self.bindings(keyword, bindings.iter().map(|(v, e)| (v.clone(), e)), body)
            }
        }
    }

    fn bindings<'a>(
        &mut self,
        keyword: &str,
        bindings: impl Iterator<Item = (Variable, &'a Expr)>,
        body: &Expr,
    ) -> Form {
        let pairs = bindings.map(|(v, e)| Form::list([self.variable(&v), self.expression(e)], 0));
        Form::special(keyword, 1, [Form::list(pairs, 0), self.expression(body)])
    }

    fn lambda(&mut self, lambda: &Lambda) -> Form {
        let clauses = lambda.clauses.iter().map(|clause| {
            let mut names: Vec<Form> = clause.parameters.iter().map(|p| self.local(p)).collect();
            let formals = match (clause.has_rest, names.len()) {
                (true, 1) => names.remove(0),
                (true, count) => {
                    names.insert(count - 1, Form::Word(".".into()));
                    Form::list(names, usize::MAX)
                }
                (false, _) => Form::list(names, usize::MAX),
            };
            [formals, self.expression(&clause.body)]
        });
        match <[_; 1]>::try_from(clauses.collect::<Vec<_>>()) {
            Ok([only]) => Form::special("lambda", 1, only),
            Err(all) => Form::special("case-lambda", 0, all.into_iter().map(|c| Form::list(c, 0))),
        }
    }

    fn constant(&self, constant: &Constant) -> String {
        let value = match constant {
            Constant::Immediate(value) => *value,
            Constant::Datum(syntax) => syntax.to_value(self.vm),
            Constant::Syntax(closed) => {
                return format!("#'{}", printer::write(closed.syntax.to_value(self.vm)));
            }
        };
        let text = printer::write(value);
        if value == schemite_runtime::value::Value::VOID {
            "(if #f #f)".into()
        } else if value.as_symbol().is_some() || text.starts_with('(') || text.starts_with("#(") {
            format!("'{text}")
        } else {
            text
        }
    }
}
