//! Help for a name that is not bound.

use super::Expander;
use super::scope::Scope;

impl Expander<'_> {
    /// The library that exports `name`, or else a bound name that it may be a slip for.
    pub(super) fn suggest(&self, name: &str, scope: &Scope) -> Option<String> {
        if let Some(library) = self.libraries.built_in_exporter(name, self.library.prefers_r7rs()) {
            return Some(format!("it is exported by {library}"));
        }
        let wanted: Vec<char> = name.chars().collect();
        let known = scope.outwards().flat_map(|rib| rib.entries()).map(|(name, ..)| name);
        let near = known.filter(|known| known.len().abs_diff(name.len()) <= 2 && **known != *name);
        let scored = near.map(|known| (edit_distance(&wanted, &known), known));
        let (distance, best) = scored.min_by_key(|(distance, _)| *distance)?;
        (distance <= wanted.len() / 3).then(|| format!("did you mean `{best}`?"))
    }
}

/// How many insertions, deletions, replacements and swaps of neighbours turn `a` into `b`.
fn edit_distance(a: &[char], b: &str) -> usize {
    let b: Vec<char> = b.chars().collect();
    let mut rows = [Vec::new(), (0..=b.len()).collect(), Vec::new()];
    for i in 0..a.len() {
        rows[2] = vec![i + 1];
        for j in 0..b.len() {
            let mut best =
                (rows[1][j] + usize::from(a[i] != b[j])).min(rows[1][j + 1].min(rows[2][j]) + 1);
            if i > 0 && j > 0 && (a[i - 1], a[i]) == (b[j], b[j - 1]) {
                best = best.min(rows[0][j - 1] + 1);
            }
            rows[2].push(best);
        }
        rows.rotate_left(1);
    }
    rows[1][b.len()]
}
