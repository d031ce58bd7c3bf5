//! The `.frd` file: a mesh, and values at its nodes.

mod blocks;
mod expansion;
mod frames;
mod mesh;
mod records;

use blocks::Results;
use frames::Listed;
use std::path::PathBuf;
use weakest_core::{
    Dataset, Description, Error, Field, Frame, Location, Mesh, Plugin, Reader, Result, Settings, Source, Warning,
};
use weakest_deck::{Deck, Labels};
use weakest_text::{Bytes, Text, decode, lines, with_threads};

/// The reader `calculix-frd`.
#[derive(Debug)]
pub struct Frd;

impl Plugin for Frd {
    fn describe() -> Description {
        Description::new("calculix-frd", "CalculiX .frd, ASCII or binary; its deck adds sets and element types")
    }

    fn new(_: &Settings) -> Result<Self> {
        Ok(Self)
    }
}

impl Reader for Frd {
    fn recognises(&self, head: &[u8]) -> bool {
        let head = decode(head);
        let mut lines = lines(&head).map(|line| line.bytes.trim_ascii()).filter(|line| !line.is_empty());
        lines.next().is_some_and(|line| line.starts_with(b"1C"))
            && lines.next().is_none_or(|line| [b"1U", b"1P", b"2C"].iter().any(|key| line.starts_with(*key)))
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
    frames: Vec<Listed>,
    mesh: Mesh,
    nodes: Labels,
    node_count: usize,
    /// The nodes of sections that were folded back, and the degrees by which each lay behind the x-y plane.
    folded: Vec<(usize, f64)>,
    local_axes: bool,
    warnings: Vec<Warning>,
    included: Vec<PathBuf>,
}

impl Opened {
    fn new(source: &Source) -> Result<Self> {
        let bytes = Bytes::open(&source.file)?;
        let text = if blocks::is_binary(&bytes) { Text::verbatim(bytes) } else { Text::from(bytes) };
        let blocks = blocks::find(&text)?;
        let mut deck = source.mesh.as_deref().map(Deck::read).transpose()?;
        let (mesh, nodes) = mesh::read(&text, &blocks)?;
        let expansion::Restored { mut mesh, nodes, folded, mut warnings } =
            expansion::restore(mesh, nodes, deck.as_ref())?;
        let (frames, mut local_axes) = (frames::list(blocks.results), false);
        if let Some(deck) = &mut deck {
            local_axes = deck.dress(&mut mesh)?.any() && deck.history.local_frd;
            warnings.append(&mut deck.warnings);
            if let Some(&Frame { step, time, .. }) = frames.last().map(|last| &last.frame) {
                warnings.extend(deck.history.unfinished(step, deck.history.start_of(step), time));
            }
        }
        Ok(Self {
            source: source.clone(),
            frames,
            node_count: mesh.node_count(),
            included: deck.map(|deck| deck.included).unwrap_or_default(),
            text,
            mesh,
            nodes,
            folded,
            local_axes,
            warnings,
        })
    }

    fn values(&self, results: &Results) -> Result<Vec<f64>> {
        let width = results.components.len();
        let order = results.tensor_order().map_or_else(|| (0..width).collect(), Vec::from);
        let mut values = vec![f64::NAN; self.node_count * width];
        records::each_batch(&self.text, &results.block, width, |labels, rows| {
            for (&label, row) in labels.iter().zip(rows.chunks_exact(width)) {
                if let Some(node) = self.nodes.get(label) {
                    values[node * width..].iter_mut().zip(&order).for_each(|(value, &column)| *value = row[column]);
                }
            }
            Ok(())
        })?;
        if results.tensor_order().is_some() {
            let tensors = values.as_chunks_mut().0;
            self.folded
                .iter()
                .for_each(|&(node, degrees)| tensors[node] = crate::into_section(&tensors[node], degrees));
        }
        Ok(values)
    }

    fn load(&self, frame: usize, name: &str) -> Result<Field> {
        let (real, imaginary) = self
            .frames
            .get(frame)
            .and_then(|frame| frame.parts(name))
            .ok_or_else(|| Error::new(format!("frame {} has no field {name}", frame + 1)))?;
        let components = real.components.len();
        if components != 1 && components != 6 {
            return Err(Error::new(format!("{name} has {components} components, so it is no scalar and no tensor")));
        }
        let mut field = Field::new(Location::Nodes, components, self.values(real)?);
        if let Some(imaginary) = imaginary {
            field.imaginary = self.values(imaginary)?.into();
        }
        field.local_axes = self.local_axes && components == 6;
        field.unlabelled_columns = (components == 6 && real.tensor_order().is_none()).then_some(6);
        if real.block.count < self.node_count {
            field.coverage = Some(format!(
                "The file holds {name} for {} of its {} nodes. Leave NSET out of *EL FILE, or assess only the \
                 elements whose nodes are all in that set.",
                real.block.count, self.node_count
            ));
        }
        Ok(field)
    }
}

impl Dataset for Opened {
    fn frames(&self) -> Vec<Frame> {
        self.frames.iter().map(|listed| listed.frame.clone()).collect()
    }

    fn mesh(&mut self) -> Result<Mesh> {
        Ok(std::mem::take(&mut self.mesh))
    }

    fn field(&mut self, frame: usize, name: &str) -> Result<Field> {
        with_threads(self.source.threads, || self.load(frame, name)).map_err(|error| error.in_file(&self.source.file))
    }

    fn warnings(&self) -> Vec<Warning> {
        self.warnings.clone()
    }

    fn further_files(&self) -> Vec<PathBuf> {
        self.included.clone()
    }
}
