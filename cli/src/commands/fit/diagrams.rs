//! The tests on the fitted curves, and the plots that judge a life model.

use super::findings::{Findings, PROBABILITIES};
use std::collections::BTreeMap;
use weakest_core::Result;
use weakest_report::{Axis, Marker, Plot, Series, number, percent};
use weakest_stats::{Residuals, Test};

const MOST_DIAGRAMS: usize = 12;
const POINTS: usize = 40;

/// A diagram for each set of tests that share one curve.
pub fn tests_on_curves(findings: &Findings<'_>) -> Result<Vec<Plot>> {
    let (experiment, has_life) = (&findings.campaign.experiment, findings.study.has_life);
    // On an S-N diagram, tests share a curve if they share a mean or a ratio of mean to amplitude.
    let ratio = |test: &Test| (test.mean.unwrap_or(0.0) / test.amplitude * 1e3).round().to_bits();
    let mean = |test: &Test| test.mean.unwrap_or(0.0).to_bits();
    let distinct =
        |key: &dyn Fn(&Test) -> u64| experiment.tests.iter().map(key).collect::<std::collections::BTreeSet<_>>().len();
    let by_ratio = distinct(&ratio) < distinct(&mean);
    let mut groups = BTreeMap::<_, Vec<Test>>::new();
    for test in &experiment.tests {
        let scales = experiment.specimens[test.specimen].scales();
        let level = (has_life && scales).then(|| if by_ratio { ratio(test) } else { mean(test) });
        groups.entry((findings.specimen(test), scales, test.size.to_bits(), level)).or_default().push(*test);
    }
    let diagram = |(index, tests): (usize, &Vec<Test>)| {
        let (name, specimen) = (findings.specimen(&tests[0]), &experiment.specimens[tests[0].specimen]);
        let is_simple = specimen.part().is_none();
        let size = if is_simple { format!(", size {}", number(tests[0].size)) } else { String::new() };
        let role = if tests[0].fitted { "" } else { " (predicted)" };
        let diagram = Diagram {
            findings,
            tests,
            name: format!("diagram-{}", index + 1),
            caption: format!("{name}{size}{role}"),
            unit: findings.load_unit(&tests[0]),
            has_curves: specimen.scales(),
        };
        match (has_life, tests.iter().any(|test| test.mean != tests[0].mean)) {
            (true, _) => diagram.s_n(by_ratio),
            (false, true) => diagram.haigh(),
            (false, false) => diagram.response(),
        }
    };
    groups.values().take(MOST_DIAGRAMS).enumerate().map(diagram).collect()
}

struct Diagram<'a> {
    findings: &'a Findings<'a>,
    tests: &'a [Test],
    name: String,
    caption: String,
    unit: &'static str,
    has_curves: bool,
}

