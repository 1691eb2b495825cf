//! Adds an entry for each export that has none, and for each record type that those involve.

use super::Typed;
use super::choose::{Choice, Chooser, Habits};
use super::entry::{Entry, Function, Item, Parameter, Passing, RECEIVER, Subject, escaped};
use super::forms::Form;
use super::literal::literal;
use super::names::{bare, camel_case, fresh, parameter_names};
use super::types::Type;
use crate::collections::Map;
use crate::compile::emit::Export;
use crate::compile::emit::spelling::{distinct_names, rust_name};
use crate::infer::{Callee, Kinds, Need, RecordId, Role, Shape, Uses};
use std::cell::RefCell;
use std::collections::BTreeSet;

/// The methods that every struct has from its traits, or may have.
const OWN_METHODS: [&str; 8] =
    ["as_ref", "clone", "deref", "eq", "fmt", "from", "from_error", "into"];

/// If so many exports give procedures with the same number of parameters, and that number is at
/// least as great, the library combines such procedures.
const COMBINED: usize = 3;

/// A section while entries are added to it.
struct Draft<'t, 'a, 'l> {
    typed: &'t Typed<'a, 'l>,
    index: usize,
    habits: &'t Habits,
    /// The struct for each record type that has an entry in any section, unless it is hidden.
    elsewhere: Map<RecordId, Option<String>>,
    /// The same for this section, and for the types that have been thought of for it.
    structs: RefCell<Map<RecordId, Option<String>>>,
    /// The names that are taken in the module, and among the methods of each struct.
    taken: BTreeSet<String>,
    methods: BTreeSet<(RecordId, String)>,
    /// The record types that an export has to do with, though its signature may not say so.
    involved: BTreeSet<RecordId>,
}

impl Typed<'_, '_> {
    pub(super) fn propose(&mut self) {
        for index in 0..self.sections.len() {
            let habits = self.habits(index);
            let entries = Draft::new(self, index, &habits).entries();
            self.sections[index].entries.extend(entries);
        }
    }

    fn habits(&self, index: usize) -> Habits {
        let (mut habits, mut arities) = (Habits::default(), Map::<usize, usize>::default());
        for value in self.libraries[index].exports.iter().map(|it| self.value(index, it.export)) {
            let Some(Callee::Lambda(lambda)) = value.callee else { continue };
            for result in lambda.clauses.iter().map(|clause| self.inference.result(clause)) {
                habits.gives_vectors |= result.kinds.meets(Kinds::VECTOR);
                if let Some(Callee::Lambda(given)) = result.callee {
                    let arity = given.clauses.first().map_or(0, |it| it.parameters.len());
                    *arities.entry(arity).or_default() += 1;
                }
            }
        }
        arities.retain(|arity, count| *arity >= COMBINED && *count >= COMBINED);
        Habits { combined_arities: arities.into_keys().collect(), ..habits }
    }
}

impl<'t, 'a, 'l> Draft<'t, 'a, 'l> {
    fn new(typed: &'t Typed<'a, 'l>, index: usize, habits: &'t Habits) -> Self {
        let structs_of = |index| {
            typed.record_entries(index).map(|(id, entry)| match &entry.item {
                Item::Struct { name, .. } => (id, Some(name.clone())),
                _ => (id, None),
            })
        };
        let mut methods = BTreeSet::new();
        for (index, section) in typed.sections.iter().enumerate() {
            let structs = typed.structs(index);
            methods.extend(section.entries.iter().filter_map(|entry| match &entry.item {
                Item::Function(it) => Some((*structs.get(it.owner.as_ref()?)?, it.name.clone())),
                _ => None,
            }));
        }
        let declared = typed.libraries[index].exports.iter().filter_map(|it| it.signature.as_ref());
        let named =
            typed.sections[index].entries.iter().filter_map(|entry| entry.item.name_in_module());
        Draft {
            typed,
            index,
            habits,
            elsewhere: (0..typed.sections.len()).rev().flat_map(structs_of).collect(),
            structs: RefCell::new(structs_of(index).collect()),
            taken: declared.map(|it| &*it.name).chain(named).map(str::to_owned).collect(),
            methods,
            involved: BTreeSet::new(),
        }
    }

    fn entries(mut self) -> Vec<Entry> {
        let (typed, index) = (self.typed, self.index);
        let has_entry = |subject: &Subject| {
            typed.sections[index].entries.iter().any(|it| it.subject == *subject)
        };
        let subject = |export: &Export| Subject::Export(escaped(&export.name));
        let new = typed.libraries[index].exports.iter();
        let new = new.filter(|it| it.signature.is_none() && !has_entry(&subject(it.export)));
        let new = Vec::from_iter(new.map(|it| it.export));

        let mut proposed = Vec::from_iter(new.iter().map(|export| self.items(export)));
        self.name_items(&new, &mut proposed);
        let structs = self.structs.take();
        let mentions = |name: &str| proposed.iter().flatten().any(|item| item.mentions(name));
        let records = typed.inference.code.records.all().filter_map(|id| {
            let name = structs
                .get(&id)?
                .clone()
                .filter(|name| self.involved.contains(&id) || mentions(name))?;
            let item = Item::Struct { name, is_error: typed.inference.is_raised(id) };
            Some(Entry::new(typed.subject_of(index, id), item)).filter(|it| !has_entry(&it.subject))
        });
        let mut entries = Vec::from_iter(records);
        for (export, items) in new.iter().zip(proposed) {
            entries.extend(items.into_iter().map(|item| Entry::new(subject(export), item)));
        }
        entries
    }

