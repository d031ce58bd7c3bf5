//! Least squares with weights that are not negative (Lawson and Hanson), stopped as soon as it fits.

/// The largest misfit that is good enough, for a target of ones.
const TOLERANCE: f64 = 2e-7;

/// Weights on the columns, few of them above zero, whose sum is the target.
pub(super) fn solve(mut columns: Vec<Vec<f64>>, target: &[f64]) -> Vec<f64> {
    let norms: Vec<f64> = columns.iter().map(|column| dot(column, column).sqrt()).collect();
    let mut open: Vec<bool> = norms.iter().map(|&norm| norm > 1e-14).collect();
    for (column, norm) in columns.iter_mut().zip(&norms) {
        column.iter_mut().for_each(|entry| *entry /= norm);
    }
    let mut basis = Basis::default();
    let mut chosen: Vec<(usize, f64)> = Vec::new();
    for _ in 0..20 * target.len() + 100 {
        let residual = basis.split(target).1;
        if residual.iter().all(|entry| entry.abs() < TOLERANCE) {
            break;
        }
        let gains =
            (0..columns.len()).filter(|&index| open[index]).map(|index| (index, dot(&columns[index], &residual)));
        let Some((best, _)) = gains.filter(|&(_, gain)| gain > 0.0).max_by(|a, b| a.1.total_cmp(&b.1)) else { break };
        open[best] = false;
        if !basis.push(&columns[best]) {
            continue;
        }
        chosen.push((best, 0.0));
        // Move towards the free solution, and drop each column whose weight reaches zero on the way.
        loop {
            let free = basis.solve(target);
            let stops = chosen.iter().zip(&free).enumerate().filter(|(_, (_, free))| **free <= 0.0);
            let stops = stops.map(|(at, (&(_, now), free))| (at, now / (now - free).max(f64::MIN_POSITIVE)));
            let first = stops.min_by(|a, b| a.1.total_cmp(&b.1));
            let share = first.map_or(1.0, |(_, share)| share);
            chosen.iter_mut().zip(&free).for_each(|((_, now), free)| *now += share * (free - *now));
            let Some((at, _)) = first else { break };
            let dropped = chosen.remove(at).0;
            open[dropped] = dropped != best;
            basis.remove(at);
        }
    }
    let mut weights = vec![0.0; columns.len()];
    chosen.into_iter().for_each(|(index, weight)| weights[index] = weight / norms[index]);
    weights
}

pub(super) fn dot(a: &[f64], b: &[f64]) -> f64 {
    // Four sums at once, which the compiler may not make of one.
    let ((a_fours, a_rest), (b_fours, b_rest)) = (a.as_chunks::<4>(), b.as_chunks::<4>());
    let mut sums = [0.0; 4];
    for (a, b) in a_fours.iter().zip(b_fours) {
        sums = [sums[0] + a[0] * b[0], sums[1] + a[1] * b[1], sums[2] + a[2] * b[2], sums[3] + a[3] * b[3]];
    }
    sums.iter().sum::<f64>() + a_rest.iter().zip(b_rest).map(|(a, b)| a * b).sum::<f64>()
}

/// The QR factors of the chosen columns.
#[derive(Default)]
struct Basis {
    directions: Vec<Vec<f64>>,
    /// The columns of the upper triangle.
    triangle: Vec<Vec<f64>>,
}

impl Basis {
    /// A vector's coordinates, and what is left of it. Two passes keep the rest orthogonal.
    fn split(&self, vector: &[f64]) -> (Vec<f64>, Vec<f64>) {
        let (mut coordinates, mut rest) = (vec![0.0; self.directions.len()], vector.to_vec());
        for _ in 0..2 {
            for (direction, coordinate) in self.directions.iter().zip(&mut coordinates) {
                let along = dot(direction, &rest);
                rest.iter_mut().zip(direction).for_each(|(entry, unit)| *entry -= along * unit);
                *coordinate += along;
            }
        }
        (coordinates, rest)
    }

    /// Adds a column, unless the others already span it.
    fn push(&mut self, column: &[f64]) -> bool {
        let (mut coordinates, rest) = self.split(column);
        let length = dot(&rest, &rest).sqrt();
        if length < 1e-13 {
            return false;
        }
        coordinates.push(length);
        self.triangle.push(coordinates);
        self.directions.push(rest.iter().map(|entry| entry / length).collect());
        true
    }

    /// Removes a column, and rotates the later ones back into a triangle.
    fn remove(&mut self, column: usize) {
        self.triangle.remove(column);
        for at in column..self.triangle.len() {
            let (x, y) = (self.triangle[at][at], self.triangle[at][at + 1]);
            let (cosine, sine) = (x / x.hypot(y), y / x.hypot(y));
            let rotate = |x: f64, y: f64| (cosine * x + sine * y, cosine * y - sine * x);
            for later in &mut self.triangle[at..] {
                (later[at], later[at + 1]) = rotate(later[at], later[at + 1]);
            }
            self.triangle[at].pop();
            let (first, second) = self.directions.split_at_mut(at + 1);
            first[at].iter_mut().zip(&mut second[0]).for_each(|(x, y)| (*x, *y) = rotate(*x, *y));
        }
        self.directions.pop();
    }

    fn solve(&self, target: &[f64]) -> Vec<f64> {
        let mut weights = self.split(target).0;
        for (at, column) in self.triangle.iter().enumerate().rev() {
            let weight = weights[at] / column[at];
            weights.iter_mut().zip(&column[..at]).for_each(|(entry, above)| *entry -= weight * above);
            weights[at] = weight;
        }
        weights
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_few_points_integrate_powers_that_they_were_not_chosen_for() {
        let points: Vec<f64> = (0..4000).map(|index| (f64::from(index) + 0.5) / 4000.0).collect();
        let sum = |weights: &[f64], power: f64| dot(weights, &points.iter().map(|x| x.powf(power)).collect::<Vec<_>>());
        let (ones, powers) = (vec![1.0; points.len()], (0..40).map(|index| 2.0 * 1.1f64.powi(index)));
        let trials: Vec<_> = powers.map(|power| (power, sum(&ones, power))).collect();
        let columns = points.iter().map(|x| trials.iter().map(|(power, total)| x.powf(*power) / total).collect());
        let weights = solve(columns.collect(), &[1.0; 40]);
        assert!(weights.iter().all(|&weight| weight >= 0.0));
        assert!(weights.iter().filter(|&&weight| weight > 0.0).count() < 25);
        for power in [2.5, 13.0, 47.0, 77.0] {
            assert!((sum(&weights, power) / sum(&ones, power) - 1.0).abs() < 1e-6, "{power}");
        }
    }
}
