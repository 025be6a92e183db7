//! The grammar of declarations, up to their final period.

use crate::cursor::Cursor;
use crate::term::{self, Scratch};
use crate::token::{Bracket, Kind};
use crate::{
    Associativity, Definition, DefinitionKind, Expr, Fixities, Fixity, Form, Goal, Name, Problem,
    directive,
};

/// Reads one declaration. An error leaves the cursor at or before that declaration's period.
pub(crate) struct Grammar<'g, 'a> {
    pub cursor: &'g mut Cursor<'a>,
    pub scratch: &'g mut Scratch<'a>,
    pub fixities: Fixities<'g>,
    /// The latest name seen in a declaring position.
    pub declares: Option<&'a str>,
}

impl<'a> Grammar<'_, 'a> {
    pub fn term(&mut self) -> Result<Expr, Problem> {
        term::read(self.cursor, self.scratch, self.fixities)
    }

    pub fn names(&mut self) -> Vec<Name<'a>> {
        std::iter::from_fn(|| self.cursor.eat_name()).collect()
    }

    /// `D : A` or `A`. With any other start than an uppercase name, a colon is an ascription.
    pub fn goal(&mut self) -> Result<Goal<'a>, Problem> {
        let proof = self
            .cursor
            .name()
            .filter(|name| name.is_uppercase() && self.cursor.peek() == Kind::Colon);
        if proof.is_some() {
            self.cursor.advance();
            self.cursor.advance();
        }
        Ok(Goal {
            proof,
            ty: self.term()?,
        })
    }

    pub fn declaration(&mut self) -> Result<Form<'a>, Problem> {
        match self.cursor.token.kind {
            Kind::Directive => self.directive(),
            Kind::Name | Kind::Underscore => self.entry(DefinitionKind::Plain),
            _ => Err(self.cursor.expected("a declaration")),
        }
    }

    /// A declaration or a goal.
    pub fn phrase(&mut self) -> Result<Form<'a>, Problem> {
        let name = self.cursor.name();
        match (self.cursor.token.kind, self.cursor.peek()) {
            (Kind::Name | Kind::Underscore, Kind::Colon)
                if name.is_none_or(|name| name.is_uppercase()) =>
            {
                self.cursor.advance();
                self.cursor.advance();
                let ty = self.term()?;
                if self.cursor.token.kind != Kind::Equals {
                    return Ok(Form::Goal(Goal { proof: name, ty }));
                }
                self.declares = name.map(|name| name.text);
                Ok(Form::Definition(
                    DefinitionKind::Plain,
                    self.definition(name, Some(ty))?,
                ))
            }
            (Kind::Directive, _) | (Kind::Name | Kind::Underscore, Kind::Colon | Kind::Equals) => {
                self.declaration()
            }
            _ => self.goal().map(Form::Goal),
        }
    }

    fn directive(&mut self) -> Result<Form<'a>, Problem> {
        let word = self.cursor.spelling();
        if matches!(word, "%define" | "%solve") {
            return self.solve();
        }
        let span = self.cursor.advance();
        match word {
            "%abbrev" => self.entry(DefinitionKind::Abbreviation),
            "%clause" => self.entry(DefinitionKind::Clause),
            "%infix" => {
                let associativity = self.associativity()?;
                self.fixity(|precedence| Fixity::Infix(associativity, precedence))
            }
            "%prefix" => self.fixity(Fixity::Prefix),
            "%postfix" => self.fixity(Fixity::Postfix),
            "%name" => self.name_preference(),
            "%query" => Ok(Form::Query {
                expected: self.bound("the number of solutions expected, or `*`")?,
                limit: self.bound("the number of solutions to try for, or `*`")?,
                goal: self.goal()?,
            }),
            "%querytabled" => Ok(Form::TabledQuery {
                expected: self.bound("the number of solutions expected, or `*`")?,
                stages: self.bound("the number of stages, or `*`")?,
                goal: self.goal()?,
            }),
            "%tabled" => Ok(Form::Tabled(self.cursor.expect_name("a type family")?)),
            "%keepTable" => Ok(Form::KeepTable(self.cursor.expect_name("a type family")?)),
            "%deterministic" => Ok(Form::Deterministic(self.names())),
            "%use" => Ok(Form::Use(
                self.cursor.expect_name("the name of a constraint domain")?,
            )),
            "%prove" | "%establish" => self.challenge(word == "%prove").map(Form::Prove),
            "%trustme" => {
                while self.cursor.eat_word("%trustme") {}
                Ok(Form::Trusted(Box::new(self.declaration()?)))
            }
            _ => self
                .claim(word)?
                .map(Form::Claim)
                .ok_or_else(|| directive::rejected(word, span)),
        }
    }

    /// `c : A`, `c : A = M` or `c = M`.
    fn entry(&mut self, kind: DefinitionKind) -> Result<Form<'a>, Problem> {
        let start = self.cursor.token.span;
        let (name, ty) = self.heading()?;
        match (name, ty, self.cursor.token.kind) {
            (Some(name), Some(ty), next) if next != Kind::Equals => Ok(Form::Constant { name, ty }),
            (None, _, Kind::Period) => Err(Problem::new(start, "a constant needs a name")
                .note("only a definition can be anonymous, as in `_ : A = M.`")),
            _ => Ok(Form::Definition(kind, self.definition(name, ty)?)),
        }
    }

    fn declared_name(&mut self) -> Result<Option<Name<'a>>, Problem> {
        let name = self.cursor.expect_name_or_blank("a name to declare")?;
        self.declares = name.map(|name| name.text).or(self.declares);
        Ok(name)
    }

    /// `c : A`, or `c` before an `=`.
    fn heading(&mut self) -> Result<(Option<Name<'a>>, Option<Expr>), Problem> {
        let name = self.declared_name()?;
        if self.cursor.eat(Kind::Colon) {
            Ok((name, Some(self.term()?)))
        } else if self.cursor.token.kind == Kind::Equals {
            Ok((name, None))
        } else {
            let name = name.map_or("_", |name| name.text);
            let problem = self.cursor.expected(&format!("`:` or `=` after `{name}`"));
            Err(if name.contains('=') {
                problem.note("`=` needs spaces around it, or it is part of a name")
            } else {
                problem
            })
        }
    }

    /// `= M`, after a heading.
    fn definition(
        &mut self,
        name: Option<Name<'a>>,
        ty: Option<Expr>,
    ) -> Result<Definition<'a>, Problem> {
        self.cursor.expect(Kind::Equals, "`=`")?;
        Ok(Definition {
            name,
            ty,
            value: self.term()?,
        })
    }

    fn solve(&mut self) -> Result<Form<'a>, Problem> {
        let mut definitions = Vec::new();
        while self.cursor.eat_word("%define") {
            let (name, ty) = self.heading()?;
            definitions.push(self.definition(name, ty)?);
        }
        if !self.cursor.eat_word("%solve") {
            let problem = self.cursor.expected("`%define` or `%solve`");
            return Err(problem
                .note("a `%define` belongs to the `%solve` after it, with no period between"));
        }
        let name = self.declared_name()?;
        self.cursor
            .expect(Kind::Colon, "`:` after the name of the proof")?;
        Ok(Form::Solve {
            definitions,
            name,
            goal: self.term()?,
        })
    }

    fn associativity(&mut self) -> Result<Associativity, Problem> {
        let associativity = match self.cursor.spelling() {
            "left" => Associativity::Left,
            "right" => Associativity::Right,
            "none" => Associativity::None,
            _ => return Err(self.cursor.expected("`left`, `right` or `none`")),
        };
        self.cursor.advance();
        Ok(associativity)
    }

    fn fixity(&mut self, fixity: impl Fn(u16) -> Fixity) -> Result<Form<'a>, Problem> {
        let precedence = self.number("a precedence", Fixity::MAX_PRECEDENCE.into())?;
        let name = self.cursor.expect_name("the name of the operator")?;
        Ok(Form::Fixity(name, fixity(precedence as u16)))
    }

    fn bound(&mut self, wanted: &str) -> Result<Option<u64>, Problem> {
        if self.cursor.eat_word("*") {
            Ok(None)
        } else {
            self.number(wanted, u64::MAX).map(Some)
        }
    }

    pub fn number(&mut self, wanted: &str, most: u64) -> Result<u64, Problem> {
        let digits = self.cursor.spelling();
        if self.cursor.token.kind != Kind::Name || !digits.bytes().all(|byte| byte.is_ascii_digit())
        {
            return Err(self.cursor.expected(wanted));
        }
        let span = self.cursor.advance();
        digits
            .parse()
            .ok()
            .filter(|&number| number <= most)
            .ok_or_else(|| {
                Problem::new(
                    span,
                    format!("`{digits}` is out of range: the most allowed is {most}"),
                )
            })
    }

    fn name_preference(&mut self) -> Result<Form<'a>, Problem> {
        let family = self.cursor.expect_name("the name of a type family")?;
        let existential = self.preferred_names()?;
        if let Some(name) = existential.iter().find(|name| !name.is_uppercase()) {
            let message = format!("expected an uppercase name, found `{}`", name.text);
            return Err(Problem::new(name.span, message)
                .note("the name for existential variables comes first, as in `%name nat N n.`"));
        }
        let universal = match self.cursor.token.kind {
            Kind::Name | Kind::Open(Bracket::Round) => self.preferred_names()?,
            _ => Vec::new(),
        };
        let spellings = |names: Vec<Name<'a>>| names.iter().map(|name| name.text).collect();
        Ok(Form::NamePreference {
            family,
            existential: spellings(existential),
            universal: spellings(universal),
        })
    }

    /// One name, or any number in parentheses.
    fn preferred_names(&mut self) -> Result<Vec<Name<'a>>, Problem> {
        if !self.cursor.eat(Kind::Open(Bracket::Round)) {
            return Ok(vec![self.cursor.expect_name("a name for variables")?]);
        }
        let names = self.names();
        self.cursor
            .expect(Kind::Close(Bracket::Round), "a name or `)`")?;
        Ok(names)
    }
}
