//! Showing the progress of a check, once it has taken long enough to be worth showing.

use std::time::{Duration, Instant};

use lsp_server::{RequestId, Response};
use serde_json::{Value, json};

use crate::client::Client;

const QUIET_FOR: Duration = Duration::from_millis(500);

/// What the checking thread says of its work.
pub enum Activity {
    Checking { file: String, percentage: u32 },
    Done,
}

#[derive(Default)]
pub struct Progress {
    stage: Stage,
    file: String,
    /// It never falls within one task, though an edit may begin the check again.
    percentage: u32,
    /// A token serves for one task only, so this is the present one.
    tasks: u64,
}

#[derive(Default)]
enum Stage {
    #[default]
    Idle,
    QuietUntil(Instant),
    Requested(RequestId),
    Refused,
    Shown,
}

impl Progress {
    pub fn note(&mut self, activity: Activity, client: &Client) {
        match activity {
            Activity::Checking { file, percentage } => {
                (self.file, self.percentage) = (file, percentage.max(self.percentage));
                match self.stage {
                    Stage::Idle if client.abilities.progress => {
                        self.stage = Stage::QuietUntil(Instant::now() + QUIET_FOR);
                    }
                    Stage::Shown => self.send(self.state("report"), client),
                    _ => {}
                }
            }
            Activity::Done => {
                if let Stage::Shown = self.stage {
                    self.send(json!({ "kind": "end" }), client);
                }
                (self.stage, self.percentage) = (Stage::Idle, 0);
            }
        }
    }

    /// When to [ask for a token](Progress::request_token).
    pub fn deadline(&self) -> Option<Instant> {
        match self.stage {
            Stage::QuietUntil(deadline) => Some(deadline),
            _ => None,
        }
    }

    pub fn request_token(&mut self, client: &Client) {
        self.tasks += 1;
        let params = json!({ "token": self.token() });
        let id = client.request("window/workDoneProgress/create", Some(params));
        self.stage = Stage::Requested(id);
    }

    /// A token may be used only once the editor has agreed to it.
    pub fn receive(&mut self, response: &Response, client: &Client) {
        if !matches!(&self.stage, Stage::Requested(id) if *id == response.id) {
            return;
        }
        if response.response_result.is_ok() {
            let mut begin = self.state("begin");
            begin["title"] = json!("Checking");
            self.send(begin, client);
            self.stage = Stage::Shown;
        } else {
            self.stage = Stage::Refused;
        }
    }

    fn token(&self) -> String {
        format!("treize/check/{}", self.tasks)
    }

    fn state(&self, kind: &str) -> Value {
        json!({ "kind": kind, "message": self.file, "percentage": self.percentage })
    }

    fn send(&self, value: Value, client: &Client) {
        client.notify(
            "$/progress",
            json!({ "token": self.token(), "value": value }),
        );
    }
}
