//! Decodes an interface: the inverse of `write`, whose output it trusts.

use crate::collections::Map;
use crate::expand::Libraries;
use crate::expand::keyword::Keyword;
use crate::expand::library::Variable;
use crate::expand::scope::{Binding, Local, Rib, Scope};
use crate::expand::transformer::Macro;
use crate::ir::primitive;
use crate::ir::tree::{Clause, Expr, Lambda, Operator, Statement};
use crate::ir::{Arity, Constant, Global, Var};
use crate::source::LibraryId;
use schemite_runtime::heap::Root;
use schemite_runtime::syntax::{
    self, Closed, Context, Datum, FrozenScope, Identifier, Name, Position, Syntax,
};
use schemite_runtime::value::Value;
use std::cell::OnceCell;
use std::rc::Rc;

const INTACT: &str = "an interface is as it was written";

#[derive(Default)]
pub struct Reader {
    input: &'static [u8],
    names: Vec<Name>,
    vars: Vec<Var>,
    ribs: Vec<Scope>,
    contexts: Map<usize, Rc<Context>>,
}

impl Reader {
    pub fn new(input: &'static [u8]) -> Reader {
        Reader { input, ..Reader::default() }
    }

    pub fn is_at_end(&self) -> bool {
        self.input.is_empty()
    }

    fn choice(&mut self) -> u8 {
        *self.input.split_off_first().expect(INTACT)
    }

    pub fn number(&mut self) -> u64 {
        match self.choice() {
            byte @ ..0x80 => byte.into(),
            byte => u64::from(byte & 0x7F) | self.number() << 7,
        }
    }

    pub fn index(&mut self) -> usize {
        self.number() as usize
    }

    pub fn flag(&mut self) -> bool {
        self.choice() != 0
    }

