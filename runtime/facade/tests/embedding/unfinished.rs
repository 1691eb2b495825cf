//! Rust code that a library's body calls may call back into that library.

use crate::Result;
use std::cell::RefCell;

thread_local!(static SEEN: RefCell<Vec<String>> = const { RefCell::new(Vec::new()) });

#[schemite::library]
mod observer {
    pub fn look() {
        let show =
            |result: crate::Result<i64>| result.map_or_else(|e| e.to_string(), |n| n.to_string());
        let seen = [super::early::twice(2), super::early::counter(), super::through_a_block()];
        super::SEEN.with_borrow_mut(|all| all.extend(seen.map(show)));
    }
}

schemite::scheme! {
    use observer;
    (library (early) (export twice counter) (import (rnrs) (observer))
      (define (twice n) (* 2 n))
      (define looked (look))
      (define counter (let ((n 0)) (lambda () (set! n (+ n 1)) n)))
      (look))
}

fn through_a_block() -> Result<i64> {
    schemite::scheme! { use early; (import (early)) (counter) }
}

#[test]
fn what_is_not_defined_yet_is_refused() -> Result {
    assert_eq!(early::counter::<i64>()?, 3);
    let too_soon = "a library is imported while its own definitions are running";
    assert_eq!(SEEN.take(), ["4", "the variable is not defined yet", too_soon, "4", "1", "2"]);
    Ok(())
}
