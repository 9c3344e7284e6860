//! Times, as ratios to the peer.

fn main() {}
