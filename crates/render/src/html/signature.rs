//! A signature in the order of its files: syntax as lines, and rules as inference figures.

use treize_engine::{Item, Outline, Role};

use super::comments::{Remark, remarks};
use super::text::{Links, anchor, escape};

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
        let mut drawn = "";
        for item in items {
            let anchor = anchor(item, position);
            if let (Role::Judgment { .. }, Folding::Open) = (&item.role, folding) {
                markup.contents += &format!("<a href=\"#{anchor}\">{}</a>\n", escape(&item.name));
            }
            let before = item.before.trim_start_matches([' ', '\t']);
            let before = before.strip_prefix(drawn).unwrap_or(before);
            markup.body += &declaration(item, before, &anchor, links);
            drawn = beside(item);
            position += 1;
        }
        markup.body += "</div></details>\n";
    }
    markup
}

/// The rest of the line of `item`, unless it opens a comment that later lines finish.
fn beside(item: &Item) -> &str {
    let after = item.after.trim();
    let is_open = after.matches("%{").count() > after.matches("}%").count();
    if is_open { "" } else { after }
}

/// A file and its folder, which is enough to tell `printed/id.elf` from `repaired/id.elf`.
fn short(path: &str) -> &str {
    let cut = path.rmatch_indices(['/', '\\']).nth(1);
    cut.map_or(path, |(offset, _)| &path[offset + 1..])
}

/// `item`, after the remarks in `before`. A comment that touches a figure is its caption.
fn declaration(item: &Item, before: &str, anchor: &str, links: &Links) -> String {
    let mut before = remarks(before);
    let is_figure = matches!(item.role, Role::Rule { .. } | Role::Judgment { .. });
    let caption = before.pop_if(|it| is_figure && matches!(it, Remark::Paragraph(_)));
    let notes = caption.into_iter().chain(remarks(beside(item)));
    let notes: String = notes.map(|it| note(&it, links)).collect();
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
        Role::Judgment { mode } => {
            let mode = mode.iter().map(|it| escape(it));
            let mode = mode.map(|it| format!("<code class=\"mode\">mode {it}</code>"));
            (
                "judgment",
                line(item, &name, links) + &String::from_iter(mode),
            )
        }
        Role::Syntax => ("line syntax", line(item, &name, links)),
        Role::Constructor { .. } | Role::Definition => ("line", line(item, &name, links)),
    };
    let before: String = before.iter().map(|it| prose(it, links)).collect();
    format!(
        "{before}<div class=\"{class}\" id=\"{anchor}\">{content}\
         <div class=\"notes\">{notes}</div></div>\n"
    )
}

fn line(item: &Item, name: &str, links: &Links) -> String {
    let text = &item.declaration;
    match text.strip_prefix(&item.name) {
        Some(rest) => format!("<code>{name}{}</code>", links.term(rest)),
        None => format!("<code>{}</code>", links.term(text)),
    }
}

fn inference(premises: &[String], conclusion: &str, links: &Links) -> String {
    let premise = |it: &String| format!("<code>{}</code>", links.term(it));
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
        Remark::Directive(text) if is_shown(text) => {
            format!("<code class=\"directive\">{}</code>\n", links.term(text))
        }
        Remark::Directive(_) | Remark::Gap => String::new(),
    }
}

/// A remark that belongs to one declaration.
fn note(remark: &Remark, links: &Links) -> String {
    match remark {
        Remark::Heading(text) | Remark::Paragraph(text) => format!("<span>{}</span>", escape(text)),
        Remark::Directive(text) if is_shown(text) => format!("<code>{}</code>", links.term(text)),
        Remark::Directive(_) | Remark::Gap => String::new(),
    }
}

/// A mode is drawn with its judgment, and `%name` only guides the printer.
fn is_shown(directive: &str) -> bool {
    let mut words = directive.split_whitespace();
    !matches!(words.next(), Some("%mode" | "%name")) && words.next().is_some()
}
