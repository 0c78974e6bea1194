//! A program in a pseudo-terminal, watched through an emulator. The benchmark uses it too.

use std::io::{Read, Write};
use std::path::Path;
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use portable_pty::{Child, CommandBuilder, MasterPty, PtySize};

/// Only a hang takes this long.
const PATIENCE: Duration = Duration::from_secs(60);

pub struct Pty {
    pub child: Box<dyn Child + Send + Sync>,
    emulator: vt100::Parser,
    output: Receiver<Vec<u8>>,
    /// All that the program has written since this was last cleared.
    pub written: Vec<u8>,
    keys: Box<dyn Write + Send>,
    master: Box<dyn MasterPty + Send>,
}

impl Pty {
    /// Runs `command` in `folder`, which is its state folder too.
    pub fn start(command: &[&str], folder: &Path, (cols, rows): (u16, u16)) -> Self {
        let pair = portable_pty::native_pty_system()
            .openpty(PtySize { rows, cols, ..PtySize::default() })
            .unwrap();
        let mut builder = CommandBuilder::new(command[0]);
        builder.args(&command[1..]);
        builder.cwd(folder);
        builder.env("XDG_STATE_HOME", folder);
        builder.env("LC_ALL", "C.UTF-8");
        builder.env("TERM", "xterm-256color");
        builder.env_remove("TMUX");
        let (child, mut reader) =
            (pair.slave.spawn_command(builder).unwrap(), pair.master.try_clone_reader().unwrap());
        let (sender, output) = mpsc::channel();
        std::thread::spawn(move || {
            let mut chunk = [0; 1 << 14];
            while let Ok(length @ 1..) = reader.read(&mut chunk)
                && sender.send(chunk[..length].to_vec()).is_ok()
            {}
        });
        let keys = pair.master.take_writer().unwrap();
        Self {
            child,
            emulator: vt100::Parser::new(rows, cols, 0),
            output,
            keys,
            master: pair.master,
            written: Vec::new(),
        }
    }

    pub fn send(&mut self, keys: &str) -> &mut Self {
        self.keys.write_all(keys.as_bytes()).unwrap();
        self
    }

    pub fn resize(&mut self, (cols, rows): (u16, u16)) -> &mut Self {
        self.emulator.set_size(rows, cols);
        self.master.resize(PtySize { rows, cols, ..PtySize::default() }).unwrap();
        self
    }

    #[track_caller]
    fn read_until(&mut self, holds: impl Fn(&Self) -> bool) -> &mut Self {
        let deadline = Instant::now() + PATIENCE;
        while !holds(self) {
            match self.output.recv_timeout(deadline.saturating_duration_since(Instant::now())) {
                Ok(bytes) => {
                    self.emulator.process(&bytes);
                    self.written.extend(bytes);
                }
                Err(cause) => {
                    panic!("{cause}; the screen shows:\n{}", self.emulator.screen().contents())
                }
            }
        }
        self
    }

    #[track_caller]
    pub fn until(&mut self, holds: impl Fn(&vt100::Screen) -> bool) -> &mut Self {
        self.read_until(|pty| holds(pty.emulator.screen()))
    }

    /// Waits for `opening` and a `closing` after it. Returns what lies between, and forgets all
    /// that was written up to there.
    #[track_caller]
    pub fn sequence(&mut self, opening: &str, closing: &str) -> String {
        let find = |written: &[u8]| {
            let start = memchr::memmem::find(written, opening.as_bytes())? + opening.len();
            Some(start..start + memchr::memmem::find(&written[start..], closing.as_bytes())?)
        };
        let between = find(&self.read_until(|pty| find(&pty.written).is_some()).written).unwrap();
        let text = String::from_utf8_lossy(&self.written[between.clone()]).into();
        self.written.drain(..between.end + closing.len());
        text
    }

    #[track_caller]
    pub fn shows(&mut self, text: &str) -> &mut Self {
        self.until(|screen| screen.contents().contains(text))
    }
}

impl Drop for Pty {
    fn drop(&mut self) {
        if self.child.try_wait().is_ok_and(|status| status.is_none()) {
            let _ = self.child.kill().and_then(|()| self.child.wait());
        }
    }
}
