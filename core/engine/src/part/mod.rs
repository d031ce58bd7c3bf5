//! A domain under a load pattern, as patches that are ready to be integrated.

mod blocks;
mod cloud;
mod lanes;
mod lattice;
mod probe;
mod shared;
mod stencil;
mod template;
mod verify;

pub(crate) use lanes::{Group, Interpolator};
pub(crate) use lattice::{Grid, Lattice};
pub(crate) use shared::SharedControl;
pub(crate) use stencil::{LANES, Lanes, lane_ranges};
pub(crate) use template::{LEVELS, Template};

use crate::domain::{Members, Selection};
use crate::load::Pattern;
use crate::{Domain, DomainKind, Load, Loading, Mean, Spectrum};
use cloud::Cloud;
use rayon::iter::Either;
use rayon::prelude::*;
use std::ops::Range;
use std::sync::Arc;
use template::Extent;
use weakest_core::{Error, Location, Mesh, Result, Warning};

/// How many patches one thread takes at a time. It is fixed, so that sums do not depend on the threads.
pub(crate) const CHUNK: usize = 1024;

/// Patches of one kind. Patches are numbered through all blocks.
pub(crate) struct Block {
    pub template: Template,
    pub face: Option<u8>,
    first: u32,
    /// The element of each patch, or its index among the bare points.
    items: Vec<u32>,
}

impl Block {
    #[inline]
    pub fn item(&self, patch: u32) -> u32 {
        self.items[(patch - self.first) as usize]
    }

    pub fn patches(&self) -> Range<u32> {
        self.first..self.first + self.items.len() as u32
    }

    /// Its own entries among those of all patches.
    pub fn share_of<'a, T>(&self, entries: &'a mut [T]) -> &'a mut [T] {
        &mut entries[self.first as usize..][..self.items.len()]
    }
}

/// A mesh, a domain and a load pattern, checked against each other.
pub struct Part {
    pub(crate) mesh: Arc<Mesh>,
    pub(crate) domain: Domain,
    pub(crate) pattern: Pattern,
    pub(crate) spectrum: Spectrum,
    /// `None` for bare points.
    pub(crate) selection: Option<Selection>,
    pub(crate) blocks: Vec<Block>,
    /// The size of each patch, without symmetry.
    pub(crate) sizes: Vec<f64>,
    /// Their logarithms, for bounds.
    pub(crate) log_sizes: Vec<f32>,
    /// Empty unless the patches are points.
    cloud: Cloud,
    size: f64,
    elements: usize,
    warnings: Vec<Warning>,
}

impl Part {
    /// Selects the domain and forms the load's fields. Lengths are in mm, and stresses in MPa.
    pub fn new(mesh: Arc<Mesh>, domain: &Domain, load: &Load, mut spectrum: Spectrum) -> Result<Self> {
        tracing::info!("preparing the mesh");
        for (key, value) in [("domain.symmetry", Some(domain.symmetry)), ("domain.thickness", domain.thickness)] {
            if value.is_some_and(|value| !(value > 0.0 && value.is_finite())) {
                return Err(Error::new("the value is out of range").at(key).remedy("Give a number above 0."));
            }
        }
        spectrum.scales_mean = matches!(load, Load::Ratio { .. });
        let mut selection = (mesh.element_count() > 0).then(|| Selection::new(&mesh, domain)).transpose()?;
        let mut part = Self {
            warnings: selection.as_mut().map(|selection| std::mem::take(&mut selection.warnings)).unwrap_or_default(),
            pattern: Pattern::new(load)?,
            domain: domain.clone(),
            blocks: Vec::new(),
            sizes: Vec::new(),
            log_sizes: Vec::new(),
            cloud: Cloud::default(),
            size: 0.0,
            elements: 0,
            mesh,
            spectrum,
            selection,
        };
        match &part.selection {
            Some(selection) => part.blocks = blocks::group(&part, selection)?,
            None => part.take_bare_points()?,
        }
        part.verify_values(load)?;
        if domain.solver_quadrature && part.selection.is_some() {
            part.take_integration_points()?;
        }
        part.measure_sizes()?;
        Ok(part)
    }

    /// The volume or area of the whole part, symmetry included; NaN for bare points without weights.
    pub fn size(&self) -> f64 {
        self.size
    }

    /// The number of the mesh's elements in the domain.
    pub fn elements(&self) -> usize {
        self.elements
    }

    /// Where cracks start.
    pub fn kind(&self) -> DomainKind {
        self.domain.kind
    }

    /// The whole mesh.
    pub fn mesh(&self) -> &Mesh {
        &self.mesh
    }

    /// What the user must know about the mesh and the domain.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// Whether the load has a static part.
    pub fn has_mean(&self) -> bool {
        self.pattern.layout.mean
    }

    /// Whether the load is a sinusoid, and not a history.
    pub fn is_harmonic(&self) -> bool {
        !self.pattern.layout.history
    }

    /// The load's blocks.
    pub fn spectrum(&self) -> &Spectrum {
        &self.spectrum
    }

