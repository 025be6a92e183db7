//! The editor, as any thread may speak to it. Nothing here waits for it to listen.

use std::collections::HashSet;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crossbeam_channel::Sender;
use lsp_server::{ErrorCode, RequestId};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use crate::abilities::Abilities;

/// Why a request has no result.
pub struct Refusal(pub ErrorCode, pub String);

pub type Answer = Result<Value, Refusal>;

pub fn parameters<T: DeserializeOwned>(params: Value) -> Result<T, Refusal> {
    serde_json::from_value(params)
        .map_err(|error| Refusal(ErrorCode::InvalidParams, format!("bad parameters: {error}")))
}

#[derive(Clone)]
pub struct Client {
    pub abilities: Abilities,
    /// `None` ends the output.
    output: Sender<Option<Value>>,
    /// The editor's requests that have had no response. Each gets exactly one.
    pending: Arc<Mutex<HashSet<RequestId>>>,
    requests_sent: Arc<AtomicU64>,
}

impl Client {
    pub fn new(output: Sender<Option<Value>>) -> Client {
        Client {
            abilities: Abilities::default(),
            output,
            pending: Arc::default(),
            requests_sent: Arc::default(),
        }
    }

    fn send(&self, mut message: Value) {
        message["jsonrpc"] = json!("2.0");
        // If the editor has gone, the end of its input ends the server.
        let _ = self.output.send(Some(message));
    }

    /// What is sent after this is dropped.
    pub fn hang_up(&self) {
        let _ = self.output.send(None);
    }

    pub fn notify(&self, method: &str, params: impl Serialize) {
        self.send(json!({ "method": method, "params": params }));
    }

    /// For a fault that no response can carry.
    pub fn log_error(&self, message: &str) {
        self.notify(
            "window/logMessage",
            json!({ "type": 1, "message": message }),
        );
    }

    pub fn request(&self, method: &str, params: Option<Value>) -> RequestId {
        let number = self.requests_sent.fetch_add(1, Ordering::Relaxed);
        let id = RequestId::from(format!("treize/{number}"));
        let mut message = json!({ "id": id, "method": method });
        if let Some(params) = params {
            message["params"] = params;
        }
        self.send(message);
        id
    }

    fn pending(&self) -> MutexGuard<'_, HashSet<RequestId>> {
        self.pending.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Notes that a response is owed.
    pub fn expect(&self, id: &RequestId) {
        self.pending().insert(id.clone());
    }

    pub fn is_waiting_for(&self, id: &RequestId) -> bool {
        self.pending().contains(id)
    }

    /// Does nothing if the request has had its response, as when it was cancelled.
    pub fn respond(&self, id: &RequestId, answer: Answer) {
        if self.pending().remove(id) {
            match answer {
                Ok(result) => self.send(json!({ "id": id, "result": result })),
                Err(refusal) => self.refuse(json!(id), refusal),
            }
        }
    }

    pub fn cancel(&self, id: &RequestId) {
        let reason = "the request was cancelled".to_owned();
        self.respond(id, Err(Refusal(ErrorCode::RequestCanceled, reason)));
    }

    pub fn cancel_all_but(&self, kept: &RequestId) {
        let pending = self.pending().clone();
        let others = pending.iter().filter(|&id| id != kept);
        others.for_each(|id| self.cancel(id));
    }

    pub fn refuse(&self, id: Value, Refusal(code, message): Refusal) {
        self.send(json!({ "id": id, "error": { "code": code as i32, "message": message } }));
    }
}
