//! The Gauss-Lobatto rule of a box, and the estimate of its error.

use std::sync::LazyLock;
use weakest_math::simd::{exp, vectorized};
use weakest_mesh::{legendre, lobatto};

/// Points along each axis.
pub(super) const ORDER: usize = 8;

/// The Legendre polynomials that are looked at along each axis: the mean, and the two highest.
const DEGREES: [usize; 3] = [0, ORDER - 2, ORDER - 1];

/// The weight of a coefficient in the error, by the number of axes along which it is of a high degree.
///
/// They err high for a smooth hazard, and cover a kink or a jump along any plane. A diagonal one shows in the mixed
/// coefficients alone.
const WEIGHTS: [f64; 4] = [0.0, 1.1, 0.85, 0.8];

type Row = [f64; ORDER];

/// The rule along one axis, from 0 to 1.
pub(super) struct Line {
    pub places: Row,
    pub weights: Row,
    /// The orthonormal polynomials of [`DEGREES`] at each place.
    polynomials: [[f64; 3]; ORDER],
}

pub(super) static LINE: LazyLock<Line> = LazyLock::new(|| {
    let rule = lobatto(ORDER);
    let places: Row = std::array::from_fn(|k| rule[k].0);
    let polynomial =
        |degree: usize, place: f64| legendre(degree, 2.0 * place - 1.0) * (2.0 * degree as f64 + 1.0).sqrt();
    Line {
        places,
        weights: std::array::from_fn(|k| rule[k].1),
        polynomials: places.map(|place| DEGREES.map(|degree| polynomial(degree, place))),
    }
});

/// Sums over a box's points, of hazard densities divided by a common factor.
pub(super) struct Sums {
    pub size: f64,
    /// The highest density at a point that has weight.
    pub highest: f64,
    /// Of the density times the Jacobian, by its degree along the third, the second and the first axis.
    coefficients: [[[f64; 3]; 3]; 3],
}

impl Sums {
    /// The points are ordered by the third, the second and the first axis. Their densities are divided by `exp(shift)`.
    pub fn new(log_densities: &[f64], weights: &[f64], shift: f64) -> Self {
        let (log_densities, weights) = (log_densities.as_chunks::<ORDER>().0, weights.as_chunks::<ORDER>().0);
        let polynomials = &LINE.polynomials;
        vectorized(
            #[inline(always)]
            || {
                let mut sizes = [0.0; ORDER];
                for row in weights {
                    add(&mut sizes, 1.0, row);
                }
                let size: f64 = sizes.iter().sum();
                // Whole rows are added, and summed along the first axis only at the end.
                let (mut highest, mut rows) = ([0.0; ORDER], [[[0.0; ORDER]; 3]; 3]);
                for ((log_densities, weights), third) in
                    log_densities.chunks(ORDER).zip(weights.chunks(ORDER)).zip(polynomials)
                {
                    let mut layer = [[0.0; ORDER]; 3];
                    for ((log_density, weight), second) in log_densities.iter().zip(weights).zip(polynomials) {
                        let mut terms = [0.0; ORDER];
                        for k in 0..ORDER {
                            let density = exp(log_density[k] - shift);
                            let is_higher = (weight[k] > 1e-13 * size) & (density > highest[k]);
                            highest[k] = if is_higher { density } else { highest[k] };
                            terms[k] = density * weight[k];
                        }
                        for j in 0..3 {
                            add(&mut layer[j], second[j], &terms);
                        }
                    }
                    for (rows, &third) in rows.iter_mut().zip(third) {
                        for j in 0..3 {
                            add(&mut rows[j], third, &layer[j]);
                        }
                    }
                }
                let along_first = |row: Row| [0, 1, 2].map(|i| (0..ORDER).map(|k| polynomials[k][i] * row[k]).sum());
                let coefficients = rows.map(|rows| rows.map(along_first));
                Self { size, highest: highest.into_iter().fold(0.0, f64::max), coefficients }
            },
        )
    }

    pub fn value(&self) -> f64 {
        self.coefficients[0][0][0]
    }

    /// The error of the value, and a measure of each axis's part in it.
    pub fn error(&self, dimension: usize) -> (f64, [f64; 3]) {
        let (mut total, mut by_axis) = (0.0, [0.0; 3]);
        for index in 1..3_usize.pow(dimension as u32) {
            let degrees @ [i, j, k] = [index % 3, index / 3 % 3, index / 9];
            let high = (0..3).filter(|&axis| degrees[axis] > 0);
            let square = (WEIGHTS[high.clone().count()] * self.coefficients[k][j][i]).powi(2);
            total += square;
            high.for_each(|axis| by_axis[axis] += square);
        }
        (f64::sqrt(total), by_axis)
    }
}

#[inline(always)]
fn add(sums: &mut Row, factor: f64, terms: &Row) {
    for (sum, term) in sums.iter_mut().zip(terms) {
        *sum += factor * term;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::{Rng, SeedableRng};
    use rand_chacha::ChaCha8Rng;

    /// The true error and its estimate for `max(slopes·x − offset, 0)^power` on the unit cube.
    fn errors(slopes: &[f64], offset: f64, power: i32) -> [f64; 2] {
        let dimension = slopes.len() as u32;
        let cut = |height: f64, power: i32| if height > offset { (height - offset).powi(power) } else { 0.0 };
        let along = |index: usize, count: usize| (0..dimension).map(move |axis| index / count.pow(axis) % count);
        let point = |index| {
            let height = along(index, ORDER).zip(slopes).map(|(k, slope)| slope * LINE.places[k]).sum();
            (cut(height, power).ln(), along(index, ORDER).map(|k| LINE.weights[k]).product::<f64>())
        };
        let (log_densities, weights): (Vec<f64>, Vec<f64>) = (0..ORDER.pow(dimension)).map(point).unzip();
        let sums = Sums::new(&log_densities, &weights, 0.0);

        // The antiderivative along every axis, taken at the corners with alternating signs.
        let corner = |index: usize| {
            let height = along(index, 2).zip(slopes).map(|(k, slope)| slope * k as f64).sum();
            (-1_f64).powi((dimension - index.count_ones()) as i32) * cut(height, power + dimension as i32)
        };
        let divisor: f64 = (power + 1..).zip(slopes).map(|(power, slope)| f64::from(power) * slope).product();
        let exact = (0..1 << dimension).map(corner).sum::<f64>() / divisor;
        [(sums.value() - exact).abs(), sums.error(slopes.len()).0]
    }

    #[test]
    fn the_estimate_covers_a_kink_or_a_jump_along_any_plane() {
        let mut random = ChaCha8Rng::seed_from_u64(0);
        for draw in 0..6000 {
            // Half of the planes are nearly diagonal.
            let least = if random.random() { 0.05 } else { 0.98 };
            let slopes: Vec<f64> = (0..=draw % 3).map(|_| random.random_range(least..1.0)).collect();
            let offset = random.random_range(0.0..slopes.iter().sum());
            let [error, estimate] = errors(&slopes, offset, draw % 2);
            assert!(error <= estimate + 1e-12, "{slopes:?} and {offset}: off by {error:e}, and claims {estimate:e}");
        }
    }
}
