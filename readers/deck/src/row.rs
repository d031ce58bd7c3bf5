//! The words of a printed row.

use weakest_text::{float, float_prefix, integer, integer_prefix, scientific, spaces};

/// The rest of a row of a table.
#[derive(Clone, Copy, Debug)]
pub struct Row<'a>(pub &'a [u8]);

// All of this is inlined, so that the row stays in registers.
impl<'a> Row<'a> {
    /// Takes a word, if there is one.
    #[inline(always)]
    pub fn word(&mut self) -> Option<&'a [u8]> {
        let rest = self.0.trim_ascii_start();
        let (word, rest) = rest.split_at(rest.iter().position(u8::is_ascii_whitespace).unwrap_or(rest.len()));
        self.0 = rest;
        (!word.is_empty()).then_some(word)
    }

    /// Takes a label.
    #[inline(always)]
    pub fn label(&mut self) -> Option<u32> {
        let start = spaces(self.0);
        match integer_prefix(&self.0[start..]) {
            Some((label, length)) if self.passes(start + length) => label.try_into().ok(),
            _ => integer(self.word()?),
        }
    }

    /// Takes a number.
    #[inline(always)]
    pub fn number(&mut self) -> Option<f64> {
        // Abaqus prints four decimals in 12 columns, and CalculiX six in 14.
        if let Some(number) = self.in_columns::<12>() {
            return Some(number);
        }
        if let Some(number) = self.in_columns::<14>() {
            return Some(number);
        }
        let start = spaces(self.0);
        match float_prefix(&self.0[start..]) {
            Some((number, length)) if self.passes(start + length) => Some(number),
            _ => float(self.word()?),
        }
    }

    #[inline(always)]
    fn in_columns<const COLUMNS: usize>(&mut self) -> Option<f64> {
        let number = scientific(self.0.first_chunk::<COLUMNS>()?.strip_prefix(b" ")?)?;
        self.passes(COLUMNS).then_some(number)
    }

    /// Moves to an offset, if a word ends there.
    #[inline(always)]
    fn passes(&mut self, end: usize) -> bool {
        let ends_word = self.0.get(end).is_none_or(u8::is_ascii_whitespace);
        if ends_word {
            self.0 = &self.0[end..];
        }
        ends_word
    }
}
