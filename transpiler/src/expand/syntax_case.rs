//! `syntax-case` and `syntax`, as calls of the runtime's matcher and filler. The encodings of
//! patterns and templates are described beside those.

use super::chain::Link;
use super::keyword::Keyword;
use super::pattern::{Pattern, Sequence, Variable, Variables};
use super::scope::{Binding, Local, Rib, Scope};
use super::template::{Element, Found, Slot, Template};
use super::{Expander, Form};
use crate::diagnostic::{Problem, Result};
use crate::ir::core::Expr;
use crate::ir::{Constant, Var};
use schemite_runtime::number::Number;
use schemite_runtime::reader::Atom;
use schemite_runtime::syntax::{Closed, Datum, Identifier, Position, Syntax};
use schemite_runtime::value::Value;

const GUILE_TEMPLATES: &str = "(schemite internal guile templates)";

fn atom(atom: Atom) -> Syntax {
    Syntax::new(Datum::Atom(atom), Position::default())
}

fn index(index: usize) -> Syntax {
    atom(Atom::Number(Number::from(index as i64)))
}

fn list(items: impl IntoIterator<Item = Syntax>, tail: Option<Syntax>) -> Syntax {
    Syntax::list(items.into_iter().collect(), tail, Position::default())
}

fn vector(items: Vec<Syntax>) -> Syntax {
    Syntax::new(Datum::Vector(items), Position::default())
}

fn quote(syntax: &Syntax) -> Expr {
    Expr::Constant(Constant::of(syntax))
}

fn quote_syntax(syntax: &Syntax, scope: &Scope) -> Expr {
    match syntax.datum() {
        Datum::Atom(_) | Datum::Opaque(_) => quote(syntax),
        _ => Expr::Constant(Constant::Syntax(Closed {
            syntax: syntax.clone(),
            scope: scope.clone(),
            is_input: false,
        })),
    }
}

fn encode_pattern(pattern: &Pattern) -> Syntax {
    let encode_sequence = |Sequence { before, repeated, after, tail }: &Sequence| {
        let none = || atom(Atom::Boolean(false));
        vector(vec![
            list(before.iter().map(encode_pattern), None),
            repeated.as_ref().map_or_else(none, |(pattern, _)| encode_pattern(pattern)),
            repeated.as_ref().map_or_else(none, |(_, count)| index(*count)),
            list(after.iter().map(encode_pattern), None),
            tail.as_ref().map_or_else(|| list([], None), encode_pattern),
        ])
    };
    match pattern {
        Pattern::Any | Pattern::BareName => atom(Atom::Boolean(false)),
        Pattern::Variable => atom(Atom::Boolean(true)),
        Pattern::Literal(literal) => index(*literal),
        Pattern::Atom(syntax) => list([syntax.clone()], None),
        Pattern::List(sequence) => encode_sequence(sequence),
        Pattern::Vector(sequence) => vector(vec![encode_sequence(sequence)]),
    }
}

/// Encodes `template`, adding to `slots` its constants.
fn encode_template(template: &Template, scope: &Scope, slots: &mut Vec<Expr>) -> Syntax {
    let mut encode_elements = |elements: &[Element]| -> Vec<Syntax> {
        let encode = |Element { template, ellipses }: &Element| {
            ellipses.iter().rfold(encode_template(template, scope, slots), |element, drivers| {
                let drivers = drivers.iter().map(|d| list([index(d.list)], Some(index(d.item))));
                vector(vec![element, list(drivers, None)])
            })
        };
        elements.iter().map(encode).collect()
    };
    match template {
        Template::Slot(slot) => index(*slot),
        Template::Constant(syntax) => {
            slots.push(quote_syntax(syntax, scope));
            index(slots.len() - 1)
        }
        Template::List(elements, tail) => list(
            encode_elements(elements),
            tail.as_ref().map(|tail| encode_template(tail, scope, slots)),
        ),
        Template::Vector(elements) => vector(vec![list(encode_elements(elements), None)]),
    }
}

/// A clause of `syntax-case`, or a rule of `syntax-rules`.
struct Clause<'a> {
    pattern: Pattern,
    variables: Variables,
    fender: Option<&'a Syntax>,
    output: &'a Syntax,
}

