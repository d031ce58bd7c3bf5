//! Boxes of a patch's unit cube, under a product rule that has points on their corners and edges.

use super::Estimate;
use crate::evaluator::{Evaluator, Question};
use crate::part::{Grid, LANES, Lattice, lane_ranges};
use crate::{Measure, Part};
use rayon::prelude::*;
use std::sync::LazyLock;
use weakest_core::Result;
use weakest_math::simd::{exp, vectorized};
use weakest_mesh::{Vector, legendre, lobatto};

/// Points along each axis.
const ORDER: usize = 8;

/// A peak between the points, or on one without weight, counts as unseen once it is this far above them in `ln h`.
const UNSEEN: f64 = 4.0;

/// The most of a box that an unseen peak can fill: the gap between two points.
const UNSEEN_SHARE: f64 = 0.1;

/// Below this width, rounding moves the points.
const NARROWEST: f64 = 1e-12;

struct Line {
    places: [f64; ORDER],
    weights: [f64; ORDER],
    /// They give the two highest Legendre coefficients, which vanish where a rule of degree 5 is exact.
    null_rules: [[f64; ORDER]; 2],
}

static LINE: LazyLock<Line> = LazyLock::new(|| {
    let rule = lobatto(ORDER);
    let null_rule = |degree: usize| {
        std::array::from_fn(|k| {
            rule[k].1 * legendre(degree, 2.0 * rule[k].0 - 1.0) * (2.0 * degree as f64 + 1.0).sqrt()
        })
    };
    Line {
        places: std::array::from_fn(|k| rule[k].0),
        weights: std::array::from_fn(|k| rule[k].1),
        null_rules: [null_rule(ORDER - 2), null_rule(ORDER - 1)],
    }
});

/// The number of points in a box.
pub(super) fn points(dimension: usize) -> usize {
    ORDER.pow(dimension as u32)
}

/// A box of one patch.
#[derive(Clone, Copy, Debug)]
pub(super) struct Piece {
    pub patch: u32,
    /// The axis with the largest error.
    axis: u8,
    /// The points that its halves take.
    pub cost: u16,
    low: Vector,
    width: Vector,
    pub estimate: Estimate,
}

impl Piece {
    pub fn whole(patch: u32) -> Self {
        Self { patch, axis: 0, cost: 0, low: [0.0; 3], width: [1.0; 3], estimate: Estimate::NOTHING }
    }

    pub fn can_split(&self) -> bool {
        self.width[usize::from(self.axis)] > NARROWEST
    }

    pub fn halves(mut self) -> [Self; 2] {
        let axis = usize::from(self.axis);
        self.width[axis] *= 0.5;
        let mut upper = self;
        upper.low[axis] += self.width[axis];
        [self, upper]
    }

    /// The halves across its widest axis, wherever its error lies.
    pub fn even_halves(self, dimension: usize) -> [Self; 2] {
        Self { axis: argmax(&self.width[..dimension]), ..self }.halves()
    }

    fn grid(&self) -> Grid<ORDER> {
        [0, 1, 2].map(|axis| LINE.places.map(|place| self.low[axis] + self.width[axis] * place))
    }

    /// Its points that have weight.
    pub fn measure(&self, part: &Part) -> Measure {
        let (lattice, mut scratch) = (Lattice::new(part, self.patch), Scratch::default());
        self.weigh(&lattice, &mut scratch);
        let picks: Vec<_> = scratch.weights.iter().copied().enumerate().filter(|&(_, weight)| weight > 0.0).collect();
        lattice.fields(&self.grid(), &mut scratch.columns).pick(&picks)
    }

    /// Fills the scratch's `weights`.
    fn weigh(&self, lattice: &Lattice, scratch: &mut Scratch) {
        lattice.density(&self.grid(), &mut scratch.tangents, &mut scratch.weights);
        let (line, volume) = (&LINE.weights, self.width.iter().product::<f64>());
        let along = |axis, index: usize| if axis < lattice.dimension { line[index % ORDER] } else { 1.0 };
        for (index, row) in scratch.weights.as_chunks_mut::<ORDER>().0.iter_mut().enumerate() {
            let factor = volume * along(1, index) * along(2, index / ORDER);
            row.iter_mut().zip(line).for_each(|(weight, line)| *weight *= factor * line);
        }
    }

