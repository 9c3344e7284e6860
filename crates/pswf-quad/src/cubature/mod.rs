//! Rules on regions, and with a weight.
