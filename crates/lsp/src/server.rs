//! The main loop: the server's life, and the editor's buffers.

use std::io::{BufRead, Write};
use std::path::PathBuf;
use std::{mem, thread};

use crossbeam_channel::{Receiver, Sender, at, never, select_biased, unbounded};
use lsp_server::{ErrorCode, Message, Notification, Request};
use lsp_types::{
    DidChangeTextDocumentParams, DidCloseTextDocumentParams, DidOpenTextDocumentParams, Range,
};
use serde_json::{Value, json};

use crate::abilities::Abilities;
use crate::answering::Answering;
use crate::checking::Checking;
use crate::client::{Client, Refusal, parameters};
use crate::disk::FollowedDisk;
use crate::progress::{Activity, Progress};
use crate::searching::Searching;
use crate::settings::Settings;
use crate::transport::{self, Malformed};
use crate::uri;
use crate::workspace::{Document, Workspace};

/// How a session ended.
#[derive(Copy, Clone, Debug, PartialEq, Eq)]
pub enum Ending {
    /// The editor asked for `shutdown` first.
    Orderly,
    /// It did not. The protocol then wants the exit status 1.
    Abrupt,
}

/// Serves an editor until it sends `exit` or its input ends. Some threads last until the process does.
pub fn serve(
    mut input: impl BufRead + Send + 'static,
    mut output: impl Write + Send + 'static,
    settings: &Settings,
) -> Ending {
    let ((arrivals, incoming), (departures, outgoing)) = (unbounded(), unbounded());
    thread::spawn(move || {
        while let Some(message) = transport::read(&mut input)
            && arrivals.send(message).is_ok()
        {}
    });
    let writer = thread::spawn(move || {
        while let Ok(Some(message)) = outgoing.recv()
            && transport::write(&mut output, &message).is_ok()
        {}
    });
    let client = Client::new(departures);
    let ending = run(&incoming, client.clone(), settings);
    client.hang_up();
    let _ = writer.join();
    ending
}

enum Phase {
    Uninitialized,
    Running(Box<Session>),
    ShutDown,
}

fn run(
    incoming: &Receiver<Result<Message, Malformed>>,
    mut client: Client,
    settings: &Settings,
) -> Ending {
    let mut phase = Phase::Uninitialized;
    loop {
        let message = match &mut phase {
            Phase::Running(session) => session.work_until_message(incoming),
            _ => incoming.recv().ok(),
        };
        match message {
            None => break,
            Some(Err(Malformed { id, code, reason })) => client.refuse(id, Refusal(code, reason)),
            Some(Ok(Message::Notification(Notification { method, .. }))) if method == "exit" => {
                break;
            }
            Some(Ok(Message::Request(request))) => take(request, &mut phase, &mut client, settings),
            Some(Ok(Message::Notification(notification))) => {
                if let Phase::Running(session) = &mut phase
                    && let Err(Refusal(_, reason)) = session.note(&notification)
                {
                    client.log_error(&format!("{}: {reason}", notification.method));
                }
            }
            Some(Ok(Message::Response(response))) => {
                if let Phase::Running(session) = &mut phase {
                    session.progress.receive(&response, &client);
                }
            }
        }
    }
    match phase {
        Phase::ShutDown => Ending::Orderly,
        _ => Ending::Abrupt,
    }
}

fn take(request: Request, phase: &mut Phase, client: &mut Client, settings: &Settings) {
    let id = request.id.clone();
    client.expect(&id);
    let refuse = |code, reason: &str| Err(Refusal(code, reason.to_owned()));
    let answer = match (&mut *phase, request.method.as_str()) {
        (Phase::Uninitialized, "initialize") => {
            client.abilities = Abilities::of(&request.params["capabilities"]);
            let session = Session::start(client, settings, folders(&request.params));
            *phase = Phase::Running(Box::new(session));
            Ok(client.abilities.offer())
        }
        (Phase::Uninitialized, _) => {
            refuse(ErrorCode::ServerNotInitialized, "`initialize` comes first")
        }
        (Phase::Running(_), "initialize") => {
            refuse(ErrorCode::InvalidRequest, "`initialize` comes only once")
        }
        (Phase::Running(_), "shutdown") => {
            if let Phase::Running(session) = mem::replace(phase, Phase::ShutDown) {
                session.finish();
            }
            client.cancel_all_but(&id);
            Ok(Value::Null)
        }
        (Phase::Running(session), "workspace/executeCommand") => {
            return session.searching.start(request, &session.workspace);
        }
        (Phase::Running(session), _) => return session.answering.ask(request, &session.workspace),
        (Phase::ShutDown, _) => refuse(ErrorCode::InvalidRequest, "the server has been shut down"),
    };
    client.respond(&id, answer);
}

