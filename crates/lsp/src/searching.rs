//! The searches that a code action starts. Each has a thread and an engine of its own.

use std::panic::{AssertUnwindSafe, catch_unwind};

use lsp_server::{ErrorCode, Request, RequestId};
use lsp_types::TextDocumentPositionParams;
use serde_json::{Value, json};
use treize_analysis::{Cursor, Search};
use treize_engine::{Cancellation, Engine, Files, Options};

use crate::abilities::SEARCH_COMMAND;
use crate::answering::Change;
use crate::client::{Answer, Client, Refusal, parameters};
use crate::settings::{Settings, host, spawn};
use crate::text::Lines;
use crate::workspace::{Root, Workspace, identity_of, path_of};

/// The types of a `window/showMessage`.
const WARNING: u8 = 2;
const INFORMATION: u8 = 3;

/// The main loop's end of the latest search, which stops when this is dropped.
pub struct Searching {
    client: Client,
    options: Options,
    latest: Option<(RequestId, Cancellation)>,
}

impl Searching {
    pub fn new(client: &Client, settings: &Settings) -> Searching {
        Searching {
            client: client.clone(),
            options: settings.options.clone(),
            latest: None,
        }
    }

    /// Begins to execute a command, in place of any that is running.
    pub fn start(&mut self, request: Request, workspace: &Workspace) {
        self.stop("another has begun");
        let interrupt = Cancellation::default();
        self.latest = Some((request.id.clone(), interrupt.clone()));
        let (client, options, workspace) =
            (self.client.clone(), self.options.clone(), workspace.clone());
        spawn(move || {
            let work = || {
                let mut engine = Engine::new(host(&interrupt));
                engine.options = options;
                execute(&request, engine, &workspace, &client)
            };
            let answer = catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|_| {
                let reason = "internal error: treize failed while searching".to_owned();
                Err(Refusal(ErrorCode::InternalError, reason))
            });
            client.respond(&request.id, answer);
        });
    }

    /// Stops the search if it is that of the request `id`.
    pub fn cancel(&mut self, id: &RequestId) {
        if let Some((_, interrupt)) = self.latest.take_if(|(latest, _)| latest == id) {
            interrupt.cancel();
        }
    }

    /// Stops a search that is still running, and tells the user the `reason`.
    pub fn stop(&mut self, reason: &str) {
        let Some((id, interrupt)) = self.latest.take() else {
            return;
        };
        if self.client.is_waiting_for(&id) {
            self.client.respond(&id, Ok(Value::Null));
            show(
                &self.client,
                INFORMATION,
                &format!("The search was stopped, since {reason}."),
            );
        }
        interrupt.cancel();
    }
}

impl Drop for Searching {
    fn drop(&mut self) {
        if let Some((_, interrupt)) = &self.latest {
            interrupt.cancel();
        }
    }
}

fn execute(request: &Request, engine: Engine, workspace: &Workspace, client: &Client) -> Answer {
    let invalid = |reason: &str| Refusal(ErrorCode::InvalidParams, reason.to_owned());
    if request.params["command"] != SEARCH_COMMAND {
        return Err(invalid("there is no such command"));
    }
    let argument = &request.params["arguments"][0];
    let search = Search::from_words(parameters(argument["search"].clone())?)
        .ok_or_else(|| invalid("there is no such search"))?;
    let place: TextDocumentPositionParams = parameters(argument.clone())?;
    let path = path_of(&place.text_document.uri);
    let Root::Signature(root) = workspace.root_of(&path) else {
        return Err(invalid("only a signature can be searched"));
    };
    let (project, identity) = (workspace.whole_project(&root), workspace.identity(&path));
    let file = (project.sources.iter()).position(|source| identity_of(source) == identity);
    let file = file.ok_or_else(|| invalid("the file is in no project"))?;
    let lines = Lines::new(project.sources[file].text(), client.abilities.encoding);
    let offset = lines.offset(place.position);

    let finding = search.run(engine, &project, Cursor { file, offset });
    if !client.is_waiting_for(&request.id) {
        return Ok(Value::Null);
    }
    if let Some(action) = finding.change {
        let label = action.title.clone();
        let edit = Change::of(action, &project).for_editor(workspace, &client.abilities);
        // The edit comes back as a change, which must find this search finished.
        client.respond(&request.id, Ok(Value::Null));
        client.request(
            "workspace/applyEdit",
            Some(json!({ "label": label, "edit": edit })),
        );
    }
    let kind = if finding.is_warning {
        WARNING
    } else {
        INFORMATION
    };
    show(client, kind, &finding.report);
    Ok(Value::Null)
}

fn show(client: &Client, kind: u8, message: &str) {
    client.notify(
        "window/showMessage",
        json!({ "type": kind, "message": message }),
    );
}
