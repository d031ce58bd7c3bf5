//! A block from the origin to [`SIDES`], meshed with any shape, and the closed forms of fields on it.

use crate::doubles::{Power, SCALE};
use std::collections::HashMap;
use std::sync::Arc;
use weakest_core::{ElementType, Field, Location, Mesh, Role, Shape};
use weakest_engine::{Domain, Geometry, Load, Part, Spectrum, Term};
use weakest_mesh::vector::{dot, minus, step};
use weakest_mesh::{Element, Vector};

pub const SIDES: Vector = [2.0, 3.0, 4.0];

/// The corners of the elements that fill a unit cube, each as the bits z, y, x.
fn pieces(corners: usize, dimension: usize) -> &'static [&'static [u8]] {
    match (corners, dimension) {
        (3, _) => &[&[0, 1, 3], &[0, 3, 2]],
        (4, 2) => &[&[0, 1, 3, 2]],
        (4, _) => &[&[0, 1, 3, 7], &[0, 1, 5, 7], &[0, 2, 3, 7], &[0, 2, 6, 7], &[0, 4, 5, 7], &[0, 4, 6, 7]],
        (5, _) => &[&[0, 1, 3, 2, 7], &[0, 1, 5, 4, 7], &[0, 2, 6, 4, 7]],
        (6, _) => &[&[0, 1, 3, 4, 5, 7], &[0, 3, 2, 4, 7, 6]],
        _ => &[&[0, 1, 3, 2, 4, 5, 7, 6]],
    }
}

/// `cells` cubes along each axis. `warp` curves the inside and leaves the block's outline as it is.
pub fn mesh(shape: Shape, cells: usize, warp: f64) -> Mesh {
    let element = Element::of(shape).unwrap();
    let (family, dimension) = (element.family, element.family.dimension());
    let linear = Element::shapes()
        .filter_map(Element::of)
        .find(|other| other.family.corners == family.corners && other.basis.degree() == 1);
    let (mut positions, mut connectivity, mut known) = (Vec::new(), Vec::new(), HashMap::new());
    for cell in 0..cells.pow(dimension as u32) {
        let origin = [cell % cells, cell / cells % cells, cell / cells / cells].map(|index| index as f64);
        for piece in pieces(family.corners.len(), dimension) {
            for &natural in element.basis.points() {
                // Every other cube is mirrored, so that faces meet their like.
                let corner = |bits: &u8| [0, 1, 2].map(|axis| (f64::from(bits >> axis & 1) + origin[axis]) % 2.0);
                let corners = piece.iter().map(corner);
                let at = corners
                    .zip(linear.unwrap().basis.values(natural))
                    .fold(origin, |sum, (corner, n)| step(sum, n, corner));
                let key = at.map(|coordinate| (2.0 * coordinate).round() as u32);
                connectivity.push(*known.entry(key).or_insert_with(|| {
                    let unit = key.map(|half| f64::from(half) / (2 * cells) as f64);
                    let bent = |k: usize| {
                        unit[k] + warp * unit[k] * (1.0 - unit[k]) * (4.0 * unit[(k + 1) % dimension] + k as f64).cos()
                    };
                    positions.extend([0, 1, 2].map(|axis| SIDES[axis] * bent(axis)));
                    positions.len() as u32 / 3 - 1
                }));
            }
        }
    }
    let (nodes, mut mesh) = (element.basis.points().len(), Mesh::default());
    mesh.ends = (1..=connectivity.len() / nodes).map(|count| (count * nodes) as u32).collect();
    mesh.element_types = vec![0; mesh.ends.len()].into();
    mesh.types = vec![ElementType::new(format!("{shape:?}"), shape, Role::Continuum)];
    (mesh.positions, mesh.connectivity) = (positions.into(), connectivity.into());
    mesh
}

/// The volume; for a 2-D shape, with a thickness of 1.
pub fn volume(shape: Shape) -> Domain {
    match shape.dimension() {
        Some(2) => Domain { geometry: Some(Geometry::Plane), thickness: Some(1.0), ..Domain::default() },
        _ => Domain::default(),
    }
}

pub fn term(field: Field) -> Term {
    Term { stress: Some(Arc::new(field)), strain: None, scale: 1.0, phase: 0.0 }
}

pub fn uniaxial(location: Location, values: impl Iterator<Item = f64>) -> Field {
    Field::new(location, 6, values.flat_map(|value| [value, 0.0, 0.0, 0.0, 0.0, 0.0]).collect())
}

