//! All that is found about a study.

use super::ranking::{self, Rank};
use crate::output::units::{key_unit, load_unit};
use std::collections::BTreeMap;
use weakest_case::{Campaign, Context, Study};
use weakest_core::{Result, Warning};
use weakest_stats::{Fit, Interval, Parameter, Residuals, Restated, Score, Test, Uncertainty};

/// The probabilities at which curves are given.
pub const PROBABILITIES: [f64; 3] = [0.05, 0.5, 0.95];

pub struct Findings<'a> {
    pub study: &'a Study,
    pub campaign: &'a Campaign,
    pub fit: Fit<'a>,
    pub uncertainty: Uncertainty,
    pub scores: Vec<Score>,
    pub residuals: Option<Residuals>,
    pub sizes: Vec<Conversion>,
    /// Empty without rivals.
    pub ranking: Vec<Rank>,
}

/// The fitted curve for a uniform specimen of some size.
pub struct Conversion {
    pub size: f64,
    pub parameters: Restated,
    /// The reversed amplitude at each of the [`PROBABILITIES`], for some lives or for a strength model's one.
    pub curve: Vec<(Option<f64>, [f64; 3])>,
}

/// The sum of some tests' scores.
#[derive(Default)]
pub struct Tally {
    pub tests: usize,
    pub failures: usize,
    pub log_likelihood: f64,
    /// Calculated over tested life, for each failure.
    life_ratios: Vec<f64>,
}

impl Tally {
    pub fn of<'t>(scored: impl Iterator<Item = (&'t Test, &'t Score)>) -> Self {
        let mut tally = Self::default();
        for (test, score) in scored {
            tally.tests += 1;
            tally.failures += usize::from(test.failed());
            tally.log_likelihood += score.log_likelihood;
            tally.life_ratios.extend(life_ratio(test, score));
        }
        tally
    }

    /// The share of the failures whose calculated life is within a factor of the tested one.
    pub fn within(&self, factor: f64) -> Option<f64> {
        let inside = self.life_ratios.iter().filter(|ratio| (1.0 / factor..=factor).contains(ratio)).count();
        (!self.life_ratios.is_empty()).then(|| inside as f64 / self.life_ratios.len() as f64)
    }
}

pub fn life_ratio(test: &Test, score: &Score) -> Option<f64> {
    score.median_life.filter(|_| test.failed()).map(|life| life / test.cycles)
}

impl<'a> Findings<'a> {
    pub fn new(context: &Context, study: &'a Study, campaign: &'a Campaign) -> Result<Self> {
        let mut fit = study.document.checking(|| Fit::new(&campaign.experiment, &study.main.family))?;
        let uncertainty = study.document.checking(|| fit.uncertainty(&study.request))?;
        let (scores, residuals) = (fit.scores()?, fit.residuals(study.request.seed)?);
        let sizes = study
            .file
            .fit
            .sizes
            .iter()
            .map(|&size| conversion(&fit, study, campaign, size).map_err(|error| error.at("fit.sizes")));
        let sizes = study.document.checking(|| sizes.collect())?;
        context.warn(fit.warnings().into_iter().chain(uncertainty.warnings.iter().cloned()));
        for (specimen, name) in campaign.names.iter().enumerate() {
            let coarse = fit.diagnose(specimen)?.into_iter().filter(|warning| warning.code == "coarse-mesh");
            context.warn(
                coarse.map(|warning| Warning::new(warning.code, format!("Specimen \"{name}\": {}", warning.message))),
            );
        }
        let ranking = ranking::rank(context, study, campaign, &fit, &scores)?;
        let findings = Self { study, campaign, fit, uncertainty, scores, residuals, sizes, ranking };
        context.warn(findings.doubts());
        Ok(findings)
    }

