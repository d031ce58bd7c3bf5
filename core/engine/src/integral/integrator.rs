//! One part and one material, asked many questions.

use super::hot_spot::{self, HotSpot, Peak};
use super::partition::{Partition, Task};
use super::points::map_cells;
use super::power_law::log_ratio;
use super::screen::{Outlook, Screen};
use super::{Gauge, Integral};
use crate::evaluator::Question;
use crate::quantities::log_sum;
use crate::{DomainKind, Loading, Material, Measure, Part, Tolerance};
use std::sync::Arc;
use weakest_core::{Error, Model, Result, Warning};

/// A sample serves loadings within this share of its own.
const NEAR: f64 = 0.02;

/// It serves others too, where it gives their `ln H` this closely.
const STILL_GOOD: f64 = 1e-3;

/// The adaptive integral of one part.
///
/// It keeps its refinement from call to call, and answers from a declared power law where there is one.
pub struct Integrator<'a> {
    pub(crate) part: &'a Part,
    pub(crate) material: Material,
    pub(super) tolerance: Tolerance,
    pub(super) kind: DomainKind,
    region: Option<Arc<[bool]>>,
    screen: Arc<Screen>,
    outlooks: Vec<Outlook>,
    screened_at: Option<Loading>,
    pub(super) partition: Partition,
    /// The loading that the partition's estimates are for.
    integrated_at: Option<Loading>,
    pub(super) integrals: Vec<(Loading, Integral)>,
    samples: Vec<(Loading, Arc<Measure>)>,
    peaks: Vec<(Loading, Peak)>,
    pub(super) worst_error: f64,
}

impl<'a> Integrator<'a> {
    /// Checks the material against the part's load, and bounds every element.
    pub fn new(part: &'a Part, material: Material, tolerance: Tolerance) -> Result<Self> {
        material.check(&part.spectrum)?;
        material.check_fields(&part.pattern)?;
        tracing::info!("bounding the elements");
        let screen = Arc::new(Screen::new(part, &material)?);
        Ok(Self::assemble(part, material, tolerance, None, screen))
    }

    fn assemble(
        part: &'a Part,
        material: Material,
        tolerance: Tolerance,
        region: Option<Arc<[bool]>>,
        screen: Arc<Screen>,
    ) -> Self {
        let partition =
            Partition::new(region.as_deref().map_or_else(|| vec![true; part.patch_count()], <[bool]>::to_vec));
        let (outlooks, integrals, samples, peaks) = Default::default();
        let (screened_at, integrated_at, worst_error) = (None, None, 0.0);
        Self {
            part,
            material,
            tolerance,
            kind: part.kind(),
            region,
            screen,
            outlooks,
            screened_at,
            partition,
            integrated_at,
            integrals,
            samples,
            peaks,
            worst_error,
        }
    }

    /// A fresh integrator that shares this one's bounds, at another tolerance.
    pub fn fork(&self, tolerance: Tolerance) -> Self {
        Self::assemble(self.part, self.material.clone(), tolerance, self.region.clone(), self.screen.clone())
    }

    /// The same for some of the patches, of which there must be one.
    pub(crate) fn restricted(&self, region: Vec<bool>) -> Self {
        Self::assemble(self.part, self.material.clone(), self.tolerance, Some(region.into()), self.screen.clone())
    }

    /// The same as a hot-spot assessment, with the hot spots found so far.
    pub(crate) fn at_hot_spot(&self) -> Self {
        Self { kind: DomainKind::HotSpot, peaks: self.peaks.clone(), ..self.fork(self.tolerance) }
    }

    /// Whether the criterion names a critical plane.
    pub(crate) fn has_plane(&mut self, at: Loading) -> Result<bool> {
        Ok(self.peak(at)?.plane(self.question(at)).is_some())
    }

    /// Changes the model and keeps the refinement, which so becomes good for several sets of parameters.
    pub fn set_model(&mut self, model: Arc<dyn Model>) {
        self.material.model = model;
        (self.screened_at, self.integrated_at) = (None, None);
        (self.integrals, self.samples, self.peaks) = Default::default();
    }

