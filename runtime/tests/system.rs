//! What the runtime takes from elsewhere: the command line, and the tables of Unicode.

use schemite_runtime::unicode::{self, category_name};

#[test]
#[cfg(unix)]
fn an_argument_that_is_not_utf8_is_refused() {
    use schemite_runtime::machine::Vm;
    use schemite_runtime::primitives::programs::{CommandLine, command_line};
    use std::os::unix::ffi::OsStringExt;

    // SAFETY: no Scheme code runs in this test, so there is no safepoint.
    let vm = unsafe { Vm::current() }.unwrap();
    let given = |words: [&[u8]; 2]| {
        let words = words.map(|word| OsStringExt::from_vec(word.to_vec()));
        vm.extension::<CommandLine>().0.replace(Some(words.to_vec()));
        command_line(vm).ok().map(schemite_runtime::printer::display)
    };
    assert_eq!(given([b"main", b"caf\xC3\xA9"]).unwrap(), "(main café)");
    assert_eq!(given([b"main", b"caf\xE9"]), None);
    assert_eq!(given([b"caf\xE9", b"word"]).unwrap(), "(caf\u{FFFD} word)");
}

#[test]
fn the_classes_of_every_character_agree_with_its_category() {
    for c in '\0'..=char::MAX {
        let category = category_name(c);
        let (upper, lower) = (unicode::is_upper_case(c), unicode::is_lower_case(c));
        let is_letter = category.starts_with('L') || category == "Nl";
        assert!(unicode::is_alphabetic(c) || !(is_letter || upper || lower), "{c:?}");
        assert!((upper || category != "Lu") && (lower || category != "Ll"), "{c:?}");
        assert!(!(upper && lower), "{c:?}");
        assert_eq!(unicode::is_numeric(c), category.starts_with('N'), "{c:?}");
        assert_eq!(unicode::digit_value(c).is_some(), category == "Nd", "{c:?}");
        // Unicode never takes the property away.
        assert!(unicode::is_alphabetic(c) || !c.is_alphabetic() || category == "Cn", "{c:?}");
        assert!(category != "Cn" || !unicode::is_alphabetic(c), "{c:?}");
    }
}
