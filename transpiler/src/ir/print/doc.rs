//! Lays out S-expressions within a width.

const WIDTH: usize = 80;

/// Indentation stops growing here, so that deep code takes space in proportion to its size.
const MAX_INDENT: usize = 60;

/// Text, or a list with its width on one line and how many items follow its head there anyway.
pub enum Doc {
    Word(String),
    List(Vec<Doc>, usize, usize),
}

impl Doc {
    fn width(&self) -> usize {
        match self {
            Doc::Word(text) => text.chars().count(),
            Doc::List(_, width, _) => *width,
        }
    }

    pub fn list(items: impl IntoIterator<Item = Doc>, beside_head: usize) -> Doc {
        let items: Vec<Doc> = items.into_iter().collect();
        let width = 1 + items.iter().map(|item| 1 + item.width()).sum::<usize>();
        Doc::List(items, width, beside_head)
    }

    pub fn special(keyword: &str, beside_head: usize, items: impl IntoIterator<Item = Doc>) -> Doc {
        Doc::list([Doc::Word(keyword.into())].into_iter().chain(items), beside_head)
    }

    /// Adds it to `text`, on lines of its own.
    pub fn print_to(&self, text: &mut String) {
        self.print(0, text);
        text.push('\n');
    }

    fn print(&self, column: usize, text: &mut String) {
        let (items, width, beside_head) = match self {
            Doc::Word(word) => return text.push_str(word),
            Doc::List(items, width, beside_head) => (items, *width, *beside_head),
        };
        let indent =
            MAX_INDENT.min(column + if let Some(Doc::Word(_)) = items.first() { 2 } else { 1 });
        let mut at = column + 1;
        text.push('(');
        for (index, item) in items.iter().enumerate() {
            if index > beside_head && column + width > WIDTH {
                text.push('\n');
                text.push_str(&" ".repeat(indent));
                at = indent;
            } else if index > 0 {
                text.push(' ');
                at += 1;
            }
            item.print(at, text);
            at += item.width();
        }
        text.push(')');
    }
}
