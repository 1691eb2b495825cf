//! The items by which plain functions name record types and their fields.

use super::item::Item;
use super::module::Context;
use super::names::{self, Namer};
use crate::collections::Map;
use crate::compile::records::{RecordType, RecordTypes};
use crate::compile::summaries::Summaries;
use crate::ir::Global;

/// The types and traits that are in scope in generated code.
const TAKEN: &str = "Bounce Boxable Context Entry Extent Field Leave Plain RawField Real Record RecordType Self \
    Shared Slice Sp State Unboxed Value Vector Vm";

/// A name for each record type, which depends only on its own library.
pub fn markers(summaries: &Summaries, records: &RecordTypes) -> Map<Global, String> {
    let mut markers = Map::default();
    for (id, summary) in summaries.all() {
        let mut taken = crate::collections::Set::from_iter(TAKEN.split(' ').map(String::from));
        for global in summary.globals(id) {
            let Some(RecordType { name, .. }) = records.find(&global) else { continue };
            let name = names::camel_case(name);
            let mut candidates =
                std::iter::once(name.clone()).chain((2..).map(|n| format!("{name}{n}")));
            markers.extend(candidates.find(|it| taken.insert(it.clone())).map(|it| (global, it)));
        }
    }
    markers
}

/// The constant for each field, and then for each raw double.
pub fn field_names(record_type: &RecordType) -> Vec<String> {
    let (mut namer, none) = (Namer::default(), Namer::default());
    record_type
        .fields
        .iter()
        .chain(&record_type.doubles)
        .map(|name| names::code_name(&namer.fresh(name, &none)))
        .collect()
}

pub fn items(context: &mut Context) -> Vec<Item> {
    let emitter = context.emitter;
    // Any importer may name one, if the library is compiled for them all.
    let is_whole =
        emitter.is_open && !context.library.built_in && emitter.options.makes_plain_functions();
    let mut items = Vec::new();
    for global in emitter.summaries.of_library(context.library).globals(context.library) {
        let Some(record_type) = emitter.records.find(&global) else { continue };
        if !is_whole && !emitter.named_records.contains(&global) {
            continue;
        }
        let (marker, descriptor) = (&emitter.markers[&global], context.variable(&global));
        let count = record_type.fields.len();
        let fields = field_names(record_type).into_iter().enumerate().map(|(index, name)| {
            // A header comes before the doubles.
            let (kind, word) =
                if index < count { ("Field", index) } else { ("RawField", index + 1) };
            constant(&name, kind, &word.to_string())
        });
        let constants = constant("TYPE", "RecordType", &descriptor) + &String::from_iter(fields);
        let text = format!("enum {marker} {{}} impl {marker} {{ {constants} }}");
        let attributes = "#[derive(Clone, Copy)] ";
        items.push(Item { attributes, ..Item::copied(marker, text).public() });
    }
    items
}

fn constant(name: &str, kind: &str, argument: &str) -> String {
    format!("pub const {name}: rt::{kind}<Self> = unsafe {{ rt::{kind}::new({argument}) }};")
}
