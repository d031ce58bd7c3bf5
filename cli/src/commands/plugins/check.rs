//! `weakest plugins check`: whether a library keeps the contract.

use crate::Status;
use crate::output::Outcome;
use clap::Args;
use serde::Serialize;
use std::path::PathBuf;
use weakest_case::Context;
use weakest_core::{Error, Result, Source, Value};
use weakest_host::contract::{self, Finding, Hints};
use weakest_host::{Kind, Registry};

/// Try a plugin library against the contract; the exit status is 1 if it breaks a rule
#[derive(Args)]
pub struct Check {
    /// The shared library. It is loaded, so its code runs
    file: PathBuf,
    /// Keep a key at this value; the others are drawn from their usual ranges
    #[arg(long, value_name = "KEY=VALUE", value_parser = setting)]
    with: Vec<(String, Value)>,
    /// A result file that a reader in the library must read
    #[arg(long, value_name = "FILE")]
    sample: Vec<PathBuf>,
}

fn setting(text: &str) -> Result<(String, Value)> {
    let (key, value) = text.split_once('=').ok_or_else(|| Error::new("write KEY=VALUE, such as shape=25"))?;
    let value = value.trim().parse().map_or_else(|_| value.trim().trim_matches('"').into(), Value::Number);
    Ok((key.trim().to_owned(), value))
}

#[derive(Serialize)]
struct Verdict<'a> {
    passed: bool,
    plugins: Vec<Checked<'a>>,
}

#[derive(Serialize)]
struct Checked<'a> {
    kind: Kind,
    name: &'a str,
    findings: Vec<Finding>,
}

impl Check {
    pub fn execute(self, context: &Context) -> Result<Outcome> {
        let library = Registry::of_file(&self.file)?;
        let hints = self.hints(&library)?;
        let mut plugins = Vec::new();
        for entry in library.entries() {
            tracing::info!("trying {}", entry.name());
            context.note_plugin(entry);
            plugins.push(Checked {
                kind: entry.origin().kind,
                name: entry.name(),
                findings: contract::check(entry, &hints),
            });
        }
        let breaches =
            plugins.iter().flat_map(|plugin| &plugin.findings).filter(|finding| finding.breach.is_some()).count();
        let conclusion = match breaches {
            0 => "passed every trial".to_owned(),
            1 => "breaks 1 rule".to_owned(),
            _ => format!("breaks {breaches} rules"),
        };
        let summary =
            format!("{}{} {conclusion}.\n", plugins.iter().map(describe).collect::<String>(), self.file.display());
        let status = if breaches == 0 { Status::Done } else { Status::Failed };
        Ok(Outcome::new(Verdict { passed: breaches == 0, plugins }, summary).status(status))
    }

    /// Refuses what no plugin would use, since a trial that never ran would look like one that passed.
    fn hints(&self, library: &Registry) -> Result<Hints> {
        if library.entries().next().is_none() {
            return Err(Error::new("it exports no plugins").in_file(&self.file).remedy("List them in `export!`."));
        }
        let mut hints = Hints::default();
        for (key, value) in &self.with {
            if library.entries().all(|entry| entry.description().find(key).is_none()) {
                return Err(Error::new(format!("no plugin in it has the key `{key}`")).in_file(&self.file));
            }
            hints.settings.set(key, value.clone());
        }
        self.sample.iter().try_for_each(|sample| library.open(None, &Source::new(sample)).map(drop))?;
        hints.samples.clone_from(&self.sample);
        Ok(hints)
    }
}

fn describe(Checked { kind, name, findings }: &Checked<'_>) -> String {
    let held: Vec<_> = findings.iter().filter(|finding| finding.breach.is_none()).map(|finding| finding.rule).collect();
    let mut text = format!("{kind} {name}\n  ok      {}\n", held.join(", "));
    text.extend(
        findings
            .iter()
            .filter_map(|finding| Some(format!("  FAILED  {}: {}\n", finding.rule, finding.breach.as_ref()?))),
    );
    if *kind == Kind::Reader && findings.iter().all(|finding| finding.rule != "samples") {
        text += "  untried reading a file: give one with --sample\n";
    }
    text + "\n"
}
