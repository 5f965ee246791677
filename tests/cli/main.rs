//! The `judge` binary, driven as its users drive it.

mod support;
mod authoring;
mod browser;
mod cleanup;
mod containment;
mod gates;
mod languages;
mod reports;
mod scoring;
mod solve;
mod usage;
mod verdicts;
mod watch;
