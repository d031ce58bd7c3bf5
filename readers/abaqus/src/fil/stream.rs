//! The file without its line ends or block markers, which records take no notice of.

use super::records::Reader;
use rayon::prelude::*;
use std::ops::Range;
use weakest_core::{Error, Result};
use weakest_deck::scan::AT_ONCE;
use weakest_text::{Bytes, decode, lines, string};

const LINE: usize = 80;
const BLOCK: usize = 4096;
/// It stands on both sides of each block.
const MARKER: [u8; 4] = (BLOCK as u32).to_le_bytes();

/// Whether a file starts with a block, and that with the record of the release.
pub(super) fn is_binary(head: &[u8]) -> bool {
    head.starts_with(&MARKER) && head.get(12..16) == Some(&1921_u32.to_le_bytes())
}

pub(super) fn is_ascii(head: &[u8]) -> bool {
    let head = decode(head);
    let head = head.trim_ascii_start();
    head.starts_with(b"*I ") && memchr::memmem::find(&head[..head.len().min(16)], b"I 419").is_some()
}

pub(super) fn cut_short(place: &str) -> Error {
    Error::new(format!("the file ends {place}, so it is cut short"))
        .remedy("Let Abaqus finish, or copy the file again.")
}

pub(super) struct Stream {
    bytes: Bytes,
    pub(super) binary: bool,
    /// The bytes of a line or block that count.
    payload: usize,
    /// What stands before them, and after them.
    frame: (&'static [u8], &'static [u8]),
}

impl Stream {
    /// Takes a file as Abaqus writes it. [`read`](Self::read) fails where it is not so.
    pub(super) fn new(bytes: Bytes) -> Result<Self> {
        if !is_binary(&bytes) {
            let end: &[u8] = if bytes.get(LINE) == Some(&b'\r') { b"\r\n" } else { b"\n" };
            return Ok(Self { bytes, binary: false, payload: LINE, frame: (b"", end) });
        }
        if !bytes.len().is_multiple_of(BLOCK + 2 * MARKER.len()) {
            return Err(cut_short("inside a block").at(format!("byte {}", bytes.len())));
        }
        Ok(Self { bytes, binary: true, payload: BLOCK, frame: (&MARKER, &MARKER) })
    }

    /// An ASCII file that an editor has saved: decoded, and with the blanks that end its lines put right.
    pub(super) fn mended(&self) -> Self {
        let is_wide = self.bytes.iter().take(8).any(|&byte| byte == 0);
        let text = if is_wide { decode(&self.bytes) } else { self.bytes[..].into() };
        let start = text.iter().position(|&byte| byte == b'*').unwrap_or(0);
        let mut joined = Vec::with_capacity(text.len());
        for line in lines(&text[start..]).map(|line| line.bytes.trim_ascii_end()).filter(|line| *line != b"\x1A") {
            let start = joined.len();
            if line.len() <= LINE {
                joined.extend_from_slice(line);
            } else {
                // A letter of the date may have grown to two bytes.
                joined.extend(string(line).chars().map(|letter| if letter.is_ascii() { letter as u8 } else { b'?' }));
            }
            // An empty line is padding after an increment, or was added. Neither counts.
            if !line.is_empty() {
                joined.resize(joined.len().max(start + LINE), b' ');
            }
        }
        Self { bytes: joined.into(), binary: false, payload: LINE, frame: (b"", b"") }
    }

    fn stride(&self) -> usize {
        self.frame.0.len() + self.payload + self.frame.1.len()
    }

    pub(super) fn len(&self) -> usize {
        self.bytes.len() / self.stride() * self.payload + (self.bytes.len() % self.stride()).min(self.payload)
    }

    fn in_file(&self, offset: usize) -> usize {
        offset / self.payload * self.stride() + self.frame.0.len() + offset % self.payload
    }

    /// Names an offset for an error.
    pub(super) fn place(&self, offset: usize) -> String {
        if self.binary { format!("byte {}", self.in_file(offset)) } else { format!("line {}", offset / LINE + 1) }
    }

    /// The whole number in the word at an offset of a binary file.
    #[inline]
    pub(super) fn integer(&self, offset: usize) -> Option<u32> {
        Some(u32::from_le_bytes(*self.bytes.get(self.in_file(offset)..)?.first_chunk()?))
    }

    pub(super) fn release(&self, range: Range<usize>) {
        let end = self.in_file(range.end).min(self.bytes.len());
        self.bytes.release(&self.bytes[self.in_file(range.start).min(end)..end]);
    }

    /// Copies a range, or as much of it as there is.
    pub(super) fn read(&self, range: Range<usize>) -> Result<Vec<u8>> {
        let (mut at, end) = (range.start, range.end.min(self.len()));
        let mut copy = Vec::with_capacity(end.saturating_sub(at));
        let (mut from, mut length) = (self.in_file(at), self.payload - at % self.payload);
        let (bytes, gap) = (&self.bytes[..], self.stride() - self.payload);
        while at < end {
            let (part, after) = (&bytes[from..from + length.min(end - at)], bytes.get(from + length..));
            // A copy of a known length needs no call.
            match <&[u8; LINE]>::try_from(part) {
                Ok(line) => copy.extend(*line),
                Err(_) => copy.extend_from_slice(part),
            }
            if after.unwrap_or_default().iter().zip(self.frame.1).any(|(found, expected)| found != expected) {
                let error = Error::new("the file is damaged here").remedy("Copy it again, as a binary file.");
                return Err(error.at(self.place(at)));
            }
            (at, from, length) = (at + length, from + length + gap, self.payload);
        }
        self.release(range);
        Ok(copy)
    }

    /// Runs `parse` on the records of a range. An error gets the place of the record that was read last.
    pub(super) fn parse<T>(&self, range: Range<usize>, parse: impl FnOnce(&mut Reader<'_>) -> Result<T>) -> Result<T> {
        let bytes = self.read(range.clone())?;
        let mut reader = Reader::new(&bytes, self.binary);
        parse(&mut reader).map_err(|error| error.at(self.place(range.start + reader.record_start)))
    }

    /// Parses ranges in parallel, and hands on the results in order.
    pub(super) fn each_piece<T: Send>(
        &self,
        ranges: &[Range<usize>],
        parse: impl Fn(&mut Reader<'_>) -> Result<T> + Sync,
        mut take: impl FnMut(T) -> Result<()>,
    ) -> Result<()> {
        for ranges in ranges.chunks(AT_ONCE) {
            let parsed: Vec<_> = ranges.par_iter().map(|range| self.parse(range.clone(), &parse)).collect();
            parsed.into_iter().try_for_each(|parsed| take(parsed?))?;
        }
        Ok(())
    }
}
