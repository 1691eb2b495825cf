//! What a primitive's row tells the compiler: types, effects and meaning.
//!
//! The compiler trusts all of it, so a test holds each row against the primitive's behaviour.

use crate::hashtable::Hashtable;
use crate::heap::Kind;
use crate::number::is_number;
use crate::value::Value;

/// The facts about one primitive.
#[derive(Clone, Copy, Debug)]
pub struct Signature {
    /// What the arguments were, if a call returns. The last type stands for all further ones.
    pub arguments: &'static [Type],
    /// What a call returns.
    pub result: Type,
    /// What a call may do besides.
    pub effect: Effect,
    /// Whether a call takes constant time, or else heeds the machine's alarm itself. Compiled code
    /// heeds it after any other, so that a loop of slow calls cannot outlast a time limit.
    pub is_quick: bool,
    /// Whether `(f a b c)` is `(f (f a b) c)`.
    pub folds: bool,
    /// Its meaning, if the compiler has a use for that.
    pub intrinsic: Option<Intrinsic>,
}

impl Signature {
    /// For a primitive of which nothing can be assumed.
    pub const UNKNOWN: Signature = Signature::new(&[Type::Any], Type::Any, Effect::Writes);

    pub(crate) const fn new(arguments: &'static [Type], result: Type, effect: Effect) -> Signature {
        Signature { arguments, result, effect, is_quick: false, folds: false, intrinsic: None }
    }

    /// The type of the argument at `index`.
    pub fn argument(&self, index: usize) -> Type {
        self.arguments.get(index).or(self.arguments.last()).copied().unwrap_or(Type::Any)
    }
}

/// A set of values.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Type {
    /// Every value.
    Any,
    /// No value: the primitive always raises.
    Never,
    /// The unspecified value.
    Unspecified,
    /// Several values, or none.
    Values,
    /// `#t` and `#f`.
    Boolean,
    /// Characters.
    Char,
    /// Symbols.
    Symbol,
    /// Numbers.
    Number,
    /// Numbers with no imaginary part.
    Real,
    /// Inexact reals.
    Flonum,
    /// Fixnums and bignums.
    ExactInteger,
    /// Fixnums.
    Fixnum,
    /// Fixnums that are not negative.
    Index,
    /// Those up to [`Type::MAX_LENGTH`].
    Length,
    /// Those that fit in 32 bits.
    U32,
    /// Those that fit in a byte.
    Octet,
    /// The empty list.
    Null,
    /// Pairs.
    Pair,
    /// Proper lists.
    List,
    /// Strings.
    String,
    /// Vectors.
    Vector,
    /// Vectors that hold raw doubles.
    Doubles,
    /// Vectors that hold raw integers of 64 bits.
    Words,
    /// Bytevectors.
    Bytevector,
    /// Procedures.
    Procedure,
    /// Ports.
    Port,
    /// Hashtables.
    Hashtable,
    /// Record-type descriptors.
    RecordType,
}

impl Type {
    /// No memory holds a longer list or sequence.
    pub const MAX_LENGTH: i64 = 1 << 56;

    /// The least and the greatest value, if all are fixnums.
    pub fn bounds(self) -> Option<(i64, i64)> {
        match self {
            Type::Fixnum => Some((Value::FIXNUM_MIN, Value::FIXNUM_MAX)),
            Type::Index => Some((0, Value::FIXNUM_MAX)),
            Type::Length => Some((0, Type::MAX_LENGTH)),
            Type::U32 => Some((0, u32::MAX.into())),
            Type::Octet => Some((0, u8::MAX.into())),
            _ => None,
        }
    }

    /// Whether `value` is of this type.
    pub fn includes(self, value: Value) -> bool {
        match self {
            Type::Any => true,
            Type::Never => false,
            Type::Unspecified => value == Value::VOID,
            Type::Values => value.is(Kind::Values),
            Type::Boolean => value.as_boolean().is_some(),
            Type::Char => value.as_char().is_some(),
            Type::Symbol => value.is(Kind::Symbol),
            Type::Number => is_number(value),
            Type::Real => is_number(value) && !value.is(Kind::Complex),
            Type::Flonum => value.as_flonum().is_some(),
            Type::ExactInteger => value.is_fixnum() || value.is(Kind::Bignum),
            Type::Fixnum | Type::Index | Type::Length | Type::U32 | Type::Octet => {
                let within = |(n, (least, greatest))| (least..=greatest).contains(&n);
                value.as_fixnum().zip(self.bounds()).is_some_and(within)
            }
            Type::Null => value == Value::NULL,
            Type::Pair => value.as_pair().is_some(),
            Type::List => value.list_length().is_some(),
            Type::String => value.is(Kind::String),
            Type::Vector => value.is(Kind::Vector),
            Type::Doubles | Type::Words => value.is(Kind::RawVector),
            Type::Bytevector => value.is(Kind::Bytevector),
            Type::Procedure => value.as_procedure().is_some(),
            Type::Port => value.is(Kind::Port),
            Type::Hashtable => Hashtable::of(value).is_some(),
            Type::RecordType => value.as_record_type().is_some(),
        }
    }
}

