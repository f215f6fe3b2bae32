//! Compiles the C shim and links libpari, or says which package is missing.

use std::env;
use std::path::PathBuf;

const MISSING: &str = "libpari 2.15 or later, built with threads, was not found. Install it with \
`apt-get install libpari-dev` (Debian, Ubuntu), `dnf install pari-devel` (Fedora) or `brew install pari` (macOS), \
or set PARI_DIR to the prefix that holds include/pari/pari.h.";

fn main() {
    println!("cargo::rerun-if-changed=src/shim.c");
    println!("cargo::rerun-if-env-changed=PARI_DIR");

    let mut build = cc::Build::new();
    build.file("src/shim.c").opt_level(2);
    if let Some(prefix) = env::var_os("PARI_DIR").map(PathBuf::from) {
        if !prefix.join("include/pari/pari.h").exists() {
            println!("cargo::error={MISSING}");
            return;
        }
        build.include(prefix.join("include"));
        println!("cargo::rustc-link-search=native={}", prefix.join("lib").display());
    }
    match build.try_compile("isogenies_pari_shim") {
        Ok(()) => println!("cargo::rustc-link-lib=pari"),
        Err(_) => println!("cargo::error={MISSING}"),
    }
}
