//! Terms, by operator precedence on an explicit stack.
//!
//! The state is a stack of constructs that each lack their last part, and perhaps one finished
//! operand that is a candidate for the topmost. Tokens push constructs or complete them.

use std::cmp::Ordering;

use crate::cursor::Cursor;
use crate::token::{Bracket, Kind};
use crate::{Associativity, Binder, Expr, Fixities, Fixity, Node, Problem, Span, Tree};

/// A precedence. Declared ones lie strictly between `ARROW` and `JUXTAPOSITION`.
type Level = i32;
const ASCRIPTION: Level = -2;
const ARROW: Level = -1;
const JUXTAPOSITION: Level = Level::MAX;

/// A finished term.
#[derive(Copy, Clone)]
struct Operand {
    expr: Expr,
    /// Its span with the parentheses around it, which its parent's span must cover.
    extent: Span,
}

/// How an operator competes with its neighbours for an operand.
#[derive(Copy, Clone)]
struct Operator {
    level: Level,
    /// `None` for prefix and postfix operators, which tie with everything at their level.
    associativity: Associativity,
    span: Span,
}

/// What an operator builds once it has its right operand. Each holds what stands to the left.
#[derive(Copy, Clone)]
enum Action {
    Apply(Operand),
    Arrow(Operand),
    BackArrow(Operand),
    Ascribe(Operand),
}

/// A construct that waits for a term.
#[derive(Copy, Clone)]
enum Pending<'a> {
    /// `M +`, `~` or `A ->`.
    Operator(Operator, Action),
    /// `(`.
    Group(Span),
    /// `{x:` or `[x:`.
    Domain(Bracket, Span, Option<&'a str>),
    /// `{x:A}` or `[x:A]`, whose body reaches as far right as it can.
    Body(Bracket, Span, Binder<'a>),
}

/// Storage that outlives a term, so that reading the next allocates nothing.
#[derive(Default)]
pub(crate) struct Scratch<'a> {
    pub tree: Tree<'a>,
    stack: Vec<Pending<'a>>,
    pub poll: Option<Poll>,
}

/// Says whether to read on, when a declaration takes so many bytes so far.
pub(crate) type Poll = fn(usize) -> bool;

/// Reads the longest term at the cursor into `scratch.tree`.
pub(crate) fn read<'a>(
    cursor: &mut Cursor<'a>,
    scratch: &mut Scratch<'a>,
    fixities: Fixities,
) -> Result<Expr, Problem> {
    let Scratch { tree, stack, poll } = scratch;
    stack.clear();
    Reader {
        cursor,
        tree,
        stack,
        fixities,
        operand: None,
    }
    .run(*poll)
}

struct Reader<'r, 'a> {
    cursor: &'r mut Cursor<'a>,
    tree: &'r mut Tree<'a>,
    stack: &'r mut Vec<Pending<'a>>,
    fixities: Fixities<'r>,
    /// The term that ends at the cursor, if one does.
    operand: Option<Operand>,
}

