//! The page's one store, and every way in which it changes.

use std::rc::Rc;

use compiler_core::editor::Problem;
use liftlab_frontend::protocol::{Attachment, Program, Progress, SourceFile};
use yew::prelude::*;

use crate::project::{Project, View, is_elotos};
use crate::removal::Removal;
use crate::run::{self, Mode, Run};
use crate::shared::Shared;

pub type Store = UseReducerHandle<State>;
pub type Dispatcher = UseReducerDispatcher<State>;

/// The properties of a component that needs only the store.
#[derive(PartialEq, Properties)]
pub struct StoreProps {
    pub store: Store,
}

/// Makes the store, and carries out the runs that it asks for.
#[hook]
pub fn use_store() -> Store {
    let store = use_reducer(State::default);
    run::use_runs(&store);
    store
}

#[derive(Clone, Default, PartialEq)]
pub struct State {
    pub project: Rc<Project>,
    /// Whether the user has changed the files since the project was opened.
    pub edited: bool,
    /// In a snippet whose code may be run but not changed.
    pub read_only: bool,
    /// Counts the projects opened; 0 until the first.
    pub opened: u32,
    /// Counts the changes to the source that the editor did not make itself.
    pub revision: u32,
    /// The file in the editor.
    pub active: String,
    /// In UTF-16 units, in the active file.
    pub cursor: u32,
    /// The data file in the Data view.
    pub inspected: String,
    pub problems: Shared<Vec<Problem>>,
    pub run: Run,
    /// How far a worker has read a data file.
    pub progress: Option<Progress>,
    pub notices: Vec<Notice>,
    /// What Undo can bring back to this project, latest last.
    pub removals: Vec<Removal>,
}

#[derive(Clone, PartialEq)]
pub struct Notice {
    pub is_error: bool,
    pub text: String,
    /// A button's label, and what it does before the notice closes.
    pub action: Option<(AttrValue, Callback<()>)>,
}

impl Notice {
    pub fn info(text: impl Into<String>) -> Self {
        Self { is_error: false, text: text.into(), action: None }
    }

    pub fn error(text: impl Into<String>) -> Self {
        Self { is_error: true, ..Self::info(text) }
    }

    pub fn action(self, label: &'static str, act: Callback<()>) -> Self {
        Self { action: Some((label.into(), act)), ..self }
    }
}

pub enum Action {
    /// Replaces the project. One whose view is the timeline is traced, and opens at its step.
    Open {
        project: Project,
        run: bool,
    },
    SetReadOnly(bool),
    /// The editor's new text for a file.
    Edit(SourceFile),
    Activate(String),
    MoveCursor(u32),
    Diagnose(Vec<Problem>),
    AddFile(SourceFile),
    /// Makes this the entry point, in place of a blank one or else beside the other files.
    AddProgram(SourceFile),
    RemoveFile(String),
    RenameFile {
        from: String,
        to: String,
    },
    SetMain(String),
    /// Replaces any data file of the same name.
    Attach(Attachment),
    Detach(String),
    /// Takes back the latest removal.
    Undo,
    ForgetRemovals,
    /// Shows this data file's type and first rows.
    Inspect(String),
    SetEval(String),
    SetFuse(bool),
    Show(View),
    Step(u32),
    Run(Mode),
    Stop,
    /// News from the run with this serial number.
    Report(u32, run::Event),
    Progress(Option<Progress>),
    Notify(Notice),
    /// Closes the notice with this text.
    Dismiss(String),
}

impl Reducible for State {
    type Action = Action;

    fn reduce(self: Rc<Self>, action: Action) -> Rc<Self> {
        let mut state = Rc::unwrap_or_clone(self);
        state.apply(action);
        Rc::new(state)
    }
}

impl State {
    /// What the compiler's views show: the text as it is now, started as the last run was.
    pub fn program(&self) -> Program {
        self.program_for(self.run.mode)
    }

    fn program_for(&self, mode: Mode) -> Program {
        let mut program = self.project.program();
        if mode == Mode::Evaluate && is_elotos(&self.active) {
            program.main = self.active.clone();
            program.eval = Some(self.project.eval.clone()).filter(|text| !text.trim().is_empty());
        }
        program
    }

