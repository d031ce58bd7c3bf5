//! `report.html` of a run, and its tables.

use super::Findings;
use crate::output::page::{case_report, outcome, within_cycles};
use crate::output::units::amplitude_unit;
use weakest_case::Kind;
use weakest_engine::{Assessment, Pictures, Quantile};
use weakest_report::{Axis, Cell, Marker, PartField, PartView, Plot, Report, Section, Series, Table, number, percent};

const PROBABILITY: &str = "Probability of failure";

pub fn report(findings: &Findings) -> Report {
    let mut report = case_report("Fatigue assessment", &findings.case, &findings.chosen, verdict(findings));
    report.outcome = outcome(findings.exceeds_limit());
    report.figures = figures(findings);
    report
        .provenance
        .extend([("Load".into(), findings.case.file.load.to_string()), ("Integral".into(), integral(findings))]);
    report.sections = vec![place(findings), probability(findings), sensitivities(findings), classic(findings)];
    report
}

fn size_unit(findings: &Findings) -> &'static str {
    if findings.case.file.domain.kind == Kind::Surface { "mm²" } else { "mm³" }
}

fn quantity(value: f64, unit: &str) -> String {
    format!("{} {unit}", number(value)).trim_end().into()
}

fn verdict(findings: &Findings) -> String {
    let Findings { assessment, request, .. } = findings;
    let lowest = assessment.quantiles.iter().min_by(|a, b| a.probability.total_cmp(&b.probability));
    let sentences = [
        assessment.failure_probability.map(|probability| {
            format!(
                "At the given load the part fails{} with a probability of {}.",
                within_cycles(request.cycles),
                percent(probability)
            )
        }),
        findings.intervals.level.zip(findings.intervals.failure_probability).map(|(level, [lower, upper])| {
            format!(
                "The material's uncertainty puts it between {} and {}, at the {} level.",
                percent(lower),
                percent(upper),
                percent(level)
            )
        }),
        findings.max_probability.map(|limit| format!("The limit is {}.", percent(limit))),
        lowest.and_then(|&Quantile { probability, load_factor, cycles, .. }| {
            let (load, life) =
                (load_factor.map(|factor| format!("at {} times the given load", number(factor))), cycles.map(number));
            let reached = life.map(|cycles| format!("after {cycles} cycles at the given load")).or(load)?;
            Some(format!("A failure probability of {} is reached {reached}.", percent(probability)))
        }),
    ];
    let verdict = sentences.into_iter().flatten().collect::<Vec<_>>().join(" ");
    if verdict.is_empty() {
        "At the given load no life reaches the probabilities that were asked for.".into()
    } else {
        verdict
    }
}

fn figures(findings: &Findings) -> Vec<(String, String)> {
    let Assessment { hot_spot, .. } = &findings.assessment;
    let (assessment, unit) = (&findings.assessment, amplitude_unit(&findings.chosen.material));
    let kind = findings.case.file.domain.kind;
    let effective = assessment.effective_size.filter(|size| size.is_finite() && kind != Kind::HotSpot);
    let figures = [
        ("Failure probability".into(), assessment.failure_probability.map(percent)),
        ("Expected crack starts".into(), assessment.hazard.map(number)),
        ("Amplitude at the hot spot".into(), Some(quantity(hot_spot.amplitude, unit))),
        ("Mean there".into(), (hot_spot.mean != 0.0).then(|| quantity(hot_spot.mean, unit))),
        (format!("Effective {kind}"), effective.map(|size| quantity(size, size_unit(findings)))),
    ];
    figures.into_iter().filter_map(|(label, value)| Some((label, value?))).collect()
}

fn integral(findings: &Findings) -> String {
    let Findings { part, assessment, .. } = findings;
    let things = if part.mesh().element_count() == 0 { "points" } else { "elements" };
    let (size, error) = (quantity(part.size(), size_unit(findings)), number(assessment.integration_error));
    format!("{size} in {} {things}; estimated error {error}", part.elements())
}

fn place(findings: &Findings) -> Section {
    let size = format!("Each region's share of the risk. Sizes are in {}, symmetry included.", size_unit(findings));
    let mut regions = Table::new("regions", size, ["name", "size", "hazard", "failure_probability", "share"]);
    for region in &findings.assessment.regions {
        let (probability, share) = (Cell::Probability(region.failure_probability), Cell::Share(region.share));
        regions.row([region.name.as_str().into(), region.size.into(), region.hazard.into(), probability, share]);
    }
    let section = Section::new("Where the risk lies");
    let view = findings.assessment.pictures.as_ref().map(|pictures| view(findings, pictures));
    view.into_iter().fold(section, Section::part).table(regions)
}

