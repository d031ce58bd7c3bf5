//! `a = (τa + (2κ − 1)·σn,max) / κ`, on the plane of the largest `τa`.

use weakest_core::{CriterionCapabilities, Description, Plugin, Result, Settings};
use weakest_math::{CriterionFormula, Equivalents, Path, Paths, Simd, TIE, capabilities, plane, torsion_ratio};

/// The `matake` criterion.
#[derive(Clone, Debug)]
pub struct Matake {
    ratio: f64,
    weight: f64,
}

impl Plugin for Matake {
    fn describe() -> Description {
        Description::new("matake", "Shear amplitude plus peak normal stress, on the plane of the largest shear")
            .key(torsion_ratio())
    }

    fn new(settings: &Settings) -> Result<Self> {
        let ratio = settings.number("torsion_ratio")?;
        Ok(Self { ratio, weight: 2.0 * ratio - 1.0 })
    }
}

impl CriterionFormula for Matake {
    fn capabilities(&self) -> CriterionCapabilities {
        let mut capabilities = capabilities::mean_within(self.weight != 0.0);
        capabilities.continuous_amplitude = self.weight == 0.0;
        capabilities
    }

    #[inline(always)]
    fn equivalents<S: Simd>(&self, paths: &Paths<'_, S>) -> Equivalents<S> {
        let critical = plane::largest_shear(paths.stress);
        let peak = paths.stress.on(critical.normal).highest();
        Equivalents::reversed((critical.value + self.weight * peak) / self.ratio).on_plane(critical.normal)
    }

    #[inline(always)]
    fn bounds<S: Simd>(&self, paths: &Paths<'_, S>) -> Equivalents<S> {
        // Planes that only tie may lie a little off those assumed here.
        let margin = (1.0 + 2.0 * TIE) / self.ratio;
        let Path::Line { mean, sine } = *paths.stress else {
            return Equivalents::reversed(margin * paths.stress.shear_and_peak_bound(self.weight));
        };
        // This is convex, because the weight is at most 1.
        let [centre, radius] = sine.mohr_circle();
        Equivalents::reversed(
            margin * (radius + self.weight * centre.abs()) + self.weight / self.ratio * mean.max_principal(),
        )
    }
}