impl<'a> Reader<'_, 'a> {
    fn run(&mut self, poll: Option<Poll>) -> Result<Expr, Problem> {
        const TOKENS_PER_POLL: usize = 1 << 12;
        let mut tokens = 0_usize;
        loop {
            tokens += 1;
            if tokens.is_multiple_of(TOKENS_PER_POLL) {
                self.ask(poll)?;
            }
            match self.cursor.token.kind {
                Kind::Name => self.name()?,
                Kind::Text => self.atom(Node::Text(self.cursor.spelling())),
                Kind::Underscore => self.atom(Node::Hole),
                Kind::Type => self.atom(Node::Type),
                Kind::Arrow => self.built_in(ARROW, Associativity::Right, Action::Arrow)?,
                Kind::BackArrow => self.built_in(ARROW, Associativity::Left, Action::BackArrow)?,
                Kind::Colon => self.built_in(ASCRIPTION, Associativity::Left, Action::Ascribe)?,
                Kind::Open(Bracket::Round) => self.begin(Pending::Group(self.cursor.token.span)),
                Kind::Open(bracket) => self.binder(bracket)?,
                _ => {
                    if let Some(whole) = self.close()? {
                        if self.stack.capacity() > TOKENS_PER_POLL {
                            *self.stack = Vec::new();
                        }
                        return Ok(whole);
                    }
                }
            }
            // Each step above leaves the cursor on the last token that it used.
            self.cursor.advance();
        }
    }

    #[cold]
    fn ask(&mut self, poll: Option<Poll>) -> Result<(), Problem> {
        let bytes = self.tree.bytes() + size_of_val(&self.stack[..]);
        if poll.is_none_or(|poll| poll(bytes)) {
            return Ok(());
        }
        (*self.tree, *self.stack) = (Tree::of(self.tree.text()), Default::default());
        Err(Problem::new(self.cursor.token.span, "reading stopped here"))
    }

    #[inline]
    fn build(&mut self, node: Node<'a>, extent: Span) -> Operand {
        Operand {
            expr: self.tree.push(node, extent),
            extent,
        }
    }

    #[inline]
    fn apply(&mut self, function: Operand, argument: Operand) -> Operand {
        self.build(
            Node::Apply(function.expr, argument.expr),
            function.extent.join(argument.extent),
        )
    }

    #[inline]
    fn atom(&mut self, node: Node<'a>) {
        let atom = self.build(node, self.cursor.token.span);
        self.operand = Some(match self.operand {
            Some(function) => self.apply(function, atom),
            None => atom,
        });
    }

    /// Opens a construct that starts a term. An operand before it will be applied to that term.
    fn begin(&mut self, pending: Pending<'a>) {
        if let Some(function) = self.operand.take() {
            let operator = self.operator(JUXTAPOSITION, Associativity::Left);
            self.stack
                .push(Pending::Operator(operator, Action::Apply(function)));
        }
        self.stack.push(pending);
    }

    fn operator(&self, level: impl Into<Level>, associativity: Associativity) -> Operator {
        Operator {
            level: level.into(),
            associativity,
            span: self.cursor.token.span,
        }
    }

    fn name(&mut self) -> Result<(), Problem> {
        let text = self.cursor.spelling();
        let Some(fixity) = (self.fixities)(text) else {
            self.atom(Node::Name(text));
            return Ok(());
        };
        let constant = self.build(Node::Name(text), self.cursor.token.span);
        match fixity {
            Fixity::Infix(associativity, level) => {
                let operator = self.operator(level, associativity);
                let left = self.left_operand(operator)?;
                let partial = self.apply(constant, left);
                self.stack
                    .push(Pending::Operator(operator, Action::Apply(partial)));
            }
            Fixity::Prefix(level) => {
                let operator = self.operator(level, Associativity::None);
                self.begin(Pending::Operator(operator, Action::Apply(constant)));
            }
            Fixity::Postfix(level) => {
                let left = self.left_operand(self.operator(level, Associativity::None))?;
                self.operand = Some(self.apply(constant, left));
            }
        }
        Ok(())
    }

    fn built_in(
        &mut self,
        level: Level,
        associativity: Associativity,
        action: impl Fn(Operand) -> Action,
    ) -> Result<(), Problem> {
        let operator = self.operator(level, associativity);
        let left = self.left_operand(operator)?;
        self.stack.push(Pending::Operator(operator, action(left)));
        Ok(())
    }

    /// Takes the term to the left of `operator`, completing the operators that bind tighter.
    fn left_operand(&mut self, operator: Operator) -> Result<Operand, Problem> {
        use Associativity::{Left, Right};
        let mut operand = self.operand.take().ok_or_else(|| self.missing_operand())?;
        while let Some(&Pending::Operator(earlier, action)) = self.stack.last() {
            match (
                earlier.level.cmp(&operator.level),
                earlier.associativity,
                operator.associativity,
            ) {
                (Ordering::Greater, ..) | (Ordering::Equal, Left, Left) => {}
                (Ordering::Less, ..) | (Ordering::Equal, Right, Right) => break,
                (Ordering::Equal, ..) => {
                    return Err(ambiguity(self.cursor.text, earlier, operator));
                }
            }
            self.stack.pop();
            operand = self.complete(action, operand);
        }
        Ok(operand)
    }

    fn complete(&mut self, action: Action, right: Operand) -> Operand {
        let (left, node) = match action {
            Action::Apply(left) => (left, Node::Apply(left.expr, right.expr)),
            Action::Arrow(left) => (
                left,
                Node::Arrow {
                    from: left.expr,
                    to: right.expr,
                },
            ),
            Action::BackArrow(left) => (
                left,
                Node::Arrow {
                    from: right.expr,
                    to: left.expr,
                },
            ),
            Action::Ascribe(left) => (
                left,
                Node::Ascribe {
                    term: left.expr,
                    ty: right.expr,
                },
            ),
        };
        self.build(node, left.extent.join(right.extent))
    }

    /// Reads `{x:` or `{x}`, or the same in square brackets.
    fn binder(&mut self, bracket: Bracket) -> Result<(), Problem> {
        let open = self.cursor.advance();
        let name = self
            .cursor
            .expect_name_or_blank("a variable to bind")?
            .map(|name| name.text);
        let span = self.cursor.previous;
        if let Some(name) = name
            && let Some(fixity) = (self.fixities)(name)
        {
            let message = format!(
                "cannot bind `{name}`, which is declared {}",
                fixity.adjective()
            );
            return Err(Problem::new(span, message));
        }
        let pending = match self.cursor.token.kind {
            Kind::Colon => Pending::Domain(bracket, open, name),
            kind if kind == Kind::Close(bracket) => Pending::Body(
                bracket,
                open,
                Binder {
                    name,
                    ty: self.tree.push(Node::Hole, span),
                },
            ),
            _ => {
                return Err(self
                    .cursor
                    .expected(&format!("`:` or `{}`", bracket.closing())));
            }
        };
        self.begin(pending);
        Ok(())
    }

    /// At a token that continues no term, completes everything back to the innermost open bracket,
    /// which the token must close. With no bracket open, gives the whole term.
    fn close(&mut self) -> Result<Option<Expr>, Problem> {
        let mut operand = self.operand.take().ok_or_else(|| self.missing_operand())?;
        while let Some(pending) = self.stack.pop() {
            match pending {
                Pending::Operator(_, action) => operand = self.complete(action, operand),
                Pending::Body(bracket, open, binder) => {
                    let node = match bracket {
                        Bracket::Curly => Node::Pi(binder, operand.expr),
                        _ => Node::Lambda(binder, operand.expr),
                    };
                    operand = self.build(node, open.join(operand.extent));
                }
                Pending::Domain(bracket, open, name) => {
                    self.check_closes(bracket, open)?;
                    self.stack.push(Pending::Body(
                        bracket,
                        open,
                        Binder {
                            name,
                            ty: operand.expr,
                        },
                    ));
                    return Ok(None);
                }
                Pending::Group(open) => {
                    self.check_closes(Bracket::Round, open)?;
                    operand.extent = open.join(self.cursor.token.span);
                    // A group is an atom, so a function before it takes it at once.
                    if let Some(&Pending::Operator(operator, action)) = self.stack.last()
                        && operator.level == JUXTAPOSITION
                    {
                        self.stack.pop();
                        operand = self.complete(action, operand);
                    }
                    self.operand = Some(operand);
                    return Ok(None);
                }
            }
        }
        Ok(Some(operand.expr))
    }

    fn check_closes(&self, bracket: Bracket, open: Span) -> Result<(), Problem> {
        if self.cursor.token.kind == Kind::Close(bracket) {
            return Ok(());
        }
        Err(self.cursor.fault().unwrap_or_else(|| {
            Problem::new(
                open,
                format!("this `{}` is never closed", bracket.opening()),
            )
            .note(format!(
                "expected `{}`, found {}",
                bracket.closing(),
                self.cursor.found()
            ))
        }))
    }

    #[cold]
    fn missing_operand(&self) -> Problem {
        let problem = self.cursor.expected(&match self.stack.last() {
            Some(Pending::Operator(operator, _)) => {
                format!("a term after `{}`", operator.span.of(self.cursor.text))
            }
            Some(Pending::Body(..)) => "a term after the binder".to_owned(),
            _ => "a term".to_owned(),
        });
        match self
            .cursor
            .name()
            .and_then(|name| Some((name.text, (self.fixities)(name.text)?)))
        {
            Some((name, fixity)) => problem.note(format!(
                "`{name}` is declared {}, so it needs an operand on its left",
                fixity.adjective()
            )),
            None => problem,
        }
    }
}

#[cold]
fn ambiguity(text: &str, earlier: Operator, later: Operator) -> Problem {
    let (first, second) = (earlier.span.of(text), later.span.of(text));
    let reason = if first == second {
        format!("`{first}` is not associative")
    } else {
        "they have the same precedence, and do not associate the same way".to_owned()
    };
    Problem::new(
        later.span,
        format!("`{second}` after `{first}` is ambiguous without parentheses"),
    )
    .note(reason)
}