impl Diagram<'_> {
    fn range(&self, of: impl Fn(&Test) -> f64) -> [f64; 2] {
        self.tests
            .iter()
            .map(of)
            .fold([f64::INFINITY, f64::NEG_INFINITY], |[low, high], value| [low.min(value), high.max(value)])
    }

    /// Adds the quantile lines, from the amplitude at each x, and the tests.
    fn draw(
        &self,
        mut plot: Plot,
        xs: &[f64],
        amplitude: impl Fn(f64, f64) -> Result<f64>,
        x: impl Fn(&Test) -> f64,
    ) -> Result<Plot> {
        for probability in PROBABILITIES.into_iter().filter(|_| self.has_curves) {
            let points = xs.iter().map(|&x| Ok((x, amplitude(x, probability)?))).collect::<Result<Vec<_>>>()?;
            let line = Series::line(percent(probability), points).colour(0);
            plot = plot.with(if probability == 0.5 { line } else { line.dashed() });
        }
        for (name, failed, marker) in [("Failures", true, Marker::Dot), ("Run-outs", false, Marker::Open)] {
            let points: Vec<_> = self
                .tests
                .iter()
                .filter(|test| test.failed() == failed)
                .map(|test| (x(test), test.amplitude))
                .collect();
            if !points.is_empty() {
                plot = plot.with(Series::points(name, points).marker(marker).colour(1));
            }
        }
        Ok(plot)
    }

    fn s_n(&self, by_ratio: bool) -> Result<Plot> {
        let (first, [low, high]) = (self.tests[0], self.range(|test| test.cycles.ln()));
        let level = match first.mean {
            Some(mean) if by_ratio => format!(", R = {}", number((mean - first.amplitude) / (mean + first.amplitude))),
            mean => mean.map(|mean| format!(", mean {} {}", number(mean), self.unit)).unwrap_or_default(),
        };
        let plot = Plot::new(
            &self.name,
            format!("{}{}", self.caption, level.trim_end()),
            Axis::log("Life").unit("cycles"),
            Axis::log("Amplitude").unit(self.unit),
        );
        let lives: Vec<f64> = evenly(low - 0.7, high + 0.7).map(f64::exp).collect();
        let amplitude =
            |cycles, probability| self.findings.fit.amplitude(&Test { cycles, ..first }, by_ratio, probability);
        self.draw(plot, &lives, amplitude, |test| test.cycles)
    }

    fn haigh(&self) -> Result<Plot> {
        let mean = |test: &Test| test.mean.unwrap_or(0.0);
        let [low, high] = self.range(mean);
        let plot = Plot::new(
            &self.name,
            &self.caption,
            Axis::linear("Mean").unit(self.unit),
            Axis::linear("Amplitude").unit(self.unit),
        );
        let means: Vec<f64> = evenly(low, high + 0.1 * (high - low)).collect();
        let amplitude = |mean, probability| {
            self.findings.fit.amplitude(&Test { mean: Some(mean), ..self.tests[0] }, false, probability)
        };
        self.draw(plot, &means, amplitude, mean)
    }

    /// At one mean: the probability of failure over the amplitude, and the share that failed at each level.
    fn response(&self) -> Result<Plot> {
        let mut plot = Plot::new(
            &self.name,
            &self.caption,
            Axis::linear("Amplitude").unit(self.unit),
            Axis::linear("Probability of failure").range(0.0, 1.0),
        );
        if self.has_curves {
            let point = |log_odds: f64| {
                let probability = 1.0 / (1.0 + (-log_odds).exp());
                Ok((self.findings.fit.amplitude(&self.tests[0], false, probability)?, probability))
            };
            plot = plot.with(Series::line("Fitted", evenly(-4.0, 6.0).map(point).collect::<Result<Vec<_>>>()?));
        }
        let mut levels = BTreeMap::<u64, (f64, f64)>::new();
        for test in self.tests {
            let (failed, all) = levels.entry(test.amplitude.to_bits()).or_default();
            (*failed, *all) = (*failed + f64::from(test.failed()), *all + 1.0);
        }
        let shares = levels.into_iter().map(|(bits, (failed, all))| (f64::from_bits(bits), failed / all));
        Ok(plot.with(Series::points("Share that failed", shares).colour(1)))
    }
}

fn evenly(low: f64, high: f64) -> impl Iterator<Item = f64> {
    (0..=POINTS).map(move |index| low + (high - low) * index as f64 / POINTS as f64)
}

pub fn quantile_plot(residuals: &Residuals) -> Plot {
    let (x, y) = (Axis::log("Expected residual"), Axis::log("Hazard at the tested life"));
    let diagonal = residuals.quantiles.iter().map(|&(expected, _)| (expected, expected));
    Plot::new("residuals", "Q-Q plot of the residuals", x, y)
        .with(Series::line("If the model holds", diagonal).grey())
        .with(Series::points("Failures", residuals.quantiles.iter().copied()))
}

pub fn calculated_against_tested(findings: &Findings<'_>) -> Plot {
    let lives = || findings.scored().filter(|(test, _)| test.failed()).map(|(test, _)| test.cycles);
    let ends = [lives().fold(f64::INFINITY, f64::min), lives().fold(0.0, f64::max)];
    let line = |name: &str, factor: f64| {
        let side = |factor: f64| ends.map(|life| (life, life * factor));
        Series::line(name, side(factor).into_iter().chain([(f64::NAN, f64::NAN)]).chain(side(1.0 / factor)))
    };
    let (x, y) = (Axis::log("Tested life").unit("cycles"), Axis::log("Calculated median life").unit("cycles"));
    let mut plot = Plot::new("lives", "Calculated against tested life", x, y)
        .with(line("", 1.0).grey())
        .with(line("Factor of 2", 2.0).grey().dashed())
        .with(line("Factor of 3", 3.0).colour(3).dashed());
    for (index, (name, (role, _))) in findings.specimens().into_iter().enumerate() {
        let failures = findings.scored().filter(|(test, _)| test.failed() && findings.specimen(test) == name);
        let points = failures.filter_map(|(test, score)| Some((test.cycles, score.median_life?)));
        plot = plot.with(Series::points(name, points).colour(index).marker(if role == "fit" {
            Marker::Dot
        } else {
            Marker::Cross
        }));
    }
    plot
}
