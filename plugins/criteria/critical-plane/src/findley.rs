//! `a = 2·max over planes of (τa + k·σn,max) / (k + √(1 + k²))`, with `k = (2κ − 1) / (2·√(κ·(1 − κ)))`.

use weakest_core::{CriterionCapabilities, Description, Plugin, Result, Settings};
use weakest_math::{CriterionFormula, Equivalents, Paths, Simd, capabilities, plane, torsion_ratio};

/// The `findley` criterion.
#[derive(Clone, Debug)]
pub struct Findley {
    k: f64,
    scale: f64,
}

impl Plugin for Findley {
    fn describe() -> Description {
        Description::new("findley", "Shear amplitude plus peak normal stress, on the plane where their sum is largest")
            .key(torsion_ratio().below(1.0))
    }

    fn new(settings: &Settings) -> Result<Self> {
        let ratio = settings.number("torsion_ratio")?;
        let k = (2.0 * ratio - 1.0) / (2.0 * (ratio * (1.0 - ratio)).sqrt());
        Ok(Self { k, scale: 2.0 / (k + (1.0 + k * k).sqrt()) })
    }
}

impl CriterionFormula for Findley {
    fn capabilities(&self) -> CriterionCapabilities {
        capabilities::mean_within(self.k != 0.0)
    }

    #[inline(always)]
    fn equivalents<S: Simd>(&self, paths: &Paths<'_, S>) -> Equivalents<S> {
        if !paths.wants_plane {
            return Equivalents::reversed(self.scale * plane::largest_shear_and_peak_value(paths.stress, self.k));
        }
        let critical = plane::largest_shear_and_peak(paths.stress, self.k);
        Equivalents::reversed(self.scale * critical.value).on_plane(critical.normal)
    }

    #[inline(always)]
    fn bounds<S: Simd>(&self, paths: &Paths<'_, S>) -> Equivalents<S> {
        Equivalents::reversed(self.scale * paths.stress.shear_and_peak_bound(self.k))
    }
}
