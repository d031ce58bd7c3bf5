//! Splitting linear bricks leaves their stress field as it is, so it must leave the hazard as it is.
//!
//! That tries the error estimate under multiaxial stress, where the criteria have kinks and no closed form exists.

use crate::harness::{Folder, assert_close};
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

const CRITERIA: [&str; 10] = [
    "'von-mises'",
    "'sines'\nmean_sensitivity = 0.3",
    "'crossland'\ntorsion_ratio = 0.7",
    "'dang-van'\ntorsion_ratio = 0.65",
    "'pia'\nexponent = 8",
    "'max-principal'",
    "'tresca'",
    "'findley'\ntorsion_ratio = 0.65",
    "'matake'\ntorsion_ratio = 0.65",
    "'swt'",
];
const MODELS: [&str; 4] = [
    "'weibull'\nscale = 400\nmean_sensitivity = 0.4",
    "'weibull'\nscale = 300\nthreshold = 60",
    "'walker'\nscale = 400\nexponent = 0.5",
    "'haigh'\nscale = 400\nmean_limit = 1100\ncurvature = 1.3",
];
const MEANS: [&str; 3] = ["", "mean = { stress = 'fixed' }", "ratio = 0.1"];

/// The indices along each axis of `count`³ places, the first running fastest.
fn lattice(count: usize) -> impl Iterator<Item = [usize; 3]> {
    (0..count.pow(3)).map(move |index| [1, count, count * count].map(|stride| index / stride % count))
}

/// Tensors at the nodes of a cube of `cells`³ bricks.
struct Field {
    cells: usize,
    tensors: Vec<[f64; 6]>,
}

impl Field {
    /// One tensor with noise. In half the draws its sign alternates from layer to layer, as in bending.
    fn draw(random: &mut ChaCha8Rng, cells: usize, size: f64) -> Self {
        let base = [(); 6].map(|()| random.random_range(-1.0..1.0));
        let (noise, flip) = (10_f64.powf(random.random_range(-3.0..0.0)), *[1.0_f64, -1.0].choose(random).unwrap());
        let at = |[layer, ..]: [usize; 3]| {
            base.map(|value| size * (flip.powi(layer as i32) * value + noise * random.random_range(-1.0..1.0)))
        };
        Self { cells, tensors: lattice(cells + 1).map(at).collect() }
    }

    /// A tensor for each layer of nodes along x.
    fn layered(cells: usize, at: impl Fn(f64) -> [f64; 6]) -> Self {
        Self { cells, tensors: lattice(cells + 1).map(|[layer, ..]| at(layer as f64)).collect() }
    }

    /// Its value at a node of the mesh whose bricks are split `parts` times along each axis.
    fn at(&self, node: [usize; 3], parts: usize) -> [f64; 6] {
        let weight = |coarse: [usize; 3]| -> f64 {
            let hat = |axis: usize| 1.0 - (node[axis] as f64 / parts as f64 - coarse[axis] as f64).abs();
            (0..3).map(hat).product()
        };
        let (first, side) = (node.map(|index| (index / parts).min(self.cells - 1)), self.cells + 1);
        let around = lattice(2).map(|step| [0, 1, 2].map(|axis| first[axis] + step[axis]));
        let terms = around.map(|[x, y, z]| (weight([x, y, z]), &self.tensors[x + side * (y + side * z)]));
        terms.fold([0.0; 6], |sum, (weight, tensor)| std::array::from_fn(|k| sum[k] + weight * tensor[k]))
    }
}

fn legacy_vtk([swing, fixed]: &[Field; 2], parts: usize) -> String {
    fn rows<T: ToString, const N: usize>(rows: impl Iterator<Item = [T; N]>) -> String {
        rows.map(|row| row.map(|value| value.to_string()).join(" ") + "\n").collect()
    }
    let (cells, side) = (swing.cells * parts, swing.cells * parts + 1);
    let (points, voxels) = (side.pow(3), cells.pow(3));
    let positions = rows(lattice(side).map(|node| node.map(|index| 10.0 * index as f64 / cells as f64)));
    let corners = |[x, y, z]: [usize; 3]| {
        let mut nodes = lattice(2).map(|[i, j, k]| x + i + side * (y + j + side * (z + k)));
        std::array::from_fn::<_, 9, _>(|entry| if entry == 0 { 8 } else { nodes.next().unwrap() })
    };
    let (connectivity, types) = (rows(lattice(cells).map(corners)), "11\n".repeat(voxels));
    let [swing, fixed] = [swing, fixed].map(|field| rows(lattice(side).map(|node| field.at(node, parts))));
    format!(
        "# vtk DataFile Version 3.0\ncube\nASCII\nDATASET UNSTRUCTURED_GRID\nPOINTS {points} double\n{positions}\
         CELLS {voxels} {}\n{connectivity}CELL_TYPES {voxels}\n{types}POINT_DATA {points}\nFIELD loads 2\n\
         swing 6 {points} double\n{swing}fixed 6 {points} double\n{fixed}",
        9 * voxels
    )
}

