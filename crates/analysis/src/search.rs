//! Filling a hole, proving a theorem and looking for a counterexample.
//!
//! These may take seconds, so an editor offers them by name, and runs one only once it is chosen.

use treize_engine::{Diagnostic, Engine, History, Hole, Project, ProofSite, Wish, Worth};
use treize_syntax::{Edit, Span};

use crate::checker::QUERY_LIMIT;
use crate::filling::{Filling, fill_holes};
use crate::place::{Action, Cursor, Site};

/// A search that is offered at some point.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Search {
    /// For a term in place of the hole of this name, in the declaration at the point.
    Fill(String),
    /// For a proof of this family, in place of any that it has.
    Prove(String),
    /// For a counterexample to this family.
    Refute(String),
}

/// What a search has come to.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Finding {
    /// For the user. It may have several lines, laid out already.
    pub report: String,
    /// Whether there is cause for worry: it has failed, or found a counterexample.
    pub is_warning: bool,
    /// What to write, if anything.
    pub change: Option<Action>,
}

impl Search {
    /// What it does, as a command.
    pub fn title(&self) -> String {
        match self {
            Search::Fill(hole) => format!("fill the hole `{hole}`"),
            Search::Prove(family) => format!("prove `{family}`"),
            Search::Refute(family) => format!("look for a counterexample to `{family}`"),
        }
    }

    /// Its kind and its subject, for a message that is to come back.
    pub fn words(&self) -> [&str; 2] {
        match self {
            Search::Fill(hole) => ["fill", hole],
            Search::Prove(family) => ["prove", family],
            Search::Refute(family) => ["refute", family],
        }
    }

    /// The reverse.
    pub fn from_words([kind, subject]: [String; 2]) -> Option<Search> {
        match kind.as_str() {
            "fill" => Some(Search::Fill(subject)),
            "prove" => Some(Search::Prove(subject)),
            "refute" => Some(Search::Refute(subject)),
            _ => None,
        }
    }

    /// Searches at `cursor`, in an empty `engine`. Its host's token can stop that.
    pub fn run(&self, mut engine: Engine, project: &Project, cursor: Cursor) -> Finding {
        (engine.options.answers, engine.options.keep_going) = (false, true);
        engine.options.query_limit.get_or_insert(QUERY_LIMIT);
        let outcome = match self {
            Search::Fill(hole) => fill(&mut engine, project, cursor, hole),
            Search::Prove(family) => prove(&mut engine, project, cursor, family),
            Search::Refute(family) => refute(&mut engine, project, cursor, family),
        };
        outcome.unwrap_or_else(|error| {
            let lines = [error.message()]
                .into_iter()
                .chain(error.notes().iter().map(String::as_str));
            Finding::warning(Vec::from_iter(lines).join("\n"))
        })
    }
}

impl Finding {
    fn warning(report: String) -> Finding {
        Finding {
            report,
            is_warning: true,
            change: None,
        }
    }
}

fn fill(
    engine: &mut Engine,
    project: &Project,
    cursor: Cursor,
    name: &str,
) -> Result<Finding, Diagnostic> {
    let needed = Project {
        sources: project
            .sources
            .iter()
            .take(cursor.file + 1)
            .cloned()
            .collect(),
        ..Project::default()
    };
    let is_meant = |Site { file, span }, hole: &Hole| {
        file == cursor.file
            && (span.start..=span.end).contains(&cursor.offset)
            && hole.goal.name == name
    };
    let found = fill_holes(engine, &needed, is_meant)?.into_iter().next();
    let Some(Filling {
        repair: Some(repair),
        ..
    }) = found
    else {
        let report = format!("Found nothing for `{name}`: it may need a split or a lemma first.");
        return Ok(Finding::warning(report));
    };
    let edit = |Edit { span, text }| Edit {
        span: Site {
            file: cursor.file,
            span,
        },
        text,
    };
    Ok(Finding {
        report: format!("Filled `{name}`."),
        is_warning: false,
        change: Some(Action {
            title: repair.title,
            edits: repair.edits.into_iter().map(edit).collect(),
        }),
    })
}

