//! One screen on a run: how likely, at what load, where, and how far to trust it.

use super::Findings;
use crate::output::text::{codes, columns, coordinates, figure, percent, significant};
use crate::output::units::amplitude_unit;
use weakest_case::{Kind, Quadrature};
use weakest_core::Warning;
use weakest_engine::{Assessment, Region};

const MOST_REGIONS: usize = 3;

pub fn summary(findings: &Findings, warnings: &[Warning]) -> String {
    let Findings { case, chosen, .. } = findings;
    format!(
        "{}: {} with {} and {}\nDomain: {}\nLoad: {}\n\n{}\n\n{}\nWhere\n{}\nHow far to trust it\n{}",
        case.document.path().display(),
        case.file.results.file,
        chosen.criterion.entry.name(),
        chosen.model.entry.name(),
        case.file.domain,
        case.file.load,
        verdict(findings),
        quantiles(findings),
        columns(place(findings)),
        columns(trust(findings, warnings)),
    )
}

fn verdict(findings: &Findings) -> String {
    let Assessment { failure_probability: Some(probability), hazard, .. } = findings.assessment else {
        return "For the failure probability at one life, give assess.cycles.".into();
    };
    let within = findings.request.cycles.map(|cycles| format!(" within {} cycles", figure(cycles))).unwrap_or_default();
    let limit = findings.max_probability.map(|limit| {
        let relation = if findings.exceeds_limit() == Some(true) { "EXCEEDS" } else { "is within" };
        format!("\nThat {relation} the limit of {}.", percent(limit))
    });
    let (probability, hazard, limit) = (percent(probability), figure(hazard), limit.unwrap_or_default());
    let interval = findings.intervals.failure_probability.zip(findings.intervals.level).map(|(ends, level)| {
        let [level, lower, upper] = [level, ends[0], ends[1]].map(percent);
        format!("\nThe tests behind the material leave it between {lower} and {upper} ({level} interval).")
    });
    let interval = interval.unwrap_or_default();
    format!("Failure probability: {probability} at the given load{within} (hazard {hazard}){limit}{interval}")
}

fn quantiles(findings: &Findings) -> String {
    let is_life = findings.chosen.material.model.capabilities().life;
    let shown = [true, !is_life || findings.request.cycles.is_some(), is_life];
    let row =
        |cells: [String; 3]| cells.into_iter().zip(shown).filter_map(|(cell, shown)| shown.then_some(cell)).collect();
    let reached = |value: Option<f64>| value.filter(|value| value.is_finite()).map_or("never".into(), figure);
    let factor = findings
        .request
        .cycles
        .map_or("Load factor".into(), |cycles| format!("Load factor at {} cycles", figure(cycles)));
    let header: Vec<String> = row(["Probability".into(), factor, "Cycles at the given load".into()]);
    let with_interval = |value: Option<f64>, ends: Option<&[f64; 2]>| match ends {
        Some(&[lower, upper]) => format!("{} ({} to {})", reached(value), reached(Some(lower)), reached(Some(upper))),
        None => reached(value),
    };
    let rows = findings.assessment.quantiles.iter().enumerate().map(|(index, at)| {
        let (factors, cycles) = (findings.intervals.load_factors.get(index), findings.intervals.cycles.get(index));
        row([percent(at.probability), with_interval(at.load_factor, factors), with_interval(at.cycles, cycles)])
    });
    columns([header].into_iter().chain(rows))
}

fn place(findings: &Findings) -> Vec<[String; 2]> {
    let Findings { case, part, assessment, .. } = findings;
    let Assessment { hot_spot, .. } = assessment;
    let with_unit =
        |value: f64| format!("{} {}", figure(value), amplitude_unit(&findings.chosen.material)).trim_end().to_owned();
    let at = vector(hot_spot.position).map(|position| format!(" at {position} mm")).unwrap_or_default();
    let thing = if part.mesh().element_count() == 0 { "point" } else { "element" };
    let mut rows = vec![
        ["Hot spot".into(), format!("{thing} {}{at}", hot_spot.element)],
        [
            "Load there".into(),
            format!("amplitude {}, mean {}", with_unit(hot_spot.amplitude), with_unit(hot_spot.mean)),
        ],
    ];
    rows.extend(hot_spot.plane.and_then(vector).map(|normal| ["Critical plane".into(), format!("normal {normal}")]));
    let kind = case.file.domain.kind;
    if kind == Kind::HotSpot {
        rows.push(["Size".into(), "the part counts as one reference specimen under that load".into()]);
        return rows;
    }
    let unit = if kind == Kind::Surface { "mm²" } else { "mm³" };
    let count = if part.elements() > 0 { format!(" ({} elements)", part.elements()) } else { String::new() };
    let whole = format!("{} {unit}{count}", figure(part.size()));
    rows.push(match assessment.effective_size.filter(|size| size.is_finite()) {
        Some(size) => [format!("Effective {kind}"), format!("{} {unit} of {whole}", figure(size))],
        None => [format!("Whole {kind}"), whole],
    });
    let is_named = !case.file.assess.regions.is_empty();
    let mut regions: Vec<&Region> =
        assessment.regions.iter().filter(|region| region.share >= if is_named { 0.0 } else { 0.005 }).collect();
    regions.sort_by(|a, b| b.share.total_cmp(&a.share));
    for (region, label) in regions.into_iter().take(MOST_REGIONS).zip(["Share of the risk", "", ""]) {
        rows.push([
            label.into(),
            format!("{} {} {}", percent(region.share), if is_named { "in" } else { "at" }, region.name),
        ]);
    }
    rows
}

fn vector(vector: [f64; 3]) -> Option<String> {
    vector.iter().all(|value| value.is_finite()).then(|| format!("({})", coordinates(vector).join(", ")))
}

fn trust(findings: &Findings, warnings: &[Warning]) -> Vec<[String; 2]> {
    let Findings { case, request, assessment, .. } = findings;
    let mut rows = Vec::new();
    if case.file.assess.quadrature == Quadrature::Solver {
        rows.push(["Integration".into(), "over the solver's own points, which miss hazard".into()]);
    } else if case.file.domain.kind != Kind::HotSpot && findings.part.mesh().element_count() > 0 {
        let [error, tolerance] =
            [assessment.integration_error, request.tolerance.get()].map(|value| format!("{value:.0e}"));
        rows.push(["Integration error".into(), format!("{error} of the hazard (tolerance {tolerance})")]);
    }
    if let Some(load) = assessment.sensitivities.first().filter(|load| load.hazard.is_finite() && load.hazard != 0.0) {
        let change = significant(Some(100.0 * (1.01_f64.powf(load.hazard) - 1.0)), 2);
        rows.push(["Sensitivity".into(), format!("1 % more load is {change} % more hazard")]);
    }
    rows.push(["Warnings".into(), if warnings.is_empty() { "none".into() } else { codes(warnings) }]);
    rows
}
