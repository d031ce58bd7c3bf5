//! Nothing is lost: outputs are whole, inputs are kept, and a closed pipe is quiet.

use crate::brick;
use crate::harness::{Folder, assert_close};
use std::{fs, io};

fn names(folder: &Folder, name: &str) -> Vec<String> {
    let mut names: Vec<_> = fs::read_dir(folder.path(name))
        .unwrap()
        .map(|entry| entry.unwrap().file_name().into_string().unwrap())
        .collect();
    names.sort();
    names
}

#[test]
fn out_holds_the_printed_document_the_tables_and_the_fields() {
    let folder = brick::ramp();
    let printed = folder.run(&["run", "--json", "--out", "a/b"]).exits(0).stdout;
    assert_eq!(folder.read("a/b/result.json"), printed);
    assert!(folder.read("a/b/quantiles.csv").starts_with("probability,load_factor"));
    assert!(folder.read("a/b/report.html").contains("brick.vtu"));
    assert!(names(&folder, "a/b").iter().all(|name| !name.starts_with('.')));

    // The nodal amplitudes in the fields are the ramp again.
    let sets = ["results.file=a/b/fields.vtu", "results.stress=amplitude", "criterion.name=scalar"];
    let again = folder.json(&["run", "--set", sets[0], "--set", sets[1], "--set", sets[2]]);
    assert_close(&again["hazard"], brick::ramp_hazard(250.0), 1e-4);
}

#[test]
fn the_number_of_threads_changes_no_byte() {
    let folder = Folder::new();
    folder.run(&["init", "--example"]).exits(0);
    for threads in ["1", "3"] {
        folder.run(&["run", "--threads", threads, "--out", threads]).exits(0);
    }
    for name in names(&folder, "1") {
        assert!(folder.read(&format!("1/{name}")) == folder.read(&format!("3/{name}")), "{name}");
    }
}

#[test]
fn no_input_is_overwritten() {
    let folder = brick::ramp();
    let results = folder.read("brick.vtu");
    folder.write("out/fields.vtu", &results);
    folder
        .run(&["run", "--set", "results.file=out/fields.vtu", "--out", "out/../out"])
        .refuses(&["overwrite an input"]);
    assert_eq!((names(&folder, "out"), folder.read("out/fields.vtu")), (vec!["fields.vtu".into()], results));
}

#[test]
fn a_closed_pipe_is_quiet_and_keeps_the_exit_status() {
    let (folder, (reader, writer)) = (brick::ramp(), io::pipe().unwrap());
    drop(reader);
    let output =
        folder.command(&["run", "--quiet", "--set", "assess.max_probability=0.1"]).stdout(writer).output().unwrap();
    assert_eq!((output.status.code(), output.stderr.len()), (Some(3), 0));
}

#[cfg(unix)]
#[test]
fn a_disk_that_fills_leaves_the_earlier_outputs_as_they_were() {
    let folder = brick::ramp();
    folder.run(&["run", "--out", "out"]).exits(0);
    let before = (names(&folder, "out"), folder.read("out/result.json"));
    let mut limited = std::process::Command::new("sh");
    limited.args(["-c", "trap '' XFSZ; ulimit -f 4; exec \"$0\" run --set model.shape=5 --out out"]);
    let output = limited.arg(crate::harness::binary()).current_dir(folder.path("")).output().unwrap();
    assert_eq!(output.status.code(), Some(1));
    assert!(String::from_utf8_lossy(&output.stderr).contains("cannot be written"));
    assert_eq!((names(&folder, "out"), folder.read("out/result.json")), before);
}

#[test]
fn the_names_of_sets_stay_text() {
    let folder = Folder::new();
    folder.run(&["init", "--example"]).exits(0);
    let sets = "*ELSET, ELSET=\"<script>x\"\n1\n*ELSET, ELSET=\"=1+1\"\n2\n*MATERIAL";
    folder.write("bar.inp", folder.read("bar.inp").replacen("*MATERIAL", sets, 1));
    let regions = "assess.regions=['<script>x', '=1+1']";
    folder.run(&["run", "--set", "results.mesh=bar.inp", "--set", regions, "--out", "out"]).exits(0);
    let page = folder.read("out/report.html").to_lowercase();
    assert!(page.contains("&lt;script&gt;x") && !page.contains("<script>x"));
    assert!(folder.read("out/regions.csv").contains("\n'=1+1,"));
}

#[cfg(unix)]
#[test]
fn an_input_has_the_hash_of_what_was_read_although_it_is_edited_meanwhile() {
    use sha2::{Digest, Sha256};
    let folder = brick::ramp();
    let case = brick::case("", "amplitude = {}") + "[haigh]\nmeans = [0]\n[assess]\nprobabilities = [0.5]\n";
    folder.write("case.toml", &case);
    // The solver's stress is proportional to the amplitude, and each of its runs edits the case.
    folder.write("brick.vtu", folder.read("brick.vtu").replace("2.5e2", "PEAK"));
    folder.write("solve.sh", "echo '# edited' >> case.toml; sed \"s/PEAK/$2/g\" brick.vtu > \"$3/brick.vtu\"");
    let result = folder.json(&["haigh", "--solver", "sh solve.sh", "--set", "haigh.start=250"]);
    assert_ne!(folder.read("case.toml"), case);
    assert_eq!(result["provenance"]["inputs"][0]["sha256"], format!("{:x}", Sha256::digest(case)));
}
