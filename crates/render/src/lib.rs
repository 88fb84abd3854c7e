//! The output formats of zweig.
