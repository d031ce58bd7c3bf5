//! The von Mises criterion: `a = √3·R`, where `R` is the radius of the smallest ball around the
//! deviatoric path. `m` is one of four measures of the mean tensor.

use weakest_core::{CriterionCapabilities, Description, Error, Key, Plugin, Result, Settings};
use weakest_math::{
    Convex, CriterionFormula, Equivalents, Lanes, Path, Paths, Simd, Symmetric, TIE, Vectorized, capabilities,
};

weakest_core::export! { criteria: [Vectorized<VonMises>] }

/// The `von-mises` criterion.
#[derive(Clone, Debug)]
pub struct VonMises {
    mean: Mean,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Mean {
    MaxPrincipal,
    VonMises,
    SignedVonMises,
    Trace,
}

const MEANS: [(&str, Mean); 4] = [
    ("max-principal", Mean::MaxPrincipal),
    ("von-mises", Mean::VonMises),
    ("signed-von-mises", Mean::SignedVonMises),
    ("trace", Mean::Trace),
];

impl Plugin for VonMises {
    fn describe() -> Description {
        let mean = Key::choice("mean", "What is taken of the mean tensor", &MEANS.map(|(name, _)| name));
        Description::new("von-mises", "Von Mises amplitude, for ductile metals").key(mean.or("max-principal"))
    }

    fn new(settings: &Settings) -> Result<Self> {
        let chosen = settings.text("mean")?;
        let (_, mean) = MEANS
            .into_iter()
            .find(|(name, _)| *name == chosen)
            .ok_or_else(|| Error::new(format!("there is no mean called \"{chosen}\"")).at("mean"))?;
        Ok(Self { mean })
    }
}

impl CriterionFormula for VonMises {
    fn capabilities(&self) -> CriterionCapabilities {
        let mut capabilities = capabilities::mean_apart();
        capabilities.continuous_mean = self.mean != Mean::SignedVonMises;
        capabilities
    }

    #[inline(always)]
    fn equivalents<S: Simd>(&self, paths: &Paths<'_, S>) -> Equivalents<S> {
        let ball = paths.stress.smallest_ball();
        let mut mean = self.mean.at(ball.centre);
        if self.mean == Mean::SignedVonMises {
            // Under a static shear the trace is noise, and tension is the safe side.
            mean = ball.centre.trace().below(-TIE * mean).select(-mean, mean);
        }
        Equivalents::new(ball.radius, mean)
    }

    #[inline(always)]
    fn bounds<S: Simd>(&self, paths: &Paths<'_, S>) -> Equivalents<S> {
        let ball = paths.stress.small_ball();
        let Path::History(states) = *paths.stress else {
            return Equivalents::new(ball.radius, self.mean.at(ball.centre));
        };
        // The centre of a history is not convex in its states, but it lies among their deviators.
        let mut deviatoric = ball.radius.constant(0.0);
        for &state in states {
            deviatoric = self.mean.at(state.deviator()).max(deviatoric);
        }
        let pressure = paths.stress.middle_bound(Symmetric::trace) * (1.0 / 3.0);
        let mean = match self.mean {
            Mean::MaxPrincipal => deviatoric + pressure,
            Mean::VonMises | Mean::SignedVonMises => deviatoric,
            Mean::Trace => 3.0 * pressure,
        };
        Equivalents::new(ball.radius, mean)
    }
}

/// The measure without the sign of `signed-von-mises`.
impl Convex for Mean {
    #[inline(always)]
    fn at<S: Simd>(&self, tensor: Symmetric<S>) -> Lanes<S> {
        match self {
            Self::MaxPrincipal => tensor.max_principal(),
            Self::VonMises | Self::SignedVonMises => tensor.von_mises(),
            Self::Trace => tensor.trace(),
        }
    }
}
