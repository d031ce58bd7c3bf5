//! Records: a length, a key, and attributes.

use weakest_core::{Error, Result};
use weakest_text::{float, integer, integer_prefix, scientific, string};

pub(super) const POINT: u32 = 1;
pub(super) const ELEMENT: u32 = 1900;
pub(super) const NODE: u32 = 1901;
pub(super) const SUBSTRUCTURE: u32 = 1910;
pub(super) const REQUEST: u32 = 1911;
pub(super) const MODE: u32 = 1980;
pub(super) const INCREMENT: u32 = 2000;
pub(super) const INCREMENT_END: u32 = 2001;

/// The characters of a number after its `D`.
const FLOAT: usize = 22;
/// The characters of the shortest attribute, such as `I 10`.
const SHORTEST: usize = 4;

/// An attribute as the binary file stores it. The record's key tells what it is.
#[derive(Clone, Copy, Debug)]
pub(super) struct Word([u8; 8]);

impl Word {
    /// Abaqus leaves whatever was there before in the high bytes.
    pub(super) fn integer(self) -> u32 {
        u64::from_le_bytes(self.0) as u32
    }

    pub(super) fn float(self) -> f64 {
        f64::from_le_bytes(self.0)
    }
}

/// The text that some words hold, in upper case.
pub(super) fn text(words: &[Word]) -> String {
    let bytes: Vec<u8> = words.iter().flat_map(|word| word.0).collect();
    string(&bytes).trim_matches([' ', '\0', '"']).to_uppercase()
}

pub(super) fn damaged() -> Error {
    Error::new("this record is incomplete or damaged").remedy("Use the file as Abaqus wrote it.")
}

/// Reads records from bytes that start with one.
pub(super) struct Reader<'a> {
    bytes: &'a [u8],
    binary: bool,
    at: usize,
    pub(super) record_start: usize,
    words: Vec<Word>,
}

impl<'a> Reader<'a> {
    pub(super) fn new(bytes: &'a [u8], binary: bool) -> Self {
        Self { bytes, binary, at: 0, record_start: 0, words: Vec::new() }
    }

    /// The key and attributes of the next record whose key is wanted.
    #[inline]
    pub(super) fn next(&mut self, wanted: impl Fn(u32) -> bool) -> Result<Option<(u32, &[Word])>> {
        loop {
            if !self.binary {
                self.at = self.bytes.len() - self.bytes[self.at..].trim_ascii_start().len();
            }
            if self.at == self.bytes.len() {
                return Ok(None);
            }
            self.record_start = self.at;
            let key = if self.binary { self.binary_record(&wanted) } else { self.ascii_record(&wanted) };
            match key.ok_or_else(damaged)? {
                key if wanted(key) => return Ok(Some((key, &self.words))),
                _ => {}
            }
        }
    }

    #[inline]
    fn binary_record(&mut self, wanted: impl Fn(u32) -> bool) -> Option<u32> {
        let words = self.bytes[self.at..].as_chunks().0;
        let (length, key) = (Word(*words.first()?).integer() as usize, Word(*words.get(1)?).integer());
        let attributes = words.get(2..length)?;
        if wanted(key) {
            self.words.clear();
            self.words.extend(attributes.iter().copied().map(Word));
        }
        self.at += 8 * length;
        Some(key)
    }

    #[inline]
    fn ascii_record(&mut self, wanted: impl Fn(u32) -> bool) -> Option<u32> {
        let mut rest = self.bytes[self.at..].strip_prefix(b"*")?;
        let (length, key) = (ascii_integer(&mut rest)?, ascii_integer(&mut rest)?);
        // The last record of an increment is padded with blanks, whatever length it states.
        let attributes = if key == INCREMENT_END { 0 } else { length.saturating_sub(2) as usize };
        rest.get(..attributes.saturating_mul(SHORTEST))?;
        self.words.resize(attributes, Word([0; 8]));
        let keep = wanted(key);
        for Word(word) in &mut self.words {
            let letter = *rest.first()?;
            if letter == b'I' {
                *word = u64::from(ascii_integer(&mut rest)?).to_le_bytes();
            } else if matches!(letter, b'D' | b'E') {
                let field = take(&mut rest)?;
                if keep {
                    *word = ascii_float(field)?.to_le_bytes();
                }
            } else {
                *word = *take(&mut rest).filter(|_| letter == b'A')?;
            }
        }
        self.at = self.bytes.len() - rest.len();
        if key == INCREMENT_END {
            self.at += memchr::memchr(b'*', rest).unwrap_or(rest.len());
        }
        Some(key)
    }
}

/// Takes a letter and the characters after it.
#[inline]
fn take<'a, const N: usize>(rest: &mut &'a [u8]) -> Option<&'a [u8; N]> {
    let (field, after) = rest.get(1..)?.split_first_chunk()?;
    *rest = after;
    Some(field)
}

/// Takes `I`, a width of two characters, and so many digits.
#[inline(always)]
pub(super) fn ascii_integer(rest: &mut &[u8]) -> Option<u32> {
    let (width, after) = match *rest {
        [b'I', b' ', b'1', digit @ b'0'..=b'9', after @ ..] => {
            *rest = after;
            return Some(u32::from(digit - b'0'));
        }
        [b'I', b' ', width @ b'2'..=b'9', after @ ..] => (width - b'0', after),
        [b'I', b'1', width @ b'0'..=b'9', after @ ..] => (width - b'0' + 10, after),
        _ => return None,
    };
    let digits;
    (digits, *rest) = after.split_at_checked(width.into())?;
    let unpadded = integer_prefix(after).filter(|&(_, length)| length == digits.len()).map(|(number, _)| number);
    // Negative numbers keep their bits, as in the binary file.
    unpadded.or_else(|| integer(digits)).map(|number| number as u32)
}

#[inline(always)]
fn ascii_float(field: &[u8; FLOAT]) -> Option<f64> {
    scientific(field).or_else(|| float(field))
}
