//! The reader and the printer, against each other.

use schemite_runtime::machine::Vm;
use schemite_runtime::number::Number;
use schemite_runtime::object::{Bytevector, Vector};
use schemite_runtime::printer::write;
use schemite_runtime::reader::{Atom, Builder, Lexicon, ReadError, Span};
use schemite_runtime::reader::{read_all, read_all_in, read_literal};
use schemite_runtime::value::Value;

fn vm() -> Vm {
    // SAFETY: no Scheme code runs in these tests, so there is no safepoint.
    unsafe { Vm::current() }.unwrap()
}

#[derive(Debug, PartialEq)]
enum Tree {
    Atom(Atom),
    Symbol(String),
    List(Vec<Tree>, Option<Box<Tree>>),
    Vector(Vec<Tree>),
}

impl Tree {
    fn to_value(&self, vm: Vm) -> Value {
        let all = |items: &[Tree]| items.iter().map(|item| item.to_value(vm)).collect::<Vec<_>>();
        match self {
            Tree::Atom(atom) => atom.to_value(vm),
            Tree::Symbol(name) => vm.symbol(name),
            Tree::List(items, None) => vm.list(&all(items)),
            Tree::List(items, Some(tail)) => vm.list_onto(&all(items), tail.to_value(vm)),
            Tree::Vector(items) => vm.vector(&all(items)),
        }
    }
}

/// Builds trees, and notes the span of each.
#[derive(Default)]
struct Trees(Vec<Span>);

impl Builder for Trees {
    type Datum = Tree;
    const MAX_DEPTH: usize = 10;

    fn atom(&mut self, atom: Atom, span: Span) -> Tree {
        self.0.push(span);
        Tree::Atom(atom)
    }

    fn symbol(&mut self, name: &str, span: Span) -> Tree {
        self.0.push(span);
        Tree::Symbol(name.to_owned())
    }

    fn list(&mut self, items: Vec<Tree>, tail: Option<Tree>, span: Span) -> Tree {
        self.0.push(span);
        Tree::List(items, tail.map(Box::new))
    }

    fn vector(&mut self, items: Vec<Tree>, span: Span) -> Tree {
        self.0.push(span);
        Tree::Vector(items)
    }
}

fn read(text: &str) -> Result<Vec<Tree>, ReadError> {
    read_all(text, &mut Trees::default())
}

/// A xorshift generator of data.
struct Random(u64);

impl Random {
    fn bits(&mut self) -> u64 {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 7;
        self.0 ^= self.0 << 17;
        self.0
    }

    fn below(&mut self, limit: usize) -> usize {
        (self.bits() >> 8) as usize % limit
    }

    fn char(&mut self) -> char {
        const TROUBLESOME: &[u8] = b"+-.>@#|\\;\"'`,()[] \r\n0123eix/!";
        let code = match self.below(8) {
            0..4 => TROUBLESOME[self.below(TROUBLESOME.len())].into(),
            4 | 5 => self.below(0x100),
            6 => self.below(0x3100),
            _ => self.below(0x11_0000),
        };
        char::from_u32(code as u32).unwrap_or('\u{2028}')
    }

    fn text(&mut self, least: usize) -> String {
        (0..least + self.below(6)).map(|_| self.char()).collect()
    }

    fn number(&mut self) -> Number {
        let a = self.bits() as i64 >> self.below(64);
        let b = self.bits() >> self.below(64) | 1;
        let text = match self.below(5) {
            0 => return Number::Small(a),
            1 => return Number::Flonum(f64::from_bits(self.bits()).max(f64::NEG_INFINITY)),
            2 => format!("{a}{b}"),
            3 => format!("{a}/{b}"),
            _ => format!("{a}+{b}i"),
        };
        Number::parse(&text, 10).unwrap()
    }

    fn trees(&mut self, least: usize, depth: usize) -> Vec<Tree> {
        (0..least + self.below(4)).map(|_| self.tree(depth - 1)).collect()
    }

    fn tree(&mut self, depth: usize) -> Tree {
        match self.below(if depth == 0 { 7 } else { 12 }) {
            0 => Tree::Atom(Atom::Boolean(self.below(2) == 0)),
            1 => Tree::Atom(Atom::Char(self.char())),
            2 => Tree::Atom(Atom::Number(self.number())),
            3 => Tree::Atom(Atom::String(self.text(0))),
            4 => Tree::Atom(Atom::Bytevector(self.text(0).into_bytes())),
            5 | 6 => Tree::Symbol(self.text(1)),
            7 => Tree::Vector(self.trees(0, depth)),
            8 => Tree::List(self.trees(1, depth), Some(Box::new(self.tree(0)))),
            _ => Tree::List(self.trees(0, depth), None),
        }
    }
}

