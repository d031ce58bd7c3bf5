//! Passes over the large text files that both solvers print, in parallel and without keeping them in memory.

use rayon::prelude::*;
use std::f64::consts::TAU;
use std::ops::Range;
use weakest_core::{Error, Result};
use weakest_text::{Text, float, integer, integer_prefix, lines, string, words};

/// The bytes that one thread takes at a time.
pub const CHUNK: usize = 1 << 20;

/// So many chunks are parsed before they are handed on, which bounds the memory.
pub const AT_ONCE: usize = 32;

/// The bytes that one thread searches at a time.
const STRETCH: usize = 4 * CHUNK;

/// A range of a file with what the system may have mapped along with it, to be released together.
pub fn around(range: Range<usize>, length: usize) -> Range<usize> {
    const LARGE_PAGE: usize = 2 << 20;
    range.start.saturating_sub(LARGE_PAGE).min(length)..(range.end + LARGE_PAGE).min(length)
}

/// An error, and the part of the text that it is about.
pub type Fault<'a> = (&'a [u8], Box<Error>);

/// An error about a part of the text.
pub fn fault(part: &[u8], error: Error) -> Fault<'_> {
    (part, Box::new(error))
}

/// The error for a time or a step that cannot be read, by which a frame would be chosen.
pub fn not_a_number(word: &[u8]) -> Error {
    let shown = string(word.trim_ascii()).chars().take(40).collect::<String>();
    Error::new(format!("`{shown}` in this heading is not a number")).remedy("Use the file as the solver wrote it.")
}

/// Parses slices of a text in parallel. Of several faults it gives the first, with its line.
pub fn parse_all<'a, T: Send>(
    text: &Text,
    slices: Vec<&'a [u8]>,
    parse: impl Fn(&'a [u8]) -> Result<T, Fault<'a>> + Sync,
) -> Result<Vec<T>> {
    let parse_and_release = |slice| {
        let parsed = parse(slice);
        text.release(slice);
        parsed
    };
    let parsed: Vec<_> = slices.into_par_iter().map(parse_and_release).collect();
    parsed.into_iter().collect::<Result<_, _>>().map_err(|(part, error)| error.at(text.place(text.offset_of(part))))
}

/// The same, but it hands the results on in order, and so holds only a few at a time.
pub fn parse_in_turn<'a, T: Send>(
    text: &Text,
    slices: &[&'a [u8]],
    parse: impl Fn(&'a [u8]) -> Result<T, Fault<'a>> + Sync,
    mut take: impl FnMut(T) -> Result<()>,
) -> Result<()> {
    slices
        .chunks(AT_ONCE)
        .try_for_each(|slices| parse_all(text, slices.to_vec(), &parse)?.into_iter().try_for_each(&mut take))
}

/// The lines that hold one of three letters and do not start with a digit. Rows of numbers are passed at full speed.
pub fn headings(text: &Text, [a, b, c]: [u8; 3]) -> Vec<Range<usize>> {
    let search = |chunk: &[u8]| {
        let (mut found, mut from, base) = (Vec::new(), 0, text.offset_of(chunk));
        while let Some(letter) = memchr::memchr3(a, b, c, &chunk[from..]).map(|at| from + at) {
            let start = memchr::memrchr(b'\n', &chunk[..letter]).map_or(0, |end| end + 1);
            from = memchr::memchr(b'\n', &chunk[letter..]).map_or(chunk.len(), |end| letter + end + 1);
            if !chunk[start..from].trim_ascii_start().first().is_some_and(u8::is_ascii_digit) {
                found.push(base + start..base + from);
            }
        }
        text.release(&text[around(base..base + chunk.len(), text.len())]);
        found
    };
    // Each thread finds its own line ends, so that no page is touched before its turn.
    let line_after = |at: usize| match text.get(at..) {
        Some(rest) if at > 0 => memchr::memchr(b'\n', rest).map_or(text.len(), |end| at + end + 1),
        _ => at.min(text.len()),
    };
    let chunk = |index: usize| &text[line_after(index * STRETCH)..line_after((index + 1) * STRETCH)];
    (0..text.len().div_ceil(STRETCH)).into_par_iter().map(chunk).flat_map_iter(search).collect()
}

/// A line without its blanks, which makes spaced titles such as `S T E P   2` easy to match.
pub fn squeezed(line: &[u8]) -> String {
    words(line).flatten().map(|&byte| char::from(byte)).collect()
}

/// The whole number that follows `prefix` at the start of a squeezed line.
pub fn number_after(line: &str, prefix: &str) -> Option<u32> {
    integer_prefix(line.strip_prefix(prefix)?.as_bytes())?.0.try_into().ok()
}

/// Each mode's number and frequency, from the table of eigenvalues that a text starts with.
pub fn frequencies(text: &[u8]) -> Vec<(u32, f64)> {
    const LINES_OF_TITLE: usize = 12;
    let row = |line: &[u8]| {
        let mut words = words(line);
        let mode = integer(words.next()?)?;
        let [_, radians, cycles] = [words.next()?, words.next()?, words.next()?].map(float);
        let (radians, cycles) = (radians?, cycles?);
        ((radians - TAU * cycles).abs() <= 1e-3 * radians).then_some((mode, cycles))
    };
    let rows = lines(text).skip_while(|line| line.number < LINES_OF_TITLE && row(line.bytes).is_none());
    rows.map_while(|line| row(line.bytes)).collect()
}

/// Some names for a message: the first few, and how many more there are.
pub fn listed<'a>(names: impl IntoIterator<Item = &'a str>) -> String {
    const SHOWN: usize = 8;
    let mut names: Vec<_> = names.into_iter().collect();
    names.sort_unstable();
    names.dedup();
    let shown = names[..names.len().min(SHOWN)].join(", ");
    if names.len() > SHOWN { format!("{shown} and {} more", names.len() - SHOWN) } else { shown }
}