    pub fn bytes(&mut self) -> &'static [u8] {
        let length = self.index();
        self.input.split_off(..length).expect(INTACT)
    }

    fn text(&mut self) -> &'static str {
        std::str::from_utf8(self.bytes()).expect(INTACT)
    }

    pub fn many<T>(&mut self, mut read: impl FnMut(&mut Self) -> T) -> Vec<T> {
        (0..self.index()).map(|_| read(self)).collect()
    }

    pub fn name(&mut self) -> Name {
        match self.index() {
            0 => {
                let name = Name::new(self.text());
                self.names.push_mut(name).clone()
            }
            number => self.names[number - 1].clone(),
        }
    }

    fn library(&mut self) -> LibraryId {
        LibraryId { name: self.name(), built_in: self.flag() }
    }

    fn global(&mut self) -> Global {
        Global { library: self.library(), index: self.index(), name: self.name() }
    }

    fn arity(&mut self) -> Arity {
        Arity { required: self.index(), has_rest: self.flag() }
    }

    fn immediate(&mut self) -> Value {
        Value::from_immediate_bits(self.number()).expect(INTACT)
    }

    pub fn variable(&mut self) -> Variable {
        let variable = Variable::new(self.name());
        variable.assignment.set(self.flag().then(Position::default));
        let arities = self.many(|reader| reader.many(Self::arity)).pop();
        Variable { arities, always_raises: self.flag(), ..variable }
    }

    /// Only a binding inside a macro needs the libraries.
    pub fn binding(&mut self, libraries: Option<&Libraries>) -> Binding {
        match self.choice() {
            b'k' => Binding::Keyword(Keyword::all().nth(self.index()).expect(INTACT)),
            b'p' => Binding::Primitive(primitive(&self.name())),
            b'g' => Binding::Global(self.global()),
            b'M' => Binding::GlobalMacro(self.library(), self.index()),
            b'm' => Binding::Local(
                self.number(),
                Local::Macro(self.transformer(libraries.expect(INTACT))),
            ),
            _ => Binding::Local(self.number(), Local::OutOfReach),
        }
    }

    fn rib(&mut self, libraries: &Libraries) -> Scope {
        if self.flag() {
            return libraries.library(&self.library()).scope.clone();
        }
        let parent = self.many(|reader| reader.rib(libraries)).pop();
        if let number @ 1.. = self.index() {
            return self.ribs[number - 1].clone();
        }
        let rib = self.ribs.push_mut(parent.as_ref().map(Rib::inside).unwrap_or_default()).clone();
        self.many(|reader| {
            rib.insert((reader.name(), reader.number(), reader.binding(Some(libraries))))
        });
        rib
    }

    fn scope(&mut self, libraries: &Libraries) -> Rc<dyn syntax::Scope> {
        if self.flag() {
            return self.rib(libraries);
        }
        Rc::new(FrozenScope {
            library: self.name(),
            label: Some(self.number()).filter(|&label| label != 0),
        })
    }

    fn context(&mut self, libraries: &Libraries) -> Option<Rc<Context>> {
        let context = match self.choice() {
            b'0' => return None,
            b'=' => None,
            _ => Some(Context {
                witness: Rc::default(),
                marks: self.number(),
                scope: self.scope(libraries),
                parent: self.context(libraries),
            }),
        };
        let number = self.index();
        Some(self.contexts.entry(number).or_insert_with(|| Rc::new(context.expect(INTACT))).clone())
    }

    fn syntax(&mut self, libraries: &Libraries) -> Syntax {
        let items = |reader: &mut Self| reader.many(|reader| reader.syntax(libraries));
        let datum = match self.choice() {
            b'i' => Datum::Identifier(Identifier {
                name: self.name(),
                context: self.context(libraries),
            }),
            b'l' => Datum::List(items(self), items(self).pop()),
            b'v' => Datum::Vector(items(self)),
            b'a' => {
                return crate::source::read(self.text(), 0)
                    .ok()
                    .and_then(|mut atom| atom.pop())
                    .expect(INTACT);
            }
            _ => Datum::Opaque(Root::of_immediate(self.immediate()).expect(INTACT)),
        };
        Syntax::new(datum, Position::default())
    }

    pub fn transformer(&mut self, libraries: &Libraries) -> Rc<Macro> {
        Rc::new(match self.flag() {
            true => Macro::Rules(self.syntax(libraries), self.rib(libraries), OnceCell::new()),
            false => Macro::Procedure(self.expression(libraries), OnceCell::new()),
        })
    }

    fn var(&mut self) -> Var {
        match self.index() {
            0 => {
                let var = Var::new(self.name());
                self.vars.push_mut(var).clone()
            }
            number => self.vars[number - 1].clone(),
        }
    }

    fn lambda(&mut self, libraries: &Libraries) -> Lambda {
        let clause = |reader: &mut Self| Clause {
            parameters: reader.many(Self::var),
            has_rest: reader.flag(),
            body: reader.expression(libraries),
        };
        Lambda { name: self.many(Self::name).pop(), clauses: self.many(clause), position: None }
    }

    pub fn expression(&mut self, libraries: &Libraries) -> Expr {
        let one = |reader: &mut Self| reader.expression(libraries);
        match self.choice() {
            b'#' => Expr::immediate(self.immediate()),
            b'd' => Expr::Constant(Constant::Datum(self.syntax(libraries))),
            b's' => {
                let closed = Closed {
                    syntax: self.syntax(libraries),
                    scope: self.scope(libraries),
                    is_input: self.flag(),
                };
                Expr::Constant(Constant::Syntax(closed))
            }
            b'p' => Expr::Primitive(primitive(&self.name())),
            b'v' => Expr::Local(self.var()),
            b'g' => Expr::Global(self.global()),
            b'?' => Expr::If(Box::new([one(self), one(self), one(self)])),
            b'l' => Expr::Lambda(Box::new(self.lambda(libraries))),
            b'c' => Expr::Call(Box::new(one(self)), self.many(one), None),
            b'o' => Expr::Operation(self.operator(), self.many(one), None),
            _ => Expr::Block(self.many(|reader| reader.statement(libraries)), Box::new(one(self))),
        }
    }

    fn operator(&mut self) -> Operator {
        match self.choice() {
            b'p' => Operator::Primitive(primitive(&self.name())),
            b'b' => Operator::MakeBox,
            b'u' => Operator::Unbox,
            b's' => Operator::SetBox,
            b'g' => Operator::SetGlobal(self.global()),
            _ => Operator::CheckDefined(self.name()),
        }
    }

    fn statement(&mut self, libraries: &Libraries) -> Statement {
        match self.choice() {
            b'l' => Statement::Let(self.var(), self.expression(libraries)),
            b'r' => Statement::Receive(self.many(Self::var), self.expression(libraries), None),
            b'f' => Statement::Fix(self.many(|reader| (reader.var(), reader.lambda(libraries)))),
            _ => Statement::Effect(self.expression(libraries)),
        }
    }
}
