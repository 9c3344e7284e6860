//! Under a limit on memory, calls that keep tables give an error instead of aborting.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::f64::consts::FRAC_2_PI;

use pswf_quad::{Basis, Complex64, Error, Normalization, Prolate, Quadrature};

/// The system's allocator, with a count of the bytes that each thread holds, and a limit on them.
struct Counting;

thread_local! {
    static HELD: Cell<isize> = const { Cell::new(0) };
    static PEAK: Cell<isize> = const { Cell::new(0) };
    static LIMIT: Cell<isize> = const { Cell::new(isize::MAX) };
    /// The last block, and the peak before it. A check for room is freed at once, and does not count.
    static LAST: Cell<(usize, isize)> = const { Cell::new((0, 0)) };
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

// SAFETY: every block comes from `System` and goes back to it with the same layout.
#[expect(unsafe_code, reason = "an allocator has no safe interface")]
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let held = HELD.get().saturating_add_unsigned(layout.size());
        if held > LIMIT.get() {
            return std::ptr::null_mut();
        }
        // SAFETY: the caller's promises are those that `System` needs.
        let block = unsafe { System.alloc(layout) };
        HELD.set(held);
        LAST.set((block.addr(), PEAK.replace(PEAK.get().max(held))));
        block
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        if LAST.get().0 == block.addr() && layout.size() >= SPARE {
            PEAK.set(LAST.get().1);
        }
        HELD.set(HELD.get().saturating_sub_unsigned(layout.size()));
        // SAFETY: as above.
        unsafe { System.dealloc(block, layout) }
    }
}

/// What every check for room asks for beyond the tables.
const SPARE: usize = 1 << 20;

/// Runs `work` with room for this many more `bytes`.
fn within<T>(bytes: usize, work: impl FnOnce() -> T) -> T {
    let before = LIMIT.replace(HELD.get().saturating_add_unsigned(bytes));
    let result = work();
    LIMIT.set(before);
    result
}

/// The bytes that `work` keeps, and the most that it holds at once.
fn measured(work: impl FnOnce()) -> (f64, f64) {
    let before = HELD.get();
    PEAK.set(before);
    work();
    ((HELD.get() - before) as f64, (PEAK.get() - before) as f64)
}

/// The bytes that a `check` for room asks for, without those to spare.
fn asked<T>(check: impl FnOnce() -> Result<T, Error>) -> f64 {
    match within(SPARE, check) {
        Err(Error::OutOfMemory(bytes)) => (bytes - SPARE) as f64,
        _ => panic!("the check passed"),
    }
}

/// Orders from every regime at `c`.
fn orders(c: f64) -> impl Iterator<Item = usize> {
    let scaled = [0.01, 0.3, 0.6, FRAC_2_PI, 0.64, 1.0, 9.0].map(|share| (share * c) as usize);
    [
        0,
        1,
        30,
        37,
        45,
        55,
        63,
        75,
        127,
        128,
        1000,
        9999,
        4_000_000_000,
    ]
    .into_iter()
    .chain(scaled)
}

/// Builds every table that a function has.
fn use_fully(psi: &Prolate, xs: &[f64], out: &mut [Vec<f64>; 2]) {
    let [values, slopes] = out;
    psi.eval_many_with_derivative(xs, values, slopes);
    for x in [1.01, 3.0, 999.0] {
        psi.eval(x);
    }
    let far = 0.99e8 * (psi.chi().max(1.0).sqrt() / psi.c()).max(1.0);
    for x in [0.9 * far.min(1e12), 1e13, far.min(f64::MAX)] {
        psi.eval_complex(Complex64::new(x, 1e-3));
    }
    psi.fill_roots(0, &mut [], &mut []).unwrap();
    let _ = (
        psi.integral(-1.0, 0.9),
        psi.leakage(),
        psi.roots_outside().next(),
    );
    let _ = (psi.transform(0.1), psi.transform(1e3));
}

