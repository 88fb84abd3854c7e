//! Digests that are the same on every machine and in every release.

use xxhash_rust::xxh3::Xxh3;

/// Sixteen hexadecimal digits.
pub fn digest(text: &str) -> String {
    digest_of_parts([text])
}

/// The digest of the parts joined, without joining them.
pub fn digest_of_parts(parts: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let mut hasher = Xxh3::new();
    for part in parts {
        hasher.update(part.as_ref().as_bytes());
    }
    format!("{:016x}", hasher.digest())
}