/// Loads what comes before the place for a proof of `family`.
fn go_to_site(
    engine: &mut Engine,
    project: &Project,
    cursor: Cursor,
    family: &str,
) -> Result<ProofSite, Diagnostic> {
    let near = Some((cursor.file, cursor.offset));
    let site = engine.site(project, &[family], near)?.at_statement();
    History::default().load(engine, site.before.clone(), &mut drop);
    Ok(site)
}

fn refute(
    engine: &mut Engine,
    project: &Project,
    cursor: Cursor,
    family: &str,
) -> Result<Finding, Diagnostic> {
    go_to_site(engine, project, cursor, family)?;
    let refutation = engine.refute(family, None, |_| {})?;
    Ok(Finding {
        report: refutation.to_string(),
        is_warning: refutation.counterexample.is_some(),
        change: None,
    })
}

fn prove(
    engine: &mut Engine,
    project: &Project,
    cursor: Cursor,
    family: &str,
) -> Result<Finding, Diagnostic> {
    let site = go_to_site(engine, project, cursor, family)?;
    let attempt = engine.prove(&Wish {
        families: site.families.clone(),
        on: Vec::new(),
        blocks: site.blocks.clone(),
    })?;
    let change = Some(Action {
        title: format!("prove `{family}`"),
        edits: replacement(project, &site, &attempt.text),
    });
    let gave_up = format!("Found no proof of `{family}`: it may need a lemma, or be false.");
    Ok(match attempt.worth {
        Worth::Proved => Finding {
            report: format!("Proved `{family}`."),
            is_warning: false,
            change,
        },
        // Half a proof is not worth the loss of what the user has written.
        Worth::GaveUp(_) if site.has_rules => {
            Finding::warning(format!("{gave_up} Its rules stay as they are."))
        }
        Worth::GaveUp(_) => Finding {
            report: format!("{gave_up} The cases that are left have holes."),
            is_warning: true,
            change,
        },
        Worth::Refused(reason) => Finding::warning(format!(
            "The search found a proof of `{family}`, but the checkers refuse it:\n{reason}"
        )),
    })
}

/// The edits that put `proof` at its site, on lines of its own, and remove what it replaces.
fn replacement(project: &Project, site: &ProofSite, proof: &str) -> Vec<Edit<Site>> {
    let removal = |&(file, span): &(usize, Span)| Edit {
        span: Site {
            file,
            span: with_its_line(project.sources[file].text(), span),
        },
        text: String::new(),
    };
    let mut edits = Vec::from_iter(site.replaced.iter().map(removal));
    let (file, offset) = site.place;
    let holds_place = |edit: &&mut Edit<Site>| {
        edit.span.file == file && (edit.span.span.start..=edit.span.span.end).contains(&offset)
    };
    let text = project.sources[file].text();
    if let Some(edit) = edits.iter_mut().rfind(holds_place) {
        let is_whole_lines = text[edit.span.span.range()].ends_with('\n');
        edit.text = if is_whole_lines {
            format!("{proof}\n")
        } else {
            proof.to_owned()
        };
        return edits;
    }
    let (before, after) = text.split_at(offset as usize);
    let rest_of_line = after.lines().next().unwrap_or_default();
    let (offset, text) = if before.ends_with('\n') {
        (before.len(), format!("{proof}\n"))
    } else if rest_of_line.trim_start().starts_with("% ") {
        (before.len() + rest_of_line.len(), format!("\n{proof}"))
    } else {
        (before.len(), format!("\n{proof}"))
    };
    let span = Span::between(offset, offset);
    edits.push(Edit {
        span: Site { file, span },
        text,
    });
    edits.sort_by_key(|edit| edit.span);
    edits
}

/// `span` with the blanks around it and the line break, if nothing else stands on its lines.
fn with_its_line(text: &str, span: Span) -> Span {
    let before = text[..span.start as usize].trim_end_matches([' ', '\t']);
    let after = text[span.end as usize..].trim_start_matches([' ', '\t', '\r']);
    if (before.is_empty() || before.ends_with('\n')) && after.starts_with('\n') {
        Span::between(before.len(), text.len() - after.len() + 1)
    } else {
        span
    }
}
