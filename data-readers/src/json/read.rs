//! Reading one JSON value as a shape.

use std::borrow::Cow;

use compiler_core::shape::{DataError, Member, Scalar, Shape, ShapeId, ShapeTable, Spelling};

use super::fit::{Index, best_fit, can_be_missing, contains_itself, fit, takes};
use super::lexer::{Kind, Lexer, PlainKey, Step};

use crate::chunk::Chunk;
use crate::columns::is_similar;
use crate::declare::type_name;
use crate::scalar::{self, number};
use crate::value::{inlines, unlabelled_name};

/// For each shape, the keys of its members.
pub type Keys = Vec<Vec<PlainKey>>;

pub fn keys(shapes: &ShapeTable) -> Keys {
    let key = |member: &Member| PlainKey::new(member.label.as_deref().unwrap_or_default());
    let of_shape = |shape: &Shape| match shape {
        Shape::Tuple(members) | Shape::All(members) => members.iter().map(key).collect(),
        _ => Vec::new(),
    };
    shapes.shapes.iter().map(of_shape).collect()
}

pub struct Reader<'a, 'text> {
    pub shapes: &'a ShapeTable,
    pub keys: &'a Keys,
    pub spelling: Spelling,
    pub lexer: &'a mut Lexer<'text>,
    pub chunk: &'a mut Chunk,
}

