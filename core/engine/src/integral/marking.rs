//! Chooses the cells to refine: those that remove the most error for the least work.

/// Errors summed in bins of error per cost, which takes one pass where a sort would take many.
pub(super) struct Ranking(Vec<f64>);

impl Ranking {
    pub fn new() -> Self {
        Self(vec![0.0; Self::bin(f64::INFINITY, 1) + 1])
    }

    /// Each bin spans half an octave.
    fn bin(error: f64, cost: u16) -> usize {
        ((error / f64::from(cost)).to_bits() >> 51) as usize
    }

    /// Adds a cell's error, and gives its bin.
    pub fn add(&mut self, error: f64, cost: u16) -> u16 {
        let bin = Self::bin(error, cost);
        self.0[bin] += error;
        bin as u16
    }

    pub fn total(&self) -> f64 {
        self.0.iter().sum()
    }

    /// The lowest bin that must be refined for the error of the others to be at most `keep`.
    pub fn threshold(&self, keep: f64) -> usize {
        let mut kept = 0.0;
        let exceeds = |error: &f64| {
            kept += error;
            kept > keep
        };
        self.0.iter().position(exceeds).unwrap_or(self.0.len()).max(1)
    }
}
