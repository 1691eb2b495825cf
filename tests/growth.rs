//! No job's cost grows faster than its size. The cost that is counted is memory allocated.

use schemite_runtime::machine::Vm;
use schemite_transpiler::Session;
use schemite_transpiler::source::{SearchPath, Source};
use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

/// About what Scheme code allocates between two collections.
const NURSERY_BYTES: usize = 4 << 20;

/// What one thread has asked of the system.
#[derive(Clone, Copy, Default)]
struct Usage {
    total: usize,
    held: isize,
    most_held: isize,
}

thread_local! {
    static USAGE: Cell<Usage> = const { Cell::new(Usage { total: 0, held: 0, most_held: 0 }) };
}

struct Counting;

// SAFETY: the system's allocator does the work.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let Usage { total, held, most_held } = USAGE.get();
        let held = held + layout.size() as isize;
        USAGE.set(Usage { total: total + layout.size(), held, most_held: most_held.max(held) });
        // SAFETY: the contract is the same.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        USAGE.set(Usage { held: USAGE.get().held - layout.size() as isize, ..USAGE.get() });
        // SAFETY: the contract is the same.
        unsafe { System.dealloc(block, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

/// What it takes to run `job`, which may use `n` and a list of so many `numbers`.
fn usage(libraries: &str, job: &str, n: usize) -> Usage {
    let text = format!(
        "(import (rnrs) (only (srfi 1) iota) {libraries})
         (define n {n}) (define numbers (iota n)) {job}"
    );
    Session::run(schemite_stdlib::BUILT_INS, SearchPath::new(Vec::new()), |session| {
        // SAFETY: no value is held.
        let collections = || unsafe { Vm::current() }.unwrap().heap.epoch().collections;
        let unit = session.load(vec![Source::unfiled("job", &text)]).unwrap();
        let before = collections();
        USAGE.take();
        assert_eq!(session.interpret(&unit), 0);
        let usage = USAGE.get();
        Usage { total: usage.total + (1 + collections() - before) * NURSERY_BYTES, ..usage }
    })
}

#[track_caller]
fn assert_linear(libraries: &str, job: &str) {
    let [usual, large] = [2000, 20_000].map(|n| usage(libraries, job, n).total);
    assert!(large < 20 * usual, "{usual} bytes became {large}: {job}");
}

#[test]
fn a_table_is_emptied_an_entry_at_a_time() {
    let filled = "(define table (alist->hash-table (map list numbers) eqv?))";
    for step in ["(hash-table-pop! table)", "(hash-table-find list table list)"] {
        assert_linear("(srfi 125)", &format!("{filled} (for-each (lambda (i) {step}) numbers)"));
    }
}

#[test]
fn sets_and_bags_change_an_element_at_a_time() {
    for job in [
        "(fold-left set-adjoin (set (make-eqv-comparator)) numbers)",
        "(fold-left set-delete (list->set (make-default-comparator) numbers) numbers)",
        "(list->set (make-comparator #t #t < #f) numbers)",
        "(define items (list->bag (make-equal-comparator) numbers))
         (for-each (lambda (i) (bag-size items) (bag-unique-size items) (bag-any? values items))
                   numbers)",
    ] {
        assert_linear("(srfi 113) (srfi 128)", job);
    }
}

#[test]
fn character_sets_change_a_character_at_a_time() {
    for step in [
        "char-set-adjoin char-set:empty",
        "char-set-delete char-set:full",
        "(lambda (set char) (char-set-union (char-set char) set)) char-set:empty",
    ] {
        let chars = "(map (lambda (i) (integer->char (* 2 i))) numbers)";
        assert_linear("(srfi 14)", &format!("(fold-left {step} {chars})"));
    }
}

#[test]
fn a_port_does_not_copy_its_source() {
    for (source, open) in [
        ("(make-bytevector (* 100 n))", "open-bytevector-input-port"),
        ("(make-string (* 25 n))", "open-string-input-port"),
    ] {
        let job = format!(
            "(define source {source}) (for-each (lambda (i) (port-eof? ({open} source))) numbers)"
        );
        assert_linear("", &job);
    }
}

#[test]
fn bits_and_graphemes_are_taken_one_by_one() {
    assert_linear("(srfi 151)", "(list->bits (map odd? (iota (* 5 n))))");
    for char in ["x1F600", "x1F1EB", "x301"] {
        assert_linear(
            "(srfi 115)",
            &format!("(regexp-extract 'grapheme (make-string n #\\{char}))"),
        );
    }
}

#[test]
fn a_large_enumeration_set_is_made_in_one_go() {
    assert_linear(
        "",
        "(define symbols (map (lambda (i) (string->symbol (number->string i))) (iota (* 5 n))))
         ((enum-set-constructor (make-enumeration symbols)) symbols)",
    );
}

#[test]
fn a_weak_table_of_mzscheme_is_counted_as_it_fills() {
    assert_linear(
        "(only (mzscheme) make-hash-table hash-table-count hash-table-put!)",
        "(define table (make-hash-table 'weak 'equal))
         (for-each (lambda (i) (hash-table-put! table i (hash-table-count table))) numbers)",
    );
}

#[test]
fn a_search_for_a_hundred_alternatives_holds_little_memory() {
    for (alternative, n) in [("word", 100_000), ("`(: (* space) ,word)", 10_000)] {
        let job = format!(
            "(define words (map (lambda (i) (string-append \"key\" (number->string i))) (iota 100)))
             (define pattern (cons 'or (map (lambda (word) {alternative}) words)))
             (assert (not (regexp-search pattern (make-string n #\\a))))"
        );
        let held = usage("(srfi 115)", &job, n).most_held;
        assert!(held < 16 << 20, "{held} bytes for {alternative}");
    }
}