    fn apply(&mut self, action: Action) {
        match action {
            Action::Open { project, run } => self.open(project.normalised(), run),
            Action::SetReadOnly(read_only) => self.read_only = read_only,
            Action::Edit(edited) => {
                if let Some(file) = self.edit().files.iter_mut().find(|file| file.name == edited.name) {
                    *file = edited;
                }
            }
            Action::Activate(name) => self.active = name,
            Action::MoveCursor(offset) => self.cursor = offset,
            Action::Diagnose(problems) => {
                self.problems = Shared::new(problems);
                self.progress.take_if(|_| !self.run.is_active());
            }
            Action::AddFile(file) => self.active = self.edit_files().add_file(&file),
            Action::AddProgram(file) => self.add_program(&file),
            Action::RemoveFile(name) => self.remove_file(&name),
            Action::RenameFile { from, to } => self.rename_file(&from, to),
            Action::SetMain(name) => self.edit().main = name,
            Action::Attach(file) => self.attach(file),
            Action::Detach(name) => self.detach(&name),
            Action::Undo => self.undo(),
            Action::ForgetRemovals => self.removals.clear(),
            Action::Inspect(name) => {
                self.inspected = name;
                self.adjust().view = View::Data;
            }
            Action::SetEval(text) => self.adjust().eval = text,
            Action::SetFuse(fuse) => self.adjust().fuse = fuse,
            Action::Show(view) => self.adjust().view = view,
            Action::Step(step) => self.adjust().step = Some(step),
            Action::Run(mode) => {
                let project = self.adjust();
                project.view = if mode == Mode::Trace { View::Trace } else { View::Results };
                project.step = None;
                self.start(mode);
            }
            Action::Stop => {
                self.run.stop();
                self.progress = None;
            }
            Action::Report(serial, event) if serial == self.run.serial => {
                self.run.report(event);
                self.progress.take_if(|_| !self.run.is_active());
            }
            Action::Report(..) => {}
            Action::Progress(progress) => self.progress = progress.filter(|progress| progress.done < progress.total),
            Action::Notify(notice) => self.notify(notice),
            Action::Dismiss(text) => self.notices.retain(|notice| notice.text != text),
        }
    }

    fn notify(&mut self, notice: Notice) {
        self.notices.retain(|old| old.text != notice.text);
        self.notices.push(notice);
    }

    /// For a change of setting, which is not worth a draft.
    fn adjust(&mut self) -> &mut Project {
        Rc::make_mut(&mut self.project)
    }

    fn edit(&mut self) -> &mut Project {
        self.edited = true;
        self.adjust()
    }

    fn edit_files(&mut self) -> &mut Project {
        self.revision += 1;
        self.edit()
    }

    fn open(&mut self, project: Project, run: bool) {
        let mode = match project.view {
            View::Trace => Mode::Trace,
            _ if is_elotos(&project.main) && !project.eval.trim().is_empty() => Mode::Evaluate,
            _ => Mode::Plain,
        };
        *self = Self {
            active: project.main.clone(),
            project: Rc::new(project),
            read_only: self.read_only,
            opened: self.opened + 1,
            revision: self.revision + 1,
            run: self.run.cleared(),
            notices: std::mem::take(&mut self.notices),
            ..Self::default()
        };
        if run {
            self.start(mode);
        }
    }

    fn start(&mut self, mode: Mode) {
        self.run = self.run.next(mode, self.program_for(mode));
        self.progress = None;
    }

    fn add_program(&mut self, file: &SourceFile) {
        let project = self.edit_files();
        let main = project.main.clone();
        project.files.retain(|old| old.name != main || !old.text.trim().is_empty());
        project.main = project.add_file(file);
        self.active = self.project.main.clone();
    }

    fn remove_file(&mut self, name: &str) {
        let files = &self.project.files;
        let Some(index) = files.iter().position(|file| file.name == name).filter(|_| files.len() > 1) else { return };
        let project = self.edit_files();
        let (file, was_main) = (project.files.remove(index), project.main == name);
        if was_main {
            project.main = project.files[0].name.clone();
        }
        if self.active == name {
            self.active = self.project.main.clone();
        }
        self.removals.push(Removal::Source { file, index, was_main });
    }

    fn attach(&mut self, file: Attachment) {
        let project = self.edit();
        let Some(index) = project.data_index(&file.name) else { return project.data.push(file) };
        let file = std::mem::replace(&mut project.data[index], file);
        self.removals.push(Removal::Data { file, index, was_replaced: true });
    }

    fn detach(&mut self, name: &str) {
        let Some(index) = self.project.data_index(name) else { return };
        let file = self.edit().data.remove(index);
        self.removals.push(Removal::Data { file, index, was_replaced: false });
    }

    fn undo(&mut self) {
        match self.removals.pop() {
            Some(Removal::Source { file, index, was_main }) => {
                self.active = self.edit_files().restore_file(file, index);
                if was_main {
                    self.edit().main = self.active.clone();
                }
            }
            Some(Removal::Data { file, index, .. }) => {
                let name = file.name.clone();
                if let Some(other) = self.edit().restore_data(file, index) {
                    self.notify(Notice::info(format!("The newer {name} is kept as {other}.")));
                }
                self.inspected = name;
            }
            None => {}
        }
    }

    fn rename_file(&mut self, from: &str, to: String) {
        let project = self.edit_files();
        let names = project.files.iter_mut().map(|file| &mut file.name).chain([&mut project.main]);
        names.filter(|name| *name == from).for_each(|name| name.clone_from(&to));
        if self.active == from {
            self.active = to;
        }
    }
}

/// A listener that dispatches an action, whatever its event holds.
pub fn on<Event>(store: &Store, action: impl Fn() -> Action + 'static) -> Callback<Event> {
    let store = store.dispatcher();
    Callback::from(move |_| store.dispatch(action()))
}
