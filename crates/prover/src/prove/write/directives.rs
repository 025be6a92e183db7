//! The `%worlds` and the `%total` of some mutual families.

use treize_syntax::Order;

pub(super) struct Member {
    pub name: String,
    /// For each written argument, what it would like to be called.
    pub arguments: Vec<Option<String>>,
    /// On the written arguments. Those of all members have one form.
    pub order: Order<usize>,
}

/// `worlds` is all of that directive but its call patterns.
pub(super) fn directives(worlds: &str, members: &[Member]) -> String {
    let blank = |member: &Member| vec!["_".to_owned(); member.arguments.len()];
    let blanks = Vec::from_iter(members.iter().map(blank));
    let mut names = blanks.clone();
    for (index, member) in members.iter().enumerate() {
        for &position in member.order.arguments() {
            let wish = member.arguments[position].clone();
            let is_variable =
                |wish: &String| wish.starts_with(|first: char| first.is_ascii_uppercase());
            let mut name = wish.filter(is_variable).unwrap_or_else(|| "D".to_owned());
            while names.iter().any(|taken| taken.contains(&name)) {
                name.push('\'');
            }
            names[index][position] = name;
        }
    }
    let orders = Vec::from_iter(members.iter().map(|member| &member.order));
    format!(
        "{worlds} {}.\n%total {} {}.",
        patterns(members, &blanks),
        measure(&orders, &names),
        patterns(members, &names)
    )
}

fn patterns(members: &[Member], arguments: &[Vec<String>]) -> String {
    let pattern = |(member, arguments): (&Member, &Vec<String>)| {
        format!(
            "({})",
            [std::slice::from_ref(&member.name), arguments]
                .concat()
                .join(" ")
        )
    };
    Vec::from_iter(members.iter().zip(arguments).map(pattern)).join(" ")
}

/// The orders of all the members as one, as in `{(M N) (P Q)}`.
fn measure(orders: &[&Order<usize>], names: &[Vec<String>]) -> String {
    let (count, [open, close]) = match orders[0] {
        Order::Argument(only) if orders.len() == 1 => return names[0][*only].clone(),
        Order::Argument(_) => {
            let each = orders.iter().zip(names);
            let each = each.map(|(order, names)| names[*order.arguments()[0]].as_str());
            return format!("({})", Vec::from_iter(each).join(" "));
        }
        Order::Lexicographic(parts) => (parts.len(), ["{", "}"]),
        Order::Simultaneous(parts) => (parts.len(), ["[", "]"]),
    };
    let part = |index: usize| {
        let parts = orders.iter().map(|&order| match order {
            Order::Lexicographic(parts) | Order::Simultaneous(parts) => &parts[index],
            Order::Argument(_) => order,
        });
        measure(&Vec::from_iter(parts), names)
    };
    format!(
        "{open}{}{close}",
        Vec::from_iter((0..count).map(part)).join(" ")
    )
}
