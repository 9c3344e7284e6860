//! The work of `values.c`, from Rust.

use std::hint::black_box;
use std::time::Instant;

use pswf_quad::{Error, Prolate};

const POINTS: usize = 100_000;
const TURNS: usize = 40;

fn main() -> Result<(), Error> {
    let point = |i| (i * 7919 % POINTS) as f64 / POINTS as f64;
    let x: Vec<f64> = (0..POINTS).map(point).collect();
    let mut values = vec![0.0; POINTS];
    for n in [0, 20] {
        let psi = Prolate::new(11.0, n)?;
        for len in [10, 1000, POINTS] {
            let turn = |_| {
                let start = Instant::now();
                for (x, values) in x.chunks(len).zip(values.chunks_mut(len)) {
                    psi.eval_many(black_box(x), black_box(values));
                }
                start.elapsed().as_secs_f64()
            };
            let least = (0..TURNS).map(turn).fold(1.0, f64::min);
            println!("Rust n={n},len={len} {}", 1e9 * least / POINTS as f64);
        }
    }
    Ok(())
}
