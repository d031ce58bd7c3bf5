//! Shape functions, rules and faces against closed forms.

use weakest_core::{ElementType, Mesh, Role, Set, SetKind, Shape};
use weakest_mesh::{Cell, Element, Placed, Vector, find_set, lobatto, outer_faces};

const CELLS: [Cell; 6] = [Cell::Line, Cell::Triangle, Cell::Square, Cell::Tetrahedron, Cell::Wedge, Cell::Cube];

fn factorial(n: i32) -> f64 {
    (1..=n).map(f64::from).product()
}

fn monomial_integral(cell: Cell, [i, j, k]: [i32; 3]) -> f64 {
    let line = |power: i32| 1.0 / f64::from(power + 1);
    match cell {
        Cell::Line | Cell::Square | Cell::Cube => line(i) * line(j) * line(k),
        Cell::Triangle | Cell::Wedge => factorial(i) * factorial(j) / factorial(i + j + 2) * line(k),
        Cell::Tetrahedron => factorial(i) * factorial(j) * factorial(k) / factorial(i + j + k + 3),
    }
}

/// Points that fill the unit cube evenly.
fn scattered() -> impl Iterator<Item = Vector> {
    (1..200).map(|n| [0.8191725, 0.6710436, 0.5497005].map(|step| (f64::from(n) * step).fract()))
}

#[test]
fn extrapolation_is_exact_to_half_a_rules_degree() {
    for (cell, degree) in CELLS.into_iter().flat_map(|cell| (0..=9).map(move |degree| (cell, degree))) {
        let polynomial = |[x, y, z]: Vector| (0.3 + x - 0.7 * y + 0.4 * z).powi(degree as i32 / 2);
        let places: Vec<Vector> = cell.control_points(1).iter().flat_map(|corner| corner.points()).collect();
        for (&place, weights) in places.iter().zip(cell.extrapolation(degree, &places)) {
            let found: f64 = cell.rule(degree).points().zip(weights).map(|(at, weight)| weight * polynomial(at)).sum();
            assert!((found - polynomial(place)).abs() < 1e-9, "{cell:?}, degree {degree}, at {place:?}: {found}");
        }
    }
}

#[test]
fn rules_are_exact_to_their_degree() {
    for (cell, degree) in CELLS.into_iter().flat_map(|cell| (0..=9).map(move |degree| (cell, degree))) {
        let rule = cell.rule(degree as usize);
        for powers in (0..1000).map(|n| [n % 10, n / 10 % 10, n / 100]) {
            if powers.iter().sum::<i32>() <= degree && powers[cell.dimension()..].iter().all(|&power| power == 0) {
                let value = |at: Vector| (0..3).map(|axis| at[axis].powi(powers[axis])).product::<f64>();
                let sum: f64 = rule.iter().map(|(at, weight)| weight * value(at)).sum();
                assert!((sum / monomial_integral(cell, powers) - 1.0).abs() < 1e-13, "{cell:?} {degree} {powers:?}");
            }
        }
    }
}

#[test]
fn lobatto_has_both_ends_and_degree_thirteen() {
    let rule = lobatto(8);
    assert_eq!((rule.len(), rule[0].0, rule[7].0), (8, 0.0, 1.0));
    assert!((rule.iter().map(|(x, weight)| weight * x.powi(13)).sum::<f64>() - 1.0 / 14.0).abs() < 1e-15);
}

#[test]
fn shape_functions_reproduce_every_polynomial_of_their_degree() {
    for shape in Element::shapes() {
        let Element { basis, family } = Element::of(shape).unwrap();
        let is_pyramid = family.corners.len() == 5;
        let field = |[x, y, z]: Vector| {
            let (x, y) = if is_pyramid { ((x - 0.5) * z, (y - 0.5) * z) } else { (x, y) };
            (0.3 + x - 2.0 * y + 1.5 * z).powi(basis.degree() as i32)
        };
        for at in scattered().map(|at| family.cell.clamp(at)) {
            let sum: f64 = basis.values(at).iter().zip(basis.points()).map(|(n, &node)| n * field(node)).sum();
            assert!((sum - field(at)).abs() < 1e-12, "{shape:?}");
        }
    }
}

