//! Digests that are the same on every machine and in every release.

/// Sixteen hexadecimal digits.
pub fn digest(text: &str) -> String {
    format!("{:016x}", xxhash_rust::xxh3::xxh3_64(text.as_bytes()))
}
