//! The notations that zweig reads.