#[test]
fn control_points_enclose_every_shape_function() {
    for shape in Element::shapes() {
        let Element { basis, family } = Element::of(shape).unwrap();
        for side in (0..family.faces.len()).map(Some).chain([None]).map(|face| family.side(face)) {
            let controls = side.cell.control_points(basis.degree());
            for node in 0..basis.points().len() {
                let value = |at| basis.values(side.natural(at))[node];
                let coefficients = controls.iter().map(|sum| sum.iter().map(|(at, weight)| weight * value(at)).sum());
                let (low, high) = coefficients.fold((1.0, 0.0), |(low, high), c: f64| (c.min(low), c.max(high)));
                let enclosed = |at| (low - 1e-12..=high + 1e-12).contains(&value(side.cell.collapse(at)));
                assert!(scattered().take(30).all(enclosed), "{shape:?}");
            }
        }
    }
}

#[test]
fn integration_points_come_in_the_solvers_order() {
    let points =
        |shape, count| Element::of(shape).unwrap().family.integration_points(count).unwrap().0.points().to_vec();
    let (low, high) = (0.5 - 0.5 / 3_f64.sqrt(), 0.5 + 0.5 / 3_f64.sqrt());
    let close = |a: Vector, b: Vector| (0..3).all(|axis| (a[axis] - b[axis]).abs() < 1e-7);
    assert!(close(points(Shape::Hex8, 8)[2], [low, high, low]));
    assert!(close(points(Shape::Tet10, 4)[1], [0.5854102, 0.1381966, 0.1381966]));
    assert!(close(points(Shape::Wedge15, 9)[5], [1.0 / 6.0, 2.0 / 3.0, 0.5]));
    assert!(close(points(Shape::Wedge6, 2)[1], [1.0 / 3.0, 1.0 / 3.0, high]));
}

/// Two unit cubes side by side; the second has nodes of its own unless `shared`.
fn two_bricks(shared: bool) -> Mesh {
    let corners = Element::of(Shape::Hex8).unwrap().family.corners;
    let mut mesh = Mesh::default();
    mesh.positions =
        [0.0, 1.0].iter().flat_map(|shift| corners.iter().flat_map(move |&[x, y, z]| [x + shift, y, z])).collect();
    mesh.connectivity =
        (0..8).chain(if shared { [1, 9, 10, 2, 5, 13, 14, 6] } else { [8, 9, 10, 11, 12, 13, 14, 15] }).collect();
    mesh.types = vec![ElementType::new("brick", Shape::Hex8, Role::Continuum)];
    (mesh.element_types, mesh.ends) = (vec![0, 0].into(), vec![8, 16].into());
    mesh
}

#[test]
fn shared_faces_are_not_outer() {
    assert_eq!(outer_faces(&two_bricks(true), &[0, 1]).len(), 10);
    let mut apart = two_bricks(false);
    assert_eq!(outer_faces(&apart, &[0, 1]).len(), 12);
    apart.repeated_points = true;
    assert_eq!(outer_faces(&apart, &[0, 1]).len(), 10);
}

#[test]
fn a_collapsed_brick_has_five_faces() {
    let mut mesh = two_bricks(true);
    mesh.connectivity[..8].copy_from_slice(&[0, 1, 2, 2, 4, 5, 6, 6]);
    assert_eq!(outer_faces(&mesh, &[0]).len(), 5);
}

#[test]
fn locating_inverts_the_mapping() {
    let mut mesh = two_bricks(true);
    mesh.positions[18] += 0.4;
    let placed = Placed::new(&mesh, 0).unwrap();
    let found = placed.locate(&placed.element.family.side(None), placed.position([0.9, 0.6, 0.8]));
    assert!(found.distance < 1e-12 && (found.natural[0] - 0.9).abs() < 1e-12);
}

#[test]
fn sets_are_found_by_case_alias_and_kind() {
    let mut mesh = Mesh::default();
    for (name, kind) in [("A_HOLE", SetKind::Elements), ("A_HOLE", SetKind::Nodes), ("B_HOLE", SetKind::Nodes)] {
        mesh.sets.push(Set::new(name, kind, vec![]));
        mesh.sets.last_mut().unwrap().aliases.push("HOLE".into());
    }
    let order = [SetKind::Faces, SetKind::Nodes, SetKind::Elements];
    assert_eq!(find_set(&mesh, "a_hole", order).unwrap().kind, SetKind::Nodes);
    assert!(find_set(&mesh, "hole", order).unwrap_err().to_string().contains("A_HOLE, B_HOLE"));
    mesh.sets.pop();
    assert_eq!(find_set(&mesh, "hole", order).unwrap().name, "A_HOLE");
}
