//! The choice among all forms, and those that bind, branch and assign.

use crate::Generator;
use crate::scope::{Role, Scope};
use crate::types::{Effect, Type};

type Production = fn(&mut Generator, &Type, &Scope) -> Option<String>;

/// Each form with its weight and the effect that it needs. The first two make most of a numeric program.
const FORMS: [(usize, Effect, Production); 18] = [
    (30, Effect::None, Generator::operation),
    (12, Effect::None, Generator::any_call),
    (6, Effect::None, Generator::conditional),
    (2, Effect::None, Generator::case),
    (2, Effect::None, Generator::type_test),
    (6, Effect::None, Generator::binding),
    (2, Effect::None, Generator::multiple_values),
    (2, Effect::None, Generator::local_procedures),
    (3, Effect::None, Generator::named_let),
    (2, Effect::None, Generator::do_loop),
    (2, Effect::None, Generator::traversal),
    (8, Effect::Any, Generator::sequence),
    (2, Effect::Any, Generator::escape),
    (2, Effect::Any, Generator::reentry),
    (8, Effect::Any, Generator::jump),
    (1, Effect::Any, Generator::wind),
    (4, Effect::Any, Generator::guard),
    (1, Effect::Any, Generator::handler),
];

const PREDICATES: [(&str, Type); 7] = [
    ("fixnum?", Type::Fixnum),
    ("flonum?", Type::Flonum),
    ("number?", Type::Number),
    ("string?", Type::String),
    ("char?", Type::Char),
    ("list?", Type::List),
    ("point?", Type::Point),
];

impl Generator {
    pub fn expression(&mut self, wanted: &Type, scope: &Scope) -> String {
        let allowed = FORMS.iter().filter(|(_, effect, _)| *effect <= scope.effect);
        let is_numeric = self.is_numeric;
        let forms = allowed.enumerate().flat_map(|(index, &(weight, _, form))| {
            std::iter::repeat_n(form, if is_numeric && index < 2 { 4 * weight } else { weight })
        });
        if scope.depth > 0 && !self.dice.one_in(6) {
            let inner = scope.deeper();
            let attempt = |_| self.dice.pick_any(forms.clone())?(self, wanted, &inner);
            if let Some(text) = (0..4).find_map(attempt) {
                return text;
            }
        }
        let variable = self.variable(wanted, scope).filter(|_| !self.dice.one_in(6));
        variable.unwrap_or_else(|| self.literal(wanted, scope))
    }

    /// Scopes for expressions that run in any order: all only read, or one alone has effects.
    pub fn operand_scopes(&mut self, count: usize, scope: &Scope) -> Vec<Scope> {
        let scope = if count > 3 { scope.shallow() } else { scope.clone() };
        if count > 1 && self.dice.one_in(3) {
            return vec![scope.within(Effect::Reads); count];
        }
        let free = self.dice.below(count.max(1));
        (0..count)
            .map(|i| scope.within(if i == free { Effect::Any } else { Effect::None }))
            .collect()
    }

    pub fn operands(&mut self, kinds: &[Type], scope: &Scope) -> Vec<String> {
        let scopes = self.operand_scopes(kinds.len(), scope);
        kinds.iter().zip(scopes).map(|(kind, scope)| self.expression(kind, &scope)).collect()
    }

    pub fn some_types(&mut self, counts: &[usize]) -> Vec<Type> {
        (0..self.dice.pick(counts)).map(|_| self.any_type()).collect()
    }

    pub fn test(&mut self, scope: &Scope) -> String {
        let kind = if self.dice.one_in(8) { Type::Anything } else { Type::Boolean };
        let first = self.operation(&kind, scope).unwrap_or_else(|| self.expression(&kind, scope));
        match self.dice.pick(&["and", "or", "", "", "", ""]) {
            "" => first,
            joint => format!("({joint} {first} {})", self.expression(&kind, &scope.shallow())),
        }
    }

    fn conditional(&mut self, wanted: &Type, scope: &Scope) -> Option<String> {
        let test = self.test(&scope.deeper());
        let [yes, no] = [(); 2].map(|()| self.expression(wanted, scope));
        Some(format!("(if {test} {yes} {no})"))
    }

