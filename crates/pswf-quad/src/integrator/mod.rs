//! Integration with no band limit given.
