//! Gathers the licences of the crates that a release is built from.

use anyhow::Result;
use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

/// Each licence text in these crates' folders, once, under the names of the crates that carry it.
pub fn of<'a>(folders: impl Iterator<Item = &'a Path>) -> Result<String> {
    let mut carriers: BTreeMap<String, BTreeSet<_>> = BTreeMap::new();
    for folder in folders {
        let mut texts = licences_in(folder)?;
        // A crate that wraps a C library keeps it, with its licence, in a folder.
        for entry in folder.read_dir()? {
            let inner = entry?.path();
            texts.extend(if inner.is_dir() { licences_in(&inner)? } else { Vec::new() });
        }
        if texts.is_empty() {
            let manifest = fs::read_to_string(folder.join("Cargo.toml"))?;
            texts.extend(manifest.lines().find(|line| line.starts_with("license")).map(str::to_owned));
        }
        for text in texts {
            carriers.entry(text).or_default().insert(folder.file_name().unwrap_or_default().to_string_lossy());
        }
    }
    let notice =
        |(text, crates): (String, BTreeSet<_>)| format!("==== {}\n\n{text}\n\n", Vec::from_iter(crates).join(", "));
    Ok("weakest is built with these crates, under their own licences.\n\n".to_owned()
        + &carriers.into_iter().map(notice).collect::<String>())
}

fn licences_in(folder: &Path) -> Result<Vec<String>> {
    let mut texts = Vec::new();
    for file in folder.read_dir()? {
        let file = file?;
        let name = file.file_name().to_string_lossy().to_uppercase();
        if ["LICEN", "COPYING", "NOTICE"].iter().any(|start| name.starts_with(start)) && file.path().is_file() {
            texts.push(String::from_utf8_lossy(&fs::read(file.path())?).trim().to_owned());
        }
    }
    Ok(texts)
}
