//! From the tensors at a batch of points to amplitudes, means and hazards.

use crate::part::LANES;
use crate::{Loading, Material, Spectrum};
use weakest_core::{Batch, Criterion, CycleShape, Cycles, Error, Loads, Model, Result};
use weakest_math::simd::vectorized;

/// Which tensors a point carries: for the stress and then the strain, the alternating states and then the static one.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Layout {
    /// 1 for a proportional cycle, 2 for an ellipse, or the length of a history.
    pub alternating: usize,
    pub history: bool,
    pub mean: bool,
    pub stress: bool,
    pub strain: bool,
}

impl Layout {
    fn states(self) -> usize {
        self.alternating + usize::from(self.mean)
    }

    /// The number of values at each point.
    pub fn columns(self) -> usize {
        6 * self.states() * (usize::from(self.stress) + usize::from(self.strain))
    }
}

/// The tensors at some points, ordered by column, then point.
#[derive(Clone, Copy)]
pub(crate) struct Columns<'a> {
    pub layout: Layout,
    pub values: &'a [f64],
}

impl<'a> Columns<'a> {
    pub fn points(&self) -> usize {
        self.values.len() / self.layout.columns()
    }

    /// The mean over the points of each lane, in `buffer`. The values are ordered by point, then lane.
    pub fn lane_means(&self, buffer: &'a mut Vec<f64>) -> Self {
        let share = LANES as f64 / self.points() as f64;
        buffer.clear();
        for column in self.values.chunks_exact(self.points()) {
            let mut sums = [0.0; LANES];
            for point in column.as_chunks::<LANES>().0 {
                sums.iter_mut().zip(point).for_each(|(sum, value)| *sum += value);
            }
            buffer.extend(sums.map(|sum| share * sum));
        }
        Self { layout: self.layout, values: buffer }
    }

    /// The cycles under factors on the alternating and the static part, built in `buffer`.
    pub fn batch(&self, amplitude: f64, mean: f64, buffer: &'a mut Vec<f64>) -> Batch<'a> {
        let (layout, points) = (self.layout, self.points());
        let mean = if layout.mean { mean } else { 0.0 };
        // Each state of the cycle: an alternating state with its factor, and the factor on the static one.
        let (sine, fixed) = ((0, amplitude, 0.0), (0, 0.0, mean));
        let (shape, recipe): (_, &[_]) = match layout.alternating {
            _ if amplitude == 0.0 => (CycleShape::Proportional, &[sine, fixed]),
            _ if layout.history => (CycleShape::History, &[]),
            2 => (CycleShape::Elliptic, &[sine, fixed, (1, amplitude, 0.0)]),
            _ if mean == 0.0 => (CycleShape::Reversed, &[sine]),
            _ => (CycleShape::Proportional, &[sine, fixed]),
        };
        let (width, count) = (6 * points, if recipe.is_empty() { layout.alternating } else { recipe.len() });
        let tensors = self.values.chunks_exact(layout.states() * width);
        let batch = |values: &'a [f64], stride: usize| {
            let mut cycles =
                values.chunks_exact(stride).map(|values| Cycles::new(shape, points, &values[..count * width]));
            let stress = layout.stress.then(|| cycles.next()).flatten();
            Batch::new(stress, cycles.next())
        };
        if amplitude == 1.0 && (shape == CycleShape::Reversed || shape == CycleShape::Proportional && mean == 1.0) {
            return batch(self.values, layout.states() * width);
        }
        buffer.resize(tensors.len() * count * width, 0.0);
        for (tensor, cycles) in tensors.zip(buffer.chunks_exact_mut(count * width)) {
            let last = &tensor[tensor.len() - width..];
            for (index, state) in cycles.chunks_exact_mut(width).enumerate() {
                let (swing, amplitude, mean) = recipe.get(index).copied().unwrap_or((index, amplitude, mean));
                combine(state, amplitude, &tensor[swing * width..][..width], mean, last);
            }
        }
        batch(buffer, count * width)
    }
}

fn combine(out: &mut [f64], a: f64, first: &[f64], b: f64, second: &[f64]) {
    vectorized(
        #[inline(always)]
        || {
            let (first, second) = (&first[..out.len()], &second[..out.len()]);
            for (index, out) in out.iter_mut().enumerate() {
                *out = a * first[index] + b * second[index];
            }
        },
    );
}

