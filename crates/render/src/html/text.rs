//! Text as markup. Every name on a page passes through here, and so stays text.

use std::collections::HashMap;

use treize_engine::{Constant, Item, Outline, Role, Tag, Tagged};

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

/// The link to the declaration of each constant.
pub struct Links<'a> {
    outline: &'a Outline,
    opening_tags: HashMap<Constant, String>,
}

impl<'a> Links<'a> {
    /// The links to the items of `outline`.
    pub fn new(outline: &'a Outline) -> Self {
        let mut opening_tags = HashMap::new();
        for (position, item) in outline.items.iter().enumerate() {
            let class = match item.role {
                Role::Judgment { .. } => " class=\"relation\"",
                _ => "",
            };
            let anchor = anchor(item, position);
            opening_tags.insert(item.constant, format!("<a{class} href=\"#{anchor}\">"));
        }
        Links {
            outline,
            opening_tags,
        }
    }

    /// `text` with its constants linked, and its uppercase variables marked.
    pub fn term(&self, text: &Tagged) -> String {
        self.pieces(text.pieces())
    }

    /// `name`, linked to the newest constant that has it.
    pub fn name(&self, name: &str) -> String {
        let item = self.outline.items.iter().rfind(|item| item.name == name);
        self.piece(name, item.map(|item| Tag::Constant(item.constant)))
    }

    pub(super) fn pieces<'p>(
        &self,
        pieces: impl Iterator<Item = (&'p str, Option<Tag>)>,
    ) -> String {
        pieces.map(|(text, tag)| self.piece(text, tag)).collect()
    }

    fn piece(&self, text: &str, tag: Option<Tag>) -> String {
        let markup = escape(text);
        match tag {
            // A literal, or a constant of a constraint domain, has no declaration.
            Some(Tag::Constant(constant)) => match self.opening_tags.get(&constant) {
                Some(opening) => format!("{opening}{markup}</a>"),
                None => markup,
            },
            Some(Tag::Binder(_) | Tag::Unknown) if text.starts_with(char::is_uppercase) => {
                format!("<var>{markup}</var>")
            }
            _ => markup,
        }
    }
}
