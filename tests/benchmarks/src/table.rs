//! The results, as a Markdown table that is printed row by row.

use crate::measure::Cost;
use crate::system::System;
use std::borrow::Borrow;

/// What one program cost on one system.
#[derive(Clone, Copy)]
pub struct Outcome {
    pub build: Cost,
    pub run: Cost,
}

const HEADINGS: [(&str, &str); 3] = [("Time", "s"), ("Memory", "MB"), ("Build", "s")];

impl Outcome {
    /// The figures that go under the headings.
    fn figures(self) -> [f64; 3] {
        [self.run.seconds, self.run.megabytes, self.build.seconds]
    }
}

pub struct Table {
    /// The figures in each column so far.
    columns: Vec<Vec<f64>>,
}

/// Starts a table whose first column has the names of programs.
pub fn print_headings(headings: &[impl Borrow<str>]) {
    let (names, rule) = (headings.join(" | "), " --: |".repeat(headings.len()));
    println!("| Program | {names} |\n| --- |{rule}");
}

pub fn print_row(name: &str, cells: impl Iterator<Item = Option<f64>>) {
    let text = |figure: f64| format!("{figure:.*}", if figure < 10.0 { 2 } else { 0 });
    let cells = cells.map(|cell| format!(" {:>5} |", cell.map_or("-".into(), text)));
    println!("| {name:14} |{}", cells.collect::<String>());
}

impl Table {
    pub fn start(peers: &[System]) -> Table {
        let group = |(figure, unit)| {
            let ratios = peers.iter().map(|peer| format!("÷ {peer:?}"));
            [format!("{figure}, {unit}")].into_iter().chain(ratios)
        };
        let headings: Vec<String> = HEADINGS.into_iter().flat_map(group).collect();
        print_headings(&headings);
        Table { columns: vec![Vec::new(); headings.len()] }
    }

    /// The first of `outcomes` is schemite's own.
    pub fn add(&mut self, name: &str, outcomes: &[Option<Outcome>]) {
        let group = |heading: usize| {
            let figure =
                move |outcome: &Option<Outcome>| Some(outcome.as_ref()?.figures()[heading]);
            let own = figure(&outcomes[0]);
            [own]
                .into_iter()
                .chain(outcomes[1..].iter().map(move |peer| Some(own? / figure(peer)?)))
        };
        let cells: Vec<Option<f64>> = (0..HEADINGS.len()).flat_map(group).collect();
        self.columns.iter_mut().zip(&cells).for_each(|(column, &cell)| column.extend(cell));
        print_row(name, cells.into_iter());
    }

    pub fn finish(self) {
        let mean = |column: &Vec<f64>| {
            let logarithms: f64 = column.iter().map(|figure| figure.ln()).sum();
            (!column.is_empty()).then(|| (logarithms / column.len() as f64).exp())
        };
        print_row("geometric mean", self.columns.iter().map(mean));
    }
}
