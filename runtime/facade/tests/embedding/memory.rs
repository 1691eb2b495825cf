//! Garbage of every kind is freed.

use crate::Result;
use crate::limits::assert_stopped;
use schemite::{Limits, Opaque, Procedure, Value, scheme};
use std::cell::Cell;
use std::rc::Rc;

/// Makes and drops 2,000 of each kind of object. Each Rust object holds a clone of `census`.
fn litter(round: u64, census: &Rc<()>) -> Result {
    let make_object = || Opaque::new((census.clone(), vec![1u8; 1000]));
    let path = format!("{}/litter-{}", env!("CARGO_TARGET_TMPDIR"), std::process::id());
    scheme! {
        (import (rnrs eval) (rnrs mutable-pairs))
        (define recent (make-vector 500 #f))
        (define (cycle . items)
          (let ((table (make-eq-hashtable)))
            (hashtable-set! table items table)
            (set-cdr! (list-tail items (- (length items) 1)) (cons table items))
            items))
        (define (continuation depth)
          (if (zero? depth) (call/cc values) (list (continuation (- depth 1)))))
        (define (text-port name)
          (let-values (((port extract) (open-string-output-port)))
            (put-datum port name)
            (cons port (open-string-input-port (extract)))))
        (close-port (open-file-output-port {&path} (file-options no-fail)))
        (do ((n 0 (+ n 1))) ((= n 2000))
          (let ((name (string->symbol (number->string (+ (* {round} 2000) n (expt 10 30))))))
            (vector-set! recent (mod n 500)
                         (cycle name (continuation 20) (text-port name) ({make_object}) (expt 3 n)
                                (and (zero? (mod n 100)) (open-file-input-port {&path}))))))
        (do ((n 0 (+ n 1))) ((= n 20))
          (eval (quote (let () (define-record-type point (fields x)) (point-x (make-point 1))))
                (environment (quote (rnrs)))))
        (delete-file {&path})
    }
}

#[test]
fn a_small_heap_is_enough_for_any_amount_of_garbage() {
    let census = Rc::new(());
    Limits::new().heap_bytes(24 << 20).apply();
    (0..100).for_each(|round| litter(round, &census).unwrap());
    assert!(Rc::strong_count(&census) < 40_000, "{}", Rc::strong_count(&census));
}

#[test]
#[ignore = "takes ten minutes, and must have the process to itself"]
#[cfg(target_os = "linux")]
fn memory_stays_flat_for_ten_minutes() {
    use std::time::{Duration, Instant};

    let resident_kilobytes = || {
        let status = std::fs::read_to_string("/proc/self/status").unwrap();
        let figure = status.split_once("VmRSS:").unwrap().1.split_whitespace().next();
        figure.unwrap().parse::<u64>().unwrap()
    };
    let (census, mut rounds) = (Rc::new(()), 0);
    let peaks = [(); 10].map(|()| {
        let (start, mut peak) = (Instant::now(), 0);
        while start.elapsed() < Duration::from_secs(60) {
            litter(rounds, &census).unwrap();
            (rounds, peak) = (rounds + 1, peak.max(resident_kilobytes()));
        }
        peak
    });
    println!("{rounds} rounds; the peak of each minute, in KB: {peaks:?}");
    assert!(peaks[9] <= peaks[1] + peaks[1] / 10);
}

/// Counts how many of its kind there have been at once on this thread.
struct Counted;

thread_local!(static ALIVE_AND_PEAK: Cell<(usize, usize)> = const { Cell::new((0, 0)) });

impl Counted {
    fn new() -> Counted {
        let (alive, peak) = ALIVE_AND_PEAK.get();
        ALIVE_AND_PEAK.set((alive + 1, peak.max(alive + 1)));
        Counted
    }
}

impl Drop for Counted {
    fn drop(&mut self) {
        let (alive, peak) = ALIVE_AND_PEAK.get();
        ALIVE_AND_PEAK.set((alive - 1, peak));
    }
}

/// The most that are alive at once while Scheme makes 5,000 and keeps the last `kept`.
fn peak_of(make: impl Fn() -> Result<Value> + Send, kept: usize) -> usize {
    let run = move || {
        let make = &make;
        let result: Result = scheme! {
            (define recent (make-vector {kept}))
            (do ((n 0 (+ n 1))) ((= n 5000)) (vector-set! recent (mod n {kept}) ({make})))
        };
        result.map(|()| ALIVE_AND_PEAK.get().1).unwrap()
    };
    std::thread::scope(|scope| scope.spawn(run).join().unwrap())
}

#[test]
fn rust_objects_do_not_pile_up() {
    let object = || Value::new(Opaque::new(Counted::new()));
    let closure = || {
        let counted = Counted::new();
        Value::new(Procedure::new(move || size_of_val(&counted)))
    };
    assert!(peak_of(object, 1) < 300);
    assert!(peak_of(closure, 1) < 300);
    // These live long enough to grow old.
    assert!(peak_of(object, 150) < 700);
    assert!(peak_of(|| Value::new(Opaque::with_size(Counted::new(), 1 << 20)), 1) < 30);
}

#[test]
fn a_stated_size_counts_towards_the_limit() {
    Limits::new().heap_bytes(16 << 20).apply();
    for bytes in [1 << 20, usize::MAX] {
        let make = || Opaque::with_size(Counted::new(), bytes);
        assert_stopped(scheme! { (let keep ((all (list))) (keep (cons ({make}) all))) }, "memory");
    }
    assert!(ALIVE_AND_PEAK.get().1 < 32);
}

struct Explosive(#[expect(dead_code)] Rc<()>);

impl Drop for Explosive {
    fn drop(&mut self) {
        panic!("this destructor is meant to panic");
    }
}

#[test]
fn destructors_that_panic_do_not_abort() {
    let thread = std::thread::spawn(|| {
        let census = Rc::new(());
        let litter = || (0..3).for_each(|_| drop(Opaque::new(Explosive(census.clone()))));
        litter();
        let collect = || -> Result {
            scheme! { (import (schemite)) (collect) }
        };
        assert!(std::panic::catch_unwind(collect).is_err());
        assert_eq!(Rc::strong_count(&census), 1);
        collect().unwrap();
        // These are left for the end of the thread.
        litter();
    });
    thread.join().unwrap();
}
