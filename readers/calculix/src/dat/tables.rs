//! Finds the tables of a `.dat` file, and groups them into frames.

use std::collections::{HashMap, HashSet};
use std::ops::Range;
use weakest_core::{Error, FieldInfo, Frame, Quantity, Result};
use weakest_deck::scan::{frequencies, headings, not_a_number, number_after, squeezed};
use weakest_text::{Text, float, string, words};

#[derive(Debug)]
pub(super) struct Variable {
    /// How its table's title starts.
    title: &'static str,
    /// Its key in `*EL PRINT`.
    pub(super) name: &'static str,
    pub(super) components: usize,
    quantity: Quantity,
}

static VARIABLES: [Variable; 5] = [
    Variable { title: "stresses (elem", name: "S", components: 6, quantity: Quantity::Stress },
    Variable { title: "strains (elem", name: "E", components: 6, quantity: Quantity::Strain },
    Variable { title: "mechanical strains (elem", name: "ME", components: 6, quantity: Quantity::Other },
    Variable { title: "equivalent plastic strain (elem", name: "PEEQ", components: 1, quantity: Quantity::Other },
    Variable { title: "internal energy density (elem", name: "ENER", components: 1, quantity: Quantity::Energy },
];

#[derive(Debug)]
pub(super) struct Table {
    pub(super) variable: &'static Variable,
    pub(super) set: String,
    pub(super) imaginary: bool,
    pub(super) rows: Range<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Kind {
    Increment,
    /// The state from which buckling modes start.
    Base,
    Mode(u32),
    /// The response at one frequency.
    Harmonic,
}

/// What is printed for one solved state. It may have no table that we read.
#[derive(Debug)]
pub(super) struct Printed {
    pub(super) kind: Kind,
    /// The time in its titles.
    pub(super) time: f64,
    frequency: Option<f64>,
    /// Stated by newer versions; otherwise 0 until it is worked out.
    pub(super) step: u32,
    pub(super) tables: Vec<Table>,
}

impl Printed {
    pub(super) fn frame(&self) -> Frame {
        let has_strain = self.tables.iter().any(|table| table.variable.name == "E");
        let printed =
            VARIABLES.iter().filter(|known| self.tables.iter().any(|table| table.variable.name == known.name));
        let fields = printed.map(|variable| {
            let quantity = if variable.name == "ME" && !has_strain { Quantity::Strain } else { variable.quantity };
            FieldInfo::new(variable.name, variable.components, quantity)
        });
        let (time, label) = match self.kind {
            Kind::Mode(mode) => (self.frequency, format!("mode {mode}")),
            Kind::Base => (Some(self.time), "base state".to_owned()),
            Kind::Increment | Kind::Harmonic => (Some(self.time), String::new()),
        };
        let mut frame = Frame::new(self.step, time, fields.collect());
        frame.label = label;
        frame
    }
}

#[derive(Default)]
struct Finder {
    frames: Vec<Printed>,
    step: u32,
    /// What a heading has announced for the next table.
    announced: Option<Kind>,
    frequencies: HashMap<u32, f64>,
    /// The titles in the last frame, and whether each has come a second time.
    titles: HashSet<(String, bool)>,
}

pub(super) fn find(text: &Text) -> Result<Vec<Printed>> {
    let headings = headings(text, *b"fTU");
    let mut finder = Finder::default();
    for (index, heading) in headings.iter().enumerate() {
        let line = &text[heading.clone()];
        let title = string(line).split_whitespace().collect::<Vec<_>>().join(" ");
        if let Some((title, time)) = title.split_once(" and time") {
            let rows = heading.end..headings.get(index + 1).map_or(text.len(), |next| next.start);
            let time = words(time.as_bytes()).next().unwrap_or_default();
            let unreadable = || not_a_number(time).at(text.place(heading.start));
            finder.table(title, float(time).ok_or_else(unreadable)?, rows);
        } else if title.contains("integ.pnt") {
            // To pass over it would drop a frame.
            let error = Error::new("this table's title gives no time").at(text.place(heading.start));
            return Err(error.remedy("Use the file as the solver wrote it."));
        } else {
            finder.heading(&squeezed(line), &text[heading.end..]);
        }
        text.release(&text[headings[index.saturating_sub(1)].start..heading.end]);
    }
    Ok(finder.frames)
}

impl Finder {
    fn heading(&mut self, line: &str, after: &[u8]) {
        if let Some(step) = number_after(line, "STEP") {
            self.step = step;
            self.announced = Some(Kind::Increment);
        } else if let Some(mode) = number_after(line, "EIGENVALUENUMBER") {
            self.announced = Some(Kind::Mode(mode));
        } else if line.starts_with("PARTICIPATIONFACTORSFORFREQUENCY") {
            self.announced = Some(Kind::Harmonic);
        } else if line.starts_with("EIGENVALUEOUTPUT") {
            self.frequencies = frequencies(after).into_iter().collect();
        } else if line.starts_with("BUCKLINGFACTOROUTPUT") {
            self.frequencies.clear();
            if let Some(base) = self.frames.last_mut().filter(|frame| frame.kind == Kind::Increment) {
                base.kind = Kind::Base;
            }
        }
    }

    fn table(&mut self, title: &str, time: f64, rows: Range<usize>) {
        let seen = |again| self.titles.contains(&(title.to_owned(), again));
        // A complex state prints each table twice: the real part, and then the imaginary one.
        let continues = self.frames.last().is_some_and(|last| {
            let may_be_complex = matches!(last.kind, Kind::Harmonic | Kind::Mode(_));
            self.announced.is_none() && last.time == time && !seen(may_be_complex)
        });
        let imaginary = continues && seen(false);
        if !continues {
            let kind = self.announced.take().unwrap_or(Kind::Increment);
            let frequency = if let Kind::Mode(mode) = kind { self.frequencies.get(&mode).copied() } else { None };
            self.frames.push(Printed { kind, time, frequency, step: self.step, tables: Vec::new() });
            self.titles = HashSet::new();
        }
        self.titles.insert((title.to_owned(), imaginary));
        let variable = VARIABLES.iter().find(|variable| title.starts_with(variable.title));
        if let (Some(variable), Some((_, set)), Some(frame)) =
            (variable, title.split_once("for set"), self.frames.last_mut())
        {
            frame.tables.push(Table { variable, set: set.trim().to_uppercase(), imaginary, rows });
        }
    }
}
