//! `libpswf`: the calls of `pswf-quad` that compiled codes need, for C.
//!
//! It only passes things on. cbindgen writes `include/pswf.h` from this source, so the doc comments
//! of public items speak to a C programmer. The header opens with the rules for every pointer, which
//! are in `cbindgen.toml`. Those rules are the safety contract of each function here.
//!
//! A pointer to one thing is taken as an `Option` of a reference or a `Box`, which has the same ABI.
//! So only arrays and callbacks need `unsafe`.

#![expect(unsafe_code, reason = "C passes bare pointers, and links by name")]
#![expect(non_camel_case_types, reason = "the types have their names in C")]

// The header has its declarations in the order of these modules.
mod status;

mod prolate;

mod rule;

mod integrate;

mod spheroidal;

mod taper;

mod arguments;
