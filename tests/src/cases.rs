//! Case files: loads, fields, units, and refusals that show their line.

use crate::brick::{self, Array, Course::*, RAMP, ramp_hazard, uniform_hazard};
use crate::harness::{Folder, assert_close, warning_codes};

const TENSION: Array<'_> = Array("tension", &[100.0, 0.0, 0.0, 0.0, 0.0, 0.0], Uniform);
const SHEAR: Array<'_> = Array("shear", &[0.0, 0.0, 0.0, 100.0, 0.0, 0.0], Uniform);

#[test]
fn each_kind_of_load_gives_its_amplitude_and_mean() {
    let root_3 = 3.0_f64.sqrt();
    let loads = [
        ("amplitude = [{ scale = 2 }, { scale = 0.5, phase = 180 }]", 150.0, 0.0),
        ("amplitude = [{}, { stress = 'shear' }]", 200.0, 0.0),
        ("amplitude = [{}, { stress = 'shear', phase = 90 }]", 100.0 * root_3, 0.0),
        ("amplitude = { frame = 1 }\nmean = { step = 1, scale = 0.4 }", 100.0, 40.0),
        ("amplitude = {}\nratio = 0.5", 100.0, 300.0),
        ("history = [1, [{ scale = 2 }, 1]]", 100.0, 200.0),
        ("amplitude = [{}, { file = 'other.vtu', scale = 2 }]", 300.0, 0.0),
    ];
    for (load, amplitude, mean) in loads {
        let folder = brick::folder(&[TENSION, SHEAR], "stress = 'tension'", load);
        let result = folder.write("other.vtu", brick::vtu(1.0, &[TENSION])).json(&["run"]);
        assert_close(&result["hazard"], uniform_hazard(amplitude), 1e-9);
        assert!((result["hot_spot"]["mean"].as_f64().unwrap() - mean).abs() < 1e-6, "{load}");
    }
}

#[test]
fn loads_that_mean_nothing_are_refused() {
    let loads = [
        ("", "neither"),
        ("amplitude = 2", "a term such as"),
        ("amplitude = []", "from 1 to 10000 entries"),
        (&format!("history = [{}]", "1, ".repeat(10_001)), "not 10001"),
        ("amplitude = { frame = 0 }", "from 1"),
        ("amplitude = { frame = 2 }", "no frame 2"),
        ("amplitude = { step = 2 }", "step 2"),
        ("amplitude = { scale = inf }", "finite"),
        ("amplitude = { scale = -1e300 }", "at most 1e30"),
        ("amplitude = { phase = 30 }\nratio = 0", "no phases"),
        ("amplitude = {}\nmean = {}\nratio = 0", "both"),
        ("amplitude = {}\nratio = 1", "ratio"),
        ("history = [1]", "two states"),
        ("history = [1, 1]\namplitude = {}", "whole cycle"),
        ("history = [1, { scael = 2 }]", "`scale`"),
        ("amplitude = { file = 'larger.vtu' }", "not on the mesh"),
    ];
    for (load, word) in loads {
        let folder = brick::folder(&[RAMP], "", load);
        folder.write("larger.vtu", brick::vtu(1.001, &[RAMP])).run(&["run"]).refuses(&["case.toml, line", word]);
    }
}

#[test]
fn a_tensor_may_come_as_scalars_or_in_another_order() {
    let values = [[100.0], [20.0], [-30.0], [40.0], [5.0], [-60.0]];
    let von_mises =
        ((80.0_f64.powi(2) + 50.0_f64.powi(2) + 130.0_f64.powi(2)) / 2.0 + 3.0 * (1600.0 + 25.0 + 3600.0)).sqrt();
    let mut arrays: Vec<Array<'_>> =
        ["a", "b", "c", "d", "e", "f"].iter().zip(&values).map(|(name, value)| Array(name, value, Uniform)).collect();
    arrays.push(Array("upper", &[100.0, 40.0, -60.0, 20.0, 5.0, -30.0], Uniform));
    let run = |results| brick::folder(&arrays, results, "amplitude = {}");
    for results in [
        "stress = ['a', 'b', 'c', 'd', 'e', 'f']",
        "stress = 'UPPER'\ncomponents = ['xx', 'xy', 'xz', 'yy', 'yz', 'zz']",
    ] {
        assert_close(&run(results).json(&["run"])["hot_spot"]["amplitude"], von_mises, 1e-12);
    }
    run("").run(&["run"]).refuses(&["results.stress", "upper"]);
    run("stress = 'a'").run(&["run"]).refuses(&["`scalar`"]);
    run("stress = ['a', 'b']").run(&["run"]).refuses(&["six scalars"]);
    run("stress = 'upper'\ncomponents = ['xx', 'xy', 'yx', 'yy', 'yz', 'zz']").run(&["run"]).refuses(&["once"]);
}

