//! Writing a plugin, as a new user would.

use super::{file_name, outside_cargo};
use crate::harness::{Folder, assert_close, cargo, repository};
use serde_json::Value;
use std::process::{Command, Stdio};

#[track_caller]
fn succeeds(command: &mut Command) -> String {
    let output = command.stderr(Stdio::piped()).output().unwrap();
    let text = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
    assert!(output.status.success(), "{command:?} failed:\n{text}");
    text
}

/// `cargo xtask`, with the features of the whole workspace, so that it shares the crates that these tests are built from.
fn xtask() -> Command {
    let mut command = cargo();
    command.args(["run", "--quiet", "--bin=xtask", "--"]);
    command
}

/// Runs one of the tutorial's commands, with the scratch folder as the new crate.
fn follow(line: &str, folder: &Folder) {
    let line = line.replace("libacme_shear.so", &file_name("acme_shear"));
    match line.split(' ').collect::<Vec<_>>()[..] {
        ["cargo", "xtask", ref task @ .., "--dir", _] => succeeds(xtask().args(task).arg("--dir").arg(folder.path(""))),
        ["cd", _] => return,
        ["cargo", ref arguments @ ..] => succeeds(outside_cargo(&folder.path("")).args(arguments)),
        ["weakest", ref arguments @ ..] => succeeds(&mut folder.command(arguments)),
        _ => panic!("the test cannot follow `{line}`"),
    };
}

#[test]
#[ignore = "builds crates"]
fn the_tutorial_leads_to_a_fitted_criterion() {
    let page = std::fs::read_to_string(repository().join("docs/plugins-tutorial.md")).unwrap().replace("\r\n", "\n");
    let folder = Folder::new();
    let pieces: Vec<&str> = page.split("```").collect();
    for [prose, block] in pieces.as_chunks().0 {
        match block.split_once('\n').unwrap() {
            ("sh", commands) => commands.lines().for_each(|line| follow(line, &folder)),
            // The last thing that the prose quotes is the file's name.
            (_, contents) => _ = folder.write(prose.rsplit('`').nth(1).unwrap(), contents),
        }
    }

    // The torsion results are those in tension times 0.75, so the two fitted strengths have that ratio:
    // 0.75 = √((1 + k)/3) · ((shape + 2)/2)^(1/shape), the last factor being a round bar's size effect.
    let json = |file| serde_json::from_str::<Value>(&folder.read(file)).unwrap();
    let parameters = &json("fit/result.json")["parameters"];
    let shape = parameters["shape"]["estimate"].as_f64().unwrap();
    let weight = 3.0 * (0.75 / (shape / 2.0 + 1.0).powf(1.0 / shape)).powi(2) - 1.0;
    assert_close(&parameters["weight"]["estimate"], weight, 1e-3);
    assert!(json("result/result.json")["provenance"]["plugins"].to_string().contains(&file_name("acme_shear")));
}

#[test]
#[ignore = "builds crates"]
fn a_new_plugin_of_each_kind_passes_its_tests_and_loads() {
    for kind in ["criterion", "model", "reader"] {
        let folder = Folder::new();
        let new_plugin = |name| {
            let mut command = xtask();
            command.args(["new-plugin", kind, name, "--dir"]).arg(folder.path(""));
            command
        };
        assert!(!new_plugin("Not a name").output().unwrap().status.success());
        succeeds(&mut new_plugin("own"));
        assert!(!new_plugin("own").output().unwrap().status.success(), "it wrote over a crate");

        let tested = succeeds(outside_cargo(&folder.path("")).args(["test", "--release"]));
        assert!(tested.contains("... ok") && !tested.contains("warning"), "{tested}");
        succeeds(outside_cargo(&folder.path("")).args(["build", "--release"]));
        let checked = folder.run(&["plugins", "check", &format!("target/release/{}", file_name("own"))]).exits(0);
        assert!(checked.stdout.starts_with(&format!("{kind} own\n")));
    }
}
