//! The thread that checks the projects of the open documents, and publishes what it finds.

mod programs;
mod publisher;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;
use std::sync::Arc;

use crossbeam_channel::{Receiver, Sender, unbounded};
use treize_analysis::{Checker, Progress};
use treize_engine::{Cancellation, Project};
use treize_syntax::Source;

use crate::client::Client;
use crate::outcome::{News, Outcome};
use crate::progress::Activity;
use crate::recent::Recent;
use crate::settings::{Settings, host, spawn};
use crate::workspace::{Root, Workspace, identity_of};
use programs::ProgramChecker;
use publisher::Publisher;

/// The main loop's end of the thread, which stops when this is dropped.
pub struct Checking {
    workspaces: Sender<Workspace>,
    interrupt: Cancellation,
}

impl Checking {
    pub fn start(
        client: &Client,
        settings: &Settings,
        news: Sender<News>,
        activities: Sender<Activity>,
    ) -> Checking {
        let ((workspaces, received), interrupt) = (unbounded(), Cancellation::default());
        let (client, settings, heeded) = (client.clone(), settings.clone(), interrupt.clone());
        spawn(move || {
            let worker = Worker {
                signatures: Recent::default(),
                programs: ProgramChecker::new(host(&heeded), &settings),
                publisher: Publisher::new(client.clone()),
                client,
                settings,
                interrupt: heeded,
                news,
                activities,
            };
            worker.run(&received);
        });
        Checking {
            workspaces,
            interrupt,
        }
    }

    /// Gives up the check of any earlier workspace.
    pub fn check(&self, workspace: &Workspace) {
        let _ = self.workspaces.send(workspace.clone());
        // This may come late and hit the new check, which is then taken up again.
        self.interrupt.cancel();
    }
}

impl Drop for Checking {
    fn drop(&mut self) {
        (self.workspaces, _) = unbounded();
        self.interrupt.cancel();
    }
}

struct Worker {
    client: Client,
    settings: Settings,
    interrupt: Cancellation,
    /// Each with the sources of its last complete check.
    signatures: Recent<(Checker, Vec<Arc<Source>>)>,
    programs: ProgramChecker,
    publisher: Publisher,
    news: Sender<News>,
    activities: Sender<Activity>,
}

/// A newer workspace has come, or may have.
struct Interrupted;

impl Worker {
    fn run(mut self, workspaces: &Receiver<Workspace>) {
        while let Ok(mut workspace) = workspaces.recv() {
            loop {
                self.interrupt.withdraw();
                match workspaces.try_recv() {
                    Ok(newer) => workspace = newer,
                    Err(error) if error.is_disconnected() => return,
                    Err(_) if self.check_all(&workspace).is_ok() => break,
                    Err(_) => {}
                }
            }
            let _ = self.activities.send(Activity::Done);
            let _ = self.news.send(News::Finished(workspace));
        }
    }

    fn check_all(&mut self, workspace: &Workspace) -> Result<(), Interrupted> {
        let roots = workspace.roots();
        self.publisher.withdraw_abandoned(workspace);
        for root in &roots {
            match catch_unwind(AssertUnwindSafe(|| self.check(root, workspace))) {
                Ok(finished) => finished?,
                Err(_) => {
                    self.signatures = Recent::default();
                    self.programs = ProgramChecker::new(host(&self.interrupt), &self.settings);
                    self.publisher.publish_fault(root, workspace);
                }
            }
        }
        self.signatures.keep(&roots);
        self.programs.keep(&roots);
        Ok(())
    }

    fn check(&mut self, root: &Root, workspace: &Workspace) -> Result<(), Interrupted> {
        let outcome = match root {
            Root::Signature(path) => self.check_signature(root, path, workspace)?,
            Root::Program(path) => {
                let _ = self.activities.send(activity(path, 0));
                (self.programs.check(root, path, workspace, &self.interrupt)).ok_or(Interrupted)?
            }
        };
        let _ = self.news.send(News::Found(root.clone(), outcome.clone()));
        self.publisher.publish_all(root, &outcome, workspace);
        Ok(())
    }

    /// Publishes each file as it is finished, but none before the one that is being edited.
    fn check_signature(
        &mut self,
        root: &Root,
        path: &Path,
        workspace: &Workspace,
    ) -> Result<Outcome, Interrupted> {
        let project = Project::read(workspace, &[path]);
        let sources = project.sources.clone();
        let edited = (workspace.documents.iter()).find(|document| document.root == *root);
        let is_edited = |source: &Arc<Source>| {
            edited.is_some_and(|document| document.identity == identity_of(source))
        };
        let mut awaited = sources.iter().position(is_edited);
        let (checker, previous) = self.signatures.get(root, || {
            let options = self.settings.options.clone();
            (Checker::new(host(&self.interrupt), options), Vec::new())
        });
        let (mut unpublished, mut told) = (Vec::new(), None);
        let _ = self.activities.send(activity(path, 0));
        let report = checker.check(project, |progress| match progress {
            Progress::Advanced { file, done, total } => {
                let percentage = (done as u64 * 100 / total.max(1) as u64) as u32;
                if told.replace((file, percentage)) != Some((file, percentage)) {
                    let path = Path::new(sources[file].name());
                    let _ = self.activities.send(activity(path, percentage));
                }
            }
            Progress::Finished { file, report } => {
                unpublished.push(file);
                if awaited.is_some_and(|edited| file < edited) {
                    return;
                }
                let outcome = Outcome::Signature(report.clone());
                let _ = self.news.send(News::Found(root.clone(), outcome.clone()));
                for file in awaited.take().into_iter().chain(unpublished.drain(..)) {
                    (self.publisher).publish(root, &outcome, &sources[file], workspace);
                }
            }
        });
        let report = report.ok_or(Interrupted)?;
        let changed =
            (previous.iter().zip(&sources)).position(|(old, new)| old.text() != new.text());
        let mut later = changed.into_iter().flat_map(|file| &sources[file + 1..]);
        if later.any(|source| workspace.identified(identity_of(source)).is_some()) {
            // The editor must find the new answers when it asks.
            let outcome = Outcome::Signature(report.clone());
            let _ = self.news.send(News::Found(root.clone(), outcome));
            refresh(&self.client);
        }
        *previous = sources;
        Ok(Outcome::Signature(report))
    }
}

fn activity(path: &Path, percentage: u32) -> Activity {
    let file = path.file_name().unwrap_or_default().display().to_string();
    Activity::Checking { file, percentage }
}

/// An editor asks again about a buffer that has changed, but not about one that rests on it.
fn refresh(client: &Client) {
    if client.abilities.refresh_hints {
        client.request("workspace/inlayHint/refresh", None);
    }
    if client.abilities.refresh_tokens {
        client.request("workspace/semanticTokens/refresh", None);
    }
}