/// Set `WEAKEST_DRAWS` for a longer run.
#[test]
fn splitting_the_elements_moves_the_hazard_by_less_than_the_stated_errors() {
    let draws = std::env::var("WEAKEST_DRAWS").map_or(20, |count| count.parse().unwrap());
    let shares = (0..draws).map(|seed| {
        let mut random = ChaCha8Rng::seed_from_u64(seed as u64);
        let cells = *[1, 2, 6].choose(&mut random).unwrap();
        let fields = [200.0, 100.0].map(|size| Field::draw(&mut random, cells, size));
        let [kind, mean, model] =
            [&["volume", "surface"][..], &MEANS, &MODELS].map(|choices| choices.choose(&mut random).unwrap());
        let (criterion, shape) = (CRITERIA[seed % CRITERIA.len()], 2.0 * 40_f64.powf(random.random()));
        let case = format!(
            "[results]\nfile = 'cube.vtk'\nstress = 'swing'\n[domain]\nkind = '{kind}'\n[load]\namplitude = {{}}\n{mean}\n\
             [criterion]\nname = {criterion}\n[model]\nname = {model}\nshape = {shape}\nreference_size = 1000\n\
             [assess]\nprobabilities = []\n"
        );
        let [(whole, error), (split, split_error)] = [1, 3].map(|parts| {
            let result = Folder::new().write("cube.vtk", legacy_vtk(&fields, parts)).write("case.toml", &case).json(&["run"]);
            (result["hazard"].as_f64().unwrap(), result["integration_error"].as_f64().unwrap())
        });
        let (difference, allowed) = ((whole - split).abs(), (error + split_error + 1e-12) * split);
        assert!(difference <= allowed, "draw {seed}: {whole:e} against {split:e} in\n{case}");
        difference / allowed
    });
    println!("the largest difference is {:.2} of the stated errors", shares.fold(0.0, f64::max));
}

/// Too many bricks for any to be bisected for its share alone.
const LAYERS: usize = 6;

/// The result for a uniform alternating stress and a static one by layers, on a cube of the reference size.
fn run_layers(swing: [f64; 6], fixed: impl Fn(f64) -> [f64; 6], criterion: &str, model: &str) -> serde_json::Value {
    let fields = [Field::layered(LAYERS, |_| swing), Field::layered(LAYERS, fixed)];
    let case = format!(
        "[results]\nfile = 'cube.vtk'\nstress = 'swing'\n[load]\namplitude = {{}}\nmean = {{ stress = 'fixed' }}\n\
         [criterion]\n{criterion}\n[model]\nname = 'weibull'\nscale = 300\nreference_size = 1000\n{model}\n\
         [assess]\nprobabilities = []\n"
    );
    Folder::new().write("cube.vtk", legacy_vtk(&fields, 1)).write("case.toml", case).json(&["run"])
}

/// Under a static shear, `signed-von-mises` takes the sign of a slight σxx, which turns just inside a layer of bricks.
#[test]
fn a_jump_between_the_nodes_and_the_points_of_the_rules_is_seen() {
    let (jump, shear) = (2.98, 100.0);
    let mean = 3_f64.sqrt() * shear;
    // A trace within 3e-5 of the von Mises value counts as tensile.
    let fixed = |layer: f64| [0.01 * (layer - jump) - 3e-5 * mean, 0.0, 0.0, shear, 0.0, 0.0];
    let criterion = "name = 'von-mises'\nmean = 'signed-von-mises'";
    let result = run_layers([200.0, 0.0, 0.0, 0.0, 0.0, 0.0], fixed, criterion, "shape = 10\nmean_sensitivity = 0.3");
    let density = |mean: f64| ((200.0 + 0.3 * mean) / 300.0).powi(10);
    let compressed = jump / LAYERS as f64;
    assert_close(&result["hazard"], compressed * density(-mean) + (1.0 - compressed) * density(mean), 1e-4);
}

/// With σyy = −σxx throughout, `pia` is the peak of |σxx|, which has a kink where the static part changes sign.
#[test]
fn a_kink_anywhere_in_a_layer_stays_within_the_stated_error() {
    for (slope, kink) in
        [1.0, 4.0, 15.0, 40.0].into_iter().flat_map(|slope| [2.04, 2.1, 2.2, 2.5].map(|at| (slope, at)))
    {
        let shear = |size: f64| [size, -size, 0.0, 0.0, 0.0, 0.0];
        let result =
            run_layers(shear(200.0), |layer| shear(slope * (layer - kink)), "name = 'pia'\nexponent = 8", "shape = 2");
        let side = |layers: f64| ((200.0 + slope * layers).powi(3) - 200_f64.powi(3)) / (3.0 * slope * 300.0 * 300.0);
        let expected = (side(kink) + side(LAYERS as f64 - kink)) / LAYERS as f64;
        assert_close(&result["hazard"], expected, result["integration_error"].as_f64().unwrap());
    }
}
