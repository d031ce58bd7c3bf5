//! `weakest simulate`.

use crate::arguments::Options;
use crate::output::Outcome;
use crate::output::page::material_facts;
use crate::output::text::{codes, columns, figure, percent};
use crate::output::units::{key_unit, load_unit};
use clap::Args;
use serde_json::{Value, json};
use std::path::PathBuf;
use weakest_case::{Context, Plan, PluginTable};
use weakest_core::Result;
use weakest_report::{Axis, Marker, Plot, Report, Section, Series, Table};
use weakest_stats::{Simulation, quantile, simulate};

/// Show how well a planned staircase programme would determine a material
#[derive(Args)]
pub struct Simulate {
    /// The plan: a TOML file with the specimens, the true material and the programme
    plan: PathBuf,
}

/// The estimates of one key over all runs.
struct Spread {
    name: String,
    unit: String,
    truth: f64,
    estimates: Vec<f64>,
    /// The lower end, the median and the upper end.
    range: [f64; 3],
}

struct Staircase {
    specimen: String,
    mean: Option<f64>,
    tests: usize,
    /// Of its mean and its amplitudes.
    unit: &'static str,
}

struct Findings {
    path: PathBuf,
    level: f64,
    /// The true criterion and model.
    tables: [PluginTable; 2],
    spreads: Vec<Spread>,
    staircases: Vec<Staircase>,
    simulation: Simulation,
}

impl Simulate {
    pub fn execute(self, context: &Context, options: &Options) -> Result<Outcome> {
        let Plan { document, candidate, truth, programme, specimens, .. } = Plan::open(context, &self.plan)?;
        let (level, material) = (programme.level, candidate.family.material(&truth)?);
        let (tables, mut staircases) = (candidate.tables(&truth)?, Vec::new());
        for ((name, table), &(_, tests)) in specimens.iter().zip(&programme.series) {
            let unit = load_unit(table, &material);
            staircases.extend(programme.means.iter().map(|&mean| Staircase {
                specimen: name.clone(),
                mean,
                tests,
                unit,
            }));
        }
        let simulation = document.checking(|| simulate(programme, &candidate.family, &truth))?;
        context.warn(simulation.warnings.iter().cloned());
        let spreads = candidate.family.parameters().iter().zip(truth).enumerate().map(|(index, (parameter, truth))| {
            let mut estimates: Vec<f64> = simulation.estimates.iter().map(|run| run[index]).collect();
            let range = [0.5 - level / 2.0, 0.5, 0.5 + level / 2.0].map(|share| quantile(&mut estimates, share));
            Spread {
                name: parameter.name.clone(),
                unit: key_unit(parameter, &material).into(),
                truth,
                estimates,
                range,
            }
        });
        let findings = Findings { path: self.plan, level, tables, spreads: spreads.collect(), staircases, simulation };
        Ok(Outcome::new(findings.json(), findings.summary(context))
            .report(options.out.is_some().then(|| findings.report())))
    }
}

impl Spread {
    /// The range as deviations from the truth.
    fn errors(&self) -> String {
        let [lower, median, upper] =
            self.range.map(|value| format!("{:+.1} %", 100.0 * (value - self.truth) / self.truth.abs()));
        if self.truth == 0.0 { "-".into() } else { format!("{median} ({lower} to {upper})") }
    }
}

impl Findings {
    fn tests(&self) -> usize {
        self.simulation.example.len()
    }

    fn verdict(&self) -> String {
        let (fitted, dropped) = (self.simulation.estimates.len(), self.simulation.dropped);
        format!(
            "Of {} drawn programmes of {} tests, {fitted} could be fitted; {} could not determine the keys, and {} ended on a bound.",
            fitted + dropped.total(),
            self.tests(),
            dropped.undetermined,
            dropped.on_bound
        )
    }

    fn json(&self) -> Value {
        let Simulation { estimates, dropped, medians, .. } = &self.simulation;
        let parameters = self.spreads.iter().map(|Spread { name, truth, range: [lower, median, upper], .. }| {
            (name.as_str(), json!({ "true": truth, "lower": lower, "median": median, "upper": upper }))
        });
        let staircases = self.staircases.iter().zip(medians).map(|(Staircase { specimen, mean, tests, .. }, median)| {
            json!({ "specimen": specimen, "mean": mean, "tests": tests, "median_amplitude": median })
        });
        json!({
            "parameters": parameters.collect::<Value>(),
            "level": self.level,
            "runs": { "fitted": estimates.len(), "dropped": dropped.total(), "on_bound": dropped.on_bound, "undetermined": dropped.undetermined },
            "tests": self.tests(),
            "staircases": staircases.collect::<Value>(),
        })
    }