    fn evaluate(&mut self, lattice: &Lattice, question: Question, scratch: &mut Scratch) -> Result<()> {
        self.weigh(lattice, scratch);
        self.cost = 2 * points(lattice.dimension) as u16;
        let Scratch { columns, control, weights, evaluator, peak, .. } = scratch;
        evaluator.evaluate(lattice.fields(&self.grid(), columns), question)?;
        let top = highest(&evaluator.log_density);
        if top == f64::INFINITY {
            self.estimate = Estimate::CERTAIN;
            return Ok(());
        }
        // The control points bound a convex criterion, and close in on any other as the box shrinks.
        peak.evaluate(lattice.control_points(self.low, self.width, control), question)?;
        let summit = highest(&peak.log_density).max(top);

        self.estimate = Estimate::NOTHING;
        let Sums { size, highest, marginals } = sums(&evaluator.log_density, weights, top);
        let mut seen = f64::NEG_INFINITY;
        if top.is_finite() {
            seen = top + highest.ln();
            let errors = [0, 1, 2].map(|axis| if axis < lattice.dimension { roughness(&marginals[axis]) } else { 0.0 });
            self.axis = argmax(&errors);
            let sum = |values: &[f64]| top + values.iter().sum::<f64>().ln();
            self.estimate = Estimate { value: sum(&marginals[0]), error: sum(&errors) };
        }
        let unseen = summit + (UNSEEN_SHARE * size).ln();
        if summit > seen + UNSEEN && unseen > self.estimate.error {
            (self.estimate.error, self.axis) = (unseen, argmax(&self.width[..lattice.dimension]));
        }
        Ok(())
    }
}

#[derive(Default)]
struct Scratch {
    columns: Vec<f64>,
    control: Vec<f64>,
    tangents: Vec<f64>,
    weights: Vec<f64>,
    evaluator: Evaluator,
    peak: Evaluator,
}

/// Fills in the estimates of boxes. Those of one patch should stand together.
pub(super) fn evaluate(part: &Part, question: Question, pieces: &mut [Piece]) -> Result<()> {
    pieces.par_chunks_mut(4).try_for_each_init(Scratch::default, |scratch, pieces| {
        pieces.chunk_by_mut(|a, b| a.patch == b.patch).try_for_each(|pieces| {
            let lattice = Lattice::new(part, pieces[0].patch);
            pieces.iter_mut().try_for_each(|piece| piece.evaluate(&lattice, question, scratch))
        })
    })
}

fn argmax(values: &[f64]) -> u8 {
    (0..values.len()).fold(0, |best, index| if values[index] > values[best] { index } else { best }) as u8
}

fn highest(values: &[f64]) -> f64 {
    let tail = &values[values.len() / LANES * LANES..];
    lane_ranges(values)[1].iter().chain(tail).copied().fold(f64::NEG_INFINITY, f64::max)
}

/// Sums over a box's points, of hazard densities divided by a common factor.
struct Sums {
    size: f64,
    /// The highest density at a point that has weight.
    highest: f64,
    /// For each axis, the weighted densities summed over the other two.
    marginals: [[f64; ORDER]; 3],
}

fn sums(log_densities: &[f64], weights: &[f64], shift: f64) -> Sums {
    let (log_densities, weights) = (log_densities.as_chunks::<ORDER>().0, weights.as_chunks::<ORDER>().0);
    vectorized(
        #[inline(always)]
        || {
            let mut sizes = [0.0; ORDER];
            for row in weights {
                add(&mut sizes, row);
            }
            let size: f64 = sizes.iter().sum();
            // Whole rows are added, and summed along the first axis only at the end.
            let (mut highest, mut by_second, mut by_third) =
                ([0.0; ORDER], [[0.0; ORDER]; ORDER], [[0.0; ORDER]; ORDER]);
            for (index, (log_density, weight)) in log_densities.iter().zip(weights).enumerate() {
                let mut terms = [0.0; ORDER];
                for k in 0..ORDER {
                    let density = exp(log_density[k] - shift);
                    highest[k] = if (weight[k] > 1e-13 * size) & (density > highest[k]) { density } else { highest[k] };
                    terms[k] = density * weight[k];
                }
                add(&mut by_second[index % ORDER], &terms);
                add(&mut by_third[index / ORDER % ORDER], &terms);
            }
            let mut marginals = [[0.0; ORDER]; 3];
            for k in 0..ORDER {
                add(&mut marginals[0], &by_second[k]);
                (marginals[1][k], marginals[2][k]) = (by_second[k].iter().sum(), by_third[k].iter().sum());
            }
            Sums { size, highest: highest.into_iter().fold(0.0, f64::max), marginals }
        },
    )
}

#[inline(always)]
fn add(sums: &mut [f64; ORDER], terms: &[f64; ORDER]) {
    for (sum, term) in sums.iter_mut().zip(terms) {
        *sum += term;
    }
}

/// The error along one axis. It errs high for a smooth hazard, and still holds at a kink or a jump.
fn roughness(marginal: &[f64; ORDER]) -> f64 {
    let line = &*LINE;
    let [even, odd] =
        line.null_rules.map(|rule| (0..ORDER).map(|k| rule[k] * marginal[k] / line.weights[k]).sum::<f64>());
    0.7 * (even * even + odd * odd).sqrt()
}