    /// The hazard of the whole part.
    pub fn hazard(&mut self, at: Loading) -> Result<Integral> {
        let shifted = |&(from, known): &(Loading, Integral)| {
            Some(Integral { log_hazard: known.log_hazard + self.log_ratio(from, at)?, ..known })
        };
        if let Some(integral) = self.integrals.iter().rev().find_map(shifted) {
            return Ok(integral);
        }
        let integral = match self.kind {
            DomainKind::HotSpot => {
                Integral { log_hazard: self.hot_spot(at)?.log_density + self.reference_size()?.ln(), error: 0.0 }
            }
            _ => self.integrate(at)?,
        };
        self.integrals.push((at, integral));
        Ok(integral)
    }

    /// The place of the highest hazard density or, where there is no hazard, of the highest amplitude.
    pub fn hot_spot(&mut self, at: Loading) -> Result<HotSpot> {
        self.peak(at)?.describe(self.part, self.question(at))
    }

    /// The largest relative error of any answer so far.
    pub fn worst_error(&self) -> f64 {
        self.worst_error
    }

    /// A warning if any answer so far has missed the tolerance.
    pub fn warnings(&self) -> Vec<Warning> {
        shortfall(self.worst_error, self.tolerance).into_iter().collect()
    }

    /// All quadrature points of the refinement so far, symmetry included: a number of fixed batches, and a way to get each.
    ///
    /// A hot-spot assessment has one point: the last hot spot, with the reference size.
    pub fn batches(&self) -> (usize, impl Fn(usize) -> Result<Measure> + Sync) {
        const MOST: usize = 1024;
        let (portions, pieces) = self.partition.cells(self.part.domain.symmetry);
        // A few thousand points stay in the cache.
        let (wholes, boxes) = (portions.len().div_ceil(MOST).max(64), pieces.len().div_ceil(MOST).max(8));
        let of_wholes = portions.len().div_ceil(wholes);
        let count = if self.kind == DomainKind::HotSpot { 1 } else { of_wholes + pieces.len().div_ceil(boxes) };
        let batch = move |index: usize| {
            if self.kind == DomainKind::HotSpot {
                let point = self.peaks.last().map_or(Measure::join(&[]), |(_, peak)| peak.point.clone());
                return Ok(point.scaled(self.reference_size()?));
            }
            let portions = portions.chunks(wholes).nth(index).unwrap_or_default();
            let pieces = index.checked_sub(of_wholes).and_then(|index| pieces.chunks(boxes).nth(index));
            Ok(Measure::join(&map_cells(self.part, &mut portions.to_vec(), pieces.unwrap_or_default(), &Ok)?))
        };
        (count, batch)
    }

