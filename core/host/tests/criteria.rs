//! Each flaw of a criterion is found, by the rule that is meant to find it.

use crate::{assert_says, broken_rules, registry};
use std::sync::atomic::{AtomicU32, Ordering};
use weakest_core::{
    Batch, Criterion, CriterionCapabilities, Cycle, CycleShape, Cycles, Description, Equivalent, Key, Plugin, Point,
    Result, Settings, von_mises,
};
use weakest_host::CriterionEntry;

struct Flawed {
    flaw: String,
    calls: AtomicU32,
}

impl Plugin for Flawed {
    fn describe() -> Description {
        Description::new("flawed", "Von Mises, but for one flaw").key(Key::text("flaw", "The flaw"))
    }

    fn new(settings: &Settings) -> Result<Self> {
        Ok(Self { flaw: settings.text("flaw")?.to_owned(), calls: AtomicU32::new(0) })
    }
}

impl Criterion for Flawed {
    fn at(&self, point: &Point<'_>) -> Equivalent {
        let cycle = point.stress();
        let [low, high] = cycle.range(|s| s[0] + s[1] + s[2]);
        let (a, m) = (cycle.amplitude(von_mises), (low + high) / 2.0);
        match (self.flaw.as_str(), &cycle) {
            ("panic", _) => panic!("out of order"),
            ("nan", _) => Equivalent::new(a.powi(2) / a, m),
            ("negative", _) => Equivalent::new(-a, m),
            ("axes", _) => Equivalent::new(cycle.amplitude(|s| s[0].abs()), m),
            ("phase", Cycle::Harmonic { sine, .. }) => Equivalent::new(von_mises(sine), m),
            ("range", Cycle::History(_)) => Equivalent::new(2.0 * a, m),
            ("offset", _) => Equivalent::new(a + 10.0, m),
            ("hump", _) => Equivalent::new(1e5 / (100.0 + a), m),
            ("mixed", _) => Equivalent::new(a + m.abs(), m),
            ("peak", _) => Equivalent::new(a, high),
            ("step", _) => Equivalent::new(if m > a { 1.2 * a } else { a }, m),
            ("gap", _) => Equivalent::new(a, if m.abs() > a { m } else { 0.0 }),
            ("plane", _) => Equivalent::new(a, m).on_plane([1.0, 1.0, 0.0]),
            _ => Equivalent::new(a, m),
        }
    }

    fn capabilities(&self) -> CriterionCapabilities {
        let mut declared = CriterionCapabilities::default();
        (declared.homogeneous, declared.separable, declared.amplitude_uses_mean) = (true, true, false);
        declared.bounded = matches!(self.flaw.as_str(), "none" | "low-bound" | "hump");
        (declared.continuous_amplitude, declared.continuous_mean) = (true, true);
        declared.reports_mean = self.flaw != "hidden-mean";
        declared
    }

    fn evaluate(&self, batch: &Batch<'_>, amplitude: &mut [f64], mean: &mut [f64]) -> Result<()> {
        let factor = match self.flaw.as_str() {
            "batch" => 1.0 + 1e-6 / batch.points() as f64,
            "state" => 1.0 + 1e-14 * f64::from(self.calls.fetch_add(1, Ordering::Relaxed)),
            "vector" => 1.01,
            _ => 1.0,
        };
        let written = if self.flaw == "tail" { batch.points() / 4 * 4 } else { batch.points() };
        for index in 0..written {
            let found = self.at(&batch.point(index));
            (amplitude[index], mean[index]) = (factor * found.amplitude, found.mean);
        }
        Ok(())
    }

    fn bound(&self, batch: &Batch<'_>, amplitude: &mut [f64], mean: &mut [f64]) -> Result<()> {
        self.evaluate(batch, amplitude, mean)?;
        for (index, (amplitude, mean)) in amplitude.iter_mut().zip(mean).enumerate() {
            *mean = batch.point(index).stress().largest(|s| s[0] + s[1] + s[2]);
            *amplitude *= if self.flaw == "low-bound" { 0.99 } else { 1.0 };
        }
        Ok(())
    }
}

fn flawed() -> CriterionEntry {
    registry(|catalogue| catalogue.criterion::<Flawed>()).criterion("flawed").unwrap()
}

#[test]
fn the_checker_finds_each_flaw_and_no_other() {
    let cases: [(&str, &[&str]); 20] = [
        ("none", &[]),
        ("panic", &["finite"]),
        ("nan", &["finite"]),
        ("negative", &["finite"]),
        ("tail", &["finite"]),
        ("axes", &["rotation"]),
        ("phase", &["time-shift"]),
        ("range", &["cycle-shape"]),
        ("offset", &["homogeneous", "separable"]),
        ("mixed", &["amplitude_uses_mean", "separable"]),
        ("peak", &["separable"]),
        ("step", &["amplitude_uses_mean", "separable", "continuous_amplitude"]),
        ("gap", &["separable", "continuous_mean"]),
        ("plane", &["single-points"]),
        ("vector", &["single-points"]),
        ("batch", &["batch-size"]),
        ("state", &["threads"]),
        ("hidden-mean", &["reports_mean"]),
        ("low-bound", &["bounded"]),
        ("hump", &["homogeneous", "separable", "bounded"]),
    ];
    for (flaw, rules) in cases {
        assert_eq!(broken_rules(&flawed(), flaw), rules, "{flaw}");
    }
}

fn amplitude(flaw: &str, stress: f64) -> Result<f64> {
    let (values, mut amplitude) = ([stress, 0.0, 0.0, 0.0, 0.0, 0.0], [0.0]);
    let batch = Batch::new(Some(Cycles::new(CycleShape::Reversed, 1, &values)), None);
    flawed().make(&Settings::new().with("flaw", flaw))?.evaluate(&batch, &mut amplitude, &mut [0.0])?;
    Ok(amplitude[0])
}

#[test]
fn a_fault_names_the_criterion() {
    assert_eq!(amplitude("none", 100.0), Ok(100.0));
    assert_says(amplitude("panic", 100.0), &["criterion `flawed`", "panicked", "out of order"]);
    assert_says(amplitude("negative", 100.0), &["criterion `flawed`", "-100"]);
    assert_says(amplitude("nan", 0.0), &["criterion `flawed`", "NaN"]);
}

#[test]
fn a_missing_stress_is_not_the_criterions_fault() {
    assert!(amplitude("none", f64::NAN).unwrap().is_nan());
}