fn view(findings: &Findings, pictures: &Pictures) -> PartView {
    let (mesh, hot_spot) = (findings.part.mesh(), &findings.assessment.hot_spot);
    let at_nodes = |values: &[f64]| {
        let mut nodal = vec![f64::NAN; mesh.node_count()];
        for (&item, &value) in pictures.elements.iter().zip(values) {
            let nodes = if mesh.element_count() == 0 { &[item] } else { mesh.nodes(item as usize) };
            nodes.iter().for_each(|&node| nodal[node as usize] = nodal[node as usize].max(value));
        }
        nodal
    };
    let (hazard, amplitude) = match &pictures.nodal {
        Some(nodal) => (nodal.hazard_density.clone(), nodal.amplitude.clone()),
        None => (at_nodes(&pictures.hazard_density), at_nodes(&pictures.amplitude)),
    };
    let fields = vec![
        PartField::logarithmic("Hazard", format!("1/{}", size_unit(findings)), hazard),
        PartField::linear("Amplitude", amplitude_unit(&findings.chosen.material), amplitude),
    ];
    let dust = 1e-6 * hot_spot.position.iter().fold(0.0_f64, |largest, value| largest.max(value.abs()));
    let position = hot_spot.position.map(|value| number(if value.abs() < dust { 0.0 } else { value })).join(", ");
    let thing = if mesh.element_count() == 0 { "point" } else { "element" };
    let mut caption = format!("The part as meshed. The hot spot is {thing} {}, at ({position}) mm.", hot_spot.element);
    let is_solid = pictures.elements.first().is_some_and(|&element| {
        mesh.element_count() > 0 && mesh.element_type(element as usize).shape.dimension() == Some(3)
    });
    if pictures.hidden_share > 0.0 || (is_solid && findings.case.file.domain.kind == Kind::Volume) {
        caption += &format!(
            " Elements without an outer face, which the picture cannot show, carry {:.1} % of the risk.",
            100.0 * pictures.hidden_share
        );
    }
    PartView::new(caption, mesh.positions.as_chunks().0, &pictures.skin, fields, hot_spot.position)
}

fn quantiles(findings: &Findings) -> Table {
    let Findings { assessment, request, intervals, .. } = findings;
    let life = within_cycles(request.cycles);
    let cycles =
        if findings.chosen.material.model.capabilities().life { ", and the cycles at the given load" } else { "" };
    let mut caption = format!("At each probability, the factor on the load{life}{cycles}.");
    caption.extend(
        intervals.level.map(|level| format!(" Lower and upper are the ends of their {} intervals.", percent(level))),
    );
    let sampled = [
        (["load_factor_lower", "load_factor_upper"], &intervals.load_factors),
        (["cycles_lower", "cycles_upper"], &intervals.cycles),
    ];
    let sampled = || sampled.iter().filter(|(_, ends)| !ends.is_empty());
    let columns = ["probability", "load_factor", "cycles"].into_iter().chain(sampled().flat_map(|(names, _)| *names));
    let mut table = Table::new("quantiles", caption, columns);
    for (index, quantile) in assessment.quantiles.iter().enumerate() {
        let own = [Cell::Probability(quantile.probability), quantile.load_factor.into(), quantile.cycles.into()];
        table.row(own.into_iter().chain(sampled().flat_map(|(_, ends)| ends[index].map(Cell::from))));
    }
    table
}

fn probability(findings: &Findings) -> Section {
    let Findings { assessment, request, .. } = findings;
    let life = within_cycles(request.cycles);

    let mut section = Section::new(PROBABILITY).table(quantiles(findings));
    let Some(Pictures { over_load, over_life, .. }) = &assessment.pictures else { return section };
    type Pick = fn(&Quantile) -> Option<f64>;
    let curves: [(_, _, _, _, Pick, _); 2] = [
        ("load", ("Load factor", ""), format!("over the load{life}"), over_load, |at| at.load_factor, Some(1.0)),
        (
            "life",
            ("Life", "cycles"),
            "over the life at the given load".into(),
            over_life,
            |at| at.cycles,
            request.cycles,
        ),
    ];
    for (name, (axis, unit), over, curve, pick, given) in curves.into_iter().filter(|curve| !curve.3.is_empty()) {
        let weibull = ("Weibull", Axis::log(axis), Axis::weibull(PROBABILITY).range(f64::NAN, 0.9999), curve.clone());
        let linear = ("linear", Axis::linear(axis), Axis::linear(PROBABILITY).range(0.0, 1.0), rounded(curve));
        for (paper, x, y, line) in [weibull, linear] {
            let quantiles = assessment.quantiles.iter().filter_map(|at| Some((pick(at)?, at.probability)));
            // A load far from the curve would squeeze it into a corner.
            let is_near =
                |given: &f64| line.iter().any(|point| point.0 <= *given) && line.iter().any(|point| point.0 >= *given);
            let given = given.filter(is_near).zip(assessment.failure_probability);
            let plot = Plot::new(
                format!("over-{name}-{paper}"),
                format!("The probability {over}, on {paper} axes."),
                x.unit(unit),
                y,
            )
            .with(Series::line("Part", line))
            .with(Series::points("Quantiles", quantiles).marker(Marker::Open).colour(0))
            .with(Series::points("As given", given).colour(1));
            let limit = findings.max_probability.map(|limit| Series::horizontal("Limit", limit));
            section = section.plot(limit.into_iter().fold(plot, Plot::with));
        }
    }
    section
}

