//! The outline of a file, and the search for a declaration by its name.

use hashbrown::HashMap;
use treize_syntax::{Bracket, Span, TokenKind};

use super::boundary::{Lexeme, lexemes};
use super::file::Role;
use super::resolve::{Meaning, Resolver};
use super::{Index, Place};
use crate::{Class, Site};

/// How many characters of its head stand for a rule that has no name.
const LONGEST_HEAD: usize = 80;

/// A declared name.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Symbol {
    /// For a rule named `-`, its head.
    pub name: String,
    /// A family, a constant, a definition or a block.
    pub class: Class,
    /// Where its name stands.
    pub name_site: Site,
    /// Its whole declaration, which does not span its children.
    pub site: Site,
    /// The family that its type ends in.
    pub family: Option<String>,
    /// In an outline, the rules of a family that are in the same file.
    pub children: Vec<Symbol>,
}

impl Index {
    /// What `file` declares, in order, with each rule under its family if that is there too.
    pub fn symbols(&self, file: usize) -> Vec<Symbol> {
        if file >= self.files.len() {
            return Vec::new();
        }
        let mut resolver = Resolver::new(self);
        let mut outline: Vec<Symbol> = Vec::new();
        let mut positions: HashMap<Meaning, usize> = HashMap::new();
        for (place, class) in self.declared_in(file) {
            let (symbol, family) = self.symbol(place, class, &mut resolver);
            match family.and_then(|family| positions.get(&family)) {
                Some(&parent) if class == Class::Constant => outline[parent].children.push(symbol),
                _ => {
                    positions.insert(Meaning::Declared(place), outline.len());
                    outline.push(symbol);
                }
            }
        }
        outline
    }

    /// The declarations whose names have the characters of `query` in order, whatever their case.
    /// The closest come first. Rules named `-` are left out.
    pub fn search(&self, query: &str) -> Vec<Symbol> {
        let query = query.trim().to_lowercase();
        let declared = (0..self.files.len()).flat_map(|file| self.declared_in(file));
        let named = declared.filter(|&(place, class)| !self.is_unnamed(place, class));
        let mut found = Vec::from_iter(named.filter_map(|(place, class)| {
            let closeness = Closeness::of(&self.text(place).to_lowercase(), &query)?;
            Some((closeness, place, class))
        }));
        found.sort_by_key(|&(closeness, place, _)| (closeness, place));
        let mut resolver = Resolver::new(self);
        (found.into_iter())
            .map(|(_, place, class)| self.symbol(place, class, &mut resolver).0)
            .collect()
    }

    fn declared_in(&self, file: usize) -> impl Iterator<Item = (Place, Class)> {
        self.places(file)
            .filter_map(|place| match self.word(place).role {
                Role::Declares(class) => Some((place, class)),
                _ => None,
            })
    }

    fn is_unnamed(&self, place: Place, class: Class) -> bool {
        class != Class::Block && self.text(place) == "-"
    }

    /// The symbol that is declared at `place`, and its family.
    fn symbol(
        &self,
        place: Place,
        class: Class,
        resolver: &mut Resolver,
    ) -> (Symbol, Option<Meaning>) {
        let (file, name_site) = (&self.files[place.file], self.site(place));
        let span = file.declaration_of(place.word).span;
        let start = name_site.span.end;
        let rest = lexemes(file.source.slice(Span { start, ..span }));
        let head = match rest.split_first() {
            _ if matches!(class, Class::Family | Class::Block) => &[],
            Some((colon, ty)) if colon.kind == TokenKind::Colon => head(ty),
            _ => &[],
        };
        let names = outermost_names(head).into_iter().filter_map(|name| {
            let word = file.word_at(start + name.start)?;
            Some(Place { word, ..place })
        });
        let names = Vec::from_iter(names.map(|name| (name, resolver.meaning(name))));
        // An infix family stands among its arguments, and those are objects.
        let family = [Class::Family, Class::Definition]
            .iter()
            .find_map(|&wanted| {
                (names.iter()).find(|&&(_, meaning)| self.class(meaning) == Some(wanted))
            });
        let symbol = Symbol {
            name: if self.is_unnamed(place, class) && !head.is_empty() {
                on_one_line(head)
            } else {
                self.text(place).to_owned()
            },
            class,
            name_site,
            site: Site { span, ..name_site },
            family: family.map(|&(name, _)| self.text(name).to_owned()),
            children: Vec::new(),
        };
        (symbol, family.map(|&(_, meaning)| meaning))
    }
}

/// How a name matches a query, best first.
#[derive(Copy, Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Closeness {
    Same,
    Prefix,
    Part,
    Scattered,
}

impl Closeness {
    fn of(name: &str, query: &str) -> Option<Closeness> {
        let mut characters = name.chars();
        match name.find(query) {
            Some(0) if name == query => Some(Closeness::Same),
            Some(0) => Some(Closeness::Prefix),
            Some(_) => Some(Closeness::Part),
            None => (query.chars())
                .all(|wanted| characters.any(|character| character == wanted))
                .then_some(Closeness::Scattered),
        }
    }
}

/// The atom that the type at the start of `ty` ends in.
fn head<'t, 'a>(ty: &'t [Lexeme<'a>]) -> &'t [Lexeme<'a>] {
    let partners = partners(ty);
    let (mut start, mut end) = (0, ty.len());
    loop {
        let mut position = start;
        while position < end {
            let next = partners[position].unwrap_or(position) + 1;
            match ty[position].kind {
                TokenKind::Arrow => start = next,
                TokenKind::Open(Bracket::Curly) if position == start => start = next,
                TokenKind::BackArrow
                | TokenKind::Equals
                | TokenKind::Colon
                | TokenKind::Period
                | TokenKind::Directive => end = position,
                _ => {}
            }
            position = next;
        }
        if start < end && partners[start] == Some(end - 1) {
            (start, end) = (start + 1, end - 1);
        } else {
            return &ty[start..end];
        }
    }
}

/// For each opening bracket, the position of the one that closes it.
fn partners(lexemes: &[Lexeme]) -> Vec<Option<usize>> {
    let (mut partners, mut open) = (vec![None; lexemes.len()], Vec::new());
    for (position, lexeme) in lexemes.iter().enumerate() {
        match lexeme.kind {
            TokenKind::Open(_) => open.push(position),
            TokenKind::Close(_) if let Some(partner) = open.pop() => {
                partners[partner] = Some(position);
            }
            _ => {}
        }
    }
    partners
}

/// The names in `atom`, from those in the fewest brackets.
fn outermost_names(atom: &[Lexeme]) -> Vec<Span> {
    let (mut names, mut depth) = (Vec::new(), 0_usize);
    for lexeme in atom {
        match lexeme.kind {
            TokenKind::Open(_) => depth += 1,
            TokenKind::Close(_) => depth = depth.saturating_sub(1),
            TokenKind::Name => names.push((depth, lexeme.name.span)),
            _ => {}
        }
    }
    names.sort();
    names.into_iter().map(|(_, span)| span).collect()
}

fn on_one_line(lexemes: &[Lexeme]) -> String {
    let mut line = String::new();
    let mut previous_end = None;
    for Lexeme { name, .. } in lexemes {
        if previous_end.is_some_and(|end| end < name.span.start) {
            line.push(' ');
        }
        line.push_str(name.text);
        previous_end = Some(name.span.end);
    }
    if let Some((cut, _)) = line.char_indices().nth(LONGEST_HEAD) {
        line.replace_range(cut.., "…");
    }
    line
}
