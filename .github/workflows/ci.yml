name: CI

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

defaults:
  run:
    shell: bash

jobs:
  checks:
    name: Every check
    runs-on: ubuntu-24.04
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - uses: mamba-org/setup-micromamba@v3
        with:
          init-shell: none
      - run: rustup default 1.95 && rustup component add clippy rustfmt
      - run: .ci/run
      - uses: actions/upload-artifact@v7
        with:
          name: site
          path: target/site
      # The checks above ran on the package that was installed from this.
      - uses: actions/upload-artifact@v7
        with:
          name: sdist
          path: target/sdist/*.tar.gz
          if-no-files-found: error

  wheels:
    name: Tests and a wheel on ${{ matrix.os }}
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-24.04, ubuntu-24.04-arm, macos-15, macos-15-intel, windows-2025]
    steps:
      # The tests compare stored files byte for byte.
      - run: git config --global core.autocrlf false
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.12"
      - run: rustup default stable

      # One wheel serves every Python from 3.10 on. That for Linux is built on an old C library.
      - uses: PyO3/maturin-action@v1
        with:
          args: --release --locked --manifest-path crates/pswf-py/Cargo.toml --out dist --target-dir target-wheel
          manylinux: "2014"
      - uses: actions/upload-artifact@v7
        with:
          name: wheel-${{ matrix.os }}
          path: dist/*.whl
          if-no-files-found: error

      # pswf-verify, and so xtask, does not build with MSVC. The job above tests them.
      - name: Test the library and the command
        run: cargo test --locked --workspace --exclude pswf-verify --exclude xtask --exclude pswf-py --all-features
      - name: Test the wheel
        run: |
          python -m pip install --requirement crates/pswf-py/tests/requirements.txt dist/*.whl
          python -m pytest -q crates/pswf-py
