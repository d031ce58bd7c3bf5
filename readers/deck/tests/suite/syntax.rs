use crate::{SQUARES, assert_near, members, read, read_files};
use weakest_core::{Role, SetKind, Shape};
use weakest_deck::Deck;

#[test]
fn sets_are_generated_nested_and_added_to() {
    let deck = read(&format!(
        "{SQUARES}*nset, NSET=Odd,\n generate\n1, 999999999, 2\n*NSET,nset=\"Left, top\",\n4,\n*Nset, nset=Both\nodd, \
         \"left, TOP\"\n*Nset, nset=both\n6, 77\n*Elset, elset=Right\n2\n*Nset, nset=Right, elset=Right\n"
    ));
    assert_eq!(members(&deck.mesh, "ODD", SetKind::Nodes), [0, 2, 4]);
    assert_eq!(members(&deck.mesh, "BOTH", SetKind::Nodes), [0, 2, 3, 4, 5]);
    assert_eq!(members(&deck.mesh, "RIGHT", SetKind::Nodes), [1, 2, 4, 5]);
    assert_eq!(members(&deck.mesh, "RIGHT", SetKind::Elements), [1]);
}

#[test]
fn surfaces_are_faces_nodes_or_whole_elements() {
    let deck = read(&format!(
        "{SQUARES}*Surface, name=Top\nAll, S3\n2, s2\n*Surface, name=Tip, type=node\n6, 1.\n*Surface, name=Free\nAll,\n\
         *Surface, name=Flat\nAll, SP\n"
    ));
    assert_eq!(members(&deck.mesh, "TOP", SetKind::Faces), [0, 2, 1, 1, 1, 2]);
    assert_eq!(members(&deck.mesh, "TIP", SetKind::Nodes), [5]);
    assert_eq!(members(&deck.mesh, "FREE", SetKind::Elements), [0, 1]);
    assert!(deck.mesh.sets.iter().all(|set| set.name != "FLAT") && deck.warnings[0].message.contains("FLAT"));
}

#[test]
fn thickness_comes_from_sections_and_nodes() {
    let thickness = |more: &str| read(&format!("{SQUARES}*Elset, elset=A\n1\n{more}")).mesh.thickness.to_vec();
    assert_eq!(thickness("*Solid Section, elset=All, material=M\n2.5,\n"), [2.5, 2.5]);
    assert_eq!(thickness("*Solid Section, elset=All, material=M\n,\n"), [1.0, 1.0]);
    assert!(thickness("*Solid Section, elset=A, material=M\n3\n")[1].is_nan());
    // The volumes that CalculiX prints show that only a section that asks for them takes the nodes' values.
    let at_nodes = "*Nodal Thickness\n1, 5\n2, 5\n4, 5\n5, 5\n3, 7\n6, 7\n";
    assert_eq!(thickness(&format!("*Solid Section, elset=All\n2\n{at_nodes}")), [2.0, 2.0]);
    assert_eq!(thickness(&format!("*Solid Section, elset=All, nodal thickness\n2\n{at_nodes}")), [5.0, 6.0]);
    assert!(thickness("*Solid Section, elset=All, nodal thickness\n2\n*Nodal Thickness\n1, 5\n")[0].is_nan());
}

#[test]
fn keywords_and_parameters_may_be_cut_short() {
    let deck = read(&format!(
        "{SQUARES}*Nset, nset=Row, gen\n1, 3\n*Surface, name=Tip, type=no\n6\n*Orient, name=O\n0,1,0,-1,0,0\n\
         *Solid Sect, els=All, orient=O\n2.5\n"
    ));
    assert_eq!(members(&deck.mesh, "ROW", SetKind::Nodes), [0, 1, 2]);
    assert_eq!(members(&deck.mesh, "TIP", SetKind::Nodes), [5]);
    assert_eq!((deck.mesh.thickness[1], deck.orientations.has(1)), (2.5, true));
}

#[test]
fn a_system_of_two_points_keeps_the_global_z() {
    let position = |system: &str| read(&format!("{SQUARES}*System\n{system}*Node\n7, 5, 0, 0\n")).mesh.position(6);
    assert_near(&position("0, 0, 1, 0, 3, 5\n"), &[0.0, 5.0, 1.0]);
    assert_near(&position("0, 0, 1, 0, 3, 5\n1, 0, 1\n"), &[0.0, 3.0, 5.0]);
}

#[test]
fn instances_are_shifted_and_then_turned() {
    let deck = read(&format!(
        "*Part, name=P\n{SQUARES}*End Part\n*Assembly, name=Assembly\n*Instance, name=P-1, part=P\n*End Instance\n\
         *Instance, name=P-2, part=P\n10, 0, 0\n10, -1, 0, 10, -1, 1, 90\n*End Instance\n*Node\n1, 9, 9, 9\n\
         *Element, type=SPRINGA\n1, 1, P-1.3\n*Nset, nset=Ends, instance=P-2\n3\n*Nset, nset=Ends\nP-1.6, 1\n\
         *Elset, elset=Second\nP-2.All\n*End Assembly\n"
    ));
    let mesh = &deck.mesh;
    assert_eq!(members(mesh, "ASSEMBLY_ENDS", SetKind::Nodes), [0, 6, 9]);
    // (2, 0) goes to (12, 0), which lies (2, 1) from the axis, and so to (10, -1) + (-1, 2).
    assert_near(&mesh.position(9), &[9.0, 1.0, 0.0]);
    assert_eq!(
        members(mesh, "ASSEMBLY_SECOND", SetKind::Elements),
        members(mesh, "ASSEMBLY_P-2_ALL", SetKind::Elements)
    );
    assert_eq!(mesh.nodes(4), [8, 9, 12, 11]);
    let aliases = &mesh.sets.iter().find(|set| set.name == "ASSEMBLY_P-2_ALL").unwrap().aliases;
    assert_eq!(aliases, &["ALL", "P-2.ALL", "P-2_ALL"]);
}

