use super::*;

fn read_with(bytes: &[u8], decimal: Option<Decimal>) -> Result<(Vec<f64>, String)> {
    let (points, notes) = parse(bytes, Content::Points, None, decimal)?;
    Ok((points, notes.join("\n")))
}

fn read_column(bytes: &[u8], column: &str) -> Result<Points> {
    let column = Column::parse(column).ok();
    parse(bytes, Content::Points, column.as_ref(), None)
}

const POINTS: [f64; 3] = [-0.5, 2.0, 0.001];

#[test]
fn every_layout_gives_the_same_points() {
    for text in [
        "-0.5\n2\n1e-3",
        "\u{feff}-0.5\r\n2\r\n\u{feff}.001\r\n\u{1a}",
        "-0.5\r2.\r0.001\r",
        "Scan 7, second try\n\nposition\n-0.5\n\n   \n2\n0.001\n\n",
        "2024-05-01 run\n3D scan\n-0.5\n2\n0.001",
        "% made by hand\n -5.0D-01 # left, roughly\n\t+2\n! last\n1d-3\n",
        "```csv\nx\n\u{2212}0.5\n2\n1e\u{2212}3\n```\n",
        "x,y\nm,s\n-0.5,1\n2,5\n0.001,3\n,\n,\n",
        "-0.5,a;b\n2\n0.001,\"c, \"\"d\"\"\"",
        "-0.5, 1\n2, 5\n0.001, 3",
        "-0.5 , 1\n2 , 5\n0.001 , 3",
        "-0.5,\n2,\n0.001,",
        "-0.5,\t1\n2,\t5\n0.001,\t3",
        "\"x\",\"y\"\n\"-0.5\",\"a\"\n\"2\",\"b\"\n\"0.001\",\"c\"",
        "\"-0,5\",a\n2,b\n\"0,001\",c",
        "x;y\n-0,5;1,5\n2;a\n1,0E-3;\n;",
        "sep=;\n-0,5\n2\n0,001",
        "x\ty\n-0,5\t1\n2\t\n0,001\t3",
        "-0.5|a\n2|b\n0.001|c",
        "  -0.5   1.0\n   2     5\n 0.001   3",
        "-0.5 left, near\n2 far\n0.001 at the centre",
        "x\n-0,5\n2\n0,001",
        "Title,,\n-0.5,7,a\n2,7,a\n0.001,7,a",
        "x, 0.1\n-0.5, 7\n2, 7\n0.001, 7",
        "# sorted x\nt u\n-0.5 7\n2 7\n0.001 7",
        "x y\n-0,5 1,5\n2 3\n0,001 2,5",
    ] {
        let found = read_with(text.as_bytes(), None).unwrap_or_else(|it| panic!("{text:?}: {it}"));
        assert_eq!(found.0, POINTS, "{text:?}");
    }
}

#[test]
fn every_encoding_gives_the_same_points() {
    let text = "L\u{e4}nge\r\n-0.5\r\n2\r\n0.001\r\n";
    let mut files = vec![text.chars().map(|ch| ch as u8).collect::<Vec<u8>>()];
    for mark in ["\u{feff}", ""] {
        for order in [u16::to_le_bytes, u16::to_be_bytes] {
            let marked = format!("{mark}{text}");
            files.push(marked.encode_utf16().flat_map(order).collect());
        }
    }
    for bytes in files {
        assert_eq!(read_with(&bytes, None).unwrap().0, POINTS);
    }
}

#[test]
fn a_doubtful_row_is_refused_by_its_line() {
    for (text, line) in [
        ("0.5\n\nfoo\n0.25", 3),
        ("0.5\r\n0.25\r\nTotal", 3),
        ("0.5\n#N/A\n0.25", 2),
        ("0.5\n#DIV/0!\n0.25", 2),
        ("0.5\n\"\"\n0.25", 2),
        ("0.5\n1e999", 2),
        ("0.5\n0.25-\n", 2),
        ("0.5,a\n,b\n0.25,c", 2),
        ("0.5\t1\n\t2\n0.25\t3", 2),
        ("0.5  1\n     2\n0.25 3", 2),
        ("x\nn/a\n0.25", 2),
        ("x\n#VALUE!\n0.25", 2),
        ("x\nabout 0.5\n0.25", 2),
        ("x,y\nlost,1\n0.25,2", 2),
        ("about 0.5\n0.25", 1),
        ("0..5\n0.25", 1),
        ("(0.5)\n0.25", 1),
        (",0.5\n1,0.25", 1),
        (",x\n0,0.5\n1,\n2,0.25", 3),
        ("t x y\n0 0.5 1\n1 2\n2 0.25 3", 3),
        ("t,x\n0,0.5\n1,250,0.25", 3),
        ("name,x\na,NA\nb,0.25", 2),
        ("name,x\nleft,\nright,0.25", 2),
        ("name,x\nleft,(0.5)\nright,0.25", 2),
        ("x\n1,250.5\n2,500.5", 2),
        ("   1.0e-03 *\n\n    0.1000\n    0.2000", 1),
        ("a,0.5\nb,0.25", 1),
        ("3 points\n0.5\n0.25\n0.1", 1),
        ("0,5\n0,25", 1),
        ("0,5 1,5\n0,25 2,5", 1),
        ("0.5\n1,250.5", 2),
        ("0.5\n1 250.5", 2),
        ("x,y\n0,5,a\n0,25,b", 2),
        ("0,5;a\n1.250;b", 2),
        ("0,5;a\n1.250,75;b\n0,3;c", 2),
        ("1.250;0,5\n2.500;0,7", 1),
        ("\"1,250\",a\n3,b", 1),
        ("0.5,\"two\n3,lines\"\n0.25,c", 1),
        ("x\n", 1),
    ] {
        let outcome = read_with(text.as_bytes(), None);
        let error = outcome.expect_err(text).to_string();
        assert!(
            error.contains(&format!("line {line} (")),
            "{text:?}: {error}"
        );
    }
}

