//! The capabilities that families of criteria share. All promise an amplitude and a mean without jumps.

use weakest_core::{CriterionCapabilities, Input, Quantity};

/// Proportional to the load, with an amplitude from the alternating part and a mean from the static part.
#[inline]
pub fn mean_apart() -> CriterionCapabilities {
    let mut capabilities = mean_within(false);
    capabilities.reports_mean = true;
    capabilities
}

/// Proportional to the load, with a mean of zero. The static part acts on the amplitude, if at all.
#[inline]
pub fn mean_within(uses_mean: bool) -> CriterionCapabilities {
    let mut capabilities = nonlinear(Input::Stress, Quantity::Stress);
    capabilities.amplitude_uses_mean = uses_mean;
    capabilities.homogeneous = true;
    capabilities.separable = !uses_mean;
    capabilities
}

/// Not proportional to the load, and blind to its static part.
#[inline]
pub fn nonlinear(input: Input, output: Quantity) -> CriterionCapabilities {
    let mut capabilities = CriterionCapabilities::default();
    (capabilities.input, capabilities.output) = (input, output);
    (capabilities.amplitude_uses_mean, capabilities.reports_mean) = (false, false);
    (capabilities.continuous_amplitude, capabilities.continuous_mean) = (true, true);
    capabilities
}
