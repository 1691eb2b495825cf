//! Reading that builds nothing.

use super::{Atom, Builder, Span};

/// Accepts any datum, and gives its function the span of each atom and symbol.
pub struct Skimmer<F>(pub F);

impl<F: FnMut(Span)> Builder for Skimmer<F> {
    type Datum = ();

    fn atom(&mut self, _: Atom, span: Span) {
        (self.0)(span);
    }

    fn symbol(&mut self, _: &str, span: Span) {
        (self.0)(span);
    }

    fn list(&mut self, _: Vec<()>, _: Option<()>, _: Span) {}
    fn vector(&mut self, _: Vec<()>, _: Span) {}

    fn open_label(&mut self) -> Option<usize> {
        Some(0)
    }

    fn close_label(&mut self, _: usize, (): (), _: Span) -> Option<()> {
        Some(())
    }

    fn reference(&mut self, _: usize, _: Span) -> Option<()> {
        Some(())
    }
}
