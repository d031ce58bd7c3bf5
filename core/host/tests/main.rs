//! The registry, with linked-in plugins that misbehave on request. Loaded ones are tried in the `tests` crate.

mod criteria;
mod models;
mod readers;
mod settings;

use weakest_core::Result;
use weakest_core::abi::Catalogue;
use weakest_host::contract::{Hints, check};
use weakest_host::{Entry, Registry};

fn registry(fill: impl FnOnce(Catalogue) -> Catalogue) -> Registry {
    Registry::linked([fill(Catalogue::new("doubles", "0.1.0")).into()]).unwrap()
}

/// The rules that a plugin breaks when its key `flaw` has this value.
fn broken_rules(entry: &Entry, flaw: &str) -> Vec<&'static str> {
    let mut hints = Hints::default();
    hints.settings.set("flaw", flaw);
    check(entry, &hints).into_iter().filter(|finding| finding.breach.is_some()).map(|finding| finding.rule).collect()
}

#[track_caller]
fn assert_says<T>(result: Result<T>, words: &[&str]) {
    let message = result.err().expect("an error").to_string();
    assert!(words.iter().all(|word| message.contains(word)), "{words:?} are not all in: {message}");
}