    /// Puts the names of the exports before those that the items have so far, which are suffixes.
    fn name_items(&mut self, exports: &[&Export], items: &mut [Vec<Item>]) {
        let is_method =
            |items: &[Item]| matches!(items, [Item::Function(Function { owner: Some(_), .. }), ..]);
        let mut free =
            Vec::from_iter(exports.iter().zip(items).filter(|(_, items)| !is_method(items)));
        let stems = Vec::from_iter(free.iter().map(|(export, _)| &*export.name));
        let stems = distinct_names(&stems, self.taken.clone());
        self.taken.extend(stems.iter().cloned());
        for ((_, items), stem) in free.iter_mut().zip(stems) {
            for item in items.iter_mut() {
                match item {
                    Item::Function(function) if function.name.is_empty() => {
                        function.name = stem.clone()
                    }
                    Item::Function(Function { name, .. }) => {
                        *name =
                            fresh(format!("{}{name}", stem.trim_end_matches('_')), &mut self.taken);
                    }
                    Item::Constant(name, _) | Item::Parameter(name, _) => {
                        let is_taken = |name: &str| {
                            self.structs.borrow().values().flatten().any(|it| it == name)
                        };
                        let capitals = stem.to_uppercase()
                            + if is_taken(&stem.to_uppercase()) { "_" } else { "" };
                        *name = fresh(capitals, &mut self.taken);
                    }
                    Item::Hidden | Item::Struct { .. } => {}
                }
            }
        }
    }

    fn struct_name(&self, id: RecordId) -> Option<String> {
        let records = &self.typed.inference.code.records;
        let subject = self.typed.subject_of(self.index, id);
        let mut structs = self.structs.borrow_mut();
        if !structs.contains_key(&id) {
            let mut taken = self.taken.clone();
            taken.extend(structs.values().flatten().cloned());
            let name = self
                .elsewhere
                .get(&id)
                .cloned()
                .unwrap_or_else(|| Some(camel_case(&records[id].name)));
            // Of two types of one name in one library, the file can speak only of the first.
            let is_nameable = self.typed.record(self.index, &subject) == Some(id);
            structs.insert(id, name.filter(|_| is_nameable).map(|name| fresh(name, &mut taken)));
        }
        structs[&id].clone()
    }

    fn with_chooser<R>(&self, name: &str, job: impl FnOnce(&Chooser<'a, '_>) -> R) -> R {
        let record = |name: &str| {
            self.structs
                .borrow()
                .iter()
                .find(|(_, it)| it.as_deref() == Some(name))
                .map(|(id, _)| *id)
        };
        let (inference, habits) = (self.typed.inference, self.habits);
        job(&Chooser {
            inference,
            habits,
            struct_name: &|id| self.struct_name(id),
            record: &record,
            name,
        })
    }

    fn items(&mut self, export: &Export) -> Vec<Item> {
        let value = self.typed.value(self.index, export);
        let of_value =
            |shape: &Shape<'a>| self.with_chooser("", |chooser| chooser.value(shape, false));
        let getter = |name: &str, result| {
            Item::Function(Function {
                owner: None,
                name: name.into(),
                parameters: Vec::new(),
                result,
                is_getter: true,
            })
        };
        if let (Some(Callee::Parameter(first)), Kinds::PROCEDURE) = (&value.callee, value.kinds) {
            let content = if first.meets(Kinds::FALSE) { Kinds::UNKNOWN } else { *first };
            return vec![Item::Parameter(String::new(), of_value(&content.into()))];
        }
        let mut forms = self.typed.forms(export, &value);
        if forms.is_empty() {
            let is_predicate =
                export.name.ends_with('?') && value.kinds.meets(Kinds::PROCEDURE | Kinds::UNKNOWN);
            if !is_predicate && value.kinds != Kinds::PROCEDURE {
                let result = of_value(&value);
                let borrowed = if result.name() == Some("String") {
                    Type::named("str").shared()
                } else {
                    result.clone()
                };
                let constant =
                    export.variable.as_ref().and_then(|it| self.typed.inference.code.literal(it));
                let is_literal =
                    constant.is_some_and(|constant| literal(constant, &borrowed).is_some());
                return vec![if is_literal {
                    Item::Constant(String::new(), borrowed)
                } else {
                    getter("", result)
                }];
            }
            let names = vec![if is_predicate { "object" } else { "arguments" }.to_owned()];
            forms.push(Form {
                names,
                needs: vec![Need::default()],
                has_rest: !is_predicate,
                role: None,
            });
        }
        let is_combined = |form: &Form| {
            self.habits.combined_arities.contains(&form.needs.len())
                && form.needs.iter().any(|need| need.whole.kinds == Kinds::PROCEDURE)
        };
        let itself =
            forms.iter().any(is_combined).then(|| getter("_procedure", Type::named("Value")));
        let mut functions = self.functions(export, &value, &mut forms);
        self.make_methods(export, &forms[0], &mut functions);
        functions.into_iter().map(Item::Function).chain(itself).collect()
    }

