//! Bulk data that crosses the plugin boundary without a copy.

use abi_stable::std_types::RVec;
use std::ops::{Deref, DerefMut, Range};

/// An owned slice that is freed by the library that allocated it.
///
/// Fill a `Vec` and convert it with `into`; read it as a slice.
#[derive(Clone, Debug, PartialEq)]
pub struct Buffer<T>(pub(crate) RVec<T>);

impl Buffer<u32> {
    /// Read as the ends of consecutive runs: the indices of one run.
    #[inline]
    pub(crate) fn span(&self, run: usize) -> Range<usize> {
        let start = run.checked_sub(1).map_or(0, |before| self[before]);
        start as usize..self[run] as usize
    }
}

impl<T> Default for Buffer<T> {
    fn default() -> Self {
        Self(RVec::new())
    }
}

impl<T> From<Vec<T>> for Buffer<T> {
    fn from(values: Vec<T>) -> Self {
        Self(values.into())
    }
}

impl<T> FromIterator<T> for Buffer<T> {
    fn from_iter<I: IntoIterator<Item = T>>(values: I) -> Self {
        Vec::from_iter(values).into()
    }
}

impl<T> Deref for Buffer<T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        &self.0
    }
}

impl<T> DerefMut for Buffer<T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.0
    }
}
