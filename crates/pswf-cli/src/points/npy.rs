//! NumPy's .npy format, versions 1 to 3: a Python dictionary that describes an array, and then its
//! bytes.

use anyhow::{Context, Result, bail, ensure};

use crate::values::Column;

/// What every such file starts with.
pub const MAGIC: &[u8] = b"\x93NUMPY";

/// One column of a vector or matrix of floats, from the `bytes` that follow [`MAGIC`]. A mask may
/// also hold booleans or integers.
pub fn read(
    bytes: &[u8],
    is_mask: bool,
    column: Option<&Column>,
    notes: &mut Vec<String>,
) -> Result<Vec<f64>> {
    let array = Array::parse(bytes).context("its .npy header is damaged or cut short")?;
    let (size, decode): (usize, fn(u64) -> f64) = match array.dtype {
        "<f2" | ">f2" => (2, from_half),
        "<f4" | ">f4" => (4, |bits| f32::from_bits(bits as u32).into()),
        "<f8" | ">f8" => (8, f64::from_bits),
        "|b1" | "|i1" | "|u1" if is_mask => (1, |bits| bits as f64),
        "<i2" | ">i2" | "<u2" | ">u2" if is_mask => (2, |bits| bits as f64),
        "<i4" | ">i4" | "<u4" | ">u4" if is_mask => (4, |bits| bits as f64),
        "<i8" | ">i8" | "<u8" | ">u8" if is_mask => (8, |bits| bits as f64),
        other => bail!(
            "its dtype is {other:?}, and must be float16, float32 or float64: save \
             x.astype(float) instead"
        ),
    };
    let (rows, columns) = match array.shape[..] {
        [] => (1, 1),
        [rows] => (rows, 1),
        [rows, columns] => (rows, columns),
        _ => bail!(
            "its shape is {:?}, and must have one or two axes",
            array.shape
        ),
    };
    let needed = rows.saturating_mul(columns).saturating_mul(size);
    let found = array.data.len();
    ensure!(needed > 0, "its array is empty");
    ensure!(
        found == needed,
        "it has {found} bytes of data, and its shape needs {needed}: it is {}",
        if found < needed {
            "cut short"
        } else {
            "more than one array"
        }
    );
    let column = match column {
        Some(&Column::Index(index)) if index < columns => index,
        Some(_) => bail!("--column must be a number from 1 to {columns} for this array"),
        None if columns == 1 => 0,
        None => {
            notes.push(format!(
                "only the first of its {columns} columns is read: choose one with --column, or \
                 save x.ravel()"
            ));
            0
        }
    };

    let (start, step) = match array.is_by_columns {
        true => (column * rows, 1),
        false => (column, columns),
    };
    let push = |bits: u64, &byte: &u8| bits << 8 | u64::from(byte);
    let value = |item: &[u8]| match array.dtype.starts_with('>') {
        true => decode(item.iter().fold(0, push)),
        false => decode(item.iter().rfold(0, push)),
    };
    let mut points = Vec::new();
    points
        .try_reserve_exact(rows)
        .context("there are too many")?;
    let items = array.data.chunks_exact(size).skip(start).step_by(step);
    points.extend(items.take(rows).map(value));
    Ok(points)
}

struct Array<'a> {
    dtype: &'a str,
    is_by_columns: bool,
    shape: Vec<usize>,
    data: &'a [u8],
}

impl<'a> Array<'a> {
    fn parse(bytes: &'a [u8]) -> Option<Self> {
        let (len, rest) = match *bytes {
            [1, _, a, b, ref rest @ ..] => (u32::from_le_bytes([a, b, 0, 0]), rest),
            [2 | 3, _, a, b, c, d, ref rest @ ..] => (u32::from_le_bytes([a, b, c, d]), rest),
            _ => return None,
        };
        let (header, data) = rest.split_at_checked(len as usize)?;
        let header = str::from_utf8(header).ok()?;
        let after = |key: &str| Some(header.split_once(key)?.1.split_once(':')?.1.trim_start());
        let dtype = match after("descr")? {
            fields if fields.starts_with('[') => "structured",
            quoted => quoted.split(['\'', '"']).nth(1)?,
        };
        let is_by_columns = match after("fortran_order")?.split([',', ' ', '}']).next()? {
            "True" => true,
            "False" => false,
            _ => return None,
        };
        let axes = after("shape")?.strip_prefix('(')?.split_once(')')?.0;
        // Python 2 wrote an L after a long integer.
        let axes = axes.split([',', ' ', 'L']).filter(|it| !it.is_empty());
        let shape = axes.map(|it| it.parse().ok()).collect::<Option<_>>()?;
        Some(Self {
            dtype,
            is_by_columns,
            shape,
            data,
        })
    }
}

/// A float16 has a sign, five bits of exponent with a bias of 15, and ten bits of fraction.
fn from_half(bits: u64) -> f64 {
    let (exponent, fraction) = (bits >> 10 & 0x1f, bits & 0x3ff);
    let in_least_steps = match (exponent, fraction) {
        (0, _) => fraction as f64,
        (0x1f, 0) => f64::INFINITY,
        (0x1f, _) => f64::NAN,
        _ => ((0x400 | fraction) << (exponent - 1)) as f64,
    };
    let sign = if bits >> 15 == 0 { 1.0 } else { -1.0 };
    sign * in_least_steps / f64::from(1 << 24)
}
