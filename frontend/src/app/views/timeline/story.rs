//! What the events of a trace mean: which stages there are, who pulls from whom, and what each has saved.

use compiler_core::backend::graph::Machine;
use compiler_core::backend::trace::{Event, EventKind, Local};
use compiler_core::editor::{Location, Locator};
use compiler_core::source::SourceMap;

use crate::words::clipped;

/// The number that stands for code outside any generator. Cursors count from 1.
pub const PROGRAM: u32 = 0;

pub struct Story {
    pub steps: Vec<Step>,
    /// By cursor. A cursor that was never pulled has none.
    stages: Vec<Option<Stage>>,
}

pub struct Step {
    pub event: Event,
    /// The stage that is waiting for this one's next element.
    pub consumer: u32,
    /// In the user's source: the event's own place or, in the library, that of the nearest consumer.
    pub location: Option<Location>,
}

/// One run of a generator.
#[derive(Clone)]
pub struct Stage {
    pub name: String,
    /// How many stages lie between it and the program.
    depth: u32,
    consumer: u32,
    pulled_at: Option<Location>,
}

impl Story {
    pub fn new(events: &[Event], machines: &[Machine], sources: &SourceMap) -> Self {
        let program = Stage { name: "program".to_owned(), depth: 0, consumer: PROGRAM, pulled_at: None };
        let mut story = Self { steps: Vec::new(), stages: vec![Some(program)] };
        let mut locator = Locator::new(sources);
        let mut runs = vec![0; machines.len()];
        for event in events {
            let location = locator.locate(event.span);
            let inherited = |cursor| story.stage(cursor).pulled_at.clone();
            match (event.kind, event.other) {
                (EventKind::Pull, puller) => {
                    let consumer = puller.unwrap_or(PROGRAM);
                    story.connect(event.cursor, consumer, consumer, location.clone().or_else(|| inherited(consumer)));
                }
                // A spliced stream yields straight to the consumer of the one that holds it.
                (EventKind::Splice, Some(inner)) => {
                    let (consumer, place) =
                        (story.stage(event.cursor).consumer, location.clone().or_else(|| inherited(event.cursor)));
                    story.connect(inner, consumer, event.cursor, place);
                }
                _ => {}
            }
            let stage = story.entry(event.cursor, PROGRAM);
            if stage.name.is_empty()
                && let Some(machine) = machines.get(event.machine)
            {
                runs[event.machine] += 1;
                stage.name = match runs[event.machine] {
                    1 => machine.name.clone(),
                    run => format!("{} #{run}", machine.name),
                };
            }
            let step = Step {
                event: event.clone(),
                consumer: stage.consumer,
                location: location.or_else(|| stage.pulled_at.clone()),
            };
            story.steps.push(step);
        }
        story
    }

    fn connect(&mut self, cursor: u32, consumer: u32, holder: u32, pulled_at: Option<Location>) {
        let stage = self.entry(cursor, holder);
        (stage.consumer, stage.pulled_at) = (consumer, pulled_at);
    }

    fn entry(&mut self, cursor: u32, holder: u32) -> &mut Stage {
        let depth = self.stage(holder).depth + 1;
        self.stages.resize(self.stages.len().max(cursor as usize + 1), None);
        self.stages[cursor as usize].get_or_insert(Stage {
            name: String::new(),
            depth,
            consumer: PROGRAM,
            pulled_at: None,
        })
    }

    pub fn stage(&self, cursor: u32) -> &Stage {
        static UNKNOWN: Stage = Stage { name: String::new(), depth: 0, consumer: PROGRAM, pulled_at: None };
        self.stages.get(cursor as usize).and_then(Option::as_ref).unwrap_or(&UNKNOWN)
    }

    /// Up to `most` stages that act nearest in time to a step, producers first.
    pub fn stages_around(&self, step: usize, most: usize) -> Vec<u32> {
        const REACH: usize = 60;
        let outwards = (0..REACH).flat_map(|distance| [step.checked_sub(distance), Some(step + distance)]);
        let mut found = Vec::new();
        for step in outwards.filter_map(|index| self.steps.get(index?)) {
            for cursor in [step.event.cursor, step.consumer] {
                if found.len() < most && !found.contains(&cursor) {
                    found.push(cursor);
                }
            }
        }
        found.sort_by_key(|&cursor| (std::cmp::Reverse(self.stage(cursor).depth), cursor));
        found
    }

    /// The last event up to a step that tells a stage's state and saved locals.
    pub fn latest(&self, cursor: u32, step: usize) -> Option<&Event> {
        let events = self.steps.iter().take(step + 1).rev().map(|step| &step.event);
        events.filter(|event| event.cursor == cursor).find(|event| event.kind != EventKind::Pull)
    }

    /// A saved cursor goes by the name of its stage.
    pub fn value_of(&self, local: &Local) -> String {
        let cursor = local.value.strip_prefix("cursor #").and_then(|number| number.parse().ok());
        let name = cursor.map(|cursor| &self.stage(cursor).name).filter(|name| !name.is_empty());
        name.map_or_else(|| local.value.clone(), |name| format!("→ {name}"))
    }

    /// A step in words, with code between backticks.
    pub fn sentence(&self, Step { event, consumer, .. }: &Step) -> String {
        let name = |cursor| match cursor {
            PROGRAM => "the program".to_owned(),
            _ => self.stage(cursor).name.clone(),
        };
        let (stage, consumer) = (name(event.cursor), name(*consumer));
        match event.kind {
            EventKind::Pull => format!("{consumer} asks {stage} for an element"),
            EventKind::Resume if event.state == 0 => format!("{stage} starts"),
            EventKind::Resume => format!("{stage} resumes from state {}", event.state),
            EventKind::Yield => {
                format!("{stage} yields `{}` to {consumer}", clipped(event.value.as_deref().unwrap_or_default(), 120))
            }
            EventKind::Splice => format!("{stage} splices in a stream, whose elements go straight to {consumer}"),
            EventKind::End => format!("{stage} ends"),
            EventKind::Throw => format!("an exception leaves {stage}"),
            EventKind::Close => format!("{stage} is closed: no more is wanted of it"),
        }
    }
}

pub fn verb(kind: EventKind) -> &'static str {
    match kind {
        EventKind::Pull => "pull",
        EventKind::Resume => "resume",
        EventKind::Yield => "yield",
        EventKind::Splice => "splice",
        EventKind::End => "end",
        EventKind::Throw => "throw",
        EventKind::Close => "close",
    }
}