/// Fills each block with the values that stand in the first, times its factor.
fn spread_over_blocks(values: &mut [f64], mut factors: impl ExactSizeIterator<Item = f64>) {
    let (first, others) = values.split_at_mut(values.len() / factors.len());
    let own = factors.next().unwrap_or(1.0);
    for (block, factor) in others.chunks_exact_mut(first.len()).zip(factors) {
        combine(block, factor, first, 0.0, first);
    }
    first.iter_mut().for_each(|value| *value *= own);
}

/// A material under one loading.
#[derive(Clone, Copy)]
pub(crate) struct Question<'a> {
    pub material: &'a Material,
    pub spectrum: &'a Spectrum,
    pub at: Loading,
}

/// Buffers that are reused from batch to batch. Amplitudes and means are ordered by block, then point.
#[derive(Default)]
pub(crate) struct Evaluator {
    cycles: Vec<f64>,
    log_cycles: Vec<f64>,
    pub amplitude: Vec<f64>,
    pub mean: Vec<f64>,
    pub log_density: Vec<f64>,
}

/// [`Criterion::evaluate`] or [`Criterion::bound`].
pub(crate) type Method = fn(&dyn Criterion, &Batch, &mut [f64], &mut [f64]) -> Result<()>;

pub(crate) const EXACT: Method = |criterion, batch, amplitude, mean| criterion.evaluate(batch, amplitude, mean);
pub(crate) const BOUND: Method = |criterion, batch, amplitude, mean| criterion.bound(batch, amplitude, mean);

impl Evaluator {
    /// Fills `amplitude`, `mean` and `log_density`.
    pub fn evaluate(&mut self, columns: Columns, question: Question) -> Result<()> {
        self.reduce(columns, &*question.material.criterion, EXACT, question.spectrum, question.at)?;
        self.apply(&*question.material.model, question.spectrum, question.at.cycles)
    }

    /// Fills `amplitude` and `mean`.
    pub fn reduce(
        &mut self,
        columns: Columns,
        criterion: &dyn Criterion,
        method: Method,
        spectrum: &Spectrum,
        at: Loading,
    ) -> Result<()> {
        let points = columns.points();
        self.amplitude.resize(points * spectrum.factors.len(), 0.0);
        self.mean.resize(self.amplitude.len(), 0.0);
        if spectrum.scales_load() {
            let blocks = self.amplitude.chunks_exact_mut(points).zip(self.mean.chunks_exact_mut(points));
            return spectrum.blocks().zip(blocks).try_for_each(|((swing, fixed), (amplitude, mean))| {
                let batch = columns.batch(swing * at.amplitude, fixed * at.mean, &mut self.cycles);
                method(criterion, &batch, amplitude, mean)
            });
        }
        let batch = columns.batch(at.amplitude, at.mean, &mut self.cycles);
        method(criterion, &batch, &mut self.amplitude[..points], &mut self.mean[..points])?;
        if !spectrum.is_constant() {
            spread_over_blocks(&mut self.amplitude, spectrum.blocks().map(|(swing, _)| swing));
            spread_over_blocks(&mut self.mean, spectrum.blocks().map(|(_, fixed)| fixed));
        }
        Ok(())
    }

    /// Fills `log_density` from `amplitude` and `mean`.
    pub fn apply(&mut self, model: &dyn Model, spectrum: &Spectrum, cycles: f64) -> Result<()> {
        let points = self.amplitude.len() / spectrum.factors.len();
        self.log_cycles.clear();
        self.log_cycles.resize(points, cycles.ln());
        self.log_density.resize(points, 0.0);
        let loads = Loads::spectrum(&spectrum.shares, &self.amplitude, &self.mean, &self.log_cycles);
        model.evaluate(&loads, &mut self.log_density)?;
        // A maximum passes over NaN, so one must never get as far as the sums.
        if has_nan(&self.log_density) {
            return Err(Error::new("the model gave a hazard that is not a number").remedy("Check its keys."));
        }
        Ok(())
    }
}

fn has_nan(values: &[f64]) -> bool {
    vectorized(
        #[inline(always)]
        || {
            let mut found = 0_u64;
            for value in values {
                found |= u64::from(value.is_nan());
            }
            found != 0
        },
    )
}
