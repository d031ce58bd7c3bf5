//! A file's bytes, as stored.

use memmap2::Mmap;
use std::fs::File;
use std::io::{self, ErrorKind, Read};
use std::ops::Deref;
use std::path::Path;
use weakest_core::{Error, Result};

/// Smaller files are read, which is as fast as mapping them.
const SMALLEST_MAPPED: u64 = 1 << 20;

/// The contents of a file. A large one is mapped, so only the parts that are used take memory.
#[derive(Debug)]
pub struct Bytes(Storage);

#[derive(Debug)]
enum Storage {
    Owned(Vec<u8>),
    Mapped(Mmap),
}

impl Bytes {
    /// Opens a file. An error names it and says what to do.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        load(path).map(Self).map_err(|error| explain(&error).in_file(path))
    }

    /// Gives back the memory behind `part`, a slice of these bytes that has been read. It stays readable.
    #[cfg_attr(not(unix), expect(unused_variables))]
    pub fn release(&self, part: &[u8]) {
        #[cfg(unix)]
        if let Storage::Mapped(map) = &self.0
            && let Some(start) = part.as_ptr().addr().checked_sub(map.as_ptr().addr())
            && start + part.len() <= map.len()
        {
            #[expect(unsafe_code)]
            // SAFETY: the map is read-only and backed by the file, so dropped pages come back unchanged.
            // A refusal only leaves them in memory.
            let _ = unsafe { map.unchecked_advise_range(memmap2::UncheckedAdvice::DontNeed, start, part.len()) };
        }
    }
}

impl From<Vec<u8>> for Bytes {
    fn from(bytes: Vec<u8>) -> Self {
        Self(Storage::Owned(bytes))
    }
}

impl Deref for Bytes {
    type Target = [u8];

    #[inline]
    fn deref(&self) -> &[u8] {
        match &self.0 {
            Storage::Owned(bytes) => bytes,
            Storage::Mapped(map) => map,
        }
    }
}

fn load(path: &Path) -> io::Result<Storage> {
    if path.is_dir() {
        return Err(ErrorKind::IsADirectory.into());
    }
    let mut file = File::open(path)?;
    let length = file.metadata()?.len();
    if length >= SMALLEST_MAPPED {
        #[expect(unsafe_code)]
        // SAFETY: sound while no other program changes the file, which the manual asks of users. Mapping
        // is what lets one frame be read out of a file larger than memory.
        if let Ok(map) = unsafe { Mmap::map(&file) } {
            return Ok(Storage::Mapped(map));
        }
    }
    // A pipe or a device states no length, and may never end.
    let limit = length.max(64 * SMALLEST_MAPPED);
    let mut bytes = Vec::new();
    file.by_ref().take(limit + 1).read_to_end(&mut bytes)?;
    if bytes.len() as u64 > limit {
        return Err(ErrorKind::FileTooLarge.into());
    }
    Ok(Storage::Owned(bytes))
}

fn explain(error: &io::Error) -> Error {
    match error.kind() {
        ErrorKind::NotFound => Error::new("there is no such file").remedy("Check the path and its spelling."),
        ErrorKind::IsADirectory => Error::new("this is a folder, not a file").remedy("Name a file inside it."),
        ErrorKind::PermissionDenied => Error::new("you may not read this file")
            .remedy("Check its permissions, and close any program that holds it open."),
        ErrorKind::FileTooLarge => Error::new("this is a stream of more than 64 MiB, or a file that is still growing")
            .remedy("Save it as a file, and wait until it is complete."),
        ErrorKind::OutOfMemory => Error::new("this file does not fit in memory")
            .remedy("Raise the limit on virtual memory (`ulimit -v`), or export only the part that matters."),
        _ => Error::new(format!("the file cannot be read: {error}")).remedy("Check the path and the disk."),
    }
}
