//! What the reports of all commands have in common.

use weakest_case::{Case, ChosenMaterial};
use weakest_core::Settings;
use weakest_report::{Outcome, Report, number};

/// A report on a case, which names the criterion and the model with their keys.
pub fn case_report(kind: &str, case: &Case, chosen: &ChosenMaterial, verdict: String) -> Report {
    let mut report = Report::new(format!("{kind}: {}", case.document.path().display()), verdict);
    report.provenance = vec![
        ("Criterion".into(), with_keys(chosen.criterion.entry.name(), &chosen.criterion.settings)),
        ("Model".into(), with_keys(chosen.model.entry.name(), &chosen.model.settings)),
    ];
    report
}

fn with_keys(name: &str, settings: &Settings) -> String {
    settings.iter().fold(name.into(), |text, (key, value)| format!("{text}, {key} = {value}"))
}

/// How a result stands against a limit that it may or may not have.
pub fn outcome(exceeds_limit: Option<bool>) -> Outcome {
    exceeds_limit.map_or(Outcome::Stated, |exceeds| if exceeds { Outcome::Exceeded } else { Outcome::Met })
}

/// " within 10⁶ cycles", or nothing for a strength model.
pub fn within_cycles(cycles: Option<f64>) -> String {
    cycles.map(|cycles| format!(" within {} cycles", number(cycles))).unwrap_or_default()
}
