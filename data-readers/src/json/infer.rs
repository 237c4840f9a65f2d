//! Summarising all the values at each place in a JSON file as one type.

use compiler_core::shape::{Member, Scalar, Shape, ShapeId, ShapeTable};
use rustc_hash::FxHashMap;

use super::lexer::{Kind, Lexer, PlainKey, Step};

use crate::limits;
use crate::scalar::number::{self, Width};

/// What has been seen at one place. Seeing a value, or the start of one, a second time changes nothing.
#[derive(Default)]
pub struct Summary {
    null: bool,
    bool: bool,
    string: bool,
    integer: Option<Width>,
    real: bool,
    array: Option<Box<Summary>>,
    object: Option<Box<Objects>>,
}

#[derive(Default)]
struct Objects {
    fields: Vec<Field>,
    positions: FxHashMap<String, usize>,
    /// Counts the objects begun, to tell which fields the current one has.
    serial: u64,
    any_finished: bool,
    /// Replaces `fields` when there are too many keys for them to be names.
    entries: Option<Summary>,
}

struct Field {
    key: String,
    plain: PlainKey,
    values: Summary,
    last_seen: u64,
    is_optional: bool,
}

/// What a pass found besides the types.
#[derive(Default)]
pub struct Findings {
    /// A place has just become key-value pairs, so the values before need another pass.
    pub needs_another_pass: bool,
    pub first_pair: Option<String>,
    pub repeated_key: Option<String>,
    fields: usize,
}

impl Summary {
    /// Inlined into the loops over members and elements, so that a scalar costs no call.
    #[inline(always)]
    pub fn see(&mut self, lexer: &mut Lexer, findings: &mut Findings) -> Step {
        match lexer.kind()? {
            Kind::Null | Kind::Bool => match lexer.keyword()? {
                None => self.null = true,
                Some(_) => self.bool = true,
            },
            Kind::String => {
                lexer.string()?;
                self.string = true;
            }
            Kind::Number => match lexer.short_number() {
                Some(is_whole) => {
                    self.real |= !is_whole;
                    self.integer = self.integer.or(is_whole.then_some(Width::Int));
                }
                None => self.see_any_number(lexer)?,
            },
            kind => self.see_nested(kind, lexer, findings)?,
        }
        Ok(())
    }

    #[inline(never)]
    fn see_any_number(&mut self, lexer: &mut Lexer) -> Step {
        let (text, is_integer) = lexer.number()?;
        match if is_integer && text.len() < 10 { Some(Width::Int) } else { number::width(text) } {
            Some(Width::Double) => self.real = true,
            Some(width) => self.integer = self.integer.max(Some(width)),
            None if !is_integer && text.parse().is_ok_and(f64::is_normal) => self.real = true,
            None => self.string = true,
        }
        Ok(())
    }

    #[inline(never)]
    fn see_nested(&mut self, kind: Kind, lexer: &mut Lexer, findings: &mut Findings) -> Step {
        if lexer.depth() == limits::INFERRED_JSON_DEPTH {
            let message = format!("nesting is deeper than the limit of {} levels for an inferred type", lexer.depth());
            return Err(lexer.fault(message, Some("declare a recursive class and use `Load<T>`".to_owned())));
        }
        if kind == Kind::Object {
            return self.object.get_or_insert_default().see(lexer, findings);
        }
        let elements = self.array.get_or_insert_default();
        let mut more = lexer.enter(b']')?;
        while more {
            elements.see(lexer, findings)?;
            more = lexer.more(b']')?;
        }
        Ok(())
    }

