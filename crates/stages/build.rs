//! Gives the build an identity, a digest of its sources, so that a cache never mixes two builds.

use std::path::{Path, PathBuf};
use std::{fs, io};

fn absorb(path: &Path, hasher: &mut blake3::Hasher) -> io::Result<()> {
    if path.is_dir() {
        let mut entries =
            fs::read_dir(path)?.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>()?;
        entries.sort();
        return entries.iter().try_for_each(|entry| absorb(entry, hasher));
    }
    hasher.update(&fs::read(path)?);
    Ok(())
}

fn main() -> io::Result<()> {
    let mut sources = vec![PathBuf::from("../../Cargo.lock")];
    for entry in fs::read_dir("..")? {
        let folder = entry?.path();
        sources.extend(["src", "data"].map(|part| folder.join(part)));
    }
    sources.sort();
    let mut hasher = blake3::Hasher::new();
    for path in sources.iter().filter(|path| path.exists()) {
        println!("cargo::rerun-if-changed={}", path.display());
        absorb(path, &mut hasher)?;
    }
    println!("cargo::rustc-env=CHARFRONT_BUILD={}", &hasher.finalize().to_hex()[..12]);
    Ok(())
}
