//! Patterns for attributes, such as `OBL-?+`.

/// One character, or any for `None`; and whether it may occur any number of times.
type Item = (Option<char>, bool);

/// `?` is any character; `*` and `+` repeat the character before them.
#[derive(Debug)]
pub(crate) struct Pattern(Vec<Item>);

impl Pattern {
    /// `None` for a plain name.
    pub(crate) fn new(text: &str) -> Option<Self> {
        let mut items: Vec<Item> = Vec::new();
        for character in text.chars() {
            match (character, items.last_mut()) {
                ('*', Some(last)) => last.1 = true,
                ('+', Some(&mut (last, _))) => items.push((last, true)),
                ('?', _) => items.push((None, false)),
                _ => items.push((Some(character), false)),
            }
        }
        text.contains(['?', '*', '+']).then_some(Self(items))
    }

    pub(crate) fn matches(&self, name: &str) -> bool {
        // The engine asks about every feature, and nearly all differ from the start.
        if let Some(&(Some(first), false)) = self.0.first()
            && !name.starts_with(first)
        {
            return false;
        }
        // `reached[i]`: the first `i` items match what has been read.
        let mut reached = vec![false; self.0.len() + 1];
        reached[0] = true;
        self.skip_optional(&mut reached);
        for character in name.chars() {
            for (index, &(wanted, repeats)) in self.0.iter().enumerate().rev() {
                let before = reached[index] || repeats && reached[index + 1];
                reached[index + 1] = before && wanted.is_none_or(|wanted| wanted == character);
            }
            reached[0] = false;
            self.skip_optional(&mut reached);
        }
        reached[self.0.len()]
    }

    fn skip_optional(&self, reached: &mut [bool]) {
        for (index, &(_, repeats)) in self.0.iter().enumerate() {
            reached[index + 1] |= repeats && reached[index];
        }
    }
}

#[test]
fn patterns_match_whole_names() {
    let matching = |pattern| {
        let pattern = Pattern::new(pattern).unwrap();
        let names = [
            "OBL",
            "OBL-",
            "OBL-É",
            "OBL-AG",
            "COMP",
            "XCOMP",
            "XCOMP-PRED",
        ];
        Vec::from_iter(names.into_iter().filter(|name| pattern.matches(name)))
    };
    assert_eq!(matching("OBL-?+"), ["OBL-É", "OBL-AG"]);
    assert_eq!(matching("OBL?*"), ["OBL", "OBL-", "OBL-É", "OBL-AG"]);
    assert_eq!(matching("?COMP"), ["XCOMP"]);
    assert_eq!(matching("X*COMP"), ["COMP", "XCOMP"]);
}
