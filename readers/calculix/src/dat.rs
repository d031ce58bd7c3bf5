//! The `.dat` file: tables of values at the integration points, on the mesh of the deck.

mod points;
mod steps;
mod tables;

use std::path::PathBuf;
use tables::Printed;
use weakest_core::{
    Dataset, Description, Error, Field, Frame, Mesh, Plugin, Reader, Result, Settings, Source, Warning,
};
use weakest_deck::Deck;
use weakest_deck::scan::listed;
use weakest_text::{Text, decode, lines, with_threads};

/// The reader `calculix-dat`.
#[derive(Debug)]
pub struct Dat;

impl Plugin for Dat {
    fn describe() -> Description {
        Description::new("calculix-dat", "CalculiX .dat tables of *EL PRINT, with the mesh from the deck")
    }

    fn new(_: &Settings) -> Result<Self> {
        Ok(Self)
    }
}

impl Reader for Dat {
    fn recognises(&self, head: &[u8]) -> bool {
        let head = decode(head);
        let has = |line: &[u8], words: &[u8]| memchr::memmem::find(line, words).is_some();
        lines(&head).any(|line| has(line.bytes, b" for set ") && has(line.bytes, b" and time "))
            || lines(&head).take(12).any(|line| has(line.bytes, b"E I G E N V A L U E   O U T P U T"))
    }

    fn open(&self, source: &Source) -> Result<Box<dyn Dataset>> {
        let opened = with_threads(source.threads, || Opened::new(source));
        Ok(Box::new(opened.map_err(|error| error.in_file(&source.file))?))
    }

    fn takes_mesh(&self) -> bool {
        true
    }
}

struct Opened {
    source: Source,
    text: Text,
    deck: Deck,
    frames: Vec<Printed>,
}

impl Opened {
    fn new(source: &Source) -> Result<Self> {
        let text = Text::open(&source.file)?;
        let Some(deck) = &source.mesh else {
            let deck = source.file.with_extension("inp");
            return Err(Error::new("a CalculiX .dat file holds no mesh").remedy(format!(
                "Name its deck, such as {}, as results.mesh or with --mesh. Or read the .frd file.",
                deck.file_name().unwrap_or_default().display()
            )));
        };
        let mut deck = Deck::read(deck)?;
        let mut frames = tables::find(&text)?;
        if frames.iter().all(|frame| frame.tables.is_empty()) {
            return Err(Error::new("the file has no table of values at integration points")
                .remedy("Add `*EL PRINT, ELSET=...` with the line `S` to the step, and run CalculiX again."));
        }
        points::check_last_table(&text, &deck, &frames)?;
        let warning = steps::number(&mut frames, &deck.history)?;
        deck.warnings.extend(warning);
        frames.retain(|frame| !frame.tables.is_empty());
        Ok(Self { source: source.clone(), text, deck, frames })
    }

    fn load(&self, frame: usize, name: &str) -> Result<Field> {
        let tables = self.frames.get(frame).map(|frame| frame.tables.as_slice()).unwrap_or_default();
        let (imaginary, real): (Vec<_>, Vec<_>) =
            tables.iter().filter(|table| table.variable.name == name).partition(|table| table.imaginary);
        if real.is_empty() {
            return Err(Error::new(format!("frame {} has no field {name}", frame + 1)));
        }
        let mut field = points::read(&self.text, &self.deck, &real)?;
        if !imaginary.is_empty() {
            field.imaginary = points::read(&self.text, &self.deck, &imaginary)?.values;
        }
        field.coverage = Some(format!(
            "The file holds {name} for the sets {}. Choose among them with domain.set, or print all elements.",
            listed(real.iter().map(|table| table.set.as_str()))
        ));
        Ok(field)
    }
}

impl Dataset for Opened {
    fn frames(&self) -> Vec<Frame> {
        self.frames.iter().map(Printed::frame).collect()
    }

    fn mesh(&mut self) -> Result<Mesh> {
        Ok(self.deck.mesh.clone())
    }

    fn field(&mut self, frame: usize, name: &str) -> Result<Field> {
        with_threads(self.source.threads, || self.load(frame, name)).map_err(|error| error.in_file(&self.source.file))
    }

    fn warnings(&self) -> Vec<Warning> {
        self.deck.warnings.clone()
    }

    fn further_files(&self) -> Vec<PathBuf> {
        self.deck.included.clone()
    }
}
