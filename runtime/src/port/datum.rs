//! Reading data from a stream.

use super::stream::{Result, Stop, Stream, check_size};
use crate::machine::Vm;
use crate::reader::{self, Lexer, Mode, Parser, Skimmer, Source, Step, ValueBuilder};
use crate::value::Value;
use std::cell::RefCell;

/// The most memory that one character of input can come to need: a pair.
const BYTES_PER_CHARACTER: usize = 16;

/// How many characters may be taken between two checks that memory could hold them.
const CHECK_PERIOD: usize = 1024;

/// A stream as the lexer sees it. A stop looks like the end of the input.
struct Characters<'a> {
    stream: &'a mut Stream,
    taken: usize,
    stop: &'a RefCell<Option<Stop>>,
}

impl Characters<'_> {
    #[inline(always)]
    fn look(&mut self) -> Option<(char, usize)> {
        let is_plain = !self.taken.is_multiple_of(CHECK_PERIOD) && self.stop.borrow().is_none();
        self.stream.plain_char().filter(|_| is_plain).or_else(|| self.look_with_care())
    }

    #[inline(never)]
    fn look_with_care(&mut self) -> Option<(char, usize)> {
        if self.stop.borrow().is_some() {
            return None;
        }
        let room = check_size(self.taken * BYTES_PER_CHARACTER);
        room.and_then(|()| self.stream.peek_char()).unwrap_or_else(|stop| {
            self.stop.replace(Some(stop));
            None
        })
    }
}

impl Source for Characters<'_> {
    #[inline]
    fn peek(&mut self) -> Option<char> {
        Some(self.look()?.0)
    }

    fn peek_while(&mut self, wanted: impl FnMut(char) -> bool) -> String {
        self.stream.peek_chars(wanted).unwrap_or_else(|stop| {
            self.stop.replace(Some(stop));
            String::new()
        })
    }

    #[inline]
    fn next(&mut self) -> Option<char> {
        let (c, length) = self.look()?;
        self.stream.cursor += length;
        self.taken += 1;
        Some(c)
    }

    fn offset(&self) -> usize {
        self.taken
    }
}

impl Stream {
    /// Takes the next datum, or the end of the file.
    pub fn get_datum(&mut self, vm: Vm, mode: Mode) -> Result<Value> {
        let always_folds = mode.fold_case;
        let mode = Mode { fold_case: always_folds || self.folds_case, ..mode };
        let stop = RefCell::new(None);
        let mut source = Characters { stream: self, taken: 0, stop: &stop };
        let mut lexer = Lexer::new(&mut source, mode);
        let datum = reader::read(&mut lexer, &mut ValueBuilder::mutable(vm));
        self.folds_case = !always_folds && lexer.mode().fold_case;
        stop.take().map_or(Ok(()), Err)?;
        let datum = datum.map_err(|error| Stop::Syntax(Box::new(error)))?;
        Ok(datum.unwrap_or_else(|| self.take_end()))
    }

    /// Feeds `parser` one token, and says whether [`get_datum`](Self::get_datum) would stop there.
    pub(super) fn skip_token(&mut self, parser: &mut Parser<()>, mode: Mode) -> Result<bool> {
        let stop = RefCell::new(None);
        let mut source = Characters { stream: self, taken: 0, stop: &stop };
        let mut lexer = Lexer::new(&mut source, mode);
        let token = lexer.next_token();
        stop.take().map_or(Ok(()), Err)?;
        let step = token.and_then(|(token, span)| parser.accept(token, span, &mut Skimmer(drop)));
        Ok(!matches!(step, Ok(Step::More)))
    }
}
