//! `a` is the largest normal amplitude of any plane, and `m` the normal mean there.

use weakest_core::{CriterionCapabilities, Description, Input, Plugin, Quantity, Result, Settings};
use weakest_math::{CriterionFormula, Equivalents, Paths, Simd, capabilities, plane};

/// The `max-principal` criterion.
pub type MaxPrincipal = LargestNormal<false>;
/// The `max-principal-strain` criterion.
pub type MaxPrincipalStrain = LargestNormal<true>;

/// The largest normal amplitude of the stress, or else of the strain.
#[derive(Clone, Debug)]
pub struct LargestNormal<const OF_STRAIN: bool>;

impl<const OF_STRAIN: bool> Plugin for LargestNormal<OF_STRAIN> {
    fn describe() -> Description {
        if OF_STRAIN {
            Description::new("max-principal-strain", "Largest normal strain amplitude, for strain-life curves")
        } else {
            Description::new("max-principal", "Largest normal stress amplitude, for cast iron and hard steels")
        }
    }

    fn new(_: &Settings) -> Result<Self> {
        Ok(Self)
    }
}

impl<const OF_STRAIN: bool> CriterionFormula for LargestNormal<OF_STRAIN> {
    fn capabilities(&self) -> CriterionCapabilities {
        let mut capabilities = capabilities::mean_apart();
        capabilities.continuous_mean = false;
        if OF_STRAIN {
            (capabilities.input, capabilities.output) = (Input::Strain, Quantity::Strain);
        }
        capabilities
    }

    #[inline(always)]
    fn equivalents<S: Simd>(&self, paths: &Paths<'_, S>) -> Equivalents<S> {
        let path = if OF_STRAIN { paths.strain } else { paths.stress };
        let critical = plane::largest_normal(path);
        Equivalents::new(critical.value, path.on(critical.normal).middle).on_plane(critical.normal)
    }

    #[inline(always)]
    fn bounds<S: Simd>(&self, paths: &Paths<'_, S>) -> Equivalents<S> {
        let path = if OF_STRAIN { paths.strain } else { paths.stress };
        Equivalents::new(path.normal_bound(), path.mean_bound())
    }
}