#[test]
fn nodes_may_be_given_in_other_systems() {
    let deck = read(&format!(
        "{SQUARES}*Node, system=C\n7, 2, 90, 5\n*Node, system=S\n8, 2, 90, 30\n*System\n1, 1, 1, 1, 2, 1\n1, 1, 2\n\
         *Node\n9, 1, 2, 3\n*System\n*Node\n10, 1.5D0,, 3\n"
    ));
    assert_near(&deck.mesh.positions[18..], &[0.0, 2.0, 5.0, 0.0, 3_f64.sqrt(), 1.0, 4.0, 2.0, 3.0, 1.5, 0.0, 3.0]);
}

#[test]
fn types_have_shapes_and_roles() {
    let nodes: String = (1..=27).map(|node| format!("{node}, {node}\n")).collect();
    for (name, count, shape, role) in [
        ("C3D10MH", 10, Shape::Tet10, Role::Continuum),
        ("c3d20rht", 20, Shape::Hex20, Role::Continuum),
        ("C3D15V", 18, Shape::Wedge18, Role::Continuum),
        ("C3D27", 27, Shape::Hex27, Role::Continuum),
        ("C3D27", 22, Shape::Other, Role::Unsupported),
        ("CPEG8R", 8, Shape::Quad8, Role::Plane),
        ("CGAX6M", 6, Shape::Tri6, Role::Axisymmetric),
        ("CAXA41", 8, Shape::Other, Role::Unsupported),
        ("S4R", 4, Shape::Quad4, Role::Shell),
        ("SC8R", 8, Shape::Other, Role::Shell),
        ("SPRINGA", 2, Shape::Other, Role::NoVolume),
        ("B32", 3, Shape::Other, Role::NoVolume),
        ("COH3D8", 8, Shape::Other, Role::Unsupported),
    ] {
        let labels: String = (1..=count).map(|n| format!(",{}{n}", if n == 16 { "\n** on\n" } else { " " })).collect();
        let mesh = read(&format!("*Node\n{nodes}*Element, type={name}\n1{labels}\n2{labels}\n")).mesh;
        let kind = mesh.element_type(1);
        assert_eq!((kind.shape, kind.role, mesh.nodes(1).len()), (shape, role, count), "{name}");
    }
}

#[test]
fn includes_may_hold_bare_data() {
    let deck = read_files(&[
        ("job.inp", "*Node\n*Include, input=mesh\\Nodes.txt\n*Element, type=CPE3, input=C:\\old\\e.txt\n"),
        ("mesh/Nodes.txt", "\u{feff}1, 0, 0\r\n*INCLUDE, INPUT=more.txt\r\n"),
        ("mesh/more.txt", "2, 1, 0\n3, 0, 1"),
        ("e.txt", "5, 1, 2, 3,\n"),
    ])
    .unwrap();
    assert_eq!((deck.mesh.nodes(0), deck.included.len()), (&[0, 1, 2][..], 3));
}

#[test]
fn faults_are_named() {
    let doubling: String = (0..40).map(|_| "*Nset, nset=A\nA\n").collect();
    for (more, words) in [
        ("*Include, input=job.inp\n", "include itself"),
        ("*Include, input=gone.inp\n", "line 11: the included file gone.inp is missing"),
        ("3, 1, 2, 3\n", "element 3 lists 3 nodes"),
        ("3, 1, 2, 3, 9\n", "node 9, which is not defined"),
        ("2, 1, 2, 3, 4\n", "element 2 is defined twice"),
        ("*Node\n7, <a>\n", "line 12: `<a>` is not a number"),
        ("*Ngen\n1, 3\n", "*NGEN is not read"),
        ("*Elset, elset=B\nC\n", "no element set C"),
        ("*Part, name=P\n", "P does not end"),
        (&format!("*Nset, nset=A\n1, 3\n{doubling}"), "repeat the deck"),
    ] {
        let error = read_files(&[("job.inp", &format!("{SQUARES}{more}"))]).unwrap_err().to_string();
        assert!(error.contains(words) && error.contains("job.inp"), "{error}");
    }
}

#[test]
fn a_deck_is_recognised() {
    assert!(Deck::recognises(b"** by hand\n*Heading\nShaft\n*node\n"));
    assert!(!Deck::recognises(b"*I 19I 41921A6.23-1  \n*I 18I 41900"));
    assert!(!Deck::recognises(b"1\n Abaqus 2024\n *NODE\n"));
}