#[test]
fn metres_and_pascals_become_millimetres_and_megapascals() {
    let folder = brick::folder(&[], "length_unit = 'm'\nstress_unit = 'Pa'", "amplitude = {}");
    folder.write("brick.vtu", brick::vtu(1e-3, &[Array("stress", &[250e6, 0.0, 0.0, 0.0, 0.0, 0.0], Ramp)]));
    assert_close(&folder.json(&["run"])["hazard"], ramp_hazard(250.0), 1e-4);
    for (cut, is_doubted) in [("x=2", false), ("x=0.002", true)] {
        let result = folder.json(&["run", "--set", "domain.kind=surface", "--set", &format!("domain.cuts={cut}")]);
        assert_close(&result["domain"]["size"], 52.0 - 12.0, 1e-9);
        assert_eq!(warning_codes(&result).contains(&"cut-unit"), is_doubted);
    }
    folder.run(&["run", "--set", "results.stress_unit=mPa"]).refuses(&["unknown unit"]);
}

#[test]
fn a_bad_key_shows_its_line() {
    let folder = brick::ramp();
    let good = folder.read("case.toml");
    let slips = [
        ("shape = 10", "shpae = 10", ["line 12", "| shpae = 10", "`shape`"]),
        ("[load]", "[laod]", ["line 4", "| [laod]", "`load`"]),
        ("scale = 300", "scale = '300'", ["line 11", "model.scale", "number"]),
        ("scale = 300", "scale = [300]", ["line 11", "model.scale", "number"]),
        ("scale = 300", "scale = 300,5", ["line 11", "TOML", "decimal point"]),
        ("'weibull'", "'weibul'", ["line 10", "model.name", "`weibull`"]),
        ("'brick.vtu'", r#""runs\brick.vtu""#, ["line 2", "no file", "single quotes"]),
        ("[results]", "format = 2\n[results]", ["line 1", "format 2", "Update"]),
        ("[load]", "[domain]\nkind = 'surfce'\n[load]", ["line 5", "domain.kind", "`surface`"]),
        ("[load]", "[assess]\nprobabilities = [5]\n[load]", ["line 5", "assess.probabilities", "5"]),
        ("[load]", "[assess]\ncycles = 1e6\n[load]", ["line 5", "assess.cycles", "life model"]),
    ];
    for (right, wrong, words) in slips {
        folder.write("bad.toml", good.replace(right, wrong)).run(&["run", "bad.toml"]).refuses(&words);
    }
    folder.write("bad.toml", "# not saved yet").run(&["run", "bad.toml"]).refuses(&["bad.toml", "no keys"]);
    folder.run(&["run", "--set", "model.shape=-1"]).refuses(&["--set model.shape=-1"]);
    folder.run(&["run", "--set", "modle.shape=1"]).refuses(&["--set modle.shape=1", "`model`"]);
}

#[test]
fn overrides_reach_into_lists_and_remove_keys() {
    let folder = brick::folder(&[RAMP], "", "amplitude = [{}, { scale = 5 }]\nratio = 0");
    let result = folder.json(&["run", "--set", "load.amplitude.2.scale=.2", "--set", "load.ratio="]);
    assert_close(&result["hazard"], ramp_hazard(300.0), 1e-4);
    assert_eq!(result["hot_spot"]["mean"], 0.0);
    folder.run(&["run", "--set", "load.amplitude.scale=2"]).refuses(&["from 1 to 2"]);
}

#[test]
fn files_as_windows_saves_and_names_them() {
    let folder = brick::ramp();
    let case = folder.read("case.toml").replace("brick.vtu", r"..\Prüfung 2\pièce é.vtu").replace('\n', "\r\n");
    folder.write("Prüfung 2/pièce é.vtu", folder.read("brick.vtu"));
    let utf_16: Vec<u8> = format!("\u{feff}{case}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let code_page: Vec<u8> = case.chars().map(|letter| letter as u8).collect();
    for saved in [format!("\u{feff}{case}").into_bytes(), utf_16, code_page] {
        let result = folder.write("my cases/case.toml", saved).json(&["run", "my cases"]);
        assert_close(&result["hazard"], ramp_hazard(250.0), 1e-4);
    }
}

#[test]
fn an_accent_may_be_stored_as_one_character_or_two() {
    for (stored, typed) in [("é", "e\u{301}"), ("e\u{301}", "é")] {
        let folder = Folder::new();
        let field = format!("pi{stored}ce");
        folder.write(&format!("{field}.vtu"), brick::vtu(1.0, &[Array(&field, RAMP.1, Ramp), TENSION]));
        let case = brick::case(&format!("stress = 'PI{typed}CE'"), "amplitude = {}");
        folder.write("case.toml", case.replace("brick", &format!("pi{typed}ce")));
        assert_close(&folder.json(&["run"])["hazard"], ramp_hazard(250.0), 1e-4);

        let folder = Folder::new();
        folder.run(&["init", "--example"]).exits(0);
        let set = format!("*ELSET, ELSET=cong{stored}\n1, 2, 3\n*MATERIAL");
        folder.write("bar.inp", folder.read("bar.inp").replacen("*MATERIAL", &set, 1));
        let result =
            folder.json(&["run", "--set", "results.mesh=bar.inp", "--set", &format!("domain.set=cong{typed}")]);
        assert_eq!(result["domain"]["elements"], 3);
    }
}