    fn summary(&self, context: &Context) -> String {
        let header = [
            "Key".into(),
            "True".into(),
            "Median".into(),
            format!("{} of the estimates", percent(self.level)),
            "Error".into(),
        ];
        let rows = self.spreads.iter().map(|spread| {
            let [lower, median, upper] = spread.range.map(figure);
            [spread.name.clone(), figure(spread.truth), median, format!("{lower} to {upper}"), spread.errors()]
        });
        let starts = self.staircases.iter().zip(&self.simulation.medians).map(
            |(Staircase { specimen, mean, tests, .. }, median)| {
                [specimen.clone(), figure(*mean), tests.to_string(), figure(*median)]
            },
        );
        let starts =
            columns([["Specimen", "Mean", "Tests", "Median amplitude"].map(String::from)].into_iter().chain(starts));
        let warnings = Some(context.warnings()).filter(|warnings| !warnings.is_empty());
        let warnings = warnings.map(|warnings| format!("\nWarnings: {}\n", codes(&warnings))).unwrap_or_default();
        let estimates = columns([header].into_iter().chain(rows));
        format!("{}: {}\n\n{estimates}\nStaircases\n{starts}{warnings}", self.path.display(), self.verdict())
    }

    fn report(&self) -> Report {
        let mut report = Report::new(format!("Simulation of {}", self.path.display()), self.verdict());
        report.provenance = material_facts(&self.tables);
        let caption = format!("The range that holds {} of the estimates", percent(self.level));
        let mut table = Table::new("parameters", caption, ["key", "true", "lower", "median", "upper", "unit", "error"]);
        let mut plots = Vec::new();
        for spread @ Spread { name, unit, truth, estimates, range: [lower, median, upper] } in &self.spreads {
            table.row([
                name.as_str().into(),
                (*truth).into(),
                (*lower).into(),
                (*median).into(),
                (*upper).into(),
                unit.as_str().into(),
                spread.errors().into(),
            ]);
            // A few wild estimates would squeeze all others into one bin.
            let reach = lower - (upper - lower)..=upper + (upper - lower);
            let shown: Vec<f64> = estimates.iter().copied().filter(|value| reach.contains(value)).collect();
            let caption = match estimates.len() - shown.len() {
                0 => format!("Estimates of {name}"),
                hidden => format!("Estimates of {name}, less {hidden} far outside"),
            };
            let plot =
                Plot::new(format!("histogram-{name}"), caption, Axis::linear(name).unit(unit), Axis::linear("Runs"));
            plots.push(plot.with(Series::histogram("Estimates", &shown)).with(Series::vertical("True value", *truth)));
        }
        let mut runs = Table::new("estimates", "Each run", self.spreads.iter().map(|spread| spread.name.as_str()));
        self.simulation.estimates.iter().for_each(|run| runs.row(run.iter().map(|&value| value.into())));
        report
            .sections
            .push(plots.into_iter().fold(Section::new("Estimates").table(table).table(runs.csv_only()), Section::plot));
        report.sections.push(self.programme());
        report
    }

    fn programme(&self) -> Section {
        let mut table =
            Table::new("staircases", "The staircases", ["specimen", "mean", "tests", "median_amplitude", "unit"]);
        let (mut steps, mut line) = (Vec::new(), Vec::new());
        for (Staircase { specimen, mean, tests, unit }, &median) in self.staircases.iter().zip(&self.simulation.medians)
        {
            table.row([specimen.as_str().into(), (*mean).into(), (*tests).into(), median.into(), (*unit).into()]);
            for test in &self.simulation.example[steps.len()..][..*tests] {
                line.push((steps.len() as f64 + 1.0, test.amplitude / median));
                steps.push((line[line.len() - 1], test.failed()));
            }
            line.push((f64::NAN, f64::NAN));
        }
        let those = |failed: bool| steps.iter().filter(move |step| step.1 == failed).map(|step| step.0);
        let plot = Plot::new(
            "first-run",
            "The first drawn programme",
            Axis::linear("Test"),
            Axis::linear("Amplitude over its median"),
        )
        .with(Series::line("", line).grey())
        .with(Series::points("Failures", those(true)).colour(1))
        .with(Series::points("Run-outs", those(false)).colour(1).marker(Marker::Open));
        Section::new("Programme").table(table).plot(plot)
    }
}
