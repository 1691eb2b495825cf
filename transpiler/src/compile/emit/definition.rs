//! The Rust items for one top-level definition: its functions and their tables.

use super::entry;
use super::item::{Item, commas, quoted};
use super::module::{Context, comment};
use super::names::{self, Namer};
use super::statement::Body;
use crate::compile::explain;
use crate::ir::cfg::{Definition, Environment, Procedure};
use crate::ir::lir::{self, Function, Kind};
use crate::ir::plain;

/// The most return points in one table. LLVM takes each function that uses a table to refer to all
/// the functions in it, so one table would take time in the square of its length.
const TABLE_LENGTH: usize = 32;

/// What the functions of one definition share.
pub struct Shared<'a> {
    pub definition: &'a Definition,
    /// The plain function that the entry of the outermost procedure tries.
    pub plain: Option<&'a plain::Function>,
    /// The stem of each procedure.
    pub stems: Vec<String>,
    pub variables: Vec<String>,
    return_points: Vec<String>,
}

impl Shared<'_> {
    /// Adds a return point, and gives its place.
    pub fn add_return_point(&mut self, point: String) -> String {
        let table = self.return_table(self.return_points.len() / TABLE_LENGTH);
        let index = self.return_points.len() % TABLE_LENGTH;
        self.return_points.push(point);
        format!("{table}[{index}]")
    }

    fn return_table(&self, index: usize) -> String {
        let suffix = if index == 0 { String::new() } else { format!("_{}", index + 1) };
        names::code_name(&format!("{}__returns{suffix}", self.stems[0]))
    }
}

pub fn items(
    context: &mut Context,
    stem: &str,
    lir::Definition { outline: definition, procedures }: &lir::Definition,
) -> Vec<Item> {
    let (mut namer, none) = (Namer::default(), Namer::default());
    let inner = definition.procedures[1..].iter().map(|procedure| {
        format!("{stem}__in_{}", namer.fresh(procedure.name.as_deref().unwrap_or("lambda"), &none))
    });
    let stems = std::iter::once(stem.to_owned()).chain(inner).collect();
    let (mut namer, globals) = (Namer::default(), context.own_stems());
    let variables = definition
        .names
        .iter()
        .map(|name| namer.fresh(name.as_deref().unwrap_or("t"), &globals.namer));
    let (emitter, global) = (context.emitter, definition.global.as_ref());
    let plain = global.and_then(|global| emitter.plain.functions.get(global));
    let obstacle = global.and_then(|global| emitter.plain.obstacles.get(global));
    let excuse = obstacle
        .map(|it| comment(&format!("not plain, since {}", explain::reason(emitter.program, it))));
    let mut shared = Shared {
        definition,
        plain: plain.filter(|it| !it.is_slight),
        stems,
        variables: variables.collect(),
        return_points: Vec::new(),
    };

    let mut items = Vec::new();
    for (index, (procedure, lir::Procedure { clauses })) in
        definition.procedures.iter().zip(procedures).enumerate()
    {
        let stem = shared.stems[index].clone();
        let is_public = index == 0;
        if procedure.escapes || matches!(procedure.environment, Environment::Closure(_)) {
            let name = names::code_name(&stem);
            let code = code(procedure, &stem);
            let text = format!("static {name}: rt::Code = {code};");
            items.push(Item { is_public, ..Item::linked(name, text) });
        }
        for (number, lir::Clause { functions }) in clauses.iter().enumerate() {
            let entry = names::clause_name(&stem, number, clauses.len());
            let plain = plain.filter(|_| index == 0);
            let tried = shared.plain.filter(|_| index == 0);
            let named = functions.iter().zip(0..).map(|(function, n)| {
                (function, function_name(&entry, function, n, tried.is_some()))
            });
            let named: Vec<(&Function, String)> = named.collect();
            let labelled =
                named.iter().filter(|(function, _)| !matches!(function.kind, Kind::Direct));
            let functions = labelled.map(|named| (named.0.label, named.clone())).collect();
            let heading = context.heading(procedure);
            let excuse = excuse.clone().filter(|_| index == 0 && heading.is_some());
            let first = items.len();
            items.extend(tried.map(|it| entry::entry(context, &stem, it, &named[0].1)));
            for (function, name) in named.iter().filter(|(function, _)| !function.is_idle()) {
                let text = Body::function(context, &mut shared, &functions, function, name);
                items.push(Item { is_cold: function.is_cold, ..Item::linked(name, text) });
            }
            let resumable = plain.filter(|it| !it.checkpoints.is_empty());
            items.extend(resumable.map(|it| entry::checkpoints(context, &stem, it, &named)));
            items[first].comments = heading.into_iter().chain(excuse).collect();
            items[first].is_public = is_public;
        }
    }
    // A table goes with most of the functions.
    let is_cold = items.iter().filter(|item| item.is_cold).count() > items.len() / 2;
    for (index, points) in shared.return_points.chunks(TABLE_LENGTH).enumerate() {
        let (table, count, points) = (shared.return_table(index), points.len(), commas(points));
        let text = format!("static {table}: [rt::ReturnPoint; {count}] = [{points}];");
        items.push(Item { is_cold, ..Item::linked(table, text) });
    }
    items
}

fn function_name(entry: &str, function: &Function, position: usize, tries_plain: bool) -> String {
    match &function.kind {
        Kind::Entry if tries_plain => format!("{entry}{}", names::GENERAL),
        Kind::Entry => entry.to_owned(),
        Kind::Direct => format!("{entry}{}", names::DIRECT),
        _ if function.is_idle() => "rt::return_void".into(),
        Kind::ReturnPoint(_) => format!("{entry}__{position}"),
        Kind::Resumption(..) => format!("{entry}__{position}_resume"),
        Kind::Label(name) => {
            format!("{entry}__{position}_{}", names::snake_case(name.as_deref().unwrap_or("join")))
        }
    }
}

fn code(procedure: &Procedure, stem: &str) -> String {
    let itself = names::code_name(stem);
    let name = quoted(procedure.name.as_deref().unwrap_or(""));
    let captured = match &procedure.environment {
        Environment::Closure(captured) => captured.len(),
        _ => 0,
    };
    let entry = |clause| names::clause_name(stem, clause, procedure.clauses.len());
    if let [(arity, _)] = &procedure.clauses[..]
        && !arity.has_rest
    {
        let (required, entry) = (arity.required, entry(0));
        return format!("rt::Code::fixed(&{itself}, {name}, {captured}, {required}, {entry})");
    }
    let clauses = commas(procedure.clauses.iter().enumerate().map(|(index, (arity, _))| {
        let (required, rest, entry) = (arity.required, arity.has_rest, entry(index));
        format!("rt::Clause {{ required: {required}, rest: {rest}, entry: {entry} }}")
    }));
    format!("rt::Code::clauses(&{itself}, {name}, {captured}, &[{clauses}])")
}
