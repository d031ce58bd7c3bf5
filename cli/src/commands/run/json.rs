//! The fields of `run --json`. They are part of format 1, so they are spelt out here and not derived.

use super::{Findings, Intervals};
use serde_json::{Value, json};
use weakest_engine::{Assessment, Quantile, Region, Sensitivity};

pub fn document(findings: &Findings) -> Value {
    let Findings { case, chosen, part, request, assessment, intervals, max_probability } = findings;
    let Assessment { hot_spot, classic, .. } = assessment;
    let [criterion, model] = chosen.tables();
    json!({
        "domain": { "kind": case.file.domain.kind.to_string(), "size": part.size(), "elements": part.elements() },
        "criterion": criterion,
        "model": model,
        "cycles": request.cycles,
        "hazard": assessment.hazard,
        "failure_probability": assessment.failure_probability,
        "failure_probability_interval": intervals.failure_probability,
        "interval_level": intervals.level,
        "max_probability": max_probability,
        "exceeded": findings.exceeds_limit(),
        "integration_error": assessment.integration_error,
        "effective_size": assessment.effective_size,
        "hazard_rate": assessment.hazard_rate,
        "crack_starts": assessment.crack_starts,
        "hot_spot": {
            "amplitude": hot_spot.amplitude,
            "mean": hot_spot.mean,
            "element": hot_spot.element,
            "position": hot_spot.position,
            "critical_plane": hot_spot.plane,
        },
        "quantiles": assessment.quantiles.iter().enumerate().map(|(index, at)| quantile(at, intervals, index)).collect::<Value>(),
        "regions": assessment.regions.iter().map(region).collect::<Value>(),
        "sensitivities": assessment.sensitivities.iter().map(sensitivity).collect::<Value>(),
        "classic": {
            "hot_spot_load_factor": classic.hot_spot_load_factor,
            "highly_stressed_size": classic.highly_stressed_size,
            "relative_gradient": classic.relative_gradient,
            "critical_distance_amplitude": classic.critical_distance_amplitude,
        },
    })
}

fn quantile(quantile: &Quantile, intervals: &Intervals, index: usize) -> Value {
    json!({
        "probability": quantile.probability,
        "load_factor": quantile.load_factor,
        "load_factor_interval": intervals.load_factors.get(index),
        "cycles": quantile.cycles,
        "cycles_interval": intervals.cycles.get(index),
    })
}

fn region(region: &Region) -> Value {
    let Region { name, size, hazard, failure_probability, share, .. } = region;
    json!({ "name": name, "size": size, "hazard": hazard, "failure_probability": failure_probability, "share": share })
}

fn sensitivity(sensitivity: &Sensitivity) -> Value {
    let Sensitivity { name, hazard, load_factors, cycles, .. } = sensitivity;
    json!({ "name": name, "hazard": hazard, "load_factors": load_factors, "cycles": cycles })
}
