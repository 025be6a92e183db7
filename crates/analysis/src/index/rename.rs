//! Renaming. The renamed project is indexed too, and every word must mean there what it does here.

use std::mem::{Discriminant, discriminant};
use std::path::Path;
use std::sync::Arc;

use hashbrown::HashSet;
use treize_syntax::{Edit, Name, Position, Source, Span, TokenKind, invisible, tokens};

use super::file::{Namespace, Role, Word};
use super::resolve::{Meaning, Resolver};
use super::{Index, Place};
use crate::{Action, Class, Cursor};

impl Index {
    /// The edits that give the name `new` to what is at `cursor`, or why that would change what
    /// the project says.
    pub fn rename(&self, cursor: Cursor, new: &str) -> Result<Action, String> {
        let (place, meaning) =
            (self.meaning_at(cursor)).ok_or("there is no name here to rename")?;
        let old = self.text(place);
        self.require_renamable(old, meaning)?;
        require_identifier(new, meaning)?;
        let places = self.occurrences(old, meaning);
        let renamed = self.with_sources(&self.renamed_sources(&places, new));
        let comparison = Comparison {
            before: self,
            after: &renamed,
            names: [old, new],
        };
        comparison
            .require_same()
            .map_err(|reason| format!("cannot rename `{old}` to `{new}`: {reason}"))?;
        let edit = |place| Edit {
            span: self.site(place),
            text: new.to_owned(),
        };
        Ok(Action {
            title: format!("rename `{old}` to `{new}`"),
            edits: places.into_iter().map(edit).collect(),
        })
    }

    fn require_renamable(&self, name: &str, meaning: Meaning) -> Result<(), String> {
        match meaning {
            Meaning::Declared(_) if let Some(reason) = &self.unreadable => Err(format!(
                "cannot rename `{name}` while a file that may use it is missing: {reason}"
            )),
            Meaning::Declared(_) | Meaning::Bound(_) | Meaning::Variable(_) => Ok(()),
            Meaning::Undeclared => Err(format!("cannot rename `{name}`: it is not declared")),
            Meaning::Builtin { .. } | Meaning::Nameless(_) => Err(format!(
                "cannot rename `{name}`: it is {}",
                self.describe(meaning)
            )),
        }
    }

    /// The sources with `new` at `places`, which are in order.
    fn renamed_sources(&self, places: &[Place], new: &str) -> Vec<Arc<Source>> {
        let mut sources = Vec::from_iter(self.files.iter().map(|file| file.source.clone()));
        for places in places.chunk_by(|one, other| one.file == other.file) {
            let source = &mut sources[places[0].file];
            let (mut text, mut copied) = (String::new(), 0);
            for &place in places {
                let range = self.word(place).span.range();
                text.push_str(&source.text()[copied..range.start]);
                text.push_str(new);
                copied = range.end;
            }
            text.push_str(&source.text()[copied..]);
            *source = Arc::new(Source::new(source.name(), text));
        }
        sources
    }

    fn describe(&self, meaning: Meaning) -> String {
        match meaning {
            Meaning::Declared(place) if self.class(meaning) == Some(Class::Block) => {
                format!("the block declared at {}", self.locate(place))
            }
            Meaning::Declared(place) => format!("the constant declared at {}", self.locate(place)),
            Meaning::Builtin { domain, .. } => {
                let installed = &self.domains[domain];
                let (name, place) = (installed.domain.name, self.locate(installed.place));
                format!("a constant of the domain `{name}`, from the `%use` at {place}")
            }
            Meaning::Bound(place) => format!("the variable bound at {}", self.locate(place)),
            Meaning::Variable(place) => {
                format!("the variable first used at {}", self.locate(place))
            }
            Meaning::Nameless(Class::Hole) => "a hole".to_owned(),
            Meaning::Nameless(Class::Literal) => "a literal".to_owned(),
            Meaning::Nameless(_) => "a part of the directive".to_owned(),
            Meaning::Undeclared => "undeclared".to_owned(),
        }
    }

    fn locate(&self, place: Place) -> String {
        let source = &self.files[place.file].source;
        let Position { line, column } = source.position(self.word(place).span.start);
        // An editor has one line for the refusal, and folders would push the reason off it.
        let file = Path::new(source.name()).file_name().unwrap_or_default();
        format!("{}:{line}:{column}", file.display())
    }

    /// The binders of `names` that are refused, because an operator has their name there.
    fn bound_operators(&self, names: [&str; 2]) -> Vec<(Place, Meaning)> {
        let mut operators = HashSet::new();
        for (domain, installed) in self.domains.iter().enumerate() {
            let file = &installed.file;
            let fixities = file.words.iter().filter(|word| word.role == Role::Operator);
            operators.extend(fixities.filter_map(|fixity| {
                let name = file.source.slice(fixity.span);
                let word = file.newest(Namespace::Constants, name, u32::MAX)?;
                Some(Meaning::Builtin { domain, word })
            }));
        }
        let (mut resolver, mut found) = (Resolver::new(self), Vec::new());
        for place in self.spelling(names) {
            let Some(constant) = resolver.declared(Namespace::Constants, place) else {
                continue;
            };
            let role = self.word(place).role;
            if role == Role::Operator {
                operators.insert(constant);
            } else if role == (Role::Bound { binder: place.word }) && operators.contains(&constant)
            {
                found.push((place, constant));
            }
        }
        found
    }

