//! The hash of a plugin library, which is worked out only if somebody asks for it.

use sha2::{Digest, Sha256};
use std::fs::File;
use std::io::{self, BufReader, Seek};
use std::sync::{Arc, OnceLock};

/// The SHA-256 of a library. Its clones share the work.
///
/// It keeps the file open, so it is that of the library which was loaded even if a newer build has taken its name.
#[derive(Clone, Debug)]
pub(crate) struct LazyDigest(Arc<(File, OnceLock<Option<String>>)>);

impl LazyDigest {
    pub fn of(file: File) -> Self {
        Self(Arc::new((file, OnceLock::new())))
    }

    /// In hexadecimal; `None` if the file can no longer be read.
    pub fn get(&self) -> Option<&str> {
        let (file, digest) = &*self.0;
        digest.get_or_init(|| sha256(file).ok()).as_deref()
    }
}

impl PartialEq for LazyDigest {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl serde::Serialize for LazyDigest {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.get().serialize(serializer)
    }
}

fn sha256(mut file: &File) -> io::Result<String> {
    file.rewind()?;
    let mut hasher = Sha256::new();
    io::copy(&mut BufReader::with_capacity(1 << 16, file), &mut hasher)?;
    Ok(format!("{:x}", hasher.finalize()))
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn a_file_that_takes_the_name_later_does_not_change_it() {
        let folder = tempfile::tempdir().unwrap();
        let (loaded, newer) = (folder.path().join("loaded"), folder.path().join("newer"));
        std::fs::write(&loaded, "abc").unwrap();
        std::fs::write(&newer, "other").unwrap();
        let digest = LazyDigest::of(File::open(&loaded).unwrap());
        std::fs::rename(newer, loaded).unwrap();
        // The first example of FIPS 180.
        assert_eq!(digest.get(), Some("ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad"));
    }
}
