//! An LFG/FUG chart parser.
