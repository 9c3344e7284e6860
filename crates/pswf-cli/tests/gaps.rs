//! `pswf dpss --present`.

mod common;

use std::process::Command;

use common::{parse_csv, pswf, refusal, rows, stderr, succeed};
use pswf_quad::windows::dpss_with_gaps;
use tempfile::NamedTempFile;

const MASK: [bool; 8] = [false, true, true, false, true, true, true, true];

fn with_mask(bytes: &[u8], arguments: &str) -> (Command, NamedTempFile) {
    let file = NamedTempFile::new().unwrap();
    std::fs::write(&file, bytes).unwrap();
    let mut command = pswf(&format!("dpss {arguments} --present"));
    command.arg(file.path());
    (command, file)
}

fn text(head: &str, row: impl Fn(usize, usize) -> String) -> Vec<u8> {
    let rows = (0..MASK.len()).map(|t| row(t, usize::from(MASK[t])));
    format!("{head}{}", rows.collect::<String>()).into()
}

fn npy(dtype: &str, size: usize) -> Vec<u8> {
    let header = format!("{{'descr': '{dtype}', 'fortran_order': False, 'shape': (8,), }}\n");
    let items = MASK.map(|it| u64::from(it).to_le_bytes()[..size].to_vec());
    let start = [b"\x93NUMPY\x01\x00", &[header.len() as u8, 0][..]].concat();
    [start, header.into(), items.concat()].concat()
}

#[test]
fn every_form_of_a_mask_gives_the_librarys_tapers() {
    let tapers = dpss_with_gaps(&MASK, 1.5, 3).unwrap();
    let tapers: Vec<&[f64]> = tapers.iter().collect();
    let expected: Vec<_> = (0..8).map(|t| vec![tapers[1][t], tapers[2][t]]).collect();
    let (python, excel) = (["False", "True"], ["FALSE", "TRUE"]);
    for bytes in [
        text("", |_, is| format!("{is}\n")),
        text("", |_, is| format!("{is}.000e+00\r\n")),
        text("", |_, is| format!("{}\n", python[is])),
        text("0\n", |_, is| format!("{}\n", python[is])),
        text(",0\n", |t, is| format!("{t},{}\n", python[is])),
        text("time;Present\n", |t, is| format!("{t},5;{}\n", excel[is])),
        npy("|b1", 1),
        npy("<i8", 8),
    ] {
        let (mut command, _file) = with_mask(&bytes, "--nw 1.5 --k 1-2");
        let found = parse_csv(&succeed(&mut command).stdout);
        assert_eq!(found, ("taper1,taper2".into(), expected.clone()));
    }
}

#[test]
fn no_gap_gives_the_plain_tapers_and_many_give_a_warning() {
    let (mut command, _file) = with_mask("1\n".repeat(8).as_bytes(), "--nw 1.5 --k 0-7");
    let found = parse_csv(&succeed(&mut command).stdout).1;
    assert_eq!(found, rows("dpss --len 8 --nw 1.5 --k 0-7"));
    let (mut command, _file) = with_mask("1\n0\n".repeat(50).as_bytes(), "--nw 4 -q");
    assert!(stderr(&succeed(&mut command)).contains("taper 0 with only 0.500"));
}

#[test]
fn a_bad_mask_is_refused() {
    for (mask, arguments, message) in [
        ("0\n1\n2\n", "--nw 1", "entry 3 must be 1 or true"),
        ("1\nnan\n1\n", "--nw 1", "entry 2 must be 1 or true"),
        ("1\nmaybe\n1\n", "--nw 1", "line 2"),
        ("", "--nw 1", "empty"),
        ("0\n0\n0\n", "--nw 1", "samples present = 0"),
        ("1\n0\n1\n", "--nw 1 --k 2", "the 2 samples present"),
        ("1\n0\n1\n", "--nw 1 --len 4", "3 entries"),
        ("1 0 1 1\n", "--nw 1", "a record of length 1"),
    ] {
        let (mut command, _file) = with_mask(mask.as_bytes(), arguments);
        let text = refusal(&mut command);
        assert!(text.contains(message), "{text}");
    }
}
