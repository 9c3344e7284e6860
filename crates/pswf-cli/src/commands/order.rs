//! `pswf order`.

use anyhow::Result;
use pswf_quad::Orders;

use crate::figure::Figure;
use crate::output::Output;
use crate::report::{Fact, Report};
use crate::table::{Rows, Table};
use crate::values::real;

const COLUMNS: &str = "\
Columns, for the error of the paper's rule on each psi_m with m < n:
  n1  the least n with |lambda_n| below the tolerance; conjectured to suffice, but see any warning
  n2  the least n whose proven bound is below it
  n3  a proven closed form
  n4  a simpler proven closed form
An order is NaN where its theorem does not apply.
To integrate a bandlimited function, `pswf rule --bandlimit` chooses n by itself.";

#[derive(clap::Args)]
#[command(after_help = COLUMNS)]
pub struct Args {
    /// The parameter c of psi_n, from 0 to 1e12
    #[arg(long, value_parser = real, allow_hyphen_values = true)]
    c: f64,

    /// The tolerance, above 0
    #[arg(long, value_name = "E", value_parser = real, allow_hyphen_values = true)]
    tol: f64,

    #[command(flatten)]
    pub output: Output,
}

impl Args {
    pub fn table(&self) -> Result<Table> {
        let orders = Orders::new(self.c, self.tol)?;
        let row = [Some(orders.n1), orders.n2, orders.n3, orders.n4]
            .map(|order| order.map_or(f64::NAN, |n| n as f64));
        let facts = vec![("c", Fact::Exact(self.c)), ("tol", Fact::Exact(self.tol))];
        let mut report = Report::new("order", facts);
        if orders.n1_may_fail {
            let warning = "n1 may not suffice: the conjecture behind it fails for a c this large \
                           and an n this near 2c/pi; n2 is proven";
            report.warnings.push(warning.into());
        }
        let (columns, rows) = (["n1", "n2", "n3", "n4"], Rows::each(0..1, move |_| Ok(row)));
        Ok(Table::new(&columns, rows, report, Figure::default()))
    }
}
