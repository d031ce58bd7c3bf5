//! The adaptive integral.
//!
//! Each patch costs only as much as its share of the hazard demands:
//!
//! 1. `screen` bounds its hazard from the `envelope` of its control points. Most patches end here, and
//!    their bounds count as error.
//! 2. `ladder` gives it Gauss rules of rising degree, each checked against the one before.
//! 3. `boxes` bisects it, with a rule that also samples corners and edges.
//!
//! `partition` decides which patch takes its next step, until the errors add up to the tolerance.

mod boxes;
mod classes;
mod envelope;
mod gauge;
mod hot_spot;
mod integrator;
mod ladder;
mod marking;
mod partition;
mod points;
mod power_law;
mod product_rule;
mod screen;
mod search;
mod slivers;
mod survey;
mod waiting;

pub(crate) use gauge::Gauge;
pub use hot_spot::HotSpot;
pub(crate) use hot_spot::Peak;
pub use integrator::Integrator;
pub(crate) use integrator::shortfall;
pub(crate) use points::thin;

/// A hazard, and how far to trust it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Integral {
    /// `ln H` of the whole part: −∞ for no risk, +∞ for certain failure.
    pub log_hazard: f64,
    /// The estimated relative error of `H`, with all that was skipped.
    pub error: f64,
}

/// The logarithms of a cell's hazard and of its absolute error.
#[derive(Clone, Copy, Debug)]
struct Estimate {
    value: f64,
    error: f64,
}

impl Estimate {
    const NOTHING: Self = Self { value: f64::NEG_INFINITY, error: f64::NEG_INFINITY };
    const CERTAIN: Self = Self { value: f64::INFINITY, error: f64::NEG_INFINITY };
}