    fn case(&mut self, wanted: &Type, scope: &Scope) -> Option<String> {
        let (kind, first, second) = self.dice.pick(&[
            (Type::Small, "0 2 4", "1 3 -1 255"),
            (Type::Symbol, "a", "b c"),
            (Type::Char, r"#\a #\Z", r"#\x3bb"),
            (Type::Anything, r"1 a #\a () 1.0", "#f 0 1152921504606846976 1e100"),
        ]);
        let key = self.expression(&kind, scope);
        let [a, b, c] = [(); 3].map(|()| self.expression(wanted, &scope.deeper()));
        Some(format!("(case {key} (({first}) {a}) (({second}) {b}) (else {c}))"))
    }

    /// Tests the type of a value, and relies on the answer.
    fn type_test(&mut self, wanted: &Type, scope: &Scope) -> Option<String> {
        let (predicate, kind) = self.dice.pick(&PREDICATES);
        let wider = if kind.is_a(&Type::Number) { Type::Number } else { Type::Anything };
        let name = self.name("v");
        let value = self.expression(&wider, scope);
        let [yes, no] = [kind, wider].map(|kind| {
            let mut scope = scope.clone();
            scope.add(&name, Role::Constant(kind));
            self.expression(wanted, &scope)
        });
        Some(format!("(let (({name} {value})) (if ({predicate} {name}) {yes} {no}))"))
    }

    fn binding(&mut self, wanted: &Type, scope: &Scope) -> Option<String> {
        let kinds = self.some_types(&[1, 1, 2, 3]);
        let keyword = self.dice.word("let let let* letrec*");
        let mut inner = scope.clone();
        let mut bindings = String::new();
        for (kind, apart) in kinds.iter().zip(self.operand_scopes(kinds.len(), scope)) {
            let value = match keyword {
                "let" => self.expression(kind, &apart),
                "let*" => self.expression(kind, &inner),
                // It is an error to return twice to a binding of `letrec*`.
                _ => self.expression(kind, &inner.within(Effect::Reads)),
            };
            bindings += &format!("({} {value})", self.bind(kind.clone(), &mut inner));
        }
        Some(format!("({keyword} ({bindings}) {})", self.expression(wanted, &inner)))
    }

    fn multiple_values(&mut self, wanted: &Type, scope: &Scope) -> Option<String> {
        let kinds = self.some_types(&[0, 1, 2, 2, 3, 5]);
        let producer = self.values(&kinds, &scope.deeper());
        let mut inner = scope.clone();
        let names = self.bind_all(&kinds, &mut inner).join(" ");
        let body = self.expression(wanted, &inner);
        Some(match self.dice.below(3) {
            0 => format!("(let-values ((({names}) {producer})) {body})"),
            1 => format!("(call-with-values (lambda () {producer}) (lambda ({names}) {body}))"),
            _ => format!("(let-values ((({names}) ((hide (lambda () {producer}))))) {body})"),
        })
    }

    fn values(&mut self, kinds: &[Type], scope: &Scope) -> String {
        let values = self.operands(kinds, scope).join(" ");
        match self.dice.below(6) {
            0 => {
                let test = self.test(scope);
                format!("(if {test} (values {values}) {})", self.values(kinds, &scope.deeper()))
            }
            1 => format!("(call/cc (lambda (k) (k {values})))"),
            2 => format!("(dynamic-wind values (lambda () (values {values})) values)"),
            _ => format!("(values {values})"),
        }
    }

    fn sequence(&mut self, wanted: &Type, scope: &Scope) -> Option<String> {
        Some(format!("(begin {} {})", self.statement(scope), self.expression(wanted, scope)))
    }

    /// An expression whose value is not used.
    pub fn statement(&mut self, scope: &Scope) -> String {
        let assignable = scope.variables.iter().filter_map(|variable| match &variable.role {
            Role::Assigned(kind) => Some((&variable.name, kind)),
            _ => None,
        });
        let chosen = match (self.dice.below(8), self.dice.pick_any(assignable)) {
            _ if scope.effect < Effect::Any => Some("#f".into()),
            (0..3, Some((name, kind))) => {
                Some(format!("(set! {name} {})", self.expression(kind, scope)))
            }
            (3 | 4, _) => self.change(&scope.deeper()),
            (5, _) => {
                let test = self.test(&scope.deeper());
                Some(format!("(when {test} {})", self.statement(&scope.deeper())))
            }
            _ => None,
        };
        chosen.unwrap_or_else(|| format!("(note {})", self.expression(&Type::Anything, scope)))
    }
}

/// `(name value) ...`.
pub fn bindings(names: &[String], values: &[String]) -> String {
    names.iter().zip(values).map(|(name, value)| format!("({name} {value})")).collect()
}