impl Expander<'_> {
    pub(super) fn syntax(&mut self, form: Form, template: &Syntax) -> Result<Expr> {
        let scope = form.scope;
        let lookup = |identifier: &Identifier| match self.resolve(identifier, scope) {
            Some(Binding::Local(_, Local::Pattern(var, phase, depth))) if phase == self.phase => {
                Ok(Some(Found { variable: var, depth, family: None }))
            }
            Some(Binding::Local(_, Local::Pattern(..))) => {
                let message = format!(
                    "the pattern variable `{}` does not exist in this phase",
                    identifier.name
                );
                Err(Problem::new(form.position, message))
            }
            _ => Ok(None),
        };
        self.notes.inspect(|notes| notes.note_template(template, scope));
        // In Guile a list in a template gives a list, even if it holds no pattern variable.
        let is_open = self.library.dialect == crate::Dialect::Guile && template.as_list().is_some();
        let (template, slots) = self.template(template, form, &lookup)?;
        let content = |slot: &Slot<Var>| match slot {
            Slot::Variable(var) => Expr::local(var),
            Slot::Item => Expr::VOID,
            Slot::Unquoted(expression) => self.expression(expression, scope),
        };
        let mut slots: Vec<Expr> = slots.iter().map(content).collect();
        let encoded = encode_template(&template, scope, &mut slots);
        if matches!(template, Template::Constant(_)) && is_open {
            return self.call_built_in(GUILE_TEMPLATES, "unwrapped", slots);
        }
        if let Template::Slot(_) | Template::Constant(_) = template {
            return Ok(slots.remove(0));
        }
        slots.insert(0, quote(&encoded));
        Ok(self.call_primitive("%syntax-fill", slots, form.position))
    }

    pub(super) fn syntax_case(
        &mut self,
        form: Form,
        input: &Syntax,
        literals: &Syntax,
        clauses: &[Syntax],
    ) -> Result<Expr> {
        let literals = self.literals(form, literals)?;
        self.check_literals(literals, form.scope)?;
        let clauses = clauses.iter().map(|clause| {
            let (pattern, fender, output) = match form.list(clause)? {
                [pattern, output] => (pattern, None, output),
                [pattern, fender, output] => (pattern, Some(fender), output),
                _ => return Err(form.malformed_at(clause.position())),
            };
            let (pattern, variables) = self.pattern(pattern, literals, form)?;
            Ok(Clause { pattern, variables, fender, output })
        });
        let clauses = clauses.collect::<Result<Vec<_>>>()?;
        let subject = Var::temporary();
        let input = self.expression(input, form.scope);
        let choice = self.match_clauses(form, &subject, literals, &clauses)?;
        Ok(Expr::bind(subject, input, choice))
    }

    /// A `syntax-rules` that is not the whole of a transformer expression.
    pub(super) fn syntax_rules_procedure(&mut self, form: Form) -> Result<Expr> {
        let (literals, rules) = self.rule_patterns(form)?;
        self.check_literals(literals, form.scope)?;
        let clause =
            |(pattern, variables, output)| Clause { pattern, variables, fender: None, output };
        let clauses: Vec<_> = rules.into_iter().map(clause).collect();
        let subject = Var::temporary();
        let choice = self.match_clauses(form, &subject, literals, &clauses)?;
        Ok(Expr::lambda(vec![subject], false, choice, form.position))
    }

    fn match_clauses(
        &mut self,
        form: Form,
        subject: &Var,
        literals: &[Syntax],
        clauses: &[Clause],
    ) -> Result<Expr> {
        let clauses: Vec<_> = clauses.iter().map(Some).chain([None]).collect();
        self.chain(&clauses, form.position, |expander, clause, _| match clause {
            Some(clause) => expander.match_clause(form, subject, literals, clause),
            None => {
                let message = Atom::String("this use matches none of the patterns".into());
                let arguments = vec![
                    Expr::immediate(Value::FALSE),
                    quote(&atom(message)),
                    Expr::local(subject),
                ];
                Ok(Link::End(expander.call_primitive("syntax-violation", arguments, form.position)))
            }
        })
    }

    fn match_clause(
        &mut self,
        form: Form,
        subject: &Var,
        literals: &[Syntax],
        clause: &Clause,
    ) -> Result<Link> {
        let Form { scope, position, .. } = form;
        let matched = Var::temporary();
        let mut arguments = vec![Expr::local(subject), quote(&encode_pattern(&clause.pattern))];
        arguments.extend(literals.iter().map(|literal| quote_syntax(literal, scope)));
        let attempt = self.call_primitive("%syntax-match", arguments, position);

        // The fender and the output each bind the pattern variables afresh.
        let mut with_variables = |part: &Syntax, is_template: bool| -> Result<Expr> {
            let (rib, mut bindings) = (Rib::inside(scope), Vec::new());
            for (at, Variable { name, depth, .. }) in clause.variables.iter().enumerate() {
                let var = Var::new(form.identifier(name)?.name.clone());
                self.bind(name, &rib, Local::Pattern(var.clone(), self.phase, *depth))?;
                let arguments = vec![Expr::local(&matched), Expr::immediate(Value::index(at))];
                bindings.push((var, self.call_primitive("vector-ref", arguments, position)));
            }
            let body = if is_template {
                self.syntax(Form { scope: &rib, ..form }, part)?
            } else {
                self.expression(part, &rib)
            };
            Ok(Expr::Let(bindings, Box::new(body)))
        };
        let mut test = Expr::local(&matched);
        if let Some(fender) = clause.fender {
            test = Expr::conditional(
                test,
                with_variables(fender, false)?,
                Expr::immediate(Value::FALSE),
            );
        }
        let consequent = with_variables(clause.output, form.keyword == Keyword::SyntaxRules)?;
        Ok(Link::Bound { var: matched, value: attempt, test, consequent })
    }
}
