//! The thread that answers requests. It has engines of its own, so it never waits for a check.

mod actions;
mod hints;
mod reading;
mod subject;
mod symbols;
mod writing;

use std::collections::HashMap;
use std::mem;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread::JoinHandle;

use crossbeam_channel::{Receiver, Sender, select, unbounded};
use lsp_server::{ErrorCode, Request};
use serde_json::Value;
use treize_engine::Cancellation;

use crate::client::{Answer, Client, Refusal};
use crate::outcome::{News, Outcome};
use crate::settings::{Settings, spawn};
use crate::workspace::{Root, Workspace};
use subject::{Analyses, Subject};
pub use writing::Change;

const HINTS: &str = "textDocument/inlayHint";

/// The main loop's end of the thread, which stops when this is dropped.
pub struct Answering {
    jobs: Sender<Job>,
    news: Sender<News>,
    spare_time: Arc<SpareTime>,
    thread: JoinHandle<()>,
}

enum Job {
    Answer(Request, Workspace),
    /// Load as far as the first document, when there is nothing else to do.
    Prepare(Workspace),
    Stop,
}

/// Lets a request stop the work that was begun only in case one came.
#[derive(Default)]
struct SpareTime {
    is_in_use: Mutex<bool>,
    interrupt: Cancellation,
}

impl SpareTime {
    fn is_in_use(&self) -> MutexGuard<'_, bool> {
        (self.is_in_use.lock()).unwrap_or_else(PoisonError::into_inner)
    }

    fn end(&self) {
        let is_in_use = self.is_in_use();
        if *is_in_use {
            self.interrupt.cancel();
        }
    }

    /// Does `work` unless a job is waiting, and says whether it was left to finish.
    fn spend(&self, jobs: &Receiver<Job>, work: impl FnOnce()) -> bool {
        *self.is_in_use() = true;
        let is_free = jobs.is_empty();
        if is_free {
            work();
        }
        *self.is_in_use() = false;
        let is_finished = is_free && !self.interrupt.is_cancelled();
        self.interrupt.withdraw();
        is_finished
    }
}

impl Answering {
    pub fn start(client: &Client, settings: &Settings) -> Answering {
        let ((jobs, queue), (news, heard)) = (unbounded(), unbounded());
        let spare_time = Arc::<SpareTime>::default();
        let (client, settings, spent) = (client.clone(), settings.clone(), spare_time.clone());
        let thread = spawn(move || {
            let worker = Worker {
                client,
                analyses: Analyses::new(settings, &spent.interrupt),
                outcomes: HashMap::new(),
                checked: 0,
                held: Vec::new(),
            };
            worker.run(&queue, &heard, &spent);
        });
        Answering {
            jobs,
            news,
            spare_time,
            thread,
        }
    }

    /// Returns once all that was asked has been answered, but for what waits for a check.
    pub fn finish(self) {
        self.send(Job::Stop);
        let _ = self.thread.join();
    }

    /// Where to send what checks find.
    pub fn listener(&self) -> Sender<News> {
        self.news.clone()
    }

    pub fn ask(&self, request: Request, workspace: &Workspace) {
        self.send(Job::Answer(request, workspace.clone()));
    }

    /// Gets ready for questions about the first document.
    pub fn prepare(&self, workspace: &Workspace) {
        self.send(Job::Prepare(workspace.clone()));
    }

    fn send(&self, job: Job) {
        let _ = self.jobs.send(job);
        self.spare_time.end();
    }
}

struct Worker {
    client: Client,
    analyses: Analyses,
    outcomes: HashMap<Root, Outcome>,
    /// The last revision of the workspace that has been checked in full.
    checked: u64,
    /// Requests for the answers of queries that have yet to be run.
    held: Vec<(Request, Workspace)>,
}

impl Worker {
    fn run(mut self, jobs: &Receiver<Job>, news: &Receiver<News>, spare_time: &SpareTime) {
        let mut unprepared = None;
        loop {
            select! {
                recv(news) -> item => match item {
                    Ok(item) => self.hear(item),
                    Err(_) => return,
                },
                recv(jobs) -> job => match job {
                    Ok(Job::Answer(request, workspace)) => {
                        // The editor may be asking about a diagnostic that it has just been sent.
                        news.try_iter().for_each(|item| self.hear(item));
                        self.respond(request, workspace);
                    }
                    Ok(Job::Prepare(workspace)) => unprepared = Some(workspace),
                    Ok(Job::Stop) | Err(_) => return,
                },
            }
            if let Some(workspace) = &unprepared {
                let prepare = || {
                    self.guarded(|worker| worker.analyses.prepare(workspace));
                };
                if spare_time.spend(jobs, prepare) {
                    unprepared = None;
                }
            }
        }
    }

    fn hear(&mut self, news: News) {
        match news {
            News::Found(root, outcome) => drop(self.outcomes.insert(root, outcome)),
            News::Finished(workspace) => {
                let roots = workspace.roots();
                self.outcomes.retain(|root, _| roots.contains(&root));
                self.analyses.keep(&roots);
                self.checked = workspace.revision;
            }
        }
        for (request, workspace) in mem::take(&mut self.held) {
            self.respond(request, workspace);
        }
    }

    fn respond(&mut self, request: Request, workspace: Workspace) {
        if !self.client.is_waiting_for(&request.id) {
            return;
        }
        let answer = self.guarded(|worker| worker.answer(&request, &workspace));
        let answer = answer.unwrap_or_else(|| {
            let reason = "internal error: treize failed while answering".to_owned();
            Err(Refusal(ErrorCode::InternalError, reason))
        });
        let is_early = matches!(answer, Err(Refusal(ErrorCode::ContentModified, _)));
        if request.method == HINTS && is_early && self.checked < workspace.revision {
            self.held.push((request, workspace));
        } else {
            self.client.respond(&request.id, answer);
        }
    }

    /// After a panic no engine is trusted.
    fn guarded<T>(&mut self, work: impl FnOnce(&mut Worker) -> T) -> Option<T> {
        let outcome = catch_unwind(AssertUnwindSafe(|| work(self)));
        if outcome.is_err() {
            self.analyses.forget();
        }
        outcome.ok()
    }

    fn answer(&mut self, request: &Request, workspace: &Workspace) -> Answer {
        let (params, abilities) = (request.params.clone(), &self.client.abilities);
        let handler: fn(&mut Subject, Value) -> Answer = match request.method.as_str() {
            "textDocument/hover" => reading::hover,
            "textDocument/definition" => reading::definition,
            "textDocument/references" => reading::references,
            "textDocument/documentHighlight" => reading::highlights,
            "textDocument/semanticTokens/full" => reading::tokens,
            "textDocument/documentSymbol" => symbols::outline,
            "textDocument/completion" => writing::completion,
            "textDocument/prepareRename" => writing::prepare_rename,
            "textDocument/rename" => writing::rename,
            "textDocument/codeAction" => actions::actions,
            HINTS => hints::hints,
            "workspace/symbol" => {
                return symbols::search(&mut self.analyses, workspace, abilities, params);
            }
            unknown => {
                let reason = format!("there is no method `{unknown}`");
                return Err(Refusal(ErrorCode::MethodNotFound, reason));
            }
        };
        match (self.analyses).subject(&params, workspace, &self.outcomes, abilities)? {
            Some(mut subject) => handler(&mut subject, params),
            None => Ok(Value::Null),
        }
    }
}