/// What a call may do besides giving its result. Any of them may allocate.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Effect {
    /// It cannot raise and changes nothing, so it may be left out if its result is not used.
    Pure,
    /// It may raise. It changes nothing, and looks at nothing that can change.
    Checks,
    /// It may raise, and may look at what can change, but changes nothing.
    Reads,
    /// It may do anything but call Scheme.
    Writes,
}

/// The meaning of a primitive that the compiler treats specially. The argument types of the row
/// tell the kin apart: `+`, `fx+` and `fl+` are all [`Add`](Intrinsic::Add).
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
#[allow(missing_docs, reason = "most are named after their Scheme procedure")]
pub enum Intrinsic {
    /// Whether the argument is of this type.
    Is(Type),
    Eq,
    /// An equivalence that is `eq?` on symbols and immediates.
    Equivalent,
    /// A search of a list by such an equivalence.
    Member,
    /// Its first argument, after a check that the second is a procedure.
    Applying,
    Not,
    Void,
    Values,
    Apply,
    CallWithValues,
    Eval,

    Cons,
    ConsStar,
    List,
    Vector,
    Car,
    Cdr,
    Caar,
    Cadr,
    Cdar,
    Cddr,
    SetCar,
    SetCdr,
    /// A new sequence, of a length and perhaps with a fill.
    Make,
    /// The length of a sequence, one of its elements, and a change of one.
    Length,
    Ref,
    Set,
    /// A change of all the elements of a sequence, or of a range, to its second argument.
    Fill,
    /// Any other change of a sequence. Like those, it has changed nothing if it raises.
    Overwrite,
    /// A number in a bytevector, and a change of one. Unless the last argument is an order of
    /// bytes, that is the machine's, and the index is a multiple of the number's size.
    Load(Scalar),
    Store(Scalar),
    CharCode,
    CodeChar,

    MakeRecordType,
    MakeRecord,
    IsRecord,
    RecordRef,
    RecordSet,
    /// The same for a raw double in a record.
    DoubleRef,
    DoubleSet,

    FixnumWidth,
    LeastFixnum,
    GreatestFixnum,
    Compare(Relation),
    CompareToZero(Relation),
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    Max,
    Min,
    Abs,
    Floor,
    Ceiling,
    Truncate,
    Round,
    /// As `f64::sqrt`, so never complex.
    SquareRoot,
    /// One that may be exact or complex.
    PrincipalRoot,
    Inexact,
    Exact,
    Even,
    Odd,
    /// A function that takes each flonum to a flonum.
    KeepsFlonum,
    Quotient,
    Remainder,
    Div,
    /// `mod` or `modulo`, which agree if the divisor is positive.
    Modulo,
    And,
    Ior,
    Xor,
    Complement,
    /// The bits of an integer from one place up to another, and whether one bit is set.
    BitField,
    BitIsSet,
    /// A shift to the left, or to the right if the count is negative.
    Shift,
    ShiftLeft,
    ShiftRight,
}

/// A machine's type of number.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
#[allow(missing_docs)]
pub enum Scalar {
    U16,
    S16,
    U32,
    S32,
    U64,
    S64,
    Single,
    Double,
}

/// How two numbers or characters may be ordered.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
#[allow(missing_docs)]
pub enum Relation {
    Equal,
    Less,
    Greater,
    AtMost,
    AtLeast,
}

impl Relation {
    /// Whether `a` is in this relation to `b`.
    pub fn holds<T: PartialOrd>(self, a: T, b: T) -> bool {
        match self {
            Relation::Equal => a == b,
            Relation::Less => a < b,
            Relation::Greater => a > b,
            Relation::AtMost => a <= b,
            Relation::AtLeast => a >= b,
        }
    }
}