    /// The words that spell one of `names`, in order.
    fn spelling(&self, names: [&str; 2]) -> impl Iterator<Item = Place> {
        let places = (0..self.files.len()).flat_map(|file| self.places(file));
        places.filter(move |&place| names.contains(&self.text(place)))
    }
}

fn require_identifier(text: &str, meaning: Meaning) -> Result<(), String> {
    let span = Span::between(0, text.len());
    let whole = tokens(text).next().filter(|token| token.span == span);
    if let Some(character) = text.chars().find_map(invisible) {
        return Err(format!("the new name holds {character}"));
    }
    match whole.map(|token| token.kind) {
        _ if text.is_empty() => Err("the new name is empty".to_owned()),
        Some(TokenKind::Name) => {
            if matches!(meaning, Meaning::Variable(_)) && !(Name { text, span }).is_uppercase() {
                return Err(format!(
                    "`{text}` cannot name this variable, which must start with `A` to `Z` or `_`"
                ));
            }
            Ok(())
        }
        Some(
            TokenKind::Type
            | TokenKind::Underscore
            | TokenKind::Arrow
            | TokenKind::BackArrow
            | TokenKind::Equals,
        ) => Err(format!("`{text}` is reserved")),
        _ => Err(format!(
            "`{text}` is not a name: a name has no space and none of `: . ( ) [ ] {{ }} % \"`"
        )),
    }
}

/// A project before and after a rename. Reasons speak of the text as it is before.
struct Comparison<'a> {
    before: &'a Index,
    after: &'a Index,
    /// The old and the new: no other name can change its meaning.
    names: [&'a str; 2],
}

impl Comparison<'_> {
    fn require_same(&self) -> Result<(), String> {
        // From here on, a place is the same word on both sides.
        self.require_same_syntax()?;
        self.require_same_meanings()?;
        self.require_no_bound_operator()?;
        self.require_unshadowed_domains()
    }

    /// The new name may be a keyword where it stands, as `|` is among blocks.
    fn require_same_syntax(&self) -> Result<(), String> {
        let files = self.before.files.iter().zip(&self.after.files);
        for (file, (before, after)) in files.enumerate() {
            if Arc::ptr_eq(before, after) {
                continue;
            }
            let pairs = before.words.iter().zip(&after.words);
            let same = pairs
                .take_while(|(old, new)| shape(old) == shape(new))
                .count();
            if same < before.words.len().max(after.words.len()) {
                let word = same.min(before.words.len() - 1) as u32;
                let place = self.before.locate(Place { file, word });
                return Err(format!("the text at {place} would be read differently"));
            }
        }
        Ok(())
    }

    fn require_same_meanings(&self) -> Result<(), String> {
        let (mut before, mut after) = (Resolver::new(self.before), Resolver::new(self.after));
        for place in self.before.spelling(self.names) {
            let (old, new) = (before.meaning(place), after.meaning(place));
            if old != new {
                return Err(format!(
                    "`{}` at {} is {}, and would be {}",
                    self.before.text(place),
                    self.before.locate(place),
                    self.before.describe(old),
                    self.before.describe(new),
                ));
            }
        }
        Ok(())
    }

    fn require_no_bound_operator(&self) -> Result<(), String> {
        let already = self.before.bound_operators(self.names);
        let mut refused = self.after.bound_operators(self.names).into_iter();
        match refused.find(|binder| !already.contains(binder)) {
            None => Ok(()),
            Some((binder, operator)) => Err(format!(
                "the binder at {} would have the name of an operator, {}",
                self.before.locate(binder),
                self.before.describe(operator),
            )),
        }
    }

    /// A domain that extends another must find the constants of that one by their names.
    fn require_unshadowed_domains(&self) -> Result<(), String> {
        let extensions = (self.before.domains.iter()).filter(|used| used.domain.needs.is_some());
        for extension in extensions {
            for name in self.names {
                let lookup = |index| {
                    Resolver::new(index).lookup(Namespace::Constants, name, extension.place)
                };
                if let old @ Some(Meaning::Builtin { domain, .. }) = lookup(self.before)
                    && extension.domain.needs == Some(self.before.domains[domain].domain.name)
                    && lookup(self.after) != old
                {
                    let place = self.before.locate(extension.place);
                    return Err(format!(
                        "it would shadow the `{name}` that the `%use` at {place} needs"
                    ));
                }
            }
        }
        Ok(())
    }
}

/// What a word is to the grammar, to which bound and free names are alike.
fn shape(word: &Word) -> (u32, Discriminant<Role>) {
    let role = match word.role {
        Role::Bound { binder } => Role::Free { first: binder },
        role => role,
    };
    (word.declaration, discriminant(&role))
}
