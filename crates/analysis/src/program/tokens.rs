//! The class of each word. No word is reserved, and the text may be half written, so a word is told by
//! its neighbours.

use hashbrown::HashSet;
use treize_loop::lexer::{self, KEYWORDS, Kind, TYPES};
use treize_loop::syntax::Function;

use crate::{Class, Token};

pub(super) fn classify(text: &str) -> Vec<Token> {
    let (lexemes, comments) = lexer::skim(text);
    let mut tokens = Vec::from_iter(comments.into_iter().map(|span| Token {
        span,
        class: Class::Comment,
        is_binding: false,
    }));
    let spelling = |position: Option<usize>| {
        let lexeme = position.and_then(|position| lexemes.get(position));
        lexeme.map_or("", |lexeme| lexeme.text)
    };
    let mut names = Names::default();
    for (position, lexeme) in lexemes.iter().enumerate() {
        let (class, is_binding) = match (lexeme.kind, lexeme.text) {
            (Kind::Numeral | Kind::Path, _) | (_, "*") => (Class::Literal, false),
            (_, ":=" | ":>" | "<:" | "=" | "~" | "?" | "+" | "-") => (Class::Operator, false),
            // A sign such as `∀` is spelled as a word.
            (_, word) if lexeme.kind == Kind::Word || word.starts_with(char::is_alphabetic) => {
                let before = [5, 4, 3, 2, 1].map(|back| spelling(position.checked_sub(back)));
                names.classify(before, word, spelling(Some(position + 1)))
            }
            _ => continue,
        };
        tokens.push(Token {
            span: lexeme.span,
            class,
            is_binding,
        });
    }
    tokens.sort_by_key(|token| token.span);
    tokens
}

/// The names so far that are not a program's variables.
#[derive(Default)]
struct Names<'a> {
    individuals: HashSet<&'a str>,
    abbreviations: HashSet<&'a str>,
}

impl<'a> Names<'a> {
    /// The class of `word`, and whether it is bound here.
    fn classify(&mut self, before: [&str; 5], word: &'a str, next: &str) -> (Class, bool) {
        let ends_operand = matches!(next, "," | ";" | ")" | "]" | "}");
        match (before, next) {
            ([.., "cst" | "var" | "for"], "=" | ":=" | ":" | ";") => (Class::Variable, true),
            (_, ":" | ":=") => (Class::Variable, next == ":"),
            ([.., "forall" | "exists" | "?"], _)
            | ([.., "{"], "/")
            | (["for", _, ":", "nat", "("], _) => {
                self.individuals.insert(word);
                (Class::Bound, true)
            }
            ([.., "" | ";", "type" | "ind"], "=" | "(") => {
                self.abbreviations.insert(word);
                (Class::Definition, true)
            }
            _ if KEYWORDS.contains(&word) && !ends_operand => (Class::Keyword, false),
            _ if TYPES.contains(&word) => (Class::Family, false),
            (_, "(") if Function::named(word).is_some() => (Class::Constant, false),
            _ if self.individuals.contains(word) => (Class::Bound, false),
            _ if self.abbreviations.contains(word) => (Class::Definition, false),
            _ => (Class::Variable, false),
        }
    }
}
