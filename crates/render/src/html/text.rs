//! Text as markup. Every name on a page passes through here, and so stays text.

use std::collections::HashMap;

use treize_engine::{Item, Outline, Role};

/// `text` as markup, for an element or a quoted attribute.
pub fn escape(text: &str) -> String {
    let mut markup = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '&' => markup += "&amp;",
            '<' => markup += "&lt;",
            '>' => markup += "&gt;",
            '"' => markup += "&quot;",
            other => markup.push(other),
        }
    }
    markup
}

/// The `id` of a declaration. It is made of the name, so that a link outlives edits to the files.
pub fn anchor(item: &Item, position: usize) -> String {
    if item.shadowed {
        return format!("shadowed-{position}");
    }
    let mut anchor = String::from("c-");
    for byte in item.name.bytes() {
        if byte.is_ascii_alphanumeric() || b"-_/".contains(&byte) {
            anchor.push(char::from(byte));
        } else {
            anchor += &format!(".{byte:02x}");
        }
    }
    anchor
}

/// The link to the declaration of each constant in scope.
pub struct Links<'a>(HashMap<&'a str, String>);

impl<'a> Links<'a> {
    /// The links to the items of `outline`.
    pub fn new(outline: &'a Outline) -> Self {
        let items = outline.items.iter().enumerate();
        let links = items.filter(|(_, it)| !it.shadowed).map(|(position, it)| {
            let class = match it.role {
                Role::Judgment { .. } => " class=\"relation\"",
                _ => "",
            };
            let (anchor, name) = (anchor(it, position), escape(&it.name));
            let link = format!("<a{class} href=\"#{anchor}\">{name}</a>");
            (it.name.as_str(), link)
        });
        Links(links.collect())
    }

    /// `text` with its constants linked.
    pub fn term(&self, text: &str) -> String {
        let is_separator = |it: char| it.is_whitespace() || "()[]{}:.".contains(it);
        let mut markup = String::new();
        for piece in text.split_inclusive(is_separator) {
            let word = piece.trim_end_matches(is_separator);
            match self.0.get(word) {
                Some(link) => markup += link,
                None if word.starts_with(char::is_uppercase) => {
                    markup += &format!("<var>{}</var>", escape(word));
                }
                None => markup += &escape(word),
            }
            markup += &piece[word.len()..];
        }
        markup
    }
}
