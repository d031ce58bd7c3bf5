//! The report on a fit.

use super::findings::{Findings, PROBABILITIES, life_ratio, role};
use super::{diagrams, summary};
use crate::output::page::material_facts;
use crate::output::units::load_unit;
use weakest_core::Result;
use weakest_report::{Axis, Cell, Marker, Plot, Report, Section, Series, Table, number, percent};

/// The pairs of keys that get a cloud of samples.
const MOST_CLOUDS: usize = 6;

pub fn report(findings: &Findings<'_>) -> Result<Report> {
    let title = format!("Fit of {}", findings.study.document.path().display());
    let mut report = Report::new(title, format!("The model {}.", summary::verdict(findings)));
    report.provenance = material_facts(&findings.study.main.tables(&findings.fit.values())?);
    report.figures.extend(findings.parameters().map(|(parameter, value, _)| {
        (parameter.name.clone(), format!("{} {}", number(value), findings.key_unit(parameter)))
    }));
    let curves =
        diagrams::tests_on_curves(findings)?.into_iter().fold(Section::new("Tests and fitted curves"), Section::plot);
    report.sections.extend([estimates(findings), curves, checks(findings)]);
    report.sections.extend((!findings.uncertainty.samples.is_empty()).then(|| uncertainty(findings)));
    report.sections.extend((!findings.ranking.is_empty()).then(|| ranking(findings)));
    report.sections.extend((!findings.sizes.is_empty()).then(|| sizes(findings)));
    report.sections.push(tests(findings));
    Ok(report)
}

fn estimates(findings: &Findings<'_>) -> Section {
    let caption = summary::interval_title(findings)
        .map_or("Estimates".into(), |title| format!("Estimates, each with its {title}"));
    let mut table = Table::new("parameters", caption, ["key", "estimate", "lower", "upper", "standard_error", "unit"]);
    for (parameter, value, interval) in findings.parameters() {
        let [lower, upper] = interval.ends.map(Cell::from);
        let (name, unit) = (parameter.name.as_str().into(), findings.key_unit(parameter).into());
        table.row([name, value.into(), lower, upper, interval.standard_error.into(), unit]);
    }
    Section::new("Parameters").table(table)
}

fn facts(name: &str, caption: &str, headers: [&str; 2], rows: Vec<[String; 2]>) -> Table {
    let mut table = Table::new(name, caption, headers);
    rows.into_iter().for_each(|row| table.row(row.map(Cell::from)));
    table
}

fn checks(findings: &Findings<'_>) -> Section {
    let mut specimens =
        Table::new("specimens", "By specimen", ["specimen", "role", "tests", "failures", "log_likelihood"]);
    for (name, (role, tally)) in findings.specimens() {
        specimens.row([
            name.into(),
            role.into(),
            tally.tests.into(),
            tally.failures.into(),
            tally.log_likelihood.into(),
        ]);
    }
    let section = Section::new("Does the model hold?")
        .table(facts("checks", "Checks", ["check", "result"], summary::checks(findings)))
        .table(specimens);
    let Some(residuals) = &findings.residuals else { return section };
    section
        .text("If the model holds, each test's hazard at its own life is unit exponential, and the points follow the diagonal. A small p speaks against the model.")
        .plot(diagrams::quantile_plot(residuals))
        .plot(diagrams::calculated_against_tested(findings))
}

fn uncertainty(findings: &Findings<'_>) -> Section {
    let Findings { uncertainty, study, .. } = findings;
    let (mut section, parameters): (_, Vec<_>) = (Section::new("Uncertainty"), findings.parameters().collect());
    for (index, &(parameter, value, interval)) in parameters.iter().enumerate() {
        let (name, axis) = (&parameter.name, Axis::linear(&parameter.name).unit(findings.key_unit(parameter)));
        let plot = match uncertainty.profile_drop {
            Some(drop) => Plot::new(
                format!("profile-{name}"),
                format!("Profile of {name}"),
                axis,
                Axis::linear("Drop of the log-likelihood"),
            )
            .with(Series::line("Profile", interval.profile.iter().copied().filter(|point| point.1 < 3.0 * drop)))
            .with(Series::horizontal(percent(study.request.level), drop)),
            None => {
                let values: Vec<f64> = uncertainty.samples.iter().map(|sample| sample[index]).collect();
                Plot::new(format!("histogram-{name}"), format!("Samples of {name}"), axis, Axis::linear("Samples"))
                    .with(Series::histogram("Samples", &values))
                    .with(Series::vertical("Estimate", value))
            }
        };
        section = section.plot(plot);
    }
    let joint = uncertainty.joint.as_ref();
    let pairs =
        (0..parameters.len()).flat_map(|first| (first + 1..parameters.len()).map(move |second| [first, second]));
    let others =
        pairs.filter(|pair| joint.is_none_or(|region| !pair.iter().all(|index| region.parameters.contains(index))));
    for pair in joint.map(|region| region.parameters).into_iter().chain(others).take(MOST_CLOUDS) {
        let [(x, x_value, _), (y, y_value, _)] = pair.map(|index| parameters[index]);
        let cloud = uncertainty
            .samples
            .iter()
            .step_by(uncertainty.samples.len().div_ceil(1000))
            .map(|sample| (sample[pair[0]], sample[pair[1]]));
        let name = format!("joint-{}-{}", x.name, y.name);
        let mut plot = Plot::new(
            name,
            format!("{} and {} together", x.name, y.name),
            Axis::linear(&x.name).unit(findings.key_unit(x)),
            Axis::linear(&y.name).unit(findings.key_unit(y)),
        )
        .with(Series::points("Samples", cloud));
        if let Some(region) = joint.filter(|region| region.parameters == pair) {
            plot = plot.with(
                Series::line(format!("{} region", percent(study.request.level)), region.outline.iter().copied())
                    .colour(1),
            );
        }
        section =
            section.plot(plot.with(Series::points("Estimate", [(x_value, y_value)]).colour(1).marker(Marker::Cross)));
    }
    let mut samples =
        Table::new("samples", "Samples", parameters.iter().map(|(parameter, ..)| parameter.name.as_str()));
    uncertainty.samples.iter().for_each(|sample| samples.row(sample.iter().map(|&value| value.into())));
    section.table(samples.csv_only())
}

