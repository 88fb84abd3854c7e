//! The tags that an analyser can give, and that have no entry.

use indexmap::IndexSet;
use zweig_morphology::Morpheme;
use zweig_syntax::Diagnostic;

use crate::lfg::Lexicon;

/// A warning names so many tags.
const MAX_NAMED: usize = 12;

pub(super) fn mistakes(lexicon: &Lexicon) -> impl Iterator<Item = Diagnostic> {
    let morphology = &lexicon.morphology;
    let lines = morphology.analysers().chain(&morphology.multiwords);
    lines.filter_map(|line| {
        let tags = line.cascade.tags().into_iter();
        let lacks_entry = |&tag: &&str| {
            tag != line.cascade.token_boundary()
                && lexicon
                    .morpheme(&Morpheme::tag(tag), &mut Default::default())
                    .is_none()
        };
        let lacking = IndexSet::<_>::from_iter(tags.filter(lacks_entry));
        let named =
            Vec::from_iter(lacking.iter().take(MAX_NAMED).map(|tag| format!("`{tag}`"))).join(", ");
        let what = match lacking.len() {
            0 => return None,
            1 => format!("the tag {named} has"),
            2..=MAX_NAMED => format!("the tags {named} have"),
            all => format!("the tags {named} and {} more have", all - MAX_NAMED),
        };
        let warning = Diagnostic::warning(format!("{what} no entry with the morphcode XLE"));
        Some(
            warning
                .at(line.span)
                .with_note("an analysis with such a tag is lost"),
        )
    })
}