#[test]
fn a_header_or_the_option_settles_a_comma() {
    let points = |text: &str, decimal| read_with(text.as_bytes(), decimal).unwrap().0;
    assert_eq!(points("1,5\n2,25", Some(Decimal::Comma)), [1.5, 2.25]);
    assert_eq!(points("1,5\n2,25", Some(Decimal::Point)), [1.0, 2.0]);
    assert_eq!(points("x,y\n1,5\n2,25", None), [1.0, 2.0]);
    assert_eq!(points("1,250\ta", Some(Decimal::Comma)), [1.25]);
    assert_eq!(points("1,250;a", None), [1.25]);
    assert!(read_with(b"0,5\n0,2x", Some(Decimal::Comma)).is_err());
    assert!(read_with(b"1.250;a", Some(Decimal::Comma)).is_err());
}

#[test]
fn whatever_is_skipped_or_assumed_is_said() {
    for (text, note) in [
        ("O.5\n0.25", "line 1 (\"O.5\")"),
        ("t,u\n0.5,0.25", "column 1 is read"),
        ("x\n1 0.5\n2 0.25", "column 2 is read"),
        ("# values of x\n0.1 0.2 0.3", "column 3 is read"),
        (
            "x,y\n0.5,1\n,\n0.25,2",
            "empty cells are skipped, first line 3",
        ),
        ("x\n0.5,0.25,0.125", "go unused"),
        ("x =\n0.5 0.25", "go unused"),
        ("x;y\n0.5;1\n0.25;2;3", "go unused, first on line 3"),
        ("0,-0.75\n1,0.125", "go unused"),
        ("x\n0,5", "decimal marks"),
        ("0.5\nnan", "point 2"),
        ("0.5 0.25 0.125", "go unused"),
    ] {
        let notes = read_with(text.as_bytes(), None).unwrap().1;
        assert!(notes.contains(note), "{text:?}: {notes}");
    }
    assert_eq!(read_with(b"# grid\nx,y\n0.5,1", None).unwrap().1, "");
}

#[test]
fn empty_and_binary_files_are_refused() {
    for (bytes, reason) in [
        (&b"\n# none\n"[..], "empty"),
        (b"PK\x03\x04\0\0\x08", "not text"),
    ] {
        let error = read_with(bytes, None).unwrap_err().to_string();
        assert!(error.contains(reason), "{error}");
    }
}

#[test]
fn a_header_chooses_the_column_without_a_warning() {
    for (text, column) in [
        (",x\n0,-0.5\n1,2\n2,0.001", ""),
        ("\tX\n0\t-0.5\n1\t2\n2\t0.001", ""),
        (
            "\"\",\"X\",\"x\"\n\"1\",1,-0.5\n\"2\",2,2\n\"3\",3,0.001",
            "",
        ),
        ("\"\";\"x\"\n\"1\";-0,5\n\"2\";2\n\"3\";0,001", ""),
        ("\"t\" \"x\"\n\"7\" 1 -0.5\n\"3\" 2 2\n\"3.1\" 3 0.001", ""),
        ("\"x\"\n\"a b\" -0.5\n\"c\" 2\n\"d\" 0.001", ""),
        ("day,x\n1 Jan,-0.5\n2 Jan,2\n3 Jan,0.001", ""),
        ("name,x\nx,-0.5\ny;z,2\nz,0.001", ""),
        ("# t,x\n0.0,-0.5\n1.0,2\n2.0,0.001", ""),
        ("# x y\n-0.5 1\n2 2\n0.001 3", ""),
        ("x,Node\n1,-0.5\n1,2\n1,0.001", "node"),
        ("x,node\n1,-0.5\n1,2\n1,0.001", "2"),
        ("a -0.5 1\nb 2 2\nc 0.001 3", "2"),
    ] {
        let found = read_column(text.as_bytes(), column);
        let found = found.unwrap_or_else(|it| panic!("{text:?}: {it}"));
        assert_eq!(found, (POINTS.into(), vec![]), "{text:?}");
    }
    assert!(read_column(b"x,y\n1,2", "z").is_err());
    assert!(read_column(b"x,y\n1,2", "3").is_err());
}

