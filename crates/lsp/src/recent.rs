//! What is kept for each project.

use crate::workspace::Root;

/// A value for each root, with the one that was used last at the end.
pub struct Recent<T>(Vec<(Root, T)>);

impl<T> Default for Recent<T> {
    fn default() -> Recent<T> {
        Recent(Vec::new())
    }
}

impl<T> Recent<T> {
    pub fn get(&mut self, root: &Root, make: impl FnOnce() -> T) -> &mut T {
        let entry = match self.0.iter().position(|(known, _)| known == root) {
            Some(position) => self.0.remove(position),
            None => (root.clone(), make()),
        };
        &mut self.0.push_mut(entry).1
    }

    /// Keeps those that are `open`, and one more: an editor may close a file just before it opens
    /// the next of the same project.
    pub fn keep(&mut self, open: &[&Root]) {
        let mut roots = self.0.iter().map(|(root, _)| root);
        let spare = roots.rfind(|root| !open.contains(root)).cloned();
        (self.0).retain(|(root, _)| open.contains(&root) || spare.as_ref() == Some(root));
    }
}
