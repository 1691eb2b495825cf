//! Scheme in Rust programs. It is compiled to Rust while your crate builds, so its errors are
//! compile errors, and there is no interpreter to start.
//!
//! ```
//! use schemite::scheme;
//!
//! scheme! {
//!     (library (shapes)
//!       (export area)
//!       (import (rnrs))
//!       (define (area width height) (* width height)))
//! }
//!
//! let xs = vec![3, 1, 2];
//! let sorted: Vec<i64> = scheme! { (list-sort < {xs}) }?;
//! assert_eq!(sorted, [1, 2, 3]);
//! assert_eq!(shapes::area::<i64>(3, 4)?, 12);
//! # Ok::<(), schemite::Error>(())
//! ```
//!
//! Each thread has a Scheme heap of its own, made on first use and freed when the thread ends.
//! With the feature `eval`, an `Engine` is a heap that any thread can use, and that loads scripts.
//! [`IntoScheme`] and [`FromScheme`] list what crosses between the languages.
#![forbid(unsafe_code)]

#[cfg(feature = "build")]
pub mod build;
#[cfg(feature = "eval")]
mod engine;
#[cfg(feature = "json")]
mod json;

#[cfg(feature = "eval")]
pub use engine::{Engine, EngineBuilder, Libraries};
#[cfg(feature = "json")]
pub use json::Json;
pub use schemite_runtime::Platform;
#[cfg(feature = "serde")]
pub use schemite_runtime::Serde;
pub use schemite_runtime::{Arguments, BigInt, Error, FromScheme, Function, IntoScheme, Lend};
pub use schemite_runtime::{AsyncFunction, Call, Coroutine, Frame, Handle, Limit, Methods};
pub use schemite_runtime::{Interrupter, Limits, Opaque, Procedure, Symbol, Value};
pub use schemite_runtime::{List, ListItems, Parameter, Vector};

/// Compiles a block of Scheme to an expression, or libraries to modules.
///
/// A block is any `import` forms and then a body, in which `(rnrs)` is always imported. Its value is
/// a `Result<R, Error>` for any `R` that is [`FromScheme`](trait@FromScheme). Braces hold Rust: a
/// variable or field is borrowed, a closure or a [`Lend`] borrow is lent until the block ends, and
/// anything else is converted.
///
/// ```
/// # use schemite::scheme;
/// let mut seen = Vec::new();
/// let () = scheme! { (for-each {|n: i64| seen.push(n)} (list 1 2 3)) }?;
/// assert_eq!(seen, [1, 2, 3]);
/// # Ok::<(), schemite::Error>(())
/// ```
///
/// Rust must be able to split the block into tokens, which rules out `'(1 2)`, `#\a` and the
/// backquote. A raw string takes any Scheme, and holes too.
///
/// ```
/// # use schemite::scheme;
/// let last = 'c';
/// let text: String = scheme!(r#"(list->string `(#\a #\b ,{last}))"#)?;
/// assert_eq!(text, "abc");
/// # Ok::<(), schemite::Error>(())
/// ```
///
/// Libraries get concrete types if `typed = "signatures.txt",` comes before them, as in
/// [`include_scheme!`].
///
/// Imports are looked for in the package's `scheme`, `lib` and `src` folders. Lines such as
/// `use text;` before the Scheme bring in the libraries of a converted crate, or of a module that
/// one of these macros made.
pub use schemite_macros::scheme;

/// Compiles library files, or folders of them, to modules: `(acme words)` becomes `acme::words`.
///
/// It takes one or more paths, relative to the package, after any `use` lines as in [`scheme!`].
/// With `dialect = "scm"` or the like before them, a plain file exports its definitions.
///
/// With `typed = "signatures.txt"` before them, the exports have the concrete types that this file
/// of the package gives. It is made if it is missing, and gets an entry for each new export.
pub use schemite_macros::include_scheme;

/// The modules for the libraries that the build script compiled with `schemite::build`.
pub use schemite_macros::include_built;

/// Makes the `pub` functions of a module a Scheme library, named after it or as the attribute says.
///
/// `word_count` is `word-count`, `is_empty` is `empty?` and `list_to_tree` is `list->tree`, unless
/// `#[scheme(name = "...")]` says otherwise. A parameter is [`FromScheme`](trait@FromScheme), a
/// `&str`, a slice, or a borrow of an object that is [`Opaque`] or lent.
///
/// ```
/// #[schemite::library(acme text)]
/// mod text {
///     pub fn shout(words: &str) -> String {
///         words.to_uppercase()
///     }
/// }
///
/// fn main() -> Result<(), schemite::Error> {
///     let loud: String = schemite::scheme! { use text; (import (acme text)) (shout "hi") }?;
///     assert_eq!(loud, "HI");
///     Ok(())
/// }
/// ```
pub use schemite_macros::library;

/// Makes procedures of the `pub` functions of an `impl`, for `Engine::define_type`.
///
/// They are named as a record type's would be. For a type `Monster`:
///
/// | Rust | Scheme |
/// | --- | --- |
/// | the type | `monster?` |
/// | `fn new` | `make-monster` |
/// | `fn is_alive(&self)`, `fn take_hit(&mut self)` | `monster-alive?`, `monster-take-hit!` |
/// | `#[schemite::methods(fields(name, mut health))]` | `monster-name`, `monster-health`, `set-monster-health!` |
///
/// `name = "..."` in the attribute replaces `monster`, and `#[scheme(name = "...")]` renames one
/// function. Parameters are as in [`#[library]`](macro@library). A result of the type itself, also in
/// an `Option` or a `Result`, moves to Scheme as an [`Opaque`].
pub use schemite_macros::methods;

/// Converts a struct or an enum to plain data.
///
/// | Rust | Scheme |
/// | --- | --- |
/// | `Point { x: 1, max_y: 2 }` | `((x . 1) (max-y . 2))` |
/// | `Pair(1, 2)`, `Meters(1)` | `(1 2)`, `1` |
/// | `Shape::Empty`, `Shape::Circle(1)` | `empty`, `(circle 1)` |
/// | `Shape::Square { side: 1 }` | `(square (side . 1))` |
///
/// `#[scheme(name = "...")]` renames a field or a variant.
pub use schemite_macros::IntoScheme;

/// Converts from the data that [`IntoScheme`](derive@IntoScheme) gives.
///
/// Named fields may also come from a hashtable or a record, and a variant from a record whose type
/// has its name.
pub use schemite_macros::FromScheme;

#[doc(hidden)]
pub mod __private {
    pub use schemite_runtime as runtime;
    pub use schemite_stdlib as stdlib;
    #[cfg(feature = "eval")]
    pub use schemite_transpiler as transpiler;
}

#[cfg(feature = "eval")]
#[doc(hidden)]
#[macro_export]
macro_rules! __use_transpiler {
    () => {
        pub use $crate::__private::transpiler;
    };
}

#[cfg(not(feature = "eval"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __use_transpiler {
    () => {
        ::core::compile_error!(
            "this Scheme code uses `eval`: turn on the `eval` feature of schemite"
        );
        pub mod transpiler {
            pub fn install_evaluator<A, B, C>(_: A, _: B, _: C) {}
        }
    };
}

#[cfg(doctest)]
#[doc = include_str!("../../../docs/macros.md")]
#[doc = include_str!("../../../docs/embedding.md")]
mod manual {}