fn ranking(findings: &Findings<'_>) -> Section {
    let headers =
        ["candidate", "log_likelihood", "aic", "aic_rank", "prediction_log_likelihood", "prediction_rank", "estimates"];
    let mut table = Table::new("ranking", "Candidates, by AIC", headers);
    for rank in &findings.ranking {
        let [by_aic, by_prediction] = rank.places.map(|place| place.map_or(Cell::Number(f64::NAN), Cell::from));
        let estimates: Vec<_> =
            rank.estimates.iter().map(|(name, value)| format!("{name} {}", number(*value))).collect();
        let remark = rank.refusal.clone().unwrap_or(estimates.join(", "));
        table.row([
            rank.name.as_str().into(),
            rank.log_likelihood.into(),
            rank.aic.into(),
            by_aic,
            rank.prediction.into(),
            by_prediction,
            remark.into(),
        ]);
    }
    let text = "A lower AIC is better, and differences under 2 mean little. The prediction is the log-likelihood of the tests that were not fitted: higher is better.";
    Section::new("Ranking").text(text).table(table)
}

fn sizes(findings: &Findings<'_>) -> Section {
    let names = findings.parameters().map(|(parameter, ..)| parameter.name.as_str());
    let mut keys = Table::new(
        "size-parameters",
        "The free keys for a uniform specimen",
        ["size", "curve"].into_iter().chain(names),
    );
    let columns = ["size", "cycles", "probability", "amplitude", "unit"];
    let mut curves = Table::new("size-curves", "Its fully reversed amplitudes", columns);
    let unit = load_unit(&Default::default(), findings.fit.material());
    for size in &findings.sizes {
        for (curve, values) in [("63.2 %", &size.parameters.characteristic), ("median", &size.parameters.median)] {
            let Some(values) = values else { continue };
            keys.row([size.size.into(), curve.into()].into_iter().chain(values.iter().map(|&value| value.into())));
        }
        for (cycles, amplitudes) in &size.curve {
            for (probability, amplitude) in PROBABILITIES.into_iter().zip(*amplitudes) {
                curves.row([
                    size.size.into(),
                    (*cycles).into(),
                    Cell::Probability(probability),
                    amplitude.into(),
                    unit.into(),
                ]);
            }
        }
    }
    let section = Section::new("Other sizes");
    let is_exact = findings.sizes.iter().any(|size| size.parameters.characteristic.is_some());
    if is_exact {
        section.table(keys)
    } else {
        section.text("No values of the free keys describe another size exactly.")
    }
    .table(curves)
}

fn tests(findings: &Findings<'_>) -> Section {
    let headers = [
        "row",
        "specimen",
        "role",
        "amplitude",
        "mean",
        "unit",
        "cycles",
        "outcome",
        "probability",
        "log_likelihood",
        "median_life",
        "life_ratio",
    ];
    let shown = headers.len() - if findings.study.has_life { 0 } else { 2 };
    let mut table = Table::new(
        "test-scores",
        "Each test, and its probability of failure by its end",
        headers.into_iter().take(shown),
    );
    for (test, score) in findings.scored() {
        let cells = [
            test.row.into(),
            findings.specimen(test).into(),
            role(test).into(),
            test.amplitude.into(),
            test.mean.into(),
            findings.load_unit(test).into(),
            findings.cycles(test).into(),
            if test.failed() { "failure" } else { "runout" }.into(),
            Cell::Probability(score.probability),
            score.log_likelihood.into(),
            score.median_life.into(),
            life_ratio(test, score).into(),
        ];
        table.row(cells.into_iter().take(shown));
    }
    let caption = format!("How {} was read", findings.study.file.tests.file);
    Section::new("The tests")
        .table(facts("columns", &caption, ["what", "where"], summary::reading(findings)))
        .table(table)
}
