//! `a = 2·τa` and `m = 2·σn,m`, on the plane of the largest `τa`.

use weakest_core::{CriterionCapabilities, Description, Plugin, Result, Settings};
use weakest_math::{CriterionFormula, Equivalents, Paths, Simd, capabilities, plane};

/// The `tresca` criterion.
#[derive(Clone, Debug)]
pub struct Tresca;

impl Plugin for Tresca {
    fn describe() -> Description {
        Description::new("tresca", "Twice the largest shear amplitude, for ductile metals")
    }

    fn new(_: &Settings) -> Result<Self> {
        Ok(Self)
    }
}

impl CriterionFormula for Tresca {
    fn capabilities(&self) -> CriterionCapabilities {
        let mut capabilities = capabilities::mean_apart();
        // Out of phase, amplitude and mean together choose between the two planes of equal shear.
        capabilities.separable = false;
        capabilities.continuous_mean = false;
        capabilities
    }

    #[inline(always)]
    fn equivalents<S: Simd>(&self, paths: &Paths<'_, S>) -> Equivalents<S> {
        let critical = plane::largest_shear(paths.stress);
        Equivalents::new(2.0 * critical.value, 2.0 * paths.stress.on(critical.normal).middle).on_plane(critical.normal)
    }

    #[inline(always)]
    fn bounds<S: Simd>(&self, paths: &Paths<'_, S>) -> Equivalents<S> {
        Equivalents::new(2.0 * paths.stress.amplitude_bound(0.0), 2.0 * paths.stress.mean_bound())
    }
}