/// The part of a curve that shows on a linear axis, with steps in between that lie on it on Weibull axes.
fn rounded(curve: &[(f64, f64)]) -> Vec<(f64, f64)> {
    const STEPS: u32 = 4;
    let between = |pair: &[(f64, f64)]| {
        let [from, to] = [pair[0], pair[1]].map(|(x, probability)| (x, -(-probability).ln_1p()));
        let is_smooth = from.1 > 0.0 && to.1.is_finite();
        let step =
            move |along: f64| (from.0 * (to.0 / from.0).powf(along), -(-from.1 * (to.1 / from.1).powf(along)).exp_m1());
        let inner = (1..STEPS).filter(move |_| is_smooth).map(move |count| step(f64::from(count) / f64::from(STEPS)));
        inner.chain([pair[1]])
    };
    let start = curve.iter().position(|point| point.1 > 1e-3).unwrap_or(0).saturating_sub(1);
    curve[start..].iter().copied().take(1).chain(curve[start..].windows(2).flat_map(between)).collect()
}

fn sensitivities(findings: &Findings) -> Section {
    let Assessment { quantiles, sensitivities, hazard, .. } = &findings.assessment;
    let has_life = findings.chosen.material.model.capabilities().life;
    let heads = |what: &'static str, shown: bool| {
        quantiles
            .iter()
            .filter(move |_| shown)
            .map(move |quantile| format!("{what} at {}", percent(quantile.probability)))
    };
    let columns = ["name".into(), "hazard".into()]
        .into_iter()
        .chain(heads("load_factor", hazard.is_some()))
        .chain(heads("cycles", has_life));
    let caption =
        "The relative change of each result over a small relative change of the load or of a key: d ln y / d ln x.";
    let mut table = Table::new("sensitivities", caption, columns);
    for row in sensitivities {
        let each = |values: &[Option<f64>], shown: bool| -> Vec<Cell> {
            (0..quantiles.len()).filter(|_| shown).map(|index| values.get(index).copied().flatten().into()).collect()
        };
        let first = [row.name.as_str().into(), row.hazard.into()];
        table
            .row(first.into_iter().chain(each(&row.load_factors, hazard.is_some())).chain(each(&row.cycles, has_life)));
    }
    Section::new("Sensitivity").table(table)
}

fn classic(findings: &Findings) -> Section {
    let Assessment { classic, quantiles, .. } = &findings.assessment;
    let median =
        quantiles.iter().find(|quantile| quantile.probability == 0.5).and_then(|quantile| quantile.load_factor);
    let depth = findings.request.critical_distance.map(number).unwrap_or_default();
    let rows = [
        ("Median load factor, as assessed here".into(), median, ""),
        ("Median load factor, by the hot spot alone".into(), classic.hot_spot_load_factor, ""),
        (
            "Highly stressed size: at least 90 % of the peak amplitude".into(),
            classic.highly_stressed_size,
            size_unit(findings),
        ),
        ("Relative gradient at the peak".into(), classic.relative_gradient, "1/mm"),
        (
            format!("Amplitude {depth} mm below the peak"),
            classic.critical_distance_amplitude,
            amplitude_unit(&findings.chosen.material),
        ),
    ];
    let mut table =
        Table::new("classic", "The figures of the classic methods, for comparison.", ["figure", "value", "unit"]);
    for (name, value, unit) in rows.into_iter().filter(|row| row.1.is_some()) {
        table.row([Cell::Text(name), value.into(), unit.into()]);
    }
    Section::new("The classic view").table(table)
}
