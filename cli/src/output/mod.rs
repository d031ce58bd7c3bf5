//! The one way out: every command returns an [`Outcome`], and this layer prints and writes it.

mod files;
pub mod page;
pub mod text;
pub mod units;

pub use files::{Contents, File};

use crate::Status;
use crate::arguments::Options;
use files::Keep;
use serde::Serialize;
use serde_json::Value;
use std::io::{self, Write};
use std::path::PathBuf;
use weakest_case::{Context, FORMAT, Provenance};
use weakest_core::{Error, Result, Warning};
use weakest_report::Report;

/// What a command found. Warnings and provenance come from the [`Context`].
pub struct Outcome {
    result: Value,
    summary: String,
    files: Vec<File>,
    report: Option<Report>,
    creates_in: Option<PathBuf>,
    status: Status,
}

impl Outcome {
    /// The fields of the JSON document, in which numbers that are not finite become `null`, and the summary for a person.
    pub fn new(result: impl Serialize, summary: String) -> Self {
        let result = serde_json::to_value(result).expect("a result has only text for keys");
        Self { result, summary, files: Vec::new(), report: None, creates_in: None, status: Status::Done }
    }

    /// Adds a file for `--out`.
    pub fn file(mut self, file: File) -> Self {
        self.files.push(file);
        self
    }

    /// Gives `report.html` and its CSV tables for `--out`. Warnings and provenance are filled in.
    pub fn report(self, report: impl Into<Option<Report>>) -> Self {
        Self { report: report.into(), ..self }
    }

    /// Makes the files the command's very purpose: they are written into `folder`, and replace nothing.
    pub fn creating(self, folder: PathBuf) -> Self {
        Self { creates_in: Some(folder), ..self }
    }

    /// Sets the exit status.
    pub fn status(self, status: Status) -> Self {
        Self { status, ..self }
    }
}

#[derive(Serialize)]
struct Envelope<'a> {
    format: i64,
    #[serde(flatten)]
    result: Value,
    warnings: &'a [Warning],
    provenance: Provenance,
}

/// Tells the warnings, which may well explain an error, then writes the files and prints the result.
pub fn deliver(outcome: Result<Outcome>, context: &Context, options: &Options) -> Result<Status> {
    let warnings = context.warnings();
    if !options.quiet {
        warnings.iter().for_each(|warning| tell(&format!("warning[{}]: {}", warning.code, warning.message)));
    }
    let Outcome { result, mut summary, mut files, report, creates_in, status } = outcome?;
    if context.has_idle_overrides() {
        return Err(Error::new("--set has nothing to override, as this command reads no TOML file"));
    }
    let mut json = String::new();
    if options.json || options.out.is_some() {
        let provenance = context.provenance();
        if let Some(report) = report.filter(|_| options.out.is_some()) {
            let pages = completed(report, &warnings, &provenance).files();
            files.extend(pages.into_iter().map(|(name, contents)| File::new(name, contents)));
        }
        json =
            format!("{:#}\n", serde_json::json!(Envelope { format: FORMAT, result, warnings: &warnings, provenance }));
    }
    if let Some(folder) = creates_in {
        files::write(&folder, files, Keep::All)?;
    } else if let Some(folder) = &options.out {
        // Last, so that whoever waits for it finds the others too.
        files.push(File::new("result.json", json.clone()));
        let written = files::write(folder, files, Keep::Inputs(&context.inputs()))?;
        summary += &format!("\nWritten to {}: {}\n", folder.display(), names(&written));
    }
    if options.quiet && !warnings.iter().all(|warning| summary.contains(&warning.code)) {
        summary += &format!("\nWarnings, hidden by --quiet: {}\n", text::codes(&warnings));
    }
    print(&if options.json { json } else { text::printable(&summary) })?;
    Ok(status)
}

fn completed(mut report: Report, warnings: &[Warning], provenance: &Provenance) -> Report {
    report.warnings = warnings.iter().map(|warning| (warning.code.clone(), warning.message.clone())).collect();
    report.inputs = provenance.hashes();
    report.provenance.splice(..0, provenance.facts());
    report
}

fn names(paths: &[PathBuf]) -> String {
    paths.iter().filter_map(|path| path.file_name()?.to_str()).collect::<Vec<_>>().join(", ")
}

fn print(text: &str) -> Result<()> {
    let mut out = io::stdout().lock();
    match out.write_all(text.as_bytes()).and_then(|()| out.flush()) {
        Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => {
            Err(Error::fault(format!("standard output cannot be written: {cause}")))
        }
        _ => Ok(()),
    }
}

/// Writes a line to standard error. If even that is closed, there is nobody left to tell.
pub fn tell(line: &str) {
    let _ = writeln!(io::stderr(), "{}", text::printable(line));
}
