//! From the comment above a definition to rustdoc that shows it as text, and runs none of it.

use crate::source::Sources;
use schemite_runtime::syntax::Position;

/// How a line that declares a Rust signature starts.
const DECLARATION: &str = "rust: fn ";

/// The `;` lines right above a form.
#[derive(Clone, Default)]
pub struct Comment {
    lines: Vec<String>,
    /// The signatures that it declares, from their `fn` on, and where they are.
    pub signatures: Vec<(String, Position)>,
}

impl Comment {
    /// The comment above the form that starts at `position`, or whose name is there.
    pub fn above(sources: &Sources, position: Position) -> Comment {
        let mut comment = Comment::default();
        let Some(file) = sources.map.file(position.file) else { return comment };
        let before = &file.source.text[..position.start as usize];
        let Some((above, own_line)) = before.rsplit_once('\n') else { return comment };
        if own_line.contains(')') {
            return comment;
        }
        let lines = above.rsplit('\n').scan(above.len(), |next_end, line| {
            let end = *next_end;
            *next_end = end.saturating_sub(line.len() + 1);
            Some((line, end))
        });
        for (line, end) in lines.skip_while(|(line, _)| line.starts_with("#!")) {
            let Some(text) = line.trim_start().strip_prefix(';') else { break };
            let text = text.trim_start_matches(';');
            match text.trim_start().strip_prefix(DECLARATION) {
                Some(rest) => {
                    let start = (end - rest.len()) as u32;
                    let end = end as u32;
                    comment
                        .signatures
                        .push((format!("fn {rest}"), Position { start, end, ..position }));
                }
                None => comment.lines.push(visible(text.strip_prefix(' ').unwrap_or(text))),
            }
        }
        comment.lines.reverse();
        comment
    }

    /// The lines as Markdown. Those that are indented keep their layout.
    pub fn markdown(&self) -> Vec<String> {
        let is_rule = |line: &str| line.len() > 3 && line.chars().all(|c| "-=*#;".contains(c));
        let mut markdown = Vec::new();
        for run in self.lines.chunk_by(|a, b| a.starts_with("  ") == b.starts_with("  ")) {
            if run[0].starts_with("  ") {
                let fence =
                    "`".repeat(run.iter().map(|l| longest_ticks(l)).fold(2, usize::max) + 1);
                markdown.push(format!("{fence}text"));
                markdown.extend(run.iter().map(|line| line[2..].to_owned()).chain([fence]));
            } else {
                markdown.extend(run.iter().filter(|l| !is_rule(l)).map(|line| prose(line.trim())));
            }
        }
        let blank = |line: &&String| line.is_empty();
        markdown.truncate(markdown.len() - markdown.iter().rev().take_while(blank).count());
        markdown.split_off(markdown.iter().take_while(blank).count())
    }
}

/// `text` without the characters that move or hide others.
fn visible(text: &str) -> String {
    let is_hidden =
        |c: char| c.is_control() || matches!(c, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}');
    text.replace('\t', "    ").replace(is_hidden, " ").trim_end().to_owned()
}

fn longest_ticks(text: &str) -> usize {
    text.split(|c| c != '`').map(str::len).max().unwrap_or(0)
}

/// A line of Markdown that shows `line` as it is, but for `code` in single backquotes.
fn prose(line: &str) -> String {
    let has_spans = line.matches('`').count().is_multiple_of(2) && longest_ticks(line) == 1;
    let (mut shown, mut is_code, mut is_at_start) = (String::new(), false, true);
    for (at, c) in line.char_indices() {
        let is_marker = is_at_start && c.is_ascii_punctuation() || line[at..].starts_with("://");
        if c == '`' && has_spans {
            is_code = !is_code;
        } else if !is_code && (is_marker || "\\`*_[]<>|~&".contains(c)) {
            shown.push('\\');
        }
        is_at_start &= c.is_ascii_digit();
        shown.push(c);
    }
    shown
}

/// Markdown that shows any `text` as code, within a line.
pub fn code(text: &str) -> String {
    match visible(text) {
        text if text.contains('`') || text.is_empty() => prose(&text.replace('`', "'")),
        text => format!("`{text}`"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn markdown(lines: &[&str]) -> Vec<String> {
        Comment { lines: lines.iter().map(|line| visible(line)).collect(), ..Comment::default() }
            .markdown()
    }

    #[test]
    fn no_comment_becomes_a_doctest_or_a_link() {
        assert_eq!(
            markdown(&["```", "~~~", "1. [a] <b> `[c]`"]),
            [r"\`\`\`", r"\~\~\~", r"1\. \[a\] \<b\> `[c]`"]
        );
        assert_eq!(
            markdown(&["", "Use:", "    (f ```)", ""]),
            ["Use:", "````text", "  (f ```)", "````"]
        );
    }
}
