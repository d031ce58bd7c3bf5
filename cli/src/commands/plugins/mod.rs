//! `weakest plugins`: what can be chosen, with its keys and its file.

mod check;

use crate::output::Outcome;
use crate::output::text::columns;
use clap::{Args, Subcommand};
use serde::Serialize;
use weakest_case::Context;
use weakest_core::{Error, Key, Result, suggest};
use weakest_host::{Entry, Kind, Origin};

const KEYS_IN_A_LINE: usize = 5;

/// List every reader, criterion and model, its keys, and the file it came from
#[derive(Args)]
pub struct Plugins {
    /// Show only this one, with the meaning of each key
    name: Option<String>,
    #[command(subcommand)]
    task: Option<Task>,
}

#[derive(Subcommand)]
enum Task {
    Check(check::Check),
}

#[derive(Serialize)]
struct Listing<'a> {
    readers: Vec<Listed<'a>>,
    criteria: Vec<Listed<'a>>,
    models: Vec<Listed<'a>>,
}

#[derive(Serialize)]
struct Listed<'a> {
    #[serde(flatten)]
    origin: &'a Origin,
    help: &'a str,
    keys: &'a [Key],
}

impl Plugins {
    pub fn execute(self, context: &Context) -> Result<Outcome> {
        if let Some(Task::Check(check)) = self.task {
            return check.execute(context);
        }
        let registry = context.registry();
        let wanted = |entry: &&Entry| self.name.as_ref().is_none_or(|name| name == entry.name());
        let entries: Vec<&Entry> = registry.entries().filter(wanted).collect();
        context.warn(entries.iter().filter_map(|entry| entry.origin().warning()));
        let of_kind =
            |kind| entries.iter().filter(|entry| entry.origin().kind == kind).map(|entry| listed(entry)).collect();
        let listing = Listing {
            readers: of_kind(Kind::Reader),
            criteria: of_kind(Kind::Criterion),
            models: of_kind(Kind::Model),
        };
        let summary = match &self.name {
            _ if registry.entries().next().is_none() => {
                "No plugins were found. Keep plugins/ beside the program, or give --plugin-dir.\n".to_owned()
            }
            None => overview(&listing),
            Some(name) if entries.is_empty() => {
                let choices = suggest(name, registry.entries().map(Entry::name));
                return Err(Error::new(format!("there is no plugin `{name}`")).remedy(choices));
            }
            Some(_) => entries.iter().map(|entry| details(&listed(entry))).collect::<Vec<_>>().join("\n"),
        };
        Ok(Outcome::new(listing, summary))
    }
}

fn listed(entry: &Entry) -> Listed<'_> {
    Listed { origin: entry.origin(), help: &entry.description().help, keys: &entry.description().keys }
}

fn overview(Listing { readers, criteria, models }: &Listing<'_>) -> String {
    let rows = |plugin: &Listed<'_>| {
        let keys: Vec<_> = plugin.keys.iter().map(|key| key.name.as_str()).collect();
        let lines = keys.chunks(KEYS_IN_A_LINE).enumerate();
        let keys: Vec<_> =
            lines.map(|(line, keys)| format!("{:6}{}", if line == 0 { "keys:" } else { "" }, keys.join(" "))).collect();
        let file = plugin.origin.file.as_ref().map(|file| format!("file: {}", file.display()));
        let first = [plugin.origin.name.clone(), plugin.help.to_owned()];
        [first].into_iter().chain(keys.into_iter().chain(file).map(|line| [String::new(), format!("  {line}")]))
    };
    let sections = [("Readers", readers), ("Criteria", criteria), ("Models", models)];
    let sections = sections.map(|(title, plugins)| format!("{title}\n{}\n", columns(plugins.iter().flat_map(rows))));
    sections.concat() + "Those without a file are built in. `weakest plugins NAME` explains the keys.\n"
}

fn details(Listed { origin, help, keys }: &Listed<'_>) -> String {
    let Origin { kind, name, package, version, .. } = origin;
    let mut text = format!("{name}: {help}\nA {kind} of {package} {version} ({})\n", origin.place());
    text.extend(origin.sha256().map(|hash| format!("SHA-256 {hash}\n")));
    let rows = |key: &Key| {
        let unit = if key.unit.is_empty() { String::new() } else { format!(", in {}", key.unit) };
        let default = if key.default.is_some() { "default " } else { "" };
        [
            [key.name.clone(), key.help.clone()],
            [String::new(), format!("  {}{unit}; {default}{}", key.expects(), key.need())],
        ]
    };
    if keys.is_empty() { text + "\nIt takes no keys.\n" } else { text + "\n" + &columns(keys.iter().flat_map(rows)) }
}
