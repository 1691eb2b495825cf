//! Tells the build scripts of dependent crates where this crate's Scheme libraries are.

fn main() -> Result<(), std::io::Error> {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::metadata=folder={}", std::env::current_dir()?.display());
    Ok(())
}
