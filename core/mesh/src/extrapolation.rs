//! Values beyond a rule's points, from the polynomial that fits those at them.

use crate::{Cell, Vector, solve};
use ndarray::{Array1, Array2};

impl Cell {
    /// For each place, the weight of each point of [`Cell::rule`] in the least-squares polynomial of half its degree.
    pub fn extrapolation(self, degree: usize, places: &[Vector]) -> Vec<Vec<f64>> {
        let (rule, highest) = (self.rule(degree), degree as i32 / 2);
        let base = highest + 1;
        let powers = (0..base.pow(self.dimension() as u32)).map(|n| [n % base, n / base % base, n / base / base]);
        let powers: Vec<_> = powers.filter(|powers| powers.iter().sum::<i32>() <= highest).collect();
        let monomials = |places: &[Vector]| {
            Array2::from_shape_fn((places.len(), powers.len()), |(place, term)| {
                let factors = places[place].iter().zip(powers[term]);
                factors.flat_map(|(x, power)| (0..power).map(move |_| x - 0.5)).product::<f64>()
            })
        };
        let at_points = monomials(&rule.points().collect::<Vec<_>>());
        let weighted = &at_points.t() * &rule.iter().map(|(_, weight)| weight).collect::<Array1<_>>();
        let coefficients = solve(product(&weighted, &at_points), weighted).expect("the rule is exact for the squares");
        product(&monomials(places), &coefficients).rows().into_iter().map(|row| row.to_vec()).collect()
    }
}

/// The library's own product fuses its operations on some processors only, so its bits would depend on the machine.
fn product(left: &Array2<f64>, right: &Array2<f64>) -> Array2<f64> {
    Array2::from_shape_fn((left.nrows(), right.ncols()), |(row, column)| {
        left.row(row).iter().zip(right.column(column)).map(|(a, b)| a * b).sum()
    })
}
