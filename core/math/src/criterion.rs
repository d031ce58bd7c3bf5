//! Runs a criterion's formula over batches.

use crate::{Lanes, Path, Simd, Symmetric, Vector, Vectorized};
use pulp::{Arch, WithSimd};
use weakest_core::{Batch, Criterion, CriterionCapabilities, CycleShape, Cycles, Equivalent, Input, Point, Result};

/// A criterion, written once for any width of vector. Mark both formulas `#[inline(always)]`.
pub trait CriterionFormula: Send + Sync {
    /// What it needs and promises. [`Vectorized`] adds that it is `bounded`.
    fn capabilities(&self) -> CriterionCapabilities;

    /// The amplitude and the mean.
    fn equivalents<S: Simd>(&self, paths: &Paths<'_, S>) -> Equivalents<S>;

    /// Upper bounds on them, as [`CriterionCapabilities::bounded`] describes.
    fn bounds<S: Simd>(&self, paths: &Paths<'_, S>) -> Equivalents<S>;
}

/// The cycles that a criterion reads. One that its `input` does not ask for is a copy of the other.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Paths<'a, S: Simd> {
    /// The stress.
    pub stress: &'a Path<'a, S>,
    /// The strain.
    pub strain: &'a Path<'a, S>,
    /// Whether a critical plane is asked for. In a batch it is not, which may save work.
    pub wants_plane: bool,
}

/// An [`Equivalent`] in each lane.
#[derive(Clone, Copy, Debug)]
pub struct Equivalents<S: Simd> {
    amplitude: Lanes<S>,
    mean: Lanes<S>,
    plane: Option<Vector<S>>,
}

impl<S: Simd> Equivalents<S> {
    /// An amplitude and a mean.
    #[inline(always)]
    pub fn new(amplitude: Lanes<S>, mean: Lanes<S>) -> Self {
        Self { amplitude, mean, plane: None }
    }

    /// An amplitude that has the effect of the mean in it. A negative one counts as zero.
    #[inline(always)]
    pub fn reversed(amplitude: Lanes<S>) -> Self {
        Self::new(amplitude.positive_part(), amplitude.constant(0.0))
    }

    /// Names the critical plane by its unit normal.
    #[inline(always)]
    #[must_use]
    pub fn on_plane(self, normal: Vector<S>) -> Self {
        Self { plane: Some(normal), ..self }
    }
}

impl<F: CriterionFormula> Criterion for Vectorized<F> {
    fn at(&self, point: &Point<'_>) -> Equivalent {
        let input = self.0.capabilities().input;
        let (mut stresses, mut strains) = (Vec::new(), Vec::new());
        let stress = Path::single(&if input.has_stress() { point.stress() } else { point.strain() }, &mut stresses);
        let strain = if input.has_strain() { Path::single(&point.strain(), &mut strains) } else { stress };
        let found = self.0.equivalents(&Paths { stress: &stress, strain: &strain, wants_plane: true });
        let equivalent = Equivalent::new(found.amplitude.get(0), found.mean.get(0));
        found.plane.map_or(equivalent, |normal| equivalent.on_plane(normal.get(0)))
    }

    fn capabilities(&self) -> CriterionCapabilities {
        let mut capabilities = self.0.capabilities();
        capabilities.bounded = true;
        capabilities
    }

    fn evaluate(&self, batch: &Batch<'_>, amplitude: &mut [f64], mean: &mut [f64]) -> Result<()> {
        Arch::new().dispatch(Sweep::<F, false> { formula: &self.0, batch, amplitude, mean });
        Ok(())
    }

    fn bound(&self, batch: &Batch<'_>, amplitude: &mut [f64], mean: &mut [f64]) -> Result<()> {
        Arch::new().dispatch(Sweep::<F, true> { formula: &self.0, batch, amplitude, mean });
        Ok(())
    }
}

struct Sweep<'a, F, const BOUNDS: bool> {
    formula: &'a F,
    batch: &'a Batch<'a>,
    amplitude: &'a mut [f64],
    mean: &'a mut [f64],
}

impl<F: CriterionFormula, const BOUNDS: bool> WithSimd for Sweep<'_, F, BOUNDS> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(mut self, simd: S) {
        let input = self.formula.capabilities().input;
        let main = if input.has_stress() { self.batch.stress() } else { self.batch.strain() };
        let firsts = (0..main.points()).step_by(Lanes::<S>::WIDTH);
        // In a loop of their own, the commonest paths stay in registers.
        if matches!(main.shape(), CycleShape::Reversed | CycleShape::Proportional) && input != Input::StressAndStrain {
            let (sines, means) = (main.columns(0), (main.states() > 1).then(|| main.columns(1)));
            for first in firsts {
                let mean = match means {
                    Some(means) => Symmetric::load(simd, means, first),
                    None => Symmetric::splat(simd, &[0.0; 6]),
                };
                let path = Path::Line { mean, sine: Symmetric::load(simd, sines, first) };
                self.write(&Paths { stress: &path, strain: &path, wants_plane: false }, first);
            }
            return;
        }
        let (mut stresses, mut strains) = (Vec::new(), Vec::new());
        for first in firsts {
            let (stress, strain) = (load(simd, main, first, &mut stresses), &mut None);
            let strain = match input == Input::StressAndStrain {
                true => strain.insert(load(simd, self.batch.strain(), first, &mut strains)),
                false => &stress,
            };
            self.write(&Paths { stress: &stress, strain, wants_plane: false }, first);
        }
    }
}

impl<F: CriterionFormula, const BOUNDS: bool> Sweep<'_, F, BOUNDS> {
    #[inline(always)]
    fn write<S: Simd>(&mut self, paths: &Paths<'_, S>, first: usize) {
        let found = if BOUNDS { self.formula.bounds(paths) } else { self.formula.equivalents(paths) };
        found.amplitude.store(&mut self.amplitude[first..]);
        found.mean.store(&mut self.mean[first..]);
    }
}

/// The paths of the points from `first` on.
#[inline(always)]
fn load<'a, S: Simd>(simd: S, cycles: Cycles<'_>, first: usize, states: &'a mut Vec<Symmetric<S>>) -> Path<'a, S> {
    outlined!(simd, {
        let sine = Symmetric::load(simd, cycles.columns(0), first);
        let shape = cycles.shape();
        if shape == CycleShape::Reversed {
            return Path::Line { mean: Symmetric::splat(simd, &[0.0; 6]), sine };
        }
        if shape == CycleShape::History {
            states.clear();
            for state in 0..cycles.states() {
                states.push(Symmetric::load(simd, cycles.columns(state), first));
            }
            return Path::through(states);
        }
        let mean = Symmetric::load(simd, cycles.columns(1), first);
        if shape == CycleShape::Proportional {
            return Path::Line { mean, sine };
        }
        Path::Ellipse { mean, sine, cosine: Symmetric::load(simd, cycles.columns(2), first) }
    })
}