/// With `--nocapture` it prints the sizes that the constants in `room.rs` must cover.
#[test]
fn tables_take_no_more_than_the_room_that_is_asked_for() {
    let xs: Vec<f64> = (0..9000).map(|i| f64::from(i * i).sin()).collect();
    let mut out = [xs.clone(), xs.clone()];
    let mut misses = Vec::new();
    println!(
        "c, then in kB: the table of [-1, 1], least and most, and its room; all tables, and their room"
    );
    for c in [
        0.0, 1e-300, 1e-17, 1e-3, 1.0, 10.0, 100.0, 1e3, 1e4, 1e6, 1e9, 1e12,
    ] {
        let room = asked(|| Basis::new(c, Basis::MAX_LEN)) / Basis::MAX_LEN as f64;
        let (mut least, mut most, mut all, mut all_room) = (f64::MAX, 0.0_f64, 0.0_f64, 0.0_f64);
        for n in orders(c) {
            let mut kept = None;
            let (inside, _) = measured(|| {
                kept.insert(Prolate::new(c, n).unwrap())
                    .eval_many(&xs, &mut out[0])
            });
            let psi = Prolate::new(c, n).unwrap();
            let (peak, limit) = (
                measured(|| use_fully(&psi, &xs, &mut out)).1,
                asked(|| psi.check_room()),
            );
            if !(inside <= room && peak <= limit) {
                misses.push((c, n));
            }
            (least, most) = (least.min(inside), most.max(inside));
            (all, all_room) = (all.max(peak), all_room.max(limit));
        }
        let sizes = [least, most, room, all, all_room].map(|bytes| (bytes / 1e3).ceil());
        println!("{c:e} {sizes:?}");
    }
    assert_eq!(misses, []);
}

#[test]
fn a_function_is_refused_where_there_is_no_room() {
    let refused = |result: Result<(), Error>| matches!(result, Err(Error::OutOfMemory(_)));
    let (psi, basis) = (Prolate::new(30.0, 5).unwrap(), Basis::new(30.0, 9).unwrap());
    let (xs, mut out) = ([0.5; 400], vec![0.0; 3600]);
    let all = within(100, || {
        [
            refused(Prolate::new(1e3, 5).map(drop)),
            refused(psi.check_room()),
            refused(psi.check_room_at(0.5)),
            refused(psi.normalized(Normalization::Flammer).map(drop)),
            refused(psi.try_roots().map(drop)),
            refused(psi.fill_roots(0, &mut [0.0], &mut [0.0])),
            refused(psi.legendre_coefficients().map(drop)),
            refused(basis.eval_many(&xs, &mut out)),
            refused(basis.eval_many(&[2.0], &mut out[..9])),
            refused(basis.sum(&[1.0; 9], 0.5).map(drop)),
        ]
    });
    assert_eq!(all, [true; 10]);
}

#[test]
fn a_table_that_is_built_needs_no_more_room() {
    let xs: Vec<f64> = (0..400).map(|i| f64::from(i * i).sin()).collect();
    for (c, n) in [(11.0, 0), (30.0, 5), (1e4, 3001)] {
        let (psi, mut out) = (Prolate::new(c, n).unwrap(), xs.clone());
        let _ = (psi.eval(0.5), psi.eval(2.0));
        let checks = within(0, || {
            psi.eval_many(&xs, &mut out);
            [-0.99, 1.5, 2.5].map(|x| psi.check_room_at(x).is_ok())
        });
        assert_eq!(checks, [true, true, false]);
        assert!(xs.iter().zip(out).all(|(&x, value)| psi.eval(x) == value));
    }
}

#[test]
fn many_tables_are_refused_where_there_is_no_room() {
    let small = Basis::new(10.0, 20).unwrap();
    let (errors, fits) = within(40_000_000, || {
        let errors = [
            Quadrature::gaussian(9000.0, 3000).err(),
            Quadrature::interpolatory(1e6, 3000).err(),
            Basis::new(1000.0, 10_000).err(),
            within(SPARE, || small.expand(f64::cos, 1e-9).err()),
        ];
        (errors, Quadrature::gaussian(100.0, 44))
    });
    for error in errors {
        assert!(matches!(error, Some(Error::OutOfMemory(_))), "{error:?}");
    }
    assert_eq!(fits.unwrap().len(), 44);
}