/// A term whose σxx is given at the nodes.
pub fn nodal(mesh: &Mesh, stress: impl Fn(Vector) -> f64) -> Term {
    term(uniaxial(Location::Nodes, (0..mesh.node_count()).map(|node| stress(mesh.position(node)))))
}

pub fn reversed(term: Term) -> Load {
    Load::Harmonic { amplitude: vec![term], mean: Vec::new() }
}

pub fn part(mesh: Mesh, domain: &Domain, stress: impl Fn(Vector) -> f64) -> Part {
    let load = reversed(nodal(&mesh, stress));
    Part::new(Arc::new(mesh), domain, &load, Spectrum::default()).unwrap()
}

/// A stress that falls linearly from the origin. Curved elements hold it exactly too.
#[derive(Clone, Copy, Debug)]
pub struct Ramp {
    pub peak: f64,
    pub slopes: Vector,
}

pub const RAMP: Ramp = Ramp { peak: 330.0, slopes: [30.0, 20.0, 10.0] };

impl Ramp {
    pub fn at(&self, position: Vector) -> f64 {
        self.peak - dot(self.slopes, position)
    }

    /// `ln H` over the edge, face or volume that starts at `origin` and spans the `axes`.
    ///
    /// Each integration raises the power by one, and leaves the values at both ends.
    pub fn log_hazard(&self, model: Power, origin: Vector, axes: &[usize]) -> f64 {
        let (top, power) = (self.peak - model.threshold, model.shape + axes.len() as f64);
        let corner = |bits: u32| {
            let drop: f64 = axes
                .iter()
                .enumerate()
                .map(|(k, &axis)| f64::from(bits >> k & 1) * self.slopes[axis] * SIDES[axis])
                .sum();
            let stress = self.at(origin) - drop;
            let positive = ((stress - model.threshold).max(0.0) / top).powf(power);
            let negative = ((-stress - model.threshold).max(0.0) / top).powf(power);
            (-1_f64).powi(bits.count_ones() as i32) * (positive + (-1_f64).powi(axes.len() as i32) * negative)
        };
        let divisor: f64 = axes
            .iter()
            .enumerate()
            .map(|(k, &axis)| (model.shape + 1.0 + k as f64) * self.slopes[axis] / top)
            .product();
        model.shape * (top / SCALE).ln() + ((0..1 << axes.len()).map(corner).sum::<f64>() / divisor).ln()
    }

    /// `ln H` of `h = ((|σ| + floor) / SCALE)^shape` over the whole block, term by term of the binomial.
    pub fn log_hazard_with_floor(&self, floor: f64, shape: u32, dimension: usize) -> f64 {
        let (mut factor, mut sum) = (1.0, SIDES[..dimension].iter().product());
        for power in 1..=shape {
            factor *= f64::from(shape + 1 - power) / f64::from(power) * SCALE / floor;
            sum += factor * self.log_hazard(Power::new(power.into()), [0.0; 3], &[0, 1, 2][..dimension]).exp();
        }
        f64::from(shape) * (floor / SCALE).ln() + f64::ln(sum)
    }

    pub fn hazard(&self, model: Power) -> f64 {
        self.log_hazard(model, [0.0; 3], &[0, 1, 2]).exp()
    }
}

/// A stress that falls with the square of the distance from a point. Straight quadratic elements hold it exactly.
#[derive(Clone, Copy, Debug)]
pub struct Dome {
    pub peak: f64,
    pub centre: Vector,
    pub curvature: f64,
}

impl Dome {
    pub fn at(&self, position: Vector) -> f64 {
        let offset = minus(position, self.centre);
        self.peak - self.curvature * dot(offset, offset)
    }

    /// `ln H` for a whole `shape`, where all that is above the threshold lies within the block.
    pub fn log_hazard(&self, model: Power, dimension: usize) -> f64 {
        let (top, half) = (self.peak - model.threshold, dimension as f64 / 2.0);
        let ball =
            [std::f64::consts::PI, 4.0 / 3.0 * std::f64::consts::PI][dimension - 2] * (top / self.curvature).powf(half);
        let beta: f64 = (1..=model.shape as u32).map(|k| f64::from(k) / (f64::from(k) + half)).product();
        model.shape * (top / SCALE).ln() + (ball * beta).ln()
    }
}