#[test]
fn an_index_or_row_names_are_skipped() {
    for text in [
        ",t\n0,-0.5\n1,2\n2,0.001",
        ",0,1\n0,-0.5,1\n1,2,1\n2,0.001,1",
        "\t0\n0\t-0.5\n1\t2\n2\t0.001",
        ",0\na,-0.5\nb,2\nc,0.001",
        ",Unnamed: 0,t\n0,0,-0.5\n1,1,2\n2,2,0.001",
        "\"V1\" \"V2\"\n\"1\" -0.5 1\n\"2\" 2 1\n\"3\" 0.001 1",
        "t\n1,-0.5\n2,2\n3,0.001",
        "       x\n0 -0.500\n1  2.000\n2  0.001",
    ] {
        let found = read_with(text.as_bytes(), None).unwrap_or_else(|it| panic!("{text:?}: {it}"));
        assert_eq!(found.0, POINTS, "{text:?}");
    }
}

fn npy(version: u8, dtype: &str, by_columns: &str, shape: &str, data: &[u8]) -> Vec<u8> {
    let header =
        format!("{{'descr': {dtype}, 'fortran_order': {by_columns}, 'shape': {shape}, }}\n");
    let len = (header.len() as u32).to_le_bytes();
    let len = &len[..if version == 1 { 2 } else { 4 }];
    [npy::MAGIC, &[version, 0], len, header.as_bytes(), data].concat()
}

#[test]
fn npy_has_floats_of_any_width_order_and_layout() {
    let values = [
        -0.75,
        1.0,
        0.125,
        65504.0,
        2_f64.powi(-24),
        f64::NEG_INFINITY,
    ];
    let halves = [0xba00, 0x3c00, 0x3000, 0x7bff, 0x0001, 0xfc00];
    for (dtype, data) in [
        ("'<f8'", values.map(f64::to_le_bytes).concat()),
        ("'>f8'", values.map(f64::to_be_bytes).concat()),
        ("'<f4'", values.map(|x| (x as f32).to_le_bytes()).concat()),
        ("'>f4'", values.map(|x| (x as f32).to_be_bytes()).concat()),
        ("'<f2'", halves.map(u16::to_le_bytes).concat()),
        ("'>f2'", halves.map(u16::to_be_bytes).concat()),
    ] {
        for version in 1..=3 {
            let read = |by_columns, shape, column| {
                read_column(&npy(version, dtype, by_columns, shape, &data), column).unwrap()
            };
            assert_eq!(read("False", "(6,)", ""), (values.into(), vec![]));
            assert_eq!(read("False", "(2, 3)", "2").0, [values[1], values[4]]);
            assert_eq!(read("True", "(2, 3)", "2").0, values[2..4]);
            assert!(read("True", "(1, 6)", "").1[0].contains("6 columns"));
        }
    }
}

#[test]
fn a_bad_npy_file_is_refused_with_its_fault() {
    for (dtype, shape, column, reason) in [
        ("'<i8'", "(2,)", "", "dtype"),
        ("'<c8'", "(2,)", "", "dtype"),
        ("[('x', '<f8')]", "(2,)", "", "dtype"),
        ("'<f8'", "(3,)", "", "cut short"),
        ("'<f8'", "(4000000000, 4000000000)", "", "cut short"),
        ("'<f8'", "()", "", "more than one array"),
        ("'<f8'", "(2, 0)", "", "empty"),
        ("'<f8'", "(2, 1, 1)", "", "two axes"),
        ("'<f8'", "(-2,)", "", "damaged"),
        ("'<f8'", "(1, 2)", "3", "from 1 to 2"),
        ("'<f8'", "(1, 2)", "x", "from 1 to 2"),
    ] {
        let error = read_column(&npy(1, dtype, "False", shape, &[0; 16]), column).unwrap_err();
        assert!(error.to_string().contains(reason), "{shape}: {error}");
    }
    let whole = npy(2, "'<f8'", "False", "(2,)", &[0; 16]);
    assert!((0..whole.len()).all(|len| read_column(&whole[..len], "").is_err()));
}
