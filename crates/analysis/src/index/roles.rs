//! The role of each name in one declaration, which need not be well formed.

use hashbrown::HashMap;
use treize_engine::Binders;
use treize_syntax::{Bracket, Name, Polarity, Span, TokenKind};

use super::boundary::Lexeme;
use super::file::{Namespace, Role, Word};
use crate::Class;

const OPEN: TokenKind = TokenKind::Open(Bracket::Round);
const CLOSE: TokenKind = TokenKind::Close(Bracket::Round);
const OPEN_BINDER: TokenKind = TokenKind::Open(Bracket::Curly);
const CONSTANT: Role = Role::Mentions(Namespace::Constants);
const THEOREM_KEYWORDS: &[&str] = &[
    "forallG", "some", "pi", "|", "forall*", "forall", "exists", "true",
];

/// Appends the words of the declaration of this number to those of its file.
pub(super) fn assign(lexemes: &[Lexeme], declaration: u32, words: &mut Vec<Word>) {
    let mut reader = Reader {
        rest: lexemes,
        declaration,
        words,
        binders: Binders::default(),
        variables: HashMap::new(),
    };
    // `%trustme` and `%define` are followed by more.
    while let Some(first) = reader.rest.first() {
        if first.kind == TokenKind::Directive {
            reader.advance();
            reader.directive(first.name.text);
        } else {
            reader.entry(None);
        }
        reader.term();
        reader.binders = Binders::default();
    }
}

struct Reader<'r, 'a> {
    rest: &'r [Lexeme<'a>],
    declaration: u32,
    words: &'r mut Vec<Word>,
    binders: Binders<'a>,
    /// The first word to spell each name that may be a variable.
    variables: HashMap<&'a str, u32>,
}