/// Those that the parameters of `initialize` name.
fn folders(params: &Value) -> Vec<PathBuf> {
    let uris = match params["workspaceFolders"].as_array() {
        Some(folders) => Vec::from_iter(folders.iter().map(|folder| &folder["uri"])),
        None => vec![&params["rootUri"]],
    };
    let path = |uri: &Value| uri::to_path(&uri.as_str()?.into());
    uris.into_iter().filter_map(path).collect()
}

/// What lasts from `initialize` to `shutdown`.
struct Session {
    client: Client,
    workspace: Workspace,
    disk_changes: Receiver<()>,
    checking: Checking,
    answering: Answering,
    searching: Searching,
    progress: Progress,
    /// With a sender, so that the channel stays open.
    activities: (Sender<Activity>, Receiver<Activity>),
}

impl Session {
    fn start(client: &Client, settings: &Settings, folders: Vec<PathBuf>) -> Session {
        let (disk, disk_changes) = FollowedDisk::start();
        let activities = unbounded();
        let answering = Answering::start(client, settings);
        Session {
            client: client.clone(),
            workspace: Workspace::new(disk, folders),
            disk_changes,
            checking: Checking::start(client, settings, answering.listener(), activities.0.clone()),
            answering,
            searching: Searching::new(client, settings),
            progress: Progress::default(),
            activities,
        }
    }

    /// Stops the check, and answers what was asked before.
    fn finish(mut self) {
        drop(self.checking);
        self.progress.note(Activity::Done, &self.client);
        self.answering.finish();
    }

    /// Attends to the disk and to progress. `None` if the input has ended.
    fn work_until_message<T>(&mut self, incoming: &Receiver<T>) -> Option<T> {
        loop {
            let deadline = self.progress.deadline().map_or_else(never, at);
            select_biased! {
                recv(self.activities.1) -> activity => self.progress.note(activity.ok()?, &self.client),
                recv(deadline) -> _ => self.progress.request_token(&self.client),
                recv(self.disk_changes) -> change => {
                    change.ok()?;
                    self.workspace.discover();
                    self.check();
                }
                recv(incoming) -> message => return message.ok(),
            }
        }
    }

    fn check(&mut self) {
        self.workspace.revision += 1;
        self.checking.check(&self.workspace);
    }

    /// One that is unknown is ignored.
    fn note(&mut self, notification: &Notification) -> Result<(), Refusal> {
        let params = notification.params.clone();
        match notification.method.as_str() {
            "textDocument/didOpen" => self.open(parameters(params)?),
            "textDocument/didChange" => {
                // A change with a bad range would pass for the whole new text.
                for change in params["contentChanges"].as_array().into_iter().flatten() {
                    parameters::<Option<Range>>(change["range"].clone())?;
                }
                self.change(parameters(params)?)?;
            }
            "textDocument/didClose" => self.close(&parameters(params)?),
            "$/cancelRequest" => {
                let id = parameters(json!(params.get("id")))?;
                self.client.cancel(&id);
                self.searching.cancel(&id);
            }
            _ => {}
        }
        Ok(())
    }

    fn open(&mut self, params: DidOpenTextDocumentParams) {
        let encoding = self.client.abilities.encoding;
        let document = Document::new(params.text_document, encoding, &self.workspace);
        self.workspace.remove(&document.uri);
        self.workspace.documents.insert(0, document);
        self.workspace.discover();
        self.check();
        self.answering.prepare(&self.workspace);
    }

    fn change(&mut self, params: DidChangeTextDocumentParams) -> Result<(), Refusal> {
        let uri = &params.text_document.text_document_identifier.uri;
        let mut document = (self.workspace.remove(uri))
            .ok_or_else(|| Refusal(ErrorCode::InvalidParams, format!("`{uri}` is not open")))?;
        self.searching.stop("the text has changed");
        for change in params.content_changes {
            document.apply(change);
        }
        document.version = params.text_document.version;
        let is_configuration = document.is_configuration();
        self.workspace.documents.insert(0, document);
        if is_configuration {
            self.workspace.discover();
        }
        self.check();
        Ok(())
    }

    fn close(&mut self, params: &DidCloseTextDocumentParams) {
        self.workspace.remove(&params.text_document.uri);
        self.workspace.discover();
        self.check();
    }
}
