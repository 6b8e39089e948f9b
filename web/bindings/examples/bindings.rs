//! Writes the JavaScript side of the WebAssembly. It does what the `wasm-bindgen` command would,
//! but the lock file keeps it at the crate's own version.

fn main() -> Result<(), Box<dyn std::error::Error>> {
    Ok(wasm_bindgen_cli_support::Bindgen::new()
        .input_path("target/wasm32-unknown-unknown/release/rsalab_web.wasm")
        .web(true)?
        .typescript(true)
        .omit_default_module_path(true)
        .remove_name_section(true)
        .remove_producers_section(true)
        .generate("target/bindings")?)
}
