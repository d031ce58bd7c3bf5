//! A mesh while it is read.

use crate::{Labels, Vector};
use weakest_core::{ElementType, Error, Mesh, Result, Shape};

/// Real models have some dozens.
const MOST_TYPES: usize = 1000;

/// Nodes and elements in any order. Its elements name their nodes by label.
#[derive(Clone, Debug, Default)]
pub struct Draft {
    node_labels: Vec<u64>,
    positions: Vec<Vector>,
    types: Vec<ElementType>,
    element_labels: Vec<u64>,
    element_types: Vec<u16>,
    ends: Vec<u32>,
    connectivity: Vec<u32>,
}

impl Draft {
    /// Adds a node.
    #[inline]
    pub fn add_node(&mut self, label: u32, position: Vector) -> Result<()> {
        if !position.iter().all(|coordinate| coordinate.is_finite()) {
            return Err(Error::new(format!("a coordinate of node {label} is not a finite number")));
        }
        self.node_labels.push(label.into());
        self.positions.push(position);
        Ok(())
    }

    /// The number by which [`add_element`](Self::add_element) knows a type.
    pub fn add_type(&mut self, kind: &ElementType) -> Result<u16> {
        let index = self.types.iter().position(|known| known == kind).unwrap_or(self.types.len());
        if index == MOST_TYPES {
            return Err(Error::new(format!("there are more than {MOST_TYPES} element types")));
        }
        if index == self.types.len() {
            self.types.push(kind.clone());
        }
        Ok(index as u16)
    }

    /// Adds an element, with as many nodes as its shape has.
    #[inline]
    pub fn add_element(&mut self, label: u32, kind: u16, nodes: impl IntoIterator<Item = u32>) {
        self.element_labels.push(label.into());
        self.element_types.push(kind);
        self.connectivity.extend(nodes);
        self.ends.push(self.connectivity.len() as u32);
    }

    /// Adds all that another draft holds.
    pub fn append(&mut self, mut other: Self) -> Result<()> {
        if self.counts() == (0, 0) && self.types.is_empty() {
            *self = other;
            return Ok(());
        }
        let kinds = other.types.iter().map(|kind| self.add_type(kind)).collect::<Result<Vec<_>>>()?;
        let before = self.connectivity.len() as u32;
        self.element_types.extend(other.element_types.iter().map(|&kind| kinds[usize::from(kind)]));
        self.ends.extend(other.ends.iter().map(|end| end.wrapping_add(before)));
        self.connectivity.append(&mut other.connectivity);
        self.element_labels.append(&mut other.element_labels);
        self.node_labels.append(&mut other.node_labels);
        self.positions.append(&mut other.positions);
        Ok(())
    }

    /// The numbers of nodes and of elements.
    pub fn counts(&self) -> (usize, usize) {
        (self.node_labels.len(), self.element_labels.len())
    }

    /// The mesh, and the indices of its nodes and of its elements.
    pub fn finish(mut self) -> Result<(Mesh, Labels, Labels)> {
        let (nodes, elements) = self.link(0, 0)?;
        Ok((self.into_mesh()?, nodes, elements))
    }

    /// How many numbers it holds.
    pub(crate) fn size(&self) -> usize {
        4 * self.node_labels.len() + 2 * self.element_labels.len() + self.connectivity.len()
    }

    pub(crate) fn positions_mut(&mut self) -> &mut [Vector] {
        &mut self.positions
    }

    /// Turns the elements' node labels into indices, for a mesh that holds other nodes and elements before these.
    pub(crate) fn link(&mut self, first_node: usize, first_element: usize) -> Result<(Labels, Labels)> {
        self.check_size()?;
        let nodes = Labels::in_order(&self.node_labels, first_node);
        let elements = Labels::in_order(&self.element_labels, first_element);
        let (mut start, mut kept) = (0, 0);
        for (element, end) in self.ends.iter_mut().enumerate() {
            let label = self.element_labels[element];
            if elements.get(label as u32) != Some(first_element + element) {
                return Err(Error::new(format!("element {label} is defined twice")).remedy("Give each its own label."));
            }
            for entry in start..*end as usize {
                let node = self.connectivity[entry];
                if let Some(index) = nodes.get(node) {
                    self.connectivity[kept] = index as u32;
                    kept += 1;
                // Springs and connectors may be grounded, or end at a node that the solver made.
                } else if self.types[usize::from(self.element_types[element])].shape != Shape::Other {
                    return Err(Error::new(format!("element {label} has node {node}, which is not defined"))
                        .remedy("Check that the file is complete."));
                }
            }
            start = *end as usize;
            *end = kept as u32;
        }
        self.connectivity.truncate(kept);
        Ok((nodes, elements))
    }

    /// The mesh of a draft that has been linked.
    pub(crate) fn into_mesh(self) -> Result<Mesh> {
        self.check_size()?;
        let mut mesh = Mesh::default();
        mesh.positions = self.positions.into_flattened().into();
        mesh.node_labels = self.node_labels.into();
        mesh.types = self.types;
        mesh.element_types = self.element_types.into();
        mesh.ends = self.ends.into();
        mesh.connectivity = self.connectivity.into();
        mesh.element_labels = self.element_labels.into();
        Ok(mesh)
    }

    fn check_size(&self) -> Result<()> {
        let largest = self.connectivity.len().max(self.node_labels.len()).max(self.element_labels.len());
        if largest >= u32::MAX as usize {
            return Err(Error::new("the elements list more than four billion nodes").remedy("Write out a part of it."));
        }
        Ok(())
    }
}
