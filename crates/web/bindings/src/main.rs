//! Writes the JavaScript that loads a WebAssembly module.
//!
//! The tool must be of the very version that the module was built with. As a member of the
//! workspace it always is, and nobody has to install it.

use std::env;
use std::error::Error;

use wasm_bindgen_cli_support::Bindgen;

fn main() -> Result<(), Box<dyn Error>> {
    let [_, module, folder] = &Vec::from_iter(env::args_os())[..] else {
        return Err("usage: treize-web-bindings MODULE FOLDER".into());
    };
    let mut bindgen = Bindgen::new();
    bindgen.input_path(module).web(true)?.typescript(true);
    bindgen
        .omit_default_module_path(false)
        .remove_name_section(true);
    Ok(bindgen.generate(folder)?)
}
