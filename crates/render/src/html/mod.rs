//! Self-contained pages. They have no script: `<details>` does the folding.

mod comments;
mod signature;
mod text;
mod tree;

use std::path::Path;

use treize_engine::{Derivation, Outline, Tagged};

pub use self::signature::{Folding, Markup, signature};
pub use self::text::{Links, escape};
pub use self::tree::tree;

const STYLE: &str = concat!(include_str!("style.css"), include_str!("tree.css"));

/// The page of a signature, which opens with the derivation of a goal if there is one.
pub fn document(title: &str, outline: &Outline, goal: Option<(&Tagged, &Derivation)>) -> String {
    let links = Links::new(outline);
    let mut contents = String::new();
    let mut body = String::new();
    if let Some((goal, derivation)) = goal {
        contents += "<a class=\"part\" href=\"#derivation\">Derivation</a>\n";
        body += "<section id=\"derivation\"><h2>Derivation</h2>\n";
        body += &format!("<pre>?- {}", links.term(goal));
        for (name, term) in derivation.solution.values() {
            body += &format!("\n{} = {}", escape(name), links.term(term));
        }
        body += "</pre>\n";
        let constraints = derivation.solution.constraints();
        if !constraints.is_empty() {
            body += "<p>The kernel has not checked this, since these equations remain.</p>\n";
            let lines = Vec::from_iter(constraints.iter().map(|equation| links.term(equation)));
            body += &format!("<pre>{}</pre>\n", lines.join("\n"));
        }
        body += &tree(derivation, "derivation", Some(&links));
        body += "</section>\n";
    }
    let signature = signature(outline, &links, Folding::Open);
    page(
        title,
        &(contents + &signature.contents),
        &(body + &signature.body),
    )
}

/// A whole page. `title` is text; `contents`, the side bar, and `body` are markup.
fn page(title: &str, contents: &str, body: &str) -> String {
    page_with(title, "", contents, body)
}

/// A whole page, with more markup in its `head`, after the common style. Only `title` is text.
pub fn page_with(title: &str, head: &str, contents: &str, body: &str) -> String {
    let title = escape(title);
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <title>{title}</title>\n<style>\n{STYLE}</style>\n{head}</head>\n<body>\n\
         <nav aria-label=\"Contents\">\n{contents}</nav>\n\
         <main>\n<h1>{title}</h1>\n{body}</main>\n</body>\n</html>\n"
    )
}

/// The last part of a path.
pub fn file_name(path: &str) -> &str {
    let name = Path::new(path).file_name().and_then(|name| name.to_str());
    name.unwrap_or(path)
}
