#![allow(dead_code, unused_imports)]
mod compare;
mod digest;
mod files;
mod grade;
mod parallel;
mod problem;
mod program;
mod pvz;
mod sandbox;
mod suite;
#[cfg(test)]
mod testing;
mod text;
mod units;
fn main() {}
