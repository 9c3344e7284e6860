//! `pswf cubature`.

mod common;

use common::{json, parse_csv, pswf, refusal, stderr, succeed};
use pswf_quad::Cubature;

#[test]
fn each_region_has_the_bits_of_the_library() {
    let sides = [(-1.0, 0.0), (0.0, 2.0), (1.0, 2.0), (3.0, 4.0)];
    let corners = [[-1.0, 0.0], [1.0, 0.0], [0.0, 2.0]];
    for (options, columns, rule) in [
        ("disc", "x,y", Cubature::disc(4.0, None, [0.0; 2], 1.0)),
        (
            "disc --center -1,2 --radius 3 --inner-radius 1 --tol 1e-6",
            "x,y",
            Cubature::annulus(4.0, 1e-6, [-1.0, 2.0], 3.0, 1.0),
        ),
        (
            "ball --radius 4",
            "x,y,z",
            Cubature::ball(4.0, None, [0.0; 3], 4.0),
        ),
        (
            "sphere --center 1,-2,3",
            "x,y,z",
            Cubature::sphere(4.0, None, [1.0, -2.0, 3.0], 1.0),
        ),
        (
            "box --intervals -1,0",
            "x",
            Cubature::r#box(4.0, None, &sides[..1]),
        ),
        (
            "box --intervals -1,0 --intervals 0,2,1,2,3,4 --tol 1e-3",
            "x1,x2,x3,x4",
            Cubature::r#box(4.0, 1e-3, &sides),
        ),
        (
            "triangle --vertices -1,0,1,0,0,2",
            "x,y",
            Cubature::triangle(4.0, None, corners),
        ),
    ] {
        let (line, rule) = (format!("cubature {options} --bandlimit 4"), rule.unwrap());
        let (header, rows) = parse_csv(&succeed(&mut pswf(&line)).stdout);
        assert_eq!(header, format!("{columns},weight"));
        let column = |axis: usize| rows.iter().map(move |row| row[axis]);
        let found: Vec<f64> = (0..=rule.dim()).flat_map(column).collect();
        assert_eq!(found, [rule.nodes(), rule.weights()].concat(), "{line}");
        let summary = &json(&line)["summary"];
        assert_eq!(summary["n"], rule.len());
        assert!(
            (summary["error_estimate"].as_f64().unwrap() / rule.error_estimate() - 1.0).abs()
                < 1e-15
        );
        let npy = succeed(pswf(&line).args(["--format", "npy"])).stdout;
        assert!(
            npy.ends_with(&found[found.len() - 1].to_le_bytes()),
            "{line}"
        );
    }
}

#[test]
fn only_a_tol_that_was_given_brings_a_warning() {
    let said = |tol: &str| {
        let line = format!("cubature disc -q --bandlimit 20 --center 1e6,0 {tol}");
        stderr(&succeed(&mut pswf(&line)))
    };
    assert_eq!(said(""), "");
    assert!(said("--tol 1e-12").contains("below what doubles can give"));
    assert!(said("--tol 1").contains("too large"));
}

#[test]
fn bad_input_is_refused() {
    for (options, cause) in [
        ("disc", "--bandlimit"),
        ("disc --bandlimit 1e6", "needs 79577471546"),
        (
            "disc --bandlimit 1 --center 1,2,3",
            "--center must be 2 numbers",
        ),
        ("ball --bandlimit 1 --inner-radius 1", "inner_radius = 1"),
        ("sphere --bandlimit 1 --inner-radius 0.5", "--inner-radius"),
        ("sphere --bandlimit 1 --plot nodes.svg", "in a plane"),
        ("box --bandlimit 1 --intervals 0,1,2", "pairs"),
        ("triangle --bandlimit 1 --vertices 0,0,1,1,2,2", "one line"),
    ] {
        let message = refusal(&mut pswf(&format!("cubature {options}")));
        assert!(message.contains(cause), "{options}: {message}");
    }
}

#[test]
fn a_plot_shows_the_nodes_in_a_bounded_size() {
    let folder = tempfile::tempdir().unwrap();
    for (options, is_marked) in [
        ("disc --bandlimit 0", true),
        ("triangle --bandlimit 50", true),
        (
            "box --bandlimit 1e10 --intervals 0,1e-9,1,1.000000001",
            true,
        ),
        ("disc --bandlimit 350", false),
        ("disc --bandlimit 500", false),
        ("disc --bandlimit 2000 --inner-radius 0.5", false),
    ] {
        let mut command = pswf(&format!("cubature {options} --plot nodes.svg -o nodes.npy"));
        let summary = stderr(&succeed(command.current_dir(&folder)));
        let svg = std::fs::read_to_string(folder.path().join("nodes.svg")).unwrap();
        assert!(
            svg.len() < 250_000 && !svg.contains("NaN"),
            "{options} {}",
            svg.len()
        );
        assert!(svg.trim_end().ends_with("</svg>"), "{options}");
        let markers = format!(" n = {},", svg.matches("<circle").count());
        assert_eq!(summary.contains(&markers), is_marked, "{options}");
        assert_eq!(svg.contains("<path"), !is_marked, "{options}");
    }
}
