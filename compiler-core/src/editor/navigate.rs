//! From a name to its declarations and its other uses.

use std::collections::BTreeSet;

use super::offsets::Locator;
use super::{Cursor, Edit, Language, Location, Workspace};
use crate::facts::{Probe, Reference};
use crate::source::Span;

/// What the checkers found in every source file.
struct Survey {
    references: Vec<Reference>,
    errors: Vec<String>,
}

impl Workspace<'_> {
    /// Where the name at the cursor is declared in the user's files. A lifted member may have several declarations.
    pub fn definitions(&self, file: &str, offset: u32) -> Vec<Location> {
        let Some(cursor) = self.cursor(file, offset) else { return Vec::new() };
        let mut locator = Locator::new(self.sources);
        let definitions = definitions_at(&self.facts(cursor).references, cursor);
        definitions.into_iter().filter_map(|span| locator.locate(span)).collect()
    }

    /// The edits that rename the name at the cursor in every file, or the reason why it cannot be renamed.
    pub fn rename(&self, file: &str, offset: u32, new_name: &str) -> Result<Vec<Edit>, String> {
        const NO_NAME: &str = "There is no name here to rename.";
        let cursor = self.cursor(file, offset).ok_or(NO_NAME)?;
        let before = self.survey();
        let name = cursor.innermost(before.references.iter().map(|reference| reference.span)).ok_or(NO_NAME)?;
        let old_name = self.name_at(name);
        let (definitions, mut uses) = linked(&before.references, definitions_at(&before.references, cursor));
        if !definitions.iter().all(|&definition| self.name_at(definition).eq_ignore_ascii_case(old_name)) {
            return Err(format!("`{old_name}` is not declared in your source, so it cannot be renamed."));
        }
        uses.extend(definitions);
        // `var`, `this` and operators refer to declarations without spelling their names.
        uses.retain(|&span| self.name_at(span).eq_ignore_ascii_case(old_name));

        let new_name = new_name.trim().trim_matches('`');
        let mut replacements = Vec::new();
        for span in uses {
            let language = self.sources.get(span.file).map_or(Language::Xen, |file| Language::of(&file.name));
            replacements.push((span, language.spell(new_name).ok_or(format!("`{new_name}` cannot be a name."))?));
        }
        self.verify(&before, &replacements).map_err(|why| format!("Renaming to `{new_name}` would {why}."))?;
        let mut locator = Locator::new(self.sources);
        let edit = |(span, replacement)| Some(Edit { location: locator.locate(span)?, replacement });
        Ok(replacements.into_iter().filter_map(edit).collect())
    }

    fn name_at(&self, span: Span) -> &str {
        self.sources.text(span).unwrap_or_default().trim_matches(['`', '@'])
    }

    fn survey(&self) -> Survey {
        let mut survey = Survey { references: Vec::new(), errors: Vec::new() };
        for (file, _) in self.sources.iter() {
            let output = self.check(file, Some(Probe::default()));
            survey.references.extend(output.facts.references.into_iter().filter(|reference| reference.span.is_user()));
            let errors = output.diagnostics.into_iter().filter(|diagnostic| diagnostic.is_error());
            survey.errors.extend(errors.map(|error| error.message));
        }
        survey
    }

    /// Checks the edited program, which must have no new error, and every name bound as it was.
    fn verify(&self, before: &Survey, replacements: &[(Span, String)]) -> Result<(), String> {
        let after = Workspace { sources: &self.edited(replacements), ..*self }.survey();
        if after.errors.len() > before.errors.len() {
            let new_error = after.errors.iter().find(|error| !before.errors.contains(error));
            return Err(format!("cause an error: {}", new_error.unwrap_or(&after.errors[0])));
        }
        // How much the first so many replacements lengthen their files.
        let mut growth = vec![0];
        for (index, (old, new)) in replacements.iter().enumerate() {
            growth.push(growth[index] + new.len() as i64 - old.range().len() as i64);
        }
        let growth_before =
            |file, offset| growth[replacements.partition_point(|(old, _)| (old.file, old.end) <= (file, offset))];
        let moved = |Span { file, start, .. }| {
            (file, (i64::from(start) + growth_before(file, start) - growth_before(file, 0)) as u32)
        };
        let start = |span: Span| (span.file, span.start);
        let bound: BTreeSet<_> = after.references.iter().map(|it| (start(it.span), start(it.definition))).collect();
        if before.references.iter().all(|it| bound.contains(&(moved(it.span), moved(it.definition)))) {
            Ok(())
        } else {
            Err("change what another name refers to".to_owned())
        }
    }
}

fn definitions_at(references: &[Reference], cursor: Cursor) -> BTreeSet<Span> {
    let name = cursor.innermost(references.iter().map(|reference| reference.span));
    references.iter().filter(|reference| Some(reference.span) == name).map(|reference| reference.definition).collect()
}

/// Declarations that one lifted use refers to share their name, so they are renamed together.
/// Gives all such declarations, and all their uses.
fn linked(references: &[Reference], mut definitions: BTreeSet<Span>) -> (BTreeSet<Span>, BTreeSet<Span>) {
    let mut uses = BTreeSet::new();
    loop {
        let known = definitions.len() + uses.len();
        for reference in references {
            let touches = definitions.contains(&reference.definition) || definitions.contains(&reference.span);
            if touches || uses.contains(&reference.span) {
                definitions.insert(reference.definition);
                uses.insert(reference.span);
            }
        }
        if known == definitions.len() + uses.len() {
            return (definitions, uses);
        }
    }
}
