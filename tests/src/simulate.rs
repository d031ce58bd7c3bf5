//! `weakest simulate`.

use crate::harness::{Folder, assert_close};

const PLAN: &str = "
[specimen.smooth]
size = 16390
[criterion]
name = 'von-mises'
[model]
name = 'haigh'
scale = 0.38
mean_limit = 0.91
curvature = 2.93
shape = 28.04
reference_size = 16390
[fit]
free = ['scale', 'mean_limit', 'curvature', 'shape']
[programme]
means = [0, 0.4, 0.8]
tests = { smooth = 15 }
step = 0.08
runs = 600
";

#[test]
fn smooth_specimens_alone_overrate_the_shape_as_published() {
    let folder = Folder::new();
    let result = folder.write("plan.toml", PLAN).json(&["simulate", "plan.toml", "--out", "out"]);
    for (key, published, tolerance) in
        [("scale", 0.38, 0.01), ("mean_limit", 0.91, 0.01), ("curvature", 2.93, 0.03), ("shape", 36.5, 0.06)]
    {
        assert_close(&result["parameters"][key]["median"], published, tolerance);
    }
    let median = 0.38 * (1.0 - (0.4f64 / 0.91).powf(2.93)) * 2f64.ln().powf(1.0 / 28.04);
    assert_close(&result["staircases"][1]["median_amplitude"], median, 1e-8);
    assert_eq!(result["runs"]["fitted"].as_u64().unwrap() + result["runs"]["dropped"].as_u64().unwrap(), 600);
    assert!(folder.read("out/histogram-scale.csv").starts_with("series,scale (MPa),"));
    assert_eq!(folder.read("out/estimates.csv").lines().count() - 1, result["runs"]["fitted"]);
}

#[test]
fn the_seed_alone_sets_the_result() {
    let folder = Folder::new();
    folder.write("plan.toml", PLAN.replace("runs = 600", "runs = 40\nstart = 'perturbed'"));
    let run = |threads, seed| {
        folder.json(&["simulate", "plan.toml", "--threads", threads, "--set", seed])["parameters"].clone()
    };
    assert_eq!(run("1", "programme.seed=7"), run("3", "programme.seed=7"));
    assert_ne!(run("1", "programme.seed=7"), run("1", "programme.seed=8"));
}

#[test]
fn a_programme_that_cannot_work_is_refused() {
    let folder = Folder::new();
    folder.write("plan.toml", PLAN.replace("runs = 600", "runs = 40"));
    let cases: [(&str, &[&str]); 4] = [
        ("programme.means=[0, 0.95]", &["the mean alone"]),
        ("programme.means=[0]", &["cannot determine"]),
        ("programme.tests.smoth=3", &["smoth", "smooth"]),
        ("programme.step=8", &["between 0 and 1"]),
    ];
    for (change, words) in cases {
        folder.run(&["simulate", "plan.toml", "--set", change]).refuses(words);
    }
}

#[test]
fn the_limit_on_tests_is_for_the_whole_programme() {
    let folder = Folder::new();
    folder.write("plan.toml", PLAN);
    folder.run(&["simulate", "plan.toml", "--set", "programme.tests.smooth=4000"]).refuses(&["12000 tests", "10000"]);
}