    /// What the load factor does to the static load.
    pub fn mean_rule(&self) -> Mean {
        if self.spectrum.scales_mean { Mean::FollowsLoad } else { Mean::Fixed(1.0) }
    }

    /// The loading at a load factor.
    pub fn loading(&self, load_factor: f64, cycles: f64) -> Loading {
        self.mean_rule().loading(load_factor, cycles)
    }

    pub(crate) fn patch_count(&self) -> usize {
        self.blocks.last().map_or(0, |block| block.patches().end as usize)
    }

    pub(crate) fn block(&self, patch: u32) -> &Block {
        &self.blocks[self.blocks.partition_point(|block| block.first <= patch) - 1]
    }

    /// The element that a patch belongs to; for a bare point, its node.
    pub(crate) fn owner(&self, patch: u32) -> u32 {
        let item = self.block(patch).item(patch);
        self.cloud.owners.get(item as usize).copied().unwrap_or(item)
    }

    /// The file's label of a patch's element.
    pub(crate) fn label(&self, patch: u32) -> u64 {
        let owner = self.owner(patch) as usize;
        if self.selection.is_some() { self.mesh.element_label(owner) } else { self.mesh.node_label(owner) }
    }

    /// Whether the patches are points, between which nothing is interpolated.
    pub(crate) fn is_cloud(&self) -> bool {
        !self.cloud.weights.is_empty()
    }

    /// Where the values of a patch's item stand in the fields.
    #[inline]
    pub(crate) fn rows(&self, item: u32) -> impl Iterator<Item = usize> {
        if self.is_cloud() { Either::Left(item as usize..item as usize + 1) } else { self.element_rows(item) }
    }

    /// Where an element's values stand in the fields.
    #[inline]
    fn element_rows(&self, element: u32) -> Either<Range<usize>, impl Iterator<Item = usize>> {
        let (element, places) = (element as usize, &self.pattern.places);
        match places.location {
            Location::Nodes => Either::Right(self.mesh.nodes(element).iter().map(|&node| node as usize)),
            Location::ElementNodes => Either::Left(self.mesh.span(element)),
            Location::IntegrationPoints => Either::Left(places.span(element)),
            _ => Either::Left(element..element + 1),
        }
    }

    /// For each patch, whether it lies in a named set.
    pub(crate) fn mask(&self, name: &str) -> Result<Vec<bool>> {
        let on_surface = self.selection.as_ref().is_some_and(|selection| selection.on_surface);
        let members = match (Members::find(&self.mesh, name, on_surface, "assess.regions")?, &self.selection) {
            (members, Some(selection)) if !on_surface => members.widened(&self.mesh, &selection.solids),
            (members, _) => members,
        };
        let holds = |patch: u32| match self.selection {
            Some(_) => members.holds(&self.mesh, self.owner(patch), self.block(patch).face),
            None => members.holds_point(self.owner(patch)),
        };
        Ok((0..self.patch_count() as u32).into_par_iter().map(holds).collect())
    }

    /// Fills one entry of `out` for each patch, a group at a time, in parallel.
    pub(crate) fn fill<T: Send, S: Default>(
        &self,
        out: &mut [T],
        fill: impl Fn(&mut S, Group, &mut [T]) -> Result<()> + Sync,
    ) -> Result<()> {
        self.blocks.iter().try_for_each(|block| self.fill_block(block, block.share_of(out), &fill))
    }

    /// The same for the patches of one block.
    pub(crate) fn fill_block<T: Send, S: Default>(
        &self,
        block: &Block,
        out: &mut [T],
        fill: impl Fn(&mut S, Group, &mut [T]) -> Result<()> + Sync,
    ) -> Result<()> {
        out.par_chunks_mut(CHUNK).enumerate().try_for_each_init(S::default, |scratch, (chunk, out)| {
            (block.first + (chunk * CHUNK) as u32..).step_by(LANES).zip(out.chunks_mut(LANES)).try_for_each(
                |(first, out)| fill(scratch, Group::new(self, block, first..first + out.len() as u32), out),
            )
        })
    }

    /// Splits entries, which are ordered by patch, into the runs that make a group.
    pub(crate) fn groups<'a, T>(
        &'a self,
        entries: &'a mut [T],
        patch: impl Fn(&T) -> u32 + Copy + 'a,
    ) -> impl Iterator<Item = (Group<'a>, &'a mut [T])> {
        let mut rest = entries;
        std::iter::from_fn(move || {
            let block = self.block(patch(rest.first()?));
            let count = rest.iter().take(LANES).take_while(|entry| block.patches().contains(&patch(entry))).count();
            let run = rest.split_off_mut(..count)?;
            Some((Group::new(self, block, run.iter().map(patch)), run))
        })
    }

    /// The factor of an extent that is the same throughout a patch.
    fn depth(&self, extent: Extent, element: u32) -> f64 {
        let of_file = || self.mesh.thickness.get(element as usize).copied().unwrap_or(f64::NAN);
        match extent {
            Extent::Thick => self.domain.thickness.unwrap_or_else(of_file),
            Extent::Doubled => 2.0,
            Extent::Plain | Extent::Turned => 1.0,
        }
    }
}
