//! One step of Newton's method on the sphere.
//!
//! Nearly uniaxial cycles make curved ridges that are almost level. So a step treats the stiff and
//! the soft direction apart: it moves along a ridge only once it stands on the crest.

use crate::principal::{TINY, half_angle};
use crate::{Lanes, Simd, Vector};

pub const LONGEST_STEP: f64 = 0.3;
/// After a Newton step this short, the plane is good to about its square.
pub const LAST_STEP: f64 = 3e-4;

/// A function of the plane, with its first and second derivatives along two tangents.
#[derive(Clone, Copy)]
pub struct Jet<S: Simd> {
    pub value: Lanes<S>,
    pub u: Lanes<S>,
    pub v: Lanes<S>,
    pub uu: Lanes<S>,
    pub uv: Lanes<S>,
    pub vv: Lanes<S>,
}

/// What the surroundings of a plane suggest.
pub struct Step<S: Simd> {
    pub height: Lanes<S>,
    pub target: Vector<S>,
    /// The length of the step, or infinity while it is unclear whether the ridge is level.
    pub length: Lanes<S>,
    /// A generous estimate of the height of the nearest crest, since a step along a ridge leaves it.
    pub crest: Lanes<S>,
    /// How high a climb from here can hope to get.
    pub hope: Lanes<S>,
    /// The lesser curvature.
    pub curvature: Lanes<S>,
}

impl<S: Simd> Step<S> {
    /// A step of at most `reach` each way. It follows no direction whose slope and curvature are below `level`.
    #[inline(always)]
    pub fn new(jet: Jet<S>, normal: Vector<S>, [u, v]: [Vector<S>; 2], reach: Lanes<S>, level: Lanes<S>) -> Self {
        let (average, half_difference) = (0.5 * (jet.uu + jet.vv), 0.5 * (jet.uu - jet.vv));
        let ([cos, sin], spread) = (half_angle(half_difference, jet.uv), half_difference.hypot(jet.uv));
        let soft = Direction { slope: jet.u * cos + jet.v * sin, curvature: -average - spread };
        let stiff = Direction { slope: jet.v * cos - jet.u * sin, curvature: spread - average };
        // Beside a curved crest, the soft curvature is wrong by about the stiff slope.
        let doubt = 1.5 * stiff.slope.abs();
        let unclear = soft.curvature.abs().below(doubt) & doubt.above(2.0 * level);
        let none = doubt.constant(0.0);
        let (across, along) = (stiff.step(reach, none, level), soft.step(reach, doubt, level));
        Self {
            height: jet.value,
            target: (normal + u * (along * cos - across * sin) + v * (along * sin + across * cos)).unit(),
            length: unclear.select(f64::INFINITY, across.abs() + along.abs()),
            crest: jet.value + stiff.slope * across,
            hope: jet.value + stiff.most_rise(none) + soft.most_rise(doubt),
            curvature: soft.curvature,
        }
    }
}

/// The height along a line. Its curvature is positive at a summit.
struct Direction<S: Simd> {
    slope: Lanes<S>,
    curvature: Lanes<S>,
}

impl<S: Simd> Direction<S> {
    #[inline(always)]
    fn step(&self, reach: Lanes<S>, doubt: Lanes<S>, level: Lanes<S>) -> Lanes<S> {
        let newton = (self.slope / self.curvature.max(doubt).max(TINY)).max(-reach).min(reach);
        let step = self.curvature.below(-doubt).select(self.slope.sign() * reach, newton);
        (self.slope.abs().at_most(level) & self.curvature.abs().at_most(4.0 * level + doubt)).select(0.0, step)
    }

    /// A generous estimate of the rise to a summit that is at most one long step away.
    #[inline(always)]
    fn most_rise(&self, doubt: Lanes<S>) -> Lanes<S> {
        let (slope, curvature) = (self.slope.abs(), self.curvature - doubt);
        let distance = curvature.above(0.0).select((1.5 * slope / curvature).min(LONGEST_STEP), LONGEST_STEP);
        distance * (slope + 0.5 * distance * (-curvature).positive_part())
    }
}