    pub fn shape(&self, shapes: &mut ShapeTable, is_optional: bool) -> ShapeId {
        let numbers = match (self.integer, self.real) {
            (None, false) => &[][..],
            (Some(Width::Long), true) => &[Scalar::Long, Scalar::Double],
            (_, true) => &[Scalar::Double],
            (Some(Width::Int), false) => &[Scalar::Int],
            (Some(_), false) => &[Scalar::Long],
        };
        let scalars = self.bool.then_some(Scalar::Bool).into_iter().chain(numbers.iter().copied());
        let mut alternatives: Vec<_> =
            scalars.chain(self.string.then_some(Scalar::String)).map(|s| shapes.scalar(s)).collect();
        alternatives.extend(self.array.as_ref().map(|elements| elements.sequence(shapes)));
        alternatives.extend(self.object.as_ref().map(|objects| objects.shape(shapes)));
        let shape = match alternatives[..] {
            [] => shapes.scalar(Scalar::String),
            [only] => only,
            _ => shapes.add(Shape::Either(alternatives)),
        };
        let can_be_empty = matches!(shapes[shape], Shape::Sequence(_));
        if (self.null || is_optional) && !can_be_empty { shapes.add(Shape::Maybe(shape)) } else { shape }
    }

    /// A stream of these values. Streams flatten and drop nulls, so a tuple shields elements that would be lost.
    pub fn sequence(&self, shapes: &mut ShapeTable) -> ShapeId {
        let mut element = self.shape(shapes, false);
        if self.null && matches!(shapes[element], Shape::Sequence(_)) {
            let array = shapes.add(Shape::Tuple(vec![Member::unlabelled(element)]));
            element = shapes.add(Shape::Maybe(array));
        }
        if self.null || self.array.is_some() || self.object.as_ref().is_some_and(|objects| objects.entries.is_some()) {
            element = shapes.add(Shape::Tuple(vec![Member::unlabelled(element)]));
        }
        shapes.add(Shape::Sequence(element))
    }
}

impl Objects {
    fn see(&mut self, lexer: &mut Lexer, findings: &mut Findings) -> Step {
        self.serial += 1;
        let (mut next, mut seen) = (0, 0);
        let mut more = lexer.enter(b'}')?;
        while more {
            let position = match self.fields.get(next) {
                Some(field) if lexer.eat_key(&field.plain) => Some(next),
                _ => self.position(&lexer.key()?, findings),
            };
            if findings.fields > 10 * limits::MEMBERS {
                let message = format!("the inferred type has more than the limit of {} members", 10 * limits::MEMBERS);
                return Err(
                    lexer.fault(message, Some("declare the members that you need and use `Load<T>`".to_owned()))
                );
            }
            match position {
                Some(position) => {
                    let field = &mut self.fields[position];
                    if std::mem::replace(&mut field.last_seen, self.serial) == self.serial {
                        findings.repeated_key.get_or_insert_with(|| field.key.clone());
                    } else {
                        seen += 1;
                    }
                    field.values.see(lexer, findings)?;
                    next = position + 1;
                }
                None => self.entries.get_or_insert_default().see(lexer, findings)?,
            }
            more = lexer.more(b'}')?;
        }
        if seen < self.fields.len() {
            self.fields.iter_mut().for_each(|field| field.is_optional |= field.last_seen != self.serial);
        }
        self.any_finished = true;
        Ok(())
    }

    /// `None` once the keys are data.
    fn position(&mut self, key: &str, findings: &mut Findings) -> Option<usize> {
        if self.entries.is_some() {
            return None;
        }
        if let Some(&position) = self.positions.get(key) {
            return Some(position);
        }
        if self.fields.len() == limits::JSON_KEYS {
            findings.first_pair.get_or_insert_with(|| self.fields[0].key.clone());
            findings.needs_another_pass = true;
            *self = Self { entries: Some(Summary::default()), ..Self::default() };
            return None;
        }
        findings.fields += 1;
        self.positions.insert(key.to_owned(), self.fields.len());
        self.fields.push(Field {
            key: key.to_owned(),
            plain: PlainKey::new(key),
            values: Summary::default(),
            last_seen: 0,
            is_optional: self.any_finished,
        });
        Some(self.fields.len() - 1)
    }

    fn shape(&self, shapes: &mut ShapeTable) -> ShapeId {
        if let Some(values) = &self.entries {
            let pair = Shape::pair(shapes.scalar(Scalar::String), values.shape(shapes, false));
            let pair = shapes.add(pair);
            return shapes.add(Shape::Sequence(pair));
        }
        let members = self
            .fields
            .iter()
            .map(|field| Member::labelled(&field.key, field.values.shape(shapes, field.is_optional)))
            .collect();
        shapes.add(Shape::Tuple(members))
    }
}
