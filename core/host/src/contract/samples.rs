//! Load cycles to try a criterion on, and changes to them.

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use std::ops::Range;
use weakest_core::{Batch, CycleShape, Cycles, Input, Tensor};

/// The size of the stress components, in MPa.
const STRESS: f64 = 300.0;

/// No multiple of a vector's width, so that the end of a vectorised loop is tried too.
const POINTS: usize = 37;

/// The cycles at some points: the stored states of each, as stresses.
#[derive(Clone)]
pub(super) struct Sample {
    pub shape: CycleShape,
    pub points: Vec<Vec<Tensor>>,
}

impl Sample {
    /// A sample of each shape. It starts with the states in which formulas divide by zero.
    pub fn of_each_shape(input: Input) -> [Self; 5] {
        use CycleShape::*;
        let special: [Tensor; 5] = [
            [0.0; 6],
            [1.0, 0.0, 0.0, 0.0, 0.0, 0.0],
            [0.0, 0.0, 0.0, 1.0, 0.0, 0.0],
            [1.0, 1.0, 0.0, 0.0, 0.0, 0.0],
            [1.0, 1.0, 1.0, 0.0, 0.0, 0.0],
        ];
        let mut random = ChaCha8Rng::seed_from_u64(2);
        let components = if input == Input::Scalar { 1 } else { 6 };
        [(Reversed, 1), (Proportional, 2), (Elliptic, 3), (History, 2), (History, 5)].map(|(shape, states)| {
            let mut state = |point: usize| {
                let mut draw = || random.random_range(-STRESS..STRESS);
                let tensor = special.get(point).map(|unit| scaled(unit, draw()));
                let mut tensor = tensor.unwrap_or_else(|| std::array::from_fn(|_| draw()));
                tensor[components..].fill(0.0);
                tensor
            };
            Self { shape, points: (0..POINTS).map(|point| (0..states).map(|_| state(point)).collect()).collect() }
        })
    }

    /// Other states for each point, from its own.
    pub fn map(&self, shape: CycleShape, change: impl Fn(&[Tensor]) -> Vec<Tensor>) -> Self {
        Self { shape, points: self.points.iter().map(|states| change(states)).collect() }
    }

    /// Every state changed in the same way.
    pub fn map_states(&self, change: impl Fn(&Tensor) -> Tensor) -> Self {
        self.map(self.shape, |states| states.iter().map(&change).collect())
    }

    /// The alternating and the static part, each times its own factor.
    pub fn stretched(&self, alternating: f64, fixed: f64) -> Self {
        self.map(self.shape, |states| {
            let stretch = |(index, state)| match self.shape {
                CycleShape::History => sum(alternating, state, fixed - alternating, &states[0]),
                _ => scaled(state, if index == 1 { fixed } else { alternating }),
            };
            states.iter().enumerate().map(stretch).collect()
        })
    }

    /// The same paths, begun at another time.
    pub fn shifted(&self) -> Self {
        let (sin, cos) = 1.0_f64.sin_cos();
        self.map(self.shape, |states| match (self.shape, states) {
            (CycleShape::History, _) => [&states[1..], &states[..1]].concat(),
            (_, [sine, mean, cosine]) => vec![sum(cos, sine, -sin, cosine), *mean, sum(sin, sine, cos, cosine)],
            _ => [&[scaled(&states[0], -1.0)], &states[1..]].concat(),
        })
    }

    /// The same paths in each other shape that can hold them.
    pub fn restated(&self) -> Vec<Self> {
        let zero = [0.0; 6];
        match self.shape {
            CycleShape::Reversed => vec![self.map(CycleShape::Proportional, |s| vec![s[0], zero])],
            CycleShape::Proportional => vec![
                self.map(CycleShape::Elliptic, |s| vec![s[0], s[1], zero]),
                self.map(CycleShape::History, |s| [1.0, -1.0].map(|sign| sum(sign, &s[0], 1.0, &s[1])).into()),
            ],
            _ => Vec::new(),
        }
    }

    /// Each point's cycle replaced by the next one's.
    pub fn neighbours(&self) -> Self {
        Self { shape: self.shape, points: [&self.points[1..], &self.points[..1]].concat() }
    }

    /// A share of the way from each point's cycle to that of the same point in another sample.
    pub fn towards(&self, other: &Self, share: f64) -> Self {
        let between = |(own, next): (&Vec<_>, &Vec<_>)| {
            own.iter().zip(next).map(|(a, b)| sum(1.0 - share, a, share, b)).collect()
        };
        Self { shape: self.shape, points: self.points.iter().zip(&other.points).map(between).collect() }
    }

    /// Lends some of the points as the batch that a criterion with this input gets.
    pub fn with_batch<T>(&self, points: Range<usize>, input: Input, call: impl FnOnce(&Batch<'_>) -> T) -> T {
        let points = &self.points[points];
        let columns = |convert: fn(&Tensor) -> Tensor| -> Vec<f64> {
            let column = |column: usize| points.iter().map(move |states| convert(&states[column / 6])[column % 6]);
            (0..6 * points[0].len()).flat_map(column).collect()
        };
        let (stress, strain) = (columns(|stress| *stress), columns(elastic_strain));
        let cycles = |values| Cycles::new(self.shape, points.len(), values);
        call(&Batch::new(input.has_stress().then(|| cycles(&stress)), input.has_strain().then(|| cycles(&strain))))
    }
}

/// Hooke's law for steel. It is linear and isotropic, so the strain follows every change to the stress.
fn elastic_strain(stress: &Tensor) -> Tensor {
    let (modulus, poisson) = (200e3, 0.3);
    let trace = stress[0] + stress[1] + stress[2];
    sum((1.0 + poisson) / modulus, stress, -poisson * trace / modulus, &[1.0, 1.0, 1.0, 0.0, 0.0, 0.0])
}

pub(super) fn scaled(tensor: &Tensor, factor: f64) -> Tensor {
    tensor.map(|component| factor * component)
}

fn sum(p: f64, a: &Tensor, q: f64, b: &Tensor) -> Tensor {
    std::array::from_fn(|component| p * a[component] + q * b[component])
}

/// The tensor in axes that share no direction with the old ones.
pub(super) fn rotated(tensor: &Tensor) -> Tensor {
    // The rotation of the quaternion (1, 2, 4, 10), whose norm is 11.
    const TURN: [[f64; 3]; 3] = [[-111.0, -4.0, 48.0], [36.0, -87.0, 76.0], [32.0, 84.0, 81.0]];
    let [xx, yy, zz, xy, yz, xz] = *tensor;
    let matrix = [[xx, xy, xz], [xy, yy, yz], [xz, yz, zz]];
    [(0, 0), (1, 1), (2, 2), (0, 1), (1, 2), (0, 2)].map(|(i, j)| {
        (0..9).map(|n| TURN[i][n / 3] * matrix[n / 3][n % 3] * TURN[j][n % 3]).sum::<f64>() / (121.0 * 121.0)
    })
}
