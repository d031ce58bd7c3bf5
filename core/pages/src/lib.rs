//! Linking this crate makes the system's allocator ask Linux for huge pages under large arrays.
//!
//! Most distributions give them only to programs that ask. Without them, a fifth of a run on a million elements
//! goes into page faults and misses of the address cache.

#![cfg(target_os = "linux")]
#![expect(unsafe_code, reason = "an allocator has no safe interface")]

use std::alloc::{GlobalAlloc, Layout, System};

/// A smaller block may not hold one whole huge page.
const LARGE: usize = 4 << 20;

struct Advising;

#[global_allocator]
static ALLOCATOR: Advising = Advising;

// SAFETY: each call goes to the system's allocator as it came, and the advice changes no byte.
unsafe impl GlobalAlloc for Advising {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promises are those that `System` needs.
        advised(unsafe { System.alloc(layout) }, layout.size())
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: as in `alloc`.
        advised(unsafe { System.alloc_zeroed(layout) }, layout.size())
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: as in `alloc`, and every block came from `System`.
        advised(unsafe { System.realloc(block, layout, size) }, size)
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: as in `realloc`.
        unsafe { System.dealloc(block, layout) }
    }
}

#[inline]
fn advised(block: *mut u8, size: usize) -> *mut u8 {
    if size >= LARGE && !block.is_null() {
        // SAFETY: `sysconf` only reads. The advice is a hint on pages that hold the block, and a refusal is harmless.
        unsafe {
            // From the start of the page, since a mapping that is advised in part can no longer grow in place.
            let lead = block.addr() % libc::sysconf(libc::_SC_PAGESIZE) as usize;
            libc::madvise(block.wrapping_sub(lead).cast(), lead + size, libc::MADV_HUGEPAGE);
        }
    }
    block
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Whether the kernel has noted the advice for the mapping that holds an address.
    fn is_advised(address: usize) -> bool {
        let holds = |line: &str| {
            let (start, end) = line.split(' ').next()?.split_once('-')?;
            Some((usize::from_str_radix(start, 16).ok()?..usize::from_str_radix(end, 16).ok()?).contains(&address))
        };
        let maps = std::fs::read_to_string("/proc/self/smaps").unwrap();
        let mut entry = maps.lines().skip_while(|line| holds(line) != Some(true));
        entry.find(|line| line.starts_with("VmFlags:")).unwrap().contains(" hg")
    }

    #[test]
    fn a_block_is_advised_once_it_is_large_and_keeps_its_bytes() {
        let kernel_has_them = std::path::Path::new("/sys/kernel/mm/transparent_hugepage").exists();
        let mut block = vec![7_u8; LARGE / 4];
        assert!(!is_advised(block.as_ptr().addr()));
        block.resize(2 * LARGE, 7);
        assert_eq!(is_advised(block.as_ptr().addr()), kernel_has_them);
        assert!(block.iter().all(|&byte| byte == 7));
    }
}
