//! The factor that takes psi_n to each normalisation.

use std::sync::Arc;

use pswf_special::Error;
use pswf_special::internal::{Scaled, central_binomial, out_of_range};

use super::Prolate;
use super::normalization::Normalization;

impl Prolate {
    /// The same function in another scaling, which all its values and derivatives then have.
    ///
    /// # Errors
    ///
    /// The scaling does not exist for this c and n: see [`Normalization`]. Or the system has no room.
    pub fn normalized(&self, normalization: Normalization) -> Result<Self, Error> {
        Ok(Self {
            shared: Arc::clone(&self.shared),
            normalization,
            end_value: Some(self.end_value_in(normalization)?),
        })
    }

    /// The value at t = 1 in a normalisation.
    fn end_value_in(&self, normalization: Normalization) -> Result<Scaled, Error> {
        let (n, spectrum) = (self.n(), self.spectrum());
        if normalization == Normalization::Peak && n % 2 == 1 {
            let valid = "even for the peak normalisation, since psi(0) = 0 for odd n";
            return Err(out_of_range("n", n, valid));
        }
        let needs_lambda = [Normalization::Slepian, Normalization::Radial].contains(&normalization);
        if needs_lambda && self.c() == 0.0 {
            let valid = format!("above 0 for the {normalization} normalisation");
            return Err(out_of_range("c", 0, valid));
        }
        self.check_room()?;
        Ok(match normalization {
            Normalization::Unit => self.unit_scale(),
            Normalization::Flammer => {
                let slope = if n % 2 == 0 { 1.0 } else { n as f64 };
                Scaled::from(slope * central_binomial(n / 2)) / self.centre().abs()
            }
            Normalization::MeixnerSchafke => self.unit_scale() / (n as f64 + 0.5).sqrt(),
            Normalization::Slepian => self.unit_scale() * spectrum.mu().sqrt(),
            Normalization::Peak => Scaled::from(1.0) / self.centre(),
            Normalization::Radial => spectrum.lambda_abs() * 0.5,
        })
    }
}
