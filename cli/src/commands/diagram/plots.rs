//! The plots of a Haigh diagram and of P-S-N curves.

use super::page::labels;
use super::{Diagram, Point, Quantile};
use crate::output::page::within_cycles;
use crate::output::units::amplitude_unit;
use weakest_case::CalibrationTest;
use weakest_report::{Axis, Marker, Plot, Series, percent};

/// A line with no more points than this shows them, since it is straight between them only on paper.
const FEW_POINTS: usize = 12;
const BLACK: usize = 6;
const TESTS_NOTE: &str =
    " The material's tests stand at their own hot spots; a specimen of another size has another strength.";

pub fn haigh(diagram: &Diagram<'_>, points: &[&Point], name: String) -> Plot {
    let life = within_cycles(diagram.request.cycles);
    let mut caption =
        format!("The allowed amplitude: lines of equal probability of failure{life}.{}", bands_note(diagram));
    let factor = Axis::linear("Factor on the amplitude").range(0.0, f64::NAN);
    caption.extend(
        diagram.adjusted.as_ref().map(|_| " Dashed lines take the lowest strength that is plausible at that level."),
    );
    let plot = Plot::new(name, caption, Axis::linear(diagram.haigh_axis()), factor);
    let plot = lines(plot, diagram, points, |point, at| Some((point.at, at.allowed.load_factor?)));
    let mut plot =
        labels(diagram).fold(plot, |plot, (index, _)| plot.with(band(points, index, |at| at.load_factor_interval)));
    for (index, label) in labels(diagram) {
        let adjusted = points.iter().filter_map(|point| Some((point.at, point.quantiles[index].adjusted_load_factor?)));
        plot = plot.with(Series::line(format!("{label}, adjusted"), adjusted).colour(index).dashed());
    }
    plot
}

pub fn haigh_at_hot_spot(diagram: &Diagram<'_>, points: &[&Point], name: String) -> Plot {
    let (unit, tests) = (amplitude_unit(&diagram.chosen.material), &diagram.chosen.tests);
    let amplitude = Axis::linear("Amplitude at the hot spot").unit(unit).range(0.0, f64::NAN);
    let caption = "The same lines in the criterion's values at the hot spot.";
    let mut means = points.iter().flat_map(|point| &point.quantiles).filter_map(|at| at.allowed.hot_spot_mean);
    if means.all(|mean| mean == 0.0) || (diagram.case.file.haigh.point.is_some() && tests.is_empty()) {
        let plot = Plot::new(name, caption, Axis::linear(diagram.haigh_axis()), amplitude);
        return lines(plot, diagram, points, |point, at| Some((point.at, at.allowed.hot_spot_amplitude?)));
    }
    let plot =
        Plot::new(name, noting_tests(diagram, caption), Axis::linear("Mean at the hot spot").unit(unit), amplitude);
    let plot = lines(plot, diagram, points, |_, Quantile { allowed, .. }| {
        allowed.hot_spot_mean.zip(allowed.hot_spot_amplitude).filter(|_| allowed.load_factor > Some(0.0))
    });
    // At the diagram's life, a later failure is a survivor, and an earlier run-out says nothing.
    let failed = |test: &CalibrationTest| match diagram.request.cycles.zip(test.cycles) {
        Some((life, cycles)) if cycles > life => Some(false),
        Some((life, cycles)) if cycles < life && !test.failed => None,
        _ => Some(test.failed),
    };
    let having = |outcome| {
        tests.iter().filter(move |test| failed(test) == Some(outcome)).map(|test| (test.mean, test.amplitude))
    };
    plot.with(Series::points("Survived", having(false)).marker(Marker::Open).colour(BLACK))
        .with(Series::points("Failed", having(true)).marker(Marker::Cross).colour(BLACK))
}

pub fn psn(diagram: &Diagram<'_>, points: &[&Point]) -> Plot {
    let caption = format!("The part's life: lines of equal probability of failure.{}", bands_note(diagram));
    let plot = Plot::new("psn", caption, life_axis(), Axis::log("Load factor"));
    let plot =
        labels(diagram).fold(plot, |plot, (index, _)| plot.with(band(points, index, |at| at.cycles_interval).across()));
    lines(plot, diagram, points, |point, at| Some((at.allowed.cycles?, point.at)))
}

pub fn psn_at_hot_spot(diagram: &Diagram<'_>, points: &[&Point]) -> Plot {
    let caption = noting_tests(diagram, "The same lines over the criterion's amplitude at the hot spot.");
    let amplitude = Axis::log("Amplitude at the hot spot").unit(amplitude_unit(&diagram.chosen.material));
    let plot = Plot::new("psn-hot-spot", caption, life_axis(), amplitude);
    let having = |failed| {
        let tests = diagram.chosen.tests.iter().filter(move |test| test.failed == failed);
        tests.filter_map(|test| Some((test.cycles?, test.amplitude)))
    };
    lines(plot, diagram, points, |_, at| at.allowed.cycles.zip(at.allowed.hot_spot_amplitude))
        .with(Series::points("Run-out", having(false)).marker(Marker::Arrow).colour(BLACK))
        .with(Series::points("Failed", having(true)).marker(Marker::Cross).colour(BLACK))
}

fn life_axis() -> Axis {
    Axis::log("Life").unit("cycles")
}

fn noting_tests(diagram: &Diagram<'_>, caption: &str) -> String {
    [caption, if diagram.chosen.tests.is_empty() { "" } else { TESTS_NOTE }].concat()
}

fn bands_note(diagram: &Diagram<'_>) -> String {
    let note = |level| format!(" Bands are {} intervals from the material's samples.", percent(level));
    diagram.samples.as_ref().map(|samples| note(samples.level())).unwrap_or_default()
}

fn band(points: &[&Point], index: usize, interval: fn(&Quantile) -> Option<[f64; 2]>) -> Series {
    let ends = |point: &&Point| interval(&point.quantiles[index]).map(|[lower, upper]| (point.at, lower, upper));
    let name = points.first().map(|point| format!("{}, interval", percent(point.quantiles[index].allowed.probability)));
    Series::band(name.unwrap_or_default(), points.iter().filter_map(ends)).colour(index)
}

fn lines(
    plot: Plot,
    diagram: &Diagram<'_>,
    points: &[&Point],
    place: fn(&Point, &Quantile) -> Option<(f64, f64)>,
) -> Plot {
    labels(diagram).fold(plot, |plot, (index, label)| {
        let places = points.iter().map(|point| place(point, &point.quantiles[index]).unwrap_or((f64::NAN, f64::NAN)));
        let line = Series::line(label, places).colour(index);
        plot.with(if points.len() <= FEW_POINTS { line.marker(Marker::Dot) } else { line })
    })
}