#[test]
fn what_is_written_reads_back_in_either_mode() {
    let mut random = Random(0x5EED_CAFE);
    for _ in 0..5000 {
        let tree = random.tree(4);
        let text = write(tree.to_value(vm()));
        assert_eq!(write(read_literal(vm(), &text)), text);
        assert_eq!(read(&format!("#!r6rs {text}")), Ok(vec![tree]), "{text}");
    }
}

#[test]
fn an_error_in_any_text_points_into_it() {
    let mut random = Random(0xBAD_7E87);
    for _ in 0..20_000 {
        let text = random.text(4);
        if let Err(ReadError { span, .. }) = read(&text) {
            assert!(text.get(span.start..span.end).is_some(), "{text:?}");
        }
    }
}

#[test]
fn a_million_levels_are_written_and_read() {
    let (vm, levels) = (vm(), 500_000);
    let deep = (0..levels).fold(Value::NULL, |inner, _| vm.list(&[vm.vector(&[inner])]));
    let text = write(deep);
    assert!(text == format!("{}(){}", "(#(".repeat(levels), "))".repeat(levels)));
    assert!(write(read_literal(vm, &text)) == text);
}

#[test]
fn only_cycles_are_labelled() {
    let vm = vm();
    let shared = vm.list(&[Value::fixnum(1)]);
    assert_eq!(write(vm.list(&[shared, shared])), "((1) (1))");

    let last = vm.list(&[shared]);
    let ring = vm.cons(shared, last);
    last.as_pair().unwrap().set_cdr(vm, ring);
    assert_eq!(write(ring), "#0=((1) (1) . #0#)");
    assert_eq!(write(vm.cons(Value::TRUE, ring)), "(#t . #0=((1) (1) . #0#))");

    let vector = Vector::from_slice(vm, &[ring, Value::NULL, ring]);
    vector.set(vm, 1, vector.value());
    assert_eq!(write(vector.value()), "#0=#(#1=((1) (1) . #1#) #0# #1#)");
}

#[test]
fn literals_are_immutable() {
    let vm = vm();
    let list = read_literal(vm, "(#(1) #vu8(2))");
    let items: Vec<Value> = list.items().collect();
    assert!(!list.as_pair().unwrap().is_mutable(vm));
    assert!(Vector::expect_mutable(vm, items[0]).is_err());
    assert!(Bytevector::expect_mutable(vm, items[1]).is_err());
}

#[test]
fn extensions_are_read_until_the_text_says_r6rs() {
    for (extended, standard) in [
        ("#true #false", "#t #f"),
        ("|two words| a|\\x41;\\||", "two\\x20;words a A\\x7C;"),
        ("1+ -1+ @x +a", "\\x31;+ \\x2D;1+ \\x40;x \\x2B;a"),
        ("#u8(1)", "#vu8(1)"),
        ("#\\null #\\escape #\\Space", "#\\nul #\\esc #\\space"),
        ("#!fold-case Ab #!no-fold-case Ab", "ab Ab"),
        ("a'b", "a (quote b)"),
    ] {
        assert_eq!(read(extended).unwrap(), read(standard).unwrap());
        assert!(read(&format!("#!r6rs {extended}")).is_err(), "{extended}");
    }
    assert_eq!(read("#!/usr/bin/env scheme-script\n1.5|53"), read("1.5"));
}

#[test]
fn in_an_older_dialect_bars_quote_a_part_of_a_word() {
    let data = read_all_in(Lexicon::MzScheme, "a|b c|d 1.5|53", &mut Trees::default());
    assert_eq!(data, read("|ab cd| 1.5"));
}

#[test]
fn data_have_their_spans() {
    let (text, mut trees) = ("(λ 'x) #;a #(\"s\")", Trees::default());
    read_all(text, &mut trees).unwrap();
    let spans: Vec<&str> = trees.0.iter().map(|span| &text[span.start..span.end]).collect();
    assert_eq!(spans, ["λ", "x", "'", "'x", "(λ 'x)", "a", "\"s\"", "#(\"s\")"]);
}

#[test]
fn errors_point_to_their_cause() {
    for (text, start, is_incomplete) in [
        ("a (b (c)", 2, true),
        ("a \"bc", 2, true),
        ("a #| #| |#", 2, true),
        ("a '", 2, true),
        ("(a]", 2, false),
        ("a )", 2, false),
        ("(a . b c)", 7, false),
        ("\"a\\q\"", 2, false),
        ("#vu8(1 256)", 7, false),
        ("(((((((((((", 10, false),
    ] {
        let error = read(text).unwrap_err();
        assert_eq!((error.span.start, error.is_incomplete), (start, is_incomplete), "{text}");
    }
}
