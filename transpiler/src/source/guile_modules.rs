//! A Guile module is a `define-module` form and all that follows it. Here it becomes one form.

use super::keyword_form;
use schemite_runtime::syntax::{Datum, Identifier, Position, Syntax};

/// The head of `(MODULE name form ...)`. No text is read as this name.
pub const MODULE: &str = "\0module";

fn module_name(form: &Syntax) -> Option<&Syntax> {
    let ("define-module", [name, ..]) = keyword_form(form)? else { return None };
    name.as_list().map(|_| name)
}

/// The one form of a module. Racket's are declared in the same way.
pub fn module(name: Syntax, body: Vec<Syntax>, position: Position) -> Syntax {
    let head = Syntax::new(Datum::Identifier(Identifier::new(MODULE)), position);
    Syntax::list([vec![head, name], body].concat(), None, position)
}

/// `forms` with those of each module gathered. Any that come before the first go with it.
pub fn gathered(mut forms: Vec<Syntax>) -> Vec<Syntax> {
    let starts = forms.iter().enumerate().filter_map(|(at, form)| Some((at, module_name(form)?)));
    let starts = Vec::from_iter(starts.map(|(at, name)| (at, name.clone())));
    let mut modules = Vec::new();
    for (index, (start, name)) in starts.into_iter().enumerate().rev() {
        let position = forms[start].position();
        let body = forms.split_off(if index == 0 { 0 } else { start });
        modules.push(module(name, body, position));
    }
    forms.extend(modules.into_iter().rev());
    forms
}

/// The forms of a module that has been [`gathered`].
pub fn body(module: &Syntax) -> Option<&[Syntax]> {
    let (MODULE, [_, body @ ..]) = keyword_form(module)? else { return None };
    Some(body)
}