    /// A function for each of the `forms`, with a suffix for its name.
    fn functions(&self, export: &Export, value: &Shape<'a>, forms: &mut [Form]) -> Vec<Function> {
        forms.sort_by_key(|form| (form.needs.len() - usize::from(form.has_rest), form.has_rest));
        let mut functions = Vec::<Function>::new();
        for form in &*forms {
            let mut add = |needs: &[Need], has_rest| {
                let Choice { parameters, result } =
                    self.with_chooser(&export.name, |it| it.call(value, needs, has_rest));
                let named = parameter_names(form.names.iter().map(String::as_str))
                    .into_iter()
                    .zip(parameters);
                let parameters = named
                    .map(|(name, (declared, passing))| Parameter::new(name, declared, passing));
                let parameters = Vec::from_iter(parameters);
                let name = functions.first().map_or(String::new(), |first| {
                    let is_new =
                        |it: &&Parameter| first.parameters.iter().all(|old| old.name != it.name);
                    match parameters.iter().rfind(is_new).filter(|_| !has_rest) {
                        Some(new) => format!("_with_{}", new.name.trim_matches('_')),
                        None => "_with".to_owned(),
                    }
                });
                functions.push(Function {
                    owner: None,
                    name,
                    parameters,
                    result,
                    is_getter: false,
                });
            };
            if let (true, Some((rest, required))) = (form.has_rest, form.needs.split_last()) {
                if rest.item.kinds == Kinds::BYTES && rest.whole.uses.has(Uses::WALKED) {
                    // What takes any number of bytevectors is nearly always given one.
                    add(&[required, &[rest.item.into()]].concat(), false);
                } else if forms.len() == 1 && is_optional(rest, required.is_empty()) {
                    add(required, false);
                }
            }
            add(&form.needs, form.has_rest);
        }
        functions
    }

    /// Gives the `functions` of `export` to a struct, if they are its constructor or reach a field.
    fn make_methods(&mut self, export: &Export, form: &Form, functions: &mut [Function]) {
        let records = &self.typed.inference.code.records;
        let made = self.with_chooser("", |it| (it.record)(functions[0].result.name()?));
        let is_named_for = |id: RecordId| {
            rust_name(&export.name) == rust_name(&format!("make-{}", bare(&records[id].name)))
        };
        let (id, name) = match &form.role {
            Some(Role::Constructor(id, _)) => (*id, "new".to_owned()),
            Some(Role::Accessor(id, field)) => (*id, rust_name(field)),
            Some(Role::Mutator(id, field)) => {
                (*id, format!("set_{}", rust_name(field).trim_matches('_')))
            }
            Some(Role::Predicate(id)) => {
                self.involved.extend(self.struct_name(*id).map(|_| id));
                return;
            }
            None if let Some(id) = made.filter(|&id| is_named_for(id)) => (id, "new".to_owned()),
            None => return,
        };
        let Some(owner) = self.struct_name(id) else { return };
        let first = &mut functions[0];
        match &form.role {
            Some(Role::Constructor(_, fields)) => {
                let given = fields
                    .iter()
                    .zip(&form.names)
                    .map(|(field, name)| field.as_deref().unwrap_or(name));
                let names = parameter_names(given);
                first.parameters.iter_mut().zip(names).for_each(|(it, name)| it.name = name);
            }
            Some(_) => {
                first.parameters[0] =
                    Parameter::new("record".into(), Type::named(&owner).shared(), Passing::Plainly)
            }
            None => {}
        }
        let names =
            Vec::from_iter(functions.iter().map(|function| (id, name.clone() + &function.name)));
        if OWN_METHODS.contains(&&*name) || names.iter().any(|name| self.methods.contains(name)) {
            return;
        }
        self.methods.extend(names.iter().cloned());
        for (function, (_, name)) in functions.iter_mut().zip(names) {
            (function.owner, function.name) = (Some(owner.clone()), name);
            if let Some(Role::Accessor(..) | Role::Mutator(..)) = form.role {
                function.parameters[0].name = RECEIVER.to_owned();
            }
        }
    }
}

/// Whether a `rest` parameter holds options, rather than what the procedure is mainly given.
fn is_optional(rest: &Need, is_alone: bool) -> bool {
    match rest.whole.uses {
        uses if uses.has(Uses::WALKED) => !is_alone && rest.item.kinds.meets(Kinds::UNKNOWN),
        uses => !is_alone || uses.has(Uses::TESTED),
    }
}
