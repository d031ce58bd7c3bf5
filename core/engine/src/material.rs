//! A criterion with a model.

use crate::Spectrum;
use crate::load::Pattern;
use std::sync::Arc;
use weakest_core::{Criterion, Error, Input, Model, Quantity, Result};

/// What turns a load cycle into a hazard.
#[derive(Clone)]
pub struct Material {
    /// From the cycle to an amplitude and a mean.
    pub criterion: Arc<dyn Criterion>,
    /// From those to the hazard.
    pub model: Arc<dyn Model>,
}

impl Material {
    /// Refuses a model that cannot take the criterion's amplitude, or the spectrum.
    pub fn check(&self, spectrum: &Spectrum) -> Result<()> {
        let (given, model) = (self.criterion.capabilities().output, self.model.capabilities());
        if let (Some(given), Some(needed)) = (noun(given), noun(model.input))
            && given != needed
        {
            let remedy = format!(
                "Choose a criterion that gives {needed}, or a model or curve for {given}; `weakest plugins` lists them."
            );
            let message = format!("the model needs {needed} as its amplitude, but the criterion gives {given}");
            return Err(Error::new(message).at("criterion.name").remedy(remedy));
        }
        if spectrum.given && !(model.life && model.spectrum) {
            let message =
                if model.life { "this model takes no spectrum" } else { "a strength model takes no spectrum" };
            let remedy = "Choose a life model that sums damage over blocks, or remove the spectrum.";
            return Err(Error::new(message).at("load.spectrum").remedy(remedy));
        }
        Ok(())
    }

    /// Refuses a criterion that the load's fields cannot feed.
    pub(crate) fn check_fields(&self, pattern: &Pattern) -> Result<()> {
        let declared = self.criterion.capabilities();
        let (message, remedy) = match declared.input {
            input if input.has_strain() && !pattern.layout.strain => (
                "the criterion needs strains, and the load has none",
                "Export the strains, or choose a stress criterion.",
            ),
            input if input.has_stress() && !pattern.layout.stress => {
                ("the criterion needs stresses, and the load has none", "Export the stresses.")
            }
            Input::Scalar if !pattern.scalar => {
                ("the criterion needs a scalar field, not a tensor", "Name one as `results.stress`.")
            }
            input if pattern.scalar && input != Input::Scalar => (
                "the criterion needs a tensor, and the field is a scalar",
                "Name a tensor as `results.stress`, or choose a criterion for scalars.",
            ),
            _ if pattern.local_axes && declared.anisotropic => {
                ("the criterion depends on the axes, and the stresses are in local ones", "Export them in global axes.")
            }
            _ => return Ok(()),
        };
        Err(Error::new(message).at("criterion.name").remedy(remedy))
    }

    /// Whether a static load can change the hazard.
    pub fn uses_mean(&self) -> bool {
        self.criterion.capabilities().amplitude_uses_mean || self.model_sees_mean()
    }

    /// Whether the criterion may make the hazard jump within an element.
    pub(crate) fn may_jump(&self, has_mean: bool) -> bool {
        let declared = self.criterion.capabilities();
        !declared.continuous_amplitude || !declared.continuous_mean && has_mean && self.model_sees_mean()
    }

    pub(crate) fn model_sees_mean(&self) -> bool {
        self.criterion.capabilities().reports_mean && self.model.capabilities().uses_mean
    }
}

fn noun(quantity: Quantity) -> Option<&'static str> {
    match quantity {
        Quantity::Stress => Some("a stress"),
        Quantity::Strain => Some("a strain"),
        Quantity::Energy => Some("an energy"),
        _ => None,
    }
}
