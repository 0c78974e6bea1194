//! Unsaved work, kept in the user's state folder until it is saved or given up.
//!
//! Each running copy has `ID.ron` and holds a lock on `ID.lock`, which names the session's own file.
//! The system frees the lock however the process ends, so a file whose lock is free is an orphan.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread::JoinHandle;
use std::time::{Duration, Instant, SystemTime};

use etcetera::BaseStrategy;

use super::{Session, SessionError, SourceFile, write_atomically};
use crate::budget::Budget;

/// Changes that come faster than this share one write.
const PAUSE: Duration = Duration::from_millis(150);

pub(crate) fn folder() -> Option<PathBuf> {
    let base = etcetera::choose_base_strategy().ok()?;
    Some(base.state_dir().unwrap_or_else(|| base.data_dir()).join("nerode"))
}

/// A recovery file that this process alone may touch.
pub(crate) struct Slot {
    path: PathBuf,
    lock: File,
}

impl Slot {
    fn claim(path: PathBuf) -> io::Result<Self> {
        let lock = File::options()
            .read(true)
            .write(true)
            .create(true)
            .truncate(false)
            .open(path.with_extension("lock"))?;
        lock.try_lock()?;
        Ok(Self { path, lock })
    }

    fn create(folder: &Path) -> io::Result<Self> {
        fs::create_dir_all(folder)?;
        let now = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_nanos();
        Self::claim(folder.join(format!("recovery-{now}-{}.ron", std::process::id())))
    }

    /// The newest file in `folder` that no running copy holds.
    pub(crate) fn orphan(folder: &Path) -> Option<Self> {
        let is_recovery = |path: &PathBuf| {
            path.extension().is_some_and(|ending| ending == "ron")
                && path
                    .file_name()
                    .is_some_and(|name| name.to_string_lossy().starts_with("recovery-"))
        };
        let mut paths: Vec<PathBuf> = folder
            .read_dir()
            .ok()?
            .flatten()
            .map(|entry| entry.path())
            .filter(is_recovery)
            .collect();
        paths.sort_by_cached_key(|path| std::cmp::Reverse(modified(path)));
        paths.into_iter().find_map(|path| Self::claim(path).ok().filter(|slot| slot.path.exists()))
    }

    pub(crate) fn age(&self) -> Duration {
        modified(&self.path).and_then(|time| time.elapsed().ok()).unwrap_or_default()
    }

    /// The file that the session belongs in, if it has one, with its digest when it was opened.
    pub(crate) fn origin(&self) -> Option<SourceFile> {
        let mut lock = &self.lock;
        io::Seek::rewind(&mut lock).ok()?;
        let text = io::read_to_string(lock).ok()?;
        let (digest, path) = text.split_once('\n')?;
        Some(SourceFile { path: path.into(), digest: digest.parse().ok() })
    }

    /// The limit on a file's size does not apply: nerode held all of this once, and it may be the
    /// only copy.
    pub(crate) fn open(&self, budget: &Budget) -> Result<Session, SessionError> {
        let text = fs::read_to_string(&self.path)
            .map_err(|cause| SessionError::Unrecovered { path: self.path.clone(), cause })?;
        Ok(Session { origin: self.origin(), ..Session::from_text(&text, &self.path, budget)? })
    }

    fn write(&self, session: &Session) -> io::Result<()> {
        let origin =
            session.origin.as_ref().map_or(String::new(), |SourceFile { path, digest }| {
                format!(
                    "{}\n{}",
                    digest.unwrap_or_default(),
                    std::path::absolute(path).unwrap_or(path.clone()).display()
                )
            });
        let mut lock = &self.lock;
        lock.set_len(0)?;
        io::Seek::rewind(&mut lock)?;
        io::Write::write_all(&mut lock, origin.as_bytes())?;
        write_atomically(&self.path, session.text())
    }

    pub(crate) fn discard(self) {
        let _ = fs::remove_file(&self.path).and(fs::remove_file(self.path.with_extension("lock")));
    }
}

fn modified(path: &Path) -> Option<SystemTime> {
    path.metadata().ok()?.modified().ok()
}

enum Order {
    /// `None` when there is no unsaved work.
    Keep(Option<Box<Session>>),
    /// An orphan whose work the session now holds. It goes once that is written again.
    Supersede(Slot),
}

/// Writes on a thread of its own. Dropping it finishes the last write.
pub(crate) struct Keeper {
    orders: Option<Sender<Order>>,
    thread: Option<JoinHandle<()>>,
}

impl Keeper {
    /// `complain` hears of the first write that fails.
    pub(crate) fn new(folder: PathBuf, complain: impl FnOnce(String) + Send + 'static) -> Self {
        let (orders, inbox) = mpsc::channel();
        let work = move || {
            let mut slot = None::<Slot>;
            let mut superseded = Vec::new();
            let mut complain = Some(complain);
            let mut next_write = Instant::now();
            while let Ok(first) = inbox.recv() {
                let mut latest = None;
                let mut order: Result<Order, RecvTimeoutError> = Ok(first);
                while let Ok(taken) = order {
                    match taken {
                        Order::Keep(session) => latest = Some(session),
                        Order::Supersede(orphan) => superseded.push(orphan),
                    }
                    order =
                        inbox.recv_timeout(next_write.saturating_duration_since(Instant::now()));
                }
                let written = match latest {
                    None => continue,
                    Some(None) => {
                        if let Some(slot) = slot.take() {
                            slot.discard();
                        }
                        Ok(())
                    }
                    Some(Some(session)) => slot
                        .take()
                        .map_or_else(|| Slot::create(&folder), Ok)
                        .and_then(|own| slot.insert(own).write(&session)),
                };
                match (written, complain.take()) {
                    (Ok(()), unused) => {
                        superseded.drain(..).for_each(Slot::discard);
                        complain = unused;
                    }
                    (Err(cause), Some(complain)) => complain(format!(
                        "unsaved work cannot be kept in {}: {cause}",
                        folder.display()
                    )),
                    (Err(_), None) => {}
                }
                next_write = Instant::now() + PAUSE;
            }
        };
        Self { orders: Some(orders), thread: std::thread::Builder::new().spawn(work).ok() }
    }

    fn send(&self, order: Order) {
        if let Some(orders) = &self.orders {
            _ = orders.send(order);
        }
    }

    /// `None` says that nothing is unsaved.
    pub(crate) fn keep(&self, unsaved: Option<Session>) {
        self.send(Order::Keep(unsaved.map(Box::new)));
    }

    pub(crate) fn supersede(&self, orphan: Slot) {
        self.send(Order::Supersede(orphan));
    }
}

impl Drop for Keeper {
    fn drop(&mut self) {
        self.orders = None;
        self.thread.take().map(JoinHandle::join);
    }
}
