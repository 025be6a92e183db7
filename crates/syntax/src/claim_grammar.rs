//! The grammar of the metatheory's directives.

use crate::claim::{
    BlockSchema, CallPattern, Challenge, Claim, ModePattern, Mutual, Order, Polarity, Relation,
};
use crate::grammar::Grammar;
use crate::token::{Bracket, Kind};
use crate::{Binder, Expr, Name, Node, Problem, Span};

const OPEN: Kind = Kind::Open(Bracket::Round);
const CLOSE: Kind = Kind::Close(Bracket::Round);
const OPEN_BINDER: Kind = Kind::Open(Bracket::Curly);

/// Orders are walked by recursion, and no real one nests more than thrice.
const DEEPEST_ORDER: usize = 100;

type Binders<'a> = Vec<(Binder<'a>, Span)>;

impl<'a> Grammar<'_, 'a> {
    /// What follows the directive `word`, if that is one of the metatheory's.
    pub fn claim(&mut self, word: &str) -> Result<Option<Claim<'a>>, Problem> {
        Ok(Some(match word {
            "%mode" => Claim::Mode(self.modes()?),
            "%unique" => Claim::Unique(self.modes()?),
            "%covers" => Claim::Covers(self.modes()?),
            "%block" => self.block()?,
            "%worlds" => Claim::Worlds(self.alternatives()?, self.calls()?),
            "%terminates" => Claim::Terminates(self.order(0)?, self.calls()?),
            "%total" => Claim::Total(self.order(0)?, self.calls()?),
            "%reduces" => {
                let (left, relation) = (self.order(0)?, self.relation()?);
                Claim::Reduces([left, self.order(0)?], relation, self.calls()?)
            }
            "%subord" => {
                let mut pairs = Vec::new();
                while self.cursor.eat(OPEN) {
                    pairs.push([
                        self.cursor.expect_name("a type family")?,
                        self.cursor.expect_name("a second type family")?,
                    ]);
                    self.cursor.expect(CLOSE, "`)`")?;
                }
                Claim::Subordinate(pairs)
            }
            "%freeze" => Claim::Freeze(self.names()),
            "%thaw" => Claim::Thaw(self.names()),
            "%assert" => Claim::Assert(self.calls()?),
            "%theorem" => self.theorem()?,
            _ => return Ok(None),
        }))
    }

    /// What follows `%prove` or `%establish`.
    pub fn challenge(&mut self, is_kept: bool) -> Result<Challenge<'a>, Problem> {
        let bound = self.number("a bound on the depth of the search", u32::MAX.into())?;
        Ok(Challenge {
            bound: bound as u32,
            order: self.order(0)?,
            calls: self.calls()?,
            is_kept,
        })
    }

    fn modes(&mut self) -> Result<Vec<ModePattern<'a>>, Problem> {
        let mut modes = Vec::new();
        while modes.is_empty() || self.cursor.token.kind != Kind::Period {
            let enclosed = self.cursor.eat(OPEN);
            modes.push(match self.cursor.peek() {
                OPEN_BINDER if !enclosed => self.full_mode()?,
                _ => self.short_mode()?,
            });
            if enclosed {
                self.cursor.expect(CLOSE, "a mode such as `+X`, or `)`")?;
            } else if !matches!(self.cursor.token.kind, OPEN | Kind::Name) {
                break;
            }
        }
        Ok(modes)
    }

    /// A sign and the rest of its word.
    fn signed(&mut self) -> Result<(Polarity, Name<'a>), Problem> {
        let word = self.cursor.expect_name("a mode")?;
        let signs = [
            Polarity::Unique,
            Polarity::Output,
            Polarity::Input,
            Polarity::Any,
        ];
        let found = signs
            .into_iter()
            .find_map(|it| Some((it, word.text.strip_prefix(it.sign())?)));
        let (polarity, text) = found.ok_or_else(|| {
            Problem::new(word.span, format!("expected a mode, found `{}`", word.text))
                .note("a mode starts with `+`, `-`, `*` or `-1`, as in `+X`")
        })?;
        Ok((polarity, Name { text, ..word }))
    }

    fn short_mode(&mut self) -> Result<ModePattern<'a>, Problem> {
        let family = self.cursor.expect_name("the name of a type family")?;
        let mut arguments = Vec::new();
        while self.cursor.token.kind == Kind::Name {
            let (polarity, name) = self.signed()?;
            if !name.is_uppercase() {
                let message = format!(
                    "expected an uppercase name right after `{}`",
                    polarity.sign()
                );
                return Err(Problem::new(name.span, message));
            }
            arguments.push((polarity, name));
        }
        Ok(ModePattern::Short(family, arguments))
    }

    fn full_mode(&mut self) -> Result<ModePattern<'a>, Problem> {
        let (mut binders, mut polarities) = (Vec::new(), Vec::new());
        while self.cursor.token.kind == Kind::Name && self.cursor.peek() == OPEN_BINDER {
            let (polarity, rest) = self.signed()?;
            if !rest.text.is_empty() {
                return Err(Problem::new(
                    rest.span,
                    "before a binder, a mode is a bare `+`, `-`, `*` or `-1`",
                ));
            }
            polarities.push(polarity);
            binders.push(self.binder()?);
        }
        let enclosed = self.is_enclosed_atom(&binders) && self.cursor.eat(OPEN);
        let atom = self.term()?;
        if enclosed {
            self.cursor.expect(CLOSE, "`)`")?;
        }
        Ok(ModePattern::Full(self.quantify(binders, atom), polarities))
    }

    /// Whether the atom of a full mode is in parentheses that another mode follows, as in
    /// `(p X) (q +Y)`, and does not just begin with some, as in `(X) == Y`.
    fn is_enclosed_atom(&self, binders: &Binders<'a>) -> bool {
        let mut ahead = self.cursor.clone();
        if !ahead.eat(OPEN) {
            return false;
        }
        let mut depth = 1_usize;
        while depth > 0 {
            match ahead.token.kind {
                OPEN => depth += 1,
                CLOSE => depth -= 1,
                Kind::Period | Kind::End | Kind::Stop => return false,
                _ => {}
            }
            ahead.advance();
        }
        let is_bound =
            |name: Name| (binders.iter()).any(|(binder, _)| binder.name == Some(name.text));
        let enclosed = ahead.eat(OPEN);
        let Some(first) = ahead.eat_name().filter(|&name| !is_bound(name)) else {
            return false;
        };
        let is_operator = !enclosed && (self.fixities)(first.text).is_some();
        !is_operator
            || ahead.token.kind == OPEN_BINDER
            || ahead.spelling().starts_with(['+', '-', '*'])
    }

    fn binder(&mut self) -> Result<(Binder<'a>, Span), Problem> {
        let open = self.cursor.advance();
        let name = self
            .cursor
            .expect_name_or_blank("a variable to bind")?
            .map(|name| name.text);
        let ty = match self.cursor.eat(Kind::Colon) {
            true => self.term()?,
            false => self.scratch.tree.push(Node::Hole, self.cursor.previous),
        };
        self.cursor.expect(Kind::Close(Bracket::Curly), "`}`")?;
        Ok((Binder { name, ty }, open))
    }

    /// Reads any number of binders onto `binders`, and tells how many that then holds.
    fn binders(&mut self, binders: &mut Binders<'a>) -> Result<usize, Problem> {
        while self.cursor.token.kind == OPEN_BINDER {
            binders.push(self.binder()?);
        }
        Ok(binders.len())
    }

    fn quantify(&mut self, binders: Binders<'a>, body: Expr) -> Expr {
        let tree = &mut self.scratch.tree;
        binders.into_iter().rfold(body, |body, (binder, open)| {
            tree.push(Node::Pi(binder, body), open.join(tree.span(body)))
        })
    }

    fn kind_over(&mut self, binders: Binders<'a>) -> Expr {
        let end = self.scratch.tree.push(Node::Type, self.cursor.previous);
        self.quantify(binders, end)
    }

    fn block(&mut self) -> Result<Claim<'a>, Problem> {
        let name = self.cursor.expect_name("a name for the block")?;
        self.declares = Some(name.text);
        if self.cursor.eat(Kind::Equals) {
            return Ok(Claim::BlockUnion(name, self.alternatives()?));
        }
        self.cursor.expect(Kind::Colon, "`:` or `=`")?;
        Ok(Claim::Block(name, self.schema("block")?))
    }

    fn schema(&mut self, keyword: &str) -> Result<BlockSchema, Problem> {
        let mut binders = Vec::new();
        let some = if self.cursor.eat_word("some") {
            self.binders(&mut binders)?
        } else {
            0
        };
        if !self.cursor.eat_word(keyword) {
            return Err(self.cursor.expected(&format!("`{keyword}`")));
        }
        self.binders(&mut binders)?;
        Ok(BlockSchema {
            some,
            binders: self.kind_over(binders),
        })
    }

    /// `(b1 | … | bn)`.
    fn alternatives(&mut self) -> Result<Vec<Name<'a>>, Problem> {
        self.cursor
            .expect(OPEN, "a list of blocks, such as `()` or `(b1 | b2)`")?;
        let mut names = Vec::new();
        while !self.cursor.eat(CLOSE) {
            if !names.is_empty() && !self.cursor.eat_word("|") {
                return Err(self.cursor.expected("`|` or `)`"));
            }
            if self.cursor.token.kind != CLOSE {
                names.push(self.cursor.expect_name("the name of a block")?);
            }
        }
        Ok(names)
    }

    fn variable(&mut self) -> Result<Option<Name<'a>>, Problem> {
        match self.cursor.name() {
            Some(name) if !name.is_uppercase() => Err(self.cursor.expected("an uppercase name")),
            _ => Ok(self.cursor.eat_name()),
        }
    }

    fn calls(&mut self) -> Result<Vec<CallPattern<'a>>, Problem> {
        let mut calls = Vec::new();
        while self.cursor.token.kind == OPEN {
            let open = self.cursor.advance();
            let family = self.cursor.expect_name("the name of a type family")?;
            let mut arguments = Vec::new();
            while !self.cursor.eat(CLOSE) {
                arguments.push(match self.variable()? {
                    Some(name) => Some(name),
                    None => self
                        .cursor
                        .expect(Kind::Underscore, "an uppercase name, `_` or `)`")
                        .map(|()| None)?,
                });
            }
            calls.push(CallPattern {
                family,
                arguments,
                span: open.join(self.cursor.previous),
            });
        }
        if calls.is_empty() && self.cursor.token.kind != Kind::Period {
            let wanted = "a call pattern, such as `(plus M _ _)`";
            return Err(self.cursor.expected(wanted));
        }
        Ok(calls)
    }

    fn order(&mut self, depth: usize) -> Result<Order<Mutual<'a>>, Problem> {
        if let Some(name) = self.variable()? {
            return Ok(Order::Argument((vec![name], name.span)));
        }
        let Kind::Open(bracket) = self.cursor.token.kind else {
            return Err(self
                .cursor
                .expected("an order, such as `M`, `{M N}` or `[M N]`"));
        };
        let open = self.cursor.advance();
        if depth > DEEPEST_ORDER {
            return Err(Problem::new(
                open,
                format!("an order may nest at most {DEEPEST_ORDER} deep"),
            ));
        }
        if bracket == Bracket::Round {
            let names =
                std::iter::from_fn(|| self.variable().transpose()).collect::<Result<_, _>>()?;
            self.cursor.expect(CLOSE, "an uppercase name or `)`")?;
            return Ok(Order::Argument((names, open.join(self.cursor.previous))));
        }
        let mut parts = Vec::new();
        while !self.cursor.eat(Kind::Close(bracket)) {
            parts.push(self.order(depth + 1)?);
        }
        Ok(match bracket {
            Bracket::Curly => Order::Lexicographic(parts),
            _ => Order::Simultaneous(parts),
        })
    }

    fn relation(&mut self) -> Result<Relation, Problem> {
        let relation = match self.cursor.spelling() {
            "<" => Relation::Less,
            "<=" => Relation::LessOrEqual,
            "=" => Relation::Equal,
            _ => return Err(self.cursor.expected("`<`, `<=` or `=`")),
        };
        self.cursor.advance();
        Ok(relation)
    }

    fn theorem(&mut self) -> Result<Claim<'a>, Problem> {
        let name = self.cursor.expect_name("a name for the theorem")?;
        self.declares = Some(name.text);
        self.cursor.expect(Kind::Colon, "`:`")?;
        let mut contexts = Vec::new();
        if self.cursor.eat_word("forallG") {
            self.cursor.expect(OPEN, "`(`")?;
            while !self.cursor.eat(CLOSE) {
                if !contexts.is_empty() && !self.cursor.eat_word("|") {
                    return Err(self.cursor.expected("`|` or `)`"));
                }
                contexts.push(self.schema("pi")?);
            }
        }
        let (mut binders, mut counts) = (Vec::new(), [0; 3]);
        for (count, word) in counts.iter_mut().zip(["forall*", "forall", "exists"]) {
            *count = if self.cursor.eat_word(word) {
                self.binders(&mut binders)?
            } else {
                binders.len()
            };
        }
        if !self.cursor.eat_word("true") {
            return Err(self.cursor.expected("a quantifier or `true`"));
        }
        let [implicit, inputs, all] = counts;
        let mut polarities = vec![Polarity::Input; inputs];
        polarities.resize(all, Polarity::Output);
        Ok(Claim::Theorem {
            name,
            contexts,
            kind: self.kind_over(binders),
            implicit,
            polarities,
        })
    }
}