    fn doubts(&self) -> Vec<Warning> {
        let (experiment, material) = (&self.campaign.experiment, self.fit.material());
        let mut warnings = Vec::new();
        if !material.uses_mean() && experiment.tests.iter().any(|test| test.mean.is_some_and(|mean| mean != 0.0)) {
            let message =
                "Some tests have a mean load, which this criterion and model ignore. Free a key that acts on the mean.";
            warnings.push(Warning::new("mean-ignored", message));
        }
        if let Some(Residuals { p_value, .. }) = self.residuals.as_ref().filter(|residuals| residuals.p_value <= 0.01) {
            let message = format!(
                "The lives do not follow the fitted distribution (p = {p_value}). See the Q-Q plot, and try another model."
            );
            warnings.push(Warning::new("poor-fit", message));
        }
        warnings
    }

    /// Each free key with its estimate and its uncertainty.
    pub fn parameters(&self) -> impl Iterator<Item = (&Parameter, f64, &Interval)> {
        let parameters = self.study.main.family.parameters().iter().zip(self.fit.values());
        parameters.zip(&self.uncertainty.intervals).map(|((parameter, value), interval)| (parameter, value, interval))
    }

    pub fn scored(&self) -> impl Iterator<Item = (&Test, &Score)> {
        self.campaign.experiment.tests.iter().zip(&self.scores)
    }

    /// The tally of the fitted tests, or of the predicted ones.
    pub fn tally(&self, fitted: bool) -> Tally {
        Tally::of(self.scored().filter(|(test, _)| test.fitted == fitted))
    }

    pub fn specimen(&self, test: &Test) -> &str {
        &self.campaign.names[test.specimen]
    }

    /// The unit of a test's amplitude and mean. Those of a test with its own case are mere labels.
    pub fn load_unit(&self, test: &Test) -> &'static str {
        if !self.campaign.experiment.specimens[test.specimen].scales() {
            return "";
        }
        let table = self.study.file.specimen.get(self.specimen(test));
        load_unit(table.unwrap_or(&Default::default()), self.fit.material())
    }

    pub fn key_unit<'p>(&self, parameter: &'p Parameter) -> &'p str {
        key_unit(parameter, self.fit.material())
    }

    /// The role and the tally of each specimen, by name.
    pub fn specimens(&self) -> BTreeMap<&str, (&'static str, Tally)> {
        let roles: BTreeMap<_, _> = self.scored().map(|(test, _)| (self.specimen(test), role(test))).collect();
        let tally = |name: &str| Tally::of(self.scored().filter(|(test, _)| self.specimen(test) == name));
        roles.into_iter().map(|(name, role)| (name, (role, tally(name)))).collect()
    }

    /// The cycles of a test as its row gives them, which a strength model does not keep.
    pub fn cycles(&self, test: &Test) -> Option<f64> {
        let rows = &self.study.table.rows;
        let given = rows.binary_search_by_key(&test.row, |row| row.row).ok().and_then(|index| rows[index].cycles);
        given.or(self.study.has_life.then_some(test.cycles))
    }
}

pub fn role(test: &Test) -> &'static str {
    if test.fitted { "fit" } else { "predict" }
}

fn conversion(fit: &Fit<'_>, study: &Study, campaign: &Campaign, size: f64) -> Result<Conversion> {
    let decades = campaign.experiment.tests.iter().map(|test| test.cycles.log10());
    let (first, last) =
        decades.fold((f64::INFINITY, 0.0f64), |(low, high), decade| (low.min(decade), high.max(decade)));
    let lives = (first.floor() as i32..=last.ceil() as i32).map(|decade| 10f64.powi(decade));
    let point = |cycles: f64| {
        let [low, median, high] = PROBABILITIES.map(|probability| fit.uniform_amplitude(size, cycles, probability));
        Ok((study.has_life.then_some(cycles), [low?, median?, high?]))
    };
    Ok(Conversion { size, parameters: fit.restated(size)?, curve: lives.map(point).collect::<Result<_>>()? })
}