impl<'text> Reader<'_, 'text> {
    /// `key` is that of the nearest member, for messages.
    pub fn value(&mut self, shape: ShapeId, key: &str) -> Step {
        let shapes = self.shapes;
        let kind = self.lexer.kind()?;
        match (&shapes[shape], kind) {
            (Shape::Unused, _) => self.lexer.skip_checked(),
            (Shape::Scalar(Scalar::String), Kind::String) => {
                self.chunk.string(&self.lexer.string()?);
                Ok(())
            }
            (Shape::Maybe(_) | Shape::Sequence(_) | Shape::Class(_), Kind::Null) => {
                self.chunk.int(0);
                self.lexer.skip()
            }
            (Shape::Scalar(Scalar::String), Kind::Null) => {
                self.chunk.null_string();
                self.lexer.skip()
            }
            (Shape::Scalar(_) | Shape::Enum(_), Kind::Bool | Kind::Number | Kind::String) => {
                self.scalar(shape, kind, key)
            }
            (Shape::Maybe(inner), _) => {
                self.chunk.int(1);
                self.value(*inner, key)
            }
            (Shape::Sequence(element), Kind::Array) => self.array(*element, key),
            (Shape::Sequence(element), Kind::Object) => self.pairs(shape, *element, key),
            (Shape::Class(class), _) if class.is_abstract => match self.choose(&class.subclasses, kind)? {
                Some((position, subclass)) => {
                    self.chunk.int(2 + position as i32);
                    self.value(subclass, key)
                }
                None => self.mismatch(shape, key),
            },
            (Shape::Class(class), _) if !contains_itself(shapes, shape) => {
                self.chunk.int(1);
                match &shapes[class.content] {
                    Shape::Tuple(members) if kind == Kind::Object && members.len() > 1 => {
                        self.object(class.content, members)
                    }
                    _ => self.value(class.content, key),
                }
            }
            (Shape::Either(alternatives), _) => match self.choose(alternatives, kind)? {
                Some((tag, alternative)) => {
                    self.chunk.int(tag as i32);
                    self.value(alternative, key)
                }
                None => self.mismatch(shape, key),
            },
            (Shape::Tuple(members), _) if members.len() == 1 && members[0].label.is_none() => {
                self.value(members[0].shape, key)
            }
            (Shape::Tuple(members) | Shape::All(members), Kind::Object) => self.object(shape, members),
            (Shape::Tuple(members), Kind::Array) => self.by_position(members, key),
            _ => self.mismatch(shape, key),
        }
    }

    #[inline]
    fn scalar(&mut self, shape: ShapeId, kind: Kind, key: &str) -> Step {
        let start = self.lexer.position();
        let (text, spelling) = match kind {
            Kind::String => (self.lexer.string()?, self.spelling),
            Kind::Number => (Cow::Borrowed(self.lexer.number()?.0), Spelling::default()),
            _ => {
                (Cow::Borrowed(if self.lexer.keyword()? == Some(true) { "true" } else { "false" }), Spelling::default())
            }
        };
        scalar::put_text(self.chunk, self.shapes, shape, &text, spelling).ok_or_else(|| {
            let error = scalar::mismatch(DataError::new("", ""), self.shapes, shape, &text, &place(key));
            self.lexer.seek(start);
            self.lexer.fault(error.message, error.hint)
        })
    }

    #[cold]
    fn mismatch(&mut self, shape: ShapeId, key: &str) -> Step {
        let expected = type_name(self.shapes, shape);
        let (found, hint) = match self.lexer.kind()? {
            Kind::Null => ("null", Some(format!("declare it as `maybe<{expected}>` if it can be null"))),
            Kind::Array => ("an array", Some(format!("an array is read as a stream, such as `sequence<{expected}>`"))),
            Kind::Object => ("an object", None),
            _ => return Err(self.lexer.expected(&format!("{expected} {}", place(key)))),
        };
        Err(self.lexer.fault(format!("expected {expected} {}, but found {found}", place(key)), hint))
    }

    fn array(&mut self, element: ShapeId, key: &str) -> Step {
        let (count_at, mut count) = (self.chunk.reserve_count(), 0);
        let mut more = self.lexer.enter(b']')?;
        while more {
            count += usize::from(self.element(element, key)?);
            more = self.lexer.more(b']')?;
        }
        self.chunk.set_count(count_at, count);
        Ok(())
    }

    /// False for a null that the stream drops.
    #[inline]
    pub fn element(&mut self, shape: ShapeId, key: &str) -> Step<bool> {
        let is_reference = matches!(self.shapes[shape], Shape::Class(_) | Shape::Scalar(Scalar::String));
        if is_reference && self.lexer.kind()? == Kind::Null {
            return self.lexer.skip().map(|()| false);
        }
        self.value(shape, key).map(|()| true)
    }

    fn by_position(&mut self, members: &[Member], key: &str) -> Step {
        let mut more = self.lexer.enter(b']')?;
        let mut count = 0;
        while more && count < members.len() {
            self.value(members[count].shape, key)?;
            count += 1;
            more = self.lexer.more(b']')?;
        }
        if more || count < members.len() {
            let found = if more { "more" } else { "fewer" };
            return Err(self.lexer.fault(
                format!("expected an array of {} items {}, but found {found}", members.len(), place(key)),
                None,
            ));
        }
        Ok(())
    }

    /// An object whose keys are data, as a stream of pairs.
    fn pairs(&mut self, shape: ShapeId, element: ShapeId, key: &str) -> Step {
        let Some(pair) = self.shapes[element].as_pair() else { return self.mismatch(shape, key) };
        let (count_at, mut count) = (self.chunk.reserve_count(), 0);
        let mut more = self.lexer.enter(b'}')?;
        while more {
            self.pair(pair)?;
            count += 1;
            more = self.lexer.more(b'}')?;
        }
        self.chunk.set_count(count_at, count);
        Ok(())
    }

    pub fn pair(&mut self, [key_shape, value_shape]: [ShapeId; 2]) -> Step {
        let name = self.lexer.key()?;
        scalar::put_text(self.chunk, self.shapes, key_shape, &name, self.spelling).ok_or_else(|| {
            let error = scalar::mismatch(DataError::new("", ""), self.shapes, key_shape, &name, "as a key");
            self.lexer.fault(error.message, error.hint)
        })?;
        self.value(value_shape, &name)
    }

    /// Reads straight on while keys come in the order of the members, and looks the rest up. Other keys are ignored.
    fn object(&mut self, shape: ShapeId, members: &[Member]) -> Step {
        let start = self.lexer.position();
        let mut more = self.lexer.enter(b'}')?;
        let mut done = 0;
        for (member, plain) in members.iter().zip(&self.keys[shape.0 as usize]) {
            let Some(label) = member.label.as_deref().filter(|_| more) else { break };
            if !self.lexer.eat_key(plain) {
                let before = self.lexer.position();
                if self.lexer.key()? != label {
                    self.lexer.seek(before);
                    break;
                }
            }
            self.value(member.shape, label)?;
            done += 1;
            more = self.lexer.more(b'}')?;
        }
        if !more && done == members.len() {
            return Ok(());
        }
        let depth = self.lexer.depth() + usize::from(!more);
        let mut index = self.index(start, more)?;
        let end = self.lexer.mark();
        self.lexer.rewind((start, depth));
        self.members(&members[done..], &mut index)?;
        self.lexer.rewind(end);
        Ok(())
    }

    /// Passes over the rest of an object.
    fn index(&mut self, start: usize, mut more: bool) -> Step<Index<'text>> {
        let mut keys = Vec::new();
        while more {
            keys.push((self.lexer.key()?, self.lexer.position()));
            self.lexer.skip()?;
            more = self.lexer.more(b'}')?;
        }
        Ok(Index { start, keys, next: 0 })
    }

    fn members(&mut self, members: &[Member], index: &mut Index) -> Step {
        for member in members {
            match &member.label {
                Some(label) => self.member(label, member.shape, index)?,
                None => self.inlined(member.shape, index)?,
            }
        }
        Ok(())
    }

    fn member(&mut self, key: &str, shape: ShapeId, index: &mut Index) -> Step {
        if let Shape::Unused = self.shapes[shape] {
            return Ok(());
        }
        if let Some(position) = index.find(key) {
            self.lexer.seek(position);
            return self.value(shape, key);
        }
        if can_be_missing(self.shapes, shape) {
            self.chunk.int(0);
            return Ok(());
        }
        let expected = type_name(self.shapes, shape);
        let hint = match index.keys.iter().find(|(other, _)| is_similar(other, key)) {
            Some((other, _)) => format!("it has `{other}`"),
            None => format!("declare it as `maybe<{expected}>` if it can be missing"),
        };
        self.lexer.seek(index.start);
        Err(self.lexer.fault(format!("expected {expected} for `{key}`, but this object has no such key"), Some(hint)))
    }

    /// An unlabelled member, whose own members are keys of the same object.
    fn inlined(&mut self, shape: ShapeId, index: &mut Index) -> Step {
        let shapes = self.shapes;
        match &shapes[shape] {
            Shape::Tuple(members) | Shape::All(members) => self.members(members, index),
            Shape::Maybe(inner) if inlines(shapes, shape) => {
                let is_present = fit(shapes, *inner, index).is_some_and(|keys| keys > 0);
                self.chunk.int(is_present.into());
                if is_present { self.inlined(*inner, index) } else { Ok(()) }
            }
            Shape::Either(alternatives) if inlines(shapes, shape) => {
                let (tag, alternative) =
                    best_fit(shapes, alternatives.iter().copied().enumerate(), index).unwrap_or((0, alternatives[0]));
                self.chunk.int(tag as i32);
                self.inlined(alternative, index)
            }
            _ => self.member(unlabelled_name(shapes, shape), shape, index),
        }
    }

    /// The alternative for the next value: by its kind, and among objects by its keys.
    fn choose(&mut self, alternatives: &[ShapeId], kind: Kind) -> Step<Option<(usize, ShapeId)>> {
        let (shapes, mark) = (self.shapes, self.lexer.mark());
        let mut candidates = scalar::narrowest_first(shapes, alternatives);
        candidates.retain(|&(_, shape)| takes(shapes, shape, kind));
        let chosen = match kind {
            Kind::Object if candidates.len() > 1 => {
                let more = self.lexer.enter(b'}')?;
                let mut index = self.index(mark.0, more)?;
                best_fit(shapes, candidates.iter().copied(), &mut index).or(candidates.first().copied())
            }
            Kind::Number | Kind::String => {
                let text = if kind == Kind::String { self.lexer.string()? } else { self.lexer.number()?.0.into() };
                let is_string = |shape| shapes[shape] == Shape::Scalar(Scalar::String);
                let is_long_id =
                    kind == Kind::Number && !text.contains(['.', 'e', 'E']) && number::integer_width(&text).is_none();
                let fits = |shape| {
                    !scalar::is_textual(shapes, shape)
                        || scalar::put_text(&mut Chunk::default(), shapes, shape, &text, self.spelling).is_some()
                };
                let as_string = alternatives.iter().copied().enumerate().find(|&(_, shape)| is_string(shape));
                as_string
                    .filter(|_| is_long_id)
                    .or(candidates.into_iter().find(|&(_, shape)| fits(shape)))
                    .or(as_string)
            }
            _ => candidates.first().copied(),
        };
        self.lexer.rewind(mark);
        Ok(chosen)
    }
}

fn place(key: &str) -> String {
    if key.is_empty() { "here".to_owned() } else { format!("for `{key}`") }
}
