//! The `judge` binary, driven as its users drive it.

mod authoring;
mod browser;
mod cleanup;
mod containment;
mod gates;
mod languages;
mod reports;
mod scoring;
mod solve;
mod support;
mod usage;
mod verdicts;
mod watch;
