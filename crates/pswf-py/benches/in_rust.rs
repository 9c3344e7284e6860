//! The side of `beside_scipy.py` that runs in Rust. For each line that it reads, `many` or `one`,
//! it prints the seconds that such a call takes, so that the two languages can take turns. For
//! `node` it prints one GL, the time of a node of a large Gauss-Legendre rule.

use std::hint::black_box;
use std::io::stdin;
use std::time::Instant;

use gauss_quad::GaussLegendre;
use pswf_quad::Prolate;

/// The points of one `eval_many`, and the calls of `eval` that are timed together.
const POINTS: usize = 1_000_000;
const CALLS: usize = 100_000;
/// The nodes of the rule that defines a GL.
const NODES: usize = 100_000;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    // `cargo bench` alone has nothing to ask, and must not wait for input.
    if !std::env::args().any(|argument| argument == "serve") {
        return Ok(());
    }
    let psi = Prolate::new(11.0, 0)?;
    let step = 2.0 / (POINTS - 1) as f64;
    let x: Vec<f64> = (0..POINTS).map(|i| i as f64 * step - 1.0).collect();
    let mut out = vec![0.0; POINTS];
    for line in stdin().lines() {
        let (line, start) = (line?, Instant::now());
        let calls = match line.as_str() {
            "many" => {
                psi.eval_many(black_box(&x), black_box(&mut out));
                1
            }
            "node" => {
                black_box(GaussLegendre::new(black_box(NODES.try_into()?)));
                NODES
            }
            _ => {
                for _ in 0..CALLS {
                    black_box(psi.eval(black_box(0.3)));
                }
                CALLS
            }
        };
        println!("{}", start.elapsed().as_secs_f64() / calls as f64);
    }
    Ok(())
}