impl<'a> Reader<'_, 'a> {
    /// Reads what is special to the directive. Anything left is taken for a term.
    fn directive(&mut self, directive: &str) {
        match directive {
            "%abbrev" | "%clause" | "%trustme" => self.entry(None),
            "%define" | "%solve" => self.entry(Some(Class::Definition)),
            "%infix" => {
                self.name(Role::Syntax(Class::Keyword));
                self.fixity();
            }
            "%prefix" | "%postfix" => self.fixity(),
            "%name" => {
                self.name(CONSTANT);
                self.names(Role::Syntax(Class::Variable));
            }
            "%query" | "%querytabled" => self.query(),
            "%tabled" | "%keepTable" | "%deterministic" | "%subord" | "%freeze" | "%thaw" => {
                self.names(CONSTANT);
            }
            "%use" => self.name(Role::Domain),
            "%mode" | "%unique" | "%covers" => self.modes(),
            "%block" => self.block(),
            "%worlds" => {
                self.alternatives();
                self.calls();
            }
            "%terminates" | "%total" => {
                self.order();
                self.calls();
            }
            "%reduces" => {
                self.order();
                if matches!(self.spelling(0), "<" | "<=" | "=") {
                    self.take(Role::Syntax(Class::Operator));
                    self.order();
                }
                self.calls();
            }
            "%prove" | "%establish" => {
                if self.spelling(0).bytes().all(|byte| byte.is_ascii_digit()) {
                    self.name(Role::Syntax(Class::Literal));
                }
                self.order();
                self.calls();
            }
            "%assert" => self.calls(),
            "%theorem" => {
                self.name(Role::Declares(Class::Family));
                self.quantifiers(THEOREM_KEYWORDS);
            }
            _ => {}
        }
    }

    fn kind(&self, ahead: usize) -> TokenKind {
        (self.rest.get(ahead)).map_or(TokenKind::End, |lexeme| lexeme.kind)
    }

    fn spelling(&self, ahead: usize) -> &'a str {
        self.rest.get(ahead).map_or("", |lexeme| lexeme.name.text)
    }

    fn has_more(&self) -> bool {
        !matches!(self.kind(0), TokenKind::End | TokenKind::Directive)
    }

    fn advance(&mut self) -> Lexeme<'a> {
        let first = self.rest[0];
        self.rest = &self.rest[1..];
        first
    }

    fn push(&mut self, span: Span, role: Role) {
        self.words.push(Word {
            span,
            role,
            declaration: self.declaration,
        });
    }

    /// Takes a token, which has `role` if it is a name.
    fn take(&mut self, role: Role) {
        let lexeme = self.advance();
        if lexeme.kind == TokenKind::Name {
            self.push(lexeme.name.span, role);
        }
    }

    /// Takes a name, if one is next.
    fn name(&mut self, role: Role) {
        if self.kind(0) == TokenKind::Name {
            self.take(role);
        }
    }

    fn names(&mut self, role: Role) {
        while self.has_more() {
            self.take(role);
        }
    }

    /// The number of the first word that spells `name`, which is to be the next word.
    fn first_use(&mut self, name: Name<'a>) -> u32 {
        let next = self.words.len() as u32;
        if name.is_uppercase() {
            *self.variables.entry(name.text).or_insert(next)
        } else {
            next
        }
    }

    fn push_variable(&mut self, name: Name<'a>) {
        let first = self.first_use(name);
        self.push(name.span, Role::Variable { first });
    }

    /// Takes a token, which is a variable if it is a name.
    fn take_variable(&mut self) {
        let lexeme = self.advance();
        if lexeme.kind == TokenKind::Name {
            self.push_variable(lexeme.name);
        }
    }

    /// Takes a token of a term.
    fn take_term(&mut self) {
        let Lexeme { kind, name, .. } = self.advance();
        if let Some(offset) = self.binders.read(kind, name) {
            let binder = self.words.partition_point(|word| word.span.start < offset) as u32;
            self.push(name.span, Role::Bound { binder });
        } else if kind == TokenKind::Name {
            let first = self.first_use(name);
            self.push(name.span, Role::Free { first });
        }
    }

    fn term(&mut self) {
        while self.has_more() {
            self.take_term();
        }
    }

    /// Takes one token, or all up to the bracket that closes it.
    fn group(&mut self, take: impl Fn(&mut Self)) {
        let mut depth = 0_usize;
        while self.has_more() {
            match self.kind(0) {
                TokenKind::Open(_) => depth += 1,
                TokenKind::Close(_) => depth = depth.saturating_sub(1),
                _ => {}
            }
            take(self);
            if depth == 0 {
                return;
            }
        }
    }

    /// The `c` of `c : A`, `c : A = M` or `c = M`.
    fn entry(&mut self, class: Option<Class>) {
        if matches!(self.kind(1), TokenKind::Colon | TokenKind::Equals) {
            let class = class.unwrap_or_else(|| class_of_entry(self.rest));
            self.name(Role::Declares(class));
        }
    }

    fn fixity(&mut self) {
        self.name(Role::Syntax(Class::Literal));
        self.name(Role::Operator);
    }

    fn query(&mut self) {
        for _ in 0..2 {
            let bound = self.spelling(0);
            if bound == "*" || bound.bytes().all(|byte| byte.is_ascii_digit()) {
                self.name(Role::Syntax(Class::Literal));
            }
        }
        if self.kind(1) == TokenKind::Colon && self.rest[0].name.is_uppercase() {
            self.take_variable();
        }
    }

    fn modes(&mut self) {
        while self.has_more() {
            if self.is_signed_binder(0) {
                self.full_mode();
            } else if self.kind(0) == TokenKind::Name {
                self.short_mode();
            } else {
                self.advance();
                continue;
            }
            self.variables.clear();
            self.binders = Binders::default();
        }
    }

    /// `p +X -Y`.
    fn short_mode(&mut self) {
        self.take(CONSTANT);
        while self.kind(0) == TokenKind::Name {
            let Name { text, span } = self.advance().name;
            let (sign, text) = split_sign(text);
            let middle = span.start + sign.len() as u32;
            if !sign.is_empty() {
                self.push(
                    Span {
                        end: middle,
                        ..span
                    },
                    Role::Syntax(Class::Operator),
                );
            }
            if !text.is_empty() {
                let span = Span {
                    start: middle,
                    ..span
                };
                self.push_variable(Name { text, span });
            }
        }
    }

    /// `+{X:a} -{Y:b} p X Y`. Another mode may follow if the atom is in parentheses.
    fn full_mode(&mut self) {
        while self.is_signed_binder(0) {
            self.take(Role::Syntax(Class::Operator));
            self.group(Self::take_term);
        }
        if self.kind(0) == OPEN {
            self.group(Self::take_term);
            let family = usize::from(self.kind(0) == OPEN);
            let (sign, variable) = split_sign(self.spelling(family + 1));
            let is_short = !sign.is_empty()
                && !variable.is_empty()
                && self.binders.binder_of(self.spelling(family)).is_none();
            if is_short || self.is_signed_binder(0) {
                return;
            }
        }
        self.term();
    }

    fn is_signed_binder(&self, ahead: usize) -> bool {
        let (sign, rest) = split_sign(self.spelling(ahead));
        !sign.is_empty() && rest.is_empty() && self.kind(ahead + 1) == OPEN_BINDER
    }

    fn block(&mut self) {
        self.name(Role::Declares(Class::Block));
        if self.kind(0) == TokenKind::Equals {
            self.advance();
            self.alternatives();
        } else {
            self.quantifiers(&["some", "block"]);
        }
    }

    /// Binders, with `keywords` between them.
    fn quantifiers(&mut self, keywords: &[&str]) {
        while self.has_more() {
            if self.kind(0) == OPEN_BINDER {
                self.group(Self::take_term);
            } else if keywords.contains(&self.spelling(0)) {
                if self.spelling(0) == "|" {
                    self.binders.end_scopes();
                }
                self.take(Role::Syntax(Class::Keyword));
            } else {
                self.take_term();
            }
        }
    }

    /// `(b1 | b2)`. If it is not closed, it ends where a call pattern starts.
    fn alternatives(&mut self) {
        if self.kind(0) == OPEN {
            self.advance();
        }
        while self.kind(0) == TokenKind::Name {
            self.take(match self.spelling(0) {
                "|" => Role::Syntax(Class::Operator),
                _ => Role::Mentions(Namespace::Blocks),
            });
        }
        if self.kind(0) == CLOSE {
            self.advance();
        }
    }

    /// `M`, `(M N)`, `{M N}` or `[M N]`. If it is not closed, it ends where a call pattern starts.
    fn order(&mut self) {
        let mut depth = 0_usize;
        while self.has_more() {
            match self.kind(0) {
                OPEN if self.kind(1) == TokenKind::Name && !self.rest[1].name.is_uppercase() => {
                    return;
                }
                TokenKind::Open(_) => depth += 1,
                TokenKind::Close(_) => depth = depth.saturating_sub(1),
                _ => {}
            }
            self.take_variable();
            if depth == 0 {
                return;
            }
        }
    }

    /// `(p X _) (q Y)`.
    fn calls(&mut self) {
        while self.has_more() {
            if self.kind(0) == OPEN {
                self.advance();
                self.name(CONSTANT);
            } else if self.rest[0].name.is_uppercase() {
                self.take_variable();
            } else {
                self.take(CONSTANT);
            }
        }
    }
}

/// A word of a mode, as its sign and the rest. Either may be empty.
fn split_sign(word: &str) -> (&str, &str) {
    let polarities = [
        Polarity::Unique,
        Polarity::Output,
        Polarity::Input,
        Polarity::Any,
    ];
    let mut signs = polarities.into_iter().map(Polarity::sign);
    word.split_at(
        signs
            .find(|sign| word.starts_with(sign))
            .map_or(0, str::len),
    )
}

/// What `c : …` or `c = …` declares. Any `type` in it makes a kind, unless it is an ascription.
fn class_of_entry(entry: &[Lexeme]) -> Class {
    let is_kind = |(position, pair): (usize, &[Lexeme])| {
        pair[1].kind == TokenKind::Type && (position == 1 || pair[0].kind != TokenKind::Colon)
    };
    if entry.iter().any(|lexeme| lexeme.kind == TokenKind::Equals) {
        Class::Definition
    } else if entry.windows(2).enumerate().any(is_kind) {
        Class::Family
    } else {
        Class::Constant
    }
}
