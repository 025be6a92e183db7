//! The current configuration, and what has been loaded of it.

use std::path::{self, PathBuf};
use std::{env, fs};

use treize_engine::{Disk, Event, History, Project};

use super::{Abort, Outcome, Server, verdict};
use crate::server::protocol::DEFAULT_CONFIGURATION;

#[derive(Default)]
pub struct Configuration {
    path: Option<PathBuf>,
    /// `None` unless the signature begins with what `Config.load` has loaded.
    loaded: Option<History>,
    /// The files that were last accepted, with their texts, for `Config.append` to pass over.
    accepted: Vec<(PathBuf, String)>,
}

impl Configuration {
    /// Has the next load start from the first file.
    pub fn forget_loads(&mut self) {
        self.loaded = None;
        self.accepted.clear();
    }
}

impl Server {
    pub(super) fn read_configuration(&mut self, name: &str) -> Outcome {
        let mut path = PathBuf::from(name);
        if path.is_dir() {
            path.push(DEFAULT_CONFIGURATION);
        }
        let name = path.display().to_string();
        fs::metadata(&path)
            .map_err(|error| Abort::Usage(format!("cannot read `{name}`: {error}")))?;
        let roots = treize_engine::configuration_roots(&Disk, &path)?;
        if path.extension().is_some_and(|extension| extension == "cfg") || roots != [path.clone()] {
            let reporter = self.reporter();
            reporter.tell(Event::Opened(name.clone()));
            reporter.tell(Event::Closed(name));
        }
        self.configuration = Configuration {
            path: Some(path),
            ..Configuration::default()
        };
        Ok(())
    }

    /// What the configuration lists at present, which may not be what `Config.read` saw.
    fn configuration_roots(&mut self) -> Result<Vec<PathBuf>, Abort> {
        if self.configuration.path.is_none() {
            self.read_configuration(DEFAULT_CONFIGURATION)?;
        }
        let path = self.configuration.path.clone().unwrap_or_default();
        Ok(treize_engine::configuration_roots(&Disk, &path)?)
    }

    pub(super) fn load_configuration(&mut self) -> Outcome {
        let project = Project::read(&Disk, &self.configuration_roots()?);
        let files = files(&project);
        let reporter = self.reporter();
        let loaded = self.configuration.loaded.get_or_insert_with(|| {
            self.engine.reset();
            History::default()
        });
        let mut last = None;
        let summary = loaded.load(&mut self.engine, project, &mut |event| {
            if let Event::Opened(name) = &event {
                last = Some(PathBuf::from(name));
            }
            reporter.tell(event);
        });
        let failed = if summary.errors > summary.unreadable {
            last
        } else {
            None
        };
        self.configuration.accepted = (files.into_iter())
            .take_while(|(path, _)| Some(path) != failed.as_ref())
            .collect();
        verdict(&summary)
    }

    pub(super) fn append_configuration(&mut self) -> Outcome {
        let project = Project::read(&Disk, &self.configuration_roots()?);
        let (files, missing) = (files(&project), project.unreadable);
        let reporter = self.reporter();
        let accepted = &mut self.configuration.accepted;
        let same = files.iter().zip(&*accepted).take_while(|(a, b)| a == b);
        accepted.truncate(same.count());
        for file in files.into_iter().skip(accepted.len()) {
            verdict(&self.engine.load(&file.0, |event| reporter.tell(event)))?;
            accepted.push(file);
        }
        missing.map_or(Ok(()), |problem| Err(problem.into()))
    }

    /// The configuration stays the same file.
    pub(super) fn change_folder(&mut self, folder: &str) -> Outcome {
        let path = self.configuration.path.as_ref().map(path::absolute);
        env::set_current_dir(folder)
            .map_err(|failure| Abort::Usage(format!("cannot enter `{folder}`: {failure}")))?;
        self.configuration.path = path.and_then(Result::ok);
        Ok(())
    }
}

/// The source files of `project`, with their texts.
fn files(project: &Project) -> Vec<(PathBuf, String)> {
    let sources = project.sources.iter();
    Vec::from_iter(sources.map(|source| (source.name().into(), source.text().to_owned())))
}
