//! The versioned files: Wasm from Trunk, scripts and styles from esbuild, and `static/`.

use std::fs;
use std::path::Path;

use super::{Profile, esbuild};
use crate::Result;
use crate::setup::{self, WasmToolchain};
use crate::shell::{self, Run, npm_command, say};

/// What Rust's wasm32 target uses by default, and SIMD.
const WASM_FEATURES: [&str; 7] =
    ["bulk-memory", "multivalue", "mutable-globals", "nontrapping-float-to-int", "reference-types", "sign-ext", "simd"];

/// Fills `out`, and gives the playground's HTML, whose links are relative to `out`.
pub fn build(profile: Profile, out: &Path) -> Result<String> {
    trunk(profile, out)?;
    let page = out.join("index.html");
    let html = shell::read(&page)?;
    fs::remove_file(page)?;
    if profile == Profile::Release {
        optimise_wasm(out)?;
    }
    bundle(profile, out)?;
    for file in shell::files_under(Path::new("static"))?.iter().filter(|file| !file.starts_with("styles/")) {
        shell::copy(&Path::new("static").join(file), &out.join(file))?;
    }
    npm_command("jiti frontend/tools/compile-opening.ts").arg(out).run()?;
    // Told to add no scripts, Trunk leaves one of its instructions behind.
    Ok(html.split_inclusive('\n').filter(|line| !line.trim().is_empty() && !line.contains("data-trunk")).collect())
}

fn trunk(profile: Profile, out: &Path) -> Result {
    let toolchain = WasmToolchain::install()?;
    setup::wasm_tools()?;
    // Trunk runs offline, so that it downloads no tools of its own, and then its Cargo is offline too.
    toolchain.command("cargo fetch")?.run_with_retries()?;
    say("Building the page and its workers");
    // Trunk would build the binaries one after another, and repeat any error for each.
    toolchain.command(&format!("cargo build {}", profile.cargo_options()))?.run()?;
    let line = format!(
        "trunk build --offline --log warn --skip-version-check --cargo-profile {} --dist",
        profile.cargo_name()
    );
    fs::create_dir_all(out)?;
    // Trunk refuses the usual `NO_COLOR=1`.
    toolchain.command(&line)?.arg(out).env_remove("NO_COLOR").run()
}

fn optimise_wasm(out: &Path) -> Result {
    say("Optimising the Wasm");
    let modules = shell::files_under(out)?.into_iter().filter(|file| file.ends_with(".wasm"));
    let optimise = |module: String| {
        // The readers see every byte of the user's data, and are fetched only when there is some.
        let level = if module.starts_with("data") { "-O3" } else { "-Oz" };
        let mut wasm_opt = npm_command(&format!("wasm-opt {level} --strip-debug --strip-producers"));
        wasm_opt.args(WASM_FEATURES.map(|feature| format!("--enable-{feature}")));
        wasm_opt.arg(out.join(&module)).arg("-o").arg(out.join(&module)).run().map_err(|error| error.to_string())
    };
    std::thread::scope(|scope| {
        let jobs: Vec<_> = modules.map(|module| scope.spawn(move || optimise(module))).collect();
        jobs.into_iter().try_for_each(|job| Ok(job.join().map_err(|_| "wasm-opt's thread panicked")??))
    })
}

/// Each script directly in `frontend/web/` is an entry point.
fn bundle(profile: Profile, out: &Path) -> Result {
    say("Bundling the scripts and styles");
    let scripts = shell::files_under(Path::new("frontend/web"))?.into_iter();
    let entries = scripts.filter(|file| !file.contains('/') && file.ends_with(".ts") && !file.ends_with(".d.ts"));
    esbuild("static/styles/main.css static/styles/manual.css --format=esm --splitting --entry-names=[name]")
        .args(entries.map(|file| format!("frontend/web/{file}")))
        .args(["woff", "woff2", "wasm", "svg"].map(|extension| format!("--loader:.{extension}=file")))
        .arg(if profile == Profile::Dev { "--sourcemap" } else { "--minify" })
        .arg(format!("--outdir={}", out.display()))
        .run()
}
