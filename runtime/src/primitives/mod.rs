//! The procedures written in Rust: all that is first-order, and the operators on the stack.
//!
//! The standard library imports them as `(schemite primitives)`. A name that starts with `%` is
//! for that library alone, but must be as safe as any other whatever it is given.

#[macro_use]
#[allow(unsafe_code)]
mod table;
#[expect(dead_code, reason = "its table is no part of `all`")]
pub mod raw_records;
pub mod raw_vectors;
mod signature;

pub use signature::{Effect, Intrinsic, Relation, Scalar, Signature, Type};
pub use table::{Case, Outcome, Primitive, Returns, Success};

macro_rules! groups {
    ($($(#[$attribute:meta])? $group:ident,)*) => {
        $($(#[$attribute])? pub mod $group;)*

        /// Every primitive.
        pub fn all() -> impl Iterator<Item = &'static Primitive> {
            [$($group::TABLE),*].into_iter().flatten().copied()
        }
    };
}

groups! {
    arithmetic,
    bitwise,
    bytevector_integers,
    bytevector_numbers,
    bytevector_text,
    bytevectors,
    calendar,
    characters,
    conditions,
    #[allow(unsafe_code)]
    control,
    custom_ports,
    dialects,
    exceptions,
    file_system,
    files,
    fixnum_bits,
    fixnums,
    flonums,
    guardians,
    hashtables,
    integer_maps,
    lists,
    memory_ports,
    number_order,
    number_theory,
    number_types,
    objects,
    pairs,
    port_input,
    port_output,
    ports,
    process,
    programs,
    r7rs_ports,
    ranges,
    records,
    strings,
    syntax,
    system,
    templates,
    transcendental,
    transcoders,
    traversal,
    unicode,
    variables,
    vectors,
}
