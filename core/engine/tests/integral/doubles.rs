//! A criterion and a model in their plainest form, with or without shortcuts.

use std::sync::Arc;
use weakest_core::{Criterion, CriterionCapabilities, Equivalent, Load, Model, ModelCapabilities, Point};
use weakest_engine::Material;

pub const SCALE: f64 = 300.0;

/// The half range and the mid-range of σxx.
struct Axial {
    shortcuts: bool,
}

impl Criterion for Axial {
    fn at(&self, point: &Point) -> Equivalent {
        let [low, high] = point.stress().range(|stress| stress[0]);
        Equivalent::new(0.5 * (high - low), 0.5 * (high + low))
    }

    fn capabilities(&self) -> CriterionCapabilities {
        let mut declared = CriterionCapabilities::default();
        declared.amplitude_uses_mean = false;
        (declared.homogeneous, declared.separable, declared.bounded) = (self.shortcuts, self.shortcuts, self.shortcuts);
        (declared.continuous_amplitude, declared.continuous_mean) = (self.shortcuts, self.shortcuts);
        declared
    }
}

/// `h = N^life · (⟨a + sensitivity·m − threshold⟩ / SCALE)^shape`, with Miner's rule over blocks.
#[derive(Clone, Copy, Default)]
pub struct Power {
    pub shape: f64,
    pub threshold: f64,
    pub sensitivity: f64,
    pub life: f64,
    pub plain: bool,
}

impl Power {
    pub fn new(shape: f64) -> Self {
        Self { shape, ..Self::default() }
    }

    pub fn material(self) -> Material {
        Material { criterion: Arc::new(Axial { shortcuts: !self.plain }), model: Arc::new(self) }
    }
}

impl Model for Power {
    fn log_hazard(&self, load: &Load) -> f64 {
        let log_power =
            |a: f64, m: f64| self.shape * ((a + self.sensitivity * m - self.threshold).max(0.0) / SCALE).ln();
        if self.life == 0.0 {
            return log_power(load.amplitude(), load.mean());
        }
        self.life * (load.log_cycles() - load.log_life(|a, m| -log_power(a, m) / self.life))
    }

    fn capabilities(&self) -> ModelCapabilities {
        let mut declared = ModelCapabilities::default();
        (declared.life, declared.spectrum) = (self.life > 0.0, self.life > 0.0);
        (declared.uses_mean, declared.reference_size) = (self.sensitivity != 0.0, Some(1.0));
        declared.monotone = !self.plain;
        declared.load_exponent = (!self.plain && self.threshold == 0.0).then_some(self.shape);
        declared
    }
}
