//! What may have been meant by a name that is not declared.

use treize_signature::nearest;
use treize_syntax::{Edit, Expr, Problem, Span, invisible};

use crate::Elaborator;

/// Each arrow, and what is typed or pasted for it.
const ARROWS: [(&str, &[&str]); 2] = [
    ("->", &["->", "→", "⟶", "–>", "—>", "−>"]),
    ("<-", &["<-", "←", "⟵", "<–", "<—", "<−"]),
];

const LIGATURES: [(char, &str); 6] = [
    ('ﬀ', "ff"),
    ('ﬁ', "fi"),
    ('ﬂ', "fl"),
    ('ﬃ', "ffi"),
    ('ﬄ', "ffl"),
    ('ﬆ', "st"),
];

impl Elaborator<'_> {
    pub(crate) fn undeclared(&self, expr: Expr, name: &str) -> Problem {
        let problem = self.problem(expr, format!("`{name}` is not declared"));
        // This is how Twelf prints a parameter in a missing case.
        if let Some((block, _)) = name.strip_prefix('#').and_then(|rest| rest.split_once('_')) {
            return problem.note(format!(
                "no rule can name a parameter of the block `{block}`: such a case goes in the block,\n\
                 and `treize cases` prints that"
            ));
        }
        self.suggest(problem, expr, name)
    }

    pub(super) fn suggest(&self, problem: Problem, expr: Expr, name: &str) -> Problem {
        let span = self.tree.span(expr);
        let slip = (self.mistyped_arrow(span, name))
            .or_else(|| self.prolog(span, name))
            .or_else(|| self.ligature(span, name))
            .or_else(|| self.invisibly_different(name).map(Slip::from));
        match slip {
            Some(Slip { note, repair: None }) => problem.note(note),
            Some(Slip {
                note,
                repair: Some((title, edits)),
            }) => problem.note(note).repair(title, edits),
            None => self.near_miss(problem, name),
        }
    }

    fn is_known(&self, name: &str) -> bool {
        self.locals.contains_key(name) || self.notation.lookup(name).is_some()
    }

    fn near_miss(&self, problem: Problem, name: &str) -> Problem {
        let locals = self.locals.keys().copied();
        let mut locals = Vec::from_iter(locals.filter(|&other| other != name));
        locals.sort_unstable();
        let candidates = locals.into_iter().chain(self.notation.names_around(name));
        match nearest(name, candidates) {
            Some(near) => {
                let mut problem = problem.note(format!("did you mean `{near}`?"));
                let foreign = (name.chars()).find(|&letter| is_foreign(letter));
                if let Some(letter) = foreign
                    && near.is_ascii()
                {
                    let code = u32::from(letter);
                    problem = problem.note(format!("`{letter}` is U+{code:04X}, not ASCII"));
                }
                problem
            }
            None if name.starts_with(is_foreign) => problem.note(format!(
                "a variable starts with `A` to `Z` or `_`, unless it is bound, as by `{{{name}}}`"
            )),
            None => problem,
        }
    }

    fn mistyped_arrow(&self, span: Span, name: &str) -> Option<Slip> {
        let (arrow, typed) = ARROWS.into_iter().find_map(|(arrow, spellings)| {
            Some((
                arrow,
                *spellings.iter().find(|&typed| name.contains(typed))?,
            ))
        })?;
        let note = match arrow {
            _ if typed == arrow => {
                format!("`{arrow}` needs spaces around it, or it is part of a name")
            }
            "->" => "an arrow is written `->`".to_owned(),
            _ => "a backward arrow is written `<-`".to_owned(),
        };
        let mut spaced = name.to_owned();
        for (arrow, spellings) in ARROWS {
            for typed in spellings {
                spaced = spaced.replace(typed, &format!(" {arrow} "));
            }
        }
        let words = Vec::from_iter(spaced.split_whitespace());
        let is_certain = words.iter().all(|&word| {
            let is_variable = word.starts_with(|first: char| first.is_ascii_uppercase());
            matches!(word, "->" | "<-" | "type") || is_variable || self.is_known(word)
        });
        let text = words.join(" ");
        let repair = (format!("write `{text}`"), vec![Edit { span, text }]);
        let repair = is_certain.then_some(repair);
        Some(Slip { note, repair })
    }

    /// `head :- first, second`, which reads as `head : - first, second`.
    fn prolog(&self, span: Span, name: &str) -> Option<Slip> {
        let note = "a rule is written `head <- first <- second`, with no `:-` or commas";
        let before = self.tree.text().get(..span.start as usize)?;
        if name != "-" || !before.ends_with(':') {
            let stem = name.strip_suffix(',')?;
            return (stem.is_empty() || self.is_known(stem)).then(|| note.to_owned().into());
        }
        let repair = self.as_backward_arrows(span);
        Some(Slip {
            note: note.to_owned(),
            repair: repair.map(|edits| ("write `<-` for `:-` and each comma".to_owned(), edits)),
        })
    }

    /// `None` if there is no head before the `dash`, or a comma does not end a premise.
    fn as_backward_arrows(&self, dash: Span) -> Option<Vec<Edit>> {
        let text = self.tree.text();
        let arrow = |start: usize, end: usize| {
            let space = |is_there| if is_there { "" } else { " " };
            let before = space(text[..start].ends_with(char::is_whitespace));
            let after = space(text[end..].starts_with(char::is_whitespace));
            Edit {
                span: Span::between(start, end),
                text: format!("{before}<-{after}"),
            }
        };
        self.tree.uses().find(|name| name.span.end < dash.start)?;
        let mut edits = vec![arrow(dash.range().start - 1, dash.range().end)];
        for name in self.tree.uses() {
            if !name.text.contains(',') || self.notation.lookup(name.text).is_some() {
                continue;
            }
            let end = name.span.range().end;
            let between = text.get(dash.range().end..end)?;
            let is_outermost = between.matches('(').count() == between.matches(')').count();
            if !is_outermost || name.text.strip_suffix(',')?.contains(',') {
                return None;
            }
            edits.push(arrow(end - 1, end));
        }
        Some(edits)
    }

    fn ligature(&self, span: Span, name: &str) -> Option<Slip> {
        let (ligature, letters) = (LIGATURES.into_iter()).find(|&(one, _)| name.contains(one))?;
        let code = u32::from(ligature);
        let note =
            format!("`{ligature}` is one character (U+{code:04X}), not the letters `{letters}`");
        let spell = |text: String, (ligature, letters)| text.replace(ligature, letters);
        let text = LIGATURES.into_iter().fold(name.to_owned(), spell);
        let is_certain = self.is_known(&text);
        let repair = (format!("write `{text}`"), vec![Edit { span, text }]);
        Some(Slip {
            note,
            repair: is_certain.then_some(repair),
        })
    }

    fn invisibly_different(&self, name: &str) -> Option<String> {
        self.notation.names_around(name).find_map(|declared| {
            let hidden = declared.chars().find_map(invisible)?;
            let visible = declared
                .chars()
                .filter(|&character| invisible(character).is_none());
            visible
                .eq(name.chars())
                .then(|| format!("its declaration has {hidden} as a part of the name"))
        })
    }
}

/// A known way to mistype, with the title and the edits of its repair if that is certain.
struct Slip {
    note: String,
    repair: Option<(String, Vec<Edit>)>,
}

impl From<String> for Slip {
    fn from(note: String) -> Slip {
        Slip { note, repair: None }
    }
}

fn is_foreign(letter: char) -> bool {
    letter.is_alphabetic() && !letter.is_ascii()
}
