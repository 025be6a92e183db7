//! What other languages have and this one lacks, and what to write in its place.

use treize_syntax::{Problem, Span};

use super::{Parsed, Parser};
use crate::lexer::Kind;
use crate::syntax::{Expression, ExpressionKind, Function, System};

const ARITHMETIC: &str = "the command `inc(z);` adds 1 to a variable, `dec(z);` takes 1 away, \
                          and a `for` loop repeats them";

impl Parser<'_, '_> {
    /// An expression that is not called.
    pub(super) fn value(&mut self) -> Parsed<Expression> {
        let value = self.expression()?;
        let (next, ExpressionKind::Variable(name)) = (self.peek(0), &value.kind) else {
            return Ok(value);
        };
        // On another line, the parenthesis may start a command that a `;` should have preceded.
        if next.text != "(" || next.span.start != value.span.end {
            return Ok(value);
        }
        let (text, span) = (&name.text, value.span.to(self.token(next.after - 1).span));
        Err(match Function::named(text) {
            Some(_) => no_arithmetic(span).note(format!("`{text}` is for types and equations")),
            None => Problem::new(span, "a call is a command, and has no value")
                .note(format!("write `{text}(arguments; outputs);`")),
        })
    }

    /// Refuses an operator after an expression, unless that is the start of an equation.
    pub(super) fn refuse_operator(&self) -> Parsed<()> {
        if !self.is_at_operator() {
            return Ok(());
        }
        let mut next = self.peek(0);
        while next.kind != Kind::End && !matches!(next.text, "=" | ";" | "," | "{" | "]" | ")") {
            next = self.token(next.after);
        }
        if next.text == "=" {
            return Err(self.unexpected("`=`"));
        }
        Err(no_arithmetic(self.peek(0).span))
    }

    /// Whether a sign of arithmetic stands here, between two operands.
    fn is_at_operator(&self) -> bool {
        let is_operand = |kind| matches!(kind, Kind::Word | Kind::Numeral);
        match self.peek(0).text {
            "+" | "-" => true,
            "*" => is_operand(self.peek(1).kind),
            _ => false,
        }
    }

    /// What to write for the next token, where it is unexpected.
    pub(super) fn respelling(&self) -> Option<String> {
        let function = match self.peek(0).text {
            "+" => Function::Add,
            "-" => Function::Sub,
            "*" if self.is_at_operator() => Function::Mult,
            _ => return None,
        };
        let function = function.spelling();
        Some(format!("in a type or an equation, write `{function}(i,j)`"))
    }

    /// The error for a command that starts here, if it is no call and its first word is foreign.
    pub(super) fn foreign_command(&self) -> Option<Problem> {
        let word = self.peek(0);
        let counter = match self.system() {
            System::Simple => "i",
            System::Dependent => "i:nat(l)",
        };
        let idiom = match word.text {
            "if" | "else" => format!(
                "a loop runs its body only if its bound is not 0, so for `if x then r := a else \
                 r := b` write\nr := b; for {counter} := 0 until x {{ r := a; }}[invariant];"
            ),
            "while" => {
                format!("every loop has a bound: `for {counter} := 0 until x {{ … }}[invariant];`")
            }
            "return" => "assign the outputs, which are listed after `out`".to_owned(),
            _ => return None,
        };
        if self.peek(1).text == "(" && self.is_at_call() {
            return None;
        }
        Some(Problem::new(word.span, format!("there is no `{}`", word.text)).note(idiom))
    }
}

fn no_arithmetic(span: Span) -> Problem {
    Problem::new(span, "an expression has no arithmetic").note(ARITHMETIC)
}
