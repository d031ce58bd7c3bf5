//! Quadrature rules.

use crate::gauss::gauss;
use crate::{Cell, Vector};

/// Weighted points of a [`Cell`]: a quadrature rule, or any other linear form.
#[derive(Clone, Debug, PartialEq)]
pub struct Rule(Vec<(Vector, f64)>);

impl Rule {
    /// A rule from points and their weights.
    pub fn new(points: Vec<(Vector, f64)>) -> Self {
        Self(points)
    }

    /// The points with their weights.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (Vector, f64)> {
        self.0.iter().copied()
    }

    /// The points.
    pub fn points(&self) -> impl Iterator<Item = Vector> {
        self.iter().map(|(point, _)| point)
    }

    /// The product with a rule on the line, which is laid along `axis` and runs slowest.
    pub(crate) fn times(&self, axis: usize, line: &Self) -> Self {
        let layer = |([along, ..], factor): (Vector, f64)| {
            self.iter().map(move |(mut point, weight)| {
                point[axis] = along;
                (point, weight * factor)
            })
        };
        Self(line.iter().flat_map(layer).collect())
    }

    /// A fully symmetric rule on a simplex, from one point of each orbit in barycentric coordinates.
    fn symmetric<const CORNERS: usize>(orbits: &[([f64; CORNERS], f64)]) -> Self {
        let mut points = Vec::new();
        for (orbit, weight) in orbits {
            for code in 0..CORNERS.pow(CORNERS as u32) {
                let order: [usize; CORNERS] = std::array::from_fn(|k| code / CORNERS.pow(k as u32) % CORNERS);
                let point = [1, 2, 3].map(|k| order.get(k).map_or(0.0, |&corner| orbit[corner]));
                if (0..CORNERS).all(|corner| order.contains(&corner)) && !points.contains(&(point, *weight)) {
                    points.push((point, *weight));
                }
            }
        }
        Self(points)
    }

    /// One point near each corner of a simplex, in the order of the corners.
    fn near_corners(dimension: usize, near: f64, weight: f64) -> Self {
        let far = (1.0 - near) / dimension as f64;
        let coordinate = |corner, axis| if corner == axis + 1 { near } else { far };
        let point = |corner| [0, 1, 2].map(|axis| if axis < dimension { coordinate(corner, axis) } else { 0.0 });
        Self((0..=dimension).map(|corner| (point(corner), weight)).collect())
    }
}

impl Cell {
    /// A rule that is exact for polynomials of a degree, which is at most 9.
    pub fn rule(self, degree: usize) -> Rule {
        assert!(degree <= 9, "the rules end at degree 9");
        let line = || Self::Line.rule(degree);
        match self {
            _ if degree <= 1 => self.centroid(),
            Self::Line => gauss_line(degree / 2 + 1),
            Self::Square => line().times(1, &line()),
            Self::Cube => Self::Square.rule(degree).times(2, &line()),
            Self::Triangle => triangle(degree),
            Self::Wedge => triangle(degree).times(2, &line()),
            Self::Tetrahedron => tetrahedron(degree),
        }
    }

    /// The rule of one point.
    pub(crate) fn centroid(self) -> Rule {
        let third = 1.0 / 3.0;
        Rule(vec![match self {
            Self::Line => ([0.5, 0.0, 0.0], 1.0),
            Self::Square => ([0.5, 0.5, 0.0], 1.0),
            Self::Cube => ([0.5; 3], 1.0),
            Self::Triangle => ([third, third, 0.0], 0.5),
            Self::Wedge => ([third, third, 0.5], 0.5),
            Self::Tetrahedron => ([0.25; 3], 1.0 / 6.0),
        }])
    }
}

fn gauss_line(points: usize) -> Rule {
    Rule(gauss(points).into_iter().map(|(x, weight)| ([x, 0.0, 0.0], weight)).collect())
}

fn triangle(degree: usize) -> Rule {
    let root = 15_f64.sqrt();
    let orbit = |sign: f64| {
        let a = (6.0 + sign * root) / 21.0;
        ([a, a, 1.0 - 2.0 * a], (155.0 + sign * root) / 2400.0)
    };
    match degree {
        2 => Rule::near_corners(2, 2.0 / 3.0, 1.0 / 6.0),
        3..=5 => Rule::symmetric(&[([1.0 / 3.0; 3], 9.0 / 80.0), orbit(1.0), orbit(-1.0)]),
        _ => {
            let square = gauss_line(degree / 2 + 1).times(1, &gauss_line(degree / 2 + 2));
            Rule(square.iter().map(|(at, weight)| (Cell::Triangle.collapse(at), weight * (1.0 - at[1]))).collect())
        }
    }
}

fn tetrahedron(degree: usize) -> Rule {
    let three_alike = |a: f64, weight| ([a, a, a, 1.0 - 3.0 * a], weight);
    let two_pairs = |a: f64, weight| ([a, a, 0.5 - a, 0.5 - a], weight);
    let one_pair = |a: f64, b: f64, weight| ([a, a, b, 1.0 - 2.0 * a - b], weight);
    let third = 1.0 / 3.0;
    match degree {
        2 => Rule::near_corners(3, (5.0 + 3.0 * 5_f64.sqrt()) / 20.0, 1.0 / 24.0),
        3 => Rule::symmetric(&[([1.0, 0.0, 0.0, 0.0], 1.0 / 240.0), ([third, third, third, 0.0], 9.0 / 240.0)]),
        4 | 5 => Rule::symmetric(&[
            three_alike(0.3108859192633006, 0.0187813209530026),
            three_alike(0.0927352503108912, 0.0122488405193937),
            two_pairs(0.0455037041256496, 0.0070910034628469),
        ]),
        6 | 7 => Rule::symmetric(&[
            ([0.25; 4], 0.01591421491068846),
            three_alike(0.3157011497782028, 0.007054930201661142),
            two_pairs(0.05048982259839642, 0.005316154638809597),
            one_pair(0.1888338310260012, 0.5751716375869996, 0.006201188454722443),
            one_pair(0.021265472541483362, 0.8108302410985483, 0.0013517951383172288),
        ]),
        _ => Rule::symmetric(&[
            ([0.25; 4], 0.00955851224016326),
            three_alike(0.04162979592639593, 0.0011671842659669836),
            three_alike(0.32190597784212605, 0.005057010902070833),
            three_alike(0.08556348367885205, 0.00035679475355557765),
            three_alike(0.16671116104087175, 0.004231924939517091),
            two_pairs(0.10751516173779424, 0.006165734664956579),
            one_pair(0.18429505284532458, 0.5973544190692254, 0.003395462244800258),
            one_pair(0.03393784073446332, 0.213741672410591, 0.0017187395385523715),
            one_pair(0.46038769186736495, 0.00039612879512073026, 0.0012909721326742193),
        ]),
    }
}
