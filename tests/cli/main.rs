//! The `judge` binary, driven as its users drive it.

mod support;
