//! The cells of one row.

use weakest_text::{float, float_prefix, spaces, words};

/// What parts the cells of a row. A blank stands for any run of white space.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Separator(pub u8);

impl Separator {
    pub const BLANK: Self = Self(b' ');

    /// The separator of a row of numbers.
    pub fn of(row: &[u8]) -> Self {
        if let Some(&mark) = b";|:".iter().find(|mark| row.contains(mark)) {
            return Self(mark);
        }
        // In `0,5 1,5` the commas are decimal marks.
        let blanks_part =
            words(row).nth(1).is_some() && words(row).all(|word| word[0] != b',' && !word.ends_with(b","));
        if row.contains(&b',') && !blanks_part { Self(b',') } else { Self::BLANK }
    }

    #[inline]
    fn ends_cell(self, byte: u8) -> bool {
        byte == self.0 || byte.is_ascii_whitespace()
    }

    /// Whether a line has no cell with anything in it, as spreadsheets write empty rows.
    #[inline]
    pub fn is_empty(self, line: &[u8]) -> bool {
        line.iter().all(|&byte| self.ends_cell(byte))
    }
}

/// What is left of a row.
#[derive(Clone, Copy)]
pub struct Row<'a> {
    rest: &'a [u8],
    separator: Separator,
}

impl<'a> Row<'a> {
    #[inline]
    pub fn new(line: &'a [u8], separator: Separator) -> Self {
        let end = line.iter().rposition(|&byte| !separator.ends_cell(byte)).map_or(0, |last| last + 1);
        Self { rest: line[..end].trim_ascii_start(), separator }
    }

    /// The real and imaginary parts of the next cell. The error is that cell, which is empty if there is none.
    #[inline]
    pub fn number(&mut self) -> Result<[f64; 2], &'a [u8]> {
        match float_prefix(self.rest) {
            Some((real, length)) if self.rest.get(length).is_none_or(|&byte| self.separator.ends_cell(byte)) => {
                self.advance(length);
                Ok([real, 0.0])
            }
            _ => {
                let cell = self.next().unwrap_or_default();
                unusual(cell).ok_or(cell)
            }
        }
    }

    #[inline]
    fn advance(&mut self, length: usize) {
        // Columns are padded to 25 characters, so runs of blanks are long.
        let rest = self.rest[length + spaces(&self.rest[length..])..].trim_ascii_start();
        self.rest = rest.strip_prefix(&[self.separator.0]).map_or(rest, <[u8]>::trim_ascii_start);
    }
}

impl<'a> Iterator for Row<'a> {
    type Item = &'a [u8];

    #[inline]
    fn next(&mut self) -> Option<&'a [u8]> {
        if self.rest.is_empty() {
            return None;
        }
        let cell = &self.rest[..memchr::memchr3(self.separator.0, b' ', b'\t', self.rest).unwrap_or(self.rest.len())];
        self.advance(cell.len());
        Some(cell)
    }
}

/// A complex number, or one in quotes or with a decimal comma.
fn unusual(cell: &[u8]) -> Option<[f64; 2]> {
    let cell = cell.strip_prefix(b"\"").and_then(|cell| cell.strip_suffix(b"\"")).unwrap_or(cell);
    if cell.contains(&b',') {
        return complex(&cell.iter().map(|&byte| if byte == b',' { b'.' } else { byte }).collect::<Vec<_>>());
    }
    complex(cell)
}

/// A number such as `1.5`, `0.2i` or `1.5E-3-0.2i`.
pub fn complex(cell: &[u8]) -> Option<[f64; 2]> {
    let Some(parts) = cell.strip_suffix(b"i") else { return Some([float(cell)?, 0.0]) };
    let (first, length) = float_prefix(parts).unwrap_or((0.0, 0));
    match &parts[length..] {
        [] if length > 0 => Some([0.0, first]),
        [] | b"+" => Some([first, 1.0]),
        b"-" => Some([first, -1.0]),
        second @ [b'+' | b'-', ..] => Some([first, float(second)?]),
        _ => None,
    }
}
