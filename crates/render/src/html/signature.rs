//! A signature in the order of its files: syntax as lines, and rules as inference figures.

use treize_engine::{Item, Outline, Role, Tagged, Totality};

use super::comments::{Remark, remarks};
use super::text::{Links, anchor, escape};
use crate::theorem;

/// Whether each file is shown at first, or only its name.
#[derive(Copy, Clone)]
pub enum Folding {
    /// Its declarations are shown, and its judgments are in the contents.
    Open,
    /// Only its name is shown.
    Closed,
}

/// A signature's share of a page.
#[derive(Default)]
pub struct Markup {
    /// Links to the files and their judgments.
    pub contents: String,
    /// The files.
    pub body: String,
}

/// Every file of `outline`.
pub fn signature(outline: &Outline, links: &Links, folding: Folding) -> Markup {
    let open = match folding {
        Folding::Open => " open",
        Folding::Closed => "",
    };
    let mut markup = Markup::default();
    let mut position = 0;
    for items in outline.items.chunk_by(|one, next| one.file == next.file) {
        let (file, id) = (escape(short(&items[0].file)), format!("file-{position}"));
        markup.contents += &format!("<a class=\"part\" href=\"#{id}\">{file}</a>\n");
        markup.body += &format!(
            "<details class=\"file\"{open}><summary><h2>{file}</h2></summary>\n\
             <div class=\"flow\" id=\"{id}\">\n"
        );
        for item in items {
            let anchor = anchor(item, position);
            if let (Role::Judgment { totality, .. }, Folding::Open) = (&item.role, folding) {
                let (name, mark) = (escape(&item.name), totality.as_ref().map_or("", mark));
                markup.contents += &format!("<a href=\"#{anchor}\">{name}{mark}</a>\n");
            }
            markup.body += &declaration(item, &anchor, links);
            position += 1;
        }
        markup.body += "</div></details>\n";
    }
    markup
}

/// A file and its folder, which is enough to tell `printed/id.elf` from `repaired/id.elf`.
fn short(path: &str) -> &str {
    let cut = path.rmatch_indices(['/', '\\']).nth(1);
    cut.map_or(path, |(offset, _)| &path[offset + 1..])
}

/// `item`, after the remarks before it. A comment that touches a figure is its caption.
fn declaration(item: &Item, anchor: &str, links: &Links) -> String {
    let mut before = remarks(&item.before);
    let mut notes = remarks(&item.after);
    if matches!(item.role, Role::Rule { .. } | Role::Judgment { .. })
        && let Some(caption) = before.pop_if(|last| matches!(last, Remark::Paragraph(_)))
    {
        notes.insert(0, caption);
    }
    let notes: String = notes.iter().map(|remark| note(remark, links)).collect();
    let name = format!(
        "<a class=\"name\" href=\"#{anchor}\">{}</a>",
        escape(&item.name)
    );
    let (class, content) = match &item.role {
        Role::Rule {
            premises,
            conclusion,
            ..
        } => ("rule", name + &inference(premises, conclusion, links)),
        Role::Judgment {
            mode,
            worlds,
            totality,
        } => {
            let mut content = line(item, &name, links);
            if let Some(mode) = mode {
                content += &format!("<code class=\"mode\">mode {}</code>", escape(mode));
            }
            if let Some(blocks) = worlds {
                let worlds = escape(&theorem::worlds(blocks));
                content += &format!("<code class=\"mode\">{worlds}</code>");
            }
            content.extend(totality.iter().map(badge));
            ("judgment", content)
        }
        Role::Syntax => ("line syntax", line(item, &name, links)),
        Role::Constructor { .. } | Role::Definition => ("line", line(item, &name, links)),
    };
    let before: String = before.iter().map(|remark| prose(remark, links)).collect();
    let closing = remarks(&item.closing);
    let closing: String = closing.iter().map(|remark| prose(remark, links)).collect();
    format!(
        "{before}<div class=\"{class}\" id=\"{anchor}\">{content}\
         <div class=\"notes\">{notes}</div></div>\n{closing}"
    )
}

fn badge(totality: &Totality) -> String {
    let class = match totality {
        Totality::Proved => "proved",
        Totality::Conditional(_) | Totality::Trusted => "trusted",
    };
    let verdict = escape(&theorem::verdict(totality));
    format!("<span class=\"totality {class}\">{verdict}</span>")
}

/// What follows a theorem's name in the contents.
fn mark(totality: &Totality) -> &'static str {
    match totality {
        Totality::Proved => " <span class=\"proved\" title=\"proved total\">✓</span>",
        Totality::Conditional(_) | Totality::Trusted => {
            " <span class=\"trusted\" title=\"rests on trust\">?</span>"
        }
    }
}

fn line(item: &Item, name: &str, links: &Links) -> String {
    let after_name = item.declaration.pieces().skip(1);
    format!("<code>{name}{}</code>", links.pieces(after_name))
}

fn inference(premises: &[Tagged], conclusion: &Tagged, links: &Links) -> String {
    let premise = |premise| format!("<code>{}</code>", links.term(premise));
    format!(
        "<div class=\"premises\">{}</div><code class=\"conclusion\">{}</code>",
        premises.iter().map(premise).collect::<String>(),
        links.term(conclusion)
    )
}

/// A remark that stands between declarations.
fn prose(remark: &Remark, links: &Links) -> String {
    match remark {
        Remark::Heading(text) => format!("<h3>{}</h3>\n", escape(text)),
        // Indentation means that the author laid the lines out.
        Remark::Paragraph(text) if text.starts_with(' ') || text.contains("\n ") => {
            format!("<p class=\"verbatim\">{}</p>\n", escape(text))
        }
        Remark::Paragraph(text) => format!("<p>{}</p>\n", escape(text)),
        Remark::Directive(text) => {
            format!("<code class=\"directive\">{}</code>\n", links.term(text))
        }
        Remark::Gap => String::new(),
    }
}

/// A remark that belongs to one declaration.
fn note(remark: &Remark, links: &Links) -> String {
    let span = |text: &str| format!("<span>{}</span>", escape(text));
    match remark {
        Remark::Heading(text) => span(text),
        Remark::Paragraph(text) => span(text),
        Remark::Directive(text) => format!("<code>{}</code>", links.term(text)),
        Remark::Gap => String::new(),
    }
}
