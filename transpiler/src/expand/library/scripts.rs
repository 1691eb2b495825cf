//! The procedure that a script has called with its command line.

use super::Libraries;
use crate::Diagnostics;
use crate::expand::classic::{definition, each_part, identifier};
use schemite_runtime::syntax::{Position, Syntax};

const MAIN: &str = "main";

/// The name `main`, if `forms` define it, and those that are not definitions never use it.
pub fn uncalled_main(forms: &[Syntax]) -> Option<String> {
    let (mut is_defined, mut is_used) = (false, false);
    for form in forms {
        match definition(form) {
            Some((name, _)) => is_defined |= **name == *MAIN,
            None => each_part(form, |part| {
                is_used |= part.as_identifier().is_some_and(|word| *word.name == *MAIN)
            }),
        }
    }
    (is_defined && !is_used).then(|| MAIN.to_owned())
}

impl Libraries {
    /// A form that calls the program's procedure `name`, and exits with its result.
    pub(super) fn call_of_entry_point(&self, name: &str) -> Result<Syntax, Diagnostics> {
        let nowhere = Position::default();
        let caller = self.built_in_word("(schemite internal scripts)", "run-script", nowhere)?;
        Ok(Syntax::list(vec![caller, identifier(name, nowhere)], None, nowhere))
    }
}
