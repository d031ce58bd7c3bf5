//! Tensors, load paths, plane searches and vector functions for fatigue criteria.
//!
//! A formula is written once, on [`Lanes`]: a number at each of as many points as the processor's
//! vectors hold. [`Vectorized`] makes a criterion or a model of it. Everything that takes `Lanes` is
//! `#[inline(always)]`, because only inlined code gets the vector instructions chosen at run time.
//!
//! Every lane gets the same bits whatever its neighbours hold and however wide the vectors are.

/// Compiles a block as a function of its own, which keeps the vector instructions of its caller.
///
/// Were everything inlined into every criterion, a build would take minutes and gigabytes, and
/// unoptimised code would overflow the stack.
macro_rules! outlined {
    ($simd:expr, $body:block) => {
        crate::simd::call(
            $simd,
            #[inline(always)]
            || $body,
        )
    };
}

mod ball;
mod bounds;
pub mod capabilities;
mod criterion;
mod elementary;
mod ellipse;
mod lanes;
mod model;
pub mod path;
pub mod plane;
mod principal;
mod search;
pub mod simd;
mod symmetric;
pub mod tensor;
#[cfg(any(test, feature = "testing"))]
pub mod testing;
mod vector;

pub use criterion::{CriterionFormula, Equivalents, Paths};
pub use elementary::{LogSum, TwoPowers};
pub use ellipse::Convex;
pub use lanes::{Lanes, Mask};
pub use model::{Blocks, ModelFormula};
pub use path::Path;
pub use pulp::Simd;
pub use symmetric::Symmetric;
pub use vector::Vector;

use weakest_core::{Description, Key, Plugin, Result, Settings};

/// Values tie when they differ by less than this share of their size.
///
/// Solvers print six digits, so that principal values which are equal in truth differ by up to 1e-5.
/// Were that noise to choose between planes, the hazard would jump from point to point.
pub const TIE: f64 = 3e-5;

/// The key `torsion_ratio`, which several criteria take.
pub fn torsion_ratio() -> Key {
    let help = "Fatigue limit in reversed torsion over that in reversed tension, κ";
    Key::number("torsion_ratio", help).at_least(0.5).at_most(1.0).typical(0.55, 0.85)
}

/// The criterion of a [`CriterionFormula`], or the model of a [`ModelFormula`].
#[derive(Clone, Debug)]
pub struct Vectorized<F>(F);

impl<F: Plugin> Plugin for Vectorized<F> {
    fn describe() -> Description {
        F::describe()
    }

    fn new(settings: &Settings) -> Result<Self> {
        F::new(settings).map(Self)
    }
}
