//! What the accepted directives of a signature promise.

use crate::generator::declaration::{Block, Declaration, Family, Mode, Reduction};
use crate::generator::term::Name;

#[derive(Copy, Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    Mode,
    Terminates,
    Reduces,
    Unique,
    Total,
}

/// One directive's promise about one family.
pub struct Claim<'a> {
    pub kind: Kind,
    pub directive: &'a Declaration,
    /// That of the directive in the signature.
    pub position: usize,
    pub family: &'a Family,
    pub modes: &'a [Mode],
    pub reduction: Option<Reduction>,
    pub blocks: Vec<&'a Block>,
}

/// The claims, which are to hold of the whole signature, whatever was declared after them.
pub fn claims<'a>(signature: &'a [Declaration]) -> Vec<Claim<'a>> {
    // A second mode replaces the first, and withdraws the guarantee of the callers' modes.
    let modes_stand = !has_second_mode(signature);
    let mut claims = Vec::new();
    for (position, directive) in signature.iter().enumerate() {
        let before = &signature[..position];
        let mut claim = |kind, family: &'a Family, modes: Option<&'a [Mode]>, reduction| {
            let name = &family.name;
            if let Some(modes) = modes.or_else(|| last_mode(before, name)) {
                claims.push(Claim {
                    kind,
                    directive,
                    position,
                    family,
                    modes,
                    reduction,
                    blocks: blocks(signature, position, name),
                });
            }
        };
        match directive {
            Declaration::Mode(family, modes) if modes_stand => {
                claim(Kind::Mode, family, Some(&modes[..]), None);
            }
            Declaration::Unique(family, modes) => claim(Kind::Unique, family, Some(modes), None),
            Declaration::Reduces(family, reduction) => {
                claim(Kind::Reduces, family, None, Some(*reduction));
            }
            Declaration::Terminates(order) => {
                for (family, _) in &order.members {
                    claim(Kind::Terminates, family, None, None);
                }
            }
            Declaration::Total(order) => {
                for (family, _) in &order.members {
                    claim(Kind::Total, family, None, None);
                }
            }
            _ => {}
        }
    }
    claims
}

fn has_second_mode(signature: &[Declaration]) -> bool {
    let mut declarations = signature.iter().enumerate();
    declarations.any(|(position, declaration)| match declaration {
        Declaration::Mode(family, _) => last_mode(&signature[..position], &family.name).is_some(),
        _ => false,
    })
}

fn last_mode<'a>(declarations: &'a [Declaration], name: &Name) -> Option<&'a [Mode]> {
    let mut backwards = declarations.iter().rev();
    backwards.find_map(|declaration| match declaration {
        Declaration::Mode(family, modes) if family.name == *name => Some(&modes[..]),
        _ => None,
    })
}

/// The blocks of the family's `%worlds` that is in force at `position`, or else of the next one.
fn blocks<'a>(signature: &'a [Declaration], position: usize, name: &Name) -> Vec<&'a Block> {
    let (before, after) = signature.split_at(position);
    let mut nearest_first = before.iter().rev().chain(after);
    let world = nearest_first.find_map(|declaration| match declaration {
        Declaration::Worlds(blocks, families) => {
            let is_listed = families.iter().any(|family| family.name == *name);
            is_listed.then_some(&blocks[..])
        }
        _ => None,
    });
    let blocks = signature
        .iter()
        .filter_map(|declaration| match declaration {
            Declaration::Block(block) if world?.contains(&block.name) => Some(block),
            _ => None,
        });
    blocks.collect()
}