    pub(crate) fn question(&self, at: Loading) -> Question<'_> {
        Question { material: &self.material, spectrum: &self.part.spectrum, at }
    }

    pub(super) fn log_ratio(&self, from: Loading, to: Loading) -> Option<f64> {
        log_ratio(self.part, &self.material, from, to)
    }

    /// Whether every point has the same share of the hazard under both loadings.
    fn is_alike(&self, from: Option<Loading>, to: Loading) -> bool {
        from.is_some_and(|from| self.log_ratio(from, to).is_some())
    }

    /// Whether the shares of the hazard under a loading are known without another integral.
    pub(crate) fn is_settled(&self, at: Loading) -> bool {
        self.kind == DomainKind::HotSpot || self.is_alike(self.integrated_at, at)
    }

    fn screen(&mut self, at: Loading) -> Result<()> {
        if self.screened_at.take() != Some(at) {
            let question = Question { material: &self.material, spectrum: &self.part.spectrum, at };
            self.screen.fill(self.part, question, self.region.is_none(), &mut self.outlooks)?;
        }
        self.screened_at = Some(at);
        Ok(())
    }

    fn integrate(&mut self, at: Loading) -> Result<Integral> {
        self.screen(at)?;
        let question = Question { material: &self.material, spectrum: &self.part.spectrum, at };
        // A little of the tolerance is left for the last step of a search.
        let tolerance = Tolerance::new(0.95 * self.tolerance.get()).unwrap_or(self.tolerance);
        self.integrated_at = None;
        let task = Task { part: self.part, question, screen: &self.screen, outlooks: &self.outlooks, tolerance };
        let integral = self.partition.integrate(task)?;
        self.integrated_at = Some(at);
        self.worst_error = self.worst_error.max(integral.error);
        Ok(Integral { log_hazard: integral.log_hazard + self.part.domain.symmetry.ln(), ..integral })
    }

    /// Makes the partition's estimates proportional to those of a loading, and gives the loading that they are for.
    fn settle(&mut self, at: Loading) -> Result<Loading> {
        if !self.is_alike(self.integrated_at, at) {
            self.integrate(at)?;
        }
        Ok(self.integrated_at.unwrap_or(at))
    }

    /// A few thousand points that carry the hazard near a loading, at which it is neither zero nor infinite.
    pub(crate) fn sample(&mut self, at: Loading) -> Result<Arc<Measure>> {
        let life = self.material.model.capabilities().life;
        let close = |a: f64, b: f64| (a - b).abs() <= NEAR * a.abs();
        let is_near = |from: Loading| {
            close(from.amplitude, at.amplitude) && close(from.mean, at.mean) && (!life || close(from.cycles, at.cycles))
        };
        if let Some((_, sample)) =
            self.samples.iter().rev().find(|&&(from, _)| is_near(from) || self.is_alike(Some(from), at))
        {
            return Ok(Arc::clone(sample));
        }
        if self.kind == DomainKind::HotSpot {
            // A hot spot can leap to another place, so its sample is good at its own loading only.
            return Ok(Arc::new(self.peak(at)?.point));
        }
        let known = self.hazard(at)?.log_hazard - self.part.domain.symmetry.ln();
        let sample = match self.samples.last() {
            Some((_, last))
                if (last.log_hazard(&self.material, &self.part.spectrum, at)? - known).abs() < STILL_GOOD =>
            {
                Arc::clone(last)
            }
            _ => {
                let settled = self.settle(at)?;
                Arc::new(self.partition.sample(self.part, self.question(settled))?)
            }
        };
        self.samples.push((at, Arc::clone(&sample)));
        Ok(sample)
    }

    /// The share of the hazard in each cell, with its patch. There are none if the hazard is zero or infinite.
    pub(crate) fn shares(&mut self, at: Loading) -> Result<Vec<(u32, f64)>> {
        if !self.hazard(at)?.log_hazard.is_finite() {
            return Ok(Vec::new());
        }
        if self.kind == DomainKind::HotSpot {
            return Ok(vec![(self.peak(at)?.patch, 1.0)]);
        }
        self.settle(at)?;
        let total = log_sum(self.partition.estimates().map(|(_, estimate)| estimate.value));
        Ok(self.partition.estimates().map(|(patch, estimate)| (patch, (estimate.value - total).exp())).collect())
    }

    pub(crate) fn peak(&mut self, at: Loading) -> Result<Peak> {
        if let Some((_, peak)) = self.peaks.iter().rev().find(|&&(from, _)| self.is_alike(Some(from), at)) {
            return Ok(peak.clone());
        }
        // A loading that is alike has the same peak, and needs no new screening.
        let at = self.screened_at.filter(|&from| self.is_alike(Some(from), at)).unwrap_or(at);
        let (mut peak, density) = self.highest(at)?;
        if density.is_infinite() {
            // Many places tie, and the most loaded one tells the user most.
            let has_limit = density > 0.0 && self.material.model.capabilities().mean_limit.is_some();
            let loaded = self.peak_of(if has_limit { Gauge::Mean } else { Gauge::Amplitude }, at)?;
            if loaded.describe(self.part, self.question(at))?.log_density >= density {
                peak = loaded;
            }
        }
        self.peaks.push((at, peak.clone()));
        Ok(peak)
    }

    fn highest(&mut self, at: Loading) -> Result<(Peak, f64)> {
        self.screen(at)?;
        hot_spot::find(self.part, self.question(at), &self.outlooks, self.region.as_deref())
    }

    /// The place of the highest amplitude or mean.
    pub(crate) fn peak_of(&self, gauge: Gauge, at: Loading) -> Result<Peak> {
        let mut other = self.fork(self.tolerance);
        other.set_model(Arc::new(gauge));
        Ok(other.highest(at)?.0)
    }

    pub(crate) fn reference_size(&self) -> Result<f64> {
        self.material.model.capabilities().reference_size.ok_or_else(|| {
            Error::new("a hot-spot assessment needs the size of the model's reference specimen")
                .at("domain.kind")
                .remedy("Give the model's `reference_size`, or choose another `kind`.")
        })
    }
}

pub(crate) fn shortfall(error: f64, tolerance: Tolerance) -> Option<Warning> {
    (error > tolerance.get()).then(|| {
        let message = format!(
            "The integral stopped at an estimated error of {error:.1e}, short of the tolerance {:e}. This happens where \
             the criterion jumps from point to point. Judge the result by that error, or raise `assess.tolerance`.",
            tolerance.get()
        );
        Warning::new("tolerance", message)
    })
}
