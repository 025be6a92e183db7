//! What JavaScript sees.

use std::panic;

use wasm_bindgen::prelude::{JsError, wasm_bindgen};

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_namespace = console, js_name = error)]
    fn log_error(message: &str);
}

/// Answers the page's requests. After any exception but a malformed request, it is spoilt.
#[wasm_bindgen(js_name = Playground)]
pub struct Exported(crate::Playground);

#[wasm_bindgen(js_class = Playground)]
impl Exported {
    /// One that has loaded nothing.
    #[wasm_bindgen(constructor)]
    pub fn new() -> Exported {
        panic::set_hook(Box::new(|panic| log_error(&panic.to_string())));
        Exported(crate::Playground::default())
    }

    /// The reply to `request`. Both are JSON.
    pub fn answer(&mut self, request: &str) -> Result<String, JsError> {
        (self.0.answer(request)).map_err(|message| JsError::new(&message))
    }
}
