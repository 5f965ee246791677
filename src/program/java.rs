//! The two names that Java needs: of the source file, and of the class to start.

use std::path::Path;

use memchr::memmem;
use walkdir::WalkDir;

pub const USUAL_CLASS: &str = "Main";

/// The public top-level type, after which `javac` wants the file to be named.
pub fn public_class(source: &str) -> Option<String> {
    let outline = top_level(source);
    let words: Vec<_> = outline
        .split(|c: char| !c.is_alphanumeric() && c != '_' && c != '$')
        .filter(|word| !word.is_empty())
        .collect();
    let mut after_public = words.into_iter().skip_while(|&word| word != "public");
    after_public.find(|word| ["class", "interface", "enum", "record"].contains(word))?;
    after_public.next().map(str::to_owned)
}

/// The compiled class that has a `main` method, with its package.
pub fn main_class(build: &Path, preferred: &str) -> String {
    let files = WalkDir::new(build).sort_by_file_name().into_iter().flatten();
    let classes = files.filter_map(|file| {
        let name = file.path().strip_prefix(build).ok()?.to_str()?.strip_suffix(".class")?;
        let code = std::fs::read(file.path()).ok()?;
        // A name and a signature, as they stand in a class file's table of constants.
        memmem::find(&code, b"\x01\x00\x04main")?;
        let takes_arguments = memmem::find(&code, b"\x16([Ljava/lang/String;)V").is_some();
        Some((name.replace('/', "."), takes_arguments))
    });
    let rank = |(class, takes_arguments): &(String, bool)| {
        let simple = class.rsplit('.').next();
        (
            !takes_arguments,
            simple != Some(preferred),
            simple != Some(USUAL_CLASS),
            class.contains('$'),
        )
    };
    classes.min_by_key(rank).map_or_else(|| preferred.to_owned(), |(class, _)| class)
}

/// The source without comments, literals and whatever stands in braces.
fn top_level(source: &str) -> String {
    let mut outline = String::new();
    let mut depth = 0usize;
    let mut rest = source;
    while let Some(c) = rest.chars().next() {
        let skipped = [("//", "\n"), ("/*", "*/"), ("\"\"\"", "\"\"\""), ("\"", "\""), ("'", "'")]
            .into_iter()
            .find_map(|(open, close)| {
                Some((rest.strip_prefix(open)?, close, !open.starts_with('/')))
            });
        if let Some((inside, close, has_escapes)) = skipped {
            rest = after(inside, close, has_escapes);
            outline.push(' ');
            continue;
        }
        match c {
            '{' => depth += 1,
            '}' => depth = depth.saturating_sub(1),
            _ => {}
        }
        outline.push(if depth == 0 { c } else { ' ' });
        rest = &rest[c.len_utf8()..];
    }
    outline
}

fn after<'a>(text: &'a str, close: &str, has_escapes: bool) -> &'a str {
    let mut chars = text.chars();
    loop {
        if let Some(rest) = chars.as_str().strip_prefix(close) {
            return rest;
        }
        match chars.next() {
            Some('\\') if has_escapes => drop(chars.next()),
            Some(_) => {}
            None => return "",
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_top_level_public_type_names_the_file() {
        let source = r#"// public class A
            /* public class B */ class C { public class D { char c = '}'; String s = "\"}"; } }
            public final class Real {}"#;
        assert_eq!(public_class(source).as_deref(), Some("Real"));
        assert_eq!(public_class("class Main { public static class Edge {} }"), None);
    }
}
