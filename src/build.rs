//! `judge init` embeds these folders, and Cargo would not notice a file added to one.

fn main() {
    for folder in ["cases", "solutions", "src/author/starter"] {
        println!("cargo::rerun-if-changed={folder}");
    }
}
