//! Lists the files of `signatures/` and `queries/`, for the program to embed.

use std::fmt::Write;
use std::path::Path;
use std::{env, fs, io};

fn main() -> io::Result<()> {
    // The playground's package shares this script, and lies further down.
    let package = env::current_dir()?;
    let mut ancestors = package.ancestors();
    let root = ancestors.find(|folder| folder.join("signatures").is_dir());
    let root = root.ok_or_else(|| io::Error::other("there is no folder `signatures`"))?;
    let up = "../".repeat(package.iter().count() - root.iter().count());
    env::set_current_dir(root)?;

    let mut names = Vec::new();
    for folder in ["signatures", "queries"] {
        println!("cargo::rerun-if-changed={up}{folder}");
        list(folder, &mut names)?;
    }
    names.sort();

    let mut table = String::new();
    for name in names {
        let path = format!(r#"concat!(env!("CARGO_MANIFEST_DIR"), "/{up}", {name:?})"#);
        writeln!(table, "({name:?}, include_bytes!({path})),").map_err(io::Error::other)?;
    }
    let output = env::var_os("OUT_DIR").expect("Cargo sets OUT_DIR");
    fs::write(Path::new(&output).join("files.rs"), format!("&[{table}]"))
}

fn list(folder: &str, names: &mut Vec<String>) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let name = format!("{folder}/{}", entry.file_name().display());
        let is_source = [".elf", ".cfg", ".loop"]
            .iter()
            .any(|extension| name.ends_with(extension));
        if entry.file_type()?.is_dir() {
            list(&name, names)?;
        } else if entry.path().is_file() && is_source {
            names.push(name);
        }
    }
    Ok(())
}
