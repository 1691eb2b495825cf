//! The expressions of kernels. None has an effect, though some raise.

use super::Kernel;

/// The variables that an expression may use. Each is an integer or a flonum, at least at first.
#[derive(Clone, Default)]
pub struct Names {
    pub integers: Vec<String>,
    pub flonums: Vec<String>,
    /// Those that are indices of every vector.
    pub indices: Vec<String>,
}

const SMALL: &str = "0 0 1 1 2 3 5 7 -1 -2 -9 255 1000";
const EDGES: &str = "2147483647 4294967295 4294967296 9007199254740993 576460752303423488 \
    1152921504606846975 1152921504606846976 -1152921504606846976 -1152921504606846977 \
    4611686018427387904 9223372036854775807 9223372036854775808 -9223372036854775808 \
    18446744073709551615 6364136223846793005 #x9E3779B97F4A7C15";
const FLONUMS: &str = "0.0 -0.0 1.0 -1.0 0.5 2.5 -3.75 100.0 1e-50 1e100 1e308 +inf.0 +nan.0";

/// In a template, `I` stands for an integer, `F` for a flonum, `N` for either, `W` for an integer
/// that is about to be masked, `B` for a test and `X` for an index. `S` and `E` are small and large
/// literals. Unless it is masked, a product has a literal factor, so numbers grow slowly.
const INTEGERS: &[&str] = &[
    "(+ I I)",
    "(+ I S)",
    "(- I I)",
    "(- I)",
    "(* I S)",
    "(* I E)",
    "(abs I)",
    "(max I I)",
    "(min I S)",
    "(div I 4)",
    "(div I 7)",
    "(mod I 8)",
    "(mod I 1000003)",
    "(quotient I 2)",
    "(remainder I 10)",
    "(modulo I (nonzero S))",
    "(mod I (+ 1 (abs I)))",
    "(mod (* I I) 1000000000039)",
    "(quotient I I)",
    "(bitwise-and W #xFF)",
    "(bitwise-and W #xFFFFFFFF)",
    "(bitwise-and #xFFFFFFFFFFFFFFFF W)",
    "(mod W 4294967296)",
    "(modulo W (expt 2 64))",
    "(remainder W 4294967296)",
    "(bitwise-and I I)",
    "(bitwise-ior I I)",
    "(bitwise-xor I I)",
    "(bitwise-not I)",
    "(bitwise-arithmetic-shift-right I 3)",
    "(bitwise-arithmetic-shift-right (* I I) 40)",
    "(bitwise-arithmetic-shift-left I 35)",
    "(bitwise-arithmetic-shift I (- X 3))",
    "(bitwise-arithmetic-shift I (- X))",
    "(bitwise-bit-field I X 9)",
    "(bitwise-bit-field I 2 64)",
    "(fx+ I S)",
    "(fx* I I)",
    "(fxand I 1023)",
    "(fxarithmetic-shift-left I X)",
    "(expt X 3)",
    "(vector-ref v X)",
    "(vector-ref v X)",
    "(vector-ref w X)",
    "(vector-ref words X)",
    "(bytevector-u8-ref bytes X)",
    "(bytevector-u64-ref bytes X (endianness big))",
    "(bytevector-s16-native-ref bytes (* 2 X))",
    "(TALLY r)",
    "GLOBAL",
    "STATE",
    "(if B I I)",
    "(case X ((0 3) I) ((1) S) (else I))",
    "(exact (floor (bounded F)))",
    "(let ((wide (* I E))) (bitwise-and (+ wide wide) #xFFFFFFFFFFFF))",
];
const MASKED: &[&str] = &[
    "I",
    "(+ W W)",
    "(* W W)",
    "(* W E)",
    "(- W W)",
    "(bitwise-xor W W)",
    "(bitwise-ior W W)",
    "(bitwise-not W)",
    "(bitwise-arithmetic-shift-left W 29)",
    "(bitwise-arithmetic-shift W (* 9 X))",
    "(bitwise-arithmetic-shift W (- X 2))",
    "(if B W W)",
];
const FLONUM_TERMS: &[&str] = &[
    "(+ F F)",
    "(- F F)",
    "(* F F)",
    "(/ F F)",
    "(- F)",
    "(abs F)",
    "(+ N F)",
    "(+ F N)",
    "(- F N)",
    "(inexact N)",
    "(inexact (/ S (+ X 1)))",
    "(+ (/ S (+ X 1)) F)",
    "(- F (/ (* S S) 2))",
    "(sqrt (abs F))",
    "(unsigned-zero (floor F))",
    "(fl+ F F)",
    "(fl* F F)",
    "(flmax (finite F) 0.25)",
    "(vector-ref f X)",
    "(vector-ref f X)",
    "(LEVEL r)",
    "(if B F F)",
];
const NUMBERS: &[&str] =
    &["I", "S", "F", "(* X F)", "(+ N N)", "(* N S)", "(if B N N)", "(vector-ref m X)"];
const TESTS: &[&str] = &[
    "(< I I)",
    "(<= I S)",
    "(= I I)",
    "(>= I E)",
    "(< S I E)",
    "(zero? I)",
    "(even? I)",
    "(negative? N)",
    "(< F F)",
    "(= F F)",
    "(>= N S)",
    "(eqv? I S)",
    "(bitwise-bit-set? I X)",
    "(not B)",
    "(and B B)",
    "(or B B)",
];

impl Kernel<'_> {
    /// `template` with a term for each letter that stands for one, nested at most `depth` deep.
    pub fn fill(&mut self, template: &str, names: &Names, depth: usize) -> String {
        let mut text = String::new();
        for word in template.split_inclusive([' ', '(', ')']) {
            let (stem, end) = word.split_at(word.trim_end_matches([' ', '(', ')']).len());
            text += &match stem {
                "I" | "F" | "N" | "W" | "B" | "X" | "S" | "E" => self.term(stem, names, depth),
                "GLOBAL" | "STATE" | "TALLY" | "LEVEL" | "TALLY-SET!" | "LEVEL-SET!" => {
                    self.own(&stem.to_lowercase())
                }
                _ => stem.to_owned(),
            };
            text += end;
        }
        text
    }

    fn term(&mut self, letter: &str, names: &Names, depth: usize) -> String {
        let dice = &mut *self.dice;
        let is_leaf = depth == 0 || dice.one_in(4);
        let all = match letter {
            "X" => &names.indices,
            "F" => &names.flonums,
            _ => &names.integers,
        };
        let variable = dice.pick_any(all.iter().cloned()).filter(|_| !dice.one_in(4));
        let templates = match letter {
            "S" => return dice.word(SMALL).into(),
            "E" => return dice.word(EDGES).into(),
            "X" if let Some(index) = variable => return index,
            "X" if is_leaf => return dice.below(super::LENGTH).to_string(),
            "X" => &["(mod I 6)", "(mod I 6)", "(mod I 6)", "(bitwise-and I 3)", "(mod I 7)"],
            "I" | "W" | "N" if is_leaf && let Some(name) = variable => return name,
            "I" | "W" | "N" if is_leaf => {
                if dice.one_in(6) {
                    &["E"][..]
                } else {
                    &["S"]
                }
            }
            "F" if is_leaf => return variable.unwrap_or_else(|| dice.word(FLONUMS).into()),
            "B" if is_leaf => &TESTS[..6],
            "I" => INTEGERS,
            "W" => MASKED,
            "F" => FLONUM_TERMS,
            "N" => NUMBERS,
            _ => TESTS,
        };
        let template = dice.pick(templates);
        self.fill(template, names, depth.saturating_sub(1))
    }
}
