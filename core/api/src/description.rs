//! How a plugin describes itself. Validation, help, schemas and fitting all derive from this.

use crate::{Result, Settings, Value};
use serde::{Deserialize, Serialize};
use std::fmt;

/// What every reader, criterion and model has: a description, and a way to be made from its keys.
pub trait Plugin: Sized {
    /// The plugin's name, help and keys.
    fn describe() -> Description;

    /// Makes the plugin from checked settings. A fit calls this for every trial, so keep it cheap.
    ///
    /// Refuse combinations of keys here, naming one of them with [`Error::at`](crate::Error::at).
    fn new(settings: &Settings) -> Result<Self>;
}

/// A plugin's name, help and keys.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Description {
    /// What users type, such as `von-mises`.
    pub name: String,
    /// One line of help.
    pub help: String,
    /// The keys that it takes.
    pub keys: Vec<Key>,
}

impl Description {
    /// A description without keys.
    pub fn new(name: &str, help: &str) -> Self {
        Self { name: name.to_owned(), help: help.to_owned(), keys: Vec::new() }
    }

    /// Adds a key.
    #[must_use]
    pub fn key(mut self, key: Key) -> Self {
        self.keys.push(key);
        self
    }
}

/// What a key holds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum KeyKind {
    /// A finite number. Only numbers can be fitted.
    #[default]
    Number,
    /// One of [`Key::choices`].
    Choice,
    /// Free text.
    Text,
}

/// One end of a number's range.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Bound {
    /// Where the range ends.
    pub value: f64,
    /// Whether that value itself is allowed.
    pub inclusive: bool,
}

impl Bound {
    /// An infinite end is no bound.
    fn new(value: f64, inclusive: bool) -> Option<Self> {
        value.is_finite().then_some(Self { value, inclusive })
    }
}

/// The choice under which a key applies.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Condition {
    /// The key that holds the choice.
    pub key: String,
    /// The choice.
    pub choice: String,
}

impl fmt::Display for Condition {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{} = {:?}", self.key, self.choice)
    }
}

/// One key of a plugin.
///
/// ```
/// let shape = weakest_core::Key::number("shape", "Weibull shape").above(0.0).typical(5.0, 50.0);
/// assert!(shape.admits(20.0) && !shape.admits(0.0));
/// ```
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Key {
    /// What users type, such as `torsion_ratio`.
    pub name: String,
    /// One line of help.
    pub help: String,
    /// What it holds.
    pub kind: KeyKind,
    /// The words allowed for a choice.
    pub choices: Vec<String>,
    /// The value when the user gives none.
    pub default: Option<Value>,
    /// Whether it may be left out although it has no default.
    pub optional: bool,
    /// The lower end of its range.
    pub lower: Option<Bound>,
    /// The upper end of its range.
    pub upper: Option<Bound>,
    /// Its unit, such as `MPa`; empty for a pure number.
    pub unit: String,
    /// The range of usual values, where a fit starts looking. It limits nothing.
    pub typical: Option<[f64; 2]>,
    /// The choice under which it applies. Under any other, giving it is an error.
    pub condition: Option<Condition>,
}

impl Key {
    /// A key that holds a number.
    pub fn number(name: &str, help: &str) -> Self {
        Self { name: name.to_owned(), help: help.to_owned(), ..Default::default() }
    }

    /// A key that holds one of several words.
    pub fn choice(name: &str, help: &str, choices: &[&str]) -> Self {
        let choices = choices.iter().map(|&choice| choice.to_owned()).collect();
        Self { kind: KeyKind::Choice, choices, ..Self::number(name, help) }
    }

    /// A key that holds free text.
    pub fn text(name: &str, help: &str) -> Self {
        Self { kind: KeyKind::Text, ..Self::number(name, help) }
    }

    /// Gives it a default.
    #[must_use]
    pub fn or(self, default: impl Into<Value>) -> Self {
        Self { default: Some(default.into()), ..self }
    }

    /// Lets it be left out.
    #[must_use]
    pub fn optional(self) -> Self {
        Self { optional: true, ..self }
    }

    /// Requires more than `value`.
    #[must_use]
    pub fn above(self, value: f64) -> Self {
        Self { lower: Bound::new(value, false), ..self }
    }

    /// Requires `value` or more.
    #[must_use]
    pub fn at_least(self, value: f64) -> Self {
        Self { lower: Bound::new(value, true), ..self }
    }

    /// Requires less than `value`.
    #[must_use]
    pub fn below(self, value: f64) -> Self {
        Self { upper: Bound::new(value, false), ..self }
    }

    /// Requires `value` or less.
    #[must_use]
    pub fn at_most(self, value: f64) -> Self {
        Self { upper: Bound::new(value, true), ..self }
    }

    /// Names its unit.
    #[must_use]
    pub fn unit(self, unit: &str) -> Self {
        Self { unit: unit.to_owned(), ..self }
    }

    /// Gives the range of usual values.
    #[must_use]
    pub fn typical(self, low: f64, high: f64) -> Self {
        Self { typical: Some([low, high]), ..self }
    }

    /// Makes it apply only where `key` holds `choice`.
    #[must_use]
    pub fn when(self, key: &str, choice: &str) -> Self {
        Self { condition: Some(Condition { key: key.to_owned(), choice: choice.to_owned() }), ..self }
    }

    /// Whether a number is finite and within the key's range.
    pub fn admits(&self, number: f64) -> bool {
        let on = |bound: Bound| bound.inclusive && number == bound.value;
        number.is_finite()
            && self.lower.is_none_or(|bound| number > bound.value || on(bound))
            && self.upper.is_none_or(|bound| number < bound.value || on(bound))
    }
}
