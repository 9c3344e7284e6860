//! Every fitted constant of the error model. `cargo xtask error-model` prints each beside the value
//! that measured errors demand of it.

/// Declares each constant once: as a field, with its value in use, and under its name.
macro_rules! fitted {
    ($($(#[doc = $doc:literal])+ $name:ident = $value:literal,)+) => {
        /// The error model, as its fitted constants.
        #[derive(Clone, Copy, Debug)]
        pub struct Model {
            $($(#[doc = $doc])+ pub(super) $name: f64,)+
        }

        impl Model {
            /// The constants in use.
            pub const FITTED: Self = Self { $($name: $value,)+ };

            /// The name of each constant, and its value to read or change.
            pub fn constants(&mut self) -> Vec<(&'static str, &mut f64)> {
                vec![$((stringify!($name), &mut self.$name),)+]
            }
        }
    };
}

fitted! {
    /// Covers the misfit of the peaks of a rule's error, and the error of the estimate of lambda.
    margin = 1.06,
    /// For small delta the peak at w = 2c is lambda^2 c times this.
    alias_plunge = 0.9,

    /// The first peak of the paper's rule, for odd n, is this times lambda (delta / c + shift)^(-1/3).
    odd_height = 1.3,
    /// That shift.
    odd_shift = 1.7,
    /// For even n it is this times lambda (delta / c + shift)^(-2/3).
    even_height = 1.85,
    /// That shift.
    even_shift = 4.0,
    /// Divides the first-order term of the decay on the flank of that peak. Its series has 12.
    flank_divisor = 13.0,
    /// The flank is higher than its decay alone by this power of sqrt(delta / 3) / c, for odd n.
    odd_flank_power = 0.7,
    /// The same for even n.
    even_flank_power = 1.4,

    /// Added to delta in the peak of the Christoffel rule, for n = 1.
    christoffel_low_order = 0.09,
    /// Its first side lobe over that peak. It is 0.1323 for large n.
    christoffel_side_lobe = 0.14,

    /// The Gaussian rule's error on psi_{2n}, which rises to sqrt(pi) as n / c grows.
    missed_moment = 1.8,

    /// Rounding in a rule at frequency 0: a few units in the last place of the sum of the weights.
    rounding_of_weights = 2.5e-15,
    /// Rounding the nodes adds a random error of 1e-16 sqrt(w). Its largest value over a band is this
    /// many times sqrt(band).
    rounding_of_nodes = 5e-16,
    /// The tone of the central nodes is commonly this many times turn^(4/3).
    common_tone = 0.2,
    /// At its loudest it is this many times.
    central_tone = 0.45,
    /// The tone of the other nodes is at most this many times turn^(3/2). The measurements see one
    /// harmonic, and all of them together can be 4.3 times as loud.
    outer_tone = 0.1,

    /// Covers the misfit of an interpolator's truncation error.
    interpolation_margin = 1.05,
    /// Added to delta / 2 in that error, for n = 1 and 2.
    interpolation_low_order = 0.6,
    /// Multiplies c in it, for the first orders above 2c / pi.
    interpolation_plunge = 1.15,
    /// Rounding in an interpolant at frequency 0: that of the samples, and of the sums.
    rounding_of_samples = 2e-15,
    /// Rounding x, or w x, shifts the phase of a sample by up to 1e-16 w |x|. At the ends, where the
    /// cardinal functions are largest, the shifts add up to this many times w |x|.
    rounding_of_phases = 8e-16,
    /// An interpolator's tone is this many times sqrt(band) times that of a rule.
    interpolation_tone = 0.4,
    /// Nodes that no tolerance needs only add rounding errors: this share more for each factor of e
    /// in n.
    surplus_growth = 0.2,
}
