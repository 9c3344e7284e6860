//! Bad input gets a message with the value and what is valid, and no output.

mod common;

use common::{pswf, refusal};

#[test]
fn each_refusal_names_the_value_and_what_is_valid() {
    for (line, value, valid) in [
        ("rule --c nan --n 5", "NaN", "0 to 1e12"),
        ("rule --c -1 --n 5", "-1", "0 to 1e12"),
        ("rule --c 1e999 --n 5", "1e999", "at most"),
        ("rule --c ten --n 5", "ten", "a number"),
        ("rule --c 10 --n 0", "'0'", "1 to 1e13"),
        ("rule --c 10 --n 2.5", "2.5", "whole number"),
        ("rule --c 1 --n 1e12", "1000000000000", "at most"),
        ("rule --c 10 --n 20 --rows 15-30", "15-30", "1 to n = 20"),
        ("rule --c 10 --n 20 --rows 0-3", "0-3", "from 1"),
        ("rule --c 10 --n 20 --rows 9-3", "9-3", "3-9"),
        ("rule --c 10 --n 20 --tol 1e-3", "--tol", "cannot be used"),
        (
            "rule --c 10 --n 1e5 --kind gaussian",
            "100000",
            "--kind prolate",
        ),
        (
            "rule --c 10 --n 1e5 --kind interpolatory",
            "100000",
            "--kind prolate",
        ),
        (
            "rule --c 10 --n 9 --kind gaussian --method paper",
            "paper",
            "auto",
        ),
        (
            "rule --bandlimit 1e6 --kind gaussian",
            "1e6",
            "--kind prolate",
        ),
        (
            "rule --bandlimit 10 --kind interpolatory",
            "interpolatory",
            "gaussian",
        ),
        ("rule --bandlimit 10 --method paper", "paper", "auto"),
        ("rule --bandlimit 10 --n 5", "--n", "cannot be used"),
        ("rule --bandlimit 10 --tol -1e-3", "-0.001", "above 0"),
        ("rule --bandlimit 10 --interval 2,1", "2,1", "A < B"),
        ("rule --bandlimit 10 --plot rule.png", "rule.png", ".svg"),
        (
            "rule --bandlimit 10 --plot -",
            "standard output",
            "different",
        ),
        (
            "eigen --c 1 --n 0-18446744073709551615",
            "18446744073709551615",
            "0 to 1e13",
        ),
        ("eigen --c 1 --n -3", "-3", "0 to 1e13"),
        (
            "eigen --c 1 --n 0-1e9 --method paper",
            "1000000000",
            "0 to 2e7",
        ),
        ("eigen --leakage 0.1 --n 0-3", "0-3", "single"),
        ("eigen --leakage 1 --n 0", "leakage = 1", "below 1"),
        ("eigen --end-value 0.1 --n 0-3", "0-3", "single"),
        ("eigen --end-value 1 --n 0", "value = 1", "0.707"),
        ("dpss --len 1e9 --nw 4", "1000000000", "1 to 1e8"),
        ("dpss --len 0 --nw 4", "'0'", "1 to 1e8"),
        ("eigen --c 1 --m -1 --n 0", "'-1'", "0 to 1e6"),
        ("dpss --len 8 --nw 4", "nw = 4", "below len / 2"),
        ("dpss --len 8 --nw 2 --k 0-1e9", "1000000000", "below len"),
        ("dpss --len 1e8 --nw 4 --k 0-6", "0-6", "at most 2 "),
        ("eval --c 1 --n 1 --at 0 --integral-from 2", "2", "-1 to 1"),
        ("eval --c 1 --n 1 --points - --column 0", "'0'", "from 1"),
        ("order --c 100 --tol 0", "tol = 0", "above 0"),
        ("eval --c 1 --n 1 --grid 0,1,1e18", "1e18", "1 to 1e13"),
        ("eval --c 1 --n 1 --grid 0,inf,3", "inf", "finite"),
        ("eval --c 1 --n 1 --grid 0,1", "0,1", "A,B,COUNT"),
        ("eval --c 1 --n 1 --at 1,,2", "''", "a number"),
        ("eval --c 1 --n 1 --at 0 --norm peak", "n = 1", "even"),
        ("eval --c 1 --n 1 --at 0 --norm max", "max", "slepian"),
        (
            "eval --c 1 --n 1 --points no-such-file",
            "no-such-file",
            "cannot read",
        ),
        ("roots --c 0 --n 3 --outside 1", "c = 0", "above 0"),
        ("roots --c 1 --n 3 --outside 1e18", "1e18", "0 to 1e13"),
    ] {
        let message = refusal(&mut pswf(line));
        assert!(
            message.contains(value) && message.contains(valid),
            "{line}: {message}"
        );
    }
}
