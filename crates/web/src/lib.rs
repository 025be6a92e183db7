//! Internal to treize: the engine behind the playground.
//!
//! The page sends a request as JSON and gets JSON back. Each request carries
//! its whole document, and all that is kept between two is a cache. So the page can stop a worker
//! at any moment, and put the same question to a new one.
//!
//! ```
//! let mut playground = treize_web::Playground::default();
//! let document = r#"{ "name": "bit.elf", "text": "bit : type. on : bit.", "rules": "none" }"#;
//! let reply = playground.answer(&format!(r#"{{ "ask": "check", "document": {document} }}"#))?;
//! assert!(reply.contains(r#""verdict":"accepted""#));
//! # Ok::<(), String>(())
//! ```

#[cfg(target_family = "wasm")]
mod bindings;
mod document;
mod examples;
mod host;
mod message;
mod playground;
mod programs;
mod signatures;

pub use playground::Playground;
