//! Runs of digits and blanks, eight bytes at a time. A loop over single bytes mispredicts where each run ends.

const ONES: u64 = u64::from_le_bytes([1; 8]);

/// Eight characters, the first in the lowest byte.
#[derive(Clone, Copy)]
pub(crate) struct Eight(u64);

impl Eight {
    #[inline(always)]
    pub fn at(text: &[u8], offset: usize) -> Option<Self> {
        Some(Self(u64::from_le_bytes(*text.get(offset..)?.first_chunk()?)))
    }

    #[inline(always)]
    pub fn with_first(self, first: u8) -> Self {
        Self(self.0 & !0xFF | u64::from(first))
    }

    /// How many digits it starts with.
    #[inline(always)]
    pub fn digits(self) -> usize {
        let values = self.0 ^ (u64::from(b'0') * ONES);
        // A byte from 10 up sets its top bit. Only such a byte carries, and only into later ones.
        ((values.wrapping_add((0x80 - 10) * ONES) | values) & (0x80 * ONES)).trailing_zeros() as usize / 8
    }

    /// The number that its first digits spell, of which there must be from one to eight.
    #[inline(always)]
    pub fn value(self, digits: usize) -> u64 {
        let ones = (self.0 & (0x0F * ONES)) << (64 - 8 * digits);
        let pairs = (ones * 10 + (ones >> 8)) & 0x00FF_00FF_00FF_00FF;
        let fours = (pairs * 100 + (pairs >> 16)) & 0x0000_FFFF_0000_FFFF;
        (fours * 10_000 + (fours >> 32)) & 0xFFFF_FFFF
    }
}

/// The number of spaces that a text starts with.
#[inline(always)]
pub fn spaces(text: &[u8]) -> usize {
    let mut count = 0;
    while let Some(Eight(word)) = Eight::at(text, count) {
        let run = (word ^ (u64::from(b' ') * ONES)).trailing_zeros() as usize / 8;
        count += run;
        if run < 8 {
            return count;
        }
    }
    count + text[count..].iter().take_while(|&&byte| byte == b' ').count()
}
